#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/dynamic/collocation.hpp>
#include <curvebeam/element/dynamic/row.hpp>
#include <curvebeam/element/dynamic/slice.hpp>
#include <curvebeam/element/dynamic/wave_demand.hpp>
#include <curvebeam/linalg/inverse.hpp>
#include <span>

namespace curvebeam::detail {

/// One step of a member in a state.
template <Scalar T, Geometry G>
struct SlicedStep {
  Step<T> step;
  std::array<Slice<T, G>, Collocation<T>::size> slices{};
  // In space, at its start:
  TurnIn<T, G> moment = TurnIn<T, G>();        ///< that the member carries, just past the next
  TurnIn<T, G> point_couple = TurnIn<T, G>();  ///< a dead one
  WaveDemand demand{};
};

/// A span in small harmonic motion, in its own axes. Its solutions are y = Y(s) z, where Y starts
/// as the identity but for the skew force, and z is constant but for loads. Reciprocity gives their
/// effect: z′ = J Uᵀ load, for the rows U of Y that are motions.
template <Scalar T, Geometry G>
class DynamicSpan {
  static constexpr std::size_t dofs = G::dofs;
  static constexpr std::size_t size = 2 * dofs;
  static constexpr std::size_t order = Collocation<T>::size;
  using Way = Screw<T, G>;
  using Row = LaneRow<T, size>;
  using Solutions = std::array<Row, size>;
  using Motions = std::array<Row, dofs>;

 public:
  /// Only the first `live` ways of moving are real: a cable has no rotation, and a truss bar only
  /// stretches. The others are idle stand-ins, so that one set of equations serves all.
  DynamicSpan(std::span<const SlicedStep<T, G>> steps, const WaveDemand& demand, std::size_t live,
              double tolerance)
      : axes(steps[0].slices[0].axes),
        live_(live),
        tolerance_(tolerance),
        pressure_(steps[0].slices[0].pressure),
        moment_(own(steps[0].moment - steps[0].point_couple)) {
    nodes_.reserve(order * steps.size());
    for (const SlicedStep<T, G>& step : steps) {
      point_couples_.push_back(own(step.point_couple));
      has_couples_ = has_couples_ || (!is_plane<G> && magnitude(step.point_couple) > 0);
      for (std::size_t j = 0; j < order; ++j) add_node(step.slices[j], j);
    }
    const double bending =
        demand.bending > 0 ? demand.bending : demand.sliding / (demand.length * demand.length);
    const double force = demand.length / (bending * demand.length * demand.length + demand.sliding);
    for (std::size_t i = 0; i < dofs; ++i) {
      units_[i] = i < G::axes ? demand.length : 1;
      units_[dofs + i] = i < G::axes ? force : 1 / bending;
    }
  }

  AxesIn<T, G> axes;

  [[nodiscard]] std::size_t node_count() const { return nodes_.size(); }
  [[nodiscard]] const Lump<T, G>& lump(std::size_t node) const { return nodes_[node].lump; }

  /// Solves its equations at ω² = `square`.
  void march(const T& square) {
    if (has_couples_) march(square, true, adjoints_);
    const Solutions end = march(square, false, motions_);
    Square<T, dofs> flexibility;
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) transfer_[i][j] = end[i][j];
    }
    for (std::size_t i = 0; i < dofs * dofs; ++i) {
      const std::size_t row = i / dofs;
      const std::size_t column = dofs + i % dofs;
      flexibility[row][i % dofs] =
          transfer_[row][column] * static_cast<T>(units_[column] / units_[row]);
    }
    inverse_ = inverse_of(flexibility);
    for (std::size_t i = 0; i < dofs * dofs; ++i)
      inverse_[i / dofs][i % dofs] *= static_cast<T>(units_[dofs + i / dofs] / units_[i % dofs]);
  }

  /// The loads on its two nodes that keep them so moved. W keeps a stiff span's rounding from
  /// drowning a soft mode.
  template <Scalar W>
  [[nodiscard]] Block<W, dofs> stiffness() const {
    Block<W, dofs> k;
    for (std::size_t j = 0; j < size; ++j) {
      const Way skew = j < dofs ? skew_force<T, G>(pressure_, moment_, Way::unit(j)) : Way{};
      for (std::size_t i = 0; i < dofs; ++i) {
        k[i][j] = j < dofs ? W(0) : convert<W>(inverse_[i][j - dofs]);
        for (std::size_t m = 0; m < dofs && j < dofs; ++m)
          k[i][j] -= convert<W>(inverse_[i][m]) * convert<W>(transfer_[m][j]);
      }
      for (std::size_t i = dofs; i < size; ++i) {
        k[i][j] = j < dofs ? W(-convert<W>(transfer_[i][j])) : W(0);
        for (std::size_t m = 0; m < dofs; ++m)
          k[i][j] -= convert<W>(transfer_[i][dofs + m]) * k[m][j];
      }
      for (std::size_t i = 0; i < dofs; ++i) k[i][j] += convert<W>(skew[i]);
    }
    return k;
  }

  /// What loads on its Gauss points come to at its two nodes.
  std::array<Way, 2> reduce(const T* loads) {
    Row sum;
    for (std::size_t n = 0; n < nodes_.size(); ++n) sum.add(T(1), work(n, loads));
    const std::array<T, size> z = crossed(sum);
    const Way first = half(z, 0);
    const Way second = half(z, dofs);
    drift_ = times(transfer_, 0, 0, first) + times(transfer_, 0, dofs, second);
    const Way start = times(inverse_, 0, 0, drift_);
    return {start, times(transfer_, dofs, 0, first) + times(transfer_, dofs, dofs, second - start)};
  }

  /// Turns those loads into the motions of the Gauss points, once the nodes' are known.
  void recover(const Way& start, const Way& end, T* values) const {
    const Way force = times(inverse_, 0, 0, end - drift_ - times(transfer_, 0, 0, start));
    std::array<T, size> first;
    unrolled<dofs>([&](auto i) {
      first[i] = start[i];
      first[dofs + i] = force[i];
    });
    Row z(first);
    const Collocation<T>& rule = Collocation<T>::rule();
    for (std::size_t base = 0; base < nodes_.size(); base += order) {
      std::array<Row, order> gains;
      for (std::size_t j = 0; j < order; ++j) gains[j] = Row(crossed(work(base + j, values)));
      for (std::size_t i = 0; i < order; ++i) {
        Row here = z;
        here.add_sum(rule.shares[i], gains);
        unrolled<dofs>(
            [&](auto k) { values[dofs * (base + i) + k] = motions_[base + i][k].times(here); });
      }
      for (const Row& gain : gains) z.add(T(1), gain);
    }
  }

 private:
  /// In each sweep, forces come of motions, moments of forces, rotations of moments, and so on.
  static constexpr std::array<std::array<std::size_t, 2>, 4> sweep{
      {{dofs, dofs + G::axes}, {dofs + G::axes, size}, {G::axes, dofs}, {0, G::axes}}};
  /// A tame step needs a quarter of these.
  static constexpr int most_sweeps = 2 * std::numeric_limits<Real<T>>::digits;

  struct Node {
    Square<T, size> rates;  ///< by the share of the step
    Lump<T, G> lump;
    TurnIn<T, G> couple;  ///< likewise
    PointIn<T, G> tilt;   ///< a cable turns by this × δF
  };

  [[nodiscard]] TurnIn<T, G> own(const TurnIn<T, G>& turn) const {
    return into_axes(axes, Way{{}, turn}).turn;
  }

  void add_node(const Slice<T, G>& slice, std::size_t index) {
    const T speed = slice.length / Collocation<T>::rule().weights[index];
    const AxesIn<T, G> relative = axes_within(axes, slice.axes);
    Node& node = nodes_.push_back({rates_of(slice, axes),
                                   {slice.length * slice.inertia, relative},
                                   TurnIn<T, G>(speed * own(slice.couple)),
                                   {}});
    for (auto& row : node.rates) {
      for (T& rate : row) rate *= speed;
    }
    has_couples_ = has_couples_ || (!is_plane<G> && magnitude(slice.couple) > 0);
    if (live_ == G::axes) node.tilt = from_axes(relative, slice.tilt);
  }

  /// Dead moments make the equations unsymmetric. The `adjoint` ones then stand in for U.
  Solutions march(const T& square, bool adjoint, List<Motions>& motions) const {
    motions.resize(nodes_.size());
    Solutions y;
    for (std::size_t i = 0; i < size; ++i) {
      std::array<T, size> row;
      for (std::size_t j = 0; j < size; ++j) {
        row[j] = T(i == j ? 1 : 0);
        if (i >= dofs && j < dofs)
          row[j] = skew_force<T, G>(pressure_, moment_, Way::unit(j))[i - dofs];
      }
      y[i] = Row(row);
    }
    for (std::size_t base = 0; base < nodes_.size(); base += order) {
      std::array<Square<T, size>, order> rates;
      for (std::size_t j = 0; j < order; ++j) rates[j] = rates_at(base, j, square, adjoint);
      for (std::size_t i = 0; i < turns<G> * turns<G> && adjoint; ++i) {
        y[size - 1 - i / turns<G>].add(couple_rate(point_couples_[base / order],
                                                   dofs - 1 - i / turns<G>, G::axes + i % turns<G>),
                                       y[G::axes + i % turns<G>]);
      }
      const std::array<Solutions, order> stages = inlined<T>([&] { return collocate(rates, y); });
      for (std::size_t j = 0; j < order; ++j)
        motions[base + j] = motions_in(stages[j], nodes_[base + j]);
    }
    return y;
  }

  /// An entry of the map from φ to φ × couple.
  static T couple_rate([[maybe_unused]] const TurnIn<T, G>& couple, std::size_t row,
                       std::size_t column) {
    return 2 * skew_force<T, G>(T(0), couple, Way::unit(column))[row];
  }

  [[nodiscard]] Square<T, size> rates_at(std::size_t base, std::size_t index, const T& square,
                                         bool adjoint) const {
    const Node& node = nodes_[base + index];
    Square<T, size> rates = node.rates;
    const T factor = square / Collocation<T>::rule().weights[index];
    for (std::size_t i = 0; i < std::min(live_, G::axes); ++i)
      rates[dofs + i][i] += factor * node.lump.root_mass * node.lump.root_mass;
    for (std::size_t j = G::axes; j < dofs && (node.lump.is_turning || adjoint); ++j) {
      const Way moment = node.lump.times(Way::unit(j));
      for (std::size_t i = G::axes; i < dofs; ++i)
        rates[dofs + i][j] +=
            factor * moment[i] + (adjoint ? couple_rate(node.couple, i, j) : T(0));
    }
    return rates;
  }

  /// Carries y over a step by Picard's iteration, and returns it at the Gauss points.
  std::array<Solutions, order> collocate(const std::array<Square<T, size>, order>& rates,
                                         Solutions& y) const {
    const Collocation<T>& rule = Collocation<T>::rule();
    std::array<Solutions, order> stages;
    stages.fill(y);
    Solutions end = y;
    for (int pass = 0, spare = 2 * derivative_order<T>; pass < most_sweeps; ++pass) {
      double change = 0;
      for (const auto& [first, last] : sweep) {
        for (std::size_t i = first; i < last; ++i) {
          std::array<Row, order> slopes;
          for (std::size_t j = 0; j < order; ++j) slopes[j].add_sum(rates[j][i], stages[j]);
          Row next = y[i];
          for (std::size_t j = 0; j < order; ++j) {
            Row stage = y[i];
            stage.add_sum(rule.integrals[j], slopes);
            stages[j][i] = stage;
          }
          next.add_sum(rule.weights, slopes);
          Row moved = next;
          moved.add(T(-1), end[i]);
          double sum = 0;
          unrolled<size>([&](auto k) { sum += magnitude(moved[k]) * units_[k]; });
          change += sum / units_[i];
          end[i] = next;
        }
      }
      if (change <= tolerance_ && spare-- <= 0) break;
    }
    y = end;
    return stages;
  }

  [[nodiscard]] Motions motions_in(const Solutions& y, const Node& node) const {
    Motions motions;
    std::copy_n(y.begin(), live_, motions.begin());
    for (std::size_t k = 0; k < G::axes && live_ == G::axes; ++k) {
      const Way turn{{}, cross(node.tilt, along_axis<G>(k, T(1)))};
      for (std::size_t i = G::axes; i < dofs; ++i) motions[i].add(turn[i], y[dofs + k]);
    }
    return motions;
  }

  /// Uᵀ load, at one Gauss point.
  [[nodiscard]] Row work(std::size_t node, const T* loads) const {
    const Motions& motions = (has_couples_ ? adjoints_ : motions_)[node];
    Row sum;
    unrolled<dofs>([&](auto i) { sum.add(loads[dofs * node + i], motions[i]); });
    return sum;
  }

  /// J x.
  static std::array<T, size> crossed(const Row& x) {
    std::array<T, size> entries;
    unrolled<dofs>([&](auto i) {
      entries[i] = -x[dofs + i];
      entries[dofs + i] = x[i];
    });
    return entries;
  }

  static Way half(const std::array<T, size>& z, std::size_t first) {
    Way part;
    unrolled<dofs>([&](auto i) { part[i] = z[first + i]; });
    return part;
  }

  /// By the block of a matrix that starts at a row and a column.
  template <std::size_t Size>
  static Way times(const Square<T, Size>& matrix, std::size_t row, std::size_t column,
                   const Way& x) {
    Way product;
    unrolled<dofs * dofs>([&](auto i) {
      product[i / dofs] += matrix[row + i / dofs][column + i % dofs] * x[i % dofs];
    });
    return product;
  }

  std::size_t live_;
  double tolerance_;
  T pressure_;
  TurnIn<T, G> moment_;
  std::array<double, size> units_{};  ///< natural sizes of the entries of y
  List<Node> nodes_;
  List<TurnIn<T, G>> point_couples_;
  bool has_couples_ = false;
  // Of the last march:
  List<Motions> motions_;
  List<Motions> adjoints_;
  Square<T, size> transfer_{};
  Square<T, dofs> inverse_{};  ///< of its flexibility
  Way drift_;                  ///< of its end, under the last loads alone
};

}  // namespace curvebeam::detail
