#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/linalg/block_matrix.hpp>
#include <curvebeam/linalg/default_solvers.hpp>
#include <curvebeam/structure/assembly/freedoms.hpp>
#include <curvebeam/structure/skeleton/joints.hpp>
#include <curvebeam/structure/skeleton/warnings.hpp>
#include <optional>
#include <string>
#include <vector>

namespace curvebeam::detail {

/// Looks for a motion that strains nothing. It asks the geometry alone, with every rigidly joined
/// part as one body, so that no contrast of stiffnesses can hide a mechanism or fake one.
template <Scalar T>
class MechanismCheck {
 public:
  MechanismCheck(const Skeleton<T>& skeleton, const List<Tie<T>>& ties) : skeleton_(&skeleton) {
    find_bodies(ties);
    for (const Support<T>& support : skeleton.supports)
      hold({support.end, std::nullopt, support.direction});
    for (const Tie<T>& tie : ties) {
      if (!tie.other) hold(tie);
    }
    for (std::size_t end = 0; end < body_of_.size(); ++end) {
      const std::size_t joint = skeleton.translations.find(end);
      if (!skeleton.bends(end) && end % 2 == 1) keep_length(end / 2);
      if (body_of_[end] == body_of_[joint]) continue;
      for (const Dof dof : {Dof::x, Dof::y}) {
        rows_.push_back({term(end, unit_triple<T>(dof)), term(joint, T(-1) * unit_triple<T>(dof))});
      }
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
    Point<T> origin;
    double size;
  };

  /// A displacement in terms of one body's x, y and rotation times size.
  struct Term {
    std::size_t body = 0;
    std::array<double, 3> factors{};

    [[nodiscard]] double times(const std::vector<double>& x) const {
      return factors[0] * x[3 * body] + factors[1] * x[3 * body + 1] + factors[2] * x[3 * body + 2];
    }
  };
  using Row = std::array<Term, 2>;

  /// A joint of pin-ended pieces alone is a body too, which is kept from turning.
  void find_bodies(const List<Tie<T>>& ties) {
    const Skeleton<T>& skeleton = *skeleton_;
    Groups groups(2 * skeleton.pieces.size());
    for (std::size_t end = 0; end < 2 * skeleton.pieces.size(); ++end) {
      groups.unite(end,
                   (skeleton.bends(end) ? skeleton.rotations : skeleton.translations).find(end));
      if (skeleton.bends(end)) groups.unite(end, end ^ 1U);
    }
    for (const Tie<T>& tie : ties) {
      if (tie.other) groups.unite(tie.end, *tie.other);
    }
    for (std::size_t end = 0; end < 2 * skeleton.pieces.size(); ++end) {
      const std::size_t first = groups.find(end);
      if (first == end) bodies_.push_back({skeleton.positions[end], 0});
      body_of_.push_back(first == end ? bodies_.size() - 1 : body_of_[first]);
      if (first == end && !skeleton.bends(end))
        rows_.push_back({Term{body_of_[end], {0, 0, 1}}, Term{}});
      Body& body = bodies_[body_of_[end]];
      if (first == end || (end % 2 == 0 && skeleton.bends(end)))
        body.size = std::max(
            body.size, size_of(skeleton.positions[end] - body.origin) + skeleton.lengths[end / 2]);
    }
  }

  [[nodiscard]] Term term(std::size_t end, const Triple<T>& direction,
                          const Point<T>& beside = {}) const {
    const Body& body = bodies_[body_of_[end]];
    const double lever =
        to_double(cross(skeleton_->positions[end] - body.origin + beside, direction.xy));
    return {body_of_[end],
            {to_double(direction.xy.x), to_double(direction.xy.y),
             to_double(direction.turn) + lever / body.size}};
  }

  void hold(const Tie<T>& tie) {
    const std::size_t end = tie.direction.turn != 0 ? skeleton_->rotations.find(tie.end) : tie.end;
    if (tie.direction.turn != 0 && !skeleton_->bends(end)) return;
    rows_.push_back({term(end, tie.direction, tie.lever), Term{}});
    grounds_.push_back({end, {to_double(tie.direction.xy.x), to_double(tie.direction.xy.y)}});
  }

  void keep_length(std::size_t piece) {
    const Point<T> chord = skeleton_->positions[2 * piece + 1] - skeleton_->positions[2 * piece];
    if (body_of_[2 * piece] == body_of_[2 * piece + 1] || size_of(chord) == 0) return;
    const Triple<T> axis{static_cast<T>(1 / size_of(chord)) * chord, T(0)};
    rows_.push_back({term(2 * piece + 1, axis), term(2 * piece, T(-1) * axis)});
  }

  /// Whether some connected part can move along as a whole, which no dead load can resist.
  [[nodiscard]] bool can_drift() const {
    Groups parts = skeleton_->translations;
    for (std::size_t end = 0; end < body_of_.size(); end += 2) parts.unite(end, end + 1);
    List<std::array<double, 2>> firsts(body_of_.size());
    List<bool> is_held(body_of_.size());
    for (const auto& [end, way] : grounds_) {
      std::array<double, 2>& first = firsts[parts.find(end)];
      if (first[0] == 0 && first[1] == 0) first = way;
      is_held[parts.find(end)] |=
          std::abs(first[0] * way[1] - first[1] * way[0]) > std::sqrt(epsilon<T>());
    }
    for (std::size_t end = 0; end < body_of_.size(); ++end) {
      if (!is_held[parts.find(end)]) return true;
    }
    return false;
  }

  /// The common case of one body, by the determinant of its 3 × 3 normal equations.
  [[nodiscard]] bool is_firmly_held() const {
    std::array<std::array<double, 3>, 3> a{};
    for (const Row& row : rows_) {
      for (std::size_t i = 0; i < 9; ++i)
        a[i / 3][i % 3] += row[0].factors[i / 3] * row[0].factors[i % 3];
    }
    const double determinant = a[0][0] * (a[1][1] * a[2][2] - a[1][2] * a[1][2]) -
                               a[0][1] * (a[0][1] * a[2][2] - a[1][2] * a[0][2]) +
                               a[0][2] * (a[0][1] * a[1][2] - a[1][1] * a[0][2]);
    return determinant > 1e-7 * std::pow(a[0][0] + a[1][1] + a[2][2], 3);
  }

  /// Inverse iteration on the slightly shifted normal equations. The largest entry is 1.
  [[nodiscard]] std::vector<double> softest_motion() const {
    const std::size_t size = 3 * bodies_.size();
    // Each row is a block of rank one, and so is each entry of the shift.
    List<int> places(6 * (rows_.size() + size), -1);
    List<std::array<double, 6>> factors(rows_.size() + size);
    std::vector<double> diagonal(size, 1);
    for (std::size_t i = 0; i < 6 * rows_.size(); ++i) {
      const Term& term = rows_[i / 6][i / 3 % 2];
      const double factor = factors[i / 6][i % 6] = term.factors[i % 3];
      if (factor != 0) places[i] = static_cast<int>(3 * term.body + i % 3);
      diagonal[3 * term.body + i % 3] += factor * factor;
    }
    std::vector<double> motion(size);
    for (std::size_t i = 0; i < size; ++i) {
      places[6 * (rows_.size() + i)] = static_cast<int>(i);
      factors[rows_.size() + i][0] = std::sqrt(16 * epsilon<double>() * diagonal[i]);
      motion[i] = std::sin(static_cast<double>(1 + i * (1 + i)));
    }
    BlockMatrix<double, 6> matrix(static_cast<int>(size), places,
                                  &make_solver<double, DefaultSolver<double, true>>);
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

  [[nodiscard]] bool moves(std::size_t end, Dof dof, const std::vector<double>& motion) const {
    return std::abs(term(end, unit_triple<T>(dof)).times(motion)) > 1e-6;
  }

  [[nodiscard]] bool travels(std::size_t end, const std::vector<double>& motion) const {
    return moves(end, Dof::x, motion) || moves(end, Dof::y, motion);
  }

  [[nodiscard]] std::string describe_motion(const std::vector<double>& motion) const {
    std::string text = "the structure is a mechanism: with no resistance,";
    std::size_t count = 0;
    for (std::size_t end = 0; end < 2 * skeleton_->drawn; ++end) {
      if (end % 2 == 0 && skeleton_->pieces[end / 2].first_stretch > 0) continue;
      if ((travels(end, motion) || moves(end, Dof::rotation, motion)) && ++count <= 6) {
        text += message({count > 1 ? ", " : " ", skeleton_->name(end),
                         travels(end, motion) ? " is free to move" : " is free to turn"});
      }
    }
    return count > 6 ? message({text, ", and so are ", count - 6, " more ends"}) : text;
  }

  struct Ground {
    std::size_t end;
    std::array<double, 2> direction;
  };

  const Skeleton<T>* skeleton_;
  List<Ground> grounds_;
  List<Body> bodies_;
  List<std::size_t> body_of_;  ///< for each end
  List<Row> rows_;             ///< each a displacement that must be zero
};

}  // namespace curvebeam::detail
