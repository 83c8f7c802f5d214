#pragma once

#include <curvebeam/analysis/path.hpp>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/drawing/chart.hpp>
#include <curvebeam/io/write_file.hpp>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam {

/// A function that reads one number from a state.
template <class F, class T>
concept StateFunction = requires(const F& function, const State<T>& state) {
  static_cast<T>(function(state));
};

/// One line of a plot. It keeps only its numbers, so it may outlive the path.
class Series {
 public:
  /// The load factor against one displacement of an end.
  template <Scalar T>
  Series(const Path<T>& path, const End& end, Dof dof, std::string label = {})
      : Series(
            path,
            [&](const State<T>& state) {
              const Displacement<T> move = state.displacement(end);
              return dof == Dof::x ? move.x : dof == Dof::y ? move.y : move.rotation;
            },
            [](const State<T>& state) { return state.load_factor(); }, std::move(label)) {
    inside_.x_name = dof == Dof::x   ? "displacement along x"
                     : dof == Dof::y ? "displacement along y"
                                     : "rotation (rad)";
    inside_.y_name = "load factor";
  }

  /// Any two results against each other: a reaction against a travel, say.
  template <Scalar T, StateFunction<T> X, StateFunction<T> Y>
  Series(const Path<T>& path, const X& x_of_state, const Y& y_of_state, std::string label = {})
      : inside_{.label = std::move(label)} {
    const auto point = [&](const State<T>& state) {
      const Point<> found{detail::to_double(static_cast<T>(x_of_state(state))),
                          detail::to_double(static_cast<T>(y_of_state(state)))};
      detail::require_finite(found, "a point to plot");
      return found;
    };
    for (const State<T>& state : path.states()) {
      inside_.points.push_back(point(state));
      inside_.stability.push_back(state.stability());
      inside_.snaps.push_back(state.snaps().size());
    }
    for (const CriticalPoint<T>& critical : path.critical_points()) {
      inside_.critical.emplace_back(critical.kind, point(critical.state));
    }
  }

 private:
  friend struct detail::Access;
  detail::ChartLine inside_;
};

namespace detail {

inline void write_plot(const std::filesystem::path& file, const std::vector<Series>& series,
                       const PlotOptions& options) {
  require_page_size(options.width, options.height);
  if (series.empty()) refuse({"there is nothing to plot; give at least one series"});
  List<ChartLine> lines;
  lines.reserve(series.size());
  for (const Series& one : series) lines.push_back(Access::inside(one));
  write_file(file, Chart(std::move(lines), options).document());
}

}  // namespace detail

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
template <Scalar T>
void plot(const std::filesystem::path& file, const Path<T>& path, const End& end, Dof dof,
          const PlotOptions& options = {}) {
  plot(file, {Series(path, end, dof)}, options);
}

}  // namespace curvebeam
