#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/contact/cable/cord.hpp>
#include <curvebeam/contact/law.hpp>
#include <curvebeam/contact/linear.hpp>
#include <curvebeam/contact/stencil.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/linalg/wide.hpp>
#include <span>

namespace curvebeam::detail::contact {

/// Turns the contacts that are active into blocks of stiffness between their nodes.
template <Scalar T, Scalar W>
class Tangent final : public GroupTangent<T, W, Plane::dofs> {
  static constexpr std::size_t dofs = Plane::dofs;
  static constexpr std::size_t by_load = Stencil<T>::by_load;

 public:
  explicit Tangent(const LinearContacts<T>& linear) : linear_(&linear) {}

  PivotReport factor(double drag) override {
    Block<W, dofs> zero;
    for (auto& row : zero) row.fill(W(0));
    blocks_.assign(linear_->links.size(), zero);
    for (const Cord& cord : linear_->cords) add_cord(cord, drag);
    for (std::size_t c = 0; c < linear_->stencils.size(); ++c) {
      const Stencil<T>& own = linear_->stencils[c];
      for (std::size_t i = 0; own.geometric && i < own.size; ++i) {
        for (std::size_t j = 0; j < own.size; ++j)
          entry_of(own, i, j) += convert<W>(linear_->geometric[*own.geometric][i][j]);
      }
      const bool is_firmed = linear_->firmness > 0 && own.geometric && c < linear_->point_count &&
                             !linear_->laws[c].has_rail;
      for (std::size_t i = 0; is_firmed && i < own.size; ++i) {
        const W column = static_cast<W>(linear_->firmness) * convert<W>(own.motions[1][i]);
        for (std::size_t j = 0; j < own.size; ++j)
          entry_of(own, i, j) += column * convert<W>(own.motions[1][j]);
      }
      Activity activity = linear_->activity(c);
      if (!linear_->laws[c].acts(activity)) continue;
      if (!linear_->may_slip) activity.slip = 0;
      const auto k = linear_->laws[c].response(activity).stiffness;
      // Each term stays a product of two vectors in W, or its rounding would be a stiffness.
      for (std::size_t r = 0; r < k.size(); ++r) {
        if (k[0][r] == 0 && k[1][r] == 0 && k[2][r] == 0) continue;
        for (std::size_t i = 0; i < own.size; ++i) {
          if (own.forces[0][i] == 0 && own.forces[1][i] == 0 && own.forces[2][i] == 0 &&
              !is_autodiff<T>)
            continue;
          W column(0);
          for (std::size_t f = 0; f < k.size(); ++f)
            column += convert<W>(own.forces[f][i]) * convert<W>(k[f][r]);
          for (std::size_t j = 0; j < own.size; ++j)
            entry_of(own, i, j) += column * convert<W>(own.motions[r][j]);
        }
      }
    }
    return {};
  }

  [[nodiscard]] std::span<const Block<W, dofs>> blocks() const override { return blocks_; }

  void reduce(std::span<const T> loads, const Drive<W>& drive,
              EndValues<W, dofs>& end_loads) override {
    for (std::size_t i = 0; i < dofs * linear_->carried.size(); ++i)
      end_loads[linear_->carried[i / dofs]][i % dofs] +=
          convert<W>(loads[node_size<Plane> * (i / dofs) + i % dofs]);
    for (std::size_t c = 0; c < linear_->stencils.size(); ++c) {
      const Stencil<T>& own = linear_->stencils[c];
      if (!own.geometric && !linear_->laws[c].acts(linear_->activity(c))) continue;
      const Three<W> forces = forces_of(c, drive, nullptr);
      for (std::size_t i = 0; i < own.size; ++i) {
        W& sum = end_loads[own.nodes[i / dofs]][i % dofs];
        for (std::size_t f = 0; f < forces.size(); ++f)
          sum += forces[f] * convert<W>(own.forces[f][i]);
        if (!own.geometric) continue;
        sum -= drive.closing * convert<W>(own.borne[i]) +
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
      change[node_size<Plane> * (i / dofs) + i % dofs] =
          convert<T>(moves[linear_->carried[i / dofs]][i % dofs]);
    for (const EndShare<T>& share : linear_->end_shares) {
      const W tension = forces_of(share.stencil, drive, &moves)[0];
      for (std::size_t i = 0; i < Plane::axes; ++i)
        change[share.entry + i] +=
            share.sign * convert<T>(pull_of(share, dofs * share.node + i, tension, drive, moves));
    }
    T* const sums = &change[node_size<Plane> * linear_->carried.size() + dofs];
    for (std::size_t c = 0; c < linear_->point_count; ++c) {
      if (!linear_->activity(c).touches()) continue;
      const Three<W> forces = forces_of(c, drive, &moves);
      sums[0] += static_cast<T>(linear_->weight) * convert<T>(forces[0]);
      sums[1] += static_cast<T>(linear_->weight) * convert<T>(forces[2]);
    }
  }

 private:
  W& entry_of(const Stencil<T>& own, std::size_t i, std::size_t j) {
    constexpr std::size_t half = 2 * dofs;
    if (i / half == j / half) return blocks_[own.blocks[i / half]][i % half][j % half];
    const std::size_t first = std::min(i, j) / dofs;
    const std::size_t second = std::max(i, j) / dofs - 2;
    return blocks_[own.blocks[2 + 2 * first + second]][i / half * dofs + i % dofs]
                  [j / half * dofs + j % dofs];
  }

  void add_cord(const Cord& cord, double drag) {
    const Stencil<T>& own = linear_->stencils[cord.stencil];
    const auto add = [&](const Cord::Form& form, double weight) {
      for (std::size_t i = 0; i < form.size(); ++i) {
        if (form[i] == 0) continue;
        const W column = static_cast<W>(weight) * static_cast<W>(form[i]);
        for (std::size_t j = 0; j < form.size(); ++j) {
          if (form[j] != 0)
            entry_of(own, dofs * cord.first + i, dofs * cord.first + j) +=
                column * static_cast<W>(form[j]);
        }
      }
    };
    cord.for_each_spring(linear_->firming, linear_->slack_tension, add);
    if (drag > 0)
      cord.for_each_drag([&](const Cord::Form& form, double weight) { add(form, drag * weight); });
  }

  /// What a link puts on one entry of its nodes, but for the present loads.
  [[nodiscard]] W pull_of(const EndShare<T>& share, std::size_t row, const W& tension,
                          const Drive<W>& drive, const EndValues<W, dofs>& moves) const {
    const Stencil<T>& own = linear_->stencils[share.stencil];
    const auto& k = linear_->geometric[*own.geometric][row];
    W force = tension * convert<W>(own.forces[0][row]) - drive.load_change * convert<W>(k[by_load]);
    for (std::size_t j = 0; j < own.size; ++j)
      force -= convert<W>(k[j]) * moves[own.nodes[j / dofs]][j % dofs];
    return force;
  }

  /// N, M and F under a drive, with the nodes held or moved.
  [[nodiscard]] Three<W> forces_of(std::size_t contact, const Drive<W>& drive,
                                   const EndValues<W, dofs>* moves) const {
    const Stencil<T>& own = linear_->stencils[contact];
    const auto [k, held] = linear_->laws[contact].response(linear_->activity(contact));
    Three<W> forces;
    for (std::size_t f = 0; f < forces.size(); ++f) forces[f] = drive.closing * convert<W>(held[f]);
    for (std::size_t r = 0; r < k.size(); ++r) {
      W motion = drive.closing * convert<W>(own.values[r]) +
                 drive.load_change * convert<W>(own.motions[r][by_load]);
      for (std::size_t j = 0; moves && j < own.size; ++j)
        motion += convert<W>(own.motions[r][j]) * (*moves)[own.nodes[j / dofs]][j % dofs];
      for (std::size_t f = 0; f < forces.size(); ++f) forces[f] -= convert<W>(k[f][r]) * motion;
    }
    return forces;
  }

  const LinearContacts<T>* linear_;
  List<Block<W, dofs>> blocks_;
};

}  // namespace curvebeam::detail::contact
