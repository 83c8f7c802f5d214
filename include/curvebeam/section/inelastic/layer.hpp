#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/square.hpp>
#include <curvebeam/material/fibre.hpp>

// A section's fibres lie on *lines*, along each of which the strain is linear in a coordinate u. A
// line is cut into *layers*, over each of which the history is a polynomial. A step cuts them again
// at the kinks of its stress, so that Gauss's rule is exact for piecewise linear materials.

namespace curvebeam::detail {

/// A layer's ends, and between them its three Gauss points, as shares of its width.
template <Scalar T>
const std::array<T, 5>& layer_nodes() {
  using std::sqrt;
  static const T offset = sqrt(T(T(3) / 20));
  static const std::array<T, 5> nodes{T(0), T(T(0.5) - offset), T(0.5), T(T(0.5) + offset), T(1)};
  return nodes;
}

/// Of a layer's Gauss point, as a share of its width.
template <Scalar T>
T layer_weight(std::size_t point) {
  return T(point == 1 ? 8 : 5) / 18;
}

/// The quadratics at a share that are 1 at one Gauss point, and 0 at the others.
template <Scalar T>
std::array<T, 3> gauss_basis(const T& share) {
  const T x = (share - T(0.5)) * (1 / (layer_nodes<T>()[3] - T(0.5)));
  return {T(x * (x - 1) / 2), T(1 - x * x), T(x * (x + 1) / 2)};
}

/// The strains of the fibres on a line, at the start and the end of a step.
template <Scalar T, std::size_t Ways>
struct LineStep {
  StrainStep<T, Ways> base;
  StrainStep<T, Ways> slope;

  [[nodiscard]] StrainStep<T, Ways> at(const T& u) const {
    return {moved_by(base.from, u, slope.from), moved_by(base.to, u, slope.to)};
  }
};

template <class Fibre>
struct Layer {
  using T = typename Fibre::scalar_type;
  using History = typename Fibre::History;
  static constexpr bool is_linear = PiecewiseLinear<Fibre>;
  static constexpr std::size_t node_count = is_linear ? 2 : 5;

  T from;
  T to;
  std::array<T, 3> weights{};                 ///< of its Gauss points
  std::array<History, node_count> history{};  ///< at its ends, or else at all its nodes

  static const T& node(std::size_t i) { return layer_nodes<T>()[is_linear ? 4 * i : i]; }

  [[nodiscard]] T place(const T& share) const { return from + share * (to - from); }

  /// A number that has one sign at all the nodes keeps it, as a material may take its root.
  [[nodiscard]] History history_at(const T& share) const {
    if constexpr (is_linear) {
      return moved_by(history[0], share, difference(history[1], history[0]));
    } else {
      const std::array<T, 5>& nodes = layer_nodes<T>();
      const auto found = std::find(nodes.begin(), nodes.end(), share);
      if (found != nodes.end()) return history[found - nodes.begin()];
      // Lagrange's polynomials, in x from −1 to 1, where the Gauss points have x² = 3/5.
      const T x = 2 * share - 1;
      const T outer = x * x - 1;
      const T gauss = x * x - T(3) / 5;
      const T root = 2 * nodes[3] - 1;
      const T at_end = x * gauss * 5 / 4;
      const T at_gauss = -x * outer * 25 / 12;
      const std::array<T, 5> basis{T(at_end * (x - 1)), T(at_gauss * (x - root)),
                                   T(outer * gauss * 5 / 3), T(at_gauss * (x + root)),
                                   T(at_end * (x + 1))};
      History sum{};
      History least = history[0];
      History most = history[0];
      for (std::size_t i = 0; i < node_count; ++i) {
        sum = moved_by(sum, basis[i], history[i]);
        for (std::size_t k = 0; k < sum.size(); ++k) {
          least[k] = std::min(least[k], history[i][k]);
          most[k] = std::max(most[k], history[i][k]);
        }
      }
      for (std::size_t k = 0; k < sum.size(); ++k) {
        if ((least[k] >= 0 && sum[k] < 0) || (most[k] <= 0 && sum[k] > 0)) sum[k] = T(0);
      }
      return sum;
    }
  }
};

/// Cuts the layers of one line for one step, and joins those that have become alike.
template <class Fibre>
class LayerCutter {
  using T = typename Fibre::scalar_type;
  using History = typename Fibre::History;
  using Stress = std::array<T, Fibre::ways>;

 public:
  /// `width` is the line's, and `stress` about the largest that the section has had.
  LayerCutter(const Fibre& fibre, const LineStep<T, Fibre::ways>& step, double width, double stress,
              double accuracy)
      : fibre_(&fibre), step_(step), width_(width), stress_(stress), accuracy_(accuracy) {}

  /// Calls `visit(from, to)` with the shares of each part in which the stress is smooth, in order.
  /// On trial, a layer that was smooth is taken to stay so through a short step.
  template <class Visit>
  void cut(const Layer<Fibre>& layer, [[maybe_unused]] bool is_trial, const Visit& visit) {
    if constexpr (Layer<Fibre>::is_linear) {
      const LayerEnds<T, History> ends{{step_.at(layer.from).to[0], step_.at(layer.to).to[0]},
                                       layer.history};
      for (T from(0); from < 1;) {
        NextKink<T> kink{from};
        fibre_->watch_kinks(ends, kink);
        visit(from, kink.share);
        from = kink.share;
      }
    } else if constexpr (has_margin) {
      T from(0);
      std::array<T, 5> margins;
      for (std::size_t i = 0; i < margins.size(); ++i) margins[i] = margin(layer, layer.node(i));
      const T most = *std::max_element(margins.begin(), margins.end());
      const auto add = [&](const T& to) {
        most < 0 || (is_trial && !fibre_->is_long(most)) ? visit(from, to)
                                                         : halve(layer, from, to, visit);
        from = to;
      };
      for (std::size_t i = 0; i + 1 < margins.size(); ++i) {
        if ((margins[i] < 0) == (margins[i + 1] < 0)) continue;
        const T front =
            zero_of_margin(layer, {layer.node(i), layer.node(i + 1)}, {margins[i], margins[i + 1]});
        if (front > from && front < 1) add(front);
      }
      add(T(1));
    } else {
      halve(layer, T(0), T(1), visit);
    }
  }

  /// The history at a share of a layer, after the step.
  [[nodiscard]] History history_after(const Layer<Fibre>& layer, const T& share) const {
    History history = layer.history_at(share);
    fibre_->respond(step_.at(layer.place(share)), history);
    return history;
  }

  /// Makes `first` cover `second` too, if that keeps their history. Its weights are then stale.
  bool join(Layer<Fibre>& first, const Layer<Fibre>& second) const {
    Layer<Fibre> both{first.from, second.to};
    for (std::size_t i = 0; i < both.node_count; ++i) {
      const T u = both.place(both.node(i));
      const Layer<Fibre>& own = i + 1 < both.node_count && u <= first.to ? first : second;
      both.history[i] = i == 0 ? first.history.front()
                        : i + 1 == both.node_count
                            ? second.history.back()
                            : own.history_at((u - own.from) / (own.to - own.from));
    }
    const double allowed = joining * accuracy_ * width_ / to_double(T(both.to - both.from));
    const auto keeps = [&](const T& u, const History& exact) {
      const History fitted = both.history_at((u - both.from) / (both.to - both.from));
      for (std::size_t k = 0; k < exact.size(); ++k) {
        const double size = std::max({magnitude(exact[k]), magnitude(both.history[0][k]),
                                      magnitude(both.history.back()[k])});
        if (magnitude(T(fitted[k] - exact[k])) > allowed * size / joining) return false;
      }
      return apart(resting_stress(u, fitted), resting_stress(u, exact)) <= allowed * stress_;
    };
    for (std::size_t i = 1; i < both.node_count; ++i) {
      if (!keeps(first.place(both.node(i)), first.history[i])) return false;
      if (i > 1 && !keeps(second.place(both.node(i - 1)), second.history[i - 1])) return false;
    }
    first = both;
    return true;
  }

 private:
  static constexpr bool has_margin = requires(const Fibre& fibre, const History& history) {
    fibre.yield_margin({}, history);
  };
  /// In accuracies: the error in a line's force that one join may make. Those of all steps add up.
  static constexpr double joining = has_margin ? 3e-2 : 2e-3;
  /// Likewise, the cubic part of a layer's stress. At a kink that nothing tells of, a twentieth of
  /// that is an error, and must be too small for Newton's method to feel. Elsewhere far less is.
  static constexpr double roughness = has_margin ? 10 : 1e-2;

  static double apart(const Stress& a, const Stress& b) {
    const Stress gap = difference(a, b);
    return std::sqrt(to_double(inner(gap, gap)));
  }

  [[nodiscard]] Stress resting_stress(const T& u, History history) const {
    const Stress strain = step_.at(u).to;
    return fibre_->respond({strain, strain}, history).stress;
  }

  [[nodiscard]] T margin(const Layer<Fibre>& layer, const T& share) const {
    return fibre_->yield_margin(step_.at(layer.place(share)), layer.history_at(share));
  }

  /// By false position. The margin is nearly linear, and the error counts only by its square.
  [[nodiscard]] T zero_of_margin(const Layer<Fibre>& layer, std::array<T, 2> shares,
                                 std::array<T, 2> margins) const {
    constexpr int passes = 4;
    for (int pass = 0;; ++pass) {
      T zero = shares[0] + (shares[1] - shares[0]) * margins[0] / (margins[0] - margins[1]);
      if (pass == passes) return zero;
      const T found = margin(layer, zero);
      if (magnitude(found) < accuracy_ * magnitude(T(margins[0] - margins[1]))) return zero;
      const std::size_t side = (found < 0) == (margins[0] < 0) ? 0 : 1;
      shares[side] = zero;
      margins[side] = found;
    }
  }

  /// Until the stresses at the Gauss points lead to those at the ends.
  template <class Visit>
  void halve(const Layer<Fibre>& layer, const T& from, const T& to, const Visit& visit) {
    std::array<Stress, 5> stress;
    for (std::size_t i = 0; i < stress.size(); ++i) {
      const T share = from + layer.node(i) * (to - from);
      History history = layer.history_at(share);
      stress[i] = fibre_->respond(step_.at(layer.place(share)), history).stress;
      stress_ = std::max(stress_, apart(stress[i], {}));
    }
    double miss = 0;
    for (const std::size_t end : {0U, 4U}) {
      const std::array<T, 3> basis = gauss_basis(layer.node(end));
      Stress led{};
      for (std::size_t i = 0; i < basis.size(); ++i) led = moved_by(led, basis[i], stress[i + 1]);
      miss = std::max(miss, apart(led, stress[end]));
    }
    const double share = to_double(T((to - from) * (layer.to - layer.from))) / width_;
    if (!(miss * share > roughness * accuracy_ * stress_) || share < 100 * epsilon<T>())
      return visit(from, to);
    const T middle = (from + to) / 2;
    halve(layer, from, middle, visit);
    halve(layer, middle, to, visit);
  }

  const Fibre* fibre_;
  LineStep<T, Fibre::ways> step_;
  double width_;
  double stress_;
  double accuracy_;
};

}  // namespace curvebeam::detail
