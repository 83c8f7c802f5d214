#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/contact/active_set.hpp>
#include <curvebeam/contact/law.hpp>
#include <curvebeam/contact/stencil.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/linalg/wide.hpp>
#include <span>
#include <vector>

namespace curvebeam::detail::contact {

/// The last linearisation of all contacts. Their part of a state is there only to be measured: a
/// node for each way in which an obstacle moves, and one with a weighted sum of the normal forces
/// and of the frictions.
template <Scalar T>
struct LinearContacts {
  List<Stencil<T>> stencils;
  List<Law<T>> laws;
  List<GeometricStiffness<T>> geometric;
  ActiveSet active;
  List<Link> links;  ///< in order
  bool may_slip = true;
  double weight = 0;  ///< of a force in those sums

  std::vector<T> lacking;  ///< what that part should be with no force, less what it is
  std::vector<T> rates;    ///< of that, by the load factor

  [[nodiscard]] const Activity& activity(std::size_t i) const { return active.entries[i].activity; }

  void sort_links() {
    std::sort(links.begin(), links.end());
    links.erase(std::unique(links.begin(), links.end()), links.end());
  }

  /// Tells each stencil its blocks. Returns whether that has taken new links.
  bool find_blocks() {
    List<Link> missing;
    const auto look_up = [&](const Link& link, std::size_t& block) {
      const Link* const found = std::ranges::lower_bound(links, link);
      block = static_cast<std::size_t>(found - links.begin());
      if (found == links.end() || *found != link) missing.push_back(link);
    };
    for (Stencil<T>& own : stencils) {
      look_up({own.nodes[0], own.nodes[1]}, own.blocks[0]);
      if (own.size == Carriage<T>::size) continue;
      look_up({own.nodes[2], own.nodes[3]}, own.blocks[1]);
      for (std::size_t i = 0; i < 4; ++i)
        look_up({own.nodes[i / 2], own.nodes[2 + i % 2]}, own.blocks[2 + i]);
    }
    if (missing.empty()) return false;
    links.append(missing);
    sort_links();
    find_blocks();
    return true;
  }
};

template <Scalar T, Scalar W>
class Tangent final : public GroupTangent<T, W, Plane::dofs> {
  static constexpr std::size_t dofs = Plane::dofs;
  static constexpr std::size_t by_load = Stencil<T>::by_load;

 public:
  explicit Tangent(const LinearContacts<T>& linear) : linear_(&linear) {}

  PivotReport factor(double /*drag*/) override {
    Block<W, dofs> zero;
    for (auto& row : zero) row.fill(W(0));
    blocks_.assign(linear_->links.size(), zero);
    for (std::size_t c = 0; c < linear_->stencils.size(); ++c) {
      const Stencil<T>& own = linear_->stencils[c];
      for (std::size_t i = 0; own.geometric && i < own.size; ++i) {
        for (std::size_t j = 0; j < own.size; ++j)
          entry_of(own, i, j) += convert<W>(linear_->geometric[*own.geometric][i][j]);
      }
      Activity activity = linear_->activity(c);
      if (!activity.touches()) continue;
      if (!linear_->may_slip) activity.slip = 0;
      const auto k = linear_->laws[c].response(activity).stiffness;
      // Each term stays a product of two vectors in W, or its rounding would be a stiffness.
      for (std::size_t r = 0; r < k.size(); ++r) {
        if (k[0][r] == 0 && k[1][r] == 0 && k[2][r] == 0) continue;
        for (std::size_t i = 0; i < own.size; ++i) {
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

  void reduce(std::span<const T> /*loads*/, const Drive<W>& drive,
              EndValues<W, dofs>& end_loads) override {
    for (std::size_t c = 0; c < linear_->stencils.size(); ++c) {
      const Stencil<T>& own = linear_->stencils[c];
      if (!own.geometric && !linear_->activity(c).touches()) continue;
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
    for (std::size_t c = 0; c < linear_->stencils.size(); ++c) {
      if (!linear_->activity(c).touches()) continue;
      const Three<W> forces = forces_of(c, drive, &moves);
      change[dofs] += static_cast<T>(linear_->weight) * convert<T>(forces[0]);
      change[dofs + 1] += static_cast<T>(linear_->weight) * convert<T>(forces[2]);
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
