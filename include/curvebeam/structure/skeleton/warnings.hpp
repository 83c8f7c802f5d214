#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <curvebeam/structure/skeleton/joints.hpp>
#include <curvebeam/structure/skeleton/near_misses.hpp>
#include <string>
#include <vector>

// What a structure may not be meant to be.

namespace curvebeam::detail {

/// The near misses that look like joints which were forgotten.
template <Scalar T, Geometry G>
List<NearMiss<T>> loose_ends(const Skeleton<T, G>& skeleton) {
  // Of a piece's length. Coordinates with three or four digits miss by less, and a gap that is
  // meant is seldom so narrow.
  constexpr double nearly = 1.0 / 300;
  if (skeleton.drawn == 0) return {};
  std::vector<double> reaches = skeleton.lengths;
  for (double& reach : reaches) reach *= nearly;
  const List<bool> supported = skeleton.supported_joints();
  List<NearMiss<T>> loose;
  for (const NearMiss<T>& miss : NearMisses<T, G>(skeleton, reaches).all) {
    if (miss.is_on_side || !supported[miss.joint] || !supported[miss.other]) loose.push_back(miss);
  }
  return loose;
}

template <Scalar T, Geometry G>
CURVEBEAM_DETAIL_COLD std::string describe(const Skeleton<T, G>& skeleton,
                                           const NearMiss<T>& miss) {
  const std::string name = skeleton.name(miss.joint);
  if (miss.is_on_side) {
    return message({name, " lies on ", member_name(skeleton.pieces[miss.other / 2].member), ", at ",
                    miss.fraction,
                    " of its length, but is not joined to it: join it to a node, or give ",
                    "join_coincident a tolerance"});
  }
  const double shorter =
      std::min(skeleton.lengths[miss.joint / 2], skeleton.lengths[miss.other / 2]);
  if (miss.gap <= meeting_tolerance(skeleton.positions[miss.joint], shorter)) {
    return message({name, " and ", skeleton.name(miss.other),
                    " touch but were never joined: call join, hinge or join_coincident"});
  }
  return message({name, " and ", skeleton.name(miss.other), " are only ", miss.gap,
                  " apart, but are not joined: give join_coincident a tolerance"});
}

/// For the end of an error's message.
template <Scalar T, Geometry G>
CURVEBEAM_DETAIL_COLD std::string loose_ends_hint(const Skeleton<T, G>& skeleton) {
  constexpr std::size_t most = 3;
  const List<NearMiss<T>> loose = loose_ends(skeleton);
  std::string text;
  for (std::size_t i = 0; i < std::min(loose.size(), most); ++i)
    text += (i == 0 ? ". Note that " : "; ") + describe(skeleton, loose[i]);
  return loose.size() > most ? message({text, "; warnings() lists ", loose.size() - most, " more"})
                             : text;
}

template <Scalar T, Geometry G>
std::vector<std::string> warnings_of(const Skeleton<T, G>& skeleton) {
  std::vector<std::string> warnings;
  for (const NearMiss<T>& miss : loose_ends(skeleton)) warnings.push_back(describe(skeleton, miss));
  for (std::size_t piece = skeleton.beams; piece < skeleton.bending; ++piece) {
    if (skeleton.holds[piece][0]) continue;
    warnings.push_back(message({"rigid ", member_name(skeleton.pieces[piece].member),
                                " closes a loop, in which statics cannot tell ",
                                "the forces: they are given as if it were cut at ",
                                skeleton.name(2 * piece + 1)}));
  }
  return warnings;
}

template <Scalar T, Geometry G>
std::vector<std::string> warnings_about(const Description<T, G>& description) {
  return warnings_of(skeleton_of(description));
}

}  // namespace curvebeam::detail
