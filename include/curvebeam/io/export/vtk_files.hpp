#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/analysis/path.hpp>
#include <curvebeam/io/export/polydata.hpp>
#include <curvebeam/io/fields.hpp>
#include <curvebeam/io/write_file.hpp>
#include <curvebeam/io/write_text.hpp>
#include <filesystem>
#include <limits>
#include <string>

// The arrays of VTK files.

namespace curvebeam::detail {

template <Scalar T>
void write_state_polydata(const std::filesystem::path& file, const State<T>& state) {
  Polydata data;
  data.arrays.push_back({"displacement", 3});
  for (const char* name : {"fraction", "rotation", "normal", "shear", "moment", "strain",
                           "curvature_change", "shear_strain", "stress_left", "stress_right"})
    data.arrays.push_back({name});
  if (has_history(state)) {
    data.arrays.append(List<Polydata::Array>{{"plastic_strain_left"}, {"plastic_strain_right"}});
    data.fields.push_back({"dissipated_energy", 1, {to_double(state.dissipated_energy())}});
  }
  data.load_factor = to_double(state.load_factor());
  for (std::size_t m = 0; m < member_count_of(state); ++m) {
    const bool is_beam = Access::inside(state)->member(m).bar->kind == MemberKind::beam;
    for (const auto& [s, stress, plastic_strain] : fields_along(state, m)) {
      data.positions.insert(data.positions.end(),
                            {to_double(s.position.x), to_double(s.position.y), 0.0});
      auto* field = data.arrays.begin();
      for (const T& value : {s.displacement.x, s.displacement.y, T(0)})
        field->values.push_back(to_double(value));
      for (const T& value : {s.fraction, s.displacement.rotation, s.normal, s.shear, s.moment,
                             s.strain, s.curvature_change, s.shear_strain}) {
        (++field)->values.push_back(to_double(value));
      }
      for (std::size_t side = 0; side < 2 && (stress || !is_beam); ++side)
        (++field)->values.push_back(stress ? to_double((*stress)[side])
                                           : std::numeric_limits<double>::quiet_NaN());
      for (std::size_t side = 0; side < 2 && has_history(state); ++side)
        (data.arrays.end() - 2 + side)->values.push_back(to_double(plastic_strain[side]));
    }
    data.offsets.push_back(static_cast<std::int64_t>(data.positions.size() / 3));
  }
  write_file(file, data.document());
}

template <Scalar T, Geometry G>
void write_path_series(const std::filesystem::path& file, const Path<T, G>& path) {
  // The parts' names stand in XML, which cannot hold every name that a file can have.
  const std::string stem = printable(path_text(file.stem()));
  std::string list;
  for (std::size_t step = 0; step < path.states().size(); ++step) {
    const std::string number = std::to_string(step);
    const std::string zeros(4 - std::min<std::size_t>(number.size(), 4), '0');
    const std::string name = message({stem, "_", zeros, number, ".vtp"});
    write_state_polydata(file.parent_path() / std::u8string(name.begin(), name.end()),
                         path.states()[step]);
    list += message({"<DataSet timestep=\"", number, "\" file=\"", xml_text(name), "\"/>\n"});
  }
  write_file(file, vtk_document("Collection", list));
}

}  // namespace curvebeam::detail
