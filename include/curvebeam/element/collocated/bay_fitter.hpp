#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/collocated/bays.hpp>
#include <curvebeam/element/collocated/cell_march.hpp>
#include <curvebeam/element/collocated/cell_review.hpp>
#include <curvebeam/element/collocated/cell_shapes.hpp>
#include <curvebeam/element/collocated/contact_demand.hpp>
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

template <Scalar T, Geometry G = Plane>
class BayFitter {
  using Mesh = CellMesh<T, G>;
  using Turn = TurnIn<T, G>;

 public:
  struct Aim {
    double accuracy;
    double motion;
    bool is_passing;
    bool is_falling;  ///< and leaves no history, so that point forces need no nodes
  };

  /// The review has judged the cells by themselves, and is told what contacts ask of those with a
  /// history.
  BayFitter(std::span<const Beam<T, G>> beams, const LinearCells<T, G>& linear,
            const GroupState<T, G::dofs>& state, CellReview<T, G>& review, const Aim& aim)
      : beams_(beams),
        mesh_(linear.mesh.get()),
        now_{state.load, linear.setting.stage},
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
    const ContactDemand<T, G> demand(*mesh_, slope_error_, aim.is_passing, excess);
    for (const CellRow& row : linear.rows) {
      if (!beams[row.piece].has_bays) continue;
      const double sag =
          cell_tuning::sag(aim.accuracy) *
          std::min(motion * linear.setting.size, shape_of(row.first_cell).member_length);
      if (row.first_cell == mesh_->first_cell[row.piece])
        pins_[row.piece] =
            demand.find_pins(row.piece, of_member(row.piece), sag, is_free(row.piece));
      const double own = straying(row, of_member(row.piece), sag);
      for (std::size_t cell = row.first_cell; cell < row.end_cell; ++cell)
        excess[cell] = std::max(excess[cell], own);
    }
    if (static_cast<const Footprints*>(state.history)->is_delicate) {
      for (std::size_t piece = 0; piece < beams.size(); ++piece) {
        if (beams[piece].has_bays)
          demand.clear_ways(piece, of_member(piece),
                            std::max(aim.motion, cell_tuning::least_motion));
      }
    }
    mesh_->for_each_cell([&](std::size_t cell, std::size_t piece) {
      const CellShape<T, G>& shape = shape_of(cell);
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
  [[nodiscard]] std::shared_ptr<const Mesh> recut(Field<T, G>& field) const {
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
  /// Where a cell is to start.
  struct Cut {
    double distance;
    std::optional<Place<T>> place;  ///< if one does already
    bool is_kept;
  };

  [[nodiscard]] bool is_free(std::size_t piece) const { return !beams_[piece].bar->is_inelastic; }
  [[nodiscard]] const CellShape<T, G>& shape_of(std::size_t cell) const {
    return *mesh_->cells[cell].shape;
  }

  [[nodiscard]] CellUnknowns<T, G> unknowns_of(std::size_t cell, std::size_t piece) const {
    return CellUnknowns<T, G>::of(shape_of(cell), &field_[mesh_->node_of(cell, piece)]);
  }

  /// How far a bay is from its cubic, over what the gap beside it allows.
  [[nodiscard]] double straying(const CellRow& row, std::span<const Footprint> prints,
                                double sag) const {
    const Bay<T, G> bay = bay_of(beams_[row.piece], *mesh_, row);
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

    const Screw<T, G>& start = field_[mesh_->node_of(row.first_cell, row.piece)].displacement;
    const Screw<T, G>& end = field_[mesh_->node_of(row.end_cell, row.piece)].displacement;
    const auto [first, second, third] = BayCurve<T, G>(bay, start, end).coefficients();
    const std::size_t cell = mesh_->cell_at(row.piece, bay.distances[0] + length / 2);
    const CellShape<T, G>& shape = shape_of(cell);
    const CellMarch<T, G> march(beams_[row.piece], shape, unknowns_of(cell, row.piece), now_);
    const Centreline<T, G> line = beams_[row.piece].centreline();
    double miss = 0;
    // An S-shaped miss is nothing at the middle.
    for (const std::size_t point : {1U, 2U}) {
      const T share = CellRule<T>::rule().points[point];
      const auto [drawn, way] = line.advance(shape.step.from, within(shape.step, share));
      const T x =
          (way + static_cast<T>(shape.distances[0] - bay.distances[0])) / static_cast<T>(length);
      const PointIn<T, G> truth = shape.sites[start_site].position - bay.positions[0] + drawn +
                                  (march.node_at(share).displacement.linear - start.linear);
      const PointIn<T, G> velocity = first + x * (T(2) * second + T(3 * x) * third);
      miss = std::max(miss,
                      magnitude(cross(velocity, truth - x * (first + x * (second + x * third)))) /
                          size_of(velocity));
    }
    return miss / (sag + gap / 2);
  }

  /// Where the cells of an elastic piece are to start. Sets `is_off` if a point force needs that.
  [[nodiscard]] List<Place<T>> cuts_of(std::size_t piece, bool& is_off) const {
    const std::size_t end = mesh_->first_cell[piece + 1];
    List<Cut> cuts;
    for (std::size_t cell = mesh_->first_cell[piece]; cell < end; ++cell) {
      const CellShape<T, G>& shape = shape_of(cell);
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
      return *std::min_element(&lengths_[mesh_->cell_at(piece, from + slack)],
                               &lengths_[mesh_->cell_at(piece, to - slack)] + 1);
    };
    const Centreline<T, G> line = beams_[piece].centreline();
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
  [[nodiscard]] Turn lean_at(std::size_t piece, std::size_t cell) const {
    const CellSite<T, G>& site = shape_of(cell).sites[start_site];
    if (site.rest->to_shear() == 0) return Turn();
    const Turn own = site.lean(unknowns_of(cell, piece).strains_at(T(0)));
    if (cell == mesh_->first_cell[piece] || shape_of(cell).step.from.tau == 0) return own;
    return T(0.5) * (own + site.lean(unknowns_of(cell - 1, piece).strains_at(T(1))));
  }

  /// Whether that has changed so much under a point force that it turns the force.
  [[nodiscard]] bool has_leant(std::size_t piece, std::size_t cell) const {
    const double distance = shape_of(cell).distances[0];
    return magnitude(Turn(lean_at(piece, cell) - mesh_->cells[cell].lean)) >
               cell_tuning::elastic_margin * slope_error_ &&
           std::ranges::any_of(pins_[piece], [&](const Pin& pin) {
             return std::abs(pin.distance - distance) <= pin.slack;
           });
  }

  void add_cells(std::size_t piece, const List<Place<T>>& starts, Mesh& mesh,
                 Field<T, G>& field) const {
    CellDrafter<T, G> drafter(beams_[piece]);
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
      CellUnknowns<T, G> own = unknowns_of(old, piece);
      const Screw<T, G> strains = own.strains_at(share);
      const Turn known = lean_at(piece, old);
      if (share == 0 && step.to.tau == shape_of(old).step.to.tau) {
        mesh.cells.push_back(mesh_->cells[old]);
      } else {
        if (share > 0)
          own.start = CellMarch<T, G>(beams_[piece], shape_of(old), own, now_).node_at(share);
        drafter.learn(shape_of(old));
        mesh.cells.push_back(unstrained_cell(drafter.draw(step, 0)));
        for (std::size_t j = 0; j < cell_points; ++j) {
          const T place = share_in_old(within(step, share_of_site<T>(j)));
          own.strains[j] = unknowns_of(old, piece).strains_at(place);
        }
      }
      mesh.cells.back().lean =
          share == 0 ? known : mesh.cells.back().shape->sites[start_site].lean(strains);
      own.append_to(*mesh.cells.back().shape, field);
    }
  }

  std::span<const Beam<T, G>> beams_;
  const Mesh* mesh_;
  LoadLevel<T> now_;
  Field<T, G> field_;
  double slope_error_;
  bool is_falling_;
  List<double> lengths_;  ///< that would just do, in the place of each elastic cell
  List<List<Pin>> pins_;  ///< of each elastic piece
  bool is_too_coarse_ = false;
  bool wants_splitting_ = false;
};

}  // namespace curvebeam::detail
