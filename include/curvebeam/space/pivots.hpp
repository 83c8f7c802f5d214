#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/space/element/rigid.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/model.hpp>
#include <memory>
#include <span>

// Hinges and forks. With (w, v) the quaternion of an end's rotation against the other's, or the
// ground's, each holds e · v at zero for one or two directions e, by multipliers.

namespace curvebeam::detail {

template <Scalar T>
List<Point3<T>> held_ways(const Pivot<T, Space>& pivot) {
  if (!pivot.other) return {pivot.axis};
  const Frame<T> axes = axes_along(Space{}, pivot.axis);
  return {axes.y, axes.z};
}

template <Scalar T>
std::array<bool, Space::dofs> holds_of(const Pivot<T, Space>& pivot) {
  return {false, false, false, true, pivot.other.has_value(), false};
}

/// The rotation of its other end (0) or its own (1), since it was made.
template <Scalar T>
Quaternion<T> turn_in(const Pivot<T, Space>& pivot, std::size_t side, const Point3<T>& rotation) {
  return quaternion_of(rotation) * quaternion_of(pivot.seats[side]).inverse();
}

/// The gradient of 2 e · v by the second end's spin, for the quaternion p against the `first`.
template <Scalar T>
Point3<T> pivot_gradient(const Quaternion<T>& first, const Quaternion<T>& p, const Point3<T>& e) {
  return first.turned(p.w * e + cross(p.v, e));
}

/// What a pivot does to its `end` and the other, from the node that it has at the first.
template <Scalar T>
NodalResponse<T, Space> response_of(const Pivot<T, Space>& pivot, const Sextet<T>& move,
                                    const Node<T, Space>& node) {
  NodalResponse<T, Space> response{.forces = {node.force, T(pivot.other ? -1 : 0) * node.force},
                                   .is_support = !pivot.other};
  if (pivot.stiffness > 0) {
    const T moment = dot(node.force.turn, turn_in(pivot, 1, move.turn).turned(pivot.axis));
    response.strain_energy = moment * moment / (2 * pivot.stiffness);
  }
  return response;
}

template <Scalar T>
class Pivots final : public Parts<T, Space> {
 public:
  /// The end `ground` never moves, and those of the multipliers follow it.
  Pivots(std::span<const Pivot<T, Space>> pivots, std::size_t ground)
      : pivots_(pivots), ground_(ground) {}

  [[nodiscard]] std::unique_ptr<ElementGroup<T, Space::dofs>> group(
      const GroupSetting& setting) const override {
    return make_as<ElementGroup<T, Space::dofs>, Group>(pivots_, ground_, setting);
  }

 private:
  class Group final : public RigidGroupBase<T, Space> {
   public:
    Group(std::span<const Pivot<T, Space>> pivots, std::size_t ground, const GroupSetting& setting)
        : RigidGroupBase<T, Space>(ground + 1, setting, setting.symmetric), pivots_(pivots) {
      for (const Pivot<T, Space>& pivot : pivots) {
        this->add_element(link_of(pivot.other.value_or(ground), pivot.end));
        this->add_constraints(holds_of(pivot));
      }
    }

    Status linearise(std::span<const T> own, const EndValues<T, Space::dofs>& moves,
                     const T& /*load*/, EndValues<T, Space::dofs>& forces) override {
      for (std::size_t e = 0; e < pivots_.size(); ++e) {
        const std::array<Node<T, Space>, 2> nodes = this->nodes_of(own, e);
        const auto turn_of = [&](std::size_t side) {
          return turn_in(pivots_[e], side, vector_at(moves[this->end_of(e, side)], Space::axes));
        };
        constrain(pivots_[e], turn_of(0), turn_of(1), nodes, this->responses_[e]);
        this->augment(e, size_of(nodes[1].force.turn) / this->setting_.size);
        this->push_ends(e, nodes, forces);
      }
      return Status::ok;
    }

   private:
    /// The angle of a hinge, with the whole turns that its spring's moment tells of.
    static T angle_of(const Pivot<T, Space>& pivot, const Quaternion<T>& relative,
                      const T& moment) {
      using std::atan2;
      const T angle = 2 * atan2(dot(relative.v, pivot.axis), relative.w);
      const double turns =
          std::round(to_double(T(moment / pivot.stiffness - angle)) / (2 * pi<double>()));
      return angle + static_cast<T>(2 * turns) * pi<T>();
    }

    static void constrain(const Pivot<T, Space>& pivot, const Quaternion<T>& first,
                          const Quaternion<T>& second, const std::array<Node<T, Space>, 2>& nodes,
                          RigidResponse<T, Space>& response) {
      const Quaternion<T> relative = first.inverse() * second;
      const auto gradient = [&](const Quaternion<T>& p, const Point3<T>& e) {
        return pivot_gradient(first, p, e);
      };
      const Point3<T>& guess = nodes[1].force.turn;
      const List<Point3<T>> ways = held_ways(pivot);
      Point3<T> multipliers;
      Sextet<T> gap;
      for (std::size_t k = 0; k < ways.size(); ++k) {
        multipliers = multipliers + dot(gradient(relative, ways[k]), guess) * ways[k];
        entry(gap.turn, k) = 2 * dot(relative.v, ways[k]);
      }
      const Point3<T> held = gradient(relative, multipliers);
      const Point3<T> axis = first.turned(pivot.axis);
      const Point3<T> sprung =
          pivot.stiffness > 0
              ? T(-pivot.stiffness * angle_of(pivot, relative, -dot(guess, axis))) * axis
              : Point3<T>{};
      const Sextet<T> moment{{}, held + sprung};

      fill_vector<T>(response.closing,
                     {moment - nodes[0].force, nodes[1].force - moment, T(-1) * gap});
      response.loading.fill(T(0));
      fill_matrix(response, [&](const Sextet<T>& a, const Sextet<T>& b, const Sextet<T>& change) {
        const Point3<T> spin = b.turn - a.turn;
        const Quaternion<T> moved =
            Quaternion<T>{T(0), T(0.5) * first.inverse().turned(spin)} * relative;
        Sextet<T> taken{{},
                        cross(a.turn, held) + gradient(moved, multipliers) +
                            T(0.5) * cross(a.turn + b.turn, sprung) -
                            T(pivot.stiffness * dot(axis, spin)) * axis};
        Sextet<T> closed;
        for (std::size_t k = 0; k < ways.size(); ++k) {
          const Point3<T> row = gradient(relative, ways[k]);
          taken.turn = taken.turn + entry(change.turn, k) * row;
          entry(closed.turn, k) = -dot(row, spin);
        }
        return std::array<Sextet<T>, 3>{taken, T(-1) * taken, closed};
      });
    }

    std::span<const Pivot<T, Space>> pivots_;
  };

  std::span<const Pivot<T, Space>> pivots_;
  std::size_t ground_;
};

/// Gives a model the elements of its hinges and forks, and their multipliers.
template <Scalar T>
void add_pivots(Model<T, Space>& model, List<Tie<T, Space>>& ties, List<Binding<Space>>& bindings) {
  const Skeleton<T, Space>& skeleton = model.skeleton;
  const std::size_t ground = model.freedoms.ends.size();
  model.freedoms.add_multipliers({});
  for (const Pivot<T, Space>& pivot : skeleton.pivots) {
    Binding<Space> own{pivot.end,
                       model.freedoms.ends.size(),
                       {},
                       (pivot.other ? "the hinge at " : "the fork at ") + skeleton.name(pivot.end)};
    std::size_t row = Space::axes;
    const Quaternion<T> first =
        turn_in(pivot, 0, pivot.other ? skeleton.seat(*pivot.other).turn : Point3<T>{});
    const Quaternion<T> relative =
        first.inverse() * turn_in(pivot, 1, skeleton.seat(pivot.end).turn);
    for (const Point3<T>& drawn : held_ways(pivot)) {
      const Point3<T> way = pivot_gradient(first, relative, drawn);
      ties.push_back({pivot.end, pivot.other, {{}, way}});
      for (std::size_t j = 0; j < Space::axes; ++j)
        own.rows[row][Space::axes + j] = to_double(entry(way, j));
      ++row;
    }
    if (pivot.stiffness > 0)
      ties.push_back({pivot.end, pivot.other, {{}, first.turned(pivot.axis)}});
    bindings.push_back(own);
    if (pivot.other) {
      own.end = *pivot.other;
      for (auto& entries : own.rows) {
        for (double& number : entries) number = -number;
      }
      bindings.push_back(own);
    }
    model.freedoms.add_multipliers(holds_of(pivot));
  }
  model.pivots = std::make_shared<const Pivots<T>>(skeleton.pivots, ground);
}

template <Scalar T>
class FeatureOf<FeatureKind::pivots, T, Space> final : public Feature<T, Space> {
  void add_elements(ModelDraft<T, Space>& draft) const override {
    add_pivots(draft.model, draft.ties, draft.bindings);
  }
};

}  // namespace curvebeam::detail
