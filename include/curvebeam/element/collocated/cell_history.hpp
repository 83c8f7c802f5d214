#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/element/collocated/projection.hpp>
#include <memory>
#include <span>
#include <utility>

// Takes cells from state to state. A section at a new place gets its history by being led through
// the cell's log, so that no stress is ever interpolated.

namespace curvebeam::detail {

/// What its sites tell of a cell's errors, each as the largest at any of them.
struct CellMisses {
  double bending = 0;  ///< of the strains at an end from those of its forces, by `size_of`
  double motion = 0;   ///< the same, as the curvature plus the strain over the member's length
  double lines = 0;    ///< the strain that the doubt of a section's forces comes to
};

/// `now` is a guess of the new state, which its sections correct.
template <Scalar T, Geometry G>
CellMisses advance_cell(Cell<T, G>& cell, const CellRecord<T, G>& now, double accuracy) {
  const CellShape<T, G>& shape = *cell.shape;
  const CellRecord<T, G> before = cell.last;
  const double spring = cell_tuning::spring(shape.share_of_member());
  CellMisses misses;
  bool flows = false;
  for (std::size_t i = 0; i < cell_sites; ++i) {
    const RestingSection<T, G>& rest = *shape.sites[i].rest;
    SectionVector<T, G>& strains = cell.last.strains[i];
    SectionAnswer<T, G> answer;
    if (!rest.history) {
      strains = rest.respond(now.forces[i]).first;
    } else {
      answer = advance_section(rest, cell.sections[i], strains, now.strains[i], now.forces[i],
                               spring, accuracy);
    }
    flows = flows || answer.flows;
    if (i < cell_points) {
      if constexpr (!is_plane<G>) {
        const auto compliance =
            inverse_of_sum(answer.stiffness, static_cast<T>(spring), rest.stiffness);
        misses.lines = std::max(misses.lines, rest.size_of(product(compliance, answer.doubt)));
      }
      continue;
    }
    const Screw<T, G> miss = with_shear<T, G>(difference(strains, now.strains[i]), {});
    misses.bending = std::max(misses.bending, rest.size_of(without_shear(miss)));
    misses.motion =
        std::max(misses.motion, magnitude(miss.turn) + magnitude(miss[0]) / shape.member_length);
  }
  cell.last.forces = now.forces;
  if constexpr (!is_plane<G>) {
    for (const auto& forces : now.forces)
      cell.most_torque = std::max(cell.most_torque, magnitude(forces[1]));
  }
  const auto add_to_log = [&](const CellRecord<T, G>& record) {
    cell.log = std::make_shared<const CellLog<T, G>>(record, std::move(cell.log));
  };
  // Only under two stresses does it matter where in the elastic range a step has started.
  if (flows && !cell.is_last_logged && !is_plane<G>) add_to_log(before);
  if (flows) add_to_log(cell.last);
  cell.is_last_logged = flows;
  return misses;
}

/// The entries of a state for a cell's accepted strains, which become those that the entries give
/// to the last bit. That is how the cell knows the state again.
template <Scalar T, Geometry G>
std::array<SectionVector<T, G>, cell_points> hold_as_entries(Cell<T, G>& cell) {
  std::array<SectionVector<T, G>, cell_points> all;
  for (std::size_t j = 0; j < cell_points; ++j) {
    const Screw<T, G> entries =
        cell.shape->entries_of(j, with_shear<T, G>(cell.last.strains[j], {}));
    cell.last.strains[j] = without_shear(cell.shape->strains_of(j, entries));
    all[j] = without_shear(entries);
  }
  return all;
}

/// The Gauss point that has dissipated most.
template <Scalar T, Geometry G>
std::size_t softest_point(const Cell<T, G>& cell) {
  const auto points = std::span(cell.sections).first(cell_points);
  const auto energy = [](const auto& section) { return to_double(section->dissipated_energy); };
  return static_cast<std::size_t>(std::ranges::max_element(points, {}, energy) - points.begin());
}

/// A place between a cell's sites.
template <Scalar T, Geometry G>
class CellPlace {
 public:
  CellPlace(const Cell<T, G>& cell, const T& share) : of_strains_(cell.weights_for_part(share)) {
    if (cell.is_hinge) {
      of_forces_[softest_point(cell)] = T(1);
      return;
    }
    for (std::size_t i = 0; i < cell_sites; ++i) {
      of_forces_[i] = T(1);
      for (std::size_t k = 0; k < cell_sites; ++k) {
        const T other = share_of_site<T>(k);
        if (k != i) of_forces_[i] *= (share - other) / (share_of_site<T>(i) - other);
      }
    }
  }

  [[nodiscard]] SectionVector<T, G> forces(const CellRecord<T, G>& record) const {
    return sum(of_forces_, record.forces);
  }
  [[nodiscard]] SectionVector<T, G> strains(const CellRecord<T, G>& record) const {
    return sum(of_strains_, record.strains);
  }

 private:
  template <std::size_t Count>
  static SectionVector<T, G> sum(const std::array<T, Count>& weights,
                                 const std::array<SectionVector<T, G>, cell_sites>& values) {
    SectionVector<T, G> total{};
    for (std::size_t i = 0; i < Count; ++i) total = moved_by(total, weights[i], values[i]);
    return total;
  }

  std::array<T, cell_points> of_strains_;
  std::array<T, cell_sites> of_forces_{};
};

/// The earliest first.
template <Scalar T, Geometry G>
List<const CellRecord<T, G>*> logged_records(const Cell<T, G>& cell) {
  List<const CellRecord<T, G>*> records;
  for (const CellLog<T, G>* log = cell.log.get(); log; log = log->earlier.get())
    records.push_back(&log->record);
  std::reverse(records.begin(), records.end());
  return records;
}

template <Scalar T, Geometry G>
Cell<T, G> unstrained_cell(std::shared_ptr<const CellShape<T, G>> shape) {
  Cell<T, G> cell{std::move(shape)};
  for (std::size_t i = 0; i < cell_sites; ++i)
    cell.sections[i] = cell.shape->sites[i].rest->history;
  return cell;
}

/// The cell of a `shape` that lies between two shares of an older one.
template <Scalar T, Geometry G>
Cell<T, G> part_of_cell(const Cell<T, G>& whole, const std::array<T, 2>& shares,
                        std::shared_ptr<const CellShape<T, G>> shape, double accuracy) {
  List<CellPlace<T, G>> places;
  for (std::size_t i = 0; i < cell_sites; ++i) places.emplace_back(whole, share_of_site(i, shares));
  List<const CellRecord<T, G>*> records = logged_records(whole);
  if (!whole.is_last_logged) records.push_back(&whole.last);
  Cell<T, G> part = unstrained_cell(std::move(shape));
  part.most_torque = whole.most_torque;
  for (const CellRecord<T, G>* record : records) {
    CellRecord<T, G> own;
    for (std::size_t i = 0; i < cell_sites; ++i) {
      own.forces[i] = places[i].forces(*record);
      own.strains[i] = places[i].strains(*record);
    }
    advance_cell(part, own, accuracy);
  }
  return part;
}

/// What the section at a share of a cell has been through. `records` end with the present.
template <Scalar T, Geometry G>
SectionPast<T, G> past_within(const Cell<T, G>& cell, const List<const CellRecord<T, G>*>& records,
                              const T& share, const RestingSection<T, G>& rest, double accuracy) {
  const CellPlace<T, G> place(cell, share);
  const double spring =
      cell_tuning::reading_spring * cell_tuning::spring(cell.shape->share_of_member());
  SectionPast<T, G> past{{}, rest.history};
  SectionVector<T, G> strains{};
  for (const CellRecord<T, G>* record : records) {
    advance_section(rest, past.section, strains, place.strains(*record), place.forces(*record),
                    spring, accuracy);
    past.path.push_back(strains);
  }
  return past;
}

}  // namespace curvebeam::detail
