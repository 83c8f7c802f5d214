#pragma once

#include <curvebeam/section/law.hpp>

namespace support {

/// A user's law whose EI falls from 1 to 1/10 at a moment of `knee`.
template <class T = double>
struct Knee {
  using scalar_type = T;
  T knee;

  template <class Number>
  curvebeam::Strains<Number> strains(const curvebeam::SectionForces<Number>& forces,
                                     const Number& /*curvature*/) const {
    const Number& m = forces.moment;
    const Number excess = m > knee       ? Number(m - knee)
                          : m < T(-knee) ? Number(m + knee)
                                         : Number(0 * m);
    return {Number(forces.normal / 1e4), Number(m + 9 * excess)};
  }
};

}  // namespace support
