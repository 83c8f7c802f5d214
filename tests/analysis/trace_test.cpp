#include <Eigen/SparseCholesky>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <curvebeam/structure/solution.hpp>
#include <limits>
#include <string>
#include <support/cases.hpp>
#include <support/failure.hpp>
#include <support/near.hpp>
#include <thread>
#include <vector>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace cb = curvebeam;

// The compiled library has it.
extern template std::unique_ptr<cb::detail::ModelAssembly<double>> cb::detail::assemble(
    const Model<double>&, Stage, const Configuration<double>*, const Scales&,
    const SparseSolver<>&);
using support::failure_of;
using support::mentions;
using support::near;
using support::pi;
using support::within;

TEST_CASE("stops are met exactly") {
  const auto c = support::deep_arch();
  const auto at_load = cb::trace(c.structure, {.load_factor = 5});
  CHECK(at_load.states().front().load_factor() == 0);
  CHECK(at_load.states().back().load_factor() == 5);
  CHECK(at_load.states().size() >= 20);
  const double sag = c.displacement(at_load.states().back()).y;
  CHECK(sag == near(c.displacement(c.solve(5)).y, 1e-9));

  const auto at_sag = cb::trace(c.structure, {.displacement = {{c.watched, cb::Dof::y, sag}}});
  CHECK(c.displacement(at_sag.states().back()).y == near(sag, 1e-14));
  CHECK(at_sag.states().back().load_factor() == near(5, 1e-9));

  const auto back_to_zero = cb::trace(c.structure, {.load_factor = 0});
  CHECK(back_to_zero.critical_points().size() == 1);
  CHECK(back_to_zero.states().size() < 100);
  CHECK(cb::trace(c.structure, {.load_factor = -1, .backward = true}).critical_points().empty());
}

TEST_CASE("tiny loads keep their digits") {
  const auto c = support::cantilever({.y = 1});
  for (const double load : {1e-6, -1e-12, 1e-30}) {
    const auto tip = c.displacement(c.solve(load));
    CHECK(tip.y == near(load / 3, 1e-11));
  }
  CHECK(c.displacement(c.solve(0)).y == 0);
}

TEST_CASE("a trace goes on from any state, either way") {
  const auto c = support::lee_frame();
  const auto whole = cb::trace(c.structure, {.critical_points = 2, .density = 0});
  const double first = whole.critical_points()[0].state.load_factor();
  const double second = whole.critical_points()[1].state.load_factor();
  bool is_past = false;
  for (std::size_t i = 0; i + 1 < whole.states().size(); ++i) {
    const auto& state = whole.states()[i];
    const bool is_critical = state.load_factor() == first;
    is_past = is_past || is_critical;
    const auto on = cb::trace(c.structure, {.critical_points = 1, .from = state});
    CHECK(on.states().back().load_factor() == near(is_past ? second : first, 1e-9));
    if (!is_past || is_critical) continue;
    const auto back =
        cb::trace(c.structure, {.critical_points = 1, .from = state, .backward = true});
    CHECK(back.states().back().load_factor() == near(first, 1e-9));
  }
  const auto unloaded = cb::trace(
      c.structure, {.load_factor = 0, .from = whole.critical_points()[0].state, .backward = true});
  CHECK(c.displacement(unloaded.states().back()).y == within(0, 1e-8));

  auto changed = c.structure;
  changed.load(c.watched, {.x = 1});
  CHECK_THROWS_AS((void)cb::trace(changed, {.critical_points = 1, .from = whole.states()[1]}),
                  cb::InvalidModel);
}

TEST_CASE("displacement control gives equal increments, and notices a snap-back") {
  const auto toggle = support::toggle();
  const auto path =
      cb::trace(toggle.structure, {.displacement = {{toggle.watched, cb::Dof::y, -0.6}},
                                   .control = {{toggle.watched, cb::Dof::y, -0.05}}});
  CHECK(path.critical_points().size() == 2);
  REQUIRE(path.states().size() == 15);
  CHECK(toggle.displacement(path.states()[4]).y == near(-0.2, 1e-13));
  CHECK(toggle.displacement(path.states().back()).y == near(-0.6, 1e-13));

  const auto frame = support::lee_frame();
  const auto error = failure_of<cb::AnalysisFailed>([&] {
    (void)cb::trace(frame.structure,
                    {.critical_points = 2, .control = {{frame.watched, cb::Dof::y, -5}}});
  });
  CHECK(mentions(error, "turned back"));
  CHECK(error.path().critical_points().size() == 1);
}

TEST_CASE("a trace that never meets its condition fails with the path so far") {
  const auto rolled = support::cantilever({.moment = 1});
  const auto error = failure_of<cb::AnalysisFailed>(
      [&] { (void)cb::trace(rolled.structure, {.critical_points = 1, .max_steps = 50}); });
  CHECK(mentions(error, "max_steps"));
  CHECK(error.path().states().size() == 51);
  CHECK_THROWS_AS((void)error.path<float>(), cb::Error);

  const auto pulled = support::cantilever({.y = 1});
  const auto taut = failure_of<cb::AnalysisFailed>(
      [&] { (void)cb::trace(pulled.structure, {.critical_points = 1, .density = 0}); });
  CHECK(mentions(taut, "spans"));
  CHECK(taut.state().load_factor() > 1e8);
}

TEST_CASE("bad options are refused") {
  const auto c = support::cantilever({.y = 1});
  const double nan = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_AS((void)cb::solve(c.structure, nan), cb::InvalidModel);
  const std::vector<cb::TraceOptions<>> bad{
      {},
      {.displacement = {{c.watched, cb::Dof::x, nan}}},
      {.displacement = {{cb::End{}, cb::Dof::x, 1}}},
      {.load_factor = 1, .control = {{c.watched, cb::Dof::x, 0}}},
      {.displacement = {{c.members[0].start, cb::Dof::y, 1}}},
      {.displacement = {{c.watched, cb::Dof::y, 0.5}}, .control = {{c.watched, cb::Dof::y, -0.1}}},
      {.load_factor = 1, .density = -1},
      {.load_factor = 1, .max_steps = cb::limits::path_steps + 1}};
  for (const auto& options : bad)
    CHECK_THROWS_AS((void)cb::trace(c.structure, options), cb::InvalidModel);
}

TEST_CASE("a law without an inverse is named, with the place") {
  cb::Structure bar;
  const auto stub = bar.add(cb::Line{{0, 0}, {0.01, 0}}, cb::Simplified{1e3, 1e3});
  const auto member =
      bar.add(cb::Line{{0.01, 0}, {1, 0}}, cb::Varying{[](double s) {
                return cb::Hencky{cb::Rectangle{1 + 4 * (s - 0.7) * (s - 0.7), 1}, 1};
              }});
  bar.join(stub.end, member.start);
  bar.clamp(stub.start);
  bar.load(member.end, {.x = 1});
  const auto error = failure_of<cb::AnalysisFailed>([&] { (void)cb::solve(bar); });
  INFO(std::string(error.what()));
  CHECK(mentions(error, "member 1 has no inverse near 0.7"));
  CHECK(error.state().load_factor() == near(std::exp(-1), 1e-3));
  // Rounding in a section that has gone soft must not pass for the march's error.
  CHECK(cb::detail::Access::inside(error.state())->mesh->steps.size() < 500);

  const auto crushed = support::pinned_column({}, 10);
  CHECK(mentions(failure_of<cb::AnalysisFailed>([&] { (void)crushed.solve(20); }), "no length"));
}

TEST_CASE("FiniteDifference out of its range names the remedy") {
  const cb::Line line{{0, 0}, {0.5, 0}};
  const auto taut = support::pressed_half(line, 1.2e7, {}, cb::FiniteDifference{200});
  CHECK(mentions(failure_of<cb::AnalysisFailed>([&] { (void)taut.solve(0.05); }), "Adaptive"));
  for (const double load : {45.0, 100.0, 1e4}) {
    auto column = support::strut(cb::Line{{0, 0}, {1, 0}}, 1e10, {}, cb::FiniteDifference{64});
    column.structure.fix(column.members[0].start, cb::Dof::rotation);
    column.structure.fix(column.members[0].end, cb::Dof::rotation);
    const auto error = failure_of<cb::AnalysisFailed>([&] { (void)column.solve(load); });
    CHECK(mentions(error, "Adaptive"));
    CHECK(error.state().load_factor() == near(4 * pi * pi, 0.01));
  }
}

TEST_CASE("constant loads come on first") {
  const auto both = support::cantilever({.x = -1, .y = 3});
  auto staged = support::cantilever({.x = -1});
  staged.structure.load(staged.watched, {.y = 3}, cb::Loading::constant);
  CHECK(staged.displacement(staged.solve(1)).y == near(both.displacement(both.solve(1)).y, 1e-9));
  const auto start = cb::trace(staged.structure, {.load_factor = 1}).states().front();
  CHECK(start.load_factor() == 0);
  CHECK(start.reaction(staged.members[0].start).y == near(-3, 1e-12));

  auto overloaded = support::toggle();
  overloaded.structure.load(overloaded.watched, {.y = -20}, cb::Loading::constant);
  CHECK(
      mentions(failure_of<cb::LimitReached>([&] { (void)overloaded.solve(1); }), "constant loads"));
}

TEST_CASE("results inside a member are as accurate as at its ends") {
  const auto one = support::cantilever({.y = -10});
  support::Case two;
  const auto first = two.add(cb::Line{{0, 0}, {0.37, 0}}, 1e8, 1);
  const auto second = two.add(cb::Line{{0.37, 0}, {1, 0}}, 1e8, 1);
  two.structure.join(first.end, second.start);
  two.structure.clamp(first.start);
  two.load(second.end, {.y = -10});
  const auto state = one.solve(1);
  const auto inside = state.at(one.members[0], 0.37);
  const auto joint = two.solve(1).displacement(first.end);
  CHECK(inside.position.x == near(0.37 + joint.x, 1e-9));
  CHECK(inside.displacement.y == near(joint.y, 1e-9));
  CHECK(inside.normal == near(-10 * std::sin(joint.rotation), 1e-9));
  CHECK(inside.shear == near(-10 * std::cos(joint.rotation), 1e-9));
  CHECK(inside.moment == near(-10 * (1 + one.displacement(state).x - inside.position.x), 1e-9));
  CHECK(inside.strain == near(inside.normal / 1e8, 1e-14));
  CHECK(inside.curvature_change == near(inside.moment, 1e-14));
  CHECK_THROWS_AS((void)state.at(one.members[0], 1.01), cb::InvalidModel);
  CHECK_THROWS_AS((void)state.peak_stress(one.members[0]), cb::InvalidModel);
}

TEST_CASE("stiffness is the slope of the path, and energy the work under it") {
  const double step = 1e-4;
  const auto c = support::deep_arch();
  const auto sag = [&](double factor) { return c.displacement(c.solve(factor)).y; };
  const double travel = sag(5 + step) - sag(5 - step);
  CHECK(c.solve(5).stiffness(c.watched, cb::Dof::y) == near(-200 * step / travel, 1e-7));
  CHECK(c.solve(5 + step).strain_energy() - c.solve(5 - step).strain_energy() ==
        near(-500 * travel, 1e-7));

  const auto strip = support::taut_strip();
  const auto force = [&](double d) { return -strip.reaction(strip.solve(d)).y; };
  CHECK(strip.solve(0.01).stiffness(strip.watched, cb::Dof::y) ==
        near((force(0.01 + 1e-6) - force(0.01 - 1e-6)) / 2e-6, 1e-7));

  cb::Structure beam;
  const auto member = beam.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e8, 1});
  beam.clamp(member.start);
  beam.follower(member.end, {.y = 2});
  const auto probed = [&](double push) {
    auto copy = beam;
    copy.load(member.end, {.y = push});
    return cb::solve(copy).displacement(member.end).y;
  };
  CHECK(cb::solve(beam).stiffness(member.end, cb::Dof::y) ==
        near(2 * step / (probed(step) - probed(-step)), 1e-7));
}

TEST_CASE("every kind of load keeps Newton's method quadratic") {
  cb::Structure frame;
  const cb::WithShear law{cb::Simplified{300, 1}, 40};
  const auto a = frame.add(cb::Arc{{0, 0}, 1, 0, 1}, law);
  const auto b = frame.add(cb::Arc{{0, 0}, 1, 1, 1}, law, cb::Adaptive{}, cb::AutoJacobian{});
  frame.clamp(a.start);
  frame.hinge(a.end, b.start, 5);
  frame.inclined_spring(b.end, 0.3, 2);
  frame.follower(b.end, {0.3, -0.2, 0.1});
  frame.move(a.start, cb::Dof::rotation, 0.2);
  for (const auto& member : {a, b}) {
    frame.distributed(member, [](double s) { return cb::Force<>{0.3 * s, -0.4, 0.2}; });
    frame.distributed(member, {.x = 0.2}, cb::Loading::constant);
    frame.pressure(member, 0.4);
    frame.point_load(member, 0.3, {0.2, 0.1, -0.1});
    frame.eigenstrain(member, {0.05, -0.3});
  }
  // With exact derivatives, an error e in the field and the load leaves e² after one correction.
  namespace detail = cb::detail;
  const auto near_state = cb::solve(frame, 1);
  const auto& solution = *detail::Access::inside(near_state);
  const auto correction = [&](double load_change) {
    auto state = solution.point(solution.stage).state;
    const auto assembly =
        detail::assemble(*solution.model, solution.stage, &state, solution.scales);
    std::array<double, 3> sizes{};
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      const auto found = assembly->linearise(state, i == 0 ? 1 : 1 + load_change, {1});
      REQUIRE(found.status == detail::Status::ok);
      std::vector<double> change(found.size);
      assembly->solve(change, 1, i == 0 ? load_change : 0);
      assembly->plus(state, 1, change);
      const auto [motion, force] = detail::sizes_of(assembly->units(), change);
      sizes[i] = motion + force;
    }
    return sizes;
  };
  const auto coarse = correction(0.04);
  const auto fine = correction(0.02);
  CHECK(coarse[1] / fine[1] == near(4, 0.1));
  CHECK(coarse[2] / fine[2] == near(16, 0.2));
}

TEST_CASE("an observer sees every state and can cancel, and states need not be kept") {
  const auto c = support::lee_frame();
  std::vector<double> seen;
  const auto watch = [&](const cb::Progress<>& progress) {
    seen.push_back(progress.state.load_factor());
    CHECK(progress.finished == (progress.state.load_factor() == -0.5));
    return true;
  };
  const auto path =
      cb::trace(c.structure, {.load_factor = -0.5, .keep_states = false, .observer = watch});
  CHECK(path.states().size() == 2);
  CHECK(seen.size() == cb::trace(c.structure, {.load_factor = -0.5}).states().size());

  const auto error = failure_of<cb::Cancelled>([&] {
    (void)cb::solve(c.structure, 1.8,
                    {.observer = [](const auto& progress) { return *progress.fraction < 0.3; }});
  });
  CHECK(error.state().load_factor() > 0.54);
  CHECK(error.state().load_factor() < 1.8);
}

TEST_CASE("a chosen solver changes nothing, even where the tangent is indefinite") {
  using Matrix = Eigen::SparseMatrix<double>;
  const auto c = support::lee_frame();
  for (const auto& solver : {cb::sparse_solver<Eigen::SimplicialLLT<Matrix>>(),
                             cb::sparse_solver<Eigen::SparseLU<Matrix>>()}) {
    const auto path = cb::trace(c.structure, {.critical_points = 2, .solver = solver});
    CHECK(path.states().back().load_factor() == support::printed(-0.9414432, 7));
    CHECK(path.critical_points().back().kind == cb::Critical::limit);
  }
}

TEST_CASE("threads change nothing") {
  const auto c = support::taut_strip({}, 1e12);
  const double alone = c.reaction(c.solve(0.003)).x;
  std::array<double, 3> results{};
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (std::size_t i = 0; i < results.size(); ++i) {
    threads.emplace_back([&, i] {
#ifdef _OPENMP
      omp_set_num_threads(static_cast<int>(i + 1));
#endif
      results[i] = c.reaction(c.solve(0.003)).x;
    });
  }
  for (auto& thread : threads) thread.join();
  for (const double result : results) CHECK(result == alone);
}
