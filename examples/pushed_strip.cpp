// One pinned end of a thin curved strip is pushed past the other, until the strip is pulled taut.

#include <cmath>
#include <curvebeam/curvebeam.hpp>
#include <string>
#include <utility>
#include <vector>

#include "comparison.hpp"

namespace cb = curvebeam;

namespace {

/// The load factor is the travel of the left end.
template <cb::Scheme Scheme>
cb::Structure<> make_strip(const Scheme& scheme) {
  const double angle = cb::radians(145);
  const cb::Arc quarter{
      {-100 * std::cos(angle), -100 * std::sin(angle)}, 100, angle, -cb::radians(90)};
  cb::Structure strip;
  const auto arc = strip.add(quarter, cb::Simplified{cb::Rectangle{10, 0.25}, 21000}, scheme);
  strip.pin(arc.start);
  strip.pin(arc.end);
  strip.move(arc.start, cb::Dof::x, 1);
  return strip;
}

}  // namespace

int main() {
  Comparison table;
  Comparison::heading("Normal force at the right end, travel 100", "paper");
  for (const auto& [n, paper] :
       {std::pair{4, 0.03793}, {8, 0.04723}, {16, 0.04956}, {32, 0.05015}}) {
    const auto coarse = make_strip(cb::FiniteDifference{n});
    table.row(std::to_string(n) + " segments",
              cb::solve(coarse, 100).at(coarse.member(0), 1).normal, paper, 1e-5);
  }

  const auto strip = make_strip(cb::Adaptive{});
  const auto travel = [](const cb::State<>& s) { return s.load_factor(); };
  const auto force = [&](const cb::State<>& s) { return s.reaction(strip.member(0).start).x; };
  std::vector<cb::State<>> states;
  Comparison::heading("Force, default scheme", "collocation");
  for (const auto& [u, exact] : {std::pair{50, 0.07253786},
                                 {100, 0.10081976},
                                 {200, -0.09257880},
                                 {250, -0.05290231},
                                 {300, 1821.373}}) {
    states.push_back(cb::trace(strip, {.load_factor = u}).states().back());
    table.row("travel " + std::to_string(u), force(states.back()), exact, 1e-6 * std::abs(exact));
  }

  cb::draw("pushed_strip.svg", strip, states,
           {.labels = {"travel 50", "100", "200", "250", "300"}});
  cb::plot("pushed_strip_path.svg", {{cb::trace(strip, {.load_factor = 280}), travel, force}},
           {.x_label = "travel", .y_label = "force"});
  return table.exit_code();
}
