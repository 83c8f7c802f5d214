#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/material/bilinear.hpp>
#include <curvebeam/material/concept.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace curvebeam {

/// What yielding does to the range of stress in which a fibre is elastic.
enum class Hardening {
  isotropic,  ///< widens it
  kinematic   ///< shifts it, by Masing's rule
};

namespace detail {

/// A stress curve from first yield on, which is flat beyond its last point.
template <Scalar T>
using StressTable = std::vector<Point<T>>;

/// From a point to the next.
template <Scalar T>
T slope_beyond(const StressTable<T>& table, std::size_t i) {
  if (i + 1 == table.size()) return T(0);
  return (table[i + 1].y - table[i].y) / (table[i + 1].x - table[i].x);
}

/// A fibre that has flowed by p in all, and is strained by x beyond its plastic strain, has the
/// stress that the table gives for p + |x|, if that is less than E |x|.
template <Scalar T>
class IsotropicCurve {
 public:
  using scalar_type = T;
  using History = std::array<T, 3>;  ///< the plastic strain, p, and the yield strain's rise

  explicit IsotropicCurve(std::shared_ptr<const StressTable<T>> table)
      : table_(std::move(table)), modulus_(table_->front().y / table_->front().x) {}

  [[nodiscard]] MaterialResponse<T> respond(const T& strain, History& history) const {
    using std::abs;
    const T beyond = strain - history[0];
    const T reach = history[1] + abs(beyond);
    const MaterialResponse<T> elastic{T(modulus_ * beyond), modulus_};
    if (reach <= table_->front().x) return elastic;
    const std::size_t i = segment_of(reach);
    const T slope = slope_beyond(*table_, i);
    const T stress = (*table_)[i].y + slope * (reach - (*table_)[i].x);
    if (stress >= abs(elastic.stress)) return elastic;
    const T signed_stress = beyond > 0 ? stress : T(-stress);
    history = {T(strain - signed_stress / modulus_), T(reach - stress / modulus_),
               T(stress / modulus_ - table_->front().x)};
    return {signed_stress, slope};
  }

  [[nodiscard]] T stored_energy(const T& strain, const History& history) const {
    return modulus_ * (strain - history[0]) * (strain - history[0]) / 2;
  }

  /// ∫σ dp, by the trapezoidal rule between the table's points, where it is exact.
  [[nodiscard]] T dissipated_energy(const History& before, const History& after) const {
    const auto on_curve = [&](const History& history) {
      const T elastic = table_->front().x + history[2];
      return Point<T>{T(history[1] + elastic), T(modulus_ * elastic)};
    };
    Point<T> from = on_curve(before);
    const Point<T> last = on_curve(after);
    T sum(0);
    const auto add = [&](const Point<T>& to) {
      sum += (from.y + to.y) / 2 * (to.x - from.x - (to.y - from.y) / modulus_);
      from = to;
    };
    for (std::size_t i = segment_of(from.x) + 1; i <= segment_of(last.x); ++i) add((*table_)[i]);
    add(last);
    return sum;
  }

  void watch_kinks(const LayerEnds<T, History>& ends, NextKink<T>& kink) const {
    for (const int sign : {1, -1}) {
      const auto beyond = [&](std::size_t i) -> T {
        return sign * (ends.strain[i] - ends.history[i][0]);
      };
      const auto excess = [&](std::size_t i) -> T {
        return beyond(i) - table_->front().x - ends.history[i][2];
      };
      if (excess(0) < 0 && excess(1) < 0) continue;
      kink.watch(excess);
      const auto reach = [&](std::size_t i) -> T { return ends.history[i][1] + beyond(i); };
      const std::size_t here = segment_of(reach(0) + kink.after * (reach(1) - reach(0)));
      // Rounding may put a kink that has just been passed on either side.
      for (std::size_t k = std::max<std::size_t>(here, 2) - 1;
           k < std::min(here + 3, table_->size()); ++k)
        kink.watch([&](std::size_t i) -> T { return reach(i) - (*table_)[k].x; });
    }
  }

 private:
  [[nodiscard]] std::size_t segment_of(const T& strain) const {
    const auto next = std::upper_bound(table_->begin() + 1, table_->end(), strain,
                                       [](const T& x, const Point<T>& p) { return x < p.x; });
    return static_cast<std::size_t>(next - 1 - table_->begin());
  }

  std::shared_ptr<const StressTable<T>> table_;
  T modulus_;
};

}  // namespace detail

/// A stress curve through points (strain, stress). The first is where it yields, and so gives the
/// modulus. Beyond the last the stress stays as it is.
template <Scalar T = double>
class Tabulated {
 public:
  using scalar_type = T;

  Tabulated(std::vector<Point<T>> points, Hardening hardening) : hardening_(hardening) {
    if (!points.empty() && points.front() == Point<T>{}) points.erase(points.begin());
    table_ = std::make_shared<const detail::StressTable<T>>(std::move(points));
  }

  void validate() const {
    const detail::StressTable<T>& table = *table_;
    if (table.empty() || table.size() > limits::table_points) {
      detail::refuse({"the stress table has ", table.size(),
                      " points beside the origin; give from ", "1 to ", limits::table_points});
    }
    for (const Point<T>& point : table)
      detail::require_finite(point, "a point of the stress table");
    detail::require_positive(table[0].y, "the yield stress, the first in the table,");
    detail::require_positive(table[0].x, "the strain at yield, the first in the table,");
    // Points that were meant to lie on the elastic line may be rounded off it.
    const T steepest = table[0].y / table[0].x * static_cast<T>(1 + default_tolerance<T>());
    for (std::size_t i = 0; i + 1 < table.size(); ++i) {
      if (!(table[i + 1].x > table[i].x)) {
        detail::refuse({"the stress table does not rise in strain, from ", table[i].x, " to ",
                        table[i + 1].x, "; list its points in order, each once"});
      }
      detail::about(
          [&] {
            return detail::message({"the stress table, after the strain ", table[i].x});
          },
          [&] {
            detail::require_hardening(detail::slope_beyond(table, i), steepest, "its slope");
            if (hardening_ == Hardening::kinematic) require_dissipation(i);
          });
    }
  }

  [[nodiscard]] detail::EitherComponents<detail::Slider<T>, detail::IsotropicCurve<T>> components()
      const {
    if (hardening_ == Hardening::isotropic)
      return detail::List<detail::IsotropicCurve<T>>{detail::IsotropicCurve<T>(table_)};
    // Iwan's model: a slider for each point, which takes away the slope that is lost there.
    detail::List<detail::Slider<T>> sliders;
    T slope = table_->front().y / table_->front().x;
    for (std::size_t i = 0; i < table_->size(); ++i) {
      const T next = detail::slope_beyond(*table_, i);
      sliders.push_back({T(slope - next), (*table_)[i].x, T(0)});
      slope = next;
    }
    return sliders;
  }

 private:
  /// By Masing's rule, the stress less the strain times the slope is what each strain dissipates.
  void require_dissipation(std::size_t point) const {
    const T secant = (*table_)[point].y / (*table_)[point].x;
    const T slope = detail::slope_beyond(*table_, point);
    if (slope <= secant * static_cast<T>(1 + default_tolerance<T>())) return;
    detail::refuse({"its slope is ", slope, ", above the stress over the strain, ", secant,
                    ", so kinematic hardening would create energy; make it isotropic, or use ",
                    "Superelastic"});
  }

  std::shared_ptr<const detail::StressTable<T>> table_;
  Hardening hardening_;
};

}  // namespace curvebeam
