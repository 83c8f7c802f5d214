#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/quadrature.hpp>
#include <curvebeam/element/span/beam.hpp>

namespace curvebeam::detail {

/// A truss bar, or a cable between two joints. Its tension at the fraction ξ of the member is the
/// vector T(ξ) = M + Qa − Q(ξ), where M is the mean tension, Q the load so far, and Qa the share of
/// the whole load that the lever rule gives to the start.
template <Scalar T, Geometry G = Plane>
class AxialPiece {
 public:
  /// `chord` runs between its joints, which `join_coincident` may have moved from the drawn ends.
  AxialPiece(const Beam<T, G>& piece, std::size_t its_index, const PointIn<T, G>& its_chord)
      : beam(piece), index(its_index), chord(its_chord), compliance(piece.bar->axial_compliance) {
    const Centreline<T, G> line = beam.centreline();
    const Advance<T, G> drawn = line.advance(beam.place_of(0), beam.place_of(1));
    per_fraction = beam.bar->length_ratio * line.length();
    from = line.fraction(beam.place_of(0));
    to = line.fraction(beam.place_of(1));
    length = beam.bar->length_ratio * drawn.length;
    surplus = length_of(drawn.chord) - length;
    // What is drawn straight has the length of its chord, to the last bit.
    const bool fits = fits_as_drawn();
    if (beam.bar->length_ratio == 1 || fits) {
      if (fits) surplus -= T(real_part(surplus));
      length = length_of(chord) - surplus;
    } else {
      surplus = length_of(chord) - length;
    }
    if (beam.loads) sum_loads();
  }

  Beam<T, G> beam;
  std::size_t index;  ///< among the model's pieces
  PointIn<T, G> chord;
  T compliance;    ///< 1/EA
  T per_fraction;  ///< the whole member's unstretched length
  T from;
  T to;
  T length;   ///< unstretched
  T surplus;  ///< of the chord over that; a prestress if it is positive
  std::array<Staged<PointIn<T, G>>, 2> lumps{};  ///< Qa and Qb
  Staged<T> growth{T(0), T(0)};                  ///< of its length, by eigenstrain
  Staged<double> weight{};                       ///< ∫|q| ds
  bool is_inherited = false;  ///< from an earlier stage, in which it was stretched to fit

  [[nodiscard]] bool is_cable() const { return beam.bar->kind == MemberKind::cable; }
  [[nodiscard]] bool needs_fitting() const { return surplus > 0 && !is_inherited; }

  [[nodiscard]] bool fits_as_drawn() const {
    const Centreline<T, G> line = beam.centreline();
    return magnitude(surplus) <= drawing_rounding(line.origin(), to_double(line.length()));
  }

  /// The rounding of a length that is drawn at `where`.
  static double drawing_rounding(const PointIn<T, G>& where, double size) {
    return 16 * epsilon<T>() * (size + size_of(where));
  }

  /// An autodiff scalar has no derivative of the root of zero.
  static T length_of(const PointIn<T, G>& vector) {
    return size_of(vector) > 0 ? norm(vector) : T(0);
  }

  /// How much longer than drawn it is without force, and the rate of that by the load factor. A
  /// prestress comes on with the constant loads, as a shrinking from the length of the chord.
  [[nodiscard]] std::array<T, 2> lengthening(Stage stage, const T& load) const {
    const T excess = stage == Stage::constant_loads && needs_fitting() ? surplus : T(0);
    return {T(growth.base(stage) + load * growth.rate(stage) + (1 - load) * excess),
            T(growth.rate(stage) - excess)};
  }

  /// The part of that which is not eigenstrain, as a strain.
  [[nodiscard]] std::array<T, 2> prestrain(Stage stage, const T& load) const {
    const std::array<T, 2> longer = lengthening(stage, load);
    return {T((longer[0] - (growth.base(stage) + load * growth.rate(stage))) / length),
            T((longer[1] - growth.rate(stage)) / length)};
  }

  /// The distance between its ends less its free length, with all the digits of a small `shift`.
  [[nodiscard]] T stretch(const PointIn<T, G>& shift, Stage stage, const T& load) const {
    const T sum = length_of(chord + shift) + length_of(chord);
    const T gain = sum > 0 ? T(dot(T(2) * chord + shift, shift) / sum) : T(0);
    return gain + (surplus - lengthening(stage, load)[0]);
  }

  /// Q at a fraction within the stretch s.
  [[nodiscard]] Staged<PointIn<T, G>> carried(std::uint32_t s, const T& fraction) const {
    Staged<PointIn<T, G>> sum = carried_[s - beam.first_stretch];
    const T start = beam.stretches()[s].distance / beam.centreline().length();
    if (beam.loads->varying.empty()) {
      add(sum, beam.loads->uniform, (fraction - start) * per_fraction);
    } else {
      for_each_gauss_point(start, fraction, [&](const T& x, const T& width) {
        add(sum, beam.loads->at(x), width * per_fraction);
      });
    }
    return sum;
  }

  /// The fractions at which a stretch starts and ends.
  [[nodiscard]] std::array<T, 2> fractions_of(std::uint32_t s) const {
    const Stretch<T, G>& part = beam.stretches()[s];
    const T whole = beam.centreline().length();
    return {T(part.distance / whole), T((part.distance + part.length) / whole)};
  }

 private:
  static void add(Staged<PointIn<T, G>>& sum, const Staged<LoadValues<T, G>>& q, const T& factor) {
    for_each_staged(
        [&](PointIn<T, G>& own, const LoadValues<T, G>& part) {
          own = own + factor * wrench_of(part).linear;
        },
        sum, q);
  }

  void sum_loads() {
    Staged<PointIn<T, G>> total;
    const auto pass = [&](const Staged<LoadValues<T, G>>& q, const T& fraction, const T& factor) {
      const T share = (fraction - from) / (to - from);
      add(total, q, factor);
      add(lumps[0], q, factor * (1 - share));
      add(lumps[1], q, factor * share);
    };
    for (std::uint32_t s = beam.first_stretch; s <= beam.last_stretch(); ++s) {
      const auto [low, high] = fractions_of(s);
      if (!beam.loads->at_stretch_start.empty()) pass(beam.loads->at_stretch_start[s], low, T(1));
      carried_.push_back(total);
      for_each_gauss_point(low, high, [&](const T& x, const T& width) {
        const Staged<LoadValues<T, G>> q = beam.loads->at(x);
        const T ds = width * per_fraction;
        pass(q, x, ds);
        for_each_staged(
            [&](const LoadValues<T, G>& part, T& grown, double& weighed) {
              grown += ds * part.strain;
              weighed += to_double(ds) * size_of(wrench_of(part).linear);
            },
            q, growth, weight);
      });
    }
  }

  List<Staged<PointIn<T, G>>> carried_;  ///< at the start of each stretch
};

}  // namespace curvebeam::detail
