#pragma once

#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/point.hpp>
#include <optional>

// What may stand in the place of a section law.

namespace curvebeam {

/// A member of any shape that does not deform. Those that are joined make one body.
struct Rigid {};

/// A straight, pin-ended bar, with N = EA (l/L − 1).
template <Scalar T = double>
struct Truss {
  T axial_stiffness;  ///< EA

  template <NumberFor<T> A>
  explicit Truss(const A& stiffness) : axial_stiffness(detail::given<T>(stiffness)) {}
};

template <detail::ScalarOrInteger A>
Truss(A) -> Truss<detail::Promoted<A>>;

/// A member without bending or compression. Its shape says where its points start from.
template <Scalar T = double>
struct Cable {
  T axial_stiffness;        ///< EA
  std::optional<T> length;  ///< unstretched; that of its shape if none is given

  template <NumberFor<T> A>
  explicit Cable(const A& stiffness) : axial_stiffness(detail::given<T>(stiffness)) {}
  template <NumberFor<T> A, NumberFor<T> L>
  Cable(const A& stiffness, const L& unstretched_length)
      : axial_stiffness(detail::given<T>(stiffness)),
        length(detail::given<T>(unstretched_length)) {}
};

template <detail::ScalarOrInteger A>
Cable(A) -> Cable<detail::Promoted<A>>;
template <detail::ScalarOrInteger A, detail::ScalarOrInteger L>
Cable(A, L) -> Cable<detail::Promoted<A, L>>;

}  // namespace curvebeam
