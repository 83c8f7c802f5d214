#pragma once

#include <cstddef>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/space/rotation.hpp>
#include <vector>

namespace curvebeam::detail {

/// A node's coordinates hold its whole rotation vector, so the engine adds them as it does in the
/// plane, and its interpolants keep their order. Well before a whole turn, where that vector is
/// singular, it is swapped for the one that goes the other way round.
template <Scalar T>
class RotationChart<T, Space> {
 public:
  /// Makes it the chart at a state.
  void centre(const std::vector<T>& coordinates, const List<TurningNode>& special) {
    maps_.clear();
    for (std::size_t node = 0; node < count(coordinates); ++node)
      maps_.push_back(SpinMap<T>(turn_at(coordinates, node)));
    for (const TurningNode& own : special) {
      if (own.is_coaxial) maps_[own.node] = {};
    }
  }

  void to_spins(Increment<T>& x) const { convert(x, &SpinMap<T>::times, false); }
  void from_spins(Increment<T>& x) const { convert(x, &SpinMap<T>::solve, false); }
  void loads_to_spins(Increment<T>& x) const { convert(x, &SpinMap<T>::solve, true); }
  void loads_from_spins(Increment<T>& x) const { convert(x, &SpinMap<T>::times, true); }

  /// Returns whether it has swapped any. All that are past a half turn go together, since each swap
  /// costs a linearisation.
  static bool wrap(std::vector<T>& coordinates, const List<TurningNode>& special) {
    // A step, of a radian at most, then ends where J has lost no more than three quarters.
    constexpr double widest = 3.9;
    List<bool> is_kept(count(coordinates));
    for (const TurningNode& own : special) is_kept[own.node] = true;
    bool is_due = false;
    for (std::size_t node = 0; node < is_kept.size(); ++node)
      is_due |= !is_kept[node] && size_of(turn_at(coordinates, node)) > widest;
    for (std::size_t node = 0; node < is_kept.size() && is_due; ++node) {
      if (!is_kept[node])
        set_turn(coordinates, node, nearest_branch(Space{}, turn_at(coordinates, node), {}));
    }
    return is_due;
  }

  /// Undoes the swaps by which one state differs from another.
  static void align(Increment<T>& coordinates, const Increment<T>& others) {
    for (std::size_t node = 0; node < count(coordinates); ++node)
      set_turn(coordinates, node,
               nearest_branch(Space{}, turn_at(coordinates, node), turn_at(others, node)));
  }

 private:
  static std::size_t count(const std::vector<T>& x) { return x.size() / node_size<Space>; }

  static Point3<T> turn_at(const std::vector<T>& x, std::size_t node) {
    const T* const first = &x[node_size<Space> * node + Space::axes];
    return {Computed{}, first[0], first[1], first[2]};
  }

  static void set_turn(std::vector<T>& x, std::size_t node, const Point3<T>& turn) {
    for (std::size_t i = 0; i < Space::axes; ++i)
      x[node_size<Space> * node + Space::axes + i] = entry(turn, i);
  }

  template <class Map>
  void convert(Increment<T>& x, Map map, bool transposed) const {
    for (std::size_t node = 0; node < maps_.size(); ++node)
      set_turn(x, node, (maps_[node].*map)(turn_at(x, node), transposed));
  }

  List<SpinMap<T>> maps_;
};

}  // namespace curvebeam::detail
