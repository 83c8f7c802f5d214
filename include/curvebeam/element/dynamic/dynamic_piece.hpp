#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/beam/inner_node.hpp>
#include <curvebeam/element/dynamic/dynamic_span.hpp>
#include <curvebeam/linalg/wide.hpp>

namespace curvebeam::detail {

/// A piece of any kind in small harmonic motion. Its Gauss points move as its spans make them, plus
/// as its ends carry them: a rigid piece has only the latter, and a truss bar stays straight by it.
/// Each point has `dofs` values, in the axes of its span or else in the `axes` of the whole.
template <Scalar T, Geometry G>
struct DynamicPiece {
  static constexpr std::size_t dofs = G::dofs;
  using W = Wide<T>;
  using Way = Screw<T, G>;

  struct Carried {
    std::array<Way, 2 * dofs> by_ends;
    Lump<T, G> lump;
  };

  std::size_t live = dofs;  ///< as for `DynamicSpan`
  List<DynamicSpan<T, G>> spans;
  List<Carried> carried;  ///< for each Gauss point, or empty
  /// What contacts add to the stiffness of each node of its spans, in global axes; or empty.
  List<ScrewMap<W, G>> stays;
  AxesIn<T, G> axes{};
  T swinging = T(0);  ///< a truss bar's stiffness across itself

  /// Calls `visit(lump)` for each Gauss point.
  template <class Visit>
  void for_each_lump(const Visit& visit) const {
    for (const Carried& point : carried) visit(point.lump);
    for (std::size_t s = 0; s < spans.size() && carried.empty(); ++s) {
      for (std::size_t n = 0; n < spans[s].node_count(); ++n) visit(spans[s].lump(n));
    }
  }

  /// Its dynamic stiffness between its ends at ω² = `square`. Returns how many frequencies below
  /// that it has when they are clamped.
  int factor(const T& square, bool symmetrise, Block<W, dofs>& block) {
    for (auto& row : block) row.fill(W(0));
    inner_.clear();
    int below = 0;
    for (std::size_t s = 0; s < spans.size(); ++s) {
      spans[s].march(square);
      Block<W, dofs> k = spans[s].template stiffness<W>();
      for (std::size_t i = 0; i < k.size() * k.size(); ++i) {
        if (is_idle(s, i / k.size()) || is_idle(s, i % k.size()))
          k[i / k.size()][i % k.size()] = W(0);
      }
      inlined<T>([&] { turn(spans[s].axes, k); });
      for (std::size_t i = 0; !stays.empty() && i < (s + 1 == spans.size() ? 2 : 1) * dofs; ++i) {
        for (std::size_t j = 0; j < dofs; ++j)
          k[i][i - i % dofs + j] += stays[s + i / dofs][i % dofs][j];
      }
      if (symmetrise) make_symmetric(k);
      if (s == 0) {
        block = k;
        continue;
      }
      InnerNode<W, G> node;
      node.eliminate(block, k, [&](std::size_t /*index*/, const W& pivot) {
        below += pivot < 0 ? 1 : 0;
        return W(1 / pivot);
      });
      // Rounding the factors of a matrix does its soft modes no harm.
      inner_.push_back(node.template rounded<T>());
    }
    if (!carried.empty()) add_carried(square, block);
    return below;
  }

  /// What loads on its Gauss points come to at its ends.
  std::array<Way, 2> reduce(const T* loads) {
    nodes_.assign(spans.size() + 1, {});
    const T* own = loads;
    for (std::size_t s = 0; s < spans.size(); own += dofs * spans[s++].node_count()) {
      const std::array<Way, 2> lumped = spans[s].reduce(own);
      for (const std::size_t side : {0U, 1U})
        nodes_[s + side] = nodes_[s + side] + from_axes(spans[s].axes, real(s, side, lumped[side]));
      if (s > 0) inner_[s - 1].reduce(nodes_[s], nodes_[0], nodes_[s + 1]);
    }
    std::array<Way, 2> ends{nodes_.front(), nodes_.back()};
    for (std::size_t n = 0; n < carried.size(); ++n) {
      for (std::size_t j = 0; j < 2 * dofs; ++j)
        ends[j / dofs][j % dofs] += dot(carried[n].by_ends[j], way_at(&loads[dofs * n]));
    }
    return ends;
  }

  /// Turns those loads into motions, once its ends' are known.
  void recover(const std::array<Way, 2>& ends, T* values) {
    nodes_.front() = ends[0];
    nodes_.back() = ends[1];
    for (std::size_t s = inner_.size(); s > 0; --s)
      inner_[s - 1].recover(nodes_[s], nodes_[0], nodes_[s + 1]);
    T* own = values;
    for (std::size_t s = 0; s < spans.size(); own += dofs * spans[s++].node_count()) {
      spans[s].recover(real(s, 0, into_axes(spans[s].axes, nodes_[s])),
                       real(s, 1, into_axes(spans[s].axes, nodes_[s + 1])), own);
    }
    for (std::size_t n = 0; n < carried.size(); ++n) {
      Way move = spans.empty() ? Way{} : way_at(&values[dofs * n]);
      for (std::size_t j = 0; j < 2 * dofs; ++j)
        move = move + ends[j / dofs][j % dofs] * carried[n].by_ends[j];
      put(move, &values[dofs * n]);
    }
  }

  static Way way_at(const T* values) {
    Way way;
    unrolled<dofs>([&](auto i) { way[i] = values[i]; });
    return way;
  }

  static void put(const Way& way, T* values) {
    unrolled<dofs>([&](auto i) { values[i] = way[i]; });
  }

 private:
  /// The stand-ins are clamped at the piece's ends, and so stay at rest.
  [[nodiscard]] bool is_idle(std::size_t span, std::size_t entry) const {
    return entry % dofs >= live && span == (entry < dofs ? 0 : spans.size() - 1);
  }

  [[nodiscard]] Way real(std::size_t span, std::size_t side, Way way) const {
    if (live == dofs) return way;
    for (std::size_t i = live; i < dofs; ++i)
      way[i] = is_idle(span, dofs * side + i) ? T(0) : way[i];
    return way;
  }

  /// From these axes to the global ones.
  static void turn(const AxesIn<T, G>& own, Block<W, dofs>& k) {
    const AxesIn<W, G> wide = convert<W>(own);
    for (const bool by_rows : {true, false}) {
      for (std::size_t line = 0; line < 2 * k.size(); ++line) {
        const auto at = [&](std::size_t i) -> W& {
          const std::size_t along = dofs * (line % 2) + i;
          return by_rows ? k[line / 2][along] : k[along][line / 2];
        };
        Screw<W, G> part;
        unrolled<dofs>([&](auto i) { part[i] = at(i); });
        part = from_axes(wide, part);
        unrolled<dofs>([&](auto i) { at(i) = part[i]; });
      }
    }
  }

  void add_carried(const T& square, Block<W, dofs>& block) const {
    Block<W, dofs> across;
    for (auto& row : across) row.fill(W(0));
    for (std::size_t i = 1; i < G::axes; ++i) {
      across[i][i] = across[dofs + i][dofs + i] = convert<W>(swinging);
      across[i][dofs + i] = across[dofs + i][i] = -across[i][i];
    }
    turn(axes, across);
    for (std::size_t j = 0; j < 2 * dofs; ++j) {
      std::array<T, 2 * dofs> mass;
      mass.fill(T(0));
      for (const Carried& point : carried) {
        const Way momentum = point.lump.times(point.by_ends[j]);
        for (std::size_t i = 0; i < 2 * dofs; ++i) mass[i] += dot(point.by_ends[i], momentum);
      }
      for (std::size_t i = 0; i < 2 * dofs; ++i)
        block[i][j] += across[i][j] - convert<W>(T(square * mass[i]));
    }
  }

  List<InnerNode<T, G>> inner_;
  List<Way> nodes_;  ///< of the spans: their loads, and then their moves
};

}  // namespace curvebeam::detail
