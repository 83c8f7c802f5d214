#pragma once

#include <cstddef>
#include <curvebeam/analysis/path.hpp>
#include <curvebeam/io/export/named_end.hpp>
#include <curvebeam/io/fields.hpp>
#include <curvebeam/io/write_file.hpp>
#include <curvebeam/io/write_text.hpp>
#include <filesystem>
#include <initializer_list>
#include <string>
#include <vector>

// The rows and columns of CSV files.

namespace curvebeam::detail {

template <Scalar T>
void append_cells(std::string& row, std::initializer_list<T> values) {
  for (const T& value : values) row.append(1, ',').append(exact_text(value));
}

/// What a path's table tells of each end.
inline List<const char*> end_columns(Plane /*geometry*/) {
  return {"_u", "_v", "_rotation", "_reaction_x", "_reaction_y", "_reaction_moment"};
}

template <Scalar T>
void append_end(Plane /*geometry*/, std::string& row, const State<T>& state, const End& end) {
  const Displacement<T> move = state.displacement(end);
  const Force<T> force = state.reaction(end);
  append_cells<T>(row, {move.x, move.y, move.rotation, force.x, force.y, force.moment});
}

inline std::string path_header(const std::vector<NamedEnd>& ends,
                               const List<const char*>& columns) {
  std::string header = "step,load_factor,stability,critical";
  for (const auto& [end, given] : ends) {
    const std::size_t index = Access::inside(end).index;
    const std::string name =
        !given.empty()        ? given
        : index >= first_node ? message({"node", index - first_node})
                              : message({"member", index / 2, index % 2 == 0 ? "_start" : "_end"});
    for (const char* column : columns) {
      header.append(1, ',').append(csv_text(name + column));
    }
  }
  return header;
}

inline const char* stability_name(Stability stability) {
  if (stability == Stability::unknown) return "unknown";
  return stability == Stability::stable ? "stable" : "unstable";
}

template <Scalar T, Geometry G>
void write_path_table(const std::filesystem::path& file, const Path<T, G>& path,
                      const std::vector<NamedEnd>& ends) {
  const bool remembers = has_history(path.states().back());
  std::string text =
      path_header(ends, end_columns(G{})) + (remembers ? ",dissipated_energy\n" : "\n");
  auto critical = path.critical_points().begin();
  std::size_t step = 0;
  for (const State<T, G>& state : path.states()) {
    text += std::to_string(step++);
    append_cells<T>(text, {state.load_factor()});
    text += message({",", stability_name(state.stability()), ","});
    const auto is_here = [&] {
      return critical != path.critical_points().end() &&
             Access::inside(critical->state) == Access::inside(state);
    };
    if (is_here()) text += critical_name(critical->kind);
    while (is_here()) ++critical;
    for (const NamedEnd& named : ends) append_end(G{}, text, state, named.end);
    if (remembers) append_cells<T>(text, {state.dissipated_energy()});
    text += '\n';
  }
  write_file(file, text);
}

template <Scalar T>
void write_state_table(const std::filesystem::path& file, const State<T>& state) {
  std::string text =
      "member,fraction,x,y,u,v,rotation,normal,shear,moment,strain,curvature_change,shear_strain,"
      "stress_left,stress_right";
  text += has_history(state) ? ",plastic_strain_left,plastic_strain_right\n" : "\n";
  for (std::size_t m = 0; m < member_count_of(state); ++m) {
    for (const auto& [s, stress, plastic_strain] : fields_along(state, m)) {
      text += std::to_string(m);
      append_cells<T>(text, {s.fraction, s.position.x, s.position.y, s.displacement.x,
                             s.displacement.y, s.displacement.rotation, s.normal, s.shear, s.moment,
                             s.strain, s.curvature_change, s.shear_strain});
      if (stress) append_cells<T>(text, {(*stress)[0], (*stress)[1]});
      if (!stress) text += ",,";
      if (has_history(state)) append_cells<T>(text, {plastic_strain[0], plastic_strain[1]});
      text += '\n';
    }
  }
  write_file(file, text);
}

}  // namespace curvebeam::detail
