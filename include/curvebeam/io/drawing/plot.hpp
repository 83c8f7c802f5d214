#pragma once

#include <curvebeam/analysis/path.hpp>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/io/drawing/chart_line.hpp>
#include <curvebeam/io/drawing/options.hpp>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#ifndef CURVEBEAM_COMPILED
#include <curvebeam/io/drawing/chart.hpp>
#endif

namespace curvebeam {

/// A function that reads one number from a state.
template <class F, class T, class G = detail::Plane>
concept StateFunction = requires(const F& function, const State<T, G>& state) {
  static_cast<T>(function(state));
};

namespace detail {

/// A component of the translation, or else the rotation: in space, its angle.
template <class Move>
auto plotted(const Move& move, std::size_t dof) -> decltype(move.x) {
  if constexpr (requires { move.z; }) {
    return dof < 3 ? entry(move, dof) : decltype(move.x)(size_of(move.rotation));
  } else {
    return dof < 2 ? entry(move, dof) : move.rotation;
  }
}

template <Scalar T, Geometry G>
Stroke<T> stroke_of(const State<T, G>& state, const Obstacle& obstacle) {
  return Query<T, G>::stroke(*Access::inside(state), obstacle);
}

}  // namespace detail

/// One line of a plot. It keeps only its numbers, so it may outlive the path.
class Series {
 public:
  /// The load factor against one displacement of an end.
  template <Scalar T, detail::Geometry G>
  Series(const Path<T, G>& path, const End& end, typename G::Dof dof, std::string label = {})
      : Series(
            path,
            [&](const State<T, G>& state) {
              return detail::plotted(state.displacement(end), static_cast<std::size_t>(dof));
            },
            [](const State<T, G>& state) { return state.load_factor(); }, std::move(label)) {
    inside_.x_name = dof == G::Dof::rotation ? "rotation (rad)"
                                             : std::string("displacement along ") +
                                                   "xyz"[static_cast<std::size_t>(dof)];
    inside_.y_name = "load factor";
  }

  /// The force that drives an obstacle against its travel, or the moment against the angle.
  template <Scalar T, detail::Geometry G>
  Series(const Path<T, G>& path, const Obstacle& obstacle, std::string label = {})
      : Series(
            path,
            [&](const State<T, G>& state) { return detail::stroke_of(state, obstacle).travel; },
            [&](const State<T, G>& state) { return detail::stroke_of(state, obstacle).force; },
            std::move(label)) {
    const bool only_turns = detail::stroke_of(path.states().back(), obstacle).only_turns;
    inside_.x_name = only_turns ? "rotation (rad)" : "travel";
    inside_.y_name = only_turns ? "moment" : "force";
  }

  /// Any two results against each other: a reaction against a travel, say.
  template <Scalar T, detail::Geometry G, StateFunction<T, G> X, StateFunction<T, G> Y>
  Series(const Path<T, G>& path, const X& x_of_state, const Y& y_of_state, std::string label = {})
      : inside_{.label = std::move(label)} {
    const auto point = [&](const State<T, G>& state) {
      const Point<> found{detail::to_double(static_cast<T>(x_of_state(state))),
                          detail::to_double(static_cast<T>(y_of_state(state)))};
      detail::require_finite(found, "a point to plot");
      return found;
    };
    for (const State<T, G>& state : path.states()) {
      inside_.points.push_back(point(state));
      inside_.stability.push_back(state.stability());
      inside_.snaps.push_back(state.snaps().size());
    }
    for (const CriticalPoint<T, G>& critical : path.critical_points()) {
      inside_.critical.emplace_back(critical.kind, point(critical.state));
    }
  }

 private:
  friend struct detail::Access;
  detail::ChartLine inside_;
};

/// Writes an SVG plot of paths, with unstable stretches dashed, snaps as arrows, and critical
/// points marked.
#ifdef CURVEBEAM_COMPILED
void plot(const std::filesystem::path& file, const std::vector<Series>& series,
          const PlotOptions& options = {});
#else
inline void plot(const std::filesystem::path& file, const std::vector<Series>& series,
                 const PlotOptions& options = {}) {
  detail::write_plot(file, series, options);
}
#endif

/// The same for one path: its load factor against one displacement of an end.
template <Scalar T, detail::Geometry G>
void plot(const std::filesystem::path& file, const Path<T, G>& path, const End& end,
          typename G::Dof dof, const PlotOptions& options = {}) {
  plot(file, {Series(path, end, dof)}, options);
}

/// The same for the force that drives an obstacle, against its travel.
template <Scalar T, detail::Geometry G>
void plot(const std::filesystem::path& file, const Path<T, G>& path, const Obstacle& obstacle,
          const PlotOptions& options = {}) {
  plot(file, {Series(path, obstacle)}, options);
}

}  // namespace curvebeam
