#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/span/beam.hpp>
#include <curvebeam/element/span/taper.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/handles.hpp>
#include <curvebeam/structure/model.hpp>
#include <curvebeam/structure/skeleton/joints.hpp>

// A march blunts the point of a member. These checks refuse whatever would make that matter.

namespace curvebeam::detail {

/// For each end, what can put a force on it, in words, or null if nothing can.
template <Scalar T>
List<const char*> holds_on_ends(const Skeleton<T>& skeleton) {
  List<const char*> holds(2 * skeleton.pieces.size());
  for (std::size_t end = 0; end < holds.size(); ++end) {
    const std::size_t joint = skeleton.translations.find(end);
    if (joint != end) holds[end] = holds[joint] = "where it is joined";
  }
  for (const auto& support : skeleton.supports) holds[support.end] = "where it is supported";
  for (const auto& spring : skeleton.springs) holds[spring.end] = "where a spring holds it";
  for (const auto& mass : skeleton.end_masses) holds[mass.end] = "where a mass sits";
  for (const auto& [end, load, follows] : skeleton.end_loads) {
    for (const Triple<T>& part : {load.growing, load.constant, load.held}) {
      if (part.linear != Point<T>{} || part.turn != 0) holds[end] = "where a load acts";
    }
  }
  return holds;
}

template <Scalar T>
double force_in(const LoadValues<T>& q) {
  return magnitude(q.x) + magnitude(q.y) + magnitude(q.pressure);
}

/// Whether a point load acts on the blunted part.
template <Scalar T>
bool has_load_on_point(const Beam<T>& beam, std::size_t end) {
  const auto& loads = beam.loads->at_stretch_start;
  for (std::size_t s = 0; s < loads.size(); ++s) {
    const T fraction = beam.stretches()[s].distance / beam.centreline().length();
    if (magnitude(T(fraction - fraction_from<T>(end, 0))) >= finest_taper<T>()) continue;
    for (const LoadValues<T>& q : {loads[s].growing, loads[s].constant, loads[s].held}) {
      if (force_in(q) > 0 || q.moment != 0) return true;
    }
  }
  return false;
}

/// Whether the loads per length strain the member without bound towards its point. At a distance x
/// from it, a force q and a moment m per length give a force of order qx and a moment qx² + mx.
template <Scalar T>
bool overstrains_point(const Beam<T>& beam, std::size_t end, Stage stage) {
  // Far enough to see past a tip that is not quite sharp.
  constexpr int doublings = 3;
  const double length = to_double(beam.centreline().length());
  const auto strains_at = [&](int doubling) {
    const double share = std::ldexp(finest_taper<T>(), doubling);
    const T fraction = fraction_from<T>(end, share);
    const LoadValues<T> q = beam.loads->at(fraction).rate(stage);
    const Softness softness = beam.bar->softness(fraction);
    const double x = share * length;
    return Strains<double>{softness.to_force * force_in(q) * x,
                           softness.to_moment * (force_in(q) * x + magnitude(q.moment)) * x};
  };
  for (int i = 0; i < doublings; ++i) {
    const Strains<double> closer = strains_at(i);
    const Strains<double> farther = strains_at(i + 1);
    if (closer.strain > pole_gain * farther.strain ||
        closer.curvature_change > pole_gain * farther.curvature_change) {
      return true;
    }
  }
  return false;
}

/// Refuses a section that vanishes where it has to carry force.
template <Scalar T>
void check_pointed_ends(const Skeleton<T>& skeleton) {
  List<const char*> holds;
  for (std::size_t end = 0; end < 2 * skeleton.member_pieces.size(); ++end) {
    const Beam<T>& beam = skeleton.member(end / 2);
    const std::size_t side = end % 2;
    if (!beam.bar->pointed[side]) continue;
    if (holds.empty()) holds = holds_on_ends(skeleton);
    about([&] { return member_name(end / 2); },
          [&] {
            if (const char* hold = holds[skeleton.end_of(end)]) refuse_point(side, hold);
            if (!beam.loads) return;
            if (beam.is_in_field())
              refuse_point(side, "and a foundation or a potential acts on it");
            if (has_load_on_point(beam, side)) refuse_point(side, "where a load acts");
            if (overstrains_point(beam, side, Stage::growing_loads) ||
                overstrains_point(beam, side, Stage::constant_loads)) {
              refuse_point(side,
                           "faster than the load along it, which would strain it without bound");
            }
          });
  }
}

template <Scalar T>
class FeatureOf<FeatureKind::pointed_ends, T, Plane> final : public Feature<T, Plane> {
  void add_elements(ModelDraft<T, Plane>& draft) const override {
    check_pointed_ends(draft.model.skeleton);
  }
};

}  // namespace curvebeam::detail
