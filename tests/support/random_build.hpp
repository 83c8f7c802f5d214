#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <string>
#include <support/random_frame.hpp>
#include <utility>
#include <vector>

namespace support {

enum class Variant { as_drawn, split, reversed };

inline std::string name_of(Variant variant) {
  if (variant == Variant::as_drawn) return "the frame as drawn";
  return variant == Variant::split ? "the split frame" : "the reversed frame";
}

/// A random frame as a structure.
class BuiltFrame {
 public:
  BuiltFrame(RandomFrame drawing, Variant how)
      : frame(std::move(drawing)), variant(how), model{frame.setting}, joints(frame.joints.size()) {
    model.setting.reversed = variant == Variant::reversed;
    std::vector<bool> known(joints.size());
    for (const RandomMember& m : frame.members) {
      const cb::Member whole =
          variant == Variant::split ? add_split(m) : add_part(m, m.shape, 0, 1);
      for (std::size_t side = 0; side < 2; ++side) {
        const cb::End& end = side == 0 ? whole.start : whole.end;
        const std::size_t joint = m.joints[side];
        if (!known[joint]) {
          joints[joint] = end;
          known[joint] = true;
        } else {
          connect(joints[joint], end, m.hinges[side]);
        }
      }
    }
    for (std::size_t j = 0; j < joints.size(); ++j) equip(joints[j], frame.joints[j]);
  }

  RandomFrame frame;
  Variant variant;
  Case model;
  std::vector<cb::End> joints;

  /// The drawn member that one of the model's is, or is a part of.
  [[nodiscard]] std::size_t drawn_index(std::size_t member) const {
    return variant == Variant::split ? member / 2 : member;
  }

  /// The move at a fraction of a drawn member, in the drawn axes and units.
  [[nodiscard]] cb::Displacement<> move_at(const cb::State<>& state, std::size_t member,
                                           double fraction) const {
    if (variant == Variant::reversed) fraction = 1 - fraction;
    if (variant == Variant::split && frame.members[member].splits_lengthwise()) {
      member *= 2;
    } else if (variant == Variant::split) {
      const double cut = frame.members[member].cut;
      if (fraction == cut) return model.original(state.displacement(model.members[2 * member].end));
      member = 2 * member + (fraction < cut ? 0 : 1);
      fraction = fraction < cut ? fraction / cut : (fraction - cut) / (1 - cut);
    }
    return model.original(state.at(model.members[member], fraction).displacement);
  }

 private:
  void connect(const cb::End& a, const cb::End& b, double spring) {
    if (spring < 0) return model.structure.join(a, b);
    if (spring == 0) return model.structure.hinge(a, b);
    model.structure.hinge(a, b, spring * model.setting.force * model.setting.length);
  }

  void equip(const cb::End& end, const RandomJoint& joint) {
    const Setting& setting = model.setting;
    const cb::Point<> along{std::cos(joint.angle), std::sin(joint.angle)};
    if (joint.footing == Footing::clamp) model.structure.clamp(end);
    if (joint.footing == Footing::pin) model.structure.pin(end);
    if (joint.footing == Footing::roller) model.slide(end, along.x, along.y);
    if (joint.footing == Footing::moved)
      model.move(end, joint.amount * along.x, joint.amount * along.y);
    if (joint.footing == Footing::spring) {
      model.structure.inclined_spring(end, joint.angle + setting.angle,
                                      joint.amount * setting.force / setting.length);
    }
    if (joint.holds_rotation) model.structure.fix(end, cb::Dof::rotation);
    if (joint.follows) {
      model.structure.follower(end, model.restated(joint.load));
    } else {
      model.load(end, joint.load);
    }
  }

  cb::Member add_split(const RandomMember& m) {
    if (m.splits_lengthwise()) {
      RandomMember half = m;
      half.bending /= 2;
      half.spread = {m.spread.x / 2, m.spread.y / 2};
      const cb::Member one = add_part(half, m.shape, 0, 1);
      const cb::Member other = add_part(half, m.shape, 0, 1);
      model.structure.join(one.start, other.start);
      model.structure.join(one.end, other.end);
      return one;
    }
    const Part head{m.shape.whole, 0, m.split};
    const cb::Member first = add_part(m, head, 0, m.cut);
    const cb::Member second = add_part(m, {m.shape.whole, m.split, m.shape.to}, m.cut, 1);
    model.structure.join(first.end, second.start);
    return {first.start, second.end};
  }

  /// `from` and `to` are the part's fractions of the member as drawn.
  cb::Member add_part(const RandomMember& m, const Part& shape, double from, double to) {
    const Setting& setting = model.setting;
    if (setting.reversed) std::swap(from, to);
    const auto drawn = [from, to](double fraction) { return from + fraction * (to - from); };
    const cb::Member ends = add_with_law(m, shape, drawn);
    const cb::Member& member = model.members.back();
    const double sense = setting.reversed ? -1 : 1;
    if (m.has_spread()) {
      const cb::Force<> q = model.restated(m.spread);
      const auto spread = [=, unit = setting.length](double fraction) {
        const double size = m.spread_at(drawn(fraction)) / unit;
        return cb::Force<>{size * q.x, size * q.y, size * q.moment};
      };
      if (m.spread_slope == 0) model.structure.distributed(member, spread(0));
      if (m.spread_slope != 0) model.structure.distributed(member, spread);
    }
    if (m.pressure != 0)
      model.structure.pressure(member, sense * m.pressure * setting.force / setting.length);
    if (m.eigenstrain.strain != 0) {
      model.structure.eigenstrain(
          member, {m.eigenstrain.strain, sense * m.eigenstrain.curvature / setting.length});
    }
    const double where = m.point_load ? (m.point_load->first - from) / (to - from) : -1;
    if (where > 0 && where < 1)
      model.structure.point_load(member, where, model.restated(m.point_load->second));
    add_fields(m, member);
    if (m.has_node && setting.reversed) model.structure.node(member, m.cut / 2);
    return ends;
  }

  void add_fields(const RandomMember& m, const cb::Member& member) {
    const Setting unit = model.setting;
    if (m.bed.normal > 0) {
      const double scale = unit.force / (unit.length * unit.length);
      const cb::Side other = m.bed.side == cb::Side::left ? cb::Side::right : cb::Side::left;
      model.structure.foundation(
          member, {scale * m.bed.normal, scale * m.bed.tangential,
                   unit.reversed && m.bed.side != cb::Side::both ? other : m.bed.side});
    }
    if (!m.has_field()) return;
    model.structure.potential(member, [m, unit](const auto& here) {
      const auto& [u, v, rotation] = here.displacement;
      const cb::Point<> axis = (1 / unit.length) * unit.direction({1, 0});
      return unit.force *
             m.field_energy(axis.x * u + axis.y * v, axis.x * v - axis.y * u, rotation);
    });
  }

  /// As fractions of the part between `from` and `to`.
  static std::vector<double> notch_edges(const RandomMember& m, double from, double to) {
    std::vector<double> edges;
    for (const Notch& notch : m.profile.notches) {
      for (const double side : {-1, 1}) {
        const double edge = (notch.middle + side * notch.half_width - from) / (to - from);
        if (edge > 0 && edge < 1) edges.push_back(edge);
      }
    }
    std::ranges::sort(edges);
    return edges;
  }

  template <class Drawn>
  cb::Member add_with_law(const RandomMember& m, const Part& shape, const Drawn& drawn) {
    const double unit = model.setting.length;
    const double depth = m.depth * unit;
    const double modulus = 12 * m.bending * model.setting.force * unit * unit / std::pow(depth, 4);
    const cb::Rectangle square{depth, depth};
    switch (m.law) {
      case LawKind::consistent:
        return model.add_as_given(shape, cb::Consistent{square, modulus});
      case LawKind::kirchhoff:
        return model.add_as_given(shape, cb::StVenantKirchhoff{square, modulus});
      case LawKind::hencky:
        return model.add_as_given(shape, cb::Hencky{square, modulus});
      case LawKind::sheared:
        return model.add_as_given(
            shape, cb::WithShear{cb::Consistent{square, modulus}, modulus * depth * depth / 30});
      case LawKind::rigid:
        return model.add_as_given(shape, cb::Rigid{});
      case LawKind::truss:
        return model.add_as_given(shape, cb::Truss{m.axial() * model.setting.force});
      case LawKind::cable: {
        const double axial = m.axial() * model.setting.force;
        const double length = m.length * unit * std::abs(drawn(1) - drawn(0));
        return model.add_as_given(shape,
                                  m.slack == 1 ? cb::Cable{axial} : cb::Cable{axial, length});
      }
      case LawKind::tapered:
      case LawKind::profiled: {
        const auto law_at = [=](double fraction) {
          const double here = depth * m.depth_at(drawn(fraction));
          return cb::Simplified{cb::Rectangle{m.profile.conical ? here : depth, here}, modulus};
        };
        return model.add_as_given(shape, cb::Varying{law_at, notch_edges(m, drawn(0), drawn(1))});
      }
      default:
        return model.add_as_given(shape, cb::Simplified{square, modulus});
    }
  }
};

}  // namespace support
