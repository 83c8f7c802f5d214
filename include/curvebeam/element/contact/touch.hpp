// A piece meets a rigid obstacle with concentrated forces, its *touches*. Where it lies along the
// obstacle, a row of them stands for the pressure, so close that it hardly sags between them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <curvebeam/element/axial/axial_piece.hpp>
#include <curvebeam/element/contact/geometry/search.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/nodes.hpp>
#include <memory>
#include <optional>
#include <span>

namespace curvebeam::detail {

/// A piece that may touch something. Between two of its *vertices* lies a smooth *run*.
template <Scalar T>
struct Track {
  Beam<T> beam;    ///< ready for a march in fields
  Beam<T> stated;  ///< as the model has it
  std::size_t piece = 0;
  T length = T(0);                      ///< of the whole member
  List<std::uint32_t> first_stretch{};  ///< of each run, and one past the last
  std::vector<double> vertices{};       ///< by their distance along the member
  std::array<Point<T>, 2> ends{};       ///< as they are drawn
  Trail drawn{};
  const AxialPiece<T>* cable = nullptr;
  /// The end of a track that each of its ends runs into without a kink: twice its index, or one
  /// more.
  std::array<std::optional<std::size_t>, 2> sequels{};

  [[nodiscard]] MemberKind kind() const { return beam.bar->kind; }
  [[nodiscard]] std::uint32_t runs() const {
    return static_cast<std::uint32_t>(vertices.size() - 1);
  }
  [[nodiscard]] std::array<std::uint32_t, 2> stretches(std::size_t run) const {
    return {first_stretch[run], first_stretch[run + 1] - 1};
  }
  [[nodiscard]] Place<T> vertex_place(std::size_t vertex) const {
    return vertex == runs() ? beam.place_of(1) : Place<T>{first_stretch[vertex], T(0)};
  }
};

/// A track and an obstacle that it may touch.
template <Scalar T>
struct ContactPair {
  std::uint32_t track;
  std::uint32_t obstacle;
  T offset;
  std::uint32_t surface;  ///< the obstacle's own, or the core of a soft one

  /// A soft obstacle is a field, and its core is only watched.
  [[nodiscard]] bool is_soft() const { return surface != obstacle; }
};

/// Of each pair, in the last accepted state.
using ContactHistory = List<Clearance>;

/// All that never changes. Positions count from `origin`.
template <Scalar T>
struct ContactScene {
  List<Surface<T>> surfaces;        ///< of each obstacle, and then the cores
  List<ObstacleMotion<T>> motions;  ///< of each obstacle
  List<Track<T>> tracks;
  List<ContactPair<T>> pairs;
  ContactHistory at_rest;
  Point<T> origin;
  double size = 0;      ///< the model's
  double shortest = 0;  ///< of the tracks' members
  double sag = 0;       ///< of a member's length: how far in it may be where it has no touch

  [[nodiscard]] Pose<T> pose(std::size_t obstacle, Stage stage, const T& load) const {
    return {motions[obstacle], stage, load};
  }
  [[nodiscard]] const Surface<T>& surface_of(std::size_t pair) const {
    return surfaces[pairs[pair].surface];
  }
  [[nodiscard]] const Track<T>& track_of(std::size_t pair) const {
    return tracks[pairs[pair].track];
  }
  [[nodiscard]] double sag_of(std::size_t pair) const {
    return sag * to_double(track_of(pair).length);
  }
  /// Of a length, or as an angle: how far a contact may stray before it is switched. What it then
  /// leaves untouched is far less than the sag.
  [[nodiscard]] double margin() const { return 8 * sag; }
  /// Up to this gap a track counts as lying on, so that a slight bulge does not break up a row.
  [[nodiscard]] double rise_of(std::size_t pair) const { return 8 * sag_of(pair); }
  /// Of a member's length: how well the search knows a shape.
  [[nodiscard]] double trail_error() const { return sag / 4; }
  /// The compliance of touches among forces of a size. They give way by a small part of the sag.
  [[nodiscard]] double compliance_under(double force) const { return sag / 25 * shortest / force; }

  /// Searches a pair, whose track has the shape `trail`.
  [[nodiscard]] Clearance clearance(std::size_t pair, const Trail& trail, const Pose<T>& pose,
                                    const Clearance* last) const {
    constexpr double slack = 4;  // in sags: a step ends a little past where its search was right
    return ClearanceSearch<T>(
               surface_of(pair), pose.seen(trail), last,
               {track_of(pair).vertices, to_double(pairs[pair].offset), slack * sag_of(pair)})
        .run();
  }
};

/// What decides where on its track a touch is.
enum class Role {
  vertex,
  sliding,  ///< the track is tangent to the obstacle there
  tied      ///< within a row, it keeps its share of the way between the row's ends
};

template <Scalar T>
struct TouchValues {
  T force = T(0);
  T distance = T(0);  ///< along the member
  T tau = T(0);       ///< on the facet
};

struct Touch {
  std::uint32_t pair;
  std::uint32_t facet;
  Role role;
  std::uint32_t run;  ///< or the vertex
  /// Whether the track lies on the facet all the way to the next touch or vertex: backwards,
  /// onwards.
  std::array<bool, 2> lies{};
  /// The touches that a tied one is between. Without one, its row goes on to the vertex.
  std::array<std::optional<std::uint32_t>, 2> row{};
  double share = 0;
};

/// Whether two touches are on one facet, with no vertex between them.
inline bool share_a_run(const Touch& first, const Touch& next) {
  return first.pair == next.pair && first.facet == next.facet &&
         next.run == first.run + (next.role == Role::vertex ? 1 : 0);
}

/// Where a cable lies on an obstacle.
struct Wrap {
  std::uint32_t pair;
  std::array<std::uint32_t, 2> facets;  ///< where it starts and ends
  int sense = 1;                        ///< of τ along the cable
  int crossings = 0;                    ///< from one facet to the next
  std::array<bool, 2> is_at_end{};      ///< of the cable
  Point<> retreat{};                    ///< of the surface, while a first shape is being found
};

/// The start of a span of a beam, or an end of a cable.
template <Scalar T>
struct TrackNode {
  Place<T> place;
  T distance;
  Point<T> position;  ///< as it is drawn
  std::uint32_t run;
};

/// The active set, and the spans of the beams among the tracks. A state has a node for each
/// obstacle, then those of each beam and cable, then one for each touch and each wrap.
template <Scalar T>
struct ContactPattern {
  List<List<TrackNode<T>>> nodes;  ///< of each track; none unless it is a beam or a cable
  List<Touch> touches;             ///< by pair, and then along the track
  List<List<Wrap>> wraps;          ///< of each track, in order
  List<bool> is_slack;             ///< each track, if it is a cable without weight
  List<std::size_t> first_node;    ///< of each track, then of the touches
  double compliance = 0;  ///< of a touch: too slight to matter, but it lets two share one place

  [[nodiscard]] std::size_t touch_node(std::size_t touch) const {
    return first_node.back() + touch;
  }
  /// The first of a track's.
  [[nodiscard]] std::size_t wrap_node(std::size_t track) const {
    std::size_t node = touch_node(touches.size());
    for (std::size_t t = 0; t < track; ++t) node += wraps[t].size();
    return node;
  }
  [[nodiscard]] std::size_t size() const { return node_size<Plane> * wrap_node(wraps.size()); }

  void number(std::size_t obstacles) {
    first_node = {obstacles};
    for (const auto& own : nodes) first_node.push_back(first_node.back() + own.size());
  }
};

/// A row's forces and places may change quickly while the structure does not, so a touch's values
/// are kept in a state at this share of their size, where no measure of the path sees them.
inline constexpr double unseen = 0x1p-40;

template <Scalar T>
void write_touch(const TouchValues<T>& values, bool is_angle, T* node) {
  const auto share = static_cast<T>(unseen);
  std::fill_n(node, node_size<Plane>, T(0));
  node[0] = share * values.distance;
  node[is_angle ? 2 : 1] = share * values.tau;
  node[Plane::dofs] = share * values.force;
}

template <Scalar T>
TouchValues<T> read_touch(bool is_angle, const T* node) {
  const auto whole = static_cast<T>(1 / unseen);
  return {T(whole * node[Plane::dofs]), T(whole * node[0]), T(whole * node[is_angle ? 2 : 1])};
}

/// The contacts' part of a state.
template <Scalar T>
struct ContactState {
  const ContactScene<T>* scene;
  const ContactPattern<T>* pattern;
  std::span<const T> own;
  const EndValues<T, Plane::dofs>* moves;
  T load;
  Stage stage;
  bool may_vary_order = false;  ///< of the march's steps

  [[nodiscard]] bool is_angle(std::size_t touch) const {
    const Touch& which = pattern->touches[touch];
    return scene->surface_of(which.pair).is_round(which.facet);
  }
  [[nodiscard]] TouchValues<T> values(std::size_t touch) const {
    return read_touch(is_angle(touch), &own[node_size<Plane> * pattern->touch_node(touch)]);
  }
  /// Inside a beam, its force leaves out the touches before it, so that none jumps as one slides
  /// by.
  [[nodiscard]] Node<T> node(std::size_t track, std::size_t index) const {
    return node_at<T, Plane>(&own[node_size<Plane> * (pattern->first_node[track] + index)]);
  }
  /// Of one end of a tied touch's row.
  [[nodiscard]] T row_end(const Touch& tied, std::size_t side) const {
    return tied.row[side] ? values(*tied.row[side]).distance
                          : static_cast<T>(scene->track_of(tied.pair).vertices[tied.run + side]);
  }
  [[nodiscard]] Triple<T> end_move(std::size_t track, std::size_t side) const {
    return screw_of<Plane>((*moves)[2 * scene->tracks[track].piece + side]);
  }
};

}  // namespace curvebeam::detail
