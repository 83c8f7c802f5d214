// What a factorisation can know from the pattern alone: the order of elimination, and the *panels*
// of L, runs of columns that have the same rows below them.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/linalg/sparse_matrix.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace curvebeam::detail {

template <class O>
concept EliminationOrder = requires(const List<int>& starts, const List<int>& rows) {
  { O::of(starts, rows) } -> std::same_as<List<int>>;
};

/// The matrix's own order, in which a band fills in nothing outside itself.
struct BandOrder {
  static List<int> of(const List<int>& starts, const List<int>& /*rows*/) {
    List<int> order(starts.size() - 1);
    std::iota(order.begin(), order.end(), 0);
    return order;
  }
};

/// Moves each multiplier to just after the last unknown that it constrains, where it has a pivot.
inline List<int> delay_multipliers(const Pattern& pattern, List<int> order) {
  if (pattern.multipliers == 0) return order;
  const int first = pattern.size() - pattern.multipliers;
  List<int> awaited(order.size());
  for (int s = 0; s < pattern.starts[first]; ++s) ++awaited[pattern.rows[s]];
  List<int> delayed;
  for (int row = first; row < pattern.size(); ++row) {
    if (awaited[row] == 0) delayed.push_back(row);
  }
  for (const int unknown : order) {
    if (unknown >= first) continue;
    delayed.push_back(unknown);
    for (int s = pattern.starts[unknown]; s < pattern.starts[unknown + 1]; ++s) {
      const int row = pattern.rows[s];
      if (row >= first && --awaited[row] == 0) delayed.push_back(row);
    }
  }
  return delayed;
}

/// Neighbouring unknowns with the same rows, such as those of a joint, which are ordered as one.
struct Clusters {
  List<int> of;      ///< each unknown
  List<int> firsts;  ///< the unknown that each starts with, then the end
  Pattern graph;

  explicit Clusters(const Pattern& pattern) : of(pattern.starts.size() - 1) {
    const int first_multiplier = pattern.size() - pattern.multipliers;
    for (int i = 0; i < pattern.size(); ++i) {
      const std::span<const int> own = pattern.column(i);
      const std::span<const int> last = pattern.column(std::max(i - 1, 0));
      if (i == 0 || i >= first_multiplier ||
          !std::equal(own.begin(), own.end(), last.begin(), last.end()))
        firsts.push_back(i);
      of[i] = static_cast<int>(firsts.size()) - 1;
    }
    for (const int first : firsts) {
      for (const int row : pattern.column(first)) {
        if (firsts[of[row]] == row) graph.rows.push_back(of[row]);
      }
      graph.starts.push_back(static_cast<int>(graph.rows.size()));
    }
    firsts.push_back(pattern.size());
  }

  /// The unknowns, from an order of the clusters.
  [[nodiscard]] List<int> expanded(const List<int>& order) const {
    List<int> unknowns;
    unknowns.reserve(of.size());
    for (const int cluster : order) {
      for (int i = firsts[cluster]; i < firsts[cluster + 1]; ++i) unknowns.push_back(i);
    }
    return unknowns;
  }
};

/// Indices count in the order of elimination.
class Panels {
 public:
  /// Wider ones would no longer find their rows in the fastest cache.
  static constexpr int widest = 48;

  struct Panel {
    int first;  ///< column
    int width;
    int height;  ///< its own columns are its first rows
    std::size_t first_row;
    std::size_t first_entry;  ///< they are stored column by column
  };

  List<int> unknown;   ///< the matrix's own index of each
  List<int> position;  ///< the reverse
  List<Panel> all;
  List<int> panel_of;  ///< each column
  List<int> rows;      ///< rising within a panel
  std::size_t entries = 0;

  /// `order` is that of the clusters.
  Panels(const Pattern& pattern, const Clusters& clusters, const List<int>& order)
      : unknown(delay_multipliers(pattern, clusters.expanded(order))),
        position(unknown.size()),
        panel_of(unknown.size()) {
    const int size = pattern.size();
    for (int k = 0; k < size; ++k) position[unknown[k]] = k;
    Search search{List<int>(unknown.size(), -1), List<int>(unknown.size(), -1)};
    for (int first = 0, last = 0; first < size; first = last) {
      while (last < size && last - first < widest &&
             clusters.of[unknown[last]] == clusters.of[unknown[first]])
        ++last;
      add_columns(pattern.column(unknown[first]), first, last, search);
    }
  }

  [[nodiscard]] const int* rows_of(const Panel& panel) const { return &rows[panel.first_row]; }

 private:
  /// A column of L has the rows of that of A, and those of the panels whose first row below it is.
  struct Search {
    List<int> seen_in;    ///< each row: by which column
    List<int> child;      ///< of each column: the first such panel, or −1
    List<int> sibling{};  ///< of each panel: the next
    List<int> below{};
  };

  void add_columns(std::span<const int> own, int first, int last, Search& search) {
    List<int>& below = search.below;
    below.clear();
    const auto see = [&](int row) {
      if (row >= last && std::exchange(search.seen_in[row], first) != first) below.push_back(row);
    };
    const int youngest = search.child[first];
    for (int p = youngest; p >= 0; p = search.sibling[p]) {
      for (int i = all[p].width; i < all[p].height; ++i) see(rows_of(all[p])[i]);
    }
    for (const int row : own) see(position[row]);
    const int width = last - first;
    const int height = width + static_cast<int>(below.size());
    const bool goes_on = youngest >= 0 && youngest + 1 == static_cast<int>(all.size()) &&
                         all.back().height - all.back().width == height;
    if (goes_on && all.back().width + width <= widest) {
      all.back().width += width;
    } else {
      // The rows of a panel that goes on are in order already.
      if (!goes_on) std::sort(below.begin(), below.end());
      all.push_back({first, width, height, rows.size(), entries});
      for (int k = first; k < last; ++k) rows.push_back(k);
      rows.append(below);
      search.sibling.push_back(-1);
    }
    const Panel& panel = all.back();
    const int index = static_cast<int>(all.size()) - 1;
    std::fill(&panel_of[first], &panel_of[first] + width, index);
    entries += static_cast<std::size_t>(panel.height) * static_cast<std::size_t>(width);
    if (!below.empty())
      search.sibling.back() = std::exchange(search.child[rows_of(panel)[panel.width]], index);
  }
};

}  // namespace curvebeam::detail
