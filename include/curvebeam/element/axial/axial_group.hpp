#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/axial/axial_tangent.hpp>
#include <curvebeam/element/axial/catenary.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// A cable or a truss bar between two nodes.
template <Scalar T, Geometry G = Plane>
struct AxialState {
  PointIn<T, G> shift;  ///< of its end against its start
  T distance;
  AxesIn<T, G> axis;
  T stretch;
  std::array<PointIn<T, G>, 2> lumps;
  PointIn<T, G>
      mean;  ///< the mean tension that the nodes' forces stand for, in the axes of the chord

  AxialState(const AxialPiece<T, G>& piece, const std::array<Node<T, G>, 2>& nodes, Stage stage,
             const T& load)
      : shift(nodes[1].displacement.linear - nodes[0].displacement.linear),
        distance(piece.length_of(piece.chord + shift)),
        axis(axes_along(
            G{}, distance > 0 ? T(1 / distance) * (piece.chord + shift) : along_axis<G>(0, T(1)))),
        stretch(piece.stretch(shift, stage, load)),
        lumps{piece.lumps[0].base(stage) + load * piece.lumps[0].rate(stage),
              piece.lumps[1].base(stage) + load * piece.lumps[1].rate(stage)},
        mean(into_axes(axis, T(-0.5) * (nodes[0].force.linear + nodes[1].force.linear + lumps[0] -
                                        lumps[1]))) {}
};

/// Truss bars and cables, as the assembly sees them. Their tensions are unknowns beside the
/// displacements, as a span's forces are. The active set says which weightless cables are slack.
template <Scalar T, Geometry G = Plane>
class AxialGroup final : public TwoNodeGroup<T, G> {
  using Slack = List<bool>;

 public:
  AxialGroup(std::span<const AxialPiece<T, G>> pieces, const GroupSetting& setting)
      : pieces_(pieces), stage_(setting.stage), size_(setting.size), responses_(pieces.size()) {
    Slack slack;
    for (const AxialPiece<T, G>& piece : pieces) {
      this->add_element(piece.index,
                        {drags_of(to_double(piece.length), setting.damping).translation, 0});
      slack.push_back(piece.surplus < 0);
    }
    slack_ = std::make_shared<const Slack>(std::move(slack));
  }

  [[nodiscard]] List<Link> links() const override {
    List<Link> all;
    for (std::size_t e = 0; e < pieces_.size(); ++e)
      all.push_back(link_of(this->end_of(e, 0), this->end_of(e, 1)));
    return all;
  }

  Status linearise(std::span<const T> own, const EndValues<T, G::dofs>& /*moves*/, const T& load,
                   EndValues<T, G::dofs>& forces) override {
    for (std::size_t e = 0; e < pieces_.size(); ++e) {
      const AxialPiece<T, G>& piece = pieces_[e];
      const std::array<Node<T, G>, 2> nodes = this->nodes_of(own, e);
      const AxialState<T, G> state(piece, nodes, stage_, load);
      if (is_crushed(piece, state, load)) {
        crushed_ = &piece;
        return Status::out_of_range;
      }
      AxialResponse<T, G>& response = responses_[e] = {state.axis};
      response.loading = {T(-1) * piece.lumps[0].rate(stage_), piece.lumps[1].rate(stage_)};
      const PointIn<T, G> mean = from_axes(
          state.axis, hangs(piece)                       ? hang(piece, state, load, response)
                      : piece.is_cable() && (*slack_)[e] ? PointIn<T, G>{}
                                                         : tighten(piece, state, load, response));
      response.excess = {T(-1) * (mean + state.lumps[0]) - nodes[0].force.linear,
                         state.lumps[1] - mean - nodes[1].force.linear};
      this->push_ends(e, nodes, forces);
    }
    return Status::ok;
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, T, G::dofs>> tangent() const override {
    return make_as<GroupTangent<T, T, G::dofs>, AxialTangent<T, T, G>>(*this, responses_);
  }
  [[nodiscard]] std::unique_ptr<GroupTangent<T, Wide<T>, G::dofs>> wide_tangent() const override {
    return make_as<GroupTangent<T, Wide<T>, G::dofs>, AxialTangent<T, Wide<T>, G>>(*this,
                                                                                   responses_);
  }

  [[nodiscard]] StiffnessRange stiffness_range() const override {
    StiffnessRange range;
    for (const AxialPiece<T, G>& piece : pieces_) {
      const double stiffness = 1 / to_double(piece.compliance);
      range = {std::min(range.buckling, telling_strain * stiffness),
               std::max(range.stiffest, stiffness * size_ / to_double(piece.length))};
    }
    return range;
  }

  [[nodiscard]] bool is_at_rounding(const Sizes& size) const override {
    const double rounding = tuning::residual_roundings * epsilon<T>();
    for (std::size_t e = 0; e < pieces_.size(); ++e) {
      const AxialResponse<T, G>& own = responses_[e];
      const double sag =
          hangs(pieces_[e]) ? to_double(pieces_[e].length) : magnitude(pieces_[e].surplus);
      if (size_of(own.mismatch) > rounding * (size.motion * size_ + sag) ||
          size_of(own.excess[0]) + size_of(own.excess[1]) > rounding * size.force) {
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::string explain(Status status) const override {
    if (status != Status::out_of_range || !crushed_) return {};
    return message({member_name(crushed_->beam.member), " has lost all its length"});
  }

  [[nodiscard]] std::shared_ptr<const void> mesh() const override { return slack_; }
  void use(const std::shared_ptr<const void>& mesh) override {
    slack_ = std::static_pointer_cast<const Slack>(mesh);
  }

  void rescale(double force) override { unit_force_ = force; }

  /// A taut cable's tension, or the tension that a slack one is short of. One that carries nothing
  /// but noise counts as slack, since it would give way to the least push.
  void add_events(const GroupState<T, G::dofs>& at, std::vector<T>& tests) const override {
    const double force = at.force;
    for (std::size_t e = 0; e < pieces_.size(); ++e) {
      const AxialPiece<T, G>& piece = pieces_[e];
      if (!piece.is_cable() || hangs(piece)) {
        tests.push_back(T(1));
        continue;
      }
      const std::array<Node<T, G>, 2> nodes = this->nodes_of(at.own, e);
      const AxialState<T, G> state(piece, nodes, stage_, at.load);
      const T stiffness = 1 / (piece.compliance * piece.length);
      const double rounded = size_of(nodes[0].displacement.linear) +
                             size_of(nodes[1].displacement.linear) + magnitude(piece.surplus);
      const double noise = default_tolerance<T>() * (force - unit_force_);
      const double margin =
          hysteresis * noise + tuning::rounding * epsilon<T>() * rounded * to_double(stiffness);
      const bool is_slack = (*static_cast<const Slack*>(at.mesh.get()))[e];
      tests.push_back((is_slack ? T(static_cast<T>(margin) - stiffness * state.stretch)
                                : T(state.mean.x - static_cast<T>(noise))) /
                      static_cast<T>(force));
    }
  }

  [[nodiscard]] std::shared_ptr<const void> commit(const GroupState<T, G::dofs>& at, Events which,
                                                   std::size_t& first) const override {
    Slack slack = *static_cast<const Slack*>(at.mesh.get());
    for (const std::size_t event : which) {
      if (event >= first && event - first < slack.size())
        slack[event - first] = !slack[event - first];
    }
    first += slack.size();
    return std::make_shared<const Slack>(std::move(slack));
  }

  /// The strain at which a shallow truss or a cable net has long stopped being linear.
  static constexpr double telling_strain = 1e-3;

 private:
  /// Of its length. A tension that misses the chord by more is no guess to go on from.
  static constexpr double most_mismatch = 0.25;
  /// Of its length: the slack that a cable is taken to have after it was asked to push.
  static constexpr double restarting_sag = 0.1;
  /// Of its length. With less slack, the slightest load stretches a cable more than it sags.
  static constexpr double least_slack = 1e-6;
  /// In the noises at which a cable goes slack: the tension at which it goes taut.
  static constexpr double hysteresis = 3;

  /// Of its length. A bar is not followed through zero length, where it would turn inside out.
  static constexpr double shortest = 1e-4;

  [[nodiscard]] bool hangs(const AxialPiece<T, G>& piece) const {
    return piece.is_cable() && piece.weight.base(stage_) + piece.weight.rate(stage_) > 0;
  }

  [[nodiscard]] bool is_crushed(const AxialPiece<T, G>& piece, const AxialState<T, G>& state,
                                const T& load) const {
    const T free = piece.length + piece.lengthening(stage_, load)[0];
    const T left =
        piece.is_cable()
            ? free
            : std::min<T>(state.distance, free + piece.length * piece.compliance * state.mean.x);
    return to_double(T(left / piece.length)) < shortest;
  }

  /// A straight bar, with N = EA (l/L − 1). Like the next, returns the tension that it is
  /// linearised about.
  PointIn<T, G> tighten(const AxialPiece<T, G>& piece, const AxialState<T, G>& state, const T& load,
                        AxialResponse<T, G>& response) const {
    const T flexibility = piece.length * piece.compliance;
    response.stiffness = Tensor<T, G>::diagonal(1 / flexibility, state.mean.x / state.distance);
    response.mismatch = along_axis<G, T>(0, state.stretch - flexibility * state.mean.x);
    response.rate = along_axis<G>(0, piece.lengthening(stage_, load)[1]);
    return along_axis<G>(0, state.mean.x);
  }

  PointIn<T, G> hang(const AxialPiece<T, G>& piece, const AxialState<T, G>& state, const T& load,
                     AxialResponse<T, G>& response) const {
    Catenary<T, G> catenary(piece, state.axis, stage_, load);
    if (catenary.weight() == 0) {
      if (state.stretch >= 0) return tighten(piece, state, load, response);
      catenary.take_load_as_vanishing();
      const PointIn<T, G> rate =
          from_axes(state.axis, catenary.compatible(std::min<T>(
                                    state.stretch, -static_cast<T>(least_slack) * piece.length)));
      for (PointIn<T, G>& loading : response.loading) loading = loading - rate;
      return {};
    }
    PointIn<T, G> mean = state.mean;
    auto reach = catenary.reach(mean);
    const PointIn<T, G> chord = along_axis<G>(0, state.stretch);
    const auto fits = [&] {
      return size_of(chord - reach.drift) < most_mismatch * to_double(piece.length);
    };
    if (!fits() && mean.x > 0) reach = catenary.reach(mean = along_axis<G>(0, mean.x));
    if (!fits()) {
      // Newton's method climbs to a tension safely, but from above it overshoots into compression.
      const T sagging = -static_cast<T>(restarting_sag) * piece.length;
      reach = catenary.reach(mean = catenary.compatible(
                                 mean.x < 0 ? std::min(state.stretch, sagging) : state.stretch));
    }
    response.stiffness = reach.flexibility.inverse();
    response.mismatch = chord - reach.drift;
    response.rate = reach.rate;
    return mean;
  }

  std::span<const AxialPiece<T, G>> pieces_;
  Stage stage_;
  double size_;
  double unit_force_ = 0;
  List<AxialResponse<T, G>> responses_;
  std::shared_ptr<const Slack> slack_;
  const AxialPiece<T, G>* crushed_ = nullptr;
};

}  // namespace curvebeam::detail
