#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/structure/dynamics/flutter_watch.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/model.hpp>
#include <limits>
#include <string>

namespace curvebeam::detail {

/// At a limit point the lowest ω² is zero. If it plunges there, the slightest error in the point
/// leaves some of it.
template <Scalar T, Geometry G>
CURVEBEAM_DETAIL_COLD std::string doubt_of_frequencies(const Solution<T, G>& solution) {
  constexpr double apart = 100;  // A second ω² is some tens of times what the first was at rest.
  const auto& point = solution.singularity;
  if (!point || !point->limit || point->is_corner || !solution.model->symmetric) return {};
  List<NaturalMode<T, G>> modes;
  try {
    modes = lowest_modes(solution, static_cast<std::size_t>(solution.unstable) + 2,
                         Wanted::rough_squares, Lowest::by_real_part);
  } catch (const InvalidModel&) {
    return {};  // `vibrations` refuses it too.
  }
  double least = std::numeric_limits<double>::max();
  double most = 0;
  for (const NaturalMode<T, G>& mode : modes) {
    least = std::min(least, std::abs(mode.rough));
    most = std::max(most, std::abs(mode.rough));
  }
  if (modes.size() < 2 || least * apart <= doubtful_share(solution.model->tolerance) * most)
    return {};
  return message({"at this limit point the lowest angular frequency comes out as ",
                  std::sqrt(least),
                  ", and is in doubt: it should be zero, if the mode that gives way has any mass"});
}

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::mass, T, G> final : public Feature<T, G> {
  void add_elements(ModelDraft<T, G>& draft) const override {
    Model<T, G>& model = draft.model;
    model.member_masses.resize(draft.description.bars.size());
    for (const auto& [member, mass] : draft.description.masses.along_members)
      model.member_masses[member].add(mass);
    model.make_watch = &make_flutter_watch<T, G>;
    model.doubt_of_frequencies = &doubt_of_frequencies<T, G>;
  }
};

}  // namespace curvebeam::detail
