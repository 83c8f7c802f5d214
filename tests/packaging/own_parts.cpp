// What the compiled library does not hold, in one program with what it does.

#include <Eigen/SparseCholesky>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <curvebeam/curvebeam.hpp>

namespace cb = curvebeam;

namespace {

struct OwnLaw {
  using scalar_type = double;

  template <class Number>
  cb::Strains<Number> strains(const cb::SectionForces<Number>& forces,
                              const Number& /*unloaded_curvature*/) const {
    return {forces.normal / 1000, forces.moment};
  }
};

/// A moment of π rolls a unit cantilever into half a circle, whose diameter is 2/π.
template <class Shape, class Law, class T = typename Shape::scalar_type>
bool rolls_up(const Shape& shape, const Law& law, const cb::SolveOptions<T>& options = {}) {
  cb::Structure<T> beam;
  const auto member = beam.add(shape, law);
  beam.clamp(member.start);
  beam.load(member.end, {.moment = 1});
  const T pi = cb::radians(T(180));
  const auto height = static_cast<double>(cb::solve(beam, pi, options).displacement(member.end).y);
  std::printf("height %.6f\n", height);
  return std::abs(height - 2 / cb::radians(180)) < 10 * cb::default_tolerance<T>();
}

}  // namespace

int main() {
  const cb::Line line{{0, 0}, {1, 0}};
  const cb::Curve curve{[](auto t) { return t * (1 + t) / 2; }, [](auto t) { return 0 * t; }, 0, 1};
  const cb::Simplified law{1000, 1};
  const auto cholesky = cb::sparse_solver<Eigen::SimplicialLLT<Eigen::SparseMatrix<double>>>();
  const bool right = rolls_up(line, law) && rolls_up(curve, law) && rolls_up(line, OwnLaw{}) &&
                     rolls_up(line, law, {.solver = cholesky}) &&
                     rolls_up(cb::Line<float>{{0, 0}, {1, 0}}, cb::Simplified<float>{1000, 1});
  return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
