#pragma once

#include <cmath>
#include <curvebeam/section.hpp>
#include <curvebeam/shape.hpp>
#include <memory>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

// One shape of every kind, and a shape and a law such as a user would write.

namespace support {

namespace cb = curvebeam;

/// Any shape under one type, so that a suite over all of them is compiled once.
class Specimen {
 public:
  using scalar_type = double;

  template <cb::Shape S>
  Specimen(std::string label, S shape)
      : name(std::move(label)),
        shape_(std::make_shared<cb::detail::HeldShape<S>>(std::move(shape))) {}

  [[nodiscard]] std::size_t piece_count() const { return shape_->piece_count(); }
  [[nodiscard]] cb::PieceKind piece_kind(std::size_t i) const { return shape_->piece_kind(i); }
  [[nodiscard]] cb::Jet<> jet(std::size_t i, double t) const { return shape_->jet(i, t); }

  std::string name;

 private:
  std::shared_ptr<const cb::detail::AnyShape<double>> shape_;
};

/// y = cosh x, for x from 0 to 1.
struct Catenary {
  using scalar_type = double;

  template <cb::Scalar U>
  [[nodiscard]] cb::Point<U> position(const U& t) const {
    using std::exp;
    return {t, U((exp(t) + exp(-t)) / 2)};
  }
};

/// The same as `hook`, with nothing to tell where its kink and its jump in curvature are.
inline auto hidden_hook() {
  return cb::Curve{[](auto t) { return t < 0     ? 0 * t
                                       : t < 0.7 ? t
                                                 : 0.7 + sin(t - 0.7); },
                   [](auto t) { return t < 0     ? t
                                       : t < 0.7 ? 0 * t
                                                 : 1 - cos(t - 0.7); }, -0.4,
                   1.6};
}

/// Up by 0.4, right by 0.7, then round a unit circle for 0.9.
inline auto hook() {
  return cb::Chain{cb::Polyline<>{{{0, -0.4}, {0, 0}, {0.7, 0}}},
                   cb::Arc{{0.7, 1}, 1, -std::numbers::pi / 2, 0.9}};
}

/// Each is about 1 to 6 long, with no radius below 0.2.
inline std::vector<Specimen> specimens() {
  const std::vector<cb::Point<>> points{{0, 0}, {0.2, 0.15}, {0.9, 0.4}, {1.3, 0.3}, {2, -0.2}};
  const std::vector<cb::Point<>> loop{{1, 0}, {0.3, 0.8}, {-0.9, 0.4}, {-0.6, -0.7}, {0.5, -0.8}};
  const cb::LogSpiral spiral{{1, 2}, 0.5, 0.15, 0.3, 4};
  return {
      {"line", cb::Line{{1, 2}, {1.6, 2.8}}},
      {"arc", cb::Arc{{1, -1}, 0.8, 0.3, 2.5}},
      {"clockwise arc", cb::Arc{{0, 0}, 1, 2, -4}},
      {"arc through points", cb::arc_through({0, 0}, {1, 0.4}, {1.5, 0})},
      {"parabola", cb::Parabola{{0.5, 1}, -0.8, -0.5, 1.2}},
      {"spiral", spiral},
      {"polyline", cb::Polyline{points}},
      {"spline", cb::Spline{points}},
      {"closed spline", cb::Spline{loop, cb::Closure::closed}},
      {"curve", cb::Curve{[](auto t) { return t; }, [](auto t) { return sin(3 * t) / 4; }, 0, 2}},
      {"curve with hidden joints", hidden_hook()},
      {"chain", hook()},
      {"user's own", Catenary{}},
      {"moved", cb::moved(spiral, {3, -4})},
      {"turned", cb::turned(Catenary{}, 2, {1, 1})},
      {"mirrored", cb::mirrored(hook(), 0.4, {0, 1})},
      {"reversed", cb::reversed(hook())}};
}

/// A law with no derivatives, from a complementary energy that couples N and M.
struct SofteningLaw {
  using scalar_type = double;

  template <class U>
  [[nodiscard]] cb::Strains<U> strains(const cb::SectionForces<U>& f,
                                       const U& /*curvature*/) const {
    const U& n = f.normal;
    const U& m = f.moment;
    return {U(n / 200 + m * m / 100), U(m + m * m * m / 2 + n * m / 50)};
  }
};

}  // namespace support
