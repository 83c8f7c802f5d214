#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/crossing.hpp>
#include <curvebeam/contact/overlap.hpp>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/contact/search.hpp>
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

/// All contacts, as the assembly sees them.
template <Scalar T>
class Group final : public ElementGroup<T, Plane::dofs>, public OneSided<T, Plane::dofs> {
  static constexpr std::size_t dofs = Plane::dofs;
  using Moves = EndValues<T, dofs>;
  using History = std::shared_ptr<const void>;

 public:
  Group(const Scene<T>& scene, History at_rest, const GroupSetting& setting)
      : scene_(&scene),
        at_rest_(std::move(at_rest)),
        setting_(setting),
        now_(scene.parties.size()) {
    linear_.weight =
        1 / std::sqrt(static_cast<double>(std::max<std::size_t>(scene.pairs.size(), 1)));
    for (const Party<T>& party : scene.parties) {
      if (!party.motion) continue;
      const Triple<T>& rate = party.motion->amount.growing;
      if (!is_zero(rate) || !is_zero(party.motion->amount.constant))
        gauges_.push_back({party.motion->amount.growing, party.motion->amount.constant});
      const Staged<T>& growth = party.motion->growth;
      if (growth.growing != 0 || growth.constant != 0)
        gauges_.push_back({{{growth.growing, T(0)}}, {{growth.constant, T(0)}}});
    }
  }

  void meet(ElementGroup<T, dofs>& other) override {
    if (BaySource<T>* source = other.bay_source()) source_ = source;
  }

  [[nodiscard]] OneSided<T, dofs>* one_sided() override { return this; }
  [[nodiscard]] List<Link> links() const override { return linear_.links; }
  [[nodiscard]] std::uint64_t wiring() const override { return wiring_; }

  void lay_out(std::size_t& size, List<std::uint32_t>& /*slots*/) const override {
    size += node_size<Plane> * (1 + gauges_.size());
  }

  void rescale(double force) override { unit_force_ = force; }

  void prepare(const History& record, const Sizes& size) override {
    history_ = record ? record : at_rest_;
    size_ = size;
  }

  void hold() override { is_held_ = true; }

  Status linearise(std::span<const T> own, const Moves& moves, const T& load,
                   Moves& forces) override {
    if (!place(moves, load)) return Status::out_of_range;
    if ((folded_pair_ = folded_pair(*scene_, now_))) return Status::out_of_range;
    Search<T> search(*scene_, now_, record(), Purpose::iteration);
    points_ = std::move(search.points);
    doubtful_pair_ = search.doubtful_pair;
    set_compliance();
    if (unit_force_ > 0 && heaviest_ > steering::jammed_force * unit_force_) {
      jammed_ = jam_at(*std::ranges::max_element(
          points_, {}, [](const auto& at) { return to_double(at.bearing.normal); }));
      return Status::out_of_range;
    }
    linearise_points();
    for (const Stencil<T>& stencil : linear_.stencils) {
      for (std::size_t j = 0; stencil.geometric && j < stencil.size; ++j)
        forces[stencil.nodes[j / dofs]][j % dofs] += stencil.borne[j];
    }
    linear_.rates.assign(own.size(), T(0));
    linear_.lacking.assign(own.begin(), own.end());
    scale(linear_.lacking, T(-1));
    for (std::size_t i = 0; i < dofs * gauges_.size(); ++i) {
      const Staged<Triple<T>>& gauge = gauges_[i / dofs];
      const std::size_t entry = node_size<Plane> * (1 + i / dofs) + i % dofs;
      linear_.rates[entry] = gauge.rate(setting_.stage)[i % dofs];
      linear_.lacking[entry] += gauge.base(setting_.stage)[i % dofs] + load * linear_.rates[entry];
    }
    return Status::ok;
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, T, dofs>> tangent() const override {
    return make_as<GroupTangent<T, T, dofs>, Tangent<T, T>>(linear_);
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, Wide<T>, dofs>> wide_tangent() const override {
    return make_as<GroupTangent<T, Wide<T>, dofs>, Tangent<T, Wide<T>>>(linear_);
  }

  [[nodiscard]] StiffnessRange stiffness_range() const override {
    return {.stiffest = points_.empty() || !(unit_force_ > 0) ? 0 : setting_.size / compliance_};
  }

  [[nodiscard]] double steadying_drag() const override {
    const bool may_roll = std::ranges::any_of(points_, [](const ContactPoint<T>& own) {
      return own.grip == Grip::skid && own.bearing.normal > 0;
    });
    if (!setting_.may_drift && (!may_roll || is_held_)) return 0;
    const double force = std::max({size_.force, heaviest_, tuning::settling_load * unit_force_});
    return (is_held_ ? steering::give<T>() : steering::steadying) * force * setting_.size;
  }

  [[nodiscard]] double rounded_force(const Sizes& size) const override {
    if (steadying_drag() == 0) return 0;
    return size.force * steering::idle_force<T>() / (tuning::residual_roundings * epsilon<T>());
  }

  [[nodiscard]] bool is_at_rounding(const Sizes& /*size*/) const override {
    return std::ranges::all_of(points_, [&](const ContactPoint<T>& own) {
      const double miss = to_double(own.least_gap()) + compliance_ * to_double(own.bearing.normal);
      return (own.bearing.normal > 0 ? std::abs(miss) : -miss) <= 2 * sinking_;
    });
  }

  Revision revise(const Moves& change, const T& load_change) override {
    found_.resize(points_.size());
    for (std::size_t c = 0; c < points_.size(); ++c) {
      Three<T> motions = linear_.stencils[c].change(change, load_change);
      for (std::size_t r = 0; r < motions.size(); ++r) motions[r] += linear_.stencils[c].values[r];
      found_[c] = linear_.laws[c].forces(linear_.activity(c), motions);
      linear_.active.entries[c].now =
          linear_.laws[c].standing(linear_.activity(c), motions, found_[c]);
    }
    const Revision revision = linear_.active.revise();
    if (revision == Revision::stands) note_jam();
    return revision;
  }

  [[nodiscard]] History corrected() const override {
    Record<T> next{{}, points_, record().before, {}, compliance_};
    for (std::size_t c = 0; c < points_.size(); ++c) {
      ContactPoint<T>& point = next.points[c];
      const auto& [normal, moment, friction] = found_[c];
      point.bearing.activity = linear_.activity(c);
      point.bearing.normal = normal;
      point.bearing.friction = friction;
      point.bearing.is_faint = to_double(normal) < steering::first_force * force_;
      if (!(normal > 0)) continue;
      if (point.is_anchored) {
        point.shift += moment / normal;
      } else {
        point.distances[0] += point.sense(0) * moment / (normal * point.points[0].speed);
      }
    }
    Search<T>::sort_along(next.points);
    return Record<T>::as_history(std::move(next));
  }

  /// Curves that cross have met between two nodes, or too far from where they were for a search.
  [[nodiscard]] bool is_in_doubt() override {
    for (std::uint32_t p = 0; p < scene_->pairs.size() && !doubtful_pair_; ++p) {
      const Pair<T>& pair = scene_->pairs[p];
      if (scene_->body(pair, 1).kind == Body<T>::Kind::disc) continue;
      const double noise = Search<T>::noise_of(*scene_, p);
      for_each_crossing(now_[pair.parties[0]]->curve, now_[pair.parties[1]]->curve, noise,
                        pair.offsets[0] + pair.offsets[1] > 0 ? 0 : steering::crossing_depth,
                        [&](const std::array<double, 2>& place) {
                          if (!pair.is_joined(place, noise)) doubtful_pair_ = p;
                        });
    }
    return doubtful_pair_.has_value();
  }

  bool let_slip(bool may_slip) override {
    linear_.may_slip = may_slip;
    return std::ranges::any_of(linear_.active.entries, [](const auto& own) {
      return own.activity.touches() && own.activity.slip != 0 && own.coefficient > 0;
    });
  }

  [[nodiscard]] History surveyed(const History& history, const Moves& moves, const T& load,
                                 bool is_accepted) override {
    place(moves, load);
    return Record<T>::as_history(
        survey(*scene_, now_, *Record<T>::in(history ? history : at_rest_), is_accepted));
  }

  [[nodiscard]] double slip_error(const std::array<Moves, 2>& changes,
                                  const std::array<T, 2>& load_changes) const override {
    double error = 0;
    for (std::size_t c = 0; c < points_.size(); ++c) {
      const Activity& activity = linear_.activity(c);
      if (linear_.laws[c].coefficient == 0 || !activity.touches()) continue;
      const Three<T> first = linear_.stencils[c].change(changes[0], load_changes[0]);
      const Three<T> last = linear_.stencils[c].change(changes[1], load_changes[1]);
      const double own = missed_slip(
          points_[c], activity, {to_double(first[2]), to_double(last[2])}, to_double(first[0]));
      error = std::max(error, own * std::min(1.0, to_double(found_[c][0]) / heaviest_));
    }
    return error / setting_.size;
  }

  [[nodiscard]] std::string explain(Status status) const override {
    if (status == Status::out_of_range && shrunk_)
      return message({scene_->parties[*shrunk_].name(), " would shrink to less than nothing"});
    if (status == Status::out_of_range && folded_pair_) {
      const auto [first, second] = scene_->pairs[*folded_pair_].parties;
      return message({scene_->parties[first].name(), " and ", scene_->parties[second].name(),
                      " fold so far at their joint that their depths overlap; give them no "
                      "offsets, or no contact"});
    }
    if (jammed_ && (status == Status::out_of_range || status == Status::diverged)) return *jammed_;
    if (status != Status::diverged || !doubtful_pair_) return {};
    const Pair<T>& pair = scene_->pairs[*doubtful_pair_];
    return message({"it cannot be told on which side ", scene_->parties[pair.parties[0]].name(),
                    " passes ", scene_->parties[pair.parties[1]].name()});
  }

 private:
  [[nodiscard]] const Record<T>& record() const { return *Record<T>::in(history_); }

  /// Fails if a disc has shrunk away.
  bool place(const Moves& moves, const T& load) {
    auto bays = source_ ? source_->bays() : nullptr;
    const bool is_remeshed = std::exchange(bays_, bays) != bays || wiring_ == 0;
    shrunk_.reset();
    for (std::size_t p = 0; p < now_.size(); ++p) {
      const Party<T>& party = scene_->parties[p];
      if (party.motion) {
        const bool stands = is_zero(party.motion->amount.rate(setting_.stage)) &&
                            party.motion->growth.rate(setting_.stage) == 0;
        if (!now_[p] || !stands) now_[p] = scene_->obstacle_at(party, setting_.stage, load);
        if (to_double(now_[p]->radius) < -epsilon<T>() * scene_->size) shrunk_ = p;
        continue;
      }
      std::span<const Bay<T>> own;
      if (party.has_bays) own = with_key<Bay<T>>(*bays_, party.index, &Bay<T>::member);
      now_[p] = scene_->member_at(party, own, moves);
    }
    if (is_remeshed) link_spans();
    return !shrunk_;
  }

  /// Each span has a link, so that contacts with obstacles never ask for a new one.
  void link_spans() {
    linear_.links.clear();
    for (std::size_t p = 0; p < now_.size(); ++p) {
      if (scene_->parties[p].motion) continue;
      for (const CurveSpan<T>& span : now_[p]->curve.spans) linear_.links.push_back(span.nodes);
    }
    linear_.sort_links();
    ++wiring_;
  }

  void set_compliance() {
    heaviest_ = 0;
    for (const ContactPoint<T>& own : points_)
      heaviest_ = std::max(heaviest_, to_double(own.bearing.normal));
    const double motion = std::clamp(size_.motion, steering::least_motion<T>(), 1.0);
    sinking_ = steering::give<T>() * std::min(motion * setting_.size, scene_->shortest);
    // Before it has been measured, a model has neither forces nor a scale for them.
    force_ = std::max({heaviest_, size_.force, motion * (unit_force_ > 0 ? unit_force_ : 1)});
    compliance_ = sinking_ / force_;
  }

  void linearise_points() {
    linear_.stencils.clear();
    linear_.laws.clear();
    linear_.geometric.clear();
    linear_.active.entries.clear();
    for (std::size_t c = 0; c < points_.size(); ++c) {
      const ContactPoint<T>& point = points_[c];
      const Pair<T>& pair = scene_->pairs[point.pair];
      const SectionContact<T> sections(point, pair.offsets[0]);
      const Stencil<T>& stencil = linear_.stencils.push_back(
          stencil_of(point, sections, {now_[pair.parties[0]].get(), now_[pair.parties[1]].get()},
                     linear_.geometric));
      const Law<T>& law = linear_.laws.push_back(
          law_of(point, pair.friction, compliance_, steering::first_force * force_));
      Activity activity = point.bearing.activity;
      if (is_held_) activity.slip = 0;
      const bool follows = c > 0 && point.grip == Grip::skid && points_[c - 1].pair == point.pair &&
                           points_[c - 1].runs == point.runs &&
                           dot(points_[c - 1].normal, point.normal) > 0;
      const double rounding =
          16 * epsilon<T>() * (setting_.size + size_of(point.points[0].position));
      linear_.active.entries.push_back(
          {activity,
           law.standing(activity, stencil.values,
                        {point.bearing.normal, T(0), point.bearing.friction}),
           law.pad_count, to_double(pair.friction), steering::closing_depth * sinking_ + rounding,
           follows});
    }
    linear_.active.begin();
    if (linear_.find_blocks()) ++wiring_;
  }

  /// A step takes each slip as straight. That is exact unless a contact turns back within it, or
  /// comes to stick after it has slipped or landed. `slips` are what the tangents at the step's two
  /// ends would make, and `closing` is what the first would do to the gap.
  static double missed_slip(const ContactPoint<T>& point, const Activity& activity,
                            const std::array<double, 2>& slips, double closing) {
    if (activity.slip != 0) {
      if (activity.slip * slips[1] >= 0 || activity.slip * slips[0] <= 0) return 0;
      return slips[1] * slips[1] / (2 * std::abs(slips[0] - slips[1]));
    }
    if (point.bearing.last_slip != 0) return std::max(0.0, point.bearing.last_slip * slips[0]) / 2;
    return point.last_gap > 0
               ? std::abs(slips[0]) * point.last_gap / std::max(point.last_gap, -closing)
               : 0;
  }

  /// The compliance falls as the forces rise, so a contact that stays deep has nowhere to go.
  void note_jam() {
    const auto heaviest =
        std::ranges::max_element(found_, {}, [](const auto& own) { return to_double(own[0]); });
    const bool is_deep = heaviest != found_.end() && compliance_ * to_double((*heaviest)[0]) >
                                                         steering::jammed_depth * sinking_;
    deep_corrections_ = is_deep ? deep_corrections_ + 1 : 0;
    if (deep_corrections_ < steering::jammed_corrections) return jammed_.reset();
    jammed_ = jam_at(points_[static_cast<std::size_t>(heaviest - found_.begin())]);
  }

  [[nodiscard]] std::string jam_at(const ContactPoint<T>& point) const {
    const Pair<T>& pair = scene_->pairs[point.pair];
    const Party<T>& own = scene_->parties[pair.parties[0]];
    const double fraction = to_double(point.distances[0]) / own.body.length();
    const bool is_end =
        point.grip == Grip::vertex && std::abs(fraction - std::round(fraction)) < steering::sliver;
    return message({is_end ? (fraction < 0.5 ? "the start of " : "the end of ") : "", own.name(),
                    " and ", scene_->parties[pair.parties[1]].name(),
                    " are driven into each other, and neither can give way"});
  }

  const Scene<T>* scene_;
  History at_rest_;
  GroupSetting setting_;
  List<Staged<Triple<T>>> gauges_;
  BaySource<T>* source_ = nullptr;
  std::shared_ptr<const List<Bay<T>>> bays_;
  std::uint64_t wiring_ = 0;
  double unit_force_ = 0;
  bool is_held_ = false;

  // Of the last linearisation:
  History history_;
  Sizes size_;
  Placing<T> now_;
  List<ContactPoint<T>> points_;
  LinearContacts<T> linear_;
  List<Three<T>> found_;  ///< the forces of the last correction
  double heaviest_ = 0;   ///< of the normal forces
  double force_ = 0;      ///< the scale of forces
  double sinking_ = 0;    ///< under that
  double compliance_ = 0;
  std::optional<std::uint32_t> doubtful_pair_;
  std::optional<std::size_t> folded_pair_;
  std::optional<std::size_t> shrunk_;
  int deep_corrections_ = 0;
  std::optional<std::string> jammed_;
};

}  // namespace curvebeam::detail::contact
