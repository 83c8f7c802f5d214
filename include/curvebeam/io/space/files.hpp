#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/io/export/csv_tables.hpp>
#include <curvebeam/io/export/vtk_files.hpp>
#include <curvebeam/io/fields.hpp>
#include <curvebeam/space/analyses.hpp>
#include <curvebeam/space/results/stress.hpp>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// States in space, in CSV and VTK files.

namespace curvebeam::detail {

inline List<const char*> end_columns(Space /*geometry*/) {
  return {"_u",
          "_v",
          "_w",
          "_rotation_x",
          "_rotation_y",
          "_rotation_z",
          "_reaction_x",
          "_reaction_y",
          "_reaction_z",
          "_reaction_moment_x",
          "_reaction_moment_y",
          "_reaction_moment_z"};
}

template <Scalar T>
void append_end(Space /*geometry*/, std::string& row, const space::State<T>& state,
                const End& end) {
  const space::Displacement<T> move = state.displacement(end);
  const space::Force<T> force = state.reaction(end);
  append_cells<T>(row, {move.x, move.y, move.z, move.rotation.x, move.rotation.y, move.rotation.z,
                        force.x, force.y, force.z, force.moment.x, force.moment.y, force.moment.z});
}

/// What files show of a section, beside where it is. An empty list stands for a value that it
/// lacks.
template <Scalar T>
List<std::pair<const char*, std::vector<T>>> outputs_of(const Solution<T, Space>& solution,
                                                        std::size_t member,
                                                        const Reading<T, Space>& reading) {
  const space::Station<T>& s = reading.station;
  const auto all = [](const Point3<T>& p) { return std::vector<T>{p.x, p.y, p.z}; };
  List<std::pair<const char*, std::vector<T>>> outputs{
      {"rotation", all(s.displacement.rotation)},
      {"x_axis", all(s.axes.x)},
      {"y_axis", all(s.axes.y)},
      {"z_axis", all(s.axes.z)},
      {"global_force", all(s.force)},
      {"global_moment", all(s.moment)},
      {"normal", {s.normal}},
      {"shear_y", {s.shear_y}},
      {"shear_z", {s.shear_z}},
      {"torque", {s.torque}},
      {"moment_y", {s.moment_y}},
      {"moment_z", {s.moment_z}},
      {"strain", all(s.strain)},
      {"curvature_change", all(s.curvature_change)}};
  const std::optional<RodFibres<T>> fibres = solution.member(member).bar->fibres(reading.fraction);
  for (const bool greatest : {false, true}) {
    outputs.push_back({greatest ? "stress_max" : "stress_min", {}});
    if (fibres) outputs.back().second.push_back(outer_stress(*fibres, reading, greatest).stress);
  }
  outputs.push_back({"torsional_stress", {}});
  if (fibres && fibres->profile.torsion_modulus)
    outputs.back().second.push_back(torsional_stress_in(fibres->profile, reading));
  if (solution.model->may_yield())
    outputs.push_back(
        {"plastic_strain", {fibres ? outer_plastic_strain(fibres->profile, reading) : T(0)}});
  return outputs;
}

template <Scalar T>
List<Reading<T, Space>> readings_along(const Solution<T, Space>& solution, std::size_t member,
                                       int parts = 1) {
  return read(solution, member, finer_places(solution, member, parts));
}

template <Scalar T>
std::string stations_table(const Solution<T, Space>& solution) {
  std::string header = "member,fraction,x,y,z,u,v,w";
  std::string text;
  for (std::size_t m = 0; m < solution.model->serials.members.size(); ++m) {
    for (const Reading<T, Space>& reading : readings_along(solution, m)) {
      const space::Station<T>& s = reading.station;
      const bool is_first = text.empty();
      text += std::to_string(m);
      append_cells<T>(text, {s.fraction, s.position.x, s.position.y, s.position.z, s.displacement.x,
                             s.displacement.y, s.displacement.z});
      for (const auto& [name, values] : outputs_of(solution, m, reading)) {
        if (is_first)
          header += values.size() > 1 ? message({",", name, "_x,", name, "_y,", name, "_z"})
                                      : message({",", name});
        for (const T& value : values) append_cells<T>(text, {value});
        if (values.empty()) text += ',';
      }
      text += '\n';
    }
  }
  return header + '\n' + text;
}

template <Scalar T>
Polydata polydata_of(const Solution<T, Space>& solution) {
  Polydata data;
  data.shown = "normal";
  data.arrays = {{"displacement", 3}, {"fraction"}};
  const auto add = [](std::vector<double>& list, const std::vector<T>& values) {
    for (const T& value : values) list.push_back(to_double(value));
  };
  for (std::size_t m = 0; m < solution.model->serials.members.size(); ++m) {
    const Bar<T, Space>& bar = *solution.member(m).bar;
    for (const Reading<T, Space>& reading : readings_along(solution, m)) {
      const space::Station<T>& s = reading.station;
      add(data.positions, {s.position.x, s.position.y, s.position.z});
      add(data.arrays[0].values, {s.displacement.x, s.displacement.y, s.displacement.z});
      add(data.arrays[1].values, {s.fraction});
      std::size_t index = 2;
      for (const auto& [name, values] : outputs_of(solution, m, reading)) {
        if (index == data.arrays.size())
          data.arrays.push_back({name, std::max<std::size_t>(values.size(), 1)});
        std::vector<double>& list = data.arrays[index++].values;
        add(list, values);
        if (values.empty() && bar.kind != MemberKind::beam)
          list.push_back(std::numeric_limits<double>::quiet_NaN());
      }
    }
    data.offsets.push_back(static_cast<std::int64_t>(data.positions.size() / 3));
  }
  return data;
}

template <Scalar T>
void write_state_table(const std::filesystem::path& file, const space::State<T>& state) {
  write_file(file, stations_table(*Access::inside(state)));
}

template <Scalar T>
void write_state_polydata(const std::filesystem::path& file, const space::State<T>& state) {
  Polydata data = polydata_of(*Access::inside(state));
  data.load_factor = to_double(state.load_factor());
  if (has_history(state))
    data.fields.push_back({"dissipated_energy", 1, {to_double(state.dissipated_energy())}});
  write_file(file, data.document());
}

}  // namespace curvebeam::detail
