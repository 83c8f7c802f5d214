#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/linalg/block_matrix.hpp>
#include <curvebeam/linalg/default_solvers.hpp>
#include <curvebeam/structure/assembly/freedoms.hpp>
#include <curvebeam/structure/skeleton/joints.hpp>
#include <curvebeam/structure/skeleton/warnings.hpp>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

namespace curvebeam::detail {

/// Looks for a motion that strains nothing. It asks the geometry alone, with every rigidly joined
/// part as one body, so that no contrast of stiffnesses can hide a mechanism or fake one.
template <Scalar T, Geometry G = Plane>
class MechanismCheck {
  static constexpr std::size_t dofs = G::dofs;
  using Way = Screw<T, G>;

 public:
  MechanismCheck(const Skeleton<T, G>& skeleton, const List<Tie<T, G>>& ties)
      : skeleton_(&skeleton) {
    find_bodies();
    for (const Support<T, G>& support : skeleton.supports)
      hold({support.end, std::nullopt, support.direction});
    for (const Tie<T, G>& tie : ties) hold(tie);
    for (std::size_t end = 0; end < body_of_.size(); ++end) {
      const std::size_t joint = skeleton.translations.find(end);
      if (!skeleton.bends(end) && end % 2 == 1) keep_length(end / 2);
      if (body_of_[end] == body_of_[joint]) continue;
      for (std::size_t i = 0; i < G::axes; ++i)
        rows_.push_back({term(end, Way::unit(i)), term(joint, T(-1) * Way::unit(i))});
    }
  }

  /// The complaint about such a motion, or nothing if there is none. Throws it as `InvalidModel`
  /// if no load could stop the motion, or if it comes of a joint that was forgotten.
  [[nodiscard]] std::string run(bool loads_may_hold, bool has_potentials) const {
    if (bodies_.size() == 1 && is_firmly_held()) return {};
    const std::vector<double> motion = softest_motion();
    double violation = 0;
    for (const Row& row : rows_) {
      violation = std::max(violation, std::abs(row[0].times(motion) + row[1].times(motion)));
    }
    if (violation >= std::max(1e-8, 100 * epsilon<T>())) return {};
    const std::string text = describe_motion(motion);
    const auto is_loose = [&](std::size_t end) {
      const T fraction = skeleton_->place_of(end).fraction;
      return (fraction == 0 || fraction == 1) && travels(end, motion);
    };
    for (const NearMiss<T>& miss : loose_ends(*skeleton_)) {
      if (!miss.is_on_side && (is_loose(miss.joint) || is_loose(miss.other)))
        refuse({text, "; ", describe(*skeleton_, miss)});
    }
    std::string complaint =
        text + "; add supports or springs, or take out a hinge" + loose_ends_hint(*skeleton_);
    if (!loads_may_hold || (!has_potentials && can_drift())) refuse({complaint});
    return complaint;
  }

 private:
  struct Body {
    PointIn<T, G> origin;
    double size;
  };

  /// A displacement in terms of one body's translation, and its rotation times its size.
  struct Term {
    std::size_t body = 0;
    std::array<double, dofs> factors{};

    [[nodiscard]] double times(const std::vector<double>& x) const {
      return std::inner_product(factors.begin(), factors.end(), &x[dofs * body], 0.0);
    }
  };
  using Row = std::array<Term, 2>;

  /// A joint of pin-ended pieces alone is a body too, which is kept from turning.
  void find_bodies() {
    const Skeleton<T, G>& skeleton = *skeleton_;
    Groups groups(2 * skeleton.pieces.size());
    for (std::size_t end = 0; end < 2 * skeleton.pieces.size(); ++end) {
      groups.unite(end,
                   (skeleton.bends(end) ? skeleton.rotations : skeleton.translations).find(end));
      if (skeleton.bends(end)) groups.unite(end, end ^ 1U);
    }

    for (std::size_t end = 0; end < 2 * skeleton.pieces.size(); ++end) {
      const std::size_t first = groups.find(end);
      if (first == end) bodies_.push_back({skeleton.standing(end), 0});
      body_of_.push_back(first == end ? bodies_.size() - 1 : body_of_[first]);
      for (std::size_t i = G::axes; i < dofs && first == end && !skeleton.bends(end); ++i)
        rows_.push_back({Term{body_of_[end]}, Term{}})[0].factors[i] = 1;
      Body& body = bodies_[body_of_[end]];
      if (first == end || (end % 2 == 0 && skeleton.bends(end)))
        body.size = std::max(
            body.size, size_of(skeleton.standing(end) - body.origin) + skeleton.lengths[end / 2]);
    }
  }

  [[nodiscard]] Term term(std::size_t end, const Screw<T, G>& direction,
                          const PointIn<T, G>& beside = {}) const {
    const Body& body = bodies_[body_of_[end]];
    const Way lever{{}, cross(skeleton_->standing(end) - body.origin + beside, direction.linear)};
    Term made{body_of_[end]};
    for (std::size_t i = 0; i < dofs; ++i)
      made.factors[i] = to_double(direction[i]) + to_double(lever[i]) / body.size;
    return made;
  }

  /// A tie between two ends resists their turning.
  void hold(const Tie<T, G>& tie) {
    const auto hub = [&](std::size_t end) {
      return tie.direction.turns() ? skeleton_->rotations.find(end) : end;
    };
    const std::size_t end = hub(tie.end);
    if (tie.direction.turns() && !skeleton_->bends(end)) return;
    if (!tie.other) {
      rows_.push_back({term(end, tie.direction, tie.lever), Term{}});
      grounds_.push_back({end, tie.direction.linear});
      return;
    }
    const std::size_t other = hub(*tie.other);
    if (body_of_[end] == body_of_[other]) return;
    const std::array<double, 2> sizes{bodies_[body_of_[end]].size, bodies_[body_of_[other]].size};
    const double least = std::min(sizes[0], sizes[1]);
    rows_.push_back({term(end, static_cast<T>(least / sizes[0]) * tie.direction),
                     term(other, static_cast<T>(-least / sizes[1]) * tie.direction)});
  }

  void keep_length(std::size_t piece) {
    const PointIn<T, G> chord = skeleton_->standing(2 * piece + 1) - skeleton_->standing(2 * piece);
    if (body_of_[2 * piece] == body_of_[2 * piece + 1] || size_of(chord) == 0) return;
    const Screw<T, G> axis{static_cast<T>(1 / size_of(chord)) * chord};
    rows_.push_back({term(2 * piece + 1, axis), term(2 * piece, T(-1) * axis)});
  }

  /// Whether some connected part can move along as a whole, which no dead load can resist.
  CURVEBEAM_DETAIL_COLD [[nodiscard]] bool can_drift() const {
    Groups parts = skeleton_->translations;
    for (std::size_t end = 0; end < body_of_.size(); end += 2) parts.unite(end, end + 1);
    List<List<PointIn<T, G>>> held(body_of_.size());  // orthonormal, for each part
    for (auto [end, way] : grounds_) {
      List<PointIn<T, G>>& known = held[parts.find(end)];
      for (const PointIn<T, G>& other : known) way = way - dot(other, way) * other;
      if (size_of(way) > std::sqrt(epsilon<T>())) known.push_back(T(1 / norm(way)) * way);
    }
    for (std::size_t end = 0; end < body_of_.size(); ++end) {
      if (held[parts.find(end)].size() < G::axes) return true;
    }
    return false;
  }

  /// The common case of one body, by the pivots of its normal equations.
  [[nodiscard]] bool is_firmly_held() const {
    constexpr double firm = 1e-4;  // of the trace; anything less is left to inverse iteration
    std::array<std::array<double, dofs>, dofs> a{};
    for (const Row& row : rows_) {
      for (std::size_t i = 0; i < dofs * dofs; ++i)
        a[i / dofs][i % dofs] += row[0].factors[i / dofs] * row[0].factors[i % dofs];
    }
    double trace = 0;
    for (std::size_t p = 0; p < dofs; ++p) trace += a[p][p];
    for (std::size_t p = 0; p < dofs; ++p) {
      if (!(a[p][p] > firm * trace)) return false;
      for (std::size_t i = p + 1; i < dofs; ++i) {
        for (std::size_t j = p + 1; j < dofs; ++j) a[i][j] -= a[i][p] * a[p][j] / a[p][p];
      }
    }
    return true;
  }

  /// Inverse iteration on the slightly shifted normal equations. The largest entry is 1.
  [[nodiscard]] CURVEBEAM_DETAIL_COLD std::vector<double> softest_motion() const {
    constexpr std::size_t width = 2 * dofs;
    const std::size_t size = dofs * bodies_.size();
    // Each row is a block of rank one, and so is each entry of the shift.
    List<int> places(width * (rows_.size() + size), -1);
    List<std::array<double, width>> factors(rows_.size() + size);
    std::vector<double> diagonal(size, 1);
    for (std::size_t i = 0; i < width * rows_.size(); ++i) {
      const Term& term = rows_[i / width][i / dofs % 2];
      const double factor = factors[i / width][i % width] = term.factors[i % dofs];
      if (factor != 0) places[i] = static_cast<int>(dofs * term.body + i % dofs);
      diagonal[dofs * term.body + i % dofs] += factor * factor;
    }
    std::vector<double> motion(size);
    for (std::size_t i = 0; i < size; ++i) {
      places[width * (rows_.size() + i)] = static_cast<int>(i);
      factors[rows_.size() + i][0] = std::sqrt(16 * epsilon<double>() * diagonal[i]);
      motion[i] = std::sin(static_cast<double>(1 + i * (1 + i)));
    }
    BlockMatrix<double, width> matrix(static_cast<int>(size), places,
                                      symmetric_solvers<double>().working);
    for (std::size_t b = 0; b < factors.size(); ++b) matrix.add_square(b, factors[b]);
    if (!matrix.factor()) refuse({"the structure is a mechanism; add supports"});
    for (int pass = 0; pass < 4; ++pass) {
      matrix.solve(std::vector<double>(motion), motion);
      double largest = 0;
      for (const double value : motion) largest = std::max(largest, std::abs(value));
      for (double& value : motion) value /= largest;
    }
    return motion;
  }

  /// In any of its first `ways`.
  [[nodiscard]] bool moves(std::size_t end, std::size_t ways,
                           const std::vector<double>& motion) const {
    for (std::size_t i = 0; i < ways; ++i) {
      if (std::abs(term(end, Way::unit(i)).times(motion)) > 1e-6) return true;
    }
    return false;
  }

  [[nodiscard]] bool travels(std::size_t end, const std::vector<double>& motion) const {
    return moves(end, G::axes, motion);
  }

  CURVEBEAM_DETAIL_COLD [[nodiscard]] std::string describe_motion(
      const std::vector<double>& motion) const {
    std::string text = "the structure is a mechanism: with no resistance,";
    std::size_t count = 0;
    for (std::size_t end = 0; end < 2 * skeleton_->drawn; ++end) {
      if (end % 2 == 0 && skeleton_->pieces[end / 2].first_stretch > 0) continue;
      if (moves(end, dofs, motion) && ++count <= 6) {
        text += message({count > 1 ? ", " : " ", skeleton_->name(end),
                         travels(end, motion) ? " is free to move" : " is free to turn"});
      }
    }
    return count > 6 ? message({text, ", and so are ", count - 6, " more ends"}) : text;
  }

  struct Ground {
    std::size_t end;
    PointIn<T, G> direction;
  };

  const Skeleton<T, G>* skeleton_;
  List<Ground> grounds_;
  List<Body> bodies_;
  List<std::size_t> body_of_;  ///< for each end
  List<Row> rows_;             ///< each a displacement that must be zero
};

}  // namespace curvebeam::detail
