#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/rigid/rigid_group_base.hpp>
#include <curvebeam/element/rigid/rigid_piece.hpp>
#include <curvebeam/element/rigid/rigid_tangent.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>

namespace curvebeam::detail {

/// Rigid pieces, as the assembly sees them.
template <Scalar T, Geometry G = Plane>
class RigidGroup;

template <Scalar T>
class RigidGroup<T, Plane> final : public RigidGroupBase<T, Plane> {
  using Base = RigidGroupBase<T, Plane>;

 public:
  RigidGroup(std::span<const RigidPiece<T>> pieces, std::size_t first_multiplier,
             const GroupSetting& setting)
      : Base(first_multiplier, setting, false), pieces_(pieces), marches_(pieces.size()) {
    for (std::size_t e = 0; e < pieces.size(); ++e) {
      this->add_piece(pieces[e]);
      const Beam<T>& beam = pieces[e].beam;
      if (!beam.bar || !beam.loads) continue;
      March& march = marches_[e].emplace(March{marched_beam(pieces[e].beam, false)});
      march.steps = prepare_walk<T>(march.beam, pieces[e].mesh().steps, setting.stage, march.rest);
    }
  }

  Status linearise(std::span<const T> own, const EndValues<T, Plane::dofs>& /*moves*/,
                   const T& load, EndValues<T, Plane::dofs>& forces) override {
    for (std::size_t e = 0; e < pieces_.size(); ++e) {
      const std::array<Node<T>, 2> nodes = this->nodes_of(own, e);
      const Point<T> chord = constrain(pieces_[e], nodes, load, responses_[e]);
      if (marches_[e] && !add_loads(*marches_[e], nodes[0], chord, load, responses_[e]))
        return Status::out_of_range;
      this->augment(e, size_of(nodes[1].force.linear));
      this->push_ends(e, nodes, forces);
    }
    return Status::ok;
  }

 private:
  using Base::failure_, Base::responses_, Base::setting_;

  struct March {
    Beam<T> beam;
    SpanRest<T> rest{};
    List<FieldStep<T>> steps{};
  };

  /// Everything but the loads that a march sums. Pressure acts as on the chord, half at each end,
  /// so that its skew stiffness cancels against a neighbour's. Returns the chord.
  Point<T> constrain(const RigidPiece<T>& piece, const std::array<Node<T>, 2>& nodes, const T& load,
                     RigidResponse<T>& response) const {
    const Vec<T> r = turn<T>(nodes[0].displacement.turn);
    const Point<T> swing = from_axes<T>({r.x, r.y}, piece.chord);
    Point<T> chord = piece.chord + swing;
    const Triple<T> shift = nodes[1].displacement - nodes[0].displacement;
    const Ramp<T> ramp =
        piece.beam.loads ? ramp_of(piece.beam.loads->uniform, setting_.stage) : Ramp<T>{};
    const T half = (ramp.base.pressure + load * ramp.rate.pressure) / 2;
    const Triple<T> face{left_of(piece.chord + shift.linear), T(0)};
    Triple<T> force = nodes[1].force - half * face;
    for (std::size_t c = 0; c < 3; ++c) force[c] = piece.holds[c] ? force[c] : T(0);

    const Triple<T> gap = shift - Triple<T>{swing, T(0)};
    const Triple<T> start{force.linear, T(force.turn + cross(chord, force.linear))};
    const std::array<Triple<T>, 3> closing{start - half * face - nodes[0].force,
                                           nodes[1].force - force - half * face, T(-1) * gap};
    auto& k = response.matrix;
    for (std::size_t i = 0; i < response.size; ++i) {
      k[i].fill(T(0));
      response.closing[i] = closing[i / 3][i % 3];
      response.loading[i] = i < 6 ? T(-ramp.rate.pressure / 2 * face[i % 3]) : T(0);
    }
    for (std::size_t c = 0; c < 3; ++c) {
      k[c][6 + c] = k[6 + c][c] = T(1);
      k[3 + c][6 + c] = k[6 + c][3 + c] = T(-1);
    }
    k[2][6] = k[6][2] = -chord.y;
    k[2][7] = k[7][2] = chord.x;
    k[2][2] = -dot(chord, force.linear);
    for (const std::size_t row : {0U, 3U}) {
      k[row][4] = k[row + 1][0] = half;
      k[row][1] = k[row + 1][3] = -half;
    }

    return chord;
  }

  /// The start takes the resultant of the loads, and their moment about it.
  bool add_loads(const March& march, const Node<T>& start, const Point<T>& chord, const T& load,
                 RigidResponse<T>& response) {
    FieldWalk<T> walk(march.beam, march.rest, start, load, setting_.stage);
    for (const FieldStep<T>& step : march.steps) {
      if (walk.cross(step).fault == Fault::none) continue;
      failure_ = {Fault::no_energy, march.beam.member, 0,
                  to_double(step.sections[0].section.spot.fraction)};
      return false;
    }
    const auto total = [&](const std::array<T, 6>& z) {
      const Point<T> resultant = walk.start().global(z[at_load_x], z[at_load_y]);
      return Triple<T>{resultant, T(cross(chord, resultant) - z[at_load_moment])};
    };
    const FieldState<T>& z = walk.carried();
    const Triple<T> loads = total(z.value);
    const std::array<Triple<T>, 3> by{
        total(z.column[by_x]), total(z.column[by_y]),
        total(z.column[by_rotation]) + Triple<T>{left_of(loads.linear), T(0)}};
    for (std::size_t i = 0; i < 3; ++i) {
      response.closing[i] -= loads[i];
      response.loading[i] -= total(z.column[by_load_factor])[i];
      for (std::size_t j = 0; j < 3; ++j) response.matrix[i][j] -= (by[j][i] + by[i][j]) / 2;
    }
    return true;
  }

  std::span<const RigidPiece<T>> pieces_;
  List<std::optional<March>> marches_;  ///< of those with loads along them
};

}  // namespace curvebeam::detail
