#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/cable/keeper.hpp>
#include <curvebeam/contact/cable/rails.hpp>
#include <memory>

namespace curvebeam::detail::contact {

/// What cables add to the group of contacts. Only those in the plane may touch.
template <Scalar T, Geometry G>
class CablePart {
 public:
  CablePart(const Scene<T, G>& /*scene*/, const GroupSetting& /*setting*/) {}

  [[nodiscard]] static std::size_t size() { return 0; }
  static void lay_out(std::size_t /*first*/, List<std::uint32_t>& /*slots*/) {}
  static void add_inner_ends(std::size_t /*first*/, List<std::uint32_t>& /*slots*/) {}
  [[nodiscard]] static HistoryKeeper<T, G::dofs>* keeper() { return nullptr; }
  [[nodiscard]] static StiffnessRange stiffness_range() { return {}; }
  static bool place(const EndValues<T, G::dofs>& /*moves*/) { return true; }

  std::shared_ptr<const CableMesh<T>> mesh;
};

template <Scalar T>
class CablePart<T, Plane> : public Cables<T> {
 public:
  CablePart(const Scene<T>& scene, const GroupSetting& setting)
      : Cables<T>(scene, setting), scene_(&scene), keeper_(scene, *this, setting.stage) {}

  [[nodiscard]] HistoryKeeper<T, Plane::dofs>* keeper() {
    return scene_->strands.empty() ? nullptr : &keeper_;
  }

  /// Before the contacts get their stencils. Those that only wait for a knot get none.
  void prepare(const Placing<T>& now, List<ContactPoint<T>>& points) {
    const auto only_waits = [&](const ContactPoint<T>& point) {
      return point.grip == Grip::sliding && scene_->pairs[point.pair].is_of_cable;
    };
    points.erase(std::remove_if(points.begin(), points.end(), only_waits), points.end());
    is_railed_ = lay_rails(*scene_, now, this->mesh->nodes.size(), points);
  }

  /// After that.
  void add_stencils(const Placing<T>& now, const List<ContactPoint<T>>& points,
                    const Record<T>& record, const T& load, double compliance,
                    LinearContacts<T>& linear, EndValues<T, Plane::dofs>& forces) {
    this->add_links(record, node_pressures(*scene_, now, is_railed_.size(), points), load, linear,
                    forces);
    this->add_flows(is_railed_, compliance, linear);
  }

 private:
  const Scene<T>* scene_;
  CableKeeper<T> keeper_;
  List<bool> is_railed_;
};

}  // namespace curvebeam::detail::contact
