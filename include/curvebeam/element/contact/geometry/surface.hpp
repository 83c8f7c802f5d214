// The boundary of an obstacle, as a chain of smooth *facets*. Each has a parameter τ that runs with
// the solid on its right. A corner is a facet too: a round one of no radius, whose τ is an angle.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <curvebeam/core/staged.hpp>
#include <curvebeam/element/contact/geometry/trail.hpp>
#include <curvebeam/element/parts/obstacle_shape.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <limits>
#include <memory>
#include <optional>

namespace curvebeam::detail {

template <Scalar T>
struct SurfacePoint {
  Point<T> position;
  Point<T> normal;  ///< into free space
  T speed;          ///< of the position, by τ
  T turning;        ///< of the normal, by τ: positive where it is convex

  [[nodiscard]] Point<T> tangent() const { return T(-1) * left_of(normal); }
};

template <Scalar T>
struct Facet {
  enum class Kind { straight, round, curved };
  static constexpr double endless = std::numeric_limits<float>::max();

  Kind kind;
  Point<T> point{};  ///< where a straight one has τ = 0, or a round one's centre
  Point<T> normal{};
  T radius = T(0);
  std::array<double, 2> range{-endless, endless};            ///< of τ
  std::array<std::optional<std::uint32_t>, 2> neighbours{};  ///< none across a hollow corner
  // Of a curved one, whose τ is `sense` times the arc length:
  std::array<std::uint32_t, 2> stretches{};
  int sense = 1;
  std::array<std::uint32_t, 2> next{};  ///< the curved ones beside it, across any corner
};

/// A part of a facet that is not round, for the search.
struct Sector {
  std::uint32_t facet;
  Quintic arc;  ///< its `from` and `to` are values of τ
  bool is_endless = false;
  bool is_back = false;                                      ///< of an open outline
  std::array<std::optional<std::uint32_t>, 2> neighbours{};  ///< where there is no corner
};

/// The centre of a round facet, or the start of a sector. Whatever passes through an obstacle
/// between two of its own points sweeps over one of these.
struct Post {
  std::uint32_t facet;
  Point<> centre;
  double radius = 0;
  double tau = 0;          ///< unless the facet is round
  bool is_hollow = false;  ///< it stands in a corner that is not convex
  bool is_back = false;    ///< it is a corner as that is seen from behind an open outline
  bool is_edge = false;    ///< it is an end of an open outline
};

struct Ball {
  Point<> centre;
  double radius;
};

/// Positions count from the model's `origin`.
template <Scalar T>
class Surface {
  using Kind = typename Facet<T>::Kind;

 public:
  /// The sectors follow an outline to within `error`.
  Surface(const ObstacleShape<T>& shape, const Point<T>& origin, double error)
      : outline_(shape.outline), origin_(origin) {
    const Point<T> point = shape.point - origin;
    if (shape.kind == ObstacleShape<T>::Kind::wall) {
      const Point<T> foot = dot(point, shape.normal) * shape.normal;
      facets.push_back({Kind::straight, foot, shape.normal});
      sectors.push_back({0, {0, 1, {plain(foot), -1.0 * left_of(plain(shape.normal))}}, true});
    } else if (shape.kind == ObstacleShape<T>::Kind::disc) {
      facets.push_back({Kind::round, point, {}, shape.radius});
      posts.push_back({0, plain(point), to_double(shape.radius)});
    } else {
      trace_outline(error);
    }
  }

  /// A row of discs.
  explicit Surface(const List<Ball>& balls) {
    for (const auto& [centre, radius] : balls) {
      posts.push_back({static_cast<std::uint32_t>(facets.size()), centre, radius});
      facets.push_back({Kind::round,
                        {static_cast<T>(centre.x), static_cast<T>(centre.y)},
                        {},
                        static_cast<T>(radius)});
    }
  }

  List<Facet<T>> facets;
  List<Sector> sectors;
  List<Post> posts;

  /// Beyond its range a facet goes on as a circle.
  [[nodiscard]] SurfacePoint<T> at(std::size_t index, const T& tau) const {
    const Facet<T>& facet = facets[index];
    if (facet.kind == Kind::straight)
      return {facet.point - tau * left_of(facet.normal), facet.normal, T(1), T(0)};
    if (facet.kind == Kind::round) {
      const Point<T> normal = direction(T(-tau));
      return {facet.point + facet.radius * normal, normal, facet.radius, T(1)};
    }
    const Centreline<T> line = centreline();
    const auto sense = static_cast<T>(facet.sense);
    const auto [place, excess] = place_within(line, facet.stretches, T(sense * tau));
    const LocalShape<T> local = line.at(place);
    const Point<T> half = direction(T(local.curvature * excess / 2));
    const Point<T> chord = from_axes(half, local.tangent);
    return {line.position(place) - origin_ + excess * chord,
            sense * left_of(from_axes(half, chord)), T(1), T(-sense * local.curvature)};
  }

  /// The τ at which a round facet has a normal: the nearest to its range.
  [[nodiscard]] double angle_of(std::size_t facet, const Point<>& normal) const {
    const double middle = (facets[facet].range[0] + facets[facet].range[1]) / 2;
    const Point<> turned = into_axes(direction(-middle), normal);
    return middle - std::atan2(turned.y, turned.x);
  }

  [[nodiscard]] bool is_outline() const { return outline_ != nullptr; }
  [[nodiscard]] bool is_open_outline() const { return is_outline() && sectors.back().is_back; }

  [[nodiscard]] bool is_round(std::size_t facet) const { return facets[facet].kind == Kind::round; }

 private:
  [[nodiscard]] Centreline<T> centreline() const { return {*outline_, outline_->stretches}; }

  /// An open outline is followed back as well, so that nothing passes through it from behind.
  void trace_outline(double error) {
    const Centreline<T> line = centreline();
    const auto count = static_cast<std::uint32_t>(outline_->stretches.size());
    for (std::uint32_t first = 0, s = 0; s < count; ++s) {
      if (s + 1 < count && !line.stretch(s + 1).sharp) continue;
      facets.push_back({.kind = Kind::curved,
                        .range = {distance_to(line, {first, T(0)}), distance_to(line, {s, T(1)})},
                        .stretches = {std::exchange(first, s + 1), s}});
    }
    const std::size_t front = facets.size();
    const double slack = meeting_tolerance(line.origin(), to_double(line.length()));
    const bool is_open = size_of(line.position(line.end()) - line.origin()) > slack;
    for (std::size_t i = front; is_open && i-- > 0;) {
      Facet<T>& back = facets.push_back(Facet<T>(facets[i]));
      back.range = {-back.range[1], -back.range[0]};
      back.sense = -1;
    }
    const auto curved = static_cast<std::uint32_t>(facets.size());
    for (std::uint32_t i = 0; i < curved; ++i) {
      link((i + curved - 1) % curved, i, is_open && i % front == 0,
           slack / to_double(line.length()));
      add_sectors(i, error);
    }
    for (std::uint32_t i = 0; i < sectors.size(); ++i) {
      const auto next = static_cast<std::uint32_t>((i + 1) % sectors.size());
      const bool is_within = sectors[i].facet == sectors[next].facet && next > i;
      if (!is_within && facets[sectors[i].facet].neighbours[1] != sectors[next].facet) continue;
      sectors[i].neighbours[1] = next;
      sectors[next].neighbours[0] = i;
    }
  }

  /// Ends that turn by less than `smooth` make no corner.
  void link(std::uint32_t from, std::uint32_t to, bool turns_back, double smooth) {
    const SurfacePoint<T> before = at(from, static_cast<T>(facets[from].range[1]));
    const SurfacePoint<T> after = at(to, static_cast<T>(facets[to].range[0]));
    const Point<> turn = plain(into_axes(after.normal, before.normal));
    const double angle = turns_back ? pi<double>() : std::atan2(turn.y, turn.x);
    facets[from].next[1] = to;
    facets[to].next[0] = from;
    auto between = to;
    if (angle > smooth) {
      const double first = -std::atan2(to_double(before.normal.y), to_double(before.normal.x));
      between = static_cast<std::uint32_t>(facets.size());
      facets.push_back({Kind::round, after.position, {}, T(0), {first, first + angle}, {from, to}});
    }
    posts.push_back({between, plain(after.position), 0, facets[to].range[0], angle < -smooth,
                     facets[to].sense < 0 && !turns_back, turns_back});
    if (angle < -smooth) return;
    facets[from].neighbours[1] = between;
    facets[to].neighbours[0] = between == to ? from : between;
  }

  void add_sectors(std::uint32_t index, double error) {
    const Facet<T>& facet = facets[index];
    const std::size_t first = sectors.size();
    for (std::uint32_t s = facet.stretches[0]; s <= facet.stretches[1]; ++s) {
      follow_shape<T>(centreline(), {{s, T(0)}, {s, T(1)}}, origin_, error,
                      [&](const Step<T>& /*step*/, const Quintic& arc) {
                        const bool is_back = facet.sense < 0;
                        sectors.push_back({index, is_back ? reversed(arc) : arc, false, is_back});
                        if (facet.sense > 0 && sectors.size() > first + 1)
                          posts.push_back({index, arc.c[0], 0, arc.from});
                      });
    }
    if (facet.sense < 0) std::reverse(sectors.begin() + first, sectors.end());
  }

  static Quintic reversed(const Quintic& arc) {
    const double h = arc.to - arc.from;
    const auto backwards = [&](double x) {
      const TrailPoint p = arc.at(x);
      return TrailPoint{p.position, -1 / h * p.velocity, 1 / (h * h) * p.acceleration};
    };
    return Quintic::between(-arc.to, backwards(1), -arc.from, backwards(0));
  }

  std::shared_ptr<const Bar<T>> outline_;
  Point<T> origin_;
};

/// Where its motion has brought an obstacle.
template <Scalar T>
struct Pose {
  Triple<T> move;
  Triple<T> rate;  ///< by the load factor
  Point<T> pivot;
  Point<T> axis;

  Pose(const ObstacleMotion<T>& motion, Stage stage, const T& load)
      : move(motion.amount.base(stage) + load * motion.amount.rate(stage)),
        rate(motion.amount.rate(stage)),
        pivot(motion.pivot),
        axis(direction(move.turn)) {}

  [[nodiscard]] Point<T> place(const Point<T>& drawn) const {
    return pivot + move.linear + from_axes(axis, drawn - pivot);
  }

  [[nodiscard]] Point<T> velocity(const Point<T>& placed) const {
    return rate.linear + rate.turn * left_of(placed - pivot - move.linear);
  }

  /// The point of a surface that is grown by `offset`.
  [[nodiscard]] SurfacePoint<T> place(const SurfacePoint<T>& drawn, const T& offset) const {
    return {place(drawn.position + offset * drawn.normal), from_axes(axis, drawn.normal),
            T(drawn.speed + offset * drawn.turning), drawn.turning};
  }

  /// As it is seen from the obstacle where that is drawn.
  [[nodiscard]] Point<T> seen(const Point<T>& placed) const {
    return pivot + into_axes(axis, placed - pivot - move.linear);
  }

  [[nodiscard]] Trail seen(const Trail& trail) const {
    const Point<> back{to_double(axis.x), -to_double(axis.y)};
    return trail.placed(back, plain(pivot) - from_axes(back, plain(pivot + move.linear)));
  }
};

}  // namespace curvebeam::detail
