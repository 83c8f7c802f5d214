#pragma once

#include <cstddef>
#include <support/random_frame.hpp>

// Random frames that have shown a fault, written out so that no change to a generator loses them.

namespace support {

/// A column with a rigid post on top, which just touches ground that only pushes.
inline RandomFrame column_that_grazes_its_ground() {
  using enum Footing;
  RandomFrame frame{{.length = 0.0029608732924179741, .force = 54347146.781124368},
                    {{{0, 0}, clamp},
                     {{4.4203770372316359e-17, 0.72190235426398441},
                      none,
                      -0.20659318097288093,
                      0.0015254433070511276,
                      {.y = -19.621518162384749}},
                     {{8.1972538115079374e-17, 1.3387131403462917},
                      none,
                      2.5674590478850083,
                      0.0012115692031685055,
                      {.y = -14.771520572639435}},
                     {{0.6752473545732236, 0}, pin, -0.99398147422386085, 0.004753184482872509},
                     {{1.0408769312582389e-16, 1.6998810301597782},
                      clamp,
                      2.1730030032211314,
                      0.0096496447834504614},
                     {{0.71948356253970036, 1.6998810301597782},
                      clamp,
                      -0.5751786903022138,
                      0.0021633067339358013,
                      {.y = -15.036852974830982}}},
                    {}};
  const auto line = [&](std::size_t from, std::size_t to, LawKind law, double depth, double bending,
                        double split) -> RandomMember& {
    const Part shape = whole_of(cb::Line{frame.joints[from].position, frame.joints[to].position});
    frame.members.push_back({{from, to}, shape, cb::length(shape), law, depth, bending, split});
    return frame.members.back();
  };
  using enum LawKind;
  line(0, 1, kirchhoff, 0.0049345649118197714, 0.60706792500085971, 0.68138113724537552);
  RandomMember& post =
      line(1, 2, rigid, 0.002921931747478226, 0.84036103650395799, 0.74286186807230892);
  post.bed = {.normal = 1549.5601271981868, .side = cb::Side::right};
  post.field = {-2.8372122541760509, 6.0176849347486527, 0.30318654342454288};
  post.has_node = true;
  line(0, 3, simplified, 0.001041810064158771, 7.4092376954596686, 0.35743191677435249).bed = {
      2072.5187883319736, 18.242318672039179};
  line(1, 4, simplified, 1.1772359428083508e-05, 0.38460362091013811, 0.79309702097341073)
      .has_node = true;
  line(4, 5, simplified, 0.0061100625042577435, 2.648430830620065, 0.73672481614372232).has_node =
      true;
  return frame;
}

}  // namespace support
