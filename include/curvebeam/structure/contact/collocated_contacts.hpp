#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/contact/group.hpp>
#include <curvebeam/contact/overlap.hpp>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/small_motions.hpp>
#include <curvebeam/contact/survey.hpp>
#include <curvebeam/structure/contact/scene_of.hpp>
#include <curvebeam/structure/contact/stroke.hpp>
#include <curvebeam/structure/contacts.hpp>
#include <curvebeam/structure/solution.hpp>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// The contacts of a model with a history, and their results.
template <Scalar T>
class CollocatedContacts final : public Contacts<T, Plane> {
  using Solved = const Solution<T>&;
  using Point = contact::ContactPoint<T>;

 public:
  CollocatedContacts(contact::Scene<T> scene, const Skeleton<T>& skeleton,
                     std::shared_ptr<const void> at_rest)
      : scene_(std::move(scene)),
        skeleton_(&skeleton),
        at_rest_(std::move(at_rest)),
        may_touch_(skeleton.member_pieces.size()) {
    for (const contact::Party<T>& party : scene_.parties) {
      if (!party.motion) may_touch_[party.index] = true;
    }
    if (!at_rest_) at_rest_ = contact::Record<T>::as_history(contact::record_at_rest(scene_));
  }

  [[nodiscard]] const std::shared_ptr<const void>& at_rest() const { return at_rest_; }

  [[nodiscard]] std::unique_ptr<ElementGroup<T, Plane::dofs>> group(
      const GroupSetting& setting) const override {
    return make_as<ElementGroup<T, Plane::dofs>, contact::Group<T>>(scene_, at_rest_, setting);
  }

  [[nodiscard]] bool is_track(std::size_t piece) const override {
    return piece < skeleton_->drawn && may_touch_[skeleton_->pieces[piece].member];
  }

  [[nodiscard]] double rolling_noise() const override { return 0; }

  /// A rigid piece bears its contacts at its start, and gets them back where they are.
  [[nodiscard]] Field<T> nodes_in(Solved solution, std::size_t piece,
                                  const List<Place<T>>& places) const override {
    const Model<T>& model = *solution.model;
    if (model.is_collocated(piece)) return model.collocated->nodes_in(solution, piece, places);
    Field<T> nodes = model.parts_of(piece).nodes_at(solution.state_of(piece), places);
    if (!skeleton_->is_rigid(piece)) return nodes;
    const Centreline<T> line = skeleton_->pieces[piece].centreline();
    for_each_loaded(
        solution, skeleton_->pieces[piece].member, [&](const Point& point, std::size_t side) {
          if (piece_at(point, side) != piece) return;
          const Triple<T> wrench = contact::wrench_on(scene_, point, side);
          const double distance = to_double(point.centre_on(side));
          const bool is_at_end = distance >= scene_.end_distances[2 * piece + 1] -
                                                 contact::Search<T>::noise_of(scene_, point.pair);
          for (std::size_t i = 0; i < places.size(); ++i) {
            if (!is_at_end && distance <= contact::distance_along(line, places[i])) continue;
            const curvebeam::Point<T> arm = point.points[side].position + scene_.origin -
                                            line.position(places[i]) - nodes[i].displacement.linear;
            nodes[i].force = nodes[i].force - wrench - Triple<T>{{}, cross(arm, wrench.linear)};
          }
        });
    return nodes;
  }

  void add_parts(Solved solution, std::size_t piece, List<Step<T>>& parts) const override {
    const Model<T>& model = *solution.model;
    if (model.is_collocated(piece)) return model.collocated->add_cells(solution, piece, parts);
    model.parts_of(piece).add_smooth_parts(solution.state_of(piece), parts);
  }

  [[nodiscard]] List<Stay<T, Plane>> stays(Solved solution, std::size_t piece) const override {
    List<Stay<T, Plane>> found;
    if (!solution.model->is_collocated(piece)) return found;
    const Beam<T>& beam = skeleton_->pieces[piece];
    const Centreline<T> line = beam.centreline();
    for_each_loaded(solution, beam.member, [&](const Point& point, std::size_t side) {
      const contact::Pair<T>& pair = scene_.pairs[point.pair];
      const contact::Party<T>& other = scene_.parties[pair.parties[1 - side]];
      if (!other.motion) {
        refuse({member_name(beam.member), ", a beam, bears on ", other.name(),
                ", and the modes of beams that touch other members cannot be found; ask for "
                "stiffness or compliance"});
      }
      if (piece_at(point, 0) == piece)
        found.push_back(
            {line.place_at(std::clamp<T>(point.distances[0] / line.length(), T(0), T(1))),
             contact::section_stiffness<Wide<T>>(point, pair, record_of(solution).compliance)});
    });
    return found;
  }

  /// Contacts see a cubic that follows the sections, and the tangent lacks how shear leans it.
  void check_small_motions(Solved solution) const override {
    for (const contact::Party<T>& party : scene_.parties) {
      if (!party.has_bays) continue;
      for_each_loaded(solution, party.index, [&](const Point& point, std::size_t side) {
        const bool is_at_end = side == 0 ? point.grip == contact::Grip::vertex : point.is_on_point;
        if (!is_at_end && solution.model->collocated->shears(solution, piece_at(point, side))) {
          refuse({party.name(),
                  " shears and bears on something between its ends, so its stiffness and modes "
                  "cannot be found; give it a law without shear"});
        }
      });
    }
  }

  void add_blocks(Solved solution, List<Link>& links,
                  List<Block<Wide<T>, Plane::dofs>>& blocks) const override {
    check_small_motions(solution);
    contact::add_unbending_blocks(scene_, record_of(solution), links, blocks);
  }

  [[nodiscard]] Triple<T> push_on(Solved solution, std::size_t end) const override {
    Triple<T> sum;
    for (const contact::EndPush<T>& push : record_of(solution).pushes) {
      if (push.member == skeleton_->pieces[end / 2].member && push.side == end % 2 &&
          std::abs(push.distance - scene_.end_distances[end]) <= same_cut<T>() * scene_.size)
        sum = sum + push.wrench;
    }
    return sum;
  }

  [[nodiscard]] std::size_t spans(Solved solution, std::size_t member) const override {
    const auto [first, last] = skeleton_->member_pieces[member];
    List<Step<T>> cells;
    for (std::size_t piece = first; piece <= last && solution.model->is_collocated(piece); ++piece)
      add_parts(solution, piece, cells);
    return std::max<std::size_t>(cells.size(), last + 1 - first);
  }

  [[nodiscard]] std::vector<Contact<T>> on_member(Solved solution,
                                                  std::size_t member) const override {
    std::vector<Contact<T>> found;
    for (const List<const Point*>& patch : contact::patches_of(scene_, record_of(solution))) {
      for (const std::size_t side : {0U, 1U}) {
        if (is_on(*patch[0], side, member)) found.push_back(contact_of(solution, patch, side));
      }
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const Contact<T>& a, const Contact<T>& b) { return a.from < b.from; });
    return found;
  }

  [[nodiscard]] Triple<T> reaction(Solved solution, std::size_t obstacle) const override {
    Triple<T> sum;
    for (const Point& point : record_of(solution).points) {
      if (scene_.pairs[point.pair].parties[1] == obstacle) sum = sum + wrench_about({}, point, 0);
    }
    return sum;
  }

  [[nodiscard]] Triple<T> travel(Solved solution, std::size_t obstacle) const override {
    const Staged<Triple<T>>& amount = scene_.parties[obstacle].motion->amount;
    return amount.base(solution.stage) + solution.load * amount.rate(solution.stage);
  }

  /// That of a disc which only grows or shrinks is the change of its radius, against the pressure.
  [[nodiscard]] Stroke<T> stroke(Solved solution, std::size_t obstacle) const override {
    const ObstacleMotion<T>& motion = *scene_.parties[obstacle].motion;
    if (!is_zero(motion.amount.growing) || motion.growth.growing == 0)
      return stroke_under(reaction(solution, obstacle), motion, obstacle, solution.stage,
                          solution.load);
    T pressure(0);
    for (const Point& point : record_of(solution).points)
      pressure += scene_.pairs[point.pair].parties[1] == obstacle ? point.bearing.normal : T(0);
    return {
        T(solution.stage == Stage::growing_loads ? T(solution.load * motion.growth.growing) : T(0)),
        pressure, false};
  }

 private:
  [[nodiscard]] const contact::Record<T>& record_of(Solved solution) const {
    return *contact::Record<T>::in(solution.layout.history ? solution.layout.history : at_rest_);
  }

  [[nodiscard]] bool is_on(const Point& point, std::size_t side, std::size_t member) const {
    const contact::Party<T>& party = scene_.parties[scene_.pairs[point.pair].parties[side]];
    return !party.motion && party.index == member;
  }

  [[nodiscard]] std::size_t piece_at(const Point& point, std::size_t side) const {
    const contact::Curve<T>& drawn = scene_.body(scene_.pairs[point.pair], side).drawn;
    return drawn.spans[drawn.span_at(point.runs[side], to_double(point.distances[side]))].nodes[0] /
           2;
  }

  template <class Visit>
  void for_each_loaded(Solved solution, std::size_t member, const Visit& visit) const {
    for (const Point& point : record_of(solution).points) {
      for (const std::size_t side : {0U, 1U}) {
        if (point.bearing.normal > 0 && is_on(point, side, member)) visit(point, side);
      }
    }
  }

  [[nodiscard]] T fraction_of(const Point& point, std::size_t side) const {
    const double length = scene_.body(scene_.pairs[point.pair], side).length();
    return std::clamp<T>(point.centre_on(side) / static_cast<T>(length), T(0), T(1));
  }

  [[nodiscard]] Triple<T> wrench_about(const curvebeam::Point<T>& centre, const Point& point,
                                       std::size_t side) const {
    const Triple<T> own = contact::wrench_on(scene_, point, side);
    return own +
           Triple<T>{{}, cross(point.points[side].position + (scene_.origin - centre), own.linear)};
  }

  [[nodiscard]] Contact<T> contact_of(Solved solution, const List<const Point*>& patch,
                                      std::size_t side) const {
    const contact::Pair<T>& pair = scene_.pairs[patch[0]->pair];
    const contact::Party<T>& other = scene_.parties[pair.parties[1 - side]];
    const std::size_t member = scene_.parties[pair.parties[side]].index;
    const Serials& serials = solution.model->serials;
    Contact<T> made{T(1), T(0), {}, {}, {}};
    for (const Point* point : patch) {
      made.from = std::min(made.from, fraction_of(*point, side));
      made.to = std::max(made.to, fraction_of(*point, side));
    }
    const Centreline<T> line = solution.member(member).centreline();
    const Place<T> middle = line.place_at(T((made.from + made.to) / 2));
    made.position =
        line.position(middle) + solution.nodes_at(member, {middle})[0].displacement.linear;
    curvebeam::Point<T> pressure;
    bool sticks = false;
    bool slides = false;
    for (const Point* point : patch) {
      add_to(made.force, wrench_about(made.position, *point, side));
      pressure = pressure + point->bearing.normal * point->normal;
      if (!(point->bearing.normal > 0)) continue;
      const bool is_on_cone = point->bearing.activity.slip != 0;
      sticks = sticks || !is_on_cone;
      slides = slides || (is_on_cone && magnitude(point->slip) >
                                            contact::Search<T>::noise_of(scene_, point->pair));
    }
    // Beside a point that sticks, another may reach its cone by the give alone.
    made.slips = pair.friction > 0 && (slides || !sticks);
    made.normal_force = norm(pressure);
    if (other.motion) {
      made.obstacle = obstacle_handle(serials, other.index);
    } else {
      made.other = member_handle(serials.members[other.index], other.index);
    }
    return made;
  }

  contact::Scene<T> scene_;
  const Skeleton<T>* skeleton_;
  std::shared_ptr<const void> at_rest_;
  List<bool> may_touch_;  ///< each member
};

template <Scalar T>
void add_collocated_contacts(const Description<T>& description, Model<T>& model) {
  contact::Scene<T> scene = contact::SceneMaker<T>(description, model).run();
  model.has_friction = scene.has_friction;
  model.is_convex = false;
  std::shared_ptr<const void> at_rest;
  if (description.earlier)
    at_rest =
        static_cast<const CollocatedContacts<T>&>(*description.earlier->solution->model->contacts)
            .at_rest();
  model.contacts = std::make_shared<const CollocatedContacts<T>>(std::move(scene), model.skeleton,
                                                                 std::move(at_rest));
}

}  // namespace curvebeam::detail
