// The cables among the tracks. One without wraps is the element that any other cable is.
#pragma once

#include <curvebeam/element/contact/cable/wrap_switch.hpp>
#include <memory>

namespace curvebeam::detail {

/// The last linearisation of one.
template <Scalar T>
struct CableTrack {
  std::unique_ptr<AxialGroup<T>> free;
  typename DrapedCable<T>::Response response{};  ///< empty if it has no wraps
  std::array<Point<T>, 2> excess{};  ///< the forces that its nodes should have, less theirs
  double miss = 0;

  static std::shared_ptr<const void> active_set(bool is_slack) {
    return std::make_shared<const List<bool>>(1, is_slack);
  }

  static std::span<const T> nodes_in(const ContactState<T>& state, std::size_t track) {
    return state.own.subspan(node_size<Plane> * state.pattern->first_node[track],
                             2 * node_size<Plane>);
  }

  Status linearise(const ContactState<T>& state, std::size_t track,
                   EndValues<T, Plane::dofs>& forces) {
    response.clear();
    if (state.pattern->wraps[track].empty()) {
      free->use(active_set(state.pattern->is_slack[track]));
      return free->linearise(nodes_in(state, track), *state.moves, state.load, forces);
    }
    const DrapedCable<T> cable(state, track);
    miss = cable.miss();
    if (!is_finite(miss) ||
        (cable.march.weight() > 0 && cable.draping.unknowns[Draping<T>::tension] <= 0))
      return Status::diverged;
    response = cable.respond();
    for (const std::size_t side : {0U, 1U}) {
      const Triple<T> force = state.node(track, side).force;
      excess[side] = T(-1) * cable.drape.tensions[side] - force.linear;
      add_to(forces[free->end_of(0, side)], T(side == 0 ? -1 : 1) * force);
    }
    return Status::ok;
  }

  [[nodiscard]] bool is_at_rounding(const Sizes& size) const {
    const double rounding = tuning::residual_roundings * epsilon<T>();
    return response.empty() ? free->is_at_rounding(size)
                            : miss <= rounding * static_cast<double>(response.size()) &&
                                  size_of(excess[0]) + size_of(excess[1]) <= rounding * size.force;
  }
};

template <Scalar T, Scalar W>
class CableTangent {
 public:
  explicit CableTangent(const CableTrack<T>& cable) : cable_(&cable) {
    if constexpr (std::is_same_v<T, W>) {
      free_ = cable.free->tangent();
    } else {
      free_ = cable.free->wide_tangent();
    }
  }

  Block<W, Plane::dofs> factor(double drag) {
    if (cable_->response.empty()) {
      free_->factor(drag);
      return free_->blocks()[0];
    }
    Block<W, Plane::dofs> k;
    for (auto& row : k) row.fill(W(0));
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j < 4; ++j)
        k[i + i / 2][j + j / 2] =
            W(i < 2 ? -1 : 1) * convert<W>(cable_->response[first_tension() + i][j]);
      k[i + i / 2][i + i / 2] += static_cast<W>(drag * cable_->free->drag_on(0, 0));
    }
    make_symmetric(k);
    return k;
  }

  void reduce(std::span<const T> loads, const Drive<W>& drive,
              EndValues<W, Plane::dofs>& end_loads) {
    if (cable_->response.empty()) return free_->reduce(loads, drive, end_loads);
    cable_->free->pass_loads(loads, end_loads);
    for (const std::size_t side : {0U, 1U})
      add_to(end_loads[cable_->free->end_of(0, side)],
             W(side == 0 ? -1 : 1) * force(side, {}, drive));
  }

  /// `wraps` is where the nodes of its wraps start.
  void recover(const EndValues<W, Plane::dofs>& moves, const Drive<W>& drive, std::span<T> change,
               T* wraps) {
    if (cable_->response.empty()) return free_->recover(moves, drive, change);
    const auto& start = moves[cable_->free->end_of(0, 0)];
    const auto& end = moves[cable_->free->end_of(0, 1)];
    const std::array<W, 4> shifts{start[0], start[1], end[0], end[1]};
    cable_->free->write_node(change, 0, start, force(0, shifts, drive));
    cable_->free->write_node(change, 1, end, force(1, shifts, drive));
    std::vector<T> unknowns;
    for (std::size_t j = 0; j < first_tension(); ++j)
      unknowns.push_back(convert<T>(answer(j, shifts, drive)));
    write_wraps(unknowns, wraps);
  }

 private:
  using Shifts = std::optional<std::array<W, 4>>;

  [[nodiscard]] std::size_t first_tension() const { return cable_->response.size() - 4; }

  [[nodiscard]] W answer(std::size_t row, const Shifts& shifts, const Drive<W>& drive) const {
    const std::array<T, 6>& by = cable_->response[row];
    W sum = drive.closing * convert<W>(by[DrapedCable<T>::by_closing]) +
            drive.load_change * convert<W>(by[DrapedCable<T>::by_load]);
    for (std::size_t j = 0; shifts && j < 4; ++j) sum += convert<W>(by[j]) * (*shifts)[j];
    return sum;
  }

  [[nodiscard]] Triple<W> force(std::size_t side, const Shifts& shifts,
                                const Drive<W>& drive) const {
    const std::size_t row = first_tension() + 2 * side;
    return {drive.closing * convert<W>(cable_->excess[side]) -
            Point<W>{answer(row, shifts, drive), answer(row + 1, shifts, drive)}};
  }

  const CableTrack<T>* cable_;
  std::unique_ptr<GroupTangent<T, W, Plane::dofs>> free_;
};

}  // namespace curvebeam::detail
