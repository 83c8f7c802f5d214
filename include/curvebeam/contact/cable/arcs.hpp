#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/core/scalar.hpp>

// A cable that may touch is a chain of circular *arcs*, each through three nodes. Its two *links*
// each have a tension of their own. A link with the chord d that turns by 2a has the length
// |d| a / sin a, and its centroid lies about |d| sin a / 6 beside the chord.

namespace curvebeam::detail::contact {

/// A function of the two chords of an arc, with its first two derivatives by their components.
template <Scalar T>
struct ChordJet {
  static constexpr std::size_t size = 4;

  T value = T(0);
  std::array<T, size> slope{};
  std::array<std::array<T, size>, size> bend{};

  /// From those by a vector which is the sum of the chords, each times its share.
  static ChordJet of(const std::array<T, 2>& shares, const T& value, const Point<T>& slope,
                     const std::array<Point<T>, 2>& bend = {}) {
    ChordJet made{value};
    for (std::size_t i = 0; i < size; ++i) {
      made.slope[i] = shares[i / 2] * entry(slope, i % 2);
      for (std::size_t j = 0; j < size; ++j)
        made.bend[i][j] = shares[i / 2] * shares[j / 2] * entry(bend[i % 2], j % 2);
    }
    return made;
  }

  /// Adds a factor times another.
  void add(const T& factor, const ChordJet& other) {
    value += factor * other.value;
    for (std::size_t i = 0; i < size; ++i) {
      slope[i] += factor * other.slope[i];
      for (std::size_t j = 0; j < size; ++j) bend[i][j] += factor * other.bend[i][j];
    }
  }

  /// This times a function of `x`, which is given with its two derivatives.
  [[nodiscard]] ChordJet times(const std::array<T, 3>& f, const ChordJet& x) const {
    ChordJet made{T(value * f[0])};
    for (std::size_t i = 0; i < size; ++i) {
      made.slope[i] = f[0] * slope[i] + value * f[1] * x.slope[i];
      for (std::size_t j = 0; j < size; ++j) {
        made.bend[i][j] =
            f[0] * bend[i][j] + value * f[2] * x.slope[i] * x.slope[j] +
            f[1] * (slope[i] * x.slope[j] + slope[j] * x.slope[i] + value * x.bend[i][j]);
      }
    }
    return made;
  }
};

template <Scalar T>
T angle_between(const Point<T>& from, const Point<T>& to) {
  return turn_between(Plane{}, from, to);
}

template <Scalar T>
class CableArc {
 public:
  CableArc(const Point<T>& first, const Point<T>& middle, const Point<T>& last)
      : chords{middle - first, last - middle},
        half_turns{angle_between(last - first, chords[1]), angle_between(chords[0], last - first)} {
  }

  std::array<Point<T>, 2> chords;
  std::array<T, 2> half_turns;  ///< each is the angle that its link subtends at the third node

  /// At a share of a link.
  [[nodiscard]] Point<T> tangent(std::size_t link, const T& share) const {
    return from_axes(direction(T((2 * share - 1) * half_turns[link])),
                     T(1 / norm(chords[link])) * chords[link]);
  }

  /// From a link's start to a share of it.
  [[nodiscard]] Point<T> way(std::size_t link, const T& share) const {
    const T& a = half_turns[link];
    return T(share * stretching(a)[0] / stretching(T(share * a))[0]) *
           from_axes(direction(T((share - 1) * a)), chords[link]);
  }

  [[nodiscard]] T curvature() const {
    return 2 * half_turns[0] / (norm(chords[0]) * stretching(half_turns[0])[0]);
  }

  [[nodiscard]] ChordJet<T> half_turn(std::size_t link) const {
    ChordJet<T> made = heading({T(1), T(1)}, T(link == 0 ? -1 : 1));
    made.add(T(1), heading(only(1 - link), T(link == 0 ? 1 : -1)));
    made.value = half_turns[link];
    return made;
  }

  /// These take that half turn.
  [[nodiscard]] ChordJet<T> length(std::size_t link, const ChordJet<T>& turn) const {
    return chord_length(link).times(stretching(turn.value), turn);
  }

  /// The way from the middle of its chord to its centroid, times a vector. It fades as the other
  /// link falls below a `slack` length, or that would shrink to nothing and bend this one for free.
  [[nodiscard]] ChordJet<T> sag(std::size_t link, const ChordJet<T>& turn, const Point<T>& vector,
                                const T& slack) const {
    const ChordJet<T> whole =
        ChordJet<T>::of(only(link), dot(left_of(vector), chords[link]), left_of(vector))
            .times(sagging(turn.value), turn);
    const T lack = 1 - norm(chords[1 - link]) / slack;
    if (!(lack > 0)) return whole;
    return whole.times({T(1 - lack * lack), T(2 * lack / slack), T(-2 / (slack * slack))},
                       chord_length(1 - link));
  }

 private:
  static std::array<T, 2> only(std::size_t link) {
    return {T(link == 0 ? 1 : 0), T(link == 0 ? 0 : 1)};
  }

  [[nodiscard]] ChordJet<T> chord_length(std::size_t link) const {
    const T size = norm(chords[link]);
    const Point<T> along = T(1 / size) * chords[link];
    const Point<T> across = left_of(along);
    return ChordJet<T>::of(only(link), size, along,
                           {T(across.x / size) * across, T(across.y / size) * across});
  }

  /// The derivatives of the angle of a sum of the chords, times a sign.
  [[nodiscard]] ChordJet<T> heading(const std::array<T, 2>& shares, const T& sign) const {
    const Point<T> sum = shares[0] * chords[0] + shares[1] * chords[1];
    const Point<T> along = T(1 / dot(sum, sum)) * sum;
    const Point<T> across = sign * left_of(along);
    return ChordJet<T>::of(
        shares, T(0), across,
        {T(-along.x) * across - across.x * along, T(-along.y) * across - across.y * along});
  }

  /// Below this, the series that follows is as good as the closed form.
  static bool is_slight(const T& a) { return magnitude(a) < (epsilon<T>() > 1e-10 ? 0.5 : 0.08); }

  /// a / sin a, and its two derivatives.
  static std::array<T, 3> stretching(const T& a) {
    using std::cos;
    using std::sin;
    if (is_slight(a)) {
      const T s = a * a;
      return {T(1 + s * (100800 + s * (11760 + s * (1240 + s * 127))) / 604800),
              T(a * (25200 + s * (5880 + s * (930 + s * 127))) / 75600),
              T((25200 + s * (17640 + s * (4650 + s * 889))) / 75600)};
    }
    const T sine = sin(a);
    const T cot = cos(a) / sine;
    return {T(a / sine), T((1 - a * cot) / sine), T((a * (1 + 2 * cot * cot) - 2 * cot) / sine)};
  }

  /// Likewise. The true (1/a − cot a) / 2 would let a slack link gain by looping through a floor.
  static std::array<T, 3> sagging(const T& a) {
    const Point<T> turn = direction(a);
    return {T(turn.y / 6), T(turn.x / 6), T(-turn.y / 6)};
  }
};

}  // namespace curvebeam::detail::contact
