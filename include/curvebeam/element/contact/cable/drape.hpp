// A cable lies on an obstacle with no concentrated force, but at a sharp corner: it meets the
// surface at a tangent, follows it, and leaves at a tangent. Each such stretch is a *wrap*. Along
// it the tension changes by the load alone, T′ = −q · t, and the pressure is T κ − q · n.
//
// The cable is shot from its start. The unknowns are the tension and the direction there, and for
// each wrap the place where it starts, and the two ends on the surface.
#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/element/axial/axial_group.hpp>
#include <curvebeam/element/contact/touch.hpp>
#include <vector>

namespace curvebeam::detail {

/// A cable's wraps, and their unknowns.
template <Scalar T>
struct Draping {
  static constexpr std::size_t tension = 0;  ///< of a slack cable without weight: its stretch
  static constexpr std::size_t heading = 1;

  List<Wrap> wraps{};
  std::vector<T> unknowns{T(0), T(0)};
  bool is_slack = false;

  [[nodiscard]] static std::size_t start_of(std::size_t wrap) { return 2 + 3 * wrap; }
  [[nodiscard]] static std::size_t tau_of(std::size_t wrap, std::size_t side) {
    return start_of(wrap) + 1 + side;
  }
};

template <Scalar T>
struct CablePoint {
  T distance;
  Point<T> position;
  Point<T> tangent;
  T tension;
};

/// A free part of a cable, or a short one of a wrap.
template <Scalar T>
struct CablePart {
  std::array<CablePoint<T>, 2> ends;
  std::optional<std::size_t> wrap{};
  std::uint32_t facet = 0;
  std::array<T, 2> taus{};
};

template <Scalar T>
struct Drape {
  List<CablePart<T>> parts;
  std::vector<T> misses;               ///< one for each unknown, without units
  std::array<Point<T>, 2> tensions{};  ///< at its two ends
  List<std::array<CablePoint<T>, 2>> wrap_ends;
};

template <Scalar T>
class CableMarch {
 public:
  CableMarch(const ContactScene<T>& scene, std::size_t track, Stage stage, const T& load)
      : scene_(&scene),
        track_(&scene.tracks[track]),
        piece_(track_->cable),
        stage_(stage),
        load_(load),
        catenary_(*piece_, {1, 0}, stage, load),
        range_{T(piece_->from * track_->length), T(piece_->to * track_->length)},
        ratio_(piece_->length / (range_[1] - range_[0])) {}

  [[nodiscard]] bool hangs() const {
    return piece_->weight.base(stage_) + piece_->weight.rate(stage_) > 0;
  }
  [[nodiscard]] double weight() const { return catenary_.weight(); }
  [[nodiscard]] const std::array<T, 2>& range() const { return range_; }

  Drape<T> run(const Draping<T>& draping, const std::array<Point<T>, 2>& ends) {
    draping_ = &draping;
    const std::vector<T>& z = draping.unknowns;
    const T per_length = 1 / piece_->length;
    Drape<T> out;
    CablePoint<T> here{range_[0], ends[0], direction(z[Draping<T>::heading]),
                       z[Draping<T>::tension]};
    out.tensions[0] = force_at(here);
    for (std::size_t w = 0; w < draping.wraps.size(); ++w) {
      const Wrap& wrap = draping.wraps[w];
      const T& start = z[Draping<T>::start_of(w)];
      if (!wrap.is_at_end[0]) here = out.parts.push_back({{here, fly(here, start)}}).ends[1];
      const SurfacePoint<T> met = surface_at(w, wrap.facets[0], z[Draping<T>::tau_of(w, 0)]);
      const Point<T> miss = into_axes(met.tangent(), here.position - met.position);
      const Point<T> tangent = T(wrap.sense) * met.tangent();
      out.misses.insert(out.misses.end(),
                        {T(per_length * miss.x),
                         T(per_length * (wrap.is_at_end[0] ? T(start - range_[0]) : miss.y)),
                         turn_between(Plane{}, tangent, here.tangent)});
      const CablePoint<T> first{here.distance, met.position, tangent, here.tension};
      here = follow(w, first, out.parts);
      out.wrap_ends.push_back({first, here});
    }
    if (!draping.wraps.empty() && draping.wraps.back().is_at_end[1]) {
      out.misses.insert(out.misses.end(),
                        {T(per_length * dot(here.tangent, here.position - ends[1])),
                         T(per_length * (here.distance - range_[1]))});
    } else {
      here = out.parts.push_back({{here, fly(here, range_[1])}}).ends[1];
      const Point<T> miss = per_length * (here.position - ends[1]);
      out.misses.insert(out.misses.end(), {miss.x, miss.y});
    }
    out.tensions[1] = force_at(here);
    return out;
  }

  // These go by the draping that was run last.

  [[nodiscard]] CablePoint<T> at(const CablePart<T>& part, const T& distance) const {
    if (!part.wrap) return fly(part.ends[0], distance);
    const T width = part.ends[1].distance - part.ends[0].distance;
    if (width == 0) return part.ends[1];
    // The stretch changes so little over the part that one correction does.
    const T rate = (part.taus[1] - part.taus[0]) / width;
    const T guess = part.taus[0] + rate * (distance - part.ends[0].distance);
    const T missed = distance - glide(part, guess).distance;
    return glide(part, guess + rate * missed);
  }

  /// Of a part of a wrap.
  [[nodiscard]] std::array<CablePart<T>, 2> halves(const CablePart<T>& part) const {
    std::array<CablePart<T>, 2> both{part, part};
    both[0].taus[1] = both[1].taus[0] = (part.taus[0] + part.taus[1]) / 2;
    both[0].ends[1] = both[1].ends[0] = glide(part, both[0].taus[1]);
    return both;
  }

  [[nodiscard]] Point<T> force_at(const CablePoint<T>& point) const {
    return is_virtual() ? Point<T>{} : point.tension * point.tangent;
  }

  /// Per distance.
  [[nodiscard]] Point<T> load_at(const T& distance) const {
    return T(piece_->per_fraction / track_->length) * wrench_of(loads_at(distance)).linear;
  }

  /// Its length per distance.
  [[nodiscard]] T speed_at(const CablePoint<T>& point) const {
    return is_virtual()
               ? T(ratio_ * point.tension)
               : T(ratio_ * (free_stretch(point.distance) + piece_->compliance * point.tension));
  }

  /// Its length over the unstretched one, without force.
  [[nodiscard]] T free_stretch(const T& distance) const {
    const T own = piece_->growth.base(stage_) + load_ * piece_->growth.rate(stage_);
    return 1 + loads_at(distance).strain +
           (piece_->lengthening(stage_, load_)[0] - own) / piece_->length;
  }

  /// r″, where it is free.
  [[nodiscard]] Point<T> sagging(const CablePoint<T>& point) const {
    if (weight() == 0 || point.tension == 0) return {};
    const Point<T> q = into_axes(point.tangent, load_at(point.distance));
    return from_axes(point.tangent, {T(-ratio_ * piece_->compliance * q.x),
                                     T(-speed_at(point) * q.y / point.tension)});
  }

  [[nodiscard]] SurfacePoint<T> surface_at(std::size_t wrap, std::uint32_t facet,
                                           const T& tau) const {
    const Wrap& own = draping_->wraps[wrap];
    const ContactPair<T>& pair = scene_->pairs[own.pair];
    SurfacePoint<T> point = scene_->pose(pair.obstacle, stage_, load_)
                                .place(scene_->surfaces[pair.surface].at(facet, tau), pair.offset);
    point.position =
        point.position + Point<T>{static_cast<T>(own.retreat.x), static_cast<T>(own.retreat.y)};
    return point;
  }

 private:
  [[nodiscard]] bool is_virtual() const { return draping_->is_slack && !hangs(); }

  [[nodiscard]] LoadValues<T> loads_at(const T& distance) const {
    if (!piece_->beam.loads) return {};
    const T fraction = std::clamp<T>(distance, range_[0], range_[1]) / track_->length;
    const auto [base, rate] = ramp_of(piece_->beam.loads->at(fraction), stage_);
    return base + scaled(load_, rate);
  }

  /// Where a free cable gets to, onwards or back. Past its ends it goes on as a parabola.
  [[nodiscard]] CablePoint<T> fly(CablePoint<T> from, const T& to) const {
    if (weight() == 0) {
      T length(0);
      for_each_gauss_point(from.distance, to, [&](const T& distance, const T& width) {
        length += width * speed_at({distance, {}, {}, from.tension});
      });
      return {to, from.position + length * from.tangent, from.tangent, from.tension};
    }
    from = extend(from, std::clamp<T>(from.distance, range_[0], range_[1]));
    const T last = std::clamp<T>(to, range_[0], range_[1]);
    const std::array<T, 2> fractions{T(from.distance / track_->length), T(last / track_->length)};
    const auto tension = [&](const Point<T>& mean, const T& fraction) {
      const std::uint32_t stretch =
          std::clamp(piece_->beam.centreline().place_at(fraction).stretch,
                     piece_->beam.first_stretch, piece_->beam.last_stretch());
      return catenary_.tension(mean, stretch, fraction)[0];
    };
    const Point<T> mean = from.tension * from.tangent - tension({}, fractions[0]);
    const bool is_onwards = last >= from.distance;
    const auto reach =
        catenary_.reach(mean, fractions[is_onwards ? 1 : 0], fractions[is_onwards ? 0 : 1]);
    const Point<T> chord = reach.drift + Point<T>{reach.free_length, T(0)};
    return extend(pulled(last, from.position + T(is_onwards ? 1 : -1) * chord,
                         tension(mean, fractions[1]), from.tangent),
                  to);
  }

  [[nodiscard]] CablePoint<T> extend(const CablePoint<T>& from, const T& to) const {
    const T e = to - from.distance;
    if (e == 0 && !is_autodiff<T>) return from;
    return pulled(
        to, from.position + T(e * speed_at(from)) * from.tangent + T(e * e / 2) * sagging(from),
        from.tension * from.tangent - e * load_at(from.distance), from.tangent);
  }

  static CablePoint<T> pulled(const T& distance, const Point<T>& position, const Point<T>& tension,
                              const Point<T>& otherwise) {
    const T size = AxialPiece<T>::length_of(tension);
    return {distance, position, size > 0 ? T(1 / size) * tension : otherwise, size};
  }

  /// From the start of a wrap's part to a τ, by one step of Runge and Kutta's rule.
  [[nodiscard]] CablePoint<T> glide(const CablePart<T>& part, const T& tau) const {
    const auto sense = static_cast<T>(draping_->wraps[*part.wrap].sense);
    const T h = tau - part.taus[0];
    const std::array<SurfacePoint<T>, 3> points{
        surface_at(*part.wrap, part.facet, part.taus[0]),
        surface_at(*part.wrap, part.facet, part.taus[0] + h / 2),
        surface_at(*part.wrap, part.facet, tau)};
    const CablePoint<T>& from = part.ends[0];
    std::array<T, 2> rate{T(0), T(0)};
    CablePoint<T> to{from.distance, points[2].position, sense * points[2].tangent(), from.tension};
    for (const std::size_t stage : {0U, 1U, 2U, 3U}) {
      const std::size_t node = (stage + 1) / 2;
      const T reach = h * static_cast<T>(node) / 2;
      const CablePoint<T> here{
          T(from.distance + reach * rate[0]), {}, {}, T(from.tension + reach * rate[1])};
      rate[0] = sense * points[node].speed / speed_at(here);
      rate[1] = -sense * dot(load_at(here.distance), points[node].tangent()) * rate[0];
      const T share = h / (node == 1 ? 3 : 6);
      to.distance += share * rate[0];
      to.tension += share * rate[1];
    }
    return to;
  }

  /// The count of steps is the facet's own, so that the result is smooth in the unknowns.
  CablePoint<T> follow(std::size_t w, CablePoint<T> here, List<CablePart<T>>& parts) const {
    constexpr int steps_on_flat = 4;
    constexpr int steps_on_curve = 32;
    constexpr int steps_per_stretch = 4;
    constexpr std::uint32_t most_stretches = 64;
    const Wrap& wrap = draping_->wraps[w];
    const Surface<T>& surface = scene_->surface_of(wrap.pair);
    const std::size_t onwards = wrap.sense > 0 ? 1 : 0;
    std::uint32_t index = wrap.facets[0];
    T from = draping_->unknowns[Draping<T>::tau_of(w, 0)];
    for (int crossed = 0; crossed <= wrap.crossings; ++crossed) {
      const Facet<T>& facet = surface.facets[index];
      const T to = crossed == wrap.crossings ? draping_->unknowns[Draping<T>::tau_of(w, 1)]
                                             : static_cast<T>(facet.range[onwards]);
      const int steps =
          facet.kind == Facet<T>::Kind::straight
              ? steps_on_flat
              : std::max(steps_on_curve,
                         steps_per_stretch *
                             static_cast<int>(std::min(facet.stretches[1] + 1 - facet.stretches[0],
                                                       most_stretches)));
      for (int i = 0; i < steps; ++i) {
        CablePart<T>& part = parts.push_back({{here, here},
                                              w,
                                              index,
                                              {T(from + (to - from) * T(i) / T(steps)),
                                               T(from + (to - from) * T(i + 1) / T(steps))}});
        here = part.ends[1] = glide(part, part.taus[1]);
      }
      if (crossed == wrap.crossings) break;
      index = *facet.neighbours[onwards];
      from = static_cast<T>(surface.facets[index].range[1 - onwards]);
    }
    return here;
  }

  const ContactScene<T>* scene_;
  const Track<T>* track_;
  const AxialPiece<T>* piece_;
  Stage stage_;
  T load_;
  Catenary<T> catenary_;
  std::array<T, 2> range_;  ///< of the distance along the member's shape
  T ratio_;                 ///< its unstretched length per distance
  const Draping<T>* draping_ = nullptr;
};

}  // namespace curvebeam::detail
