#pragma once

#include <curvebeam/element/beam/condensation.hpp>
#include <curvebeam/element/contact/cable/cable_tracks.hpp>
#include <curvebeam/element/contact/touched_system.hpp>
#include <span>

namespace curvebeam::detail {

/// The last linearisation of all tracks.
template <Scalar T>
struct ContactMarch {
  const ContactScene<T>* scene;
  GroupSetting setting;
  std::shared_ptr<const ContactPattern<T>> pattern{};
  List<MarchedTrack<T>> tracks{};
  List<std::optional<CableTrack<T>>> cables{};  ///< for each track
  List<Node<T>> gauge_misses{};  ///< what each obstacle's node should hold, less what it does
  std::vector<T> lags{};         ///< where each tied touch should be, less where it is
  std::vector<T> pressures{};    ///< on each track
};

/// The spans of one track, as `Condensation` reads them.
template <Scalar T, Scalar W>
struct TouchedSpans {
  List<TouchedSystem<T, W>> systems;
  const MarchedTrack<T>* marched = nullptr;
  W pressure = W(0);
  std::vector<W> slides;  ///< of its tied touches, or empty

  [[nodiscard]] std::size_t span_count() const { return systems.size(); }
  [[nodiscard]] bool is_driven(const Drive<W>& drive) const {
    return drive.closing != 0 || drive.load_change != 0 || !slides.empty();
  }

  [[nodiscard]] ForceChange<W> respond(std::size_t span, const Triple<W>& start,
                                       const Triple<W>& end, const W& closing,
                                       const W& load_change) const {
    return systems[span].forces({start, end, {closing, load_change}, slides});
  }

  friend Block<W, Plane::dofs> span_stiffness(const TouchedSpans& spans, std::size_t span,
                                              bool symmetrise) {
    Block<W, Plane::dofs> k = spans.systems[span].stiffness();
    if (!symmetrise) return k;
    make_symmetric(k);
    // Pressure couples a node's x and y with opposite signs, and its neighbour cancels that.
    const W half = spans.pressure / 2;
    k[0][1] -= half;
    k[1][0] += half;
    k[3][4] += half;
    k[4][3] -= half;
    return k;
  }

  friend SpanScale scale_of(const TouchedSpans& spans, std::size_t span,
                            const Block<W, Plane::dofs>& /*k*/) {
    const TouchedSpan<T>& own = spans.marched->spans[span];
    return {own.length * own.length, 4 / own.flexibility};
  }
};

template <Scalar T, Scalar W>
class ContactTangent final : public GroupTangent<T, W, Plane::dofs> {
  static constexpr std::size_t size = node_size<Plane>;

 public:
  explicit ContactTangent(const ContactMarch<T>& march)
      : march_(&march), tracks_(march.scene->tracks.size()), blocks_(tracks_.size()) {
    for (std::size_t t = 0; t < tracks_.size(); ++t) {
      if (march.cables[t]) tracks_[t].cable.emplace(*march.cables[t]);
    }
  }

  PivotReport factor(double drag) override {
    const ContactPattern<T>& pattern = *march_->pattern;
    PivotReport report;
    for (std::size_t t = 0; t < tracks_.size(); ++t) {
      const Track<T>& track = march_->scene->tracks[t];
      const MarchedTrack<T>& marched = march_->tracks[t];
      Own& own = tracks_[t];
      own.first_span = {0, static_cast<std::uint32_t>(marched.spans.size())};
      own.spans.marched = &marched;
      own.spans.pressure = convert<W>(march_->pressures[t]);
      own.spans.systems.resize(marched.spans.size());
      List<Drags> drags;
      for (std::size_t s = 0; s < marched.spans.size(); ++s) {
        report.negative_pivots -=
            own.spans.systems[s].factor(track.kind(), marched, s, pattern.compliance,
                                        march_->scene->sag, to_double(track.length));
        if (drag > 0)
          drags.push_back(drags_of(marched.spans[s].length, drag * march_->setting.damping));
      }
      if (is_beam(t)) {
        report = report.with(
            own.condensation.factor(own.first_span, own.spans, march_->setting.symmetric, drags));
        blocks_[t] = own.condensation.stiffness()[0];
      } else {
        blocks_[t] = span_stiffness(own.spans, 0, true);
      }
      if (!own.cable) continue;
      const Block<W, Plane::dofs> k = own.cable->factor(drag);
      for (std::size_t i = 0; i < size * size; ++i)
        blocks_[t][i / size][i % size] += k[i / size][i % size];
    }
    return report;
  }

  [[nodiscard]] std::span<const Block<W, Plane::dofs>> blocks() const override { return blocks_; }

  void reduce(std::span<const T> loads, const Drive<W>& drive,
              EndValues<W, Plane::dofs>& end_loads) override {
    for (std::size_t t = 0; t < tracks_.size(); ++t) {
      Own& own = tracks_[t];
      if (is_beam(t)) {
        read_field(part(loads, t), own.nodes);
        own.condensation.reduce(own.first_span, own.spans, own.nodes, drive);
      } else {
        const ForceChange<W> held = own.spans.respond(0, {}, {}, drive.closing, drive.load_change);
        own.nodes = {{W(-1) * held.start, {}}, {held.end, {}}};
      }
      if (own.cable) own.cable->reduce(part(loads, t), drive, end_loads);
      add_to(end_loads[start_of(t)], own.nodes.front().displacement);
      add_to(end_loads[start_of(t) + 1], own.nodes.back().displacement);
    }
  }

  void recover(const EndValues<W, Plane::dofs>& moves, const Drive<W>& drive,
               std::span<T> change) override {
    const ContactScene<T>& scene = *march_->scene;
    const List<Touch>& touches = march_->pattern->touches;
    touches_.assign(touches.size(), {});
    for (std::size_t t = 0; t < tracks_.size(); ++t) {
      Own& own = tracks_[t];
      own.nodes.front().displacement = screw_of<Plane>(moves[start_of(t)]);
      own.nodes.back().displacement = screw_of<Plane>(moves[start_of(t) + 1]);
      if (is_beam(t)) own.condensation.recover(own.first_span, own.spans, own.nodes, drive);
      add_touches(t, own.nodes, drive);
      if (own.cable)
        own.cable->recover(moves, drive, part(change, t),
                           change.data() + size * march_->pattern->wrap_node(t));
      if (!is_beam(t)) continue;
      leave_out_touches(t, drive);
      write_field(own.nodes, part(change, t));
    }
    Field<W> gauges(scene.motions.size());
    for (std::size_t o = 0; o < gauges.size(); ++o) {
      const Node<T>& miss = march_->gauge_misses[o];
      const Triple<T>& rate = scene.motions[o].amount.rate(march_->setting.stage);
      gauges[o] = {
          drive.closing * convert<W>(miss.displacement) + drive.load_change * convert<W>(rate),
          drive.closing * convert<W>(miss.force)};
    }
    for (std::size_t k = 0; k < touches.size(); ++k) {
      const auto& [force, distance, tau] = touches_[k];
      gauges[scene.pairs[touches[k].pair].obstacle].force[0] += force;
      write_touch<T>({convert<T>(force), convert<T>(distance), convert<T>(tau)},
                     scene.surface_of(touches[k].pair).is_round(touches[k].facet),
                     &change[size * march_->pattern->touch_node(k)]);
    }
    write_field(gauges, change.first(size * gauges.size()));
  }

  /// Tied touches follow the ends of their rows. That does little but share a row's force out anew,
  /// so a further solve or two take it in, and the matrix stays symmetric.
  bool follows_up(const Drive<W>& drive) override {
    constexpr int most_passes = 6;
    constexpr double settled = 0.01;  // of the slides: what is left is of second order in this
    double largest = 0;
    double change = 0;
    for (std::size_t t = 0; t < tracks_.size(); ++t) {
      const List<PlacedTouch<T>>& placed = march_->tracks[t].touches;
      std::vector<W>& slides = tracks_[t].spans.slides;
      for (std::size_t k = 0; k < placed.size(); ++k) {
        if (placed[k].role != Role::tied) continue;
        slides.resize(placed.size(), W(0));
        const W slide = slide_of(placed[k].index, drive);
        change = std::max(change, magnitude(W(slide - std::exchange(slides[k], slide))));
        largest = std::max(largest, magnitude(slide));
      }
    }
    if ((change > settled * largest || is_autodiff<T>)&&++passes_ < most_passes) return true;
    for (Own& own : tracks_) own.spans.slides.clear();
    passes_ = 0;
    return false;
  }

  [[nodiscard]] bool may_follow_up() const override {
    const List<Touch>& touches = march_->pattern->touches;
    return std::any_of(touches.begin(), touches.end(),
                       [](const Touch& touch) { return touch.role == Role::tied; });
  }

 private:
  struct Own {
    TouchedSpans<T, W> spans;
    std::array<std::uint32_t, 2> first_span{};
    Condensation<W> condensation;
    std::optional<CableTangent<T, W>> cable;
    Field<W> nodes;  ///< from `reduce` to `recover`
  };

  [[nodiscard]] bool is_beam(std::size_t track) const {
    return march_->scene->tracks[track].kind() == MemberKind::beam;
  }

  [[nodiscard]] std::size_t start_of(std::size_t track) const {
    return 2 * march_->scene->tracks[track].piece;
  }

  template <class Entry>
  [[nodiscard]] std::span<Entry> part(std::span<Entry> x, std::size_t track) const {
    const ContactPattern<T>& pattern = *march_->pattern;
    return x.subspan(size * pattern.first_node[track], size * pattern.nodes[track].size());
  }

  [[nodiscard]] W slide_of(std::size_t tied, const Drive<W>& drive) const {
    const Touch& touch = march_->pattern->touches[tied];
    const auto slide = [&](std::size_t side) {
      return touch.row[side] ? touches_[*touch.row[side]].distance : W(0);
    };
    return slide(0) + static_cast<W>(touch.share) * (slide(1) - slide(0)) +
           drive.closing * convert<W>(march_->lags[tied]);
  }

  void add_touches(std::size_t track, const Field<W>& nodes, const Drive<W>& drive) {
    const MarchedTrack<T>& marched = march_->tracks[track];
    const TouchedSpans<T, W>& spans = tracks_[track].spans;
    for (std::size_t s = 0; s < marched.spans.size(); ++s) {
      const auto [first, last] = marched.spans[s].touches;
      for (std::size_t k = first; k < last; ++k) {
        touches_[marched.touches[k].index] = spans.systems[s].touch(
            k - first, {nodes[s].displacement, nodes[s + 1].displacement, drive, spans.slides});
      }
    }
  }

  /// From the true forces at the inner nodes to those that a state holds.
  void leave_out_touches(std::size_t track, const Drive<W>& drive) {
    const MarchedTrack<T>& marched = march_->tracks[track];
    Point<W> total;
    Triple<W> change;  // about the origin
    for (std::size_t j = 1; j < marched.spans.size(); ++j) {
      for (std::size_t k = marched.spans[j - 1].touches[0]; k < marched.spans[j].touches[0]; ++k) {
        const PlacedTouch<T>& touch = marched.touches[k];
        const TouchValues<W>& own = touches_[touch.index];
        const Triple<W> rate = drive.load_change * convert<W>(touch.surface_rate);
        const Point<W> tangent = convert<W>(touch.surface.tangent());
        const Point<W> push = convert<W>(touch.push());
        const W tilt = convert<W>(touch.surface.turning) * own.tau - rate.turn;
        const Point<W> more = own.force * left_of(tangent) - tilt * left_of(push);
        const Point<W> shift = W(convert<W>(touch.surface.speed) * own.tau) * tangent + rate.linear;
        total = total + push;
        change = change + Triple<W>{more, W(cross(convert<W>(touch.surface.position), more) +
                                            cross(shift, push))};
      }
      Node<W>& node = tracks_[track].nodes[j];
      node.force =
          node.force -
          Triple<W>{change.linear,
                    W(change.turn - cross(convert<W>(marched.spans[j].position), change.linear) -
                      cross(node.displacement.linear, total))};
    }
  }

  const ContactMarch<T>* march_;
  List<Own> tracks_;
  List<Block<W, Plane::dofs>> blocks_;
  int passes_ = 0;
  List<TouchValues<W>> touches_;  ///< their changes
};

}  // namespace curvebeam::detail
