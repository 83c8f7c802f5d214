// The bare element, and through it the march and its tangent.

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <numbers>
#include <support/random_rods.hpp>
#include <support/rods.hpp>

namespace cb = curvebeam;
namespace sp = curvebeam::space;

using support::miss;
using support::near;
using support::rotated;

namespace {

using Twelve = std::array<double, 12>;

sp::Point<> part(const Twelve& all, std::size_t i) {
  return {all[3 * i], all[3 * i + 1], all[3 * i + 2]};
}

void set_part(Twelve& all, std::size_t i, const sp::Point<>& value) {
  cb::detail::set_vector(all, 3 * i, value);
}

sp::Point<> spun(const sp::Point<>& spin, const sp::Point<>& rotation) {
  return cb::detail::after(cb::detail::Space{}, spin, rotation);
}

Twelve random_moves(support::RodDice& dice) {
  Twelve moves{};
  for (std::size_t i = 0; i < 4; ++i) set_part(moves, i, dice.vector(i % 2 == 0 ? 0.08 : 0.4));
  return moves;
}

auto coil() { return sp::twisted(sp::Helix{0.4, 0.8, 0.6}, 2); }

sp::Anisotropic<> composite() {
  return sp::Anisotropic{{{{900, 0, 20, 8, 0, 0},
                           {0, 300, 0, 0, 5, 0},
                           {20, 0, 200, 0, 0, -6},
                           {8, 0, 0, 1, 0.2, 0},
                           {0, 5, 0, 0.2, 2, 0.5},
                           {0, 0, -6, 0, 0.5, 7}}}};
}

template <class Element>
void check_tangent(const Element& element, const Twelve& moves) {
  const auto here = element.evaluate(moves, {});
  REQUIRE(here.converged());
  constexpr double step = 1e-5;
  for (std::size_t j = 0; j < moves.size(); ++j) {
    const auto forces_at = [&](double amount) {
      Twelve nudged = moves;
      const auto way = cb::detail::along_axis<cb::detail::Space>(j % 3, amount);
      set_part(nudged, j / 3,
               j / 3 % 2 == 0 ? part(moves, j / 3) + way : spun(way, part(moves, j / 3)));
      return element.evaluate(nudged, here.state).forces;
    };
    const Twelve ahead = forces_at(step);
    const Twelve behind = forces_at(-step);
    for (std::size_t i = 0; i < moves.size(); ++i) {
      const double scale = std::sqrt(std::abs(here.stiffness[i][i] * here.stiffness[j][j]));
      CHECK(here.stiffness[i][j] ==
            support::within((ahead[i] - behind[i]) / (2 * step), 1e-6 * scale));
    }
  }
}

}  // namespace

TEST_CASE("the tangent is the derivative of the forces by translations and spins") {
  support::RodDice dice(1);
  for (int i = 0; i < 2; ++i) {
    check_tangent(sp::Element{coil(), sp::Simplified{1e3, 1, 2, 7}}, random_moves(dice));
    check_tangent(sp::Element{coil(), composite()}, random_moves(dice));
  }
}

TEST_CASE("a rigid motion of any size turns the forces, and changes nothing else") {
  support::RodDice dice(2);
  const sp::Element element{coil(), composite()};
  for (int i = 0; i < 10; ++i) {
    const Twelve moves = random_moves(dice);
    const sp::Point<> turn = dice.offset(0, 20);
    const sp::Point<> shift = dice.vector(100);
    Twelve carried{};
    for (const std::size_t end : {0U, 1U}) {
      const sp::Point<> drawn = sp::point_at(coil(), end);
      set_part(carried, 2 * end, rotated(turn, drawn + part(moves, 2 * end)) + shift - drawn);
      // With the start's whole turns, so that the two differ by a small vector.
      set_part(carried, 2 * end + 1,
               cb::detail::nearest_branch(cb::detail::Space{}, spun(turn, part(moves, 2 * end + 1)),
                                          part(carried, 1)));
    }
    const auto first = element.evaluate(moves, {});
    const auto second = element.evaluate(carried, {});
    REQUIRE(second.converged());
    for (std::size_t k = 0; k < 4; ++k)
      CHECK(miss(part(second.forces, k), rotated(turn, part(first.forces, k))) < 1e-8);
  }
}

TEST_CASE("an element is twisted by many turns, and counts the modes that are then unstable") {
  const sp::Element element{support::along_x(1), sp::Simplified{1e6, 0.1, 1, 1}};
  sp::ElementState<> state;
  for (const double angle : {4 * std::numbers::pi, 80.0, 100.0}) {
    const auto result = element.evaluate({0, 0, 0, 0, 0, 0, 0, 0, 0, angle, 0, 0}, state);
    REQUIRE(result.converged());
    CHECK(result.forces[9] == near(0.1 * angle, 1e-9));
    CHECK(result.hidden_modes == (0.1 * angle > 8.9868 ? 2 : 0));
    state = result.state;
  }
  CHECK(element.evaluate({std::nan("")}, state).status == cb::ElementStatus::invalid_input);
}

TEST_CASE("the automatic Jacobian is the one by hand") {
  const auto compliance = [](auto jacobian) {
    support::Rod rod(coil(), sp::WithShear{sp::Simplified{1e3, 1, 2, 7}, 300, 200}, cb::Adaptive{},
                     jacobian);
    const auto stub = rod.structure.add(sp::Line{sp::point_at(coil(), 1), {1, 1, 1}},
                                        sp::Simplified{1e3, 1, 2, 7}, cb::Adaptive{}, jacobian);
    rod.structure.join_coincident();
    rod.structure.distributed(stub, {0.1, -0.2, 0.3, {0.1, 0, -0.1}});
    rod.structure.eigenstrain(stub, {0.01, {0.2, -0.1, 0.3}});
    const sp::State<> state = cb::solve(rod.structure);
    return std::pair{state.compliance(stub.end), state.iterations()};
  };
  const auto [by_hand, iterations] = compliance(cb::HandJacobian{});
  const auto [automatic, own_iterations] = compliance(cb::AutoJacobian{});
  CHECK(own_iterations <= iterations + 2);
  for (std::size_t i = 0; i < 36; ++i)
    CHECK(automatic[i / 6][i % 6] == support::within(by_hand[i / 6][i % 6], 1e-8));
}
