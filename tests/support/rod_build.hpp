#pragma once

#include <array>
#include <cmath>
#include <support/random_rods.hpp>
#include <vector>

namespace support {

/// All but the first are also moved rigidly, and have other units.
enum class RodVariant { as_drawn, placed, split, reversed };

/// A random frame as a structure. What goes in and comes out is in the frame's own axes and units.
class BuiltRods {
 public:
  BuiltRods(const RandomRods& frame, RodVariant variant)
      : frame_(frame), joints_(frame.joints.size()) {
    if (variant == RodVariant::as_drawn) {
      frame_.length_unit = frame_.force_unit = 1;
      frame_.turn = frame_.offset = {};
    }
    std::vector<std::array<cb::End, 2>> ends;
    for (const RandomRod& rod : frame.members) {
      if (variant == RodVariant::split && rod.kind != RodKind::truss) {
        const cb::Member first = add(rod, 0, 0.37);
        const cb::Member second = add(rod, 0.37, 1);
        structure.join(first.end, second.start);
        ends.push_back({first.start, second.end});
      } else {
        const bool back = variant == RodVariant::reversed;
        const cb::Member whole = add(rod, back ? 1 : 0, back ? 0 : 1);
        ends.push_back({back ? whole.end : whole.start, back ? whole.start : whole.end});
      }
      joints_[rod.to] = ends.back()[1];
    }
    connect(ends);
    for (std::size_t j = 0; j < joints_.size(); ++j) hold_and_load(frame.joints[j], joints_[j]);
  }

  sp::Structure<> structure;

  [[nodiscard]] sp::Point<> move(const sp::State<>& state, std::size_t joint) const {
    const sp::Displacement<> own = state.displacement(joints_[joint]);
    return inward({own.x, own.y, own.z}, frame_.length_unit);
  }

  [[nodiscard]] double energy(const sp::State<>& state) const {
    return state.strain_energy() / moment_unit();
  }

  /// What the loads and reactions leave of a force and a moment, beside the sum of their sizes.
  [[nodiscard]] double imbalance(const sp::State<>& state) const {
    using cb::detail::norm;
    sp::Point<> force;
    sp::Point<> moment;
    double size = 0;
    const auto add = [&](const sp::Point<>& at, const sp::Point<>& f, const sp::Point<>& m) {
      force = force + f;
      moment = moment + m + cb::detail::cross(at, f);
      size += norm(f) + norm(m);
    };
    const double factor = state.load_factor();
    for (std::size_t j = 0; j < joints_.size(); ++j) {
      const RandomRodJoint& joint = frame_.joints[j];
      const sp::Point<> at = joint.at + move(state, j);
      const auto turn = cb::detail::quaternion_of(
          joint.follows ? inward(state.displacement(joints_[j]).rotation, 1) : sp::Point<>{});
      add(at, factor * turn.turned(joint.force), factor * turn.turned(joint.moment));
      const sp::Force<> reaction = state.reaction(joints_[j]);
      add(at, inward({reaction.x, reaction.y, reaction.z}, frame_.force_unit),
          inward(reaction.moment, moment_unit()));
    }
    integrate(state, [&](const sp::Point<>& at, const sp::Point<>& /*move*/,
                         const sp::Point<>& load) { add(at, factor * load, {}); });
    return (norm(force) + norm(moment)) / size;
  }

  /// The work that the forces, at a load factor of 1, would do on the displacements.
  [[nodiscard]] double travel(const sp::State<>& state) const {
    double sum = 0;
    for (std::size_t j = 0; j < joints_.size(); ++j)
      sum += cb::detail::dot(frame_.joints[j].force, move(state, j));
    integrate(state, [&](const sp::Point<>& /*at*/, const sp::Point<>& shift,
                         const sp::Point<>& load) { sum += cb::detail::dot(load, shift); });
    return sum;
  }

 private:
  struct Spread {
    cb::Member member;
    sp::Point<> load;  ///< in all
  };

  [[nodiscard]] double moment_unit() const { return frame_.force_unit * frame_.length_unit; }
  [[nodiscard]] sp::Point<> outward(const sp::Point<>& way, double unit) const {
    return unit * cb::detail::quaternion_of(frame_.turn).turned(way);
  }
  [[nodiscard]] sp::Point<> inward(const sp::Point<>& way, double unit) const {
    return 1 / unit * cb::detail::quaternion_of(frame_.turn).inverse().turned(way);
  }

  template <class Visit>
  void integrate(const sp::State<>& state, const Visit& visit) const {
    constexpr int panels = 24;
    std::vector<double> fractions;
    std::vector<double> weights;
    for (int i = 0; i < panels; ++i) {
      cb::detail::for_each_gauss_point(1.0 * i / panels, (i + 1.0) / panels,
                                       [&](double fraction, double weight) {
                                         fractions.push_back(fraction);
                                         weights.push_back(weight);
                                       });
    }
    for (const auto& [member, load] : spreads_) {
      const auto stations = state.along(member, fractions);
      for (std::size_t i = 0; i < stations.size(); ++i) {
        const sp::Displacement<>& own = stations[i].displacement;
        visit(inward(stations[i].position, frame_.length_unit) - frame_.offset,
              inward({own.x, own.y, own.z}, frame_.length_unit), weights[i] * load);
      }
    }
  }

  /// The part of a rod between two fractions.
  cb::Member add(const RandomRod& rod, double from, double to) {
    using cb::detail::quaternion_of;
    const sp::Point<> start = frame_.joints[rod.from].at;
    const sp::Point<> chord = frame_.joints[rod.to].at - start;
    const double half = rod.sweep / 2;
    const auto along = [&](double angle) {
      return quaternion_of(angle * rod.normal).turned(chord);
    };
    const auto point = [&](double s) {
      return outward(
          frame_.offset + start +
              (half > 0 ? std::sin(s * half) / std::sin(half) : s) * along(half * (s - 1)),
          frame_.length_unit);
    };
    const sp::Point<> tangent = cb::detail::unit_vector(along(half * (2 * from - 1)));
    const sp::Point<> z =
        outward(quaternion_of((rod.roll + rod.twist * from) * tangent).turned(rod.normal), 1);
    const auto add_shape = [&](const auto& shape) {
      return add_law(sp::twisted(sp::oriented(shape, z), rod.twist * std::abs(to - from)), rod,
                     from, to);
    };
    const cb::Member member =
        half > 0 ? add_shape(sp::arc_through(point(from), point((from + to) / 2), point(to)))
                 : add_shape(sp::Line{point(from), point(to)});
    if (rod.spread != sp::Point<>{}) {
      const sp::Point<> load = outward(rod.spread, frame_.force_unit / frame_.length_unit);
      structure.distributed(member, {load.x, load.y, load.z});
      spreads_.push_back({member, std::abs(to - from) * cb::detail::norm(chord) *
                                      (half > 0 ? half / std::sin(half) : 1) * rod.spread});
    }
    return member;
  }

  template <class Shape>
  cb::Member add_law(const Shape& shape, const RandomRod& rod, double from, double to) {
    std::array<double, 6> k = rod.stiffness;
    for (std::size_t i = 0; i < k.size(); ++i)
      k[i] *= frame_.force_unit * (i < 3 ? 1 : frame_.length_unit * frame_.length_unit);
    const auto taper = [=](double s) {
      const double share = 1.5 - (from + s * (to - from));
      return sp::Simplified{share * k[0], share * k[3], share * k[4], share * share * k[5]};
    };
    // A reversed member's x and y point the other way, and its forces are those on the other face.
    const auto root = [&](std::size_t i) {
      return (to < from && i % 3 == 2 ? -1 : 1) * std::sqrt(k[i]);
    };
    std::array<std::array<double, 6>, 6> full{};
    for (std::size_t i = 0; i < 36; ++i)
      full[i / 6][i % 6] = root(i / 6) * root(i % 6) *
                           ((i % 7 == 0 ? 1 : 0) + rod.coupling[i / 6] * rod.coupling[i % 6]);
    const sp::Simplified plain{k[0], k[3], k[4], k[5]};
    switch (rod.kind) {
      case RodKind::sheared:
        return structure.add(shape, sp::WithShear{plain, k[1], k[2]});
      case RodKind::composite:
        return structure.add(shape, sp::Anisotropic{full});
      case RodKind::tapered:
        return structure.add(shape, sp::Varying{taper});
      case RodKind::rigid:
        return structure.add(shape, cb::Rigid{});
      case RodKind::truss:
        return structure.add(shape, cb::Truss{k[0]});
      case RodKind::cable:
        return structure.add(shape, cb::Cable{k[0]});
      default:
        return structure.add(shape, plain);
    }
  }

  /// The first member's start is the first joint, and has no hinge.
  void connect(const std::vector<std::array<cb::End, 2>>& ends) {
    joints_[0] = ends[0][0];
    for (std::size_t m = 1; m < ends.size(); ++m) {
      const RandomRod& rod = frame_.members[m];
      const sp::Point<> axis = outward(rod.normal, 1);
      if (rod.hinge < 0) structure.join(joints_[rod.from], ends[m][0]);
      if (rod.hinge == 0) structure.hinge(joints_[rod.from], ends[m][0], axis);
      if (rod.hinge > 0)
        structure.hinge(joints_[rod.from], ends[m][0], axis, rod.hinge * moment_unit());
    }
  }

  void hold_and_load(const RandomRodJoint& joint, const cb::End& end) {
    if (joint.support != RodSupport::none) structure.pin(end);
    if (joint.support == RodSupport::clamp) structure.clamp(end);
    if (joint.support == RodSupport::axle) structure.axle(end, outward(joint.axis, 1));
    if (joint.support == RodSupport::driven)
      structure.turn(end, outward(joint.axis, 1), cb::detail::norm(joint.axis));
    const sp::Point<> force = outward(joint.force, frame_.force_unit);
    const sp::Force<> load{force.x, force.y, force.z, outward(joint.moment, moment_unit())};
    if (joint.follows) {
      structure.follower(end, load);
    } else {
      structure.load(end, load);
    }
  }

  RandomRods frame_;
  std::vector<cb::End> joints_;
  std::vector<Spread> spreads_;
};

}  // namespace support
