#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/collocated/bays.hpp>
#include <curvebeam/element/collocated/cell_march.hpp>
#include <curvebeam/element/collocated/cell_review.hpp>
#include <curvebeam/element/collocated/cell_shapes.hpp>
#include <curvebeam/element/collocated/tuning.hpp>
#include <curvebeam/element/track.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <span>

// A cell is exact under forces at its nodes. So each point force gets a node, and cells that lie on
// something are made so short that they keep to the cubic that contacts see. Elastic cells are cut
// and joined freely for that; those with a history are only split.

namespace curvebeam::detail {

template <Scalar T>
class BayFitter {
  using Mesh = CellMesh<T, Plane>;

 public:
  struct Aim {
    double accuracy;
    double motion;
    bool is_passing;
    bool is_falling;  ///< and leaves no history, so that point forces need no nodes
  };

  /// The review has judged the cells by themselves, and is told what contacts ask of those with a
  /// history.
  BayFitter(std::span<const Beam<T>> beams, const LinearCells<T, Plane>& linear,
            const GroupState<T, Plane::dofs>& state, CellReview<T, Plane>& review, const Aim& aim)
      : beams_(beams),
        mesh_(linear.mesh.get()),
        now_{state.load, linear.setting.stage},
        is_passing_(aim.is_passing),
        is_falling_(aim.is_falling),
        lengths_(mesh_->cells.size()),
        pins_(beams.size()) {
    read_field(state.own, field_);
    // What lies on something hardly moves, so there it counts how far its forces could bend it.
    double motion = std::max(aim.motion, cell_tuning::least_motion);
    for (std::size_t piece = 0; piece < beams.size(); ++piece)
      motion = std::max(motion, review.force_of(piece) / buckling_force(beams[piece]));
    motion = std::min(motion, 1.0);
    slope_error_ = cell_tuning::slope_error(aim.accuracy) * motion;
    const List<Footprint>& all = static_cast<const Footprints*>(state.history)->all;
    const auto of_member = [&](std::size_t piece) -> std::span<const Footprint> {
      return with_key<Footprint>(all, beams[piece].member, &Footprint::member);
    };
    List<double> excess(lengths_.size());
    for (const CellRow& row : linear.rows) {
      if (!beams[row.piece].has_bays) continue;
      const double sag =
          cell_tuning::sag(aim.accuracy) *
          std::min(motion * linear.setting.size, shape_of(row.first_cell).member_length);
      if (row.first_cell == mesh_->first_cell[row.piece])
        find_pins(row.piece, of_member(row.piece), sag, excess);
      const double own = straying(row, of_member(row.piece), sag);
      for (std::size_t cell = row.first_cell; cell < row.end_cell; ++cell)
        excess[cell] = std::max(excess[cell], own);
    }
    if (static_cast<const Footprints*>(state.history)->is_delicate) {
      for (std::size_t piece = 0; piece < beams.size(); ++piece) {
        if (beams[piece].has_bays)
          clear_ways(piece, of_member(piece), std::max(aim.motion, cell_tuning::least_motion),
                     excess);
      }
    }
    mesh_->for_each_cell([&](std::size_t cell, std::size_t piece) {
      const CellShape<T, Plane>& shape = shape_of(cell);
      if (shape.share_of_member() < 2 * cell_tuning::shortest_bay)
        excess[cell] = std::min(excess[cell], 1.0);
      double& own = review.excess_of(cell);
      if (is_free(piece)) {
        // Each error falls with at least the fourth power of the length, and a cell's own may rise
        // with the eighth.
        lengths_[cell] =
            shape.length /
            std::max(
                {std::pow(own, own < 1 ? 0.125 : 0.25), std::pow(excess[cell], 0.25),
                 shape.share_of_member() * cell_tuning::first_cells * cell_tuning::joined_share});
        is_too_coarse_ = is_too_coarse_ || lengths_[cell] < shape.length;
        own = 0;
      } else if (!mesh_->cells[cell].is_hinge) {
        own = std::max(own, excess[cell] / cell_tuning::elastic_margin);
        wants_splitting_ = wants_splitting_ || own > 1;
      }
    });
  }

  /// Whether the review is to split any cell for the sake of contacts.
  [[nodiscard]] bool wants_splitting() const { return wants_splitting_; }

  /// The mesh with its elastic cells cut anew, and the state on it. Null if they may stay.
  [[nodiscard]] std::shared_ptr<const Mesh> recut(Field<T>& field) const {
    List<List<Place<T>>> cuts(beams_.size());
    std::size_t count = 0;
    bool is_off = is_too_coarse_;
    for (std::size_t piece = 0; piece < beams_.size(); ++piece) {
      if (is_free(piece)) cuts[piece] = cuts_of(piece, is_off);
      count += is_free(piece) ? cuts[piece].size()
                              : mesh_->first_cell[piece + 1] - mesh_->first_cell[piece];
    }
    if (mesh_->recuts >= cell_tuning::most_recuts && !is_too_coarse_) return nullptr;
    if (!is_off && static_cast<double>(count) >
                       cell_tuning::joined_share * static_cast<double>(mesh_->cells.size()))
      return nullptr;
    auto mesh = std::make_shared<Mesh>(Mesh{.cells = {},
                                            .scales = {},
                                            .accuracy = mesh_->accuracy,
                                            .shortfalls = mesh_->shortfalls,
                                            .recuts = mesh_->recuts + 1});
    for (std::size_t piece = 0; piece < beams_.size(); ++piece) {
      if (is_free(piece)) add_cells(piece, cuts[piece], *mesh, field);
      for (std::size_t cell = mesh_->first_cell[piece];
           !is_free(piece) && cell < mesh_->first_cell[piece + 1]; ++cell) {
        mesh->cells.push_back(mesh_->cells[cell]);
        unknowns_of(cell, piece).append_to(shape_of(cell), field);
      }
      field.push_back(field_[mesh_->node_of(mesh_->first_cell[piece + 1], piece)]);
      mesh->end_piece(mesh_->scales[piece]);
    }
    return mesh;
  }

 private:
  /// A point force.
  struct Pin {
    double distance;
    double slack;  ///< how far from a node it may be
  };

  /// Where a cell is to start.
  struct Cut {
    double distance;
    std::optional<Place<T>> place;  ///< if one does already
    bool is_kept;
  };

  [[nodiscard]] bool is_free(std::size_t piece) const { return !beams_[piece].bar->is_inelastic; }
  [[nodiscard]] const CellShape<T, Plane>& shape_of(std::size_t cell) const {
    return *mesh_->cells[cell].shape;
  }

  [[nodiscard]] CellUnknowns<T, Plane> unknowns_of(std::size_t cell, std::size_t piece) const {
    return CellUnknowns<T, Plane>::of(shape_of(cell), &field_[mesh_->node_of(cell, piece)]);
  }

  [[nodiscard]] std::size_t cell_at(std::size_t piece, double distance) const {
    const Cell<T, Plane>* const cells = mesh_->cells.data();
    return static_cast<std::size_t>(
        std::partition_point(cells + mesh_->first_cell[piece],
                             cells + mesh_->first_cell[piece + 1] - 1,
                             [&](const auto& own) { return own.shape->distances[1] <= distance; }) -
        cells);
  }

  /// How far a bay is from its cubic, over what the gap beside it allows.
  [[nodiscard]] double straying(const CellRow& row, std::span<const Footprint> prints,
                                double sag) const {
    const Bay<T> bay = bay_of(beams_[row.piece], *mesh_, row);
    const double length = bay.distances[1] - bay.distances[0];
    double gap = std::numeric_limits<double>::max();
    for (auto print = std::ranges::lower_bound(prints, bay.distances[0] - length / 2, {},
                                               &Footprint::distance);
         print != prints.end() && print->distance <= bay.distances[1] + length / 2; ++print) {
      const double beyond =
          std::max({bay.distances[0] - print->distance, print->distance - bay.distances[1], 0.0});
      // A force shears a kink into the member, which spreads it over a width of that over the bend.
      const double kink = print->force * bay.shear_compliance;
      const bool is_point =
          !print->is_flat &&
          kink <= cell_tuning::least_patch * shape_of(row.first_cell).member_length * print->bend;
      if (beyond <= cell_tuning::same_place * length || print->gap > 0)
        gap = std::min(gap, std::max(print->gap, 0.0) + (is_point ? kink * length / 4 : 0));
    }
    if (gap > length) return 0;

    const Triple<T>& start = field_[mesh_->node_of(row.first_cell, row.piece)].displacement;
    const Triple<T>& end = field_[mesh_->node_of(row.end_cell, row.piece)].displacement;
    const auto [first, second, third] =
        BayCurve<T>(bay.positions[1] - bay.positions[0] + (end.linear - start.linear),
                    {from_axes(direction(start.turn), bay.tangents[0]),
                     from_axes(direction(end.turn), bay.tangents[1])})
            .coefficients();
    const std::size_t cell = cell_at(row.piece, bay.distances[0] + length / 2);
    const CellShape<T, Plane>& shape = shape_of(cell);
    const CellMarch<T, Plane> march(beams_[row.piece], shape, unknowns_of(cell, row.piece), now_);
    const Centreline<T> line = beams_[row.piece].centreline();
    double miss = 0;
    // An S-shaped miss is nothing at the middle.
    for (const std::size_t point : {1U, 2U}) {
      const T share = CellRule<T>::rule().points[point];
      const auto [drawn, way] = line.advance(shape.step.from, within(shape.step, share));
      const T x =
          (way + static_cast<T>(shape.distances[0] - bay.distances[0])) / static_cast<T>(length);
      const Point<T> truth = shape.sites[start_site].position - bay.positions[0] + drawn +
                             (march.node_at(share).displacement.linear - start.linear);
      const Point<T> velocity = first + x * (T(2) * second + T(3 * x) * third);
      miss = std::max(miss,
                      magnitude(cross(velocity, truth - x * (first + x * (second + x * third)))) /
                          size_of(velocity));
    }
    return miss / (sag + gap / 2);
  }

  /// A force that passes between two nodes turns them by some N h²/EI. Where the gap is flat, that
  /// would hide the way of a soft mode, so cells are kept short as far as the force may come.
  void clear_ways(std::size_t piece, std::span<const Footprint> prints, double motion,
                  List<double>& excess) const {
    for (const Footprint& print : prints) {
      if (!print.is_flat || !(print.force > 0)) continue;
      const double bending =
          print.force * shape_of(cell_at(piece, print.distance)).sites[0].rest->softest;
      const double shortest =
          std::sqrt(cell_tuning::passing_turn * std::min(motion, 1.0) / bending);
      for (std::size_t cell = mesh_->first_cell[piece]; cell < mesh_->first_cell[piece + 1];
           ++cell) {
        const auto [from, to] = shape_of(cell).distances;
        const double way = std::max({from - print.distance, print.distance - to, 0.0});
        const double over = (to - from) / (shortest + cell_tuning::grading * way);
        excess[cell] = std::max(excess[cell], over * over * over * over);
      }
    }
  }

  /// Where a pressure runs up to a member's end, and yet that bears none of it, a support has taken
  /// the share of half a cell.
  void hug_ends(std::size_t piece, const Footprint& load, double total,
                List<double>& excess) const {
    for (const std::size_t cell : {mesh_->first_cell[piece], mesh_->first_cell[piece + 1] - 1}) {
      const CellShape<T, Plane>& shape = shape_of(cell);
      const double end = cell == mesh_->first_cell[piece] ? shape.distances[0] : shape.distances[1];
      const bool is_beside =
          std::abs(std::abs(load.distance - end) - shape.length) < shape.length / 2;
      if (is_passing_ || !is_beside || std::min(end, shape.member_length - end) > shape.length / 2)
        continue;
      excess[cell] = std::max(excess[cell],
                              std::pow(load.force / 2 / (cell_tuning::lost_pressure * total), 4));
    }
  }

  /// A derivative moves a force off its node, along a cubic whose curvature errs by N h²/12 EI.
  void flank(std::size_t piece, const Footprint& load, double bending, List<double>& excess) const {
    const double longest = std::sqrt(12 * slope_error_ / bending);
    for (const double way : {-longest / 2, longest / 2}) {
      const std::size_t cell = cell_at(piece, load.distance + way);
      excess[cell] = std::max(excess[cell], std::pow(shape_of(cell).length / longest, 4));
    }
  }

  /// Tells point forces from pressures, and gives cells the excess that either brings.
  void find_pins(std::size_t piece, std::span<const Footprint> prints, double sag,
                 List<double>& excess) {
    const double from = shape_of(mesh_->first_cell[piece]).distances[0];
    const double to = shape_of(mesh_->first_cell[piece + 1] - 1).distances[1];
    const auto cell_beside = [&](double distance) {
      const std::size_t cell = cell_at(piece, distance);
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
                  shape_of(cell_at(piece, (print.distance + loads.back().distance) / 2)).length) {
        loads.push_back(print);
        continue;
      }
      Footprint& last = loads.back();
      last.force += print.force;
      last.distance += print.force / last.force * (print.distance - last.distance);
    }
    double total = 0;
    for (const Footprint& load : loads) total += load.force;
    for (std::size_t i = 0; i < loads.size(); ++i) {
      const Footprint& load = loads[i];
      if (load.distance < from || load.distance > to) continue;
      const std::size_t cell = cell_at(piece, load.distance);
      const CellShape<T, Plane>& shape = shape_of(cell);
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
        excess[cell] = std::max(excess[cell], bending * std::pow(shape.length, 3) / 384 / sag);
        if (i == 0 || i + 1 == loads.size()) hug_ends(piece, load, total, excess);
      } else if (is_free(piece)) {
        if (is_autodiff<T> && !is_passing_) flank(piece, load, bending, excess);
        const double for_slope = std::sqrt(2 * slope_error_ / bending);
        const double for_stiffness =
            cell_tuning::stiffness_slack<T> * slope_error_ / (bending * shape.member_length);
        // On a flat, contacts see the gap as a parabola whose curvature may err by N h/6 EI.
        const double for_parabola = 6 * slope_error_ / (bending * shape.length);
        const double if_shown = load.is_flat ? for_parabola : for_stiffness;
        pins_[piece].push_back(
            {load.distance, is_passing_ ? for_slope : std::min(for_slope, if_shown)});
      } else {
        excess[cell] = std::max(excess[cell], bending * off * off / 2 / slope_error_);
      }
    }
  }

  /// Where the cells of an elastic piece are to start. Sets `is_off` if a point force needs that.
  [[nodiscard]] List<Place<T>> cuts_of(std::size_t piece, bool& is_off) const {
    const std::size_t end = mesh_->first_cell[piece + 1];
    List<Cut> cuts;
    for (std::size_t cell = mesh_->first_cell[piece]; cell < end; ++cell) {
      const CellShape<T, Plane>& shape = shape_of(cell);
      cuts.push_back({shape.distances[0], shape.step.from, shape.step.from.tau == 0});
    }
    cuts.push_back({shape_of(end - 1).distances[1], std::nullopt, true});
    const double shortest = cell_tuning::shortest_bay * shape_of(end - 1).member_length;
    for (const Pin& pin : pins_[piece])
      is_off = (put_node(pin, shortest, cuts) && !is_falling_) || is_off;
    for (std::size_t cell = mesh_->first_cell[piece]; cell < end; ++cell)
      is_off = is_off || has_leant(piece, cell);

    const auto allowed = [&](double from, double to) {
      const double slack = cell_tuning::same_place * std::min(to - from, shortest);
      return *std::min_element(&lengths_[cell_at(piece, from + slack)],
                               &lengths_[cell_at(piece, to - slack)] + 1);
    };
    const Centreline<T> line = beams_[piece].centreline();
    const auto place_at = [&](double distance) {
      return line.place_at(T(static_cast<T>(distance) / line.length()));
    };
    List<Place<T>> places;
    for (std::size_t i = 0, next = 1; next < cuts.size(); i = next++) {
      const double from = cuts[i].distance;
      while (mesh_->recuts == 0 && !cuts[next].is_kept &&
             cuts[next + 1].distance - from <=
                 cell_tuning::joined_share * allowed(from, cuts[next + 1].distance))
        ++next;
      const double length = cuts[next].distance - from;
      const double longest = length > 0 ? allowed(from, cuts[next].distance) : 0;
      const double parts = length <= longest
                               ? 1
                               : std::min(std::ceil(length / (cell_tuning::cut_share * longest)),
                                          cell_tuning::most_parts);
      places.push_back(cuts[i].place ? *cuts[i].place : place_at(from));
      for (int part = 1; part < parts; ++part)
        places.push_back(place_at(from + part * length / parts));
    }
    return places;
  }

  /// Moves the nearest node to a point force, or else adds one. Returns whether it had to.
  static bool put_node(const Pin& pin, double shortest, List<Cut>& cuts) {
    Cut* const after = std::partition_point(cuts.begin() + 1, cuts.end() - 1, [&](const Cut& own) {
      return own.distance < pin.distance;
    });
    Cut* const nearest =
        2 * pin.distance < after[-1].distance + after->distance ? after - 1 : after;
    const double off = std::abs(nearest->distance - pin.distance);
    if (!nearest->is_kept) {
      *nearest = off > pin.slack / 2 ? Cut{pin.distance, std::nullopt, true}
                                     : Cut{nearest->distance, nearest->place, true};
      return off > pin.slack;
    }
    if (off <= std::max(pin.slack, shortest)) return false;
    cuts.insert(after, {pin.distance, std::nullopt, true});
    return true;
  }

  /// The mean shear strain of the two sides of a node.
  [[nodiscard]] T lean_at(std::size_t piece, std::size_t cell) const {
    if (shape_of(cell).sites[0].rest->shear_compliance[1] == 0) return T(0);
    const T own = unknowns_of(cell, piece).strains_at(T(0))[1];
    if (cell == mesh_->first_cell[piece] || shape_of(cell).step.from.tau == 0) return own;
    return (own + unknowns_of(cell - 1, piece).strains_at(T(1))[1]) / 2;
  }

  /// Whether that has changed so much under a point force that it turns the force.
  [[nodiscard]] bool has_leant(std::size_t piece, std::size_t cell) const {
    const double distance = shape_of(cell).distances[0];
    return magnitude(T(lean_at(piece, cell) - mesh_->cells[cell].lean)) >
               cell_tuning::elastic_margin * slope_error_ &&
           std::ranges::any_of(pins_[piece], [&](const Pin& pin) {
             return std::abs(pin.distance - distance) <= pin.slack;
           });
  }

  void add_cells(std::size_t piece, const List<Place<T>>& starts, Mesh& mesh,
                 Field<T>& field) const {
    CellDrafter<T, Plane> drafter(beams_[piece]);
    std::size_t old = mesh_->first_cell[piece];
    const auto share_in_old = [&](const Place<T>& place) {
      while (old + 1 < mesh_->first_cell[piece + 1] &&
             !precedes(place, shape_of(old + 1).step.from))
        ++old;
      return share_in(shape_of(old).step, place);
    };
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const bool ends_stretch = i + 1 == starts.size() || starts[i + 1].stretch > starts[i].stretch;
      const Step<T> step{starts[i],
                         ends_stretch ? Place<T>{starts[i].stretch, T(1)} : starts[i + 1]};
      const T share = share_in_old(step.from);
      CellUnknowns<T, Plane> own = unknowns_of(old, piece);
      const T lean = share == 0 ? lean_at(piece, old) : own.strains_at(share)[1];
      if (share == 0 && step.to.tau == shape_of(old).step.to.tau) {
        mesh.cells.push_back(mesh_->cells[old]);
      } else {
        if (share > 0)
          own.start = CellMarch<T, Plane>(beams_[piece], shape_of(old), own, now_).node_at(share);
        drafter.learn(shape_of(old));
        mesh.cells.push_back(unstrained_cell(drafter.draw(step, 0)));
        for (std::size_t j = 0; j < cell_points; ++j) {
          const T place = share_in_old(within(step, share_of_site<T>(j)));
          own.strains[j] = unknowns_of(old, piece).strains_at(place);
        }
      }
      mesh.cells.back().lean = lean;
      own.append_to(*mesh.cells.back().shape, field);
    }
  }

  std::span<const Beam<T>> beams_;
  const Mesh* mesh_;
  LoadLevel<T> now_;
  Field<T> field_;
  double slope_error_;
  bool is_passing_;
  bool is_falling_;
  List<double> lengths_;  ///< that would just do, in the place of each elastic cell
  List<List<Pin>> pins_;  ///< of each elastic piece
  bool is_too_coarse_ = false;
  bool wants_splitting_ = false;
};

}  // namespace curvebeam::detail
