#include <cmath>
#include <cstddef>
#include <support/algebraic.hpp>
#include <support/near.hpp>
#include <vector>

using support::Algebraic;
using support::near;
using support::Number;
using support::Numbers;
using support::Walker;
using support::within;
namespace engine = support::engine;
using engine::Fate;
using engine::Status;
using Goal = engine::Constraint<double>;

namespace {

/// λ = u³ − 3a²u for u = x − 1, which turns at u = ∓a.
Algebraic s_curve(double a) {
  return Algebraic([=](const Numbers& x, Number load) {
    const Number u = x[0] - 1.0;
    return Numbers{load - u * u * u + 3 * a * a * u};
  });
}

/// x₀ = λ, and one pitchfork for each of the given loads: xᵢ² = λ − λᵢ, but for an imperfection.
Algebraic pitchforks(const std::vector<double>& loads, double imperfection = 0) {
  return Algebraic([=](const Numbers& x, Number load) {
    Numbers r{load - x[0]};
    for (std::size_t i = 1; i < x.size(); ++i) {
      r.push_back((load - loads[i - 1] - x[i] * x[i]) * x[i] + imperfection * load);
    }
    return r;
  });
}

}  // namespace

TEST_CASE("both folds of an S are located, however narrow it is") {
  for (const double a : {0.5, 0.1, 0.02}) {
    CAPTURE(a);
    Algebraic problem = s_curve(a);
    Walker walker(problem, {Goal::load(0), Goal::displacement(0, 2)});
    REQUIRE(walker.walk({0}, 3 * a * a - 1) == Status::stopped);
    REQUIRE(walker.met.size() == 2);
    for (std::size_t i = 0; i < 2; ++i) {
      const double sign = i == 0 ? 1 : -1;
      CHECK(walker.met[i].limit);
      CHECK(walker.met[i].point.load == within(sign * 2 * a * a * a, 1e-11));
      CHECK(walker.met[i].point.state.coordinates[0] == within(1 - sign * a, 1e-7));
    }
    // The load is zero three times on the way.
    REQUIRE(walker.reached.size() == 4);
    CHECK(walker.reached[1].unstable == 1);
    CHECK(walker.reached[2].state.coordinates[0] == near(1 + std::sqrt(3) * a, 1e-9));
    CHECK(walker.reached[3].load == near(1 - 3 * a * a, 1e-10));
  }
}

TEST_CASE("an S shows in the load alone, where a softer mode hides its eigenvalue") {
  // It is seen anywhere within a step. A step that ends on its far flank may take it for a bend.
  const auto wave = [](Number u) { return u - 0.2 * std::tanh(u / 0.15); };
  for (const double middle : {0.9, 1.0, 1.1, 1.2, 1.8, 1.9, 2.0}) {
    CAPTURE(middle);
    Algebraic problem([=](const Numbers& x, Number load) {
      return Numbers{load - wave(x[0] - middle), -1e-4 * x[1]};
    });
    Walker walker(problem, {Goal::displacement(0, 3)});
    REQUIRE(walker.walk({0, 0}, wave(-middle).real()) == Status::stopped);
    CHECK(walker.met.size() == 2);
  }
}

TEST_CASE("a jump shows in the forces alone, or in the motions under a large force") {
  struct Nodes final : support::DenseProblem {
    engine::Linearisation linearise(engine::Configuration<double>& /*state*/,
                                    const double& /*load*/,
                                    const engine::Factoring& /*how*/) override {
      return {};
    }
  } problem;
  const engine::Metric metric({.node_size = 2, .motions = 1, .weights = {1, 1}}, {}, 1);
  // Each end has the same tangent: a little motion, and much force.
  const auto ratio = [&](double motion, double force) {
    const Walker::Point from{.state = {{0, 0}}, .tangent = {0.1, 1}, .load_slope = 1};
    const Walker::Point to{
        .state = {{motion, force}}, .load = 1, .tangent = {0.1, 1}, .load_slope = 1, .at = 1};
    return engine::step_error<double>({problem, from, to}, metric).ratio;
  };
  CHECK(ratio(0.1, 1) == 0);
  CHECK(ratio(0.13, 1) > 1);
  CHECK(ratio(0.1, 1.1) > 1);
}

TEST_CASE("a snap lands on the far side of an S") {
  Algebraic problem = s_curve(0.5);
  Walker walker(problem, {Goal::load(2.25)});
  walker.keep_stable();
  walker.choose = [&, stable = walker.choose](const Walker::Singularity& point) {
    auto departure = stable(point);
    CHECK(departure->to.state.coordinates[0] == near(2, 1e-10));
    return departure;
  };
  REQUIRE(walker.walk({0}, -0.25) == Status::stopped);
  CHECK(walker.fates == std::vector{Fate::snaps});
  CHECK(walker.end()[0] == near(2.5, 1e-10));
}

TEST_CASE("a fold with nothing beyond it is a collapse") {
  Algebraic problem([](const Numbers& x, Number load) { return Numbers{load - std::sin(x[0])}; });
  Walker walker(problem, {Goal::displacement(0, 2)});
  walker.keep_stable();
  walker.walk({0});
  CHECK(walker.fates == std::vector{Fate::collapses});
}

TEST_CASE("a pitchfork is passed, or left along either sign of its mode") {
  Algebraic problem = pitchforks({1});
  for (const int sign : {0, 1, -1}) {
    Walker walker(problem, {Goal::load(2)});
    walker.choose = [&](const Walker::Singularity& point) -> Walker::Departure {
      if (sign == 0) return std::nullopt;
      return engine::BranchSwitch<double>(walker.follower, point, {})
          .along(0, point.modes[0][1] > 0 ? sign : -sign);
    };
    REQUIRE(walker.walk({0, 0}) == Status::stopped);
    REQUIRE(walker.met.size() == 1);
    CHECK(!walker.met[0].turns);
    CHECK(walker.met[0].point.load == near(1, 1e-11));
    CHECK(walker.end()[1] == within(sign, 1e-10));
    CHECK(walker.reached.back().unstable == (sign == 0 ? 1 : 0));
  }
}

TEST_CASE("an imperfect pitchfork keeps to its own side, down to the noise") {
  for (const double size : {1e-2, 1e-4, 1e-6, 1e-8, 1e-9, 1e-10}) {
    for (const double sign : {1, -1}) {
      CAPTURE(size);
      Algebraic problem = pitchforks({1}, sign * size);
      Walker walker(problem, {Goal::load(2)});
      walker.keep_stable();
      REQUIRE(walker.walk({0, 0}) == Status::stopped);
      CHECK(walker.end()[1] == within(sign, 2 * size));
    }
  }
}

TEST_CASE("a step may end right on a bifurcation") {
  // A softer mode keeps the steps from closing in on it, so they fall alike wherever it is.
  const auto problem_with = [](double critical) {
    return Algebraic([=](const Numbers& x, Number load) {
      return Numbers{load - x[0], (load - critical - x[1] * x[1]) * x[1] + 1e-12, -0.01 * x[2]};
    });
  };
  Algebraic far = problem_with(9);
  Walker scout(far, {Goal::load(4)});
  scout.walk({0, 0, 0});
  for (const double offset : {-1e-7, -1e-9, 0.0, 1e-9, 1e-7}) {
    CAPTURE(offset);
    const double critical = scout.passed.at(1).load + offset;
    Algebraic problem = problem_with(critical);
    Walker walker(problem, {Goal::load(4)});
    REQUIRE(walker.walk({0, 0, 0}) == Status::stopped);
    REQUIRE(walker.met.size() == 1);
    CHECK(walker.met[0].point.load == near(critical, 1e-8));
  }
}

TEST_CASE("at a transcritical point the stable branch is the crossing one") {
  Algebraic problem([](const Numbers& x, Number load) {
    return Numbers{load - x[0], (load - 1.0 - x[1]) * x[1]};
  });
  Walker walker(problem, {Goal::load(2)});
  walker.keep_stable();
  REQUIRE(walker.walk({0, 0}) == Status::stopped);
  CHECK(walker.met.at(0).point.load == near(1, 1e-11));
  CHECK(walker.fates == std::vector{Fate::carries_on});
  CHECK(walker.end()[1] == near(1, 1e-10));
}

TEST_CASE("a close pair is told apart, a double point has two modes, and both carry on") {
  for (const double gap : {1e-2, 1e-4, 1e-6, 1e-8, 0.0}) {
    CAPTURE(gap);
    Algebraic problem = pitchforks({1 + gap, 1});
    Walker straight(problem, {Goal::load(2)});
    REQUIRE(straight.walk({0, 0, 0}) == Status::stopped);
    REQUIRE(straight.met.size() == (gap > 0 ? 2 : 1));
    CHECK(straight.met.front().point.load == near(1, 1e-11));
    CHECK(straight.met.back().point.load == near(1 + gap, 1e-11));
    CHECK(straight.met.front().modes.size() == (gap > 0 ? 1 : 2));

    Walker stable(problem, {Goal::load(2)});
    stable.keep_stable();
    REQUIRE(stable.walk({0, 0, 0}) == Status::stopped);
    CHECK(std::abs(stable.end()[1]) == near(std::sqrt(1 - gap), 1e-10));
    CHECK(std::abs(stable.end()[2]) == near(1, 1e-10));
  }
}

TEST_CASE("an eigenvalue that dips below zero and comes back is seen") {
  for (const double half_width : {0.3, 0.1, 0.03}) {
    for (const double middle : {2.0, 2.7, 3.9}) {
      CAPTURE(half_width);
      CAPTURE(middle);
      Algebraic problem([=](const Numbers& x, Number load) {
        const Number stiffness = (load - middle) * (load - middle) - half_width * half_width;
        return Numbers{20.0 * (load - x[0]), -stiffness * x[1]};
      });
      Walker walker(problem, {Goal::load(6)});
      REQUIRE(walker.walk({0, 0}) == Status::stopped);
      REQUIRE(walker.met.size() == 2);
      CHECK(walker.met[1].point.load == near(middle + half_width, 1e-10));
    }
  }
}

TEST_CASE("a double point of a round problem leads to a family of equilibria") {
  // Without `bias` every direction is as good. With it, only the axes are, far enough out.
  for (const double bias : {0.0, 0.1}) {
    CAPTURE(bias);
    Algebraic problem([=](const Numbers& x, Number load) {
      const Number pull = load - 1.0 - x[1] * x[1] - x[2] * x[2];
      const Number late = bias * std::pow(load - 1.0, 3) * x[1] * x[2];
      return Numbers{load - x[0], pull * x[1] - late * x[2], pull * x[2] - late * x[1]};
    });
    Walker walker(problem, {Goal::load(2)});
    walker.keep_stable();
    REQUIRE(walker.walk({0, 0, 0}) == Status::stopped);
    CHECK(std::hypot(walker.end()[1], walker.end()[2]) == near(1, 1e-10));
    CHECK(walker.reached.back().neutral == (bias == 0));
    CHECK(bias * walker.end()[1] * walker.end()[2] == within(0, 1e-10));
  }
}

TEST_CASE("a closed loop is noticed on the second time round") {
  Algebraic problem([](const Numbers& x, Number load) {
    return Numbers{load - x[0], 1.0 - load * load - x[1] * x[1]};
  });
  Walker walker(problem, {Goal::load(2)});
  CHECK(walker.walk({0, 1}) == Status::closed_loop);
  REQUIRE(walker.met.size() == 3);
  CHECK(walker.met[0].point.load == near(1, 1e-11));
  CHECK(walker.met[1].point.load == near(-1, 1e-11));
}

TEST_CASE("a path that turns back along itself is noticed") {
  // The branch x₁² = (λ − 1)(2 − λ) leaves the straight one and comes back to it.
  Algebraic problem([](const Numbers& x, Number load) {
    return Numbers{load - x[0], ((load - 1.0) * (2.0 - load) - x[1] * x[1]) * x[1]};
  });
  Walker walker(problem, {Goal::load(-1)});
  walker.choose = [&](const Walker::Singularity& point) -> Walker::Departure {
    if (walker.met.size() == 2) return std::nullopt;
    return engine::BranchSwitch<double>(walker.follower, point, {}).along(0, 1);
  };
  CHECK(walker.walk({0, 0}) == Status::retraced);
  CHECK(walker.met.size() == 3);
}
