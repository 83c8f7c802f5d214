#pragma once

#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/shape/concept.hpp>

namespace curvebeam {

template <Scalar T = double>
class Line : public detail::OnePiece<T, PieceKind::circular> {
 public:
  Line(const Point<T>& from, const Point<T>& to)
      : from_(detail::opaque(from)), to_(detail::opaque(to)) {}

  [[nodiscard]] Jet<T> jet(std::size_t /*piece*/, const T& t) const {
    return {T(1 - t) * from_ + t * to_, to_ - from_, {}};
  }

  void validate() const {
    detail::require_finite(from_, "the line's start");
    detail::require_finite(to_, "the line's end");
  }

 private:
  Point<T> from_;
  Point<T> to_;
};

}  // namespace curvebeam
