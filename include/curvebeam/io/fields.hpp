#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/analysis/path.hpp>
#include <curvebeam/analysis/results/places.hpp>
#include <curvebeam/analysis/results/read.hpp>
#include <curvebeam/core/list.hpp>
#include <optional>

// What pictures and files show of a member.

namespace curvebeam::detail {

inline const char* critical_name(Critical kind) {
  return kind == Critical::limit ? "limit" : kind == Critical::flutter ? "flutter" : "bifurcation";
}

template <Scalar T>
struct FieldPoint {
  Station<T> station;
  std::optional<std::array<T, 2>> stress;  ///< in the leftmost and rightmost fibre, if it has any
  std::array<T, 2> plastic_strain{T(0), T(0)};  ///< likewise
};

/// The places of `State::along`, with each gap between them cut into `parts`.
template <Scalar T, Geometry G>
List<Place<T>> finer_places(const Solution<T, G>& solution, std::size_t member, int parts) {
  List<Place<T>> places;
  for (const Place<T>& to : drawing_places(solution, member)) {
    if (!places.empty() && to.tau > 0) {
      const T from = places.back().stretch == to.stretch ? places.back().tau : T(0);
      for (int i = 1; i < parts; ++i) {
        places.push_back({to.stretch, T(from + (to.tau - from) * T(i) / T(parts))});
      }
    }
    places.push_back(to);
  }
  return places;
}

template <Scalar T>
List<FieldPoint<T>> fields_along(const State<T>& state, std::size_t member, int parts = 1) {
  const Solution<T>& solution = *Access::inside(state);
  const List<Place<T>> places = finer_places(solution, member, parts);
  const Bar<T>& bar = *solution.member(member).bar;
  List<FieldPoint<T>> points;
  for (const Reading<T>& reading : read(solution, member, places)) {
    points.push_back({reading.station, std::nullopt});
    const auto fibre = [&](const T& z) { return bar.fibres(reading.site, reading.elastic, z); };
    if (const auto centre = fibre(T(0))) {
      points.back().stress = {fibre(centre->extent.low)->stress,
                              fibre(centre->extent.high)->stress};
      for (std::size_t side = 0; side < 2 && reading.past; ++side) {
        const FibreState<T> own =
            reading.past->fibre({T(0), side == 0 ? centre->extent.low : centre->extent.high});
        (*points.back().stress)[side] = own.stress;
        points.back().plastic_strain[side] = own.plastic_strain;
      }
    }
  }
  return points;
}

/// Files have columns for the history of a material only if there is one.
template <Scalar T, Geometry G>
bool has_history(const State<T, G>& state) {
  return Access::inside(state)->model->may_yield();
}

template <Scalar T, Geometry G>
std::size_t member_count_of(const State<T, G>& state) {
  return Access::inside(state)->model->serials.members.size();
}

}  // namespace curvebeam::detail
