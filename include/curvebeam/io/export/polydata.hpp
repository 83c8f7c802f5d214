#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/list.hpp>
#include <numeric>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

// VTK's XML format for polylines, from plain numbers.

namespace curvebeam::detail {

inline std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      bits = bits << 8 | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0U);
    }
    for (std::size_t i = 0; i < 4; ++i) {
      text += i <= group.size() ? digits[bits >> (18 - 6 * i) & 63] : '=';
    }
  }
  return text;
}

/// In binary, which is exact and half the size of text: the count of bytes, then the bytes.
template <class Value>
std::string data_array(std::string_view name, const std::vector<Value>& values,
                       std::size_t components = 1) {
  const std::uint64_t size = values.size() * sizeof(Value);
  std::string bytes(sizeof size + size, '\0');
  std::memcpy(bytes.data(), &size, sizeof size);
  std::memcpy(bytes.data() + sizeof size, values.data(), size);
  return message({"<DataArray type=\"", std::is_integral_v<Value> ? "Int64" : "Float64",
                  "\" Name=\"", name, "\" NumberOfComponents=\"", components,
                  "\" NumberOfTuples=\"", values.size() / components, R"(" format="binary">)",
                  base64(bytes), "</DataArray>\n"});
}

inline std::string vtk_document(std::string_view type, std::string_view body) {
  return message({"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"", type,
                  R"(" version="1.0" header_type="UInt64" byte_order=")",
                  std::endian::native == std::endian::big ? "BigEndian" : "LittleEndian", "\">\n<",
                  type, ">\n", body, "</", type, ">\n</VTKFile>\n"});
}

/// A polyline for each member.
struct Polydata {
  struct Array {
    std::string name;
    std::size_t components = 1;
    std::vector<double> values{};
  };

  const char* shown = "moment";  ///< the array that a viewer first colours by
  double load_factor = 0;
  List<Array> fields;  ///< further numbers about the whole
  std::vector<double> positions;
  List<Array> arrays;                 ///< one that lacks values for some points is left out
  std::vector<std::int64_t> offsets;  ///< the count of points at each member's end

  [[nodiscard]] std::string document() const {
    const auto counting = [](std::size_t count) {
      std::vector<std::int64_t> numbers(count);
      std::iota(numbers.begin(), numbers.end(), 0);
      return numbers;
    };
    const std::size_t points = positions.size() / 3;
    std::string written;
    for (const auto& [name, components, values] : arrays) {
      if (values.size() == components * points) written += data_array(name, values, components);
    }
    std::string whole = data_array("load_factor", std::vector{load_factor});
    for (const Array& field : fields) whole += data_array(field.name, field.values);
    return vtk_document(
        "PolyData",
        message({"<FieldData>\n", whole, "</FieldData>\n<Piece NumberOfPoints=\"", points,
                 "\" NumberOfLines=\"", offsets.size(), "\">\n<PointData Scalars=\"", shown,
                 "\" Vectors=\"displacement\">\n", written, "</PointData>\n<CellData>\n",
                 data_array("member", counting(offsets.size())), "</CellData>\n<Points>\n",
                 data_array("position", positions, 3), "</Points>\n<Lines>\n",
                 data_array("connectivity", counting(points)), data_array("offsets", offsets),
                 "</Lines>\n</Piece>\n"}));
  }
};

}  // namespace curvebeam::detail
