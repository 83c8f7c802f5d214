// What all the bindings share. They take many things at once, as the rows of an array, and leave
// names, defaults and broadcasting to the Python side.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/space/geometry.hpp>
#include <memory>
#include <span>
#include <vector>

namespace curvebeam::python {

namespace nb = nanobind;
using detail::Geometry;
using detail::Plane;
using detail::Space;

template <class Entry>
using Rows = nb::ndarray<const Entry, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Numbers = Rows<double>;
using Row = std::span<const double>;

template <class Entry>
std::span<const Entry> row_of(const Rows<Entry>& rows, std::size_t index, std::size_t width) {
  if (index >= rows.shape(0) || rows.shape(1) != width)
    detail::refuse({"an array has the wrong shape; give rows of ", width, " numbers"});
  return {rows.data() + index * width, width};
}

template <Geometry G>
detail::PointIn<double, G> point_at(Row row, std::size_t first = 0) {
  if constexpr (detail::is_plane<G>) {
    return {row[first], row[first + 1]};
  } else {
    return {row[first], row[first + 1], row[first + 2]};
  }
}

template <Geometry G>
std::vector<detail::PointIn<double, G>> points_of(const Numbers& rows) {
  std::vector<detail::PointIn<double, G>> points;
  for (std::size_t i = 0; i < rows.shape(0); ++i)
    points.push_back(point_at<G>(row_of(rows, i, G::axes)));
  return points;
}

template <Geometry G>
detail::ForceIn<double, G> force_of(Row row) {
  if constexpr (detail::is_plane<G>) {
    return {row[0], row[1], row[2]};
  } else {
    return {row[0], row[1], row[2], point_at<G>(row, 3)};
  }
}

/// Numbers on their way into an array.
class Output {
 public:
  using Array = nb::ndarray<nb::numpy, double, nb::ndim<2>>;

  template <class... Parts>
  Output& add(const Parts&... parts) {
    (put(parts), ...);
    return *this;
  }

  Array array(std::size_t width) {
    auto kept = std::make_unique<std::vector<double>>(std::move(values_));
    kept->reserve(1);  // NumPy wants an address even for nothing.
    const nb::capsule owner(kept.get(), [](void* values) noexcept {
      delete static_cast<std::vector<double>*>(values);
    });
    std::vector<double>& values = *kept.release();
    return Array(values.data(), {values.size() / width, width}, owner);
  }

 private:
  void put(double value) { values_.push_back(value); }
  void put(const Point<>& p) { add(p.x, p.y); }
  void put(const space::Point<>& p) { add(p.x, p.y, p.z); }
  void put(const Force<>& f) { add(f.x, f.y, f.moment); }
  void put(const space::Force<>& f) { add(f.x, f.y, f.z, f.moment); }
  void put(const Displacement<>& d) { add(d.x, d.y, d.rotation); }
  void put(const space::Displacement<>& d) { add(d.x, d.y, d.z, d.rotation); }

  template <class Part, std::size_t Size>
  void put(const std::array<Part, Size>& parts) {
    for (const Part& part : parts) put(part);
  }
  template <class Part>
  void put(const std::vector<Part>& parts) {
    for (const Part& part : parts) put(part);
  }

  std::vector<double> values_;
};

/// The Python side numbers the values of an enumeration as C++ does.
template <class Enum>
Enum choice(int index, Enum last) {
  if (index < 0 || index > static_cast<int>(last)) detail::refuse({"there is no choice ", index});
  return static_cast<Enum>(index);
}

void bind_functions(nb::module_& core);
void bind_shapes(nb::module_& plane, nb::module_& space);
void bind_laws(nb::module_& plane, nb::module_& space);
void bind_elements(nb::module_& plane, nb::module_& space);
void bind_plane(nb::module_& plane);
void bind_space(nb::module_& space);
void bind_all(nb::module_& core);

}  // namespace curvebeam::python
