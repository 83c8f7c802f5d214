#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <curvebeam/io/draw_modes.hpp>
#include <curvebeam/io/space/export.hpp>
#include <curvebeam/io/space/sketch.hpp>
#include <filesystem>
#include <optional>
#include <type_traits>
#include <vector>

namespace curvebeam {
namespace detail {

template <Scalar T>
double colour_value(const Bar<T, Space>& bar, const Reading<T, Space>& reading, Colour colour,
                    std::size_t member) {
  const space::Station<T>& s = reading.station;
  if (colour == Colour::moment) return std::hypot(to_double(s.moment_y), to_double(s.moment_z));
  if (colour != Colour::stress) return to_double(colour == Colour::normal ? s.normal : s.torque);
  const std::optional<RodFibres<T>> fibres = bar.fibres(reading.fraction);
  if (!fibres) refuse_stress_colour(member);
  return std::max(magnitude(outer_stress(*fibres, reading, false).stress),
                  magnitude(outer_stress(*fibres, reading, true).stress));
}

template <Scalar T>
List<Strand> strands_of(const Solution<T, Space>& solution, const Point3<T>& origin,
                        const Camera& camera, const DrawOptions& options) {
  List<Strand> strands(solution.model->serials.members.size());
  for (std::size_t m = 0; m < strands.size(); ++m) {
    const Bar<T, Space>& bar = *solution.member(m).bar;
    Strand& strand = strands[m];
    strand.kind = bar.kind;
    const bool has_values = options.colour != Colour::state &&
                            (options.colour != Colour::stress || bar.kind == MemberKind::beam);
    for (const Reading<T, Space>& reading :
         readings_along(solution, m, strands.size() <= 30 ? 2 : 1)) {
      const space::Station<T>& s = reading.station;
      const Point3<T> place = s.position - origin +
                              static_cast<T>(options.magnification - 1) *
                                  Point3<T>{s.displacement.x, s.displacement.y, s.displacement.z};
      strand.points.push_back(camera.seen(place));
      strand.depths.push_back(camera.depth(place));
      strand.across.push_back(camera.seen(s.axes.y));
      if (has_values) strand.values.push_back(colour_value(bar, reading, options.colour, m));
    }
  }
  return strands;
}

}  // namespace detail

/// Writes an SVG of a structure in space, with its supports, joints and loads, and any deformed
/// states.
template <Scalar T>
void draw(const std::filesystem::path& file, const space::Structure<T>& structure,
          const std::type_identity_t<std::vector<space::State<T>>>& states = {},
          const DrawOptions& options = {}, const space::View& view = {}) {
  const detail::Description<T, detail::Space>& description = detail::Access::inside(structure);
  detail::check_drawing(description, states, options);
  const detail::Camera camera(view);
  detail::Scene scene = detail::SpaceSketcher<T>(description, camera).scene();
  for (const space::State<T>& state : states) {
    scene.states.push_back(detail::strands_of(*detail::Access::inside(state),
                                              description.position(0), camera, options));
    scene.load_factors.push_back(detail::to_double(state.load_factor()));
  }
  detail::write_file(file, detail::ScenePainter(scene, options).document());
}

/// The same for the shapes of some modes, each laid over the state that it is about.
template <Scalar T, std::same_as<T> U>
void draw(const std::filesystem::path& file, const space::Structure<T>& structure,
          const std::vector<space::Vibration<U>>& modes, const DrawOptions& options = {},
          const space::View& view = {}) {
  const detail::Description<T, detail::Space>& description = detail::Access::inside(structure);
  detail::check_drawing<T, detail::Space>(description, {}, {});
  const detail::Camera camera(view);
  const auto add_point = [&, origin = description.position(0)](
                             detail::Strand& strand, const auto& member, const auto& point,
                             const auto& motion) {
    const space::Point<T> place = point.position + motion.linear - origin;
    strand.points.push_back(camera.seen(place));
    strand.depths.push_back(camera.depth(place));
    const space::Point<T> across = detail::section_axes(member, point.place, {}, point.move).y;
    strand.across.push_back(camera.seen(detail::quaternion_of(motion.turn).turned(across)));
  };
  detail::write_file(file, detail::modes_document(
                               description, modes, options,
                               detail::SpaceSketcher<T>(description, camera).scene(), add_point));
}

}  // namespace curvebeam
