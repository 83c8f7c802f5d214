#pragma once

#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/shape/concept.hpp>

namespace curvebeam {

/// y = apex.y + coefficient (x − apex.x)², from x = x_from to x = x_to. Its parameter is x.
template <Scalar T = double>
class Parabola : public detail::OnePiece<T, PieceKind::smooth> {
 public:
  Parabola(const Point<T>& apex, const NumberFor<T> auto& coefficient,
           const NumberFor<T> auto& x_from, const NumberFor<T> auto& x_to)
      : apex_(detail::opaque(apex)),
        coefficient_(detail::given<T>(coefficient)),
        from_(detail::given<T>(x_from) - apex.x),
        width_(detail::given<T>(x_to) - detail::given<T>(x_from)) {}

  [[nodiscard]] Jet<T> jet(std::size_t /*piece*/, const T& t) const {
    const T x = from_ + t * width_;
    return {apex_ + Point<T>{x, T(coefficient_ * x * x)},
            {width_, T(2 * coefficient_ * x * width_)},
            {0, T(2 * coefficient_ * width_ * width_)}};
  }

  void validate() const {
    detail::require_finite(apex_, "the parabola's apex");
    detail::require_finite(coefficient_, "the parabola's coefficient");
    detail::require_finite(width_, "the parabola's range of x");
  }

 private:
  Point<T> apex_;
  T coefficient_;
  T from_;
  T width_;
};

}  // namespace curvebeam
