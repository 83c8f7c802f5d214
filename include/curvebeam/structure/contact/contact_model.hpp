// A model's contacts, and their results.
#pragma once

#include <algorithm>
#include <curvebeam/element/contact/contact_group.hpp>
#include <curvebeam/structure/contact/contact_scene.hpp>
#include <curvebeam/structure/contact/soft_contacts.hpp>
#include <curvebeam/structure/solution.hpp>

namespace curvebeam::detail {

template <Scalar T>
class ContactModel final : public Contacts<T, Plane> {
 public:
  ContactModel(ContactScene<T> scene, List<SoftContact<T>> soft, std::size_t pieces)
      : scene_(std::move(scene)), soft_(std::move(soft)), track_of_(pieces) {
    for (std::size_t t = 0; t < scene_.tracks.size(); ++t) track_of_[scene_.tracks[t].piece] = t;
  }

  [[nodiscard]] std::unique_ptr<ElementGroup<T, Plane::dofs>> group(
      const GroupSetting& setting) const override {
    return make_as<ElementGroup<T, Plane::dofs>, ContactGroup<T>>(scene_, setting);
  }

  [[nodiscard]] bool is_track(std::size_t piece) const override {
    return track_of_[piece].has_value();
  }

  [[nodiscard]] Field<T> nodes_in(const Solution<T>& solution, std::size_t piece,
                                  const List<Place<T>>& places) const override {
    const View view(scene_, solution);
    const std::size_t t = *track_of_[piece];
    const Track<T>& track = scene_.tracks[t];
    if (track.kind() == MemberKind::beam) return sample_track(view.state, t, view.march(t), places);
    if (track.cable) return cable_nodes(view, t, places);
    PieceState<T> own = solution.state_of(piece);
    if (track.kind() != MemberKind::rigid)
      return solution.model->parts_of(piece).nodes_at(own, places);
    const MarchedTrack<T> marched = view.march(t);
    Field<T> nodes = solution.model->parts_of(piece).nodes_at(own, places);
    const Point<T> start = marched.spans[0].position;
    for (std::size_t i = 0; i < places.size(); ++i) {
      const Point<T> position = track.beam.centreline().position(places[i]) - scene_.origin +
                                nodes[i].displacement.linear;
      const Point<T>& total = marched.pushes[0].linear;
      nodes[i].force = nodes[i].force -
                       Triple<T>{total, T(marched.pushes[0].turn + cross(start - position, total))};
      for (const PlacedTouch<T>& touch : marched.touches) {
        if (!precedes(places[i], touch.place) && precedes(touch.place, track.beam.place_of(1)))
          nodes[i].force = nodes[i].force + touch.about(position);
      }
    }
    return nodes;
  }

  void add_parts(const Solution<T>& solution, std::size_t piece,
                 List<Step<T>>& parts) const override {
    const std::size_t t = *track_of_[piece];
    const Beam<T>& beam = scene_.tracks[t].beam;
    if (scene_.tracks[t].cable) return add_cable_parts(View(scene_, solution), t, parts);
    if (beam.bar->kind != MemberKind::beam)
      return solution.model->parts_of(piece).add_smooth_parts(solution.state_of(piece), parts);
    const MarchedTrack<T> marched = View(scene_, solution).march(t);
    for (const TouchedSpan<T>& span : marched.spans) {
      for (const Passage<T>& passage : span.passages) {
        if (!beam.is_in_field()) {
          parts.push_back(passage.step);
          continue;
        }
        cut_at_kinks<T>(beam, std::span(&passage.step, 1), passage.start, solution.load,
                        solution.stage, parts);
      }
    }
  }

  [[nodiscard]] List<Stay<T, Plane>> stays(const Solution<T>& solution,
                                           std::size_t piece) const override {
    const View view(scene_, solution);
    const std::size_t t = *track_of_[piece];
    List<Stay<T, Plane>> found;
    const Track<T>& track = scene_.tracks[t];
    if (track.kind() != MemberKind::beam && !track.cable) return found;
    List<PlacedTouch<T>> touches = view.march(t).touches;
    if (track.cable) add_wrap_touches(view, t, touches);
    std::stable_sort(touches.begin(), touches.end(),
                     [](const auto& a, const auto& b) { return precedes(a.place, b.place); });
    const double compliance = scene_.compliance_under(
        solution.scales.force + sizes_of(units_of<Plane>(scene_.size), view.coordinates).force);
    // Each is as stiff as it would be on a rigid piece that starts there.
    for (PlacedTouch<T>& touch : touches) {
      // A row is held along its length, so its ends hold the direction.
      touch.yielding = 0;
      touch.passages = 0;
      MarchedTrack<T> alone;
      alone.touches.push_back(touch);
      alone.spans.push_back({.touches = {0, 1}, .length = scene_.size});
      TouchedSystem<T, Wide<T>> system;
      system.factor(MemberKind::rigid, alone, 0, compliance, scene_.sag,
                    to_double(scene_.tracks[t].length));
      const Block<Wide<T>, Plane::dofs> k = system.stiffness();
      Stay<T, Plane>& stay = found.push_back({touch.place, {}});
      for (std::size_t i = 0; i < 9; ++i) stay.stiffness[i / 3][i % 3] = k[i / 3][i % 3];
    }
    return found;
  }

  [[nodiscard]] Triple<T> push_on(const Solution<T>& solution, std::size_t end) const override {
    const std::size_t t = *track_of_[end / 2];
    if (scene_.tracks[t].kind() == MemberKind::beam) return {};
    return View(scene_, solution).march(t).pushes[end % 2];
  }

  [[nodiscard]] std::size_t spans(const Solution<T>& solution, std::size_t member) const override {
    const View view(scene_, solution);
    const auto [first, last] = solution.model->skeleton.member_pieces[member];
    std::size_t count = 0;
    for (std::size_t piece = first; piece <= last; ++piece)
      count += std::max<std::size_t>(view.state.pattern->nodes[*track_of_[piece]].size(), 2) - 1;
    return count;
  }

  [[nodiscard]] std::vector<Contact<T>> on_member(const Solution<T>& solution,
                                                  std::size_t member) const override {
    const View view(scene_, solution);
    const auto [first, last] = solution.model->skeleton.member_pieces[member];
    std::vector<Contact<T>> found;
    for (std::size_t piece = first; piece <= last && is_track(piece); ++piece)
      add_contacts(view, *track_of_[piece], found);
    for (const SoftContact<T>& soft : soft_) {
      if (soft.member != member) continue;
      for (const Contact<T>& own : sunk_stretches(solution, soft, scene_.origin))
        found.push_back(own);
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const Contact<T>& a, const Contact<T>& b) { return a.from < b.from; });
    const Centreline<T> line = solution.member(member).centreline();
    for (Contact<T>& contact : found) {
      const Place<T> middle = line.place_at(T((contact.from + contact.to) / 2));
      contact.position =
          line.position(middle) + solution.nodes_at(member, {middle})[0].displacement.linear;
      contact.force.moment -=
          cross(contact.position - scene_.origin, Point<T>{contact.force.x, contact.force.y});
    }
    return found;
  }

  [[nodiscard]] Triple<T> reaction(const Solution<T>& solution,
                                   std::size_t obstacle) const override {
    const View view(scene_, solution);
    Triple<T> sum;
    for (std::uint32_t k = 0; k < view.state.pattern->touches.size(); ++k) {
      if (scene_.pairs[view.state.pattern->touches[k].pair].obstacle == obstacle)
        sum = sum + placed_touch(view.state, k).about(T(-1) * scene_.origin);
    }
    const auto add = [&](const std::vector<Contact<T>>& contacts) {
      for (const Contact<T>& own : contacts) {
        const Point<T> force{own.force.x, own.force.y};
        if (own.obstacle.index() == obstacle)
          sum = sum + Triple<T>{force, T(own.force.moment + cross(scene_.origin, force))};
      }
    };
    for (std::size_t t = 0; t < scene_.tracks.size(); ++t) add(wrap_contacts(view, t));
    for (const SoftContact<T>& soft : soft_) {
      if (soft.obstacle == obstacle) add(sunk_stretches(solution, soft, scene_.origin));
    }
    return sum;
  }

  [[nodiscard]] Triple<T> travel(const Solution<T>& solution, std::size_t obstacle) const override {
    return scene_.pose(obstacle, solution.stage, solution.load).move;
  }

  [[nodiscard]] Stroke<T> stroke(const Solution<T>& solution, std::size_t obstacle) const override {
    const Pose<T> pose = scene_.pose(obstacle, solution.stage, solution.load);
    const Triple<T>& rate = scene_.motions[obstacle].amount.growing;
    if (is_zero(rate))
      refuse({obstacle_name(obstacle),
              " does not travel with the load factor; plot its reaction with a Series of two "
              "functions"});
    const Triple<T> push = reaction(solution, obstacle);
    const T moment = push.turn - cross(scene_.origin + pose.pivot + pose.move.linear, push.linear);
    const bool only_turns = size_of(rate.linear) == 0;
    const T speed = only_turns ? T(rate.turn < 0 ? -rate.turn : rate.turn) : norm(rate.linear);
    return {T(solution.stage == Stage::growing_loads ? T(solution.load * speed) : T(0)),
            T(dot(rate, {push.linear, moment}) / speed), only_turns};
  }

 private:
  /// The contacts' part of a solution. Theirs is the last group with nodes.
  struct View {
    const Serials* serials;
    std::vector<T> coordinates;
    EndValues<T, Plane::dofs> moves;
    const ContactHistory* history;
    ContactState<T> state;

    View(const ContactScene<T>& scene, const Solution<T>& solution)
        : serials(&solution.model->serials),
          coordinates(entries_of(solution.field)),
          history(static_cast<const ContactHistory*>(solution.layout.history.get())) {
      const Layout& layout = Layout::of(solution.layout);
      const std::size_t group = solution.model->parts().size();
      moves = layout.moves<T, Plane::dofs>(coordinates);
      state = {&scene,
               static_cast<const ContactPattern<T>*>(layout.meshes[group].get()),
               layout.part(std::as_const(coordinates), group),
               &moves,
               solution.load,
               solution.stage};
    }

    View(const View&) = delete;
    View& operator=(const View&) = delete;

    [[nodiscard]] MarchedTrack<T> march(std::size_t track) const {
      MarchedTrack<T> marched = TrackMarch<T>(state, track).run();
      if (marched.failure) throw Error(explain(marched.failure, member_name(marched.failure.beam)));
      return marched;
    }
  };

  [[nodiscard]] Field<T> cable_nodes(const View& view, std::size_t t,
                                     const List<Place<T>>& places) const {
    const DrapedCable<T> cable(view.state, t);
    const Track<T>& track = scene_.tracks[t];
    const Centreline<T> line = track.beam.centreline();
    Field<T> nodes(cable.has_shape() ? 0 : places.size());
    for (std::size_t i = nodes.size(); i < places.size(); ++i) {
      const CablePoint<T> point = cable.at(line.fraction(places[i]) * track.length);
      nodes.push_back({{point.position + scene_.origin - line.position(places[i]),
                        turn_between(Plane{}, line.at(places[i]).tangent, point.tangent)},
                       {T(-1) * cable.march.force_at(point)}});
    }
    return nodes;
  }

  void add_cable_parts(const View& view, std::size_t t, List<Step<T>>& parts) const {
    const DrapedCable<T> cable(view.state, t);
    const Track<T>& track = scene_.tracks[t];
    Place<T> from = track.beam.place_of(0);
    const auto reach = [&](const Place<T>& to) {
      for (; from.stretch < to.stretch; from = {from.stretch + 1, T(0)})
        parts.push_back({from, {from.stretch, T(1)}});
      if (from.tau < to.tau) parts.push_back({std::exchange(from, to), to});
    };
    if (cable.has_shape()) {
      cable.for_each_step([&](const CablePart<T>& /*part*/, const CablePoint<T>& start,
                              const CablePoint<T>& /*end*/) {
        reach(place_within(track.beam.centreline(), track.stretches(0), start.distance).first);
      });
    }
    reach(track.beam.place_of(1));
  }

  /// For small motions, a row of touches stands for each wrap. They are so close that no mode which
  /// can be asked for fits between two.
  void add_wrap_touches(const View& view, std::size_t t, List<PlacedTouch<T>>& touches) const {
    const DrapedCable<T> cable(view.state, t);
    const Track<T>& track = scene_.tracks[t];
    const auto add = [&](const CablePart<T>& part, const T& share, const T& force) {
      const T tau = part.taus[0] + share * (part.taus[1] - part.taus[0]);
      const T distance =
          part.ends[0].distance + share * (part.ends[1].distance - part.ends[0].distance);
      const SurfacePoint<T> on = cable.march.surface_at(*part.wrap, part.facet, tau);
      if (on.speed == 0)
        refuse({member_name(track.beam.member),
                ", a Cable, is bent over a sharp corner, where its modes cannot be found; give the "
                "contact an offset"});
      touches.push_back(
          {0,
           Role::vertex,
           {force, distance, tau},
           on,
           {},
           place_within(track.beam.centreline(), track.stretches(0), distance).first});
    };
    for (const CablePart<T>& part : cable.drape.parts) {
      if (!part.wrap) continue;
      const double width = to_double(T(part.ends[1].distance - part.ends[0].distance));
      const int count = 1 + static_cast<int>(2 * limits::modes * width / cable.length());
      const T half = AxialPiece<T>::length_of(cable.push_on(part).linear) / T(2 * count);
      for (int i = 0; i < count; ++i) {
        for (const int edge : {i, i + 1}) add(part, T(edge) / T(count), half);
      }
    }
  }

  /// Their moments are about the scene's origin.
  [[nodiscard]] std::vector<Contact<T>> wrap_contacts(const View& view, std::size_t t) const {
    std::vector<Contact<T>> found;
    const List<Wrap>& wraps = view.state.pattern->wraps[t];
    if (wraps.empty()) return found;
    const DrapedCable<T> cable(view.state, t);
    const auto fraction = [&](const CablePoint<T>& point) {
      return T(std::clamp<T>(point.distance, cable.march.range()[0], cable.march.range()[1]) /
               scene_.tracks[t].length);
    };
    for (std::size_t w = 0; w < wraps.size(); ++w) {
      Triple<T> push;
      for (const CablePart<T>& part : cable.drape.parts) {
        if (part.wrap == w) push = push + cable.push_on(part);
      }
      const T from = fraction(cable.drape.wrap_ends[w][0]);
      found.push_back({from,
                       std::max(from, fraction(cable.drape.wrap_ends[w][1])),
                       {push.linear.x, push.linear.y, push.turn},
                       {},
                       obstacle_handle(*view.serials, scene_.pairs[wraps[w].pair].obstacle)});
    }
    return found;
  }

  /// Touches between which the track lies on the obstacle make one contact. Its moment is left
  /// about the scene's origin.
  void add_contacts(const View& view, std::size_t t, std::vector<Contact<T>>& found) const {
    const List<Touch>& touches = view.state.pattern->touches;
    const Track<T>& track = scene_.tracks[t];
    for (const Contact<T>& own : wrap_contacts(view, t)) found.push_back(own);
    const Trail trail = view.march(t).trail;
    for (std::uint32_t k = 0; k < touches.size();) {
      const std::uint32_t pair = touches[k].pair;
      if (scene_.pairs[pair].track != t) {
        ++k;
        continue;
      }
      const std::size_t obstacle = scene_.pairs[pair].obstacle;
      const Clearance clearance =
          scene_.clearance(pair, trail, scene_.pose(obstacle, view.state.stage, view.state.load),
                           &(view.history ? *view.history : scene_.at_rest)[pair]);
      for (; k < touches.size() && touches[k].pair == pair; ++k) {
        const PlacedTouch<T> touch = placed_touch(view.state, k);
        const std::array<T, 2> range = extent(clearance, pair, touch.values.distance);
        const Triple<T> wrench = touch.about({});
        add_contact(
            {T(range[0] / track.length),
             T(range[1] / track.length),
             {wrench.linear.x, wrench.linear.y, wrench.turn},
             {},
             obstacle_handle(*view.serials, obstacle)},
            [&](const Contact<T>& last) {
              const double end = to_double(T(last.to * track.length));
              return end >= track.vertices.front() - scene_.sag_of(pair) &&
                     clearance.lies_on(end, to_double(range[0]), scene_.sag_of(pair));
            },
            found);
      }
    }
  }

  /// A touch reaches to a vertex if the track lies flat all the way there.
  [[nodiscard]] std::array<T, 2> extent(const Clearance& clearance, std::size_t pair,
                                        const T& distance) const {
    const std::vector<double>& vertices = scene_.track_of(pair).vertices;
    const double at = std::clamp(to_double(distance), vertices.front(), vertices.back());
    const T own = distance + static_cast<T>(at - to_double(distance));
    const auto after = std::upper_bound(vertices.begin(), vertices.end(), at);
    const auto before = std::lower_bound(vertices.begin(), vertices.end(), at);
    const double sag = scene_.sag_of(pair);
    return {before != vertices.begin() && clearance.lies_on(before[-1], at, sag)
                ? static_cast<T>(before[-1])
                : own,
            after != vertices.end() && clearance.lies_on(at, *after, sag) ? static_cast<T>(*after)
                                                                          : own};
  }

  template <class Joins>
  static void add_contact(const Contact<T>& more, const Joins& joins,
                          std::vector<Contact<T>>& found) {
    const auto last = std::find_if(found.rbegin(), found.rend(), [&](const Contact<T>& known) {
      return known.obstacle == more.obstacle;
    });
    if (last == found.rend() || !joins(*last)) return found.push_back(more);
    last->to = std::max(last->to, more.to);
    add_to(last->force, {{more.force.x, more.force.y}, more.force.moment});
  }

  ContactScene<T> scene_;
  List<SoftContact<T>> soft_;
  List<std::optional<std::size_t>> track_of_;  ///< each piece
};

template <Scalar T>
void add_contacts(const Description<T>& description, Model<T>& model) {
  List<SoftContact<T>> soft;
  for (const StatedContact<T>& own : description.contacts) {
    if (own.options.stiffness)
      soft.push_back({own.member, own.obstacle, description.member_loads[own.load].field});
  }
  model.contacts = std::make_shared<const ContactModel<T>>(
      SceneBuilder<T>(description, model).run(), std::move(soft), model.skeleton.pieces.size());
  model.is_convex = false;
}

}  // namespace curvebeam::detail
