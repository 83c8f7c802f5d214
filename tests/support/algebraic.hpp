#pragma once

#include <Eigen/Dense>
#include <algorithm>
#include <complex>
#include <cstddef>
#include <curvebeam/continuation/stable_way.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

// Small problems that have nothing to do with beams, and a client that notes what it is told.

namespace support {

namespace engine = curvebeam::detail;

/// Keeps a small dense tangent.
class DenseProblem : public engine::Problem<double> {
 public:
  [[nodiscard]] const engine::Units& units() const override { return units_; }

  void solve(std::vector<double>& x, const double& closing, const double& load_change) override {
    Eigen::Map<Eigen::VectorXd> vector(x.data(), residual_.size());
    vector = factors_.solve((vector + closing * residual_ + load_change * load_rate_).eval());
  }

 protected:
  engine::Linearisation keep(const Eigen::VectorXd& residual, const Eigen::VectorXd& load_rate,
                             Eigen::MatrixXd tangent, double drag) {
    residual_ = residual;
    load_rate_ = load_rate;
    tangent.diagonal().array() += drag / static_cast<double>(residual.size());
    factors_.compute(tangent);
    return {engine::Status::ok, static_cast<int>((factors_.vectorD().array() < 0).count()),
            static_cast<std::size_t>(residual.size())};
  }

 private:
  engine::Units units_{.tolerance = 1e-11, .noise = 3e-10};
  Eigen::VectorXd residual_;
  Eigen::VectorXd load_rate_;
  Eigen::LDLT<Eigen::MatrixXd> factors_;
};

using Number = std::complex<double>;
using Numbers = std::vector<Number>;

/// r(x, λ) = 0 for the negative gradient r of a potential, differentiated by complex steps.
class Algebraic : public DenseProblem {
 public:
  using Residual = std::function<Numbers(const Numbers& x, Number load)>;

  explicit Algebraic(Residual residual) : residual_(std::move(residual)) {}

  engine::Linearisation linearise(engine::Configuration<double>& state, const double& load,
                                  const engine::Factoring& how) override {
    constexpr double step = 1e-100;
    const std::size_t count = state.coordinates.size();
    const auto size = static_cast<Eigen::Index>(count);
    Eigen::MatrixXcd columns(size, size + 1);
    for (std::size_t j = 0; j <= count; ++j) {
      Numbers x(state.coordinates.begin(), state.coordinates.end());
      if (j < count) x[j].imag(step);
      Numbers r = residual_(x, {load, j == count ? step : 0});
      columns.col(static_cast<Eigen::Index>(j)) = Eigen::Map<Eigen::VectorXcd>(r.data(), size);
    }
    return keep(columns.col(0).real(), columns.col(size).imag() / step,
                -columns.leftCols(size).imag() / step, how.drag);
  }

 private:
  Residual residual_;
};

/// Follows a path until its last goal.
class Walker final : public engine::Client<double> {
 public:
  using Point = engine::PathPoint<double>;
  using Singularity = engine::Singularity<double>;
  using Departure = std::optional<engine::Departure<double>>;

  Walker(engine::Problem<double>& problem, std::vector<engine::Constraint<double>> goals)
      : follower(problem, *this), goals_(std::move(goals)) {}

  engine::Status walk(std::vector<double> from, double load = 0) {
    constexpr int ample_steps = 500;
    Point start{.state = {std::move(from)}, .load = load};
    engine::Status status = follower.corrector().find_tangent(start);
    follower.start(start);
    for (int step = 0; step < ample_steps && status == engine::Status::ok; ++step) {
      status = follower.step({});
    }
    return status;
  }

  /// Makes it go as a slowly loaded part would, and note each fate.
  void keep_stable() {
    choose = [this](const Singularity& point) -> Departure {
      if (!engine::loses_stability(point)) return std::nullopt;
      auto way = engine::StableWayFinder<double>(follower, point).find({}, 1, true);
      fates.push_back(way.fate);
      return std::move(way.departure);
    };
  }

  [[nodiscard]] const std::vector<double>& end() const { return reached.back().state.coordinates; }

  engine::Follower<double> follower;
  std::function<Departure(const Singularity&)> choose;
  std::vector<Point> reached;
  std::vector<Point> passed;
  std::vector<Singularity> met;
  std::vector<engine::Fate> fates;

 private:
  [[nodiscard]] std::span<const engine::Constraint<double>> goals() const override {
    return goals_;
  }

  engine::Status reach(std::size_t goal, const Point& point) override {
    reached.push_back(point);
    return goal + 1 == goals_.size() ? engine::Status::stopped : engine::Status::ok;
  }

  engine::Status pass(const Point& point) override {
    passed.push_back(point);
    return engine::Status::ok;
  }

  engine::Status meet(const std::shared_ptr<const Singularity>& point,
                      Departure& departure) override {
    met.push_back(*point);
    if (choose) departure = choose(*point);
    return engine::Status::ok;
  }

  std::vector<engine::Constraint<double>> goals_;
};

}  // namespace support
