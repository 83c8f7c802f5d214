#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <optional>
#include <support/random_frame.hpp>
#include <vector>

namespace support {

enum class Variant { as_drawn, split, reversed };

/// A random frame as a structure.
class BuiltFrame {
 public:
  BuiltFrame(const RandomFrame& frame, Variant variant)
      : model{frame.setting}, joints(frame.joints.size()) {
    model.setting.reversed = variant == Variant::reversed;
    std::vector<bool> known(joints.size());
    for (const RandomMember& m : frame.members) {
      const cb::Member whole =
          variant == Variant::split ? add_split(m) : add_part(m, m.shape, 0, 1);
      for (std::size_t side = 0; side < 2; ++side) {
        const cb::End& end = side == 0 ? whole.start : whole.end;
        const std::size_t joint = m.joints[side];
        if (!known[joint]) {
          joints[joint] = end;
          known[joint] = true;
        } else {
          connect(joints[joint], end, m.hinges[side]);
        }
      }
    }
    for (std::size_t j = 0; j < joints.size(); ++j) equip(joints[j], frame.joints[j]);
  }

  Case model;
  std::vector<cb::End> joints;

 private:
  void connect(const cb::End& a, const cb::End& b, double spring) {
    if (spring < 0) return model.structure.join(a, b);
    if (spring == 0) return model.structure.hinge(a, b);
    model.structure.hinge(a, b, spring * model.setting.force * model.setting.length);
  }

  void equip(const cb::End& end, const RandomJoint& joint) {
    const Setting& setting = model.setting;
    const cb::Point<> along = cb::detail::direction(joint.angle);
    if (joint.footing == Footing::clamp) model.structure.clamp(end);
    if (joint.footing == Footing::pin) model.structure.pin(end);
    if (joint.footing == Footing::roller) model.slide(end, along.x, along.y);
    if (joint.footing == Footing::moved)
      model.move(end, joint.amount * along.x, joint.amount * along.y);
    if (joint.footing == Footing::spring) {
      model.structure.inclined_spring(end, joint.angle + setting.angle,
                                      joint.amount * setting.force / setting.length);
    }
    if (joint.follows) {
      model.structure.follower(end, model.restated(joint.load));
    } else {
      model.load(end, joint.load);
    }
  }

  cb::Member add_split(const RandomMember& m) {
    const Part head{m.shape.whole, 0, m.split};
    const double share = cb::length(head) / m.length;
    const cb::Member first = add_part(m, head, 0, share);
    const cb::Member second = add_part(m, {m.shape.whole, m.split, m.shape.to}, share, 1);
    model.structure.join(first.end, second.start);
    return {first.start, second.end};
  }

  /// `from` and `to` are the part's fractions of the member as drawn.
  cb::Member add_part(const RandomMember& m, const Part& shape, double from, double to) {
    const Setting& setting = model.setting;
    if (setting.reversed) std::swap(from, to);
    const auto drawn = [from, to](double fraction) { return from + fraction * (to - from); };
    const cb::Member ends = add_with_law(m, shape, drawn);
    const cb::Member& member = model.members.back();
    const double sense = setting.reversed ? -1 : 1;
    if (m.spread.x != 0) {
      const cb::Force<> q = model.restated(m.spread);
      const auto spread = [=, slope = m.spread_slope, unit = setting.length](double fraction) {
        const double size = (1 + slope * drawn(fraction)) / unit;
        return cb::Force<>{size * q.x, size * q.y, size * q.moment};
      };
      if (m.spread_slope == 0) model.structure.distributed(member, spread(0));
      if (m.spread_slope != 0) model.structure.distributed(member, spread);
    }
    if (m.pressure != 0)
      model.structure.pressure(member, sense * m.pressure * setting.force / setting.length);
    if (m.eigenstrain.strain != 0) {
      model.structure.eigenstrain(
          member, {m.eigenstrain.strain, sense * m.eigenstrain.curvature / setting.length});
    }
    const double where = m.point_load ? (m.point_load->first - from) / (to - from) : -1;
    if (where > 0 && where < 1)
      model.structure.point_load(member, where, model.restated(m.point_load->second));
    return ends;
  }

  template <class Drawn>
  cb::Member add_with_law(const RandomMember& m, const Part& shape, const Drawn& drawn) {
    const double unit = model.setting.length;
    const double depth = m.depth * unit;
    const double modulus = 12 * m.bending * model.setting.force * unit * unit / std::pow(depth, 4);
    const cb::Rectangle square{depth, depth};
    switch (m.law) {
      case LawKind::consistent:
        return model.add_as_given(shape, cb::Consistent{square, modulus});
      case LawKind::kirchhoff:
        return model.add_as_given(shape, cb::StVenantKirchhoff{square, modulus});
      case LawKind::hencky:
        return model.add_as_given(shape, cb::Hencky{square, modulus});
      case LawKind::sheared:
        return model.add_as_given(
            shape, cb::WithShear{cb::Consistent{square, modulus}, modulus * depth * depth / 30});
      case LawKind::tapered:
        return model.add_as_given(shape, cb::Varying{[=](double fraction) {
                                    const double s = drawn(fraction);
                                    return cb::Simplified{
                                        cb::Rectangle{depth, depth * (s < 0.37 ? 1.3 - s : 0.7)},
                                        modulus};
                                  }});
      default:
        return model.add_as_given(shape, cb::Simplified{square, modulus});
    }
  }
};

}  // namespace support
