// One march with its Jacobian: against the plain transcription, in lanes, and by law and Jacobian.

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <curvebeam/element.hpp>
#include <memory>
#include <string>
#include <vector>

#include "baseline/plain_march.hpp"
#include "half_ring.hpp"
#include "operation_count.hpp"
#include "suite.hpp"

namespace cb = curvebeam;
namespace detail = cb::detail;

namespace {

using Lanes = detail::Lanes<double>;

constexpr int segments = 256;
constexpr std::size_t members = 16;

/// Marches many members as an analysis does: in lanes, checked, and linearised at the end.
template <class Law, class Scheme, class Jacobian>
auto timed_lanes(const Law& law, const Scheme& scheme, Jacobian jacobian) {
  const std::vector<detail::Beam<double>> beams(
      members,
      {std::make_shared<detail::TypedBar<cb::Arc<>, Law>>(bench::half_ring, law, scheme, jacobian),
       nullptr});
  const auto mesh = std::make_shared<const detail::Mesh<double>>(
      detail::first_mesh<double, detail::Plane>(beams));
  const auto prepared = std::make_shared<const detail::PreparedMesh<double>>(
      beams, mesh, detail::Stage::growing_loads);
  const detail::Field<double> field(
      mesh->node_count(),
      {{}, {{bench::ring_force.x, bench::ring_force.y}, bench::ring_force.moment}});
  return [prepared, field, marched = detail::Marched<double>{}]() mutable {
    if (prepared->march(field, 0, marched)) throw cb::Error("a march failed");
    return marched.tangents.back().chord.x;
  };
}

template <class Scheme>
void add_scheme(bench::Suite& suite, const std::string& name, const Scheme& scheme) {
  const cb::Consistent linear{bench::ring_section, bench::ring_modulus};
  const cb::StVenantKirchhoff cubic{bench::ring_section, bench::ring_modulus};
  const cb::Hencky logarithmic{bench::ring_section, bench::ring_modulus};
  const std::string one = "march/" + name + "/one/";
  const std::string many = "march/" + name + "/lanes/";
  suite.time(one + "hand", bench::timed_march(cb::Element{bench::half_ring, linear, scheme}));
  suite.time(one + "auto",
             bench::timed_march(cb::Element{bench::half_ring, linear, scheme, cb::AutoJacobian{}}));
  suite.time(one + "kirchhoff", bench::timed_march(cb::Element{bench::half_ring, cubic, scheme}));
  suite.time(one + "hencky",
             bench::timed_march(cb::Element{bench::half_ring, logarithmic, scheme}));
  suite.time(many + "hand", timed_lanes(linear, scheme, cb::HandJacobian{}));
  suite.time(many + "auto", timed_lanes(linear, scheme, cb::AutoJacobian{}));
  suite.time(many + "kirchhoff", timed_lanes(cubic, scheme, cb::HandJacobian{}));
  suite.summarise("Jacobians and laws: " + name, [=, &suite] {
    for (const auto& [label, prefix] :
         {std::pair{", one element", one}, std::pair{", 16 in lanes", many}}) {
      suite.compare(std::string("AutoJacobian over HandJacobian") + label, prefix + "auto",
                    prefix + "hand", "at most 4");
      suite.compare(std::string("StVenantKirchhoff over Consistent") + label, prefix + "kirchhoff",
                    prefix + "hand", "at most 4");
    }
    suite.compare("Hencky over Consistent, one element", one + "hencky", one + "hand",
                  "at most 15");
  });
}

constexpr std::size_t chains = 12;
constexpr int rounds = 1000;

/// Enough independent multiply-adds to keep every floating-point unit busy.
double peak_work() {
  std::array<Lanes, chains> sums{};
  // GCC can lose a scalar's value in DoNotOptimize, and a subnormal one would be very slow.
  const volatile double hidden = 0.5;
  const double seed = hidden;
  const Lanes factor(seed);
  detail::unrolled<chains>([&](auto i) { sums[i] = Lanes(seed + static_cast<double>(i)); });
  for (int round = 0; round < rounds; ++round) {
    detail::unrolled<chains>([&](auto i) { sums[i] = sums[i] * factor + factor; });
  }
  Lanes total = factor;
  detail::unrolled<chains>([&](auto i) { total += sums[i]; });
  return detail::get_lane<Lanes, double>(total, 0);
}

}  // namespace

void add_marches(bench::Suite& suite) {
  using bench::ring_force, bench::ring_modulus, bench::ring_section;
  const baseline::SectionLaw law{ring_modulus * cb::area(ring_section),
                                 ring_modulus * cb::second_moment(ring_section, 1), true};
  suite.time("march/plain", [=, arc = baseline::Arc{0, 0, 1, cb::radians(-90), cb::radians(180)},
                             force = baseline::StartForce{ring_force.x, ring_force.y,
                                                          ring_force.moment}]() mutable {
    benchmark::DoNotOptimize(arc);
    benchmark::DoNotOptimize(force);
    return baseline::plain_march(arc, law, segments, force);
  });
  suite.time("march/peak", [] { return detail::inlined<Lanes>(peak_work); });
  suite.summarise("The paper's march with its Jacobian, per segment", [&suite] {
    const double plain = suite.seconds("march/plain") / segments;
    const double one = suite.seconds("march/finite_difference/one/hand") / segments;
    const double lanes = suite.seconds("march/finite_difference/lanes/hand") / segments / members;
    if (std::isnan(plain + one + lanes)) return;
    std::printf("  plain transcription %.1f ns\n", 1e9 * plain);
    std::printf("  one element %.1f ns: %.2f times as fast, target 1.7\n", 1e9 * one, plain / one);
    std::printf("  in lanes %.2f ns: %.1f times as fast, target 8\n", 1e9 * lanes, plain / lanes);
    const double rate = bench::operations_per_segment() / lanes;
    const double peak = 2.0 * chains * rounds * cb::lane_count<> / suite.seconds("march/peak");
    std::printf("  in lanes, %d operations: %.1f of the core's %.1f GFLOP/s, %.0f%%\n",
                bench::operations_per_segment(), 1e-9 * rate, 1e-9 * peak, 100 * rate / peak);
  });
  add_scheme(suite, "finite_difference", cb::FiniteDifference{segments});
  add_scheme(suite, "adaptive", cb::Adaptive{});
}
