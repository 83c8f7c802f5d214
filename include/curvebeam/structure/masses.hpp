#pragma once

#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/element/dynamic/mass.hpp>
#include <curvebeam/structure/editor.hpp>

// Masses and their weight: from the user's words to what a model needs of them.

namespace curvebeam {

/// Whether the sections of a member resist being turned.
enum class RotaryInertia { neglected, included };

namespace detail {

template <Scalar T>
void require_mass(const T& value, const char* name) {
  if (!is_finite(value) || value < 0)
    refuse({name, " is ", value, "; give a finite number, zero or more"});
  T parts = value;
  for_each_part(parts, [&](const Real<T>& part) {
    if (value == 0 && part != 0)
      refuse({name, " is zero but has a derivative; give it a small positive value"});
  });
}

template <Scalar T, Geometry G>
void check_inertia(const BodyInertia<T, G>& inertia) {
  require_mass(inertia.mass, "the mass");
  for (std::size_t i = 0; i < turns<G>; ++i)
    require_mass(entry(inertia.rotary, i), "the rotary inertia");
}

template <Scalar T, Geometry G>
void require_room_for_mass(const Bar<T, G>& bar) {
  if (!bar.is_adaptive()) {
    refuse({"FiniteDifference, the paper's march, has no vibrations; use the default scheme, ",
            "Adaptive"});
  }
}

template <Scalar T, Geometry G>
MemberMass<T, G> uniform_mass(const Editor<T, G>& editor, std::size_t member,
                              const BodyInertia<T, G>& per_length) {
  check_inertia(per_length);
  const Bar<T, G>& bar = magnitude(per_length.rotary) > 0
                             ? editor.bending_bar(member, "rotary inertia")
                             : *editor.bars[member];
  if (bar.pointed[0] || bar.pointed[1])
    refuse({"its section comes to a point, which cannot carry an even mass; give it a density"});
  return {per_length};
}

template <Scalar T, Geometry G>
MemberMass<T, G> mass_by_density(const Bar<T, G>& bar, const T& density, RotaryInertia rotary) {
  require_mass(density, "the density");
  if (!bar.area(T(0.5))) {
    refuse({"it has no section, and so no volume; give its law a section, or give the mass per ",
            "length to mass"});
  }
  const MemberMass<T, G> mass{{}, density, rotary == RotaryInertia::included ? density : T(0)};
  return bar.varies ? mass : MemberMass<T, G>{mass.at(bar, T(0.5))};
}

/// Adds the weight that some masses have under one gravity.
template <Scalar T, Geometry G>
void add_weights(Editor<T, G>& editor, const Masses<T, G>& masses, const Gravity<T, G>& gravity) {
  const Loading loading = gravity.loading;
  for (const auto& [end, inertia] : masses.at_ends) {
    const Screw<T, G> weight{inertia.mass * gravity.acceleration};
    editor.end_loads.push_back({end, staged(weight, loading), false});
    editor.note_load(!is_zero(weight), loading);
  }
  for (const auto& [member, mass] : masses.along_members) {
    const auto weight = [bar = editor.bars[member], own = mass, gravity](const T& fraction) {
      return staged(load_of(Screw<T, G>{own.at(*bar, fraction).mass * gravity.acceleration}),
                    gravity.loading);
    };
    MemberLoad<T, G> load{member};
    // A varying law has cut the member into smooth stretches already.
    if (mass.density != 0) {
      load.varying = weight;
    } else {
      load.values = weight(T(0.5));
    }
    editor.add_member_load(std::move(load), loading);
  }
}

}  // namespace detail
}  // namespace curvebeam
