#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/io/export/csv_tables.hpp>
#include <curvebeam/io/export/polydata.hpp>
#include <curvebeam/io/mode_points.hpp>
#include <curvebeam/io/write_file.hpp>
#include <filesystem>
#include <string>
#include <vector>

// Modes in CSV and VTK files.

namespace curvebeam::detail {

template <Scalar T, Geometry G>
void write_mode_table(const std::filesystem::path& file,
                      const std::vector<Vibration<T, G>>& modes) {
  const std::size_t members = common_state(modes).model->serials.members.size();
  std::string text = "mode,angular_frequency,growth_rate,member,fraction,x,y";
  if (!is_plane<G>) text += ",z";
  for (const char* part : {"shape", "quadrature"}) {
    for (std::size_t i = 0; i < G::dofs; ++i) text += message({",", part, end_columns(G{})[i]});
  }
  std::vector<std::string> tables(modes.size());
  for (std::size_t m = 0; m < members; ++m) {
    for (const auto& point : mode_points(modes, m)) {
      for (std::size_t k = 0; k < modes.size(); ++k) {
        std::string& row = tables[k] += '\n' + std::to_string(k);
        append_cells<T>(row, {modes[k].angular_frequency, modes[k].growth_rate});
        row += ',' + std::to_string(m);
        append_cells<T>(row, {point.fraction});
        for (std::size_t i = 0; i < G::axes; ++i) append_cells<T>(row, {entry(point.position, i)});
        for (std::size_t i = 0; i < 2 * G::dofs; ++i)
          append_cells<T>(row, {point.modes[k][i / G::dofs][i % G::dofs]});
      }
    }
  }
  for (const std::string& table : tables) text += table;
  write_file(file, text + '\n');
}

template <Scalar T, Geometry G>
void write_mode_polydata(const std::filesystem::path& file,
                         const std::vector<Vibration<T, G>>& modes) {
  const Solution<T, G>& solution = common_state(modes);
  Polydata data;
  data.shown = "fraction";
  data.load_factor = solution.stage == Stage::growing_loads ? to_double(solution.load) : 0;
  data.arrays = {{"displacement", 3}, {"fraction"}};
  data.fields = {{"angular_frequency"}, {"growth_rate"}};
  for (std::size_t k = 0; k < modes.size(); ++k) {
    data.fields[0].values.push_back(to_double(modes[k].angular_frequency));
    data.fields[1].values.push_back(to_double(modes[k].growth_rate));
    for (const char* part : {"shape_", "quadrature_"}) {
      data.arrays.push_back({part + std::to_string(k), 3});
      data.arrays.push_back({part + std::to_string(k) + "_rotation", turns<G>});
    }
  }
  const auto add_vector = [](std::vector<double>& list, const PointIn<T, G>& vector) {
    for (std::size_t i = 0; i < 3; ++i)
      list.push_back(i < G::axes ? to_double(entry(vector, i)) : 0);
  };
  for (std::size_t m = 0; m < solution.model->serials.members.size(); ++m) {
    for (const auto& point : mode_points(modes, m)) {
      add_vector(data.positions, point.position);
      auto* array = data.arrays.begin();
      add_vector(array->values, point.move.linear);
      (++array)->values.push_back(to_double(point.fraction));
      for (std::size_t k = 0; k < 2 * modes.size(); ++k) {
        const Screw<T, G>& move = point.modes[k / 2][k % 2];
        add_vector((++array)->values, move.linear);
        ++array;
        for (std::size_t i = G::axes; i < G::dofs; ++i) array->values.push_back(to_double(move[i]));
      }
    }
    data.offsets.push_back(static_cast<std::int64_t>(data.positions.size() / 3));
  }
  write_file(file, data.document());
}

}  // namespace curvebeam::detail
