#pragma once

#include <any>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/state.hpp>
#include <curvebeam/core/error.hpp>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam {
namespace detail {

/// The factor that gives a mode a largest rotation of about 1, and makes its largest translation
/// positive. `length` is the model's size.
template <Geometry G, Scalar T>
double mode_factor(const Increment<T>& mode, double length) {
  constexpr double lever = 1e-3;    // so that rotations decide only if no node moves
  constexpr double margin = 1.001;  // keeps rounding from choosing between two equal humps
  double largest = 0;
  for (std::size_t node = 0; node < mode.size(); node += node_size<G>) {
    for (std::size_t i = 0; i < G::dofs; ++i) {
      const double value = to_double(mode[node + i]) * (i < G::axes ? 1 : lever * length);
      if (std::abs(value) > margin * std::abs(largest)) largest = value;
    }
  }
  return std::copysign(1 / sizes_of(units_of<G>(length), mode).motion, largest);
}

}  // namespace detail

/// A shape of small motions. That of a limit or a bifurcation has a largest rotation of about 1,
/// and that of a vibration or of flutter has a mass of 1.
template <Scalar T = double, detail::Geometry G = detail::Plane>
class Mode {
 public:
  [[nodiscard]] detail::DisplacementIn<T, G> displacement(const End& end) const {
    const std::size_t index = inside_.solution->model->end_of(end);
    if (inside_.field) return as_displacement(inside_.field->at_end(index));
    detail::Screw<T, G> move =
        factor_ *
        detail::node_at<T, G>(&shape()[detail::node_size<G> * inside_.solution->node_of(index)])
            .displacement;
    if (!inside_.solution->model->skeleton.bends(index) || !detail::is_plane<G>)
      move.turn = rate_of([&](const detail::Solution<T, G>& nudged) {
                    return nudged.own_move_of(index);
                  }).turn;
    return as_displacement(move);
  }

  [[nodiscard]] detail::DisplacementIn<T, G> at(const Member& member,
                                                const NumberFor<T> auto& fraction) const {
    detail::require_fraction(static_cast<T>(fraction), "the position along the member");
    const std::size_t index = detail::index_of(member, inside_.solution->model->serials);
    const auto place =
        inside_.solution->member(index).centreline().place_at(static_cast<T>(fraction));
    if (inside_.field) return as_displacement(inside_.field->at(index, place));
    const detail::Screw<T, G> move = rate_of([&](const detail::Solution<T, G>& nudged) {
      return nudged.nodes_at(index, {place})[0].displacement;
    });
    return as_displacement(move);
  }

 private:
  friend struct detail::Access;
  Mode(std::shared_ptr<const detail::Solution<T, G>> solution, std::size_t index)
      : inside_{std::move(solution)},
        index_(index),
        factor_(static_cast<T>(detail::mode_factor<G>(shape(), inside_.solution->model->size))) {}
  Mode(std::shared_ptr<const detail::Solution<T, G>> solution,
       std::shared_ptr<const detail::ModeField<T, G>> field)
      : inside_{std::move(solution), std::move(field)} {}

  [[nodiscard]] const detail::Increment<T>& shape() const {
    return inside_.solution->singularity->modes[index_];
  }

  /// A central difference along the mode. In space, its rotation is a spin.
  template <class Move>
  [[nodiscard]] detail::Screw<T, G> rate_of(const Move& move) const {
    const auto nudge = static_cast<T>(std::cbrt(detail::epsilon<T>()));
    detail::Solution<T, G> nudged = *inside_.solution;
    const auto at_nudge = [&](const T& amount) {
      detail::Increment<T> entries = entries_of(inside_.solution->field);
      detail::add_to(entries, T(amount * factor_), shape());
      nudged.field = detail::field_of<G>(entries);
      return move(nudged);
    };
    const detail::Screw<T, G> ahead = at_nudge(nudge);
    const detail::Screw<T, G> behind = at_nudge(-nudge);
    return T(1 / (2 * nudge)) * detail::Screw<T, G>{ahead.linear - behind.linear,
                                                    after(G{}, ahead.turn, T(-1) * behind.turn)};
  }

  struct {
    std::shared_ptr<const detail::Solution<T, G>> solution;
    std::shared_ptr<const detail::ModeField<T, G>> field{};  ///< unless it is a static one
  } inside_;
  std::size_t index_ = 0;
  T factor_ = T(1);
};

enum class Critical {
  limit,        ///< the load factor has a maximum or a minimum
  bifurcation,  ///< another branch crosses
  flutter       ///< a vibration starts or ceases to grow
};

/// A state with a singular tangent, or at the edge of flutter. A multiple one is listed once for
/// each of its modes.
template <Scalar T = double, detail::Geometry G = detail::Plane>
struct CriticalPoint {
  Critical kind;
  State<T, G> state;
  Mode<T, G> mode;
};

/// The states that an analysis went through, in order.
template <Scalar T = double, detail::Geometry G = detail::Plane>
class Path {
 public:
  /// Never empty. The critical states are among them.
  [[nodiscard]] const std::vector<State<T, G>>& states() const& { return states_; }
  [[nodiscard]] std::vector<State<T, G>> states() && { return std::move(states_); }

  [[nodiscard]] const std::vector<CriticalPoint<T, G>>& critical_points() const& {
    return critical_;
  }
  [[nodiscard]] std::vector<CriticalPoint<T, G>> critical_points() && {
    return std::move(critical_);
  }

 private:
  friend struct detail::Access;
  Path(std::vector<State<T, G>> states, std::vector<CriticalPoint<T, G>> critical)
      : states_(std::move(states)), critical_(std::move(critical)) {}

  std::vector<State<T, G>> states_;
  std::vector<CriticalPoint<T, G>> critical_;
};

/// An analysis that did not get where it was asked to. Name the scalar if it is not double.
class AnalysisFailed : public Error {
 public:
  template <Scalar T, detail::Geometry G>
  AnalysisFailed(const std::string& why, Path<T, G> path)
      : Error(why), path_(std::make_shared<const std::any>(std::move(path))) {}

  /// The way up to the last good state.
  template <Scalar T = double, detail::Geometry G = detail::Plane>
  [[nodiscard]] const Path<T, G>& path() const {
    const auto* held = std::any_cast<Path<T, G>>(path_.get());
    if (!held)
      throw Error(
          "the analysis had another scalar type, or was in space; name the type, as in path<T>(), "
          "or call space::path_of");
    return *held;
  }

  /// The last good state.
  template <Scalar T = double>
  [[nodiscard]] const State<T>& state() const {
    return path<T>().states().back();
  }

 private:
  std::shared_ptr<const std::any> path_;
};

/// No stable state lies beyond `state()`, which is critical: the structure would snap, and was not
/// allowed to, or it collapses or flutters.
class LimitReached : public AnalysisFailed {
 public:
  using AnalysisFailed::AnalysisFailed;
};

/// The observer asked to stop.
class Cancelled : public AnalysisFailed {
 public:
  using AnalysisFailed::AnalysisFailed;
};

}  // namespace curvebeam
