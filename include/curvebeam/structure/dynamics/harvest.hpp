#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/metric.hpp>
#include <curvebeam/linalg/eigen/refinement.hpp>
#include <curvebeam/structure/dynamics/dynamic_stiffness.hpp>
#include <curvebeam/structure/dynamics/mode_shape.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// The motion Re((shape − i · quadrature) e^{iΩt}), with Ω² = `square`.
template <Scalar T, Geometry G>
struct NaturalMode {
  Complex<T> square;
  std::complex<double> rough;  ///< the same for all copies of a repeated one
  std::shared_ptr<const ModeField<T, G>> shape{};
  std::shared_ptr<const ModeField<T, G>> quadrature{};
  bool is_nearly_zero = false;  ///< so that the state's own error may have given it its sign
};

/// From an invariant subspace, which was found in doubles, to modes in the model's own scalar.
template <Scalar T, Geometry G>
class Harvest {
  using Values = std::vector<T>;

 public:
  /// The stiffness has the factors of the request's shift.
  Harvest(DynamicStiffness<T, G>& stiffness, const EigenRequest& request, const Eigenspace& space,
          double tolerance)
      : stiffness_(&stiffness),
        request_(request),
        motions_(space.basis.size()),
        images_(space.basis.size()) {
    List<Values> basis;
    for (const std::vector<double>& own : space.basis) {
      Values& made = basis.push_back(Values(own.size()));
      std::transform(own.begin(), own.end(), made.begin(),
                     [](double x) { return static_cast<T>(x); });
    }
    for (int passes = request.guarded ? passes_for(space.rate, tolerance) : 0;; --passes) {
      for (std::size_t j = 0; j < basis.size(); ++j) {
        stiffness.respond(basis[j], motions_[j]);
        stiffness.weigh(motions_[j], images_[j]);
      }
      if (passes == 0) break;
      for (std::size_t j = 0; j < basis.size(); ++j) {
        basis[j] = images_[j];
        for (std::size_t i = 0; i < 2 * j; ++i)
          add_to(basis[j], T(-inner(basis[i % j], basis[j])), basis[i % j]);
        scale(basis[j], T(1 / length_of(basis[j])));
      }
    }
    if (request.symmetric && !request.guarded) {
      take_as_they_are(basis);
    } else if (!basis.empty()) {
      project(basis);
    }
  }

  /// By their distance from the shift. The shapes are left out if there is no model to give them.
  List<NaturalMode<T, G>> modes(const std::shared_ptr<const Model<T, G>>& model) {
    List<NaturalMode<T, G>> all;
    List<Shape> shapes;
    for (const Eigenpair<T>& pair : pairs_) {
      Complex<T> square = Complex<T>{static_cast<T>(request_.shift)} + pair.value.reciprocal();
      if (std::abs(square.rough()) <= request_.tolerance * -request_.shift) square = {};
      NaturalMode<T, G>& mode = all.push_back({square, request_.shift + 1.0 / pair.cluster});
      if (!model) continue;
      Shape& shape = shapes.push_back(combination(pair));
      const double negligible =
          model->tolerance / tuning::clear_of_rounding * std::abs(pair.cluster);
      for (std::size_t i = 0; i + 1 < shapes.size() && pair.cluster.imag() == 0; ++i) {
        if (request_.symmetric || pairs_[i].cluster == pair.cluster)
          deflate(shapes[i], shape, negligible);
      }
      normalise(shape, model->size);
      mode.shape =
          std::make_shared<const ModeShape<T, G>>(model, stiffness_->layout, shape.motion[0]);
      mode.quadrature =
          std::make_shared<const ModeShape<T, G>>(model, stiffness_->layout, shape.motion[1]);
    }
    return all;
  }

 private:
  /// Its real part, and minus its imaginary part if it has one.
  struct Shape {
    std::array<Values, 2> motion;
    std::array<Values, 2> weighed;
  };

  /// Of subspace iteration, which brings in further digits and derivatives.
  static int passes_for(double rate, double tolerance) {
    constexpr double slowest = 0.99;
    if (rate > slowest) {
      throw Error(
          "the frequencies lie too close for their derivatives or further digits to be found; ask "
          "for more modes");
    }
    return 1 + 2 * derivative_order<T> +
           static_cast<int>(std::log(tolerance) / std::log(std::max(rate, tolerance)));
  }

  void take_as_they_are(const List<Values>& basis) {
    for (std::size_t j = 0; j < basis.size(); ++j) {
      const Complex<T> value{inner(basis[j], images_[j])};
      pairs_.push_back({value, List<Complex<T>>(basis.size()), value.rough()}).vector[j].real =
          T(1);
    }
    std::stable_sort(pairs_.begin(), pairs_.end(), [](const auto& a, const auto& b) {
      return std::norm(a.cluster) > std::norm(b.cluster);
    });
  }

  void project(const List<Values>& basis) {
    Rows<T> projected(basis.size());
    for (std::size_t i = 0; i < basis.size(); ++i) {
      for (std::size_t j = 0; j < basis.size(); ++j) {
        // A symmetric matrix takes its lower half, which the larger modes' noise does not reach.
        projected[i].push_back(request_.symmetric
                                   ? inner(basis[std::max(i, j)], images_[std::min(i, j)])
                                   : inner(basis[i], images_[j]));
      }
    }
    pairs_ = eigenpairs_of(projected, request_.symmetric, request_.same());
    if constexpr (needs_refinement<T>) {
      if (request_.guarded) refine(projected, request_.symmetric, request_.same(), pairs_);
    }
  }

  static T inner(const Values& a, const Values& b) {
    std::array<T, 4> sums{T(0), T(0), T(0), T(0)};  // side by side, so that none waits for another
    std::size_t i = 0;
    for (; i + sums.size() <= a.size(); i += sums.size())
      unrolled<4>([&](auto k) { sums[k] += a[i + k] * b[i + k]; });
    for (; i < a.size(); ++i) sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }

  static T length_of(const Values& x) {
    using std::sqrt;
    return sqrt(inner(x, x));
  }

  [[nodiscard]] Shape combination(const Eigenpair<T>& pair) const {
    Shape shape;
    for (std::size_t part = 0; part < (pair.cluster.imag() == 0 ? 1 : 2); ++part) {
      shape.motion[part].assign(motions_[0].size(), T(0));
      for (std::size_t j = 0; j < motions_.size(); ++j) {
        const T share = part == 0 ? pair.vector[j].real : T(-pair.vector[j].imaginary);
        if (is_autodiff<T> || share != 0) add_to(shape.motion[part], share, motions_[j]);
      }
      stiffness_->weigh(shape.motion[part], shape.weighed[part]);
    }
    return shape;
  }

  static void deflate(const Shape& known, Shape& shape, double negligible) {
    const T share = -inner(known.weighed[0], shape.weighed[0]);
    if (!is_autodiff<T> && magnitude(share) <= negligible) return;
    add_to(shape.weighed[0], share, known.weighed[0]);
    add_to(shape.motion[0], share, known.motion[0]);
  }

  /// Gives it a mass of 1, and makes its largest translation real and positive.
  void normalise(Shape& shape, double size) const {
    using std::sqrt;
    const auto [a, b] =
        inlined<T>([&] { return leading_value(*stiffness_->layout, shape.motion, size); });
    const T factor =
        1 / (sqrt(T(a * a + b * b)) * sqrt(T(inner(shape.weighed[0], shape.weighed[0]) +
                                             inner(shape.weighed[1], shape.weighed[1]))));
    for (std::array<Values, 2>* parts : {&shape.motion, &shape.weighed}) {
      auto& [first, second] = *parts;
      const Values old = second.empty() ? Values() : first;
      scale(first, T(a * factor));
      if (second.empty()) continue;
      add_to(first, T(b * factor), second);
      scale(second, T(a * factor));
      add_to(second, T(-b * factor), old);
    }
  }

  DynamicStiffness<T, G>* stiffness_;
  EigenRequest request_;
  List<Values> motions_;
  List<Values> images_;
  List<Eigenpair<T>> pairs_;
};

}  // namespace curvebeam::detail
