#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/element/axial/axial_piece.hpp>
#include <curvebeam/element/axial/even_sag.hpp>
#include <curvebeam/section/law.hpp>
#include <limits>
#include <optional>

namespace curvebeam::detail {

/// A cable under loads along it. Its tangent lies along the tension: r′ = ((1 + ε*)/|T| + 1/EA) T.
/// That is a plain integral, which Gauss's rule gives to the rounding wherever T changes little.
/// All vectors are in the axes of `axis`, where a taut cable's small sag keeps its digits.
template <Scalar T, Geometry G = Plane>
class Catenary {
 public:
  /// Integrals over a part of it, for a mean tension M.
  struct Reach {
    PointIn<T, G> drift{};       ///< ∫r′ ds, less the free length along the axis
    Tensor<T, G> flexibility{};  ///< its derivative by M
    PointIn<T, G> rate{};        ///< and by the load factor
    T free_length = T(0);
  };

  Catenary(const AxialPiece<T, G>& piece, const AxesIn<T, G>& axis, Stage stage, const T& load)
      : piece_(&piece),
        axis_(axis),
        stage_(stage),
        load_(load),
        compliance_(piece.compliance),
        weight_(piece.weight.base(stage) + magnitude(load) * piece.weight.rate(stage)),
        prestrain_(piece.prestrain(stage, load)) {}

  [[nodiscard]] double weight() const { return weight_; }

  /// The limit of a vanishing load, in which the cable does not stretch. Forces are then per unit
  /// of load factor.
  void take_load_as_vanishing() {
    is_vanishing_ = true;
    compliance_ = T(0);
    weight_ = piece_->weight.rate(stage_);
  }

  /// The same for a cable without any load, which is given an even one across its axis.
  void hang_towards(const PointIn<T, G>& side) {
    take_load_as_vanishing();
    side_ = side;
    weight_ = 1;
  }

  /// T and its rate by the load factor, at a fraction within the stretch s.
  [[nodiscard]] std::array<PointIn<T, G>, 2> tension(const PointIn<T, G>& mean, std::uint32_t s,
                                                     const T& fraction) const {
    if (side_) {
      const T share = (fraction - piece_->from) / (piece_->to - piece_->from);
      return {mean + T(T(0.5) - share) * *side_, {}};
    }
    const Staged<PointIn<T, G>> q = piece_->carried(s, fraction);
    const Staged<PointIn<T, G>>& lump = piece_->lumps[0];
    const PointIn<T, G> rate = into_axes(axis_, lump.rate(stage_) - q.rate(stage_));
    if (is_vanishing_) return {mean + rate, {}};
    return {mean + into_axes(axis_, lump.base(stage_) - q.base(stage_)) + load_ * rate, rate};
  }

  /// Calls `visit(from, to)` for parts of a stretch over which T changes little, down to a `depth`.
  template <class Visit>
  void for_each_part(const PointIn<T, G>& mean, std::uint32_t s, const T& from, const T& to,
                     int depth, const Visit& visit) const {
    const T middle = (from + to) / 2;
    const PointIn<T, G> centre = tension(mean, s, middle)[0];
    const double change = std::max(size_of(tension(mean, s, from)[0] - centre),
                                   size_of(tension(mean, s, to)[0] - centre));
    if (depth == 0 || !(change > most_change * (size_of(centre) + fold()))) return visit(from, to);
    for_each_part(mean, s, from, middle, depth - 1, visit);
    for_each_part(mean, s, middle, to, depth - 1, visit);
  }

  /// Up to a fraction, or else to its end; and from one, or else from its start.
  [[nodiscard]] Reach reach(const PointIn<T, G>& mean, const std::optional<T>& up_to = {},
                            const std::optional<T>& start = {}) const {
    Reach sum;
    for (std::uint32_t s = piece_->beam.first_stretch; s <= piece_->beam.last_stretch(); ++s) {
      auto [low, high] = piece_->fractions_of(s);
      if (start && *start > high) continue;
      if (start && *start >= low) low = *start;
      if (up_to && *up_to < low) break;
      const T last = up_to && *up_to < high ? *up_to : high;
      if (is_even() && add_deep_sag(mean, s, low, last, sum)) continue;
      for_each_part(mean, s, low, last, std::numeric_limits<Real<T>>::digits,
                    [&](const T& from, const T& to) {
                      for_each_gauss_point(from, to, [&](const T& x, const T& width) {
                        add(mean, s, x, width, sum);
                      });
                    });
    }
    return sum;
  }

  /// Roughly the M at which its ends are farther apart than its free length by `stretch`. The
  /// complementary energy is convex, so Newton's method needs only to be kept from overshooting.
  [[nodiscard]] PointIn<T, G> compatible(const T& stretch) const {
    const double length = to_double(piece_->length);
    const double strain = to_double(stretch) / length;
    // A parabola loses w²/24T² of its length.
    const double loss = weight_ * weight_ / 24;
    double guess = strain < 0 ? std::sqrt(loss / -strain) * std::max(1 + strain, least_span)
                              : std::numeric_limits<double>::max();
    if (compliance_ > 0) {
      const double stiffness = 1 / to_double(compliance_);
      guess = std::min(guess, std::cbrt(loss * stiffness) + stiffness * std::max(strain, 0.0));
    }
    PointIn<T, G> mean = along_axis<G>(0, static_cast<T>(guess));
    Reach at = reach(mean);
    for (int pass = 0; pass < tuning::most_bisections; ++pass) {
      const PointIn<T, G> gap = along_axis<G>(0, stretch) - at.drift;
      PointIn<T, G> step = at.flexibility.inverse().times(gap);
      if (!(size_of(step) > std::sqrt(epsilon<T>()) * size_of(mean))) break;
      // A straight cable that carries its load along itself gives no hint of the fold ahead.
      step = static_cast<T>(std::min(1.0, (size_of(mean) + weight_) / size_of(step))) * step;
      for (int halving = 0; halving < std::numeric_limits<double>::digits; ++halving) {
        at = reach(mean + step);
        if (dot(step, along_axis<G>(0, stretch) - at.drift) >= -dot(step, gap) / 2) break;
        step = T(0.5) * step;
      }
      mean = mean + step;
    }
    return mean;
  }

 private:
  /// Of its length: the span that the first guess takes for a cable whose ends meet.
  static constexpr double least_span = 0.01;
  /// Of T, from a part's middle to its end. Its nearest zero, in the complex plane, is then a
  /// part's length away or more.
  static constexpr double most_change = 0.25;

  /// At a free end or in a fold, T is zero and has no direction. Adding this to |T|, in squares,
  /// rounds that off over less than the tolerance of the length.
  [[nodiscard]] double fold() const { return default_tolerance<T>() * weight_ / 10; }

  [[nodiscard]] bool is_even() const {
    return !piece_->beam.loads || piece_->beam.loads->varying.empty();
  }

  /// Without force, and its rate by the load factor.
  [[nodiscard]] std::array<T, 2> strain_at(const T& fraction) const {
    if (!piece_->beam.loads) return prestrain_;
    const Staged<LoadValues<T, G>> q = piece_->beam.loads->at(fraction);
    return {T(prestrain_[0] + q.base(stage_).strain + load_ * q.rate(stage_).strain),
            T(prestrain_[1] + q.rate(stage_).strain)};
  }

  /// Adds a part under an even load in closed form, if it is one that Gauss's rule would have to
  /// cut.
  bool add_deep_sag(const PointIn<T, G>& mean, std::uint32_t s, const T& from, const T& to,
                    Reach& sum) const {
    const auto [first, first_rate] = tension(mean, s, from);
    const auto [last, last_rate] = tension(mean, s, to);
    if (!(size_of(last - first) > most_change * (size_of(last + first) + 2 * fold()))) return false;
    const auto unit = static_cast<T>(1 / weight_);
    const EvenSag<T, G> sag({unit * first, unit * last}, {unit * first_rate, unit * last_rate},
                            static_cast<T>(fold() / weight_));
    const std::array<T, 2> strain = strain_at(from);
    const T ds = (to - from) * piece_->length / (piece_->to - piece_->from);
    const T free = ds * (1 + strain[0]);
    const T elastic = ds * compliance_;
    const T swing = free * unit;
    sum.drift =
        sum.drift + free * (sag.tangent - along_axis<G>(0, T(1))) + T(elastic / 2) * (first + last);
    sum.flexibility =
        sum.flexibility + swing * sag.swing + Tensor<T, G>::diagonal(elastic, elastic);
    sum.rate = sum.rate + free * sag.rate + T(elastic / 2) * (first_rate + last_rate) +
               T(ds * strain[1]) * sag.tangent;
    sum.free_length += free;
    return true;
  }

  void add(const PointIn<T, G>& mean, std::uint32_t s, const T& fraction, const T& width,
           Reach& sum) const {
    using std::sqrt;
    const auto [t, rate] = tension(mean, s, fraction);
    const std::array<T, 2> strain = strain_at(fraction);
    const T ds = width * piece_->length / (piece_->to - piece_->from);
    const T free = ds * (1 + strain[0]);
    // In units of the weight, the squares stay in range.
    const PointIn<T, G> f = static_cast<T>(1 / weight_) * t;
    const auto blunt = static_cast<T>(fold() / weight_);
    const PointIn<T, G> sideways = f - along_axis<G>(0, f.x);
    const T across = dot(sideways, sideways) + blunt * blunt;
    const T size = sqrt(f.x * f.x + across);
    const T inverse = 1 / size;
    const PointIn<T, G> tangent = inverse * f;
    const T shortfall = f.x > 0 ? T(across * inverse / (size + f.x)) : T(1 - tangent.x);
    const T swing = free * inverse / static_cast<T>(weight_);
    const T elastic = ds * compliance_;
    const T even = swing * (blunt * inverse) * (blunt * inverse) + elastic;
    const Tensor<T, G> own =
        swing * Tensor<T, G>::crosswise(tangent) + Tensor<T, G>::diagonal(even, even);
    sum.drift = sum.drift + free * (inverse * sideways - along_axis<G>(0, shortfall)) + elastic * t;
    sum.flexibility = sum.flexibility + own;
    sum.rate = sum.rate + own.times(rate) + T(ds * strain[1]) * tangent;
    sum.free_length += free;
  }

  const AxialPiece<T, G>* piece_;
  AxesIn<T, G> axis_;
  Stage stage_;
  T load_;
  T compliance_;
  double weight_;
  std::array<T, 2> prestrain_;  ///< and its rate
  bool is_vanishing_ = false;
  std::optional<PointIn<T, G>> side_;
};

}  // namespace curvebeam::detail
