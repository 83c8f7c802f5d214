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
#include <string>
#include <vector>

namespace curvebeam::detail {

/// Looks for a motion that strains nothing. It asks the geometry alone, with every rigidly joined
/// part as one body, so that no contrast of stiffnesses can hide a mechanism or fake one.
template <Scalar T>
class MechanismCheck {
 public:
  MechanismCheck(const Description<T>& description, const Freedoms<T>& freedoms,
                 const List<Tie<T>>& ties)
      : description_(&description), freedoms_(&freedoms) {
    find_bodies(ties);
    for (const Support<T>& support : description.supports) hold(support.end, support.direction);
    for (const Tie<T>& tie : ties) {
      if (!tie.other) hold(tie.end, tie.direction);
    }
    for (std::size_t end = 0; end < freedoms.ends.size(); ++end) {
      const std::size_t joint = freedoms.ends[end].joint;
      if (body_of_[end / 2] == body_of_[joint / 2]) continue;
      for (const Dof dof : {Dof::x, Dof::y}) {
        rows_.push_back({term(end, unit_triple<T>(dof)), term(joint, T(-1) * unit_triple<T>(dof))});
      }
    }
  }

  /// Throws `InvalidModel` if there is such a motion.
  void run() const {
    if (bodies_.size() == 1 && is_firmly_held()) return;
    const std::vector<double> motion = softest_motion();
    double violation = 0;
    for (const Row& row : rows_) {
      violation = std::max(violation, std::abs(row[0].times(motion) + row[1].times(motion)));
    }
    if (violation < std::max(1e-8, 100 * epsilon<T>())) report(motion);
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

  void find_bodies(const List<Tie<T>>& ties) {
    const std::size_t members = description_->bars.size();
    Groups groups(members);
    for (std::size_t end = 0; end < 2 * members; ++end) {
      groups.unite(end / 2, freedoms_->ends[end].hub / 2);
    }
    for (const Tie<T>& tie : ties) {
      if (tie.other) groups.unite(tie.end / 2, *tie.other / 2);
    }
    for (std::size_t member = 0; member < members; ++member) {
      const Point<T> start = description_->position(2 * member);
      const std::size_t first = groups.find(member);
      if (first == member) bodies_.push_back({start, 0});
      body_of_.push_back(first == member ? bodies_.size() - 1 : body_of_[first]);
      Body& body = bodies_[body_of_.back()];
      body.size = std::max(body.size, size_of(start - body.origin) + description_->length(member));
    }
  }

  [[nodiscard]] Term term(std::size_t end, const Triple<T>& direction) const {
    const Body& body = bodies_[body_of_[end / 2]];
    const double lever = to_double(cross(description_->position(end) - body.origin, direction.xy));
    return {body_of_[end / 2],
            {to_double(direction.xy.x), to_double(direction.xy.y),
             to_double(direction.turn) + lever / body.size}};
  }

  void hold(std::size_t end, const Triple<T>& direction) {
    rows_.push_back({term(end, direction), Term{}});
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

  [[noreturn]] void report(const std::vector<double>& motion) const {
    const std::size_t ends = freedoms_->ends.size();
    const auto moves = [&](std::size_t end, Dof dof) {
      return std::abs(term(end, unit_triple<T>(dof)).times(motion)) > 1e-6;
    };
    const auto travels = [&](std::size_t end) { return moves(end, Dof::x) || moves(end, Dof::y); };
    const auto is_loose = [&](std::size_t end) {
      return travels(end) || moves(end, Dof::rotation);
    };
    std::string text = "the structure is a mechanism: with no resistance,";
    std::size_t count = 0;
    for (std::size_t end = 0; end < ends; ++end) {
      if (is_loose(end) && ++count <= 6) {
        text += message({count > 1 ? ", " : " ", end_name(end),
                         travels(end) ? " is free to move" : " is free to turn"});
      }
    }
    if (count > 6) text += message({", and so are ", count - 6, " more ends"});
    for (const auto& [a, b] : touching_ends(*description_, ends)) {
      if (freedoms_->ends[a].joint != freedoms_->ends[b].joint && (is_loose(a) || is_loose(b))) {
        refuse({text, "; ", end_name(a), " and ", end_name(b),
                " touch but were never joined: call join, hinge or join_coincident"});
      }
    }
    refuse({text, "; add supports or springs, or take out a hinge"});
  }

  const Description<T>* description_;
  const Freedoms<T>* freedoms_;
  List<Body> bodies_;
  List<std::size_t> body_of_;  ///< for each member
  List<Row> rows_;             ///< each a displacement that must be zero
};

}  // namespace curvebeam::detail
