#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/blame.hpp>
#include <curvebeam/contact/cable/cable_part.hpp>
#include <curvebeam/contact/junctions.hpp>
#include <curvebeam/contact/placer.hpp>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/contact/search/search.hpp>
#include <curvebeam/contact/slip_error.hpp>
#include <curvebeam/contact/stencil.hpp>
#include <curvebeam/contact/survey.hpp>
#include <curvebeam/contact/tangent.hpp>
#include <curvebeam/contact/tuning.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/one_sided.hpp>
#include <curvebeam/element/track.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

namespace curvebeam::detail::contact {

/// How far obstacles have moved and grown in this stage. A state has them so that steps are
/// measured. They count against the members that they bend, however large the model is.
template <Scalar T, Geometry G>
List<Staged<Screw<T, G>>> gauges_of(const Scene<T, G>& scene) {
  const auto gain =
      static_cast<T>(scene.longest > 0 ? std::max(1.0, scene.size / scene.longest) : 1);
  List<Staged<Screw<T, G>>> gauges;
  for (const Party<T, G>& party : scene.parties) {
    if (!party.motion) continue;
    const Staged<Screw<T, G>>& amount = party.motion->amount;
    const auto add = [&](const Screw<T, G>& growing, const Screw<T, G>& constant) {
      if (!is_zero(growing) || !is_zero(constant)) gauges.push_back({growing, constant});
    };
    if constexpr (is_plane<G>) {
      add({gain * amount.growing.linear, amount.growing.turn},
          {gain * amount.constant.linear, amount.constant.turn});
    } else {
      // In the place of a rotation, the chart would take whole turns off it.
      const auto size = static_cast<T>(scene.size);
      add({gain * amount.growing.linear}, {gain * amount.constant.linear});
      add({size * amount.growing.turn}, {size * amount.constant.turn});
    }
    const Staged<T>& growth = party.motion->growth;
    add({along_axis<G>(0, T(gain * growth.growing))},
        {along_axis<G>(0, T(gain * growth.constant))});
  }
  // A slack cable that shrinks moves nothing either, until it is taut.
  Staged<T> shrinking{T(0), T(0), T(0)};
  for (const Strand<T>& strand : scene.strands) {
    using std::abs;
    shrinking.growing += abs(strand.piece->lengthening(Stage::growing_loads, T(0))[1]);
    shrinking.constant += abs(strand.piece->lengthening(Stage::constant_loads, T(0))[1]);
  }
  if (shrinking.growing != 0 || shrinking.constant != 0)
    gauges.push_back(
        {{along_axis<G>(0, shrinking.growing)}, {along_axis<G>(0, shrinking.constant)}});
  return gauges;
}

/// All contacts, as the assembly sees them.
template <Scalar T, Geometry G = Plane>
class Group final : public ElementGroup<T, G::dofs>, public OneSided<T, G::dofs> {
  static constexpr std::size_t dofs = G::dofs;
  using Moves = EndValues<T, dofs>;
  using History = std::shared_ptr<const void>;

 public:
  Group(const Scene<T, G>& scene, History at_rest, const GroupSetting& setting)
      : scene_(&scene),
        at_rest_(std::move(at_rest)),
        setting_(setting),
        gauges_(gauges_of(scene)),
        cables_(scene, setting),
        placer_(scene, setting.stage),
        blame_(scene) {
    linear_.weight =
        1 / std::sqrt(static_cast<double>(std::max<std::size_t>(scene.pairs.size(), 1)));
  }

  void meet(ElementGroup<T, dofs>& other) override { placer_.meet(other); }

  [[nodiscard]] OneSided<T, dofs>* one_sided() override { return this; }
  [[nodiscard]] List<Link> links() const override { return linear_.links; }
  [[nodiscard]] std::uint64_t wiring() const override { return wiring_; }

  void lay_out(std::size_t& size, List<std::uint32_t>& slots) const override {
    cables_.lay_out(size, slots);
    size += cables_.size() + node_size<G> * (1 + gauges_.size());
  }

  void add_inner_ends(std::size_t first, List<std::uint32_t>& slots) const override {
    cables_.add_inner_ends(first, slots);
  }

  [[nodiscard]] std::shared_ptr<const void> mesh() const override { return cables_.mesh; }
  void use(const std::shared_ptr<const void>& mesh) override {
    cables_.mesh = std::static_pointer_cast<const CableMesh<T>>(mesh);
  }

  [[nodiscard]] HistoryKeeper<T, dofs>* keeper() override { return cables_.keeper(); }

  void apply_damping(std::span<T> x) const override { linear_.apply_damping(x); }

  void rescale(double force) override { unit_force_ = force; }

  void prepare(const History& record, std::span<const T> coordinates, const Sizes& size) override {
    coordinates_ = coordinates;
    history_ = record ? record : at_rest_;
    size_ = size;
  }

  void hold() override { is_held_ = true; }

  Status linearise(std::span<const T> own, const Moves& moves, const T& load,
                   Moves& forces) override {
    if (const Status status = place(moves, load); status != Status::ok) return status;
    if ((blame_.folded_pair = folded_pair(*scene_, placer_.now))) return Status::out_of_range;
    Search<T, G> search(*scene_, placer_.now, record(),
                        record().age == 0 ? Purpose::survey : Purpose::iteration);
    points_ = std::move(search.points);
    if constexpr (is_plane<G>) cables_.prepare(placer_.now, points_);
    blame_.doubtful_pair = search.doubtful_pair;
    set_compliance();
    if (unit_force_ > 0 && heaviest_ > steering::jammed_force * unit_force_) {
      blame_.name_jam(*std::ranges::max_element(
          points_, {}, [](const auto& at) { return to_double(at.bearing.normal); }));
      return Status::out_of_range;
    }
    linear_.rates.assign(own.size(), T(0));
    linear_.lacking.assign(own.begin(), own.end());
    scale(linear_.lacking, T(-1));
    linear_.clear();
    linearise_points();
    if constexpr (is_plane<G>)
      cables_.add_stencils(placer_.now, points_, record(), load, compliance_, linear_, forces);
    linear_.active.begin();
    if (linear_.find_blocks()) ++wiring_;
    for (const Stencil<T, G>& stencil : linear_.stencils) {
      for (std::size_t j = 0; stencil.geometric && j < stencil.size; ++j)
        forces[stencil.nodes[j / dofs]][j % dofs] += stencil.borne[j];
    }
    for (std::size_t i = 0; i < dofs * gauges_.size(); ++i) {
      const Staged<Screw<T, G>>& gauge = gauges_[i / dofs];
      const std::size_t entry = cables_.size() + node_size<G> * (1 + i / dofs) + i % dofs;
      linear_.rates[entry] = gauge.rate(setting_.stage)[i % dofs];
      linear_.lacking[entry] += gauge.base(setting_.stage)[i % dofs] + load * linear_.rates[entry];
    }
    return Status::ok;
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, T, dofs>> tangent() const override {
    return make_as<GroupTangent<T, T, dofs>, Tangent<T, T, G>>(linear_);
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, Wide<T>, dofs>> wide_tangent() const override {
    return make_as<GroupTangent<T, Wide<T>, dofs>, Tangent<T, Wide<T>, G>>(linear_);
  }

  [[nodiscard]] StiffnessRange stiffness_range() const override {
    const bool is_stiff = !linear_.stencils.empty() && unit_force_ > 0;
    return cables_.stiffness_range().with({.stiffest = is_stiff ? setting_.size / compliance_ : 0});
  }

  [[nodiscard]] double steadying_drag() const override {
    const bool may_roll = std::ranges::any_of(points_, [](const ContactPoint<T, G>& own) {
      return own.grip == Grip::skid && own.bearing.normal > 0;
    });
    if (!setting_.may_drift && (!may_roll || is_held_)) return 0;
    const double force = std::max({size_.force, heaviest_, tuning::settling_load * unit_force_});
    return (is_held_ ? steering::give<T>() : steering::steadying) * force * setting_.size;
  }

  [[nodiscard]] bool is_delicate() const override {
    if (is_held_) return false;
    const auto rolls = [&](const ContactPoint<T, G>& own) {
      return own.bearing.normal > 0 &&
             (own.grip == Grip::skid || scene_->pairs[own.pair].is_of_cable);
    };
    if (setting_.may_drift) return std::ranges::any_of(points_, rolls);
    // The curvature of a channel holds a rod firmly, until it snakes.
    const auto is_in_channel = [&](const ContactPoint<T, G>& own) {
      return scene_->body(scene_->pairs[own.pair], 1).kind == Body<T, G>::Kind::tube;
    };
    return std::ranges::any_of(points_,
                               [&](const auto& own) {
                                 return own.is_anchored && rolls(own) && !is_in_channel(own);
                               }) &&
           placer_.source && placer_.source->thrust() > steering::delicate_thrust * unit_force_;
  }

  [[nodiscard]] bool is_steadied() const override {
    return setting_.may_drift || !scene_->strands.empty() || is_delicate();
  }

  [[nodiscard]] bool is_firmed() const override { return is_delicate() && placer_.has_bays(); }

  void firm(double share) override {
    linear_.firmness = steering::firm_skids * std::max(0.0, share - tuning::usual_firming) *
                       force_ * setting_.size;
    linear_.firming = share;
    linear_.slack_tension =
        (steering::firm_links * share + (is_held_ ? steering::give<T>() : steering::steadying)) *
        std::max(force_, unit_force_);
    if (placer_.source) placer_.source->firm(share);
  }

  [[nodiscard]] double rounded_force(const Sizes& size) const override {
    if (steadying_drag() == 0) return 0;
    return size.force * steering::idle_force<T>() / (tuning::residual_roundings * epsilon<T>());
  }

  [[nodiscard]] bool is_at_rounding(const Sizes& /*size*/) const override {
    if (linear_.active.is_lagged()) return false;
    return std::ranges::all_of(points_, [&](const ContactPoint<T, G>& own) {
      const double miss = to_double(own.least_gap()) + compliance_ * to_double(own.bearing.normal);
      return (own.bearing.normal > 0 ? std::abs(miss) : -miss) <= 2 * sinking_;
    });
  }

  Revision revise(const Moves& change, const T& load_change) override {
    found_.resize(linear_.stencils.size());
    for (std::size_t c = 0; c < found_.size(); ++c) {
      if (linear_.laws[c].pad_count == 0) continue;
      Rows<T, G> motions = linear_.stencils[c].change(change, load_change);
      for (std::size_t r = 0; r < motions.size(); ++r) motions[r] += linear_.stencils[c].values[r];
      found_[c] = linear_.laws[c].forces(linear_.activity(c), motions);
      linear_.active.entries[c].now =
          linear_.laws[c].standing(linear_.activity(c), motions, found_[c]);
    }
    const Revision revision = linear_.active.revise();
    if (revision == Revision::stands)
      blame_.watch_for_jam(points_, found_, steering::jammed_depth * force_);
    return revision;
  }

  [[nodiscard]] History corrected() const override {
    Record<T, G> next{{}, points_, record().before, {}, {}, compliance_, record().age + 1};
    for (std::size_t c = 0; c < points_.size(); ++c) {
      ContactPoint<T, G>& point = next.points[c];
      const T& normal = found_[c][0];
      const T& moment = found_[c][1];
      point.bearing.activity = linear_.activity(c);
      point.bearing.activity.is_lagged = false;
      point.bearing.normal = normal;
      point.bearing.friction = normal > 0 ? found_[c][2] : T(0);
      if constexpr (!is_plane<G>) {
        if (normal > 0) turn_friction(point, found_[c][3]);
      }
      point.bearing.is_faint = to_double(normal) < steering::first_force * force_;
      point.bearing.rail = point.is_railed && normal > 0 ? moment : T(0);
      if (!(normal > 0) || point.grip != Grip::skid) continue;
      if (point.is_anchored) {
        point.shift += moment / normal;
      } else {
        point.distances[0] += point.sense(0) * moment / (normal * point.points[0].speed);
      }
    }
    Search<T, G>::sort_along(next.points);
    if constexpr (is_plane<G>) cables_.note_tensions(found_, linear_, next);
    return Record<T, G>::as_history(std::move(next));
  }

  [[nodiscard]] bool is_in_doubt() override {
    return blame_.finds_doubt(*record().before, placer_.now, points_, load_);
  }

  bool let_slip(bool may_slip) override {
    linear_.may_slip = may_slip;
    return std::ranges::any_of(linear_.active.entries, [](const auto& own) {
      return own.activity.touches() && own.activity.slip != 0 && own.coefficient > 0;
    });
  }

  [[nodiscard]] History surveyed(const History& history, std::span<const T> coordinates,
                                 const Moves& moves, const Moves& end_forces, const T& load,
                                 bool is_accepted) override {
    coordinates_ = coordinates;
    if (is_accepted) blame_.accept(load);
    if (place(moves, load) == Status::diverged) return history;
    const Record<T, G>& last = *Record<T, G>::in(history ? history : at_rest_);
    Record<T, G> made = survey(*scene_, placer_.now, last, end_forces, is_accepted);
    made.is_delicate = is_delicate();
    return Record<T, G>::as_history(std::move(made));
  }

  [[nodiscard]] bool has_lost_force(const History& history) const override {
    return history && Record<T, G>::in(history)->has_lost_force;
  }

  [[nodiscard]] History between(const History& first, const History& second,
                                const T& share) const override {
    auto made = record_between(*Record<T, G>::in(first), *Record<T, G>::in(second), share);
    return made ? Record<T, G>::as_history(std::move(*made)) : nullptr;
  }

  void drop_flow([[maybe_unused]] std::span<T> own) const override {
    if constexpr (is_plane<G>) cables_.drop_flow(own);
  }

  [[nodiscard]] T least_force(const History& history) const override {
    T least(0);
    for (const ContactPoint<T, G>& own : Record<T, G>::in(history)->points) {
      if (own.bearing.normal > 0 && (least == 0 || own.bearing.normal < least))
        least = own.bearing.normal;
    }
    return least;
  }

  [[nodiscard]] double slip_error(const std::array<Moves, 2>& changes,
                                  const std::array<T, 2>& load_changes) const override {
    double error = 0;
    for (std::size_t c = 0; c < points_.size(); ++c) {
      const Activity& activity = linear_.activity(c);
      if (linear_.laws[c].coefficient == 0 || !activity.touches()) continue;
      const Rows<T, G> first = linear_.stencils[c].change(changes[0], load_changes[0]);
      const Rows<T, G> last = linear_.stencils[c].change(changes[1], load_changes[1]);
      double own = missed_slip(points_[c], activity, {to_double(first[2]), to_double(last[2])},
                               to_double(first[0]));
      if constexpr (!is_plane<G>)
        own += missed_turn(points_[c], activity, {to_double(first[3]), to_double(last[3])});
      error = std::max(error, own * std::min(1.0, to_double(found_[c][0]) / heaviest_));
    }
    return error / setting_.size;
  }

  [[nodiscard]] std::string explain(Status status) const override { return blame_.explain(status); }

 private:
  [[nodiscard]] const Record<T, G>& record() const { return *Record<T, G>::in(history_); }

  /// Fails if an obstacle has shrunk too far.
  Status place(const Moves& moves, const T& load) {
    load_ = load;
    blame_.shrunk = blame_.pinched_pair = std::nullopt;
    if (!cables_.place(moves)) return Status::diverged;
    if (placer_.place(coordinates_, moves, load, cables_)) {
      linear_.links = placer_.links();
      linear_.sort_links();
      ++wiring_;
    }
    blame_.shrunk = placer_.shrunk();
    blame_.pinched_pair = placer_.pinched();
    return blame_.shrunk || blame_.pinched_pair ? Status::out_of_range : Status::ok;
  }

  void set_compliance() {
    heaviest_ = 0;
    for (const ContactPoint<T, G>& own : points_)
      heaviest_ = std::max(heaviest_, to_double(own.bearing.normal));
    const double motion = std::clamp(size_.motion, steering::least_motion<T>(), 1.0);
    sinking_ = steering::give<T>() * std::min(motion * setting_.size, scene_->shortest);
    // Before it has been measured, a model has neither forces nor a scale for them.
    force_ = std::max({heaviest_, size_.force, motion * (unit_force_ > 0 ? unit_force_ : 1)});
    compliance_ = sinking_ / force_;
  }

  void linearise_points() {
    linear_.point_count = points_.size();
    for (std::size_t c = 0; c < points_.size(); ++c) {
      const ContactPoint<T, G>& point = points_[c];
      const Pair<T>& pair = scene_->pairs[point.pair];
      const Placed<T, G>& own = *placer_.now[pair.parties[0]];
      NodeFriction<T> friction{pair.friction};
      if constexpr (is_plane<G>) {
        if (pair.is_of_cable)
          friction = node_friction(point, own.beads[point.node], pair.friction, setting_.size);
      }
      Stencil<T, G> stencil =
          stencil_of(point, SectionContact<T, G>(point, pair.arm),
                     {&own, placer_.now[pair.parties[1]].get()}, linear_.geometric, friction.flow);
      if (setting_.may_drift && !is_held_ && stencil.geometric) steady_rollers(point, stencil);
      // A seat shares its force with nothing, and so need not sink in.
      if (point.grip == Grip::seat)
        stencil.values[0] -= static_cast<T>(compliance_) * point.bearing.normal;
      Activity activity = point.bearing.activity;
      if (is_held_) activity.slip = 0;
      const bool follows = c > 0 && point.grip == Grip::skid && points_[c - 1].pair == point.pair &&
                           points_[c - 1].runs == point.runs &&
                           dot(points_[c - 1].normal, point.normal) > 0;
      const double rounding =
          16 * epsilon<T>() * (setting_.size + size_of(point.points[0].position));
      linear_.add(stencil,
                  law_of(point, friction.coefficient, compliance_, steering::first_force * force_),
                  activity, {point.bearing.normal, T(0), point.bearing.friction},
                  steering::closing_depth * sinking_ + rounding, follows);
    }
  }

  /// A small loose roller has too little drag to keep the errors of its shape from spinning it.
  void steady_rollers(const ContactPoint<T, G>& point, const Stencil<T, G>& stencil) {
    for (const std::size_t party : {0U, 1U}) {
      const Curve<T, G>& curve = placer_.now[scene_->pairs[point.pair].parties[party]]->curve;
      if (curve.spans[point.points[party].span].carrier != Carrier::body) continue;
      for (std::size_t i = G::axes; i < dofs; ++i) {
        const std::size_t turn = Carriage<T, G>::size * party + i;
        linear_.geometric[*stencil.geometric][turn][turn] +=
            static_cast<T>(steering::steadying * setting_.size) * point.bearing.normal;
      }
    }
  }

  const Scene<T, G>* scene_;
  History at_rest_;
  GroupSetting setting_;
  List<Staged<Screw<T, G>>> gauges_;
  CablePart<T, G> cables_;
  Placer<T, G> placer_;
  std::uint64_t wiring_ = 0;
  double unit_force_ = 0;
  bool is_held_ = false;

  // Of the last linearisation:
  History history_;
  std::span<const T> coordinates_;
  Sizes size_;
  List<ContactPoint<T, G>> points_;
  LinearContacts<T, G> linear_;
  List<Rows<T, G>> found_;  ///< the forces of the last correction
  double heaviest_ = 0;     ///< of the normal forces
  double force_ = 0;        ///< the scale of forces
  double sinking_ = 0;      ///< under that
  double compliance_ = 0;
  T load_ = T(0);
  Blame<T, G> blame_;
};

}  // namespace curvebeam::detail::contact
