#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/parallel.hpp>
#include <curvebeam/element/beam/inner_node.hpp>
#include <curvebeam/element/beam/plane_span.hpp>
#include <curvebeam/element/march/lanes.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/element/span/span_set.hpp>
#include <curvebeam/linalg/wide.hpp>
#include <span>

namespace curvebeam::detail {

/// What a span's pivots are measured against.
struct SpanScale {
  double squared_chord;
  double turning;  ///< its stiffness against turning an end
};

template <Scalar T, Geometry G>
SpanScale scale_of(const Marched<T, G>& marched, std::size_t span, const Block<T, G::dofs>& k) {
  const SpanTangent<T, G>& own = marched.tangents[span];
  return {to_double(dot(own.chord, own.chord)), bending_stiffness(own, k)};
}

/// Spans that are linearised, such as `Marched`. They also have a `span_stiffness` and a
/// `scale_of`.
template <class S>
concept LinearSpans = requires(const S& spans) {
  { spans.span_count() } -> std::convertible_to<std::size_t>;
};

/// Eliminates the nodes inside each beam by Gauss's method, from its start to its end. The
/// negative pivots on the way count the modes in which it is unstable between clamped ends.
template <Scalar T, Geometry G = Plane>
class Condensation {
  static constexpr std::size_t dofs = G::dofs;

 public:
  /// Of each beam, and one past the last.
  using FirstSpans = std::span<const std::uint32_t>;

  /// `symmetrise` takes out the slight asymmetry that the march's error leaves in each span. Left
  /// to the end, it would be magnified without bound where a beam is about to buckle by itself.
  /// `drags`, if any, are added to the diagonal at both nodes of each span.
  PivotReport factor(FirstSpans first_span, const LinearSpans auto& marched,
                     bool symmetrise = false, std::span<const Drags> drags = {}) {
    symmetrise_ = symmetrise;
    stiffness_.resize(first_span.size() - 1);
    inertia_.resize(stiffness_.size());
    pivots_.resize(marched.span_count() - stiffness_.size());
    reduced_.resize(pivots_.size());
    for_each_beam(marched.span_count(),
                  [&](std::size_t beam) { factor_beam(first_span, marched, drags, beam); });
    PivotReport all;
    for (const PivotReport& own : inertia_) all = all.with(own);
    return all;
  }

  /// The tangent between each beam's two ends.
  [[nodiscard]] const List<Block<T, G::dofs>>& stiffness() const { return stiffness_; }

  /// On entry, the displacements of `x` hold loads on the nodes. Adds what the spans ask for, and
  /// moves it all to the beams' ends.
  void reduce(FirstSpans first_span, const LinearSpans auto& marched, Field<T, G>& x,
              const Drive<T>& drive) {
    const T& closing = drive.closing;
    const T& load_change = drive.load_change;
    const bool driven = marched.is_driven(drive);
    for_each_beam(marched.span_count() / 4, [&](std::size_t beam) {
      for (std::size_t s = first_span[beam]; s < first_span[beam + 1]; ++s) {
        Screw<T, G>& here = x[s + beam].displacement;
        Screw<T, G>& next = x[s + beam + 1].displacement;
        if (driven) {
          const ForceChange<T, G> held = marched.respond(s, {}, {}, closing, load_change);
          here = here - held.start;
          next = next + held.end;
        }
        if (s > first_span[beam]) {
          pivots_[s - beam - 1].reduce(here, x[first_span[beam] + beam].displacement, next);
          reduced_[s - beam - 1] = here;
        }
      }
    });
  }

  /// Once the displacements of the beams' ends are in `x`, finds those inside, and all forces. It
  /// may be asked again for other ends.
  void recover(FirstSpans first_span, const LinearSpans auto& marched, Field<T, G>& x,
               const Drive<T>& drive) const {
    for_each_beam(marched.span_count() / 4, [&](std::size_t beam) {
      for (std::size_t s = first_span[beam + 1]; s-- > first_span[beam];) {
        Node<T, G>& here = x[s + beam];
        Node<T, G>& next = x[s + beam + 1];
        if (s > first_span[beam]) {
          here.displacement = reduced_[s - beam - 1];
          pivots_[s - beam - 1].recover(here.displacement, x[first_span[beam] + beam].displacement,
                                        next.displacement);
        }
        const ForceChange<T, G> change = marched.respond(s, here.displacement, next.displacement,
                                                         drive.closing, drive.load_change);
        here.force = change.start;
        if (s + 1 == first_span[beam + 1]) next.force = change.end;
      }
    });
  }

 private:
  template <class Visit>
  void for_each_beam(std::size_t work, const Visit& visit) const {
    parallel_for(stiffness_.size(), work,
                 [&](std::size_t beam) { inlined<T>([&] { visit(beam); }); });
  }

  void factor_beam(FirstSpans first_span, const LinearSpans auto& marched,
                   std::span<const Drags> drags, std::size_t beam) {
    Block<T, G::dofs>& so_far = stiffness_[beam];
    PivotReport& inertia = inertia_[beam] = {};
    const double root_epsilon = std::sqrt(epsilon<T>());
    for (std::size_t s = first_span[beam]; s < first_span[beam + 1]; ++s) {
      Block<T, G::dofs> k = span_stiffness(marched, s, symmetrise_);
      for (std::size_t i = 0; !drags.empty() && i < 2 * dofs; ++i) {
        k[i][i] += static_cast<T>(drags[s].template on<G>(i % dofs));
      }
      if (s == first_span[beam]) {
        so_far = k;
        continue;
      }
      const SpanScale scale = scale_of(marched, s, k);
      const double turning = scale.turning;
      const double sliding = turning / scale.squared_chord;
      double softest = 0;  // The largest of those two over its pivot.
      pivots_[s - beam - 1].eliminate(so_far, k, [&](std::size_t p, T pivot) {
        // A beam can be singular between clamped ends all along a branch, as a pinned column is in
        // its second mode. A floor on the pivot costs half the digits of a correction, not all.
        const double bending = p < G::axes ? sliding : turning;
        const double floor = root_epsilon * std::min(bending, magnitude(k[p][p]));
        if (magnitude(pivot) < floor) pivot += static_cast<T>(floor - to_double(pivot));
        if (pivot < 0) ++inertia.negative_pivots;
        pivot = 1 / pivot;
        softest = std::max(softest, bending * magnitude(pivot));
        return pivot;
      });
      double stiffest = 0;
      unrolled<G::axes>([&](auto i) { stiffest += magnitude(k[i][i]); });
      inertia.growth = std::max(inertia.growth, softest * sliding / stiffest);
    }
  }

  List<Block<T, G::dofs>> stiffness_;
  List<PivotReport> inertia_;
  List<InnerNode<T, G>> pivots_;
  List<Screw<T, G>> reduced_;  ///< the loads on those, after the last `reduce`
  bool symmetrise_ = false;
};

}  // namespace curvebeam::detail
