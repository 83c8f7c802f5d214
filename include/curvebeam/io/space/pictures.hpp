#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/io/drawing/mode_picture.hpp>
#include <curvebeam/io/space/contact_sketch.hpp>
#include <curvebeam/io/space/files.hpp>
#include <curvebeam/io/space/sketch.hpp>
#include <curvebeam/space/dynamics.hpp>
#include <filesystem>
#include <optional>
#include <vector>

// Pictures in space.

namespace curvebeam::detail {

template <Scalar T>
double colour_value(const Bar<T, Space>& bar, const Reading<T, Space>& reading, Colour colour,
                    std::size_t member) {
  const space::Station<T>& s = reading.station;
  if (colour == Colour::moment) return std::hypot(to_double(s.moment_y), to_double(s.moment_z));
  if (colour == Colour::normal) return to_double(s.normal);
  if (colour == Colour::torque) return to_double(s.torque);
  const std::optional<RodFibres<T>> fibres = bar.fibres(reading.fraction);
  if (colour == Colour::plastic_strain)
    return fibres ? to_double(outer_plastic_strain(fibres->profile, reading)) : 0;
  if (!fibres) refuse_stress_colour(member);
  return std::max(magnitude(outer_stress(*fibres, reading, false).stress),
                  magnitude(outer_stress(*fibres, reading, true).stress));
}

template <Scalar T>
List<Strand> strands_of(const Description<T, Space>& description,
                        const Solution<T, Space>& solution, const Point3<T>& origin,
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
      const Point3<T> move{s.displacement.x, s.displacement.y, s.displacement.z};
      const Point3<T> place =
          s.position - origin +
          exaggeration(description, {m, s.fraction}, move, options.magnification);
      strand.points.push_back(camera.seen(place));
      strand.depths.push_back(camera.depth(place));
      strand.across.push_back(camera.seen(s.axes.y));
      if (has_values) strand.values.push_back(colour_value(bar, reading, options.colour, m));
    }
  }
  return strands;
}

/// What the camera sees of a structure, and of the obstacles and contacts in some states.
template <Scalar T>
Scene scene_of(const Description<T, Space>& description, const std::vector<space::State<T>>& states,
               const Camera& camera, const DrawOptions& options) {
  Scene scene = SpaceSketcher<T>(description, camera).scene();
  const ContactSketch<T> sketch(description, states, options.magnification);
  const auto seen = [&](const std::vector<Point3<double>>& line) {
    std::vector<Point<>> points;
    points.reserve(line.size());
    for (const Point3<double>& point : line) points.push_back(camera.seen(point));
    return points;
  };
  for (const auto& wire : sketch.wires)
    scene.solids.push_back({seen(wire.points), false, sketch.has_moved_on(wire), wire.state, true});
  for (const auto& line : sketch.contacts) scene.contacts.push_back({seen(line), {}});
  return scene;
}

template <Scalar T>
void draw_states(const std::filesystem::path& file, const space::Structure<T>& structure,
                 const std::vector<space::State<T>>& states, const DrawOptions& options,
                 const space::View& view) {
  const Description<T, Space>& description = Access::inside(structure);
  check_drawing(description, states, options);
  const Camera camera(view);
  Scene scene = scene_of(description, states, camera, options);
  for (const space::State<T>& state : states) {
    scene.states.push_back(
        strands_of(description, *Access::inside(state), description.position(0), camera, options));
    scene.load_factors.push_back(to_double(state.load_factor()));
  }
  write_file(file, ScenePainter(scene, options).document());
}

template <Scalar T>
void draw_modes(const std::filesystem::path& file, const space::Structure<T>& structure,
                const std::vector<space::Vibration<T>>& modes, const DrawOptions& options,
                const space::View& view) {
  const Description<T, Space>& description = Access::inside(structure);
  check_drawing<T, Space>(description, {}, {});
  const Camera camera(view);
  const auto add_point = [&, origin = description.position(0)](Strand& strand, const auto& member,
                                                               const auto& point,
                                                               const auto& motion) {
    const space::Point<T> place = point.position + motion.linear - origin;
    strand.points.push_back(camera.seen(place));
    strand.depths.push_back(camera.depth(place));
    const space::Point<T> across = section_axes(member, point.place, {}, point.move).y;
    strand.across.push_back(camera.seen(quaternion_of(motion.turn).turned(across)));
  };
  write_file(file, modes_document(description, modes, options,
                                  scene_of<T>(description, {}, camera, options), add_point));
}

}  // namespace curvebeam::detail
