#pragma once

#include <cstddef>
#include <curvebeam/element/group.hpp>
#include <curvebeam/evolution/memory.hpp>
#include <span>
#include <vector>

namespace curvebeam::detail {

/// What a group with a history does between steps, as `Memory` describes it. The history is a part
/// of its mesh, so that a trial never alters what was accepted.
template <Scalar T, std::size_t Dofs>
class HistoryKeeper {
 public:
  using State = GroupState<T, Dofs>;

  virtual void aim_at(double accuracy) = 0;
  /// `is_free` if nothing in the model has a history.
  virtual void expect(Use use, bool is_free) = 0;
  [[nodiscard]] virtual double elastic_share(const State& /*state*/, std::span<const T> /*change*/,
                                             double /*least*/) {
    return 1;
  }
  [[nodiscard]] virtual double path_error(const void* /*first_mesh*/,
                                          std::span<const T> /*first_rate*/, const State& /*end*/,
                                          std::span<const T> /*last_rate*/) {
    return 0;
  }

  /// While this is on, every solve also answers to the strains that the last `path_error` found.
  virtual void show_path_error(bool /*shows*/) {}

  /// If it moves any node, the new part of the state goes to `carried`.
  virtual Status refine(const State& state, double motion, std::vector<T>& carried) = 0;

  /// Changes to the mesh that has the state in its history, and gives `carried` that state.
  virtual void keep(const State& state, std::vector<T>& carried) = 0;

 protected:
  ~HistoryKeeper() = default;
};

}  // namespace curvebeam::detail
