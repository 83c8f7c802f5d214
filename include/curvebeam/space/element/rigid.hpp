#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/element/mesh/marcher.hpp>
#include <curvebeam/element/mesh/sampling.hpp>
#include <curvebeam/element/rigid/rigid_group.hpp>
#include <curvebeam/element/rigid/rigid_parts.hpp>
#include <curvebeam/space/element/rod_set.hpp>
#include <memory>
#include <span>
#include <utility>

// Rigid pieces in space. The loads along one are summed by the march of a rod that nothing bends.

namespace curvebeam::detail {

/// Fills the matrix of a response from `respond(start move, end move, multipliers)`, which gives
/// its three kinds of rows.
template <Scalar T, class Respond>
void fill_matrix(RigidResponse<T, Space>& response, const Respond& respond) {
  constexpr std::size_t dofs = Space::dofs;
  for (std::size_t j = 0; j < response.size; ++j) {
    std::array<Sextet<T>, 3> unknowns;
    unknowns[j / dofs][j % dofs] = T(1);
    const std::array<Sextet<T>, 3> rows = respond(unknowns[0], unknowns[1], unknowns[2]);
    for (std::size_t i = 0; i < response.size; ++i)
      response.matrix[i][j] = rows[i / dofs][i % dofs];
  }
}

template <Scalar T>
void fill_vector(typename RigidResponse<T, Space>::Vector& vector,
                 const std::array<Sextet<T>, 3>& rows) {
  for (std::size_t i = 0; i < vector.size(); ++i)
    vector[i] = rows[i / Space::dofs][i % Space::dofs];
}

template <Scalar T>
class RigidMarch {
 public:
  RigidMarch(const RigidPiece<T, Space>& piece, Stage stage)
      : beam_(marched(piece.beam)),
        marcher_(beams(),
                 std::make_shared<const PreparedMesh<T, Space>>(
                     beams(), std::make_shared<const Mesh<T>>(piece.mesh()), stage),
                 stage) {}
  RigidMarch(const RigidMarch&) = delete;
  RigidMarch& operator=(const RigidMarch&) = delete;

  [[nodiscard]] std::span<const Beam<T, Space>> beams() const { return {&beam_, 1}; }
  Marcher<T, Space>& marcher() { return marcher_; }

 private:
  static Beam<T, Space> marched(Beam<T, Space> beam) {
    BeamLoads<T, Space> loads = beam.loads ? *beam.loads : BeamLoads<T, Space>{};
    if (!beam.loads) loads.stretches = beam.stretches();
    loads.factory = field_rod_factory<T>();
    beam.loads = std::make_shared<const BeamLoads<T, Space>>(std::move(loads));
    return beam;
  }

  Beam<T, Space> beam_;
  Marcher<T, Space> marcher_;
};

template <Scalar T>
class RigidGroup<T, Space> final : public RigidGroupBase<T, Space> {
  using Base = RigidGroupBase<T, Space>;

 public:
  RigidGroup(std::span<const RigidPiece<T, Space>> pieces, std::size_t first_multiplier,
             const GroupSetting& setting)
      : Base(first_multiplier, setting, setting.symmetric), pieces_(pieces) {
    for (const RigidPiece<T, Space>& piece : pieces) {
      this->add_piece(piece);
      marches_.push_back(piece.beam.loads ? std::make_unique<RigidMarch<T>>(piece, setting.stage)
                                          : nullptr);
    }
  }

  Status linearise(std::span<const T> own, const EndValues<T, Space::dofs>& /*moves*/,
                   const T& load, EndValues<T, Space::dofs>& forces) override {
    for (std::size_t e = 0; e < pieces_.size(); ++e) {
      const std::array<Node<T, Space>, 2> nodes = this->nodes_of(own, e);
      if (marches_[e]) {
        if (const Failure failure =
                marches_[e]->marcher().march({{nodes[0].displacement, {}}, {}}, load)) {
          this->failure_ = {failure.fault, pieces_[e].beam.member, 0, failure.fraction};
          return Status::out_of_range;
        }
      }
      constrain(e, nodes);
      this->augment(e, size_of(nodes[1].force.linear));
      this->push_ends(e, nodes, forces);
    }
    return Status::ok;
  }

 private:
  void constrain(std::size_t e, const std::array<Node<T, Space>, 2>& nodes) {
    const RigidPiece<T, Space>& piece = pieces_[e];
    const Quaternion<T> turn = quaternion_of(nodes[0].displacement.turn);
    const Point3<T> swing = turn.swung(piece.chord);
    const Point3<T> chord = piece.chord + swing;
    const auto held = [&](Sextet<T> x) {
      for (std::size_t c = 0; c < Space::dofs; ++c) x[c] = piece.holds[c] ? x[c] : T(0);
      return x;
    };
    const auto at_start = [&](const Sextet<T>& f) {
      return Sextet<T>{f.linear, f.turn + cross(chord, f.linear)};
    };
    const Marched<T, Space>* const marched =
        marches_[e] ? &marches_[e]->marcher().marched() : nullptr;
    // What the end would carry if the start took nothing.
    const auto loads = [&](const Sextet<T>& move, int closing, int load_change) {
      return marched ? marched->respond(0, move, {}, T(closing), T(load_change)).end : Sextet<T>{};
    };
    const Sextet<T> end = held(nodes[1].force);
    const Sextet<T> passed = end - loads({}, 1, 0);
    const Sextet<T> gap{nodes[1].displacement.linear - nodes[0].displacement.linear - swing,
                        rotation_of(quaternion_of(nodes[1].displacement.turn) * turn.inverse())};

    RigidResponse<T, Space>& response = this->responses_[e];
    fill_vector<T>(response.closing,
                   {at_start(passed) - nodes[0].force, nodes[1].force - end, T(-1) * held(gap)});
    fill_vector<T>(response.loading, {T(-1) * at_start(loads({}, 0, 1)), {}, {}});
    // Each end's moment turns by half its spin, which gives the tangent the skew part that all
    // elements have.
    fill_matrix(response, [&](const Sextet<T>& a, const Sextet<T>& b, const Sextet<T>& change) {
      const Point3<T> shift = cross(a.turn, chord);
      return std::array<Sextet<T>, 3>{
          at_start(change - loads(a, 0, 0)) +
              Sextet<T>{{}, cross(shift, passed.linear) + T(0.5) * cross(a.turn, end.turn)},
          Sextet<T>{{}, T(0.5) * cross(end.turn, b.turn)} - change, a - b + Sextet<T>{shift}};
    });
  }

  std::span<const RigidPiece<T, Space>> pieces_;
  List<std::unique_ptr<RigidMarch<T>>> marches_;  ///< of those with loads along them
};

template <Scalar T>
class RigidParts<T, Space> final : public Parts<T, Space> {
 public:
  RigidParts(List<RigidPiece<T, Space>> pieces, std::size_t first_multiplier)
      : pieces_(std::move(pieces)), first_multiplier_(first_multiplier) {}

  [[nodiscard]] std::unique_ptr<ElementGroup<T, Space::dofs>> group(
      const GroupSetting& setting) const override {
    return make_as<ElementGroup<T, Space::dofs>, RigidGroup<T, Space>>(pieces_, first_multiplier_,
                                                                       setting);
  }

  [[nodiscard]] Field<T, Space> nodes_at(const PieceState<T, Space>& at,
                                         const List<Place<T>>& places) const override {
    const auto march = marched(at);
    return sample<T, Space>(march->beams(), march->marcher().mesh(), {at.ends[0], at.ends[1]},
                            at.load_factor, at.stage, 0, places);
  }

  void add_smooth_parts(const PieceState<T, Space>& at, List<Step<T>>& parts) const override {
    parts.append(marched(at)->marcher().mesh().steps);
  }

 private:
  /// With steps that are fine enough for its loads.
  [[nodiscard]] std::unique_ptr<RigidMarch<T>> marched(const PieceState<T, Space>& at) const {
    auto march = std::make_unique<RigidMarch<T>>(pieces_[at.piece - pieces_[0].index], at.stage);
    march->marcher().march({at.ends[0], at.ends[1]}, at.load_factor);
    return march;
  }

  List<RigidPiece<T, Space>> pieces_;
  std::size_t first_multiplier_;
};

}  // namespace curvebeam::detail
