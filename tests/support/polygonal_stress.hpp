#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <numbers>
#include <span>

// A material with kinks, and a member of it.

namespace support {

/// From a strain on.
struct Slope {
  double strain;
  double modulus;
};

/// One type for all keeps the tests quick to compile.
struct PolygonalStress {
  std::span<const Slope> slopes;
  double in_tension = 1;  ///< times the stress in compression

  template <class Number>
  Number operator()(const Number& stretch) const {
    const double sign = stretch < 1 ? -1 : 1;
    const Number strain = sign * (stretch - 1);
    double stress = 0;
    std::size_t i = 0;
    for (; i + 1 < slopes.size() && strain > slopes[i + 1].strain; ++i)
      stress += slopes[i].modulus * (slopes[i + 1].strain - slopes[i].strain);
    return (sign < 0 ? sign : in_tension) *
           (stress + slopes[i].modulus * (strain - slopes[i].strain));
  }
};

inline constexpr std::array<Slope, 3> nitinol{{{0, 50e3}, {0.008, 1000}, {0.06, 25e3}}};

struct Strut {
  curvebeam::Structure<> structure;
  curvebeam::Member member;
};

/// Half a wave of a stent, crimped by the load factor until both crowns have passed both kinks.
inline Strut stent_strut() {
  namespace cb = curvebeam;
  Strut strut;
  strut.member = strut.structure.add(
      cb::Curve{[](auto t) { return 4 * t; }, [](auto t) { return 1.5 * cos(8 * t); }, 0.0,
                std::numbers::pi / 8},
      cb::Hyperelastic{cb::Circle{0.06}, PolygonalStress{nitinol}});
  strut.structure.clamp(strut.member.start);
  strut.structure.fix(strut.member.end, cb::Dof::rotation);
  strut.structure.move(strut.member.end, cb::Dof::x, -1.1);
  return strut;
}

}  // namespace support
