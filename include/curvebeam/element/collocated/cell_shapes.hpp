#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/element/collocated/cell_history.hpp>
#include <curvebeam/element/dynamic/slice_of.hpp>
#include <curvebeam/element/span/step_preparation.hpp>
#include <memory>
#include <utility>

namespace curvebeam::detail {

/// Draws the cells of one piece. Sections that are alike are made once.
template <Scalar T, Geometry G>
class CellDrafter {
  using Resting = std::shared_ptr<const RestingSection<T, G>>;

 public:
  explicit CellDrafter(const Beam<T, G>& beam) : beam_(&beam), line_(beam.centreline()) {}

  /// Offers it the sections of a cell of the same piece.
  void learn(const CellShape<T, G>& shape) {
    known_ = {shape.sites[0].rest, shape.step.from.stretch, shape.fineness};
  }

  [[nodiscard]] Resting section_at(const Place<T>& place, int fineness) {
    const Bar<T, G>& bar = *beam_->bar;
    const bool is_alike = !bar.varies && (!is_plane<G> || (known_.stretch == place.stretch &&
                                                           line_.stretch(place.stretch).circular));
    if (known_.section && is_alike && known_.fineness == fineness) return known_.section;
    const T fraction = bar.varies ? line_.inner_fraction(place) : T(0);
    const TurnIn<T, G> curvature = line_.at(place).curvature;
    RestingSection<T, G> made;
    if constexpr (is_plane<G>) {
      made.history = bar.unstrained({fraction, curvature}, fineness);
      if (!made.history) made.law = bar.any_section({fraction, curvature});
    } else {
      made.history = bar.unstrained({fraction, T(0)}, fineness);
    }
    const Elasticity<T, G> law = elasticity_of(bar, fraction, curvature, Screw<T, G>{});
    if (!made.history) {
      for (std::size_t i = 0; i < made.compliance.size(); ++i)
        made.compliance[i] = without_shear(law.compliance[i == 0 ? 0 : G::axes + i - 1]);
      if (made.law) made.compliance = made.respond({}).second;
      made.stiffness = inverse_of_sum(made.compliance, T(0), made.compliance);
    } else {
      made.stiffness = made.history->resist({}, default_accuracy).stiffness;
      made.compliance = inverse_of_sum(made.stiffness, T(0), made.stiffness);
    }
    for (std::size_t i = 1; i < G::axes; ++i) made.shear_compliance[i] = law.compliance[i][i];
    made.softest = law.softness.to_moment;
    known_ = {std::make_shared<const RestingSection<T, G>>(std::move(made)), place.stretch,
              fineness};
    return known_.section;
  }

  [[nodiscard]] std::shared_ptr<const CellShape<T, G>> draw(const Step<T>& step, int fineness) {
    auto shape = std::make_shared<CellShape<T, G>>(
        CellShape<T, G>{step, 0, to_double(line_.length()), fineness});
    if (beam_->has_bays && precedes(beam_->place_of(0), step.from))
      shape->force_weight = cell_tuning::inner_force_weight;
    const auto& loads = beam_->loads;
    if (loads && step.from.tau == 0 && !loads->at_stretch_start.empty())
      shape->point_load = loads->at_stretch_start[step.from.stretch];
    for (std::size_t i = 0; i < cell_sites; ++i) {
      const Place<T> place = i == end_site ? step.to : within(step, share_of_site<T>(i));
      CellSite<T, G>& site = shape->sites[i];
      site.drawn = line_.at(place);
      site.speed = site.drawn.speed * (step.to.tau - step.from.tau);
      site.axes = section_axes(*beam_, place, site.drawn, Screw<T, G>{});
      site.rest = section_at(place, fineness);
      if (loads) {
        site.fraction = line_.inner_fraction(place);
        site.position = line_.position(place);
        site.loads = loads->at(site.fraction);
      }
      if (i >= cell_points) {
        if (beam_->has_bays) site.position = line_.position(place);
        shape->distances[i - cell_points] =
            beam_->has_bays ? to_double(T(line_.fraction(place) * line_.length())) : 0;
        continue;
      }
      const T length = CellRule<T>::rule().weights[i] * site.speed;
      const T turning = length / (static_cast<T>(site.rest->softest) * line_.length());
      site.entry_scales = {T(turning / (line_.length() * line_.length())), turning};
      shape->length += to_double(length);
    }
    return shape;
  }

  /// Adds the cells of the unloaded piece.
  void add_first_cells(CellMesh<T, G>& mesh) {
    for (std::uint32_t s = beam_->first_stretch; s <= beam_->last_stretch(); ++s) {
      const double length = to_double(line_.stretch(s).length);
      const double demand =
          std::max(cell_tuning::first_cells * length / to_double(line_.length()),
                   magnitude(line_.at({s, T(0.5)}).curvature) * length / cell_tuning::first_turn);
      // Rounding must not add a cell.
      const auto count = 1 + static_cast<std::size_t>(demand * (1 - std::sqrt(epsilon<T>())));
      const auto place = [&](std::size_t i) {
        return Place<T>{s, T(static_cast<T>(i) / static_cast<T>(count))};
      };
      for (std::size_t i = 0; i < count; ++i) add_true_cells({place(i), place(i + 1)}, 0, mesh);
    }
    mesh.end_piece({});
  }

 private:
  struct Known {
    Resting section;
    std::uint32_t stretch = 0;
    int fineness = 0;
  };

  /// Halves a step until Gauss's rule gives its chord, which is the lever of the forces.
  void add_true_cells(const Step<T>& step, int depth, CellMesh<T, G>& mesh) {
    constexpr int deepest = 6;  // A stretch is smooth, so each halving gains two digits.
    auto shape = draw(step, is_plane<G> ? 0 : cell_tuning::first_fineness);
    PointIn<T, G> miss = line_.advance(step.from, step.to).chord;
    for (std::size_t j = 0; j < cell_points; ++j) {
      const CellSite<T, G>& site = shape->sites[j];
      miss = miss - T(CellRule<T>::rule().weights[j] * site.speed) * site.drawn.tangent;
    }
    if (depth == deepest || size_of(miss) <= default_tolerance<T>() * shape->member_length) {
      mesh.cells.push_back(unstrained_cell(std::move(shape)));
      return;
    }
    add_true_cells({step.from, within(step, T(0.5))}, depth + 1, mesh);
    add_true_cells({within(step, T(0.5)), step.to}, depth + 1, mesh);
  }

  const Beam<T, G>* beam_;
  Centreline<T, G> line_;
  Known known_;
};

}  // namespace curvebeam::detail
