// The linearised equations of a span with touches. With d the way from the surface's point to the
// track's, n and e the surface's normal and tangent, and f the force along n, each touch has
//
//   n · d + compliance · f = 0        e · d = 0        and, if it slides,  n · r′ = 0.
//
// The span is swept once with a column for each unknown and each cause, and the unknowns are then
// eliminated. Unlike stiffnesses, these transfers stay sound however close two touches come.
#pragma once

#include <algorithm>
#include <array>
#include <curvebeam/element/contact/track_march.hpp>
#include <curvebeam/linalg/wide.hpp>
#include <span>

namespace curvebeam::detail {

/// What a touched span answers to.
template <Scalar W>
struct TouchedCauses {
  Triple<W> start{};
  Triple<W> end{};
  Drive<W> drive{W(0), W(0)};
  std::span<const W> slides{};  ///< of the track's tied touches, by their place in its march
};

template <Scalar T, Scalar W>
class TouchedSystem {
 public:
  /// `sag` is the scene's, and `length` that of the member. Where a gap curves into the obstacle, a
  /// touch is a spring of negative stiffness that is no instability. Returns how many of those the
  /// span does not outweigh, so that they give its nodes a negative pivot.
  int factor(MemberKind kind, const MarchedTrack<T>& marched, std::size_t index, double compliance,
             double sag, double length) {
    const TouchedSpan<T>& span = marched.spans[index];
    kind_ = kind;
    first_touch_ = span.touches[0];
    per_length_ = static_cast<W>(1 / span.length);
    compliance_ = static_cast<W>(compliance);
    least_curvature_ = static_cast<W>(flat_gap * sag / length);
    const auto touches =
        std::span(marched.touches).subspan(first_touch_, span.touches[1] - first_touch_);
    lay_out(touches);
    std::size_t passed = 0;
    for (std::size_t k = 0; k < touches.size(); ++k) {
      for (; passed < touches[k].passages; ++passed) transfer(span.passages[passed]);
      pass(touches[k], k);
    }
    for (; passed < span.passages.size(); ++passed) transfer(span.passages[passed]);
    close(span);
    return eliminate();
  }

  [[nodiscard]] ForceChange<W> forces(const TouchedCauses<W>& causes) const {
    ForceChange<W> change;
    for (std::size_t i = 0; i < 3; ++i) {
      change.start[i] = answer(i, causes);
      change.end[i] = answer(3 + i, causes);
    }
    return change;
  }

  /// The change of the span's touch k.
  [[nodiscard]] TouchValues<W> touch(std::size_t k, const TouchedCauses<W>& causes) const {
    const std::size_t first = touch_outputs + 3 * k;
    return {answer(first, causes), answer(first + 1, causes), answer(first + 2, causes)};
  }

  /// Between its two nodes.
  [[nodiscard]] Block<W, Plane::dofs> stiffness() const {
    Block<W, Plane::dofs> k;
    for (std::size_t i = 0; i < 6; ++i) {
      for (std::size_t j = 0; j < 6; ++j)
        k[i][j] = i < 3 ? outputs_[i * width_ + j] : W(-outputs_[i * width_ + j]);
    }
    return k;
  }

 private:
  /// In sags over the member's length: the curvature that stands in for a lesser one of the gap. A
  /// ring rolls against it, so it must be far less than the spring that holds a ring in its place.
  static constexpr double flat_gap = 0.01;

  // The columns: moves of the start and the end, the drive, the slides of tied touches; unknowns.
  static constexpr std::size_t by_closing = 6;
  static constexpr std::size_t by_load = 7;
  static constexpr std::size_t by_slides = 8;
  /// The outputs: the forces at the start and the end, then the values of each touch.
  static constexpr std::size_t touch_outputs = 6;

  /// The change of a section in one column.
  struct Sweep {
    Triple<W> move;
    Triple<W> force;  ///< of a track that is no beam: on its start
    Point<W> on_end;
  };

  void lay_out(std::span<const PlacedTouch<T>> touches) {
    tied_.clear();
    pushes_.clear();
    std::size_t unknowns = kind_ == MemberKind::beam ? 3 : 0;
    for (std::size_t k = 0; k < touches.size(); ++k) {
      if (touches[k].role == Role::tied) tied_.push_back(first_touch_ + k);
      if (touches[k].role == Role::sliding) pushes_.push_back(touches[k].values.force > 0);
      unknowns += touches[k].role == Role::sliding ? 3 : 1;
    }
    causes_ = by_slides + tied_.size();
    width_ = causes_ + unknowns;
    equations_.assign(unknowns * width_, W(0));
    outputs_.assign((touch_outputs + 3 * touches.size()) * width_, W(0));
    sweeps_.assign(width_, {});
    next_tied_ = by_slides;
    next_slide_ = causes_;
    next_unknown_ = causes_ + pushes_.size();
    next_equation_ = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      sweeps_[i].move[i] = W(1);
      if (kind_ == MemberKind::beam) {
        outputs_[i * width_ + next_unknown_] = sweeps_[next_unknown_].force[i] = W(1);
        ++next_unknown_;
      }
    }
  }

  void transfer(const Passage<T>& passage) {
    const Point<W> axis = convert<W>(passage.axis);
    const Point<W> chord = convert<W>(passage.chord);
    const Point<W> force = convert<W>(passage.force);
    const auto& z = passage.carried;
    const Point<W> resultant{convert<W>(z.value[at_load_x]), convert<W>(z.value[at_load_y])};
    for (std::size_t c = 0; c < next_unknown_; ++c) {
      if ((c >= 3 && c < by_closing) || (c >= next_tied_ && c < causes_) ||
          (c >= next_slide_ && c < causes_ + pushes_.size()))
        continue;
      auto& [move, carried, unused] = sweeps_[c];
      const Point<W> local = into_axes(axis, carried.linear) - move.turn * left_of(force);
      const std::array<W, by_y + 1> seeds{
          local.x,       local.y,      carried.turn, move.turn, W(c == by_load ? 1 : 0),
          move.linear.x, move.linear.y};
      std::array<W, 6> d;
      for (std::size_t e = 0; e < d.size(); ++e) {
        d[e] = W(0);
        for (std::size_t j = 0; j < seeds.size(); ++j)
          d[e] += seeds[j] * convert<W>(z.column[j][e]);
      }
      const Point<W> shift{d[at_u], d[at_v]};
      carried = {carried.linear + from_axes(axis, Point<W>{d[at_load_x], d[at_load_y]} +
                                                      move.turn * left_of(resultant)),
                 W(carried.turn - cross(chord, local) - cross(shift, force) - d[at_load_moment])};
      move = move + Triple<W>{from_axes(axis, move.turn * left_of(chord) + shift), d[at_theta]};
    }
  }

  /// The motion of the track's point in a column, with the turn of its tangent.
  [[nodiscard]] Triple<W> motion(const PlacedTouch<T>& touch, std::size_t column) const {
    if (!is_pin_ended(kind_)) {
      const Triple<W>& move = sweeps_[column].move;
      const Triple<W> rigid{move.linear + move.turn * left_of(convert<W>(touch.arm)), move.turn};
      return touch.overhang_compliance == 0 ? rigid
                                            : rigid + Overhang<W>(touch).out(sweeps_[column].force);
    }
    if (column >= by_closing || column % 3 == 2) return {};
    const Point<W> unit = along_axis<Plane>(column % 3, W(1));
    const Point<W> velocity = convert<W>(touch.velocity);
    const W turn = cross(velocity, unit) * per_length_ / dot(velocity, velocity);
    const W share = convert<W>(touch.share);
    return column < 3 ? Triple<W>{W(1 - share) * unit, W(-turn)} : Triple<W>{share * unit, turn};
  }

  void pass(const PlacedTouch<T>& touch, std::size_t k) {
    const Point<W> n = convert<W>(touch.surface.normal);
    const Point<W> e = W(-1) * left_of(n);
    const Point<W> miss = convert<W>(touch.miss);
    const Point<W> velocity = convert<W>(touch.velocity);
    const Triple<W> rate = convert<W>(touch.surface_rate);
    const W f = convert<W>(touch.values.force);
    const W shear = convert<W>(touch.shear_compliance);
    const W turning = convert<W>(touch.surface.turning);
    const W along = dot(e, velocity);
    const W speed = convert<W>(touch.surface.speed);
    const bool slides = touch.role == Role::sliding;

    // Where the gap is flat, the touch holds the track's direction too, and moves to where it need
    // not. If the gap curved in by more than the track yields, the touch would run away.
    W curving = dot(n, convert<W>(touch.acceleration));
    if (speed > 0) {
      const W own = along * along * turning / speed;
      W gap = std::max<W>(curving + own, -std::max<W>(f, W(0)) * static_cast<W>(touch.yielding));
      if (magnitude_of(gap) < least_curvature_) gap = least_curvature_;
      curving = gap - own;
    }

    const std::size_t by_force = next_unknown_++;
    const std::size_t by_slide = slides                     ? next_slide_++
                                 : touch.role == Role::tied ? next_tied_++
                                                            : width_;
    const std::size_t by_tau = slides ? next_unknown_++ : width_;
    W* const rows =
        &equations_[width_ * std::exchange(next_equation_, next_equation_ + (slides ? 2 : 1))];
    // The equations of the slides come last, in the order in which their columns are eliminated.
    W* const own_row = slides ? &equations_[width_ * (width_ - 1 - by_slide)] : nullptr;
    W* const outputs = &outputs_[(touch_outputs + 3 * k) * width_];
    for (std::size_t c = 0; c < next_unknown_; ++c) {
      const auto unit = [c](std::size_t column) { return W(c == column ? 1 : 0); };
      const Triple<W> move = motion(touch, c);
      const Point<W> shift = move.linear - unit(by_load) * rate.linear + unit(by_closing) * miss;
      const W slide = unit(by_slide);
      const W drift = dot(e, shift) + along * slide;
      const W tau = slides ? unit(by_tau) : W(drift / speed);
      const W tilt = turning * tau - unit(by_load) * rate.turn;
      const W force = unit(by_force);
      rows[c] = per_length_ * (dot(n, shift) + shear * f * slide / 2 +
                               compliance_ * (force + unit(by_closing) * f));
      if (slides) {
        const W astray = per_length_ * (drift - speed * tau);
        const W slope = cross(velocity, n) * move.turn + along * tilt + curving * slide +
                        unit(by_closing) * dot(n, velocity) -
                        shear * (dot(n, sweeps_[c].force.linear) + force / 2);
        const W flatness = per_length_ * speed;
        const W roundness = along * turning;
        rows[width_ + c] =
            (roundness * slope - flatness * astray) / (magnitude_of(roundness) + flatness);
        own_row[c] = flatness * slope + roundness * astray;
      }
      outputs[c] = force;
      outputs[width_ + c] = slide;
      outputs[2 * width_ + c] = tau;
      load(touch, force * n + W(f * tilt) * e, move.turn, slide, sweeps_[c]);
    }
  }

  static W magnitude_of(const W& value) { return value < 0 ? W(-value) : value; }

  /// Adds the change of a touch's force, as its track turns and it slides.
  void load(const PlacedTouch<T>& touch, const Point<W>& change, const W& turn, const W& slide,
            Sweep& sweep) const {
    const Point<W> push = convert<W>(touch.push());
    if (is_pin_ended(kind_)) {
      const Point<W> on_end = convert<W>(touch.share) * change + W(slide * per_length_) * push;
      sweep.force.linear = sweep.force.linear + change - on_end;
      sweep.on_end = sweep.on_end + on_end;
      return;
    }
    const Point<W> arm = convert<W>(touch.arm);
    const Point<W> shift = turn * left_of(arm) + slide * convert<W>(touch.velocity);
    const Triple<W> more{change, W(cross(arm, change) + cross(shift, push))};
    sweep.force = sweep.force + more;
    if (touch.overhang_compliance != 0) sweep.move = sweep.move + Overhang<W>(touch).back(more);
    sweep.move.linear = sweep.move.linear + W(convert<W>(touch.shear_compliance) * slide) * push;
  }

  /// A beam's march must end on the next node.
  void close(const TouchedSpan<T>& span) {
    for (std::size_t i = 0; i < 3 * width_; ++i) {
      const std::size_t entry = i / width_;
      const std::size_t c = i % width_;
      W& at_end = outputs_[3 * width_ + i];
      if (kind_ != MemberKind::beam) {
        outputs_[i] = -sweeps_[c].force[entry];
        at_end = Triple<W>{sweeps_[c].on_end}[entry];
        continue;
      }
      W miss = sweeps_[c].move[entry] - W(c == 3 + entry ? 1 : 0);
      at_end = sweeps_[c].force[entry];
      if (c == by_closing) {
        miss -= convert<W>(span.mismatch[entry]);
        at_end += convert<W>(span.excess[entry]);
      }
      equations_[next_equation_ * width_ + i] = entry < 2 ? W(per_length_ * miss) : miss;
    }
  }

  /// By Gauss's method, in the outputs as well. The slides keep their own pivots, for their signs.
  int eliminate() {
    const std::size_t count = width_ - causes_;
    int negative = 0;
    const auto row = [&](std::size_t i) {
      return i < count ? &equations_[i * width_] : &outputs_[(i - count) * width_];
    };
    for (std::size_t p = 0; p < count; ++p) {
      const std::size_t column = width_ - 1 - p;
      std::size_t best = p;
      for (std::size_t i = p + 1; i < count - pushes_.size(); ++i) {
        if (magnitude(row(i)[column]) > magnitude(row(best)[column])) best = i;
      }
      if (best != p) std::swap_ranges(row(p), row(p) + width_, row(best));
      const W* const pivot = row(p);
      if (p >= count - pushes_.size() && pushes_[column - causes_] && pivot[column] < 0) ++negative;
      const W inverse = 1 / pivot[column];
      for (std::size_t i = p + 1; i < count + outputs_.size() / width_; ++i) {
        W* const own = row(i);
        if (own[column] == 0 && !is_autodiff<W>) continue;
        const W factor = own[column] * inverse;
        for (std::size_t c = 0; c < column; ++c) own[c] -= factor * pivot[c];
      }
    }
    return negative;
  }

  [[nodiscard]] W answer(std::size_t output, const TouchedCauses<W>& causes) const {
    const W* const row = &outputs_[output * width_];
    W sum = row[by_closing] * causes.drive.closing + row[by_load] * causes.drive.load_change;
    for (std::size_t i = 0; i < 3; ++i)
      sum += row[i] * causes.start[i] + row[3 + i] * causes.end[i];
    for (std::size_t i = 0; i < tied_.size() && !causes.slides.empty(); ++i)
      sum += row[by_slides + i] * causes.slides[tied_[i]];
    return sum;
  }

  MemberKind kind_ = MemberKind::beam;
  std::size_t first_touch_ = 0;
  List<std::size_t> tied_;
  std::size_t causes_ = 0;  ///< how many of the columns are no unknowns
  std::size_t width_ = 0;
  std::vector<W> equations_;
  std::vector<W> outputs_;
  // While it is being factored:
  List<Sweep> sweeps_;
  List<bool> pushes_;  ///< for each touch that slides
  std::size_t next_slide_ = 0;
  std::size_t next_tied_ = 0;
  std::size_t next_unknown_ = 0;
  std::size_t next_equation_ = 0;
  W per_length_ = W(0);
  W compliance_ = W(0);
  W least_curvature_ = W(0);
};

/// Against a motion of the section that a touch acts on. The other arguments are those of `factor`.
template <Scalar W, Scalar T>
std::array<Triple<W>, Plane::dofs> stiffness_of_touch(PlacedTouch<T> touch, double compliance,
                                                      double sag, double length) {
  // A row is held along its length, so its ends hold the direction.
  touch.yielding = 0;
  touch.passages = 0;
  MarchedTrack<T> section;
  section.touches.push_back(touch);
  section.spans.push_back({.touches = {0, 1}, .length = length});
  TouchedSystem<T, W> system;
  system.factor(MemberKind::rigid, section, 0, compliance, sag, length);
  const Block<W, Plane::dofs> k = system.stiffness();
  const auto row = [&](std::size_t i) { return Triple<W>{{k[i][0], k[i][1]}, k[i][2]}; };
  return {row(0), row(1), row(2)};
}

}  // namespace curvebeam::detail
