#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/rigid/rigid_piece.hpp>
#include <curvebeam/element/rigid/rigid_tangent.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>

namespace curvebeam::detail {

/// Rigid pieces, as the assembly sees them.
template <Scalar T>
class RigidGroup final : public TwoNodeGroup<T> {
 public:
  RigidGroup(std::span<const RigidPiece<T>> pieces, std::size_t first_multiplier,
             const GroupSetting& setting)
      : pieces_(pieces),
        first_multiplier_(first_multiplier),
        setting_(setting),
        responses_(pieces.size()),
        marches_(pieces.size()) {
    for (std::size_t e = 0; e < pieces.size(); ++e) {
      const Beam<T>& beam = pieces[e].beam;
      const double length =
          beam.bar ? to_double(beam.centreline().advance(beam.place_of(0), beam.place_of(1)).length)
                   : 0;
      this->add_element(pieces[e].index, drags_of(length, setting.damping));
      if (!beam.bar || !beam.loads) continue;
      March& march = marches_[e].emplace(March{pieces[e].marched_beam(false)});
      march.steps = prepare_walk<T>(march.beam, pieces[e].mesh().steps, setting.stage, march.rest);
    }
  }

  [[nodiscard]] List<Link> links() const override {
    List<Link> all;
    for (std::size_t e = 0; e < pieces_.size(); ++e) {
      all.push_back(link_of(this->end_of(e, 0), this->end_of(e, 1)));
      for (const std::size_t side : {0U, 1U})
        all.push_back(link_of(this->end_of(e, side), first_multiplier_ + e));
    }
    return all;
  }

  Status linearise(std::span<const T> own, const EndValues<T, plane_dofs>& /*moves*/, const T& load,
                   EndValues<T, plane_dofs>& forces) override {
    for (std::size_t e = 0; e < pieces_.size(); ++e) {
      const std::array<Node<T>, 2> nodes = this->nodes_of(own, e);
      const Point<T> chord = constrain(pieces_[e], nodes, load, responses_[e]);
      if (marches_[e] && !add_loads(*marches_[e], nodes[0], chord, load, responses_[e]))
        return Status::out_of_range;
      this->push_ends(e, nodes, forces);
    }
    return Status::ok;
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, T, plane_dofs>> tangent() const override {
    return make_as<GroupTangent<T, T, plane_dofs>, RigidTangent<T, T>>(*this, responses_,
                                                                       first_multiplier_);
  }
  [[nodiscard]] std::unique_ptr<GroupTangent<T, Wide<T>, plane_dofs>> wide_tangent()
      const override {
    return make_as<GroupTangent<T, Wide<T>, plane_dofs>, RigidTangent<T, Wide<T>>>(
        *this, responses_, first_multiplier_);
  }

  [[nodiscard]] StiffnessRange stiffness_range() const override {
    StiffnessRange range;
    for (const RigidResponse<T>& own : responses_) {
      range.stiffest = std::max(range.stiffest, (magnitude(T(own.matrix[0][0] + own.matrix[1][1])) +
                                                 own.augmentation[0]) *
                                                    setting_.size);
    }
    return range;
  }

  [[nodiscard]] double rounded_force(const Sizes& size) const override {
    return size.force + stiffness_range().stiffest * size.motion;
  }

  [[nodiscard]] bool is_at_rounding(const Sizes& size) const override {
    const double rounding = tuning::residual_roundings * epsilon<T>();
    const double force = rounded_force(size);
    for (const RigidResponse<T>& own : responses_) {
      for (std::size_t i = 0; i < own.size; ++i) {
        const double allowed = i < 6 ? force * (i % 3 == 2 ? setting_.size : 1)
                                     : size.motion * (i < 8 ? setting_.size : 1);
        if (magnitude(own.closing[i]) > rounding * allowed) return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::string explain(Status status) const override {
    return status == Status::out_of_range && failure_
               ? detail::explain(failure_, member_name(failure_.beam))
               : "";
  }

  void rescale(double force) override {
    force_ = force;
    for (std::size_t e = 0; e < pieces_.size(); ++e) augment(pieces_[e], 0, responses_[e]);
  }

 private:
  /// ρ may be anything. This many times the forces outweighs what they take from a joint's pivots.
  static constexpr double augmenting = 10;

  struct March {
    Beam<T> beam;
    SpanRest<T> rest{};
    List<FieldStep<T>> steps{};
  };

  void augment(const RigidPiece<T>& piece, double own_force, RigidResponse<T>& response) const {
    const double force = augmenting * (force_ + own_force);
    for (std::size_t c = 0; c < 3; ++c)
      response.augmentation[c] = !piece.holds[c] ? 0
                                 : c < 2         ? force / setting_.size
                                                 : force * setting_.size;
  }

  /// Everything but the loads that a march sums. Pressure acts as on the chord, half at each end,
  /// so that its skew stiffness cancels against a neighbour's. Returns the chord.
  Point<T> constrain(const RigidPiece<T>& piece, const std::array<Node<T>, 2>& nodes, const T& load,
                     RigidResponse<T>& response) const {
    const Vec<T> r = turn<T>(nodes[0].displacement.turn);
    const Point<T> swing = from_axes<T>({r.x, r.y}, piece.chord);
    const Point<T> chord = piece.chord + swing;
    const Triple<T> shift = nodes[1].displacement - nodes[0].displacement;
    const Ramp<T> ramp =
        piece.beam.loads ? ramp_of(piece.beam.loads->uniform, setting_.stage) : Ramp<T>{};
    const T half = (ramp.base.pressure + load * ramp.rate.pressure) / 2;
    const Triple<T> face{left_of(piece.chord + shift.xy), T(0)};
    Triple<T> force = nodes[1].force - half * face;
    for (std::size_t c = 0; c < 3; ++c) force[c] = piece.holds[c] ? force[c] : T(0);

    const Triple<T> gap = shift - Triple<T>{swing, T(0)};
    const Triple<T> start{force.xy, T(force.turn + cross(chord, force.xy))};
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
    k[2][2] = -dot(chord, force.xy);
    for (const std::size_t row : {0U, 3U}) {
      k[row][4] = k[row + 1][0] = half;
      k[row][1] = k[row + 1][3] = -half;
    }
    augment(piece, size_of(force.xy), response);
    return chord;
  }

  /// The start takes the resultant of the loads, and their moment about it.
  bool add_loads(const March& march, const Node<T>& start, const Point<T>& chord, const T& load,
                 RigidResponse<T>& response) {
    FieldWalk<T> walk(march.beam, march.rest, {start.displacement, {}}, load, setting_.stage);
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
        total(z.column[by_rotation]) + Triple<T>{left_of(loads.xy), T(0)}};
    for (std::size_t i = 0; i < 3; ++i) {
      response.closing[i] -= loads[i];
      response.loading[i] -= total(z.column[by_load_factor])[i];
      for (std::size_t j = 0; j < 3; ++j) response.matrix[i][j] -= (by[j][i] + by[i][j]) / 2;
    }
    return true;
  }

  std::span<const RigidPiece<T>> pieces_;
  std::size_t first_multiplier_;
  GroupSetting setting_;
  double force_ = 0;
  List<RigidResponse<T>> responses_;
  List<std::optional<March>> marches_;  ///< of those with loads along them
  Failure failure_;                     ///< its `beam` is a member
};

}  // namespace curvebeam::detail
