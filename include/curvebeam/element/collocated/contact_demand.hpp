#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/collocated/cell.hpp>
#include <curvebeam/element/collocated/tuning.hpp>
#include <curvebeam/element/track.hpp>
#include <span>

namespace curvebeam::detail {

/// A point force.
struct Pin {
  double distance;
  double slack;  ///< how far from a node it may be
};

/// What the forces of contacts ask of cells. Each method raises the *excess* of some cells: their
/// error over what is allowed.
template <Scalar T, Geometry G = Plane>
class ContactDemand {
 public:
  ContactDemand(const CellMesh<T, G>& mesh, double slope_error, bool is_passing,
                List<double>& excess)
      : mesh_(&mesh), slope_error_(slope_error), is_passing_(is_passing), excess_(&excess) {}

  /// Tells point forces from pressures. Returns those that an elastic piece is to put nodes under.
  [[nodiscard]] List<Pin> find_pins(std::size_t piece, std::span<const Footprint> prints,
                                    double sag, bool is_elastic) const {
    const double from = shape_of(mesh_->first_cell[piece]).distances[0];
    const double to = shape_of(mesh_->first_cell[piece + 1] - 1).distances[1];
    const auto cell_beside = [&](double distance) {
      const std::size_t cell = mesh_->cell_at(piece, distance);
      const bool is_early =
          2 * distance < shape_of(cell).distances[0] + shape_of(cell).distances[1];
      const std::size_t other =
          std::clamp<std::size_t>(is_early ? std::max<std::size_t>(cell, 1) - 1 : cell + 1,
                                  mesh_->first_cell[piece], mesh_->first_cell[piece + 1] - 1);
      return std::minmax({shape_of(cell).length, shape_of(other).length});
    };
    List<Footprint> loads;
    for (const Footprint& print : prints) {
      if (!(print.force > 0)) continue;
      if (loads.empty() ||
          print.distance - loads.back().distance >
              cell_tuning::one_force *
                  shape_of(mesh_->cell_at(piece, (print.distance + loads.back().distance) / 2))
                      .length) {
        loads.push_back(print);
        continue;
      }
      Footprint& last = loads.back();
      last.force += print.force;
      last.distance += print.force / last.force * (print.distance - last.distance);
    }
    List<Pin> pins;
    double total = 0;
    for (const Footprint& load : loads) total += load.force;
    for (std::size_t i = 0; i < loads.size(); ++i) {
      const Footprint& load = loads[i];
      if (load.distance < from || load.distance > to) continue;
      const std::size_t cell = mesh_->cell_at(piece, load.distance);
      const CellShape<T, G>& shape = shape_of(cell);
      const double reach = cell_tuning::beside * cell_beside(load.distance).second;
      const auto is_outdone_by = [&](std::size_t other) {
        return other < loads.size() && std::abs(loads[other].distance - load.distance) < reach &&
               cell_tuning::point_force * loads[other].force > load.force;
      };
      const double bending = load.force * shape.sites[0].rest->softest;
      const double off =
          std::min(load.distance - shape.distances[0], shape.distances[1] - load.distance);
      if (is_outdone_by(i - 1) || is_outdone_by(i + 1)) {
        // A clamped cell sags so under a force that is spread over it.
        (*excess_)[cell] =
            std::max((*excess_)[cell], bending * std::pow(shape.length, 3) / 384 / sag);
        if (i == 0 || i + 1 == loads.size()) hug_ends(piece, load, total);
      } else if (is_elastic) {
        if (is_autodiff<T> && !is_passing_) flank(piece, load, bending);
        const double for_slope = std::sqrt(2 * slope_error_ / bending);
        const double for_stiffness =
            cell_tuning::stiffness_slack<T> * slope_error_ / (bending * shape.member_length);
        // On a flat, contacts see the gap as a parabola whose curvature may err by N h/6 EI.
        const double for_parabola = 6 * slope_error_ / (bending * shape.length);
        const double if_shown = load.is_flat ? for_parabola : for_stiffness;
        pins.push_back({load.distance, is_passing_ ? for_slope : std::min(for_slope, if_shown)});
      } else {
        (*excess_)[cell] = std::max((*excess_)[cell], bending * off * off / 2 / slope_error_);
      }
    }
    return pins;
  }

  /// A force that passes between two nodes turns them by some N h²/EI. Where the gap is flat, that
  /// would hide the way of a soft mode, so cells are kept short as far as the force may come.
  void clear_ways(std::size_t piece, std::span<const Footprint> prints, double motion) const {
    for (const Footprint& print : prints) {
      if (!print.is_flat || !(print.force > 0)) continue;
      const double bending =
          print.force * shape_of(mesh_->cell_at(piece, print.distance)).sites[0].rest->softest;
      const double shortest =
          std::sqrt(cell_tuning::passing_turn * std::min(motion, 1.0) / bending);
      for (std::size_t cell = mesh_->first_cell[piece]; cell < mesh_->first_cell[piece + 1];
           ++cell) {
        const auto [from, to] = shape_of(cell).distances;
        const double way = std::max({from - print.distance, print.distance - to, 0.0});
        const double over = (to - from) / (shortest + cell_tuning::grading * way);
        (*excess_)[cell] = std::max((*excess_)[cell], over * over * over * over);
      }
    }
  }

 private:
  [[nodiscard]] const CellShape<T, G>& shape_of(std::size_t cell) const {
    return *mesh_->cells[cell].shape;
  }

  /// Where a pressure runs up to a member's end, and yet that bears none of it, a support has taken
  /// the share of half a cell.
  void hug_ends(std::size_t piece, const Footprint& load, double total) const {
    for (const std::size_t cell : {mesh_->first_cell[piece], mesh_->first_cell[piece + 1] - 1}) {
      const CellShape<T, G>& shape = shape_of(cell);
      const double end = cell == mesh_->first_cell[piece] ? shape.distances[0] : shape.distances[1];
      const bool is_beside =
          std::abs(std::abs(load.distance - end) - shape.length) < shape.length / 2;
      if (is_passing_ || !is_beside || std::min(end, shape.member_length - end) > shape.length / 2)
        continue;
      (*excess_)[cell] = std::max(
          (*excess_)[cell], std::pow(load.force / 2 / (cell_tuning::lost_pressure * total), 4));
    }
  }

  /// A derivative moves a force off its node, along a cubic whose curvature errs by N h²/12 EI.
  void flank(std::size_t piece, const Footprint& load, double bending) const {
    const double longest = std::sqrt(12 * slope_error_ / bending);
    for (const double way : {-longest / 2, longest / 2}) {
      const std::size_t cell = mesh_->cell_at(piece, load.distance + way);
      (*excess_)[cell] = std::max((*excess_)[cell], std::pow(shape_of(cell).length / longest, 4));
    }
  }

  const CellMesh<T, G>* mesh_;
  double slope_error_;
  bool is_passing_;
  List<double>* excess_;
};

}  // namespace curvebeam::detail
