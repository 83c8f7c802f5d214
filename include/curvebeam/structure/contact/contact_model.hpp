#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/contact/group.hpp>
#include <curvebeam/contact/overlap.hpp>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/small_motions.hpp>
#include <curvebeam/contact/survey.hpp>
#include <curvebeam/structure/contact/contact_stays.hpp>
#include <curvebeam/structure/contact/contact_view.hpp>
#include <curvebeam/structure/contact/scene_of.hpp>
#include <curvebeam/structure/contact/soft_contacts.hpp>
#include <curvebeam/structure/contact/stroke.hpp>
#include <curvebeam/structure/contacts.hpp>
#include <curvebeam/structure/solution.hpp>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// A model's contacts, and their results.
template <Scalar T, Geometry G = Plane>
class ContactModel final : public Contacts<T, G> {
  using Solved = const Solution<T, G>&;
  using Point = contact::ContactPoint<T, G>;

 public:
  ContactModel(contact::Scene<T, G> scene, const Skeleton<T, G>& skeleton,
               std::shared_ptr<const void> at_rest)
      : scene_(std::move(scene)),
        skeleton_(&skeleton),
        at_rest_(std::move(at_rest)),
        may_touch_(skeleton.member_pieces.size()) {
    for (const contact::Party<T, G>& party : scene_.parties) {
      if (!party.motion && !party.is_shot) may_touch_[party.index] = true;
    }
    if (!at_rest_) at_rest_ = contact::Record<T, G>::as_history(contact::record_at_rest(scene_));
  }

  [[nodiscard]] const std::shared_ptr<const void>& at_rest() const { return at_rest_; }

  [[nodiscard]] std::unique_ptr<ElementGroup<T, G::dofs>> group(
      const GroupSetting& setting) const override {
    return make_as<ElementGroup<T, G::dofs>, contact::Group<T, G>>(scene_, at_rest_, setting);
  }

  [[nodiscard]] bool is_track(std::size_t piece) const override {
    return piece < skeleton_->drawn && may_touch_[skeleton_->pieces[piece].member];
  }

  /// Gauges start again from zero, and the flow of a cable is in sizes of the model.
  void carry(Solved earlier, std::span<const T> known, std::span<T> own) const override {
    const std::size_t gauges = node_size<G> * contact::gauges_of(scene_).size();
    std::copy_n(known.begin(), own.size() - gauges, own.begin());
    for (std::size_t strand = 0; strand < scene_.strands.size(); ++strand) {
      const auto& mesh = contact::cable_mesh_of(earlier);
      for (std::size_t n = mesh.first_node[strand] + 1; n + 1 < mesh.first_node[strand + 1]; ++n)
        own[node_size<G> * n + G::axes] *= static_cast<T>(earlier.model->size / scene_.size);
    }
  }

  /// A rigid piece bears its contacts at its start, and gets them back where they are.
  [[nodiscard]] Field<T, G> nodes_in(Solved solution, std::size_t piece,
                                     const List<Place<T>>& places) const override {
    const Model<T, G>& model = *solution.model;
    if (model.is_collocated(piece)) return model.collocated->nodes_in(solution, piece, places);
    if constexpr (is_plane<G>) {
      if (is_cable(piece)) {
        const contact::CableView<T> cable = view(solution).cable(piece);
        Field<T> found;
        for (const Place<T>& place : places) found.push_back(cable.node_at(place));
        return found;
      }
    }
    Field<T, G> nodes = model.parts_of(piece).nodes_at(solution.state_of(piece), places);
    if (!skeleton_->is_rigid(piece)) return nodes;
    const Centreline<T, G> line = skeleton_->pieces[piece].centreline();
    view(solution).for_each_loaded(skeleton_->pieces[piece].member, [&](const Point& point,
                                                                        std::size_t side) {
      if (view(solution).piece_at(point, side) != piece) return;
      const Screw<T, G> wrench = contact::wrench_on(scene_, point, side);
      const double distance = to_double(point.centre_on(side));
      const bool is_at_end = distance >= scene_.end_distances[2 * piece + 1] -
                                             contact::Search<T, G>::noise_of(scene_, point.pair);
      for (std::size_t i = 0; i < places.size(); ++i) {
        if (!is_at_end && distance <= contact::distance_along(line, places[i])) continue;
        const PointIn<T, G> arm = point.points[side].position + scene_.origin -
                                  line.position(places[i]) - nodes[i].displacement.linear;
        nodes[i].force = nodes[i].force - wrench - Screw<T, G>{{}, cross(arm, wrench.linear)};
      }
    });
    return nodes;
  }

  void add_parts(Solved solution, std::size_t piece, List<Step<T>>& parts) const override {
    const Model<T, G>& model = *solution.model;
    if (model.is_collocated(piece)) return model.collocated->add_cells(solution, piece, parts);
    if constexpr (is_plane<G>) {
      if (is_cable(piece)) return view(solution).cable(piece).add_parts(parts);
    }
    model.parts_of(piece).add_smooth_parts(solution.state_of(piece), parts);
  }

  [[nodiscard]] List<Stay<T, G>> stays(Solved solution, std::size_t piece) const override {
    return ContactStays<T, G>(view(solution)).of(piece);
  }

  [[nodiscard]] std::string doubt(Solved solution) const override {
    return ContactStays<T, G>(view(solution)).doubt();
  }

  void add_blocks(Solved solution, List<Link>& links,
                  List<Block<Wide<T>, G::dofs>>& blocks) const override {
    contact::add_unbending_blocks(scene_, record_of(solution), links, blocks);
  }

  [[nodiscard]] Screw<T, G> push_on(Solved solution, std::size_t end) const override {
    Screw<T, G> sum;
    for (const contact::EndPush<T, G>& push : record_of(solution).pushes) {
      if (push.member == skeleton_->pieces[end / 2].member && push.side == end % 2 &&
          std::abs(push.distance - scene_.end_distances[end]) <= same_cut<T>() * scene_.size)
        sum = sum + push.wrench;
    }
    return sum;
  }

  [[nodiscard]] std::size_t spans(Solved solution, std::size_t member) const override {
    const auto [first, last] = skeleton_->member_pieces[member];
    List<Step<T>> cells;
    std::size_t arcs = 0;
    if constexpr (is_plane<G>) {
      for (std::size_t piece = first; piece <= last && is_cable(piece); ++piece)
        arcs += view(solution).cable(piece).arc_count();
    }
    for (std::size_t piece = first; piece <= last && solution.model->is_collocated(piece); ++piece)
      add_parts(solution, piece, cells);
    return std::max<std::size_t>(cells.size() + arcs, last + 1 - first);
  }

  [[nodiscard]] std::vector<Contact<T, G>> on_member(Solved solution,
                                                     std::size_t member) const override {
    std::vector<Contact<T, G>> found;
    for (const List<const Point*>& patch : contact::patches_of(scene_, record_of(solution))) {
      for (const std::size_t side : {0U, 1U}) {
        if (view(solution).is_on(*patch[0], side, member))
          found.push_back(view(solution).contact_of(patch, side));
      }
    }
    add_sunk(solution, found, [&](const contact::Pair<T>& pair) {
      return scene_.parties[pair.parties[0]].index == member;
    });
    std::stable_sort(
        found.begin(), found.end(),
        [](const Contact<T, G>& a, const Contact<T, G>& b) { return a.from < b.from; });
    return found;
  }

  [[nodiscard]] Screw<T, G> reaction(Solved solution, std::size_t obstacle) const override {
    Screw<T, G> sum;
    for (const Point& point : record_of(solution).points) {
      if (scene_.pairs[point.pair].parties[1] == obstacle)
        sum = sum + view(solution).wrench_about({}, point, 0);
    }
    std::vector<Contact<T, G>> sunk;
    add_sunk(solution, sunk,
             [&](const contact::Pair<T>& pair) { return pair.parties[1] == obstacle; });
    if constexpr (is_plane<G>) {
      for (const Contact<T>& own : sunk) {
        const curvebeam::Point<T> force{own.force.x, own.force.y};
        sum = sum + Triple<T>{force, T(own.force.moment + cross(own.position, force))};
      }
    }
    return sum;
  }

  [[nodiscard]] Screw<T, G> travel(Solved solution, std::size_t obstacle) const override {
    const Staged<Screw<T, G>>& amount = scene_.parties[obstacle].motion->amount;
    return amount.base(solution.stage) + solution.load * amount.rate(solution.stage);
  }

  /// That of one which only grows or shrinks is the change of its radius, against the pressure.
  [[nodiscard]] Stroke<T> stroke(Solved solution, std::size_t obstacle) const override {
    const ObstacleMotion<T, G>& motion = *scene_.parties[obstacle].motion;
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
  [[nodiscard]] ContactView<T, G> view(Solved solution) const {
    return {scene_, record_of(solution), solution};
  }

  [[nodiscard]] const contact::Record<T, G>& record_of(Solved solution) const {
    return *contact::Record<T, G>::in(solution.layout.history ? solution.layout.history : at_rest_);
  }

  /// Where members lie in the soft obstacles of some pairs.
  template <class Test>
  void add_sunk([[maybe_unused]] Solved solution,
                [[maybe_unused]] std::vector<Contact<T, G>>& found,
                [[maybe_unused]] const Test& is_wanted) const {
    if constexpr (is_plane<G>) {
      for (const contact::Pair<T>& pair : scene_.pairs) {
        if (pair.soft && is_wanted(pair))
          add_sunk_stretches(solution, scene_.parties[pair.parties[0]].index, pair.parties[1],
                             *pair.soft, found);
      }
    }
  }

  [[nodiscard]] bool is_cable(std::size_t piece) const { return piece >= skeleton_->free_drawn; }

  contact::Scene<T, G> scene_;
  const Skeleton<T, G>* skeleton_;
  std::shared_ptr<const void> at_rest_;
  List<bool> may_touch_;  ///< each member
};

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::contact, T, G> final : public Feature<T, G> {
  void add_elements(ModelDraft<T, G>& draft) const override {
    Model<T, G>& model = draft.model;
    contact::Scene<T, G> scene = contact::SceneMaker<T, G>(draft.description, model).run();
    model.has_friction = scene.has_friction;
    model.is_convex = false;
    const auto& earlier = draft.description.earlier;
    model.contacts = std::make_shared<const ContactModel<T, G>>(
        std::move(scene), model.skeleton,
        earlier
            ? static_cast<const ContactModel<T, G>&>(*earlier->solution->model->contacts).at_rest()
            : nullptr);
  }

  void begin_stage([[maybe_unused]] Description<T, G>& description) const override {
    if constexpr (is_plane<G>) {
      for (const StatedContact<T>& own : description.contacts) {
        if (own.options.stiffness) {
          description.member_loads[own.load] =
              soft_contact_load(description, own, description.obstacles[own.obstacle].motion);
        }
      }
    }
  }
};

}  // namespace curvebeam::detail
