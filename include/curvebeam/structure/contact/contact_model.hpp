// A model's contacts, and their results.
#pragma once

#include <algorithm>
#include <curvebeam/element/contact/contact_group.hpp>
#include <curvebeam/structure/contact/collocated_contacts.hpp>
#include <curvebeam/structure/contact/contact_scene.hpp>
#include <curvebeam/structure/contact/soft_contacts.hpp>
#include <curvebeam/structure/contact/track_contacts.hpp>
#include <curvebeam/structure/contact/track_fields.hpp>
#include <curvebeam/structure/contact/track_stays.hpp>
#include <curvebeam/structure/features.hpp>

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

  [[nodiscard]] double sag() const { return scene_.sag; }

  [[nodiscard]] bool is_track(std::size_t piece) const override {
    return track_of_[piece].has_value();
  }

  /// Where a ring lies flat, its touches let it sag, and not alike as it rolls.
  [[nodiscard]] double rolling_noise() const override {
    constexpr double sags = 6;  // with a third of this, one flattened ring in ten stalls
    return has_ring(scene_) ? sags * scene_.sag : 0;
  }

  [[nodiscard]] Field<T> nodes_in(const Solution<T>& solution, std::size_t piece,
                                  const List<Place<T>>& places) const override {
    return track_nodes<T>({scene_, solution}, *track_of_[piece], places);
  }

  void add_parts(const Solution<T>& solution, std::size_t piece,
                 List<Step<T>>& parts) const override {
    add_track_parts<T>({scene_, solution}, *track_of_[piece], parts);
  }

  [[nodiscard]] List<Stay<T, Plane>> stays(const Solution<T>& solution,
                                           std::size_t piece) const override {
    return track_stays<T>({scene_, solution}, *track_of_[piece]);
  }

  [[nodiscard]] Triple<T> push_on(const Solution<T>& solution, std::size_t end) const override {
    const std::size_t t = *track_of_[end / 2];
    if (scene_.tracks[t].kind() == MemberKind::beam) return {};
    return ContactView<T>(scene_, solution).march(t).pushes[end % 2];
  }

  [[nodiscard]] std::size_t spans(const Solution<T>& solution, std::size_t member) const override {
    const ContactView<T> view(scene_, solution);
    const auto [first, last] = solution.model->skeleton.member_pieces[member];
    std::size_t count = 0;
    for (std::size_t piece = first; piece <= last; ++piece)
      count += std::max<std::size_t>(view.state.pattern->nodes[*track_of_[piece]].size(), 2) - 1;
    return count;
  }

  [[nodiscard]] std::vector<Contact<T>> on_member(const Solution<T>& solution,
                                                  std::size_t member) const override {
    const ContactView<T> view(scene_, solution);
    const auto [first, last] = solution.model->skeleton.member_pieces[member];
    std::vector<Contact<T>> found;
    for (std::size_t piece = first; piece <= last && is_track(piece); ++piece)
      add_track_contacts(view, *track_of_[piece], found);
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
      contact.normal_force = norm(Point<T>{contact.force.x, contact.force.y});
    }
    return found;
  }

  [[nodiscard]] Triple<T> reaction(const Solution<T>& solution,
                                   std::size_t obstacle) const override {
    const ContactView<T> view(scene_, solution);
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
    for (const ContactPair<T>& pair : scene_.pairs) {
      if (pair.obstacle == obstacle) add(wrap_contacts(view, pair.track));
    }
    for (const SoftContact<T>& soft : soft_) {
      if (soft.obstacle == obstacle) add(sunk_stretches(solution, soft, scene_.origin));
    }
    return sum;
  }

  [[nodiscard]] Triple<T> travel(const Solution<T>& solution, std::size_t obstacle) const override {
    return scene_.pose(obstacle, solution.stage, solution.load).move;
  }

  [[nodiscard]] Stroke<T> stroke(const Solution<T>& solution, std::size_t obstacle) const override {
    return stroke_under(reaction(solution, obstacle),
                        solution.model->stated.obstacles[obstacle].motion, obstacle, solution.stage,
                        solution.load);
  }

 private:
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
  // The touches that a later stage inherits refer to surfaces that were divided by the sag.
  std::optional<double> sag;
  if (description.earlier)
    sag =
        static_cast<const ContactModel<T>&>(*description.earlier->solution->model->contacts).sag();
  model.contacts =
      std::make_shared<const ContactModel<T>>(SceneBuilder<T>(description, model, sag).run(),
                                              std::move(soft), model.skeleton.pieces.size());
  model.is_convex = false;
}

template <Scalar T>
class FeatureOf<FeatureKind::contact, T, Plane> final : public Feature<T, Plane> {
  void add_elements(ModelDraft<T, Plane>& draft) const override {
    if constexpr (!is_autodiff<T>) {
      if (draft.model.collocated) return add_collocated_contacts(draft.description, draft.model);
    }
    add_contacts(draft.description, draft.model);
  }
  void begin_stage(Description<T>& description) const override {
    for (const StatedContact<T>& own : description.contacts) {
      if (own.options.stiffness) {
        description.member_loads[own.load] =
            soft_contact_load(description, own, description.obstacles[own.obstacle].motion);
      }
    }
  }
};

}  // namespace curvebeam::detail
