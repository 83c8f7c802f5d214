// A shape, a law and a section of one's own. None of them needs a derivative or an arc length.

#include <boost/math/special_functions/ellint_2.hpp>
#include <cmath>
#include <concepts>
#include <curvebeam/curvebeam.hpp>

#include "comparison.hpp"

namespace cb = curvebeam;

namespace {

/// A shape gives its position for t from 0 to 1, in any type of number.
struct QuarterEllipse {
  using scalar_type = double;
  double a, b, from_angle;

  template <class Number>
  cb::Point<Number> position(const Number& t) const {
    using std::cos, std::sin;
    const Number angle = from_angle + cb::radians(90) * t;
    return {a * cos(angle), b * sin(angle)};
  }
};

/// A law gives strains from forces, in any type of number. This one softens in bending.
struct Softening {
  using scalar_type = double;
  double axial_stiffness, bending_stiffness, knee_moment;

  template <class Number>
  cb::Strains<Number> strains(const cb::SectionForces<Number>& forces,
                              const Number& /*unloaded_curvature*/) const {
    const Number ratio = forces.moment / knee_moment;
    return {forces.normal / axial_stiffness,
            forces.moment / bending_stiffness * (1 + ratio * ratio)};
  }
};

/// A section lists its fibres: here two thin faces on a core that carries no stress.
struct Sandwich {
  using scalar_type = double;
  double face_area, depth;

  cb::Extent<> extent() const { return {-depth / 2, depth / 2}; }

  template <std::invocable<double, double> Visit>
  void for_each_fibre(double /*curvature*/, Visit&& visit) const {
    visit(-depth / 2, face_area);
    visit(depth / 2, face_area);
  }
};

static_assert(cb::Shape<QuarterEllipse> && cb::Law<Softening> && cb::Section<Sandwich>);

}  // namespace

int main() {
  cb::Structure bow;
  const auto soft = bow.add(QuarterEllipse{2, 1, 0}, Softening{1e4, 1, 0.2});
  const auto panel = bow.add(QuarterEllipse{2, 1, cb::radians(90)},
                             cb::Simplified{Sandwich{0.001, 0.1}, 2e5});  // EI = 1
  bow.join(soft.end, panel.start);
  bow.clamp(soft.start);
  bow.load(panel.end, {.moment = -1});
  const auto state = cb::solve(bow, 0.2);

  // Under a uniform moment, each member turns by its length times its change of curvature.
  const double length = 2 * boost::math::ellint_2(std::sqrt(0.75));
  Comparison table;
  Comparison::heading("Half ellipse under an end moment", "closed form");
  table.row("rotation at the joint", state.displacement(soft.end).rotation, -0.4 * length, 1e-8);
  table.row("rotation at the tip", state.displacement(panel.end).rotation, -0.6 * length, 1e-8);
  table.row("stress in a face", state.stress(panel, 0.5, -0.05), 0.2 / 0.1 / 0.001, 1e-5);

  cb::draw("own_policies.svg", bow, {cb::solve(bow, 0.1), state});
  return table.exit_code();
}
