// Problems that are not smooth, and states that do not add.

#include <Eigen/Dense>
#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <support/algebraic.hpp>
#include <support/near.hpp>
#include <vector>

using support::near;
using support::Walker;
using support::within;
namespace engine = support::engine;
using engine::Status;
using Goal = engine::Constraint<double>;
using State = engine::Configuration<double>;

namespace {

/// λ = sinh x, and from x = 1 on, a stop of the given stiffness as well.
class Stop final : public support::DenseProblem {
 public:
  explicit Stop(double stiffness) : stiffness_(stiffness) {}

  engine::Linearisation linearise(State& state, const double& load,
                                  const engine::Factoring& how) override {
    using One = Eigen::Matrix<double, 1, 1>;
    const double x = state.coordinates[0];
    const double k = state.context ? stiffness_ : 0;
    return keep(One(load - std::sinh(x) - k * (x - 1)), One(1), One(std::cosh(x) + k), how.drag);
  }

  [[nodiscard]] std::vector<double> events(const State& state,
                                           const double& /*load*/) const override {
    return {(state.context ? 1 : -1) * (state.coordinates[0] - 1)};
  }

  void commit(State& state, const double& /*load*/, engine::Events /*which*/) override {
    state.context = state.context ? nullptr : std::make_shared<bool>();
  }

 private:
  double stiffness_;
};

/// The rotation R that makes tr((A + λB) R) greatest. Its state is a quaternion.
class Attitude final : public support::DenseProblem {
 public:
  static Eigen::Matrix3d weights(double load) {
    const Eigen::AngleAxisd far(2.9, Eigen::Vector3d(1, 2, -2) / 3);
    return Eigen::Matrix3d(Eigen::Vector3d(1, 2, 4).asDiagonal()) +
           load * Eigen::Vector3d(3, 1, 2).asDiagonal() * far.matrix();
  }

  static Eigen::Quaterniond rotation(const State& state) {
    return Eigen::Quaterniond(state.coordinates.data());
  }

  void plus(State& state, const double& factor, const std::vector<double>& x) const override {
    const Eigen::Vector3d spin = factor * Eigen::Vector3d(x.data());
    const Eigen::Quaterniond turned =
        Eigen::AngleAxisd(spin.norm(), spin.normalized()) * rotation(state);
    Eigen::Map<Eigen::Quaterniond>(state.coordinates.data()) = turned.normalized();
  }

  [[nodiscard]] std::vector<double> minus(const State& to, const State& from) const override {
    const Eigen::AngleAxisd way(rotation(to) * rotation(from).conjugate());
    const Eigen::Vector3d spin = way.angle() * way.axis();
    return {spin.x(), spin.y(), spin.z()};
  }

  [[nodiscard]] std::vector<double> offset(const State& state) const override {
    return minus(state, {{0, 0, 0, 1}});
  }

  engine::Linearisation linearise(State& state, const double& load,
                                  const engine::Factoring& how) override {
    const auto torque = [](const Eigen::Matrix3d& p) {
      return Eigen::Vector3d(p(1, 2) - p(2, 1), p(2, 0) - p(0, 2), p(0, 1) - p(1, 0));
    };
    const Eigen::Matrix3d p = rotation(state) * weights(load);
    return keep(torque(p), torque(rotation(state) * (weights(1) - weights(0))),
                p.trace() * Eigen::Matrix3d::Identity() - (p + p.transpose()) / 2, how.drag);
  }
};

}  // namespace

TEST_CASE("a kink is located, and the path goes on with the new active set") {
  for (const double stiffness : {0.5, 1e3}) {
    Stop problem(stiffness);
    Walker walker(problem, {Goal::displacement(0, 1.5)});
    REQUIRE(walker.walk({0}) == Status::stopped);
    CHECK(walker.met.empty());
    CHECK(walker.reached[0].load == near(std::sinh(1.5) + stiffness / 2, 1e-10));
    const auto corner = std::ranges::find_if(
        walker.passed, [](const auto& p) { return p.state.context != nullptr; });
    REQUIRE(corner != walker.passed.end());
    CHECK(corner->load == near(std::sinh(1), 1e-10));
  }
}

TEST_CASE("a kink at which the load turns back is a limit point, and can snap") {
  Stop problem(-3);
  Walker walker(problem, {Goal::load(2)});
  SUBCASE("followed") {}
  SUBCASE("jumped") { walker.keep_stable(); }
  REQUIRE(walker.walk({0}) == Status::stopped);
  REQUIRE(walker.met.size() == (walker.choose ? 1 : 2));
  CHECK(walker.met[0].limit);
  CHECK(walker.met[0].point.load == near(std::sinh(1), 1e-10));
  CHECK(std::sinh(walker.end()[0]) - 3 * (walker.end()[0] - 1) == near(2, 1e-10));
}

TEST_CASE("rotations in space are followed far about a changing axis") {
  Attitude problem;
  Walker walker(problem, {Goal::load(0.5), Goal::load(2), Goal::load(50)});
  REQUIRE(walker.walk({0, 0, 0, 1}) == Status::stopped);
  REQUIRE(walker.reached.size() == 3);
  for (const auto& point : walker.reached) {
    // Wahba's problem, which the singular value decomposition solves.
    const Eigen::JacobiSVD<Eigen::Matrix3d> svd(Attitude::weights(point.load),
                                                Eigen::ComputeFullU | Eigen::ComputeFullV);
    const Eigen::Vector3d signs(1, 1, (svd.matrixV() * svd.matrixU()).determinant());
    const Eigen::Matrix3d best = svd.matrixV() * signs.asDiagonal() * svd.matrixU().transpose();
    CHECK((Attitude::rotation(point.state).matrix() - best).norm() == within(0, 1e-10));
  }
  CHECK(Eigen::AngleAxisd(Attitude::rotation(walker.reached[2].state)).angle() > 2.5);
}
