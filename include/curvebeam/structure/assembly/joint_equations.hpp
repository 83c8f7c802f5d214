#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/linalg/block_matrix.hpp>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Makes each displacement of each end a weight times one of `count` unknowns, or of none (−1).
template <class N>
concept Numbering = requires(const N& numbering, std::size_t i) {
  { N::dofs } -> std::convertible_to<std::size_t>;
  { numbering.count } -> std::convertible_to<int>;
  { numbering.multipliers } -> std::convertible_to<int>;
  { numbering.ends[i].unknown[i] } -> std::convertible_to<int>;
  numbering.ends[i].weight[i];
};

/// The linearised equations of the joints, in the precision W. Each group eliminates its inner
/// unknowns before they get here, and they are made anew if any group's links change.
template <Scalar T, Scalar W, Numbering N>
class JointEquations {
  static constexpr std::size_t dofs = N::dofs;

 public:
  struct Group {
    std::unique_ptr<GroupTangent<T, W, dofs>> tangent;
    List<Link> links;
  };

  /// What a solve is asked, beside the loads on the nodes.
  struct Request {
    Drive<T> drive;
    const EndValues<T, dofs>& unbalanced;  ///< the residual, as forces on the ends
    const EndValues<T, dofs>& imposed;     ///< moves of the supports; may be empty
    T imposed_share;
    std::span<const std::size_t> firsts;  ///< where each group's part of x starts, then its end
  };

  JointEquations(const N& numbering, List<Group> groups,
                 typename CountingSolver<Real<W>>::Factory solver)
      : numbering_(&numbering),
        groups_(std::move(groups)),
        matrix_(numbering.count, places(), solver, numbering.multipliers),
        loads_(numbering.ends.size()),
        ends_(loads_.size()) {}

  /// Nothing if a pivot is zero.
  std::optional<PivotReport> factor(double drag) {
    inner_ = {};
    for (const Group& group : groups_) inner_ = inner_.with(group.tangent->factor(drag));
    matrix_.clear();
    std::size_t index = 0;
    for_each_block([&](const Link& link, const Block<W, dofs>& k) { add(index++, link, k); });
    return factor_joints();
  }

  /// The same if one group has switched its active set since.
  std::optional<PivotReport> refactor(std::size_t group) {
    std::size_t first = 0;
    for (std::size_t g = 0; g < group; ++g) first += groups_[g].links.size();
    for (const auto& [index, k] : groups_[group].tangent->switch_set(loads_))
      add(first + index, groups_[group].links[index], k);
    return factor_joints();
  }

  /// On entry the motions of `x` hold loads on the nodes.
  void solve(Increment<T>& x, const Request& request) {
    drive_ = {convert<W>(request.drive.closing), convert<W>(request.drive.load_change)};
    const W share = convert<W>(request.imposed_share);
    const bool moves = share != 0 && !request.imposed.empty();
    const auto imposed = [&](std::size_t end, std::size_t i) -> W {
      return share * convert<W>(request.imposed[end][i]);
    };

    for_each_dof([&](std::size_t end, std::size_t i, int /*unknown*/) {
      loads_[end][i] = drive_.closing * convert<W>(request.unbalanced[end][i]);
    });
    for (std::size_t g = 0; g < groups_.size(); ++g)
      groups_[g].tangent->reduce(part(x, request.firsts, g), drive_, loads_);
    if (moves) {
      for_each_product(imposed, [&](std::size_t end, std::size_t i, const W& force) {
        loads_[end][i] -= force;
      });
    }
    solve_joints();
    if (moves) {
      for_each_dof([&](std::size_t end, std::size_t i, int /*unknown*/) {
        ends_[end][i] += imposed(end, i);
      });
    }
    recover(x, request.firsts);
  }

  /// The moves of the ends under the loads of the last solve, but for those of supports.
  const EndValues<W, dofs>& solve_joints() {
    right_.assign(static_cast<std::size_t>(numbering_->count), W(0));
    for_each_dof([&](std::size_t end, std::size_t i, int unknown) {
      if (unknown >= 0) right_[unknown] += weight(end, i) * loads_[end][i];
    });
    matrix_.solve(right_, unknowns_);
    for_each_dof([&](std::size_t end, std::size_t i, int unknown) {
      ends_[end][i] = unknown >= 0 ? W(weight(end, i) * unknowns_[unknown]) : W(0);
    });
    return ends_;
  }

  /// The whole change that goes with those moves.
  void recover(Increment<T>& x, std::span<const std::size_t> firsts) {
    for (std::size_t g = 0; g < groups_.size(); ++g)
      groups_[g].tangent->recover(ends_, drive_, part(x, firsts, g));
  }

  /// xᵀKx for the last x, if only its ends were loaded.
  [[nodiscard]] T quadratic_form() const {
    W sum(0);
    for_each_product(
        [&](std::size_t end, std::size_t i) { return ends_[end][i]; },
        [&](std::size_t end, std::size_t i, const W& force) { sum += ends_[end][i] * force; });
    return convert<T>(sum);
  }

 private:
  static std::span<T> part(Increment<T>& x, std::span<const std::size_t> firsts, std::size_t g) {
    return std::span(x).subspan(firsts[g], firsts[g + 1] - firsts[g]);
  }

  void add(std::size_t index, const Link& link, const Block<W, dofs>& k) {
    std::array<W, 2 * dofs> weights;
    unrolled<2 * dofs>([&](auto i) { weights[i] = weight(link[i / dofs], i % dofs); });
    matrix_.add(index, k, weights);
  }

  std::optional<PivotReport> factor_joints() {
    const std::optional<PivotReport> outer = matrix_.factor();
    return outer ? std::optional(inner_.with(*outer)) : std::nullopt;
  }

  [[nodiscard]] W weight(std::size_t end, std::size_t i) const {
    return convert<W>(numbering_->ends[end].weight[i]);
  }

  [[nodiscard]] List<int> places() const {
    List<int> all;
    for (const Group& group : groups_) {
      for (const Link& link : group.links) {
        for (std::size_t i = 0; i < 2 * dofs; ++i) {
          all.push_back(numbering_->ends[link[i / dofs]].unknown[i % dofs]);
        }
      }
    }
    return all;
  }

  template <class Visit>
  void for_each_dof(const Visit& visit) const {
    for (std::size_t end = 0; end < numbering_->ends.size(); ++end) {
      unrolled<dofs>([&](auto i) { visit(end, i, numbering_->ends[end].unknown[i]); });
    }
  }

  template <class Visit>
  void for_each_block(const Visit& visit) const {
    for (const Group& group : groups_) {
      const std::span<const Block<W, dofs>> blocks = group.tangent->blocks();
      for (std::size_t b = 0; b < blocks.size(); ++b) visit(group.links[b], blocks[b]);
    }
  }

  /// Calls `visit(end, i, force)` for each row of each block times the moves `move(end, i)`.
  template <class Move, class Visit>
  void for_each_product(const Move& move, const Visit& visit) const {
    for_each_block([&](const Link& link, const Block<W, dofs>& k) {
      std::array<W, 2 * dofs> moves;
      for (std::size_t j = 0; j < 2 * dofs; ++j) moves[j] = move(link[j / dofs], j % dofs);
      for (std::size_t i = 0; i < 2 * dofs; ++i) {
        W force(0);
        for (std::size_t j = 0; j < 2 * dofs; ++j) force += k[i][j] * moves[j];
        visit(link[i / dofs], i % dofs, force);
      }
    });
  }

  const N* numbering_;
  List<Group> groups_;
  BlockMatrix<W, 2 * dofs> matrix_;
  PivotReport inner_;
  // Of the last solve:
  Drive<W> drive_{W(0), W(0)};
  EndValues<W, dofs> loads_;
  EndValues<W, dofs> ends_;  ///< their moves
  std::vector<W> right_;
  std::vector<W> unknowns_;
};

}  // namespace curvebeam::detail
