#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/io/drawing/state_picture.hpp>
#include <curvebeam/io/mode_points.hpp>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

// Pictures of modes.

namespace curvebeam::detail {

template <Scalar T, Geometry G>
std::string label_of(const Vibration<T, G>& mode) {
  const auto part = [](const char* name, const T& value) {
    return name + typeset(rounded_text(to_double(value), 4));
  };
  std::string frequency = part("\xCF\x89 = ", mode.angular_frequency);
  if (mode.growth_rate == 0) return frequency;
  return (mode.angular_frequency == 0 ? "" : frequency + ", ") +
         part("growth rate ", mode.growth_rate);
}

/// Adds each mode to a scene as a state, after the one that they are about if that is loaded.
/// `add_point(strand, member, point, motion)` shows a point of the state with a motion on top.
template <Scalar T, Geometry G, class AddPoint>
std::string modes_document(const Description<T, G>& description,
                           const std::vector<Vibration<T, G>>& modes, DrawOptions options,
                           Scene scene, const AddPoint& add_point) {
  constexpr double widest_move = 0.1;  // of the model's size
  constexpr double widest_turn = 0.7;  // so that short waves and twists still look small
  const Solution<T, G>& solution = common_state(modes);
  const auto state = Access::make<State<T, G>>(Access::inside(modes[0].shape).solution);
  check_drawing(description, std::vector(modes.size(), state), options);
  if (options.colour != Colour::state)
    refuse({"a mode has no size, and so no forces to colour by; leave colour out"});
  for (std::size_t k = 0; options.labels.size() < modes.size(); ++k)
    options.labels.push_back(label_of(modes[k]));

  List<List<ModePoint<T, G>>> members;
  std::vector<double> sizes(modes.size());
  for (std::size_t m = 0; m < solution.model->serials.members.size(); ++m) {
    for (const ModePoint<T, G>& point : members.push_back(mode_points(modes, m))) {
      for (std::size_t k = 0; k < modes.size(); ++k) {
        const Screw<T, G>& move = point.modes[k][0];
        // A cable's free end flicks round without being seen to.
        const double turn =
            description.bars[m]->kind == MemberKind::cable ? 0 : magnitude(move.turn);
        sizes[k] = std::max({sizes[k], size_of(move.linear) / (widest_move * solution.model->size),
                             turn / widest_turn});
      }
    }
  }
  const auto add_state = [&](std::size_t k, double amount) {
    List<Strand>& strands = scene.states.push_back(List<Strand>(members.size()));
    for (std::size_t m = 0; m < members.size(); ++m) {
      strands[m].kind = description.bars[m]->kind;
      for (const ModePoint<T, G>& point : members[m])
        add_point(strands[m], solution.member(m), point,
                  static_cast<T>(amount) * point.modes[k][0]);
    }
  };
  for (std::size_t k = 0; k < modes.size(); ++k) add_state(k, options.magnification / sizes[k]);
  if (!solution.model->is_at_rest) {
    add_state(0, 0);
    scene.backdrop = std::move(scene.states.back());
    scene.states.pop_back();
    scene.backdrop_label =
        "load factor " + typeset(rounded_text(to_double(state.load_factor()), 4));
  }
  options.magnification = 1;
  return ScenePainter(scene, options).document();
}

template <Scalar T>
void draw_modes(const std::filesystem::path& file, const Structure<T>& structure,
                const std::vector<Vibration<T>>& modes, const DrawOptions& options) {
  const Description<T>& description = Access::inside(structure);
  check_drawing<T, Plane>(description, {}, {});
  const auto add_point = [origin = description.position(0)](Strand& strand, const auto& /*member*/,
                                                            const auto& point, const auto& motion) {
    strand.points.push_back(plain(point.position + motion.linear - origin));
  };
  write_file(file, modes_document(description, modes, options, Sketcher<T>(description).scene(),
                                  add_point));
}

}  // namespace curvebeam::detail
