#pragma once

#include <curvebeam/analysis.hpp>
#include <numbers>

// Parts that yield, which tests and benchmarks share.

namespace support {

/// One member, clamped at its start.
template <class T = double>
struct Clamped {
  curvebeam::Structure<T> structure;
  curvebeam::Member member;

  template <class Shape, class Law>
  Clamped(const Shape& shape, const Law& law) : member(structure.add(shape, law)) {
    structure.clamp(member.start);
  }
};

/// A cantilever of length 10 and section 1 × 0.1, whose load factor is its tip force along y.
template <class Material>
Clamped<typename Material::scalar_type> thin_cantilever(const Material& material) {
  using T = typename Material::scalar_type;
  Clamped<T> made(curvebeam::Line<T>{{0, 0}, {10, 0}},
                  curvebeam::Inelastic{curvebeam::Rectangle<T>{1, 0.1}, material});
  made.structure.load(made.member.end, {.y = 1});
  return made;
}

/// A thick half ring, whose load factor is how far it is opened.
inline Clamped<> thick_clip() {
  Clamped<> made(
      curvebeam::Arc{{0, 0}, 5, -std::numbers::pi / 2, std::numbers::pi},
      curvebeam::Inelastic{curvebeam::Rectangle{2, 2}, curvebeam::Bilinear{2e5, 400, 4000}});
  made.structure.move(made.member.end, curvebeam::Dof::y, 1);
  return made;
}

/// The state after an end is let go.
template <class State>
State released(const State& state, const curvebeam::End& end, double accuracy = 1e-5) {
  auto stage = curvebeam::next_stage(state);
  stage.release(end);
  return curvebeam::solve(stage, 1, {.accuracy = accuracy});
}

}  // namespace support
