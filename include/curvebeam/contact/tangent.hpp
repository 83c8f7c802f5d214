#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/contact/cable/cord.hpp>
#include <curvebeam/contact/law.hpp>
#include <curvebeam/contact/linear.hpp>
#include <curvebeam/contact/stencil.hpp>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/linalg/wide.hpp>
#include <optional>
#include <span>
#include <utility>

namespace curvebeam::detail::contact {

/// Turns the contacts that are active into blocks of stiffness between their nodes.
template <Scalar T, Scalar W, Geometry G = Plane>
class Tangent final : public GroupTangent<T, W, G::dofs> {
  static constexpr std::size_t dofs = G::dofs;
  static constexpr std::size_t rows = row_count<G>;
  static constexpr std::size_t by_load = Stencil<T, G>::by_load;

 public:
  explicit Tangent(const LinearContacts<T, G>& linear) : linear_(&linear) {}

  PivotReport factor(double drag) override {
    blocks_.assign(linear_->links.size(), zero_block());
    factored_.clear();
    if constexpr (is_plane<G>) {
      for (const Cord& cord : linear_->cords) add_cord(cord, drag);
    }
    for (std::size_t c = 0; c < linear_->stencils.size(); ++c) {
      const Stencil<T, G>& own = linear_->stencils[c];
      const Law<T, G>& law = linear_->laws[c];
      if (own.geometric) {
        const GeometricStiffness<T, G>& k = linear_->geometric[*own.geometric];
        add(own, blocks_of(own), [&](std::size_t i, std::size_t j) { return convert<W>(k[i][j]); });
      }
      Gains gains = gains_of(law, factored_.push_back(linear_->factored_activity(c)));
      if (own.geometric && c < linear_->point_count && !law.has_rail)
        gains[1][1] += static_cast<W>(linear_->firmness);
      add_law(own, blocks_of(own), gains);
    }
    return {};
  }

  std::span<const BlockChange<W, dofs>> switch_set(EndValues<W, dofs>& end_loads) override {
    changes_.clear();
    for (std::size_t c = 0; c < factored_.size(); ++c) {
      const Activity now = linear_->factored_activity(c);
      if (now == factored_[c]) continue;
      const Activity before = std::exchange(factored_[c], now);
      const Stencil<T, G>& own = linear_->stencils[c];
      Gains gains = gains_of(linear_->laws[c], now);
      const Gains lost = gains_of(linear_->laws[c], before);
      for (std::size_t i = 0; i < rows * rows; ++i)
        gains[i / rows][i % rows] -= lost[i / rows][i % rows];
      const std::size_t first = changes_.size();
      for (std::size_t b = 0; b < own.block_count(); ++b)
        changes_.push_back({own.blocks[b], zero_block()});
      add_law(
          own, [&](std::size_t b) -> auto& { return changes_[first + b].block; }, gains);

      Rows<W, G> forces = forces_of(c, now, drive_, nullptr);
      const Rows<W, G> gone = forces_of(c, before, drive_, nullptr);
      for (std::size_t f = 0; f < forces.size(); ++f) forces[f] -= gone[f];
      add_loads(own, forces, end_loads);
    }
    for (const auto& [link, block] : changes_) {
      for (std::size_t i = 0; i < 2 * dofs; ++i)
        unrolled<2 * dofs>(
            [&, &link = link, &block = block](auto j) { blocks_[link][i][j] += block[i][j]; });
    }
    return changes_;
  }

  [[nodiscard]] std::span<const Block<W, dofs>> blocks() const override { return blocks_; }

  void reduce(std::span<const T> loads, const Drive<W>& drive,
              EndValues<W, dofs>& end_loads) override {
    for (std::size_t i = 0; i < dofs * linear_->carried.size(); ++i)
      end_loads[linear_->carried[i / dofs]][i % dofs] +=
          convert<W>(loads[node_size<G> * (i / dofs) + i % dofs]);
    drive_ = drive;
    for (std::size_t c = 0; c < linear_->stencils.size(); ++c) {
      const Stencil<T, G>& own = linear_->stencils[c];
      if (linear_->laws[c].acts(factored_[c]))
        add_loads(own, forces_of(c, factored_[c], drive, nullptr), end_loads);
      for (std::size_t i = 0; own.geometric && i < own.size; ++i) {
        end_loads[own.nodes[i / dofs]][i % dofs] -=
            drive.closing * convert<W>(own.borne[i]) +
            drive.load_change * convert<W>(linear_->geometric[*own.geometric][i][by_load]);
      }
    }
  }

  void recover(const EndValues<W, dofs>& moves, const Drive<W>& drive,
               std::span<T> change) override {
    for (std::size_t i = 0; i < change.size(); ++i) {
      change[i] = convert<T>(drive.closing) * linear_->lacking[i] +
                  convert<T>(drive.load_change) * linear_->rates[i];
    }
    for (std::size_t i = 0; i < dofs * linear_->carried.size(); ++i)
      change[node_size<G> * (i / dofs) + i % dofs] =
          convert<T>(moves[linear_->carried[i / dofs]][i % dofs]);
    for (const EndShare<T>& share : linear_->end_shares) {
      const W tension = forces_of(share.stencil, factored_[share.stencil], drive, &moves)[0];
      for (std::size_t i = 0; i < G::axes; ++i)
        change[share.entry + i] +=
            share.sign * convert<T>(pull_of(share, dofs * share.node + i, tension, drive, moves));
    }
    T* const sums = &change[node_size<G> * linear_->carried.size() + dofs];
    for (std::size_t c = 0; c < linear_->point_count; ++c) {
      if (!linear_->activity(c).touches()) continue;
      const Rows<W, G> forces = forces_of(c, factored_[c], drive, &moves);
      sums[0] += static_cast<T>(linear_->weight) * convert<T>(forces[0]);
      sums[1] += static_cast<T>(linear_->weight) * convert<T>(forces[2]);
      if constexpr (!is_plane<G>)
        sums[2] += static_cast<T>(linear_->weight) * convert<T>(forces[3]);
    }
  }

 private:
  using Gains = std::array<Rows<W, G>, rows>;  ///< as `Response::stiffness`

  static Block<W, dofs> zero_block() {
    Block<W, dofs> zero;
    for (auto& row : zero) row.fill(W(0));
    return zero;
  }

  /// Whether no force depends on a motion.
  template <class Matrix>
  static bool is_idle(const Matrix& gains, std::size_t motion) {
    return std::ranges::all_of(gains, [&](const auto& row) { return row[motion] == 0; });
  }

  static Gains gains_of(const Law<T, G>& law, const Activity& activity) {
    const auto k = law.response(activity).stiffness;
    Gains gains;
    unrolled<rows * rows>(
        [&](auto i) { gains[i / rows][i % rows] = convert<W>(k[i / rows][i % rows]); });
    return gains;
  }

  [[nodiscard]] auto blocks_of(const Stencil<T, G>& own) {
    return [this, &own](std::size_t b) -> Block<W, dofs>& { return blocks_[own.blocks[b]]; };
  }

  /// Adds `entry(i, j)` for all of a stencil's entries, or those of two nodes from the `first`.
  template <class Blocks, class Entry>
  static void add(const Stencil<T, G>& own, const Blocks& blocks, const Entry& entry,
                  std::optional<std::size_t> first = {}) {
    const std::size_t end = first ? *first + 2 : own.size / dofs;
    for (std::size_t a = first.value_or(0); a < end; ++a) {
      for (std::size_t b = first.value_or(0); b < end; ++b) {
        const bool is_within = a / 2 == b / 2;
        Block<W, dofs>& block = blocks(is_within ? a / 2 : 2 * std::min(a, b) + std::max(a, b));
        const std::size_t row = dofs * (is_within ? a % 2 : a / 2);
        const std::size_t column = dofs * (is_within ? b % 2 : b / 2);
        unrolled<dofs * dofs>([&](auto n) {
          block[row + n / dofs][column + n % dofs] +=
              entry(dofs * a + n / dofs, dofs * b + n % dofs);
        });
      }
    }
  }

  /// Each term stays a product of two vectors in W, or its rounding would be a stiffness.
  template <class Blocks>
  static void add_law(const Stencil<T, G>& own, const Blocks& blocks, const Gains& gains) {
    for (std::size_t r = 0; r < gains.size(); ++r) {
      if (is_idle(gains, r)) continue;
      std::array<W, by_load> column;
      column.fill(W(0));
      for (std::size_t f = 0; f < gains.size(); ++f) {
        for (std::size_t i = 0; i < own.size && gains[f][r] != 0; ++i)
          column[i] += convert<W>(own.forces[f][i]) * gains[f][r];
      }
      add(own, blocks, [&](std::size_t i, std::size_t j) {
        return W(column[i] * convert<W>(own.motions[r][j]));
      });
    }
  }

  static void add_loads(const Stencil<T, G>& own, const Rows<W, G>& forces,
                        EndValues<W, dofs>& end_loads) {
    for (std::size_t f = 0; f < forces.size(); ++f) {
      for (std::size_t i = 0; i < own.size && (is_autodiff<T> || forces[f] != 0); ++i)
        end_loads[own.nodes[i / dofs]][i % dofs] += forces[f] * convert<W>(own.forces[f][i]);
    }
  }

  void add_cord(const Cord& cord, double drag) {
    Block<W, dofs> sum = zero_block();
    bool is_empty = true;
    const auto add_square = [&](const Cord::Form& form, double weight) {
      is_empty = false;
      unrolled<2 * dofs>([&](auto i) {
        if (form[i] == 0) return;
        const W column = static_cast<W>(weight) * static_cast<W>(form[i]);
        unrolled<2 * dofs>([&](auto j) {
          if (form[j] != 0) sum[i][j] += column * static_cast<W>(form[j]);
        });
      });
    };
    cord.for_each_spring(linear_->firming, linear_->slack_tension, add_square);
    if (drag > 0) {
      cord.for_each_drag(
          [&](const Cord::Form& form, double weight) { add_square(form, drag * weight); });
    }
    if (is_empty) return;
    const Stencil<T, G>& own = linear_->stencils[cord.stencil];
    const std::size_t offset = dofs * cord.first;
    add(
        own, blocks_of(own),
        [&](std::size_t i, std::size_t j) { return sum[i - offset][j - offset]; }, cord.first);
  }

  /// What a link puts on one entry of its nodes, but for the present loads.
  [[nodiscard]] W pull_of(const EndShare<T>& share, std::size_t row, const W& tension,
                          const Drive<W>& drive, const EndValues<W, dofs>& moves) const {
    const Stencil<T, G>& own = linear_->stencils[share.stencil];
    const auto& k = linear_->geometric[*own.geometric][row];
    W force = tension * convert<W>(own.forces[0][row]) - drive.load_change * convert<W>(k[by_load]);
    for (std::size_t j = 0; j < own.size; ++j)
      force -= convert<W>(k[j]) * moves[own.nodes[j / dofs]][j % dofs];
    return force;
  }

  /// N, M and F under a drive, with the nodes held or moved.
  [[nodiscard]] Rows<W, G> forces_of(std::size_t contact, const Activity& activity,
                                     const Drive<W>& drive, const EndValues<W, dofs>* moves) const {
    const Stencil<T, G>& own = linear_->stencils[contact];
    const auto [k, held] = linear_->laws[contact].response(activity);
    Rows<W, G> forces;
    for (std::size_t f = 0; f < forces.size(); ++f) forces[f] = drive.closing * convert<W>(held[f]);
    for (std::size_t r = 0; r < k.size(); ++r) {
      if (is_idle(k, r)) continue;
      W motion = drive.closing * convert<W>(own.values[r]) +
                 drive.load_change * convert<W>(own.motions[r][by_load]);
      for (std::size_t j = 0; moves && j < own.size; ++j)
        motion += convert<W>(own.motions[r][j]) * (*moves)[own.nodes[j / dofs]][j % dofs];
      for (std::size_t f = 0; f < forces.size(); ++f) forces[f] -= convert<W>(k[f][r]) * motion;
    }
    return forces;
  }

  const LinearContacts<T, G>* linear_;
  List<Block<W, dofs>> blocks_;
  List<Activity> factored_;  ///< of each stencil, as the blocks have it
  List<BlockChange<W, dofs>> changes_;
  Drive<W> drive_{W(0), W(0)};  ///< of the last `reduce`
};

}  // namespace curvebeam::detail::contact
