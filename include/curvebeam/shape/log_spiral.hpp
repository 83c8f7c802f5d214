#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/shape/concept.hpp>

namespace curvebeam {

/// r = a exp(b ψ) about `pole`, with the polar angle ψ from `from_angle` to `from_angle + sweep`.
template <Scalar T = double>
class LogSpiral : public detail::OnePiece<T, PieceKind::smooth> {
 public:
  LogSpiral(const Point<T>& pole, const NumberFor<T> auto& a, const NumberFor<T> auto& b,
            const NumberFor<T> auto& from_angle, const NumberFor<T> auto& sweep)
      : pole_(detail::opaque(pole)),
        a_(detail::given<T>(a)),
        b_(detail::given<T>(b)),
        from_angle_(detail::given<T>(from_angle)),
        sweep_(detail::given<T>(sweep)) {}

  [[nodiscard]] Jet<T> jet(std::size_t /*piece*/, const T& t) const {
    using std::exp;
    const T angle = from_angle_ + t * sweep_;
    const Point<T> arm = T(a_ * exp(T(b_ * angle))) * detail::direction(angle);
    // As a complex number, the arm's derivative is (b + i) sweep times itself.
    const Point<T> rate{T(b_ * sweep_), sweep_};
    const Point<T> velocity = detail::from_axes(rate, arm);
    return {pole_ + arm, velocity, detail::from_axes(rate, velocity)};
  }

  void validate() const {
    detail::require_finite(pole_, "the spiral's pole");
    detail::require_positive(a_, "the spiral's a");
    detail::require_finite(b_, "the spiral's b");
    detail::require_finite(from_angle_, "the spiral's first angle");
    detail::require_finite(sweep_, "the spiral's sweep");
  }

 private:
  Point<T> pole_;
  T a_;
  T b_;
  T from_angle_;
  T sweep_;
};

}  // namespace curvebeam
