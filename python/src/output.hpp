// Pictures and files that are alike in the plane and in space.
#pragma once

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/pair.h>

#include <filesystem>
#include <sstream>

#include "results.hpp"

namespace curvebeam::python {

using File = const std::filesystem::path&;

template <Geometry G>
void bind_files(nb::module_& m) {
  using Way = const Path<double, G>&;
  using R = const State<double, G>&;
  using Modes = const std::vector<Vibration<double, G>>&;
  m.def("write_csv", [](File file, R state) { write_csv(file, state); });
  m.def("write_csv", [](File file, Modes modes) { write_csv(file, modes); });
  m.def("write_csv",
        [](File file, Way path, const std::vector<std::pair<Identity, std::string>>& ends) {
          std::vector<NamedEnd> named;
          named.reserve(ends.size());
          for (const auto& [end, name] : ends) named.push_back({handle_of<End>(end), name});
          write_csv(file, path, named);
        });
  m.def("write_vtk", [](File file, R state) { write_vtk(file, state); });
  m.def("write_vtk", [](File file, Way path) { write_vtk(file, path); });
  m.def("write_vtk", [](File file, Modes modes) { write_vtk(file, modes); });

  const auto read = [](auto&& source, const ReadOptions& options) {
    if constexpr (detail::is_plane<G>) {
      return Output().add(read_points(source, options)).array(G::axes);
    } else {
      return Output().add(space::read_points(source, options)).array(G::axes);
    }
  };
  m.def("read_points", [=](File file, const ReadOptions& options) { return read(file, options); });
  m.def("read_bytes", [=](const nb::bytes& text, const ReadOptions& options) {
    return read(std::istringstream(std::string(text.c_str(), text.size())), options);
  });
}

template <Geometry G>
void bind_series(nb::module_& m) {
  using Way = const Path<double, G>&;
  m.def("series_of_end", [](Way path, const Identity& end, int dof, const std::string& label) {
    return Series(path, handle_of<End>(end), dof_of<G>(dof), label);
  });
  m.def("series",
        [](Way path, const nb::callable& x, const nb::callable& y, const std::string& label) {
          const auto reader = [](const nb::callable& f) {
            return [&f](State<double, G> state) { return nb::cast<double>(f(std::move(state))); };
          };
          return Series(path, reader(x), reader(y), label);
        });
}

}  // namespace curvebeam::python
