#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/element.hpp>
#include <memory>
#include <support/elements.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>
#include <support/specimens.hpp>
#include <vector>

#include "../../benchmarks/baseline/plain_march.hpp"

namespace cb = curvebeam;

namespace {

using support::gap;
using support::near;
using support::relative_gap;
using support::Specimen;

const cb::Arc half_ring{{0, 0}, 1, 0.3, 3};
const cb::Simplified slender{100, 1};
const cb::Consistent thick{cb::Rectangle{1, 0.4}, 187.5};
const cb::Force<> push{0.2, -0.3, 0.4};

template <class Shape, class Law, class Scheme = cb::Adaptive>
cb::MarchEnd<> march(const Shape& shape, const Law& law, const Scheme& scheme = {}) {
  return cb::Element{Specimen{"", shape}, law, scheme}.march(push);
}

template <class Shape, class Law>
double order_of_segments(const Shape& shape, const Law& law, int segments,
                         cb::Spacing spacing = cb::Spacing::arc_length) {
  const auto exact = march(shape, law).displacement;
  const auto error = [&](int count) {
    return gap(march(shape, law, cb::FiniteDifference{count, spacing}).displacement, exact);
  };
  return std::log2(error(segments) / error(2 * segments));
}

TEST_CASE("FiniteDifference is the printed algorithm") {
  const auto check = [](const auto& law, const baseline::SectionLaw& plain_law) {
    for (const double sweep : {3, -2}) {
      for (const int segments : {1, 2, 7, 64}) {
        const auto ours =
            march(cb::Arc{{1, 2}, 1, 0.3, sweep}, law, cb::FiniteDifference{segments});
        const auto plain = baseline::plain_march({1, 2, 1, 0.3, sweep}, plain_law, segments,
                                                 {push.x, push.y, push.moment});
        CHECK(relative_gap(ours.displacement, {plain.u, plain.v, plain.rotation}) < 1e-14);
        CHECK(relative_gap(ours.jacobian, plain.jacobian) < 1e-14);
      }
    }
  };
  check(slender, {100, 1, false});
  check(thick, {75, 187.5 * cb::second_moment(cb::Rectangle{1, 0.4}, 1), true});
}

TEST_CASE("FiniteDifference has order 2 on every shape, kinked or not, and 1 under a coupled law") {
  for (const auto& shape : support::specimens()) {
    CAPTURE(shape.name);
    CHECK(std::abs(order_of_segments(shape, slender, 400) - 2) < 0.05);
    CHECK(std::abs(order_of_segments(shape, slender, 400, cb::Spacing::parameter) - 2) < 0.15);
  }
  CHECK(std::abs(order_of_segments(half_ring, thick, 8192) - 1) < 0.05);
}

TEST_CASE("a parabola's grid is even in arc length or in x") {
  const cb::Parabola parabola{{0, 0}, 2, -0.5, 1.5};
  for (const auto spacing : {cb::Spacing::arc_length, cb::Spacing::parameter}) {
    const std::vector<cb::detail::Beam<double>> beams{
        {std::make_shared<cb::detail::TypedBar<Specimen, cb::Simplified<>>>(
             Specimen{"", parabola}, slender, cb::FiniteDifference{8, spacing}, cb::HandJacobian{}),
         nullptr}};
    const auto mesh = cb::detail::first_mesh<double, cb::detail::Plane>(beams);
    REQUIRE(mesh.steps.size() == 8);
    for (int i = 1; i <= 8; ++i) {
      const double x = beams[0].centreline().position(mesh.steps[i - 1].to).x;
      const bool in_x = spacing == cb::Spacing::parameter;
      CHECK(gap(x, in_x ? i / 4.0 - 0.5 : cb::point_at(parabola, i / 8.0).x) < 1e-14);
    }
  }
}

TEST_CASE("kinks and jumps in curvature cost no accuracy, even when a curve hides them") {
  // A pure moment bends each piece into an arc.
  const auto bent = [](double curvature, double angle, double length) {
    return cb::Point{std::sin(angle + curvature * length) - std::sin(angle),
                     std::cos(angle) - std::cos(angle + curvature * length)};
  };
  const cb::Point end = 2.0 * bent(0.5, cb::radians(90), 0.4) + 2.0 * bent(0.5, 0.2, 0.7) +
                        (1 / 1.5) * bent(1.5, 0.55, 0.9);
  const cb::Displacement<> exact{end.x - 0.7 - std::sin(0.9), end.y - 1.4 + std::cos(0.9), 1};
  for (const auto& shape :
       {Specimen{"open", support::hook()}, {"hidden", support::hidden_hook()}}) {
    CHECK(gap(cb::Element{shape, slender}.march({.moment = -0.5}).displacement, exact) < 1e-10);
  }
  const cb::Consistent coupled{cb::Rectangle{1, 0.4}, 187.5};
  CHECK(gap(march(support::hidden_hook(), coupled).displacement,
            march(support::hook(), coupled).displacement) < 1e-10);
  for (const int segments : {1, 3, 11, 50}) {
    const cb::FiniteDifference scheme{segments};
    CHECK(gap(march(support::hidden_hook(), coupled, scheme).displacement,
              march(support::hook(), coupled, scheme).displacement) < 1e-13);
  }
}

TEST_CASE("the extrapolated step of k stages has order 2k") {
  using namespace cb::detail;
  using Section = LinearSection<double, false>;
  const auto end_after = [](int stages, int steps) {
    const auto& rule = ExtrapolationRule<double>::with(stages);
    const std::vector<Vec<double>> tangents(rule.nodes.size(), {1, 0});
    const NodeSection<double, Section> section{1.0 / steps, {{0.01, 0, 1}}};
    const StepNodes<double, Section> nodes{tangents.data(), &section, 0, nullptr, 0};
    auto z = at_rest<double, CarriedBy<double, false>>();
    for (int i = 0; i < steps; ++i) {
      z = take_step<cb::HandJacobian>(rule, nodes, {1.0 * i / steps, 0},
                                      Start<double>{{2, -3}, -2, {1, 0}, 0}, z)[0];
    }
    return z.value;
  };
  const auto exact = end_after(6, 32);
  for (int stages = 1; stages <= 4; ++stages) {
    CAPTURE(stages);
    const double ratio = gap(end_after(stages, 8), exact) / gap(end_after(stages, 16), exact);
    CHECK(std::abs(std::log2(ratio) - 2 * stages) < 0.3);
  }
}

TEST_CASE("the error follows the tolerance on every shape") {
  for (const auto& shape : support::specimens()) {
    CAPTURE(shape.name);
    const auto exact = march(shape, slender, cb::Adaptive{1e-13});
    for (const double tolerance : {1e-4, 1e-6, 1e-8, 1e-10}) {
      CAPTURE(tolerance);
      const auto found = march(shape, slender, cb::Adaptive{tolerance});
      CHECK(gap(found.displacement, exact.displacement) < tolerance * cb::length(shape));
      CHECK(relative_gap(found.jacobian, exact.jacobian) < tolerance);
    }
  }
}

template <class Scheme>
void check_lanes(const std::vector<Scheme>& schemes, double tolerance) {
  using namespace cb::detail;
  const auto shapes = support::specimens();
  const cb::Consistent law{cb::Rectangle{1, 0.1}, 12000};
  std::vector<Beam<double>> beams;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    beams.push_back({std::make_shared<TypedBar<Specimen, std::remove_const_t<decltype(law)>>>(
                         shapes[i], law, schemes[i % schemes.size()], cb::HandJacobian{}),
                     nullptr});
  }
  // One span a beam, so that each lane repeats a whole march.
  const Mesh<double> first = first_mesh<double, cb::detail::Plane>(beams);
  auto mesh = std::make_shared<Mesh<double>>();
  Field<double> field;
  const auto force = [](std::size_t b) { return cb::Force<>{0.002 * double(b), -0.03, 0.04}; };
  for (std::size_t b = 0; b < beams.size(); ++b) {
    mesh->begin_span(b);
    const Span& last = first.spans[first.first_span[b + 1] - 1];
    for (auto s = first.spans[first.first_span[b]].first_step;
         s < last.first_step + last.step_count; ++s) {
      add_even_steps(*mesh, first.steps[s], 1 + (Scheme::adaptive ? 3 + b % 3 : 0));
    }
    mesh->end_beam();
    field.push_back({{}, {{force(b).x, force(b).y}, force(b).moment}});
    field.emplace_back();
  }
  Marched<double> marched;
  REQUIRE_FALSE(PreparedMesh<double>(beams, mesh, Stage::growing_loads).march(field, 0, marched));
  for (std::size_t b = 0; b < beams.size(); ++b) {
    CAPTURE(shapes[b].name);
    const auto& span = marched.tangents[b];
    const cb::Point end = -1.0 * from_axes(span.axis, span.mismatch.linear);
    const auto alone = cb::Element{shapes[b], law, schemes[b % schemes.size()]}.march(force(b));
    CHECK(gap({end.x, end.y, -span.mismatch.turn}, alone.displacement) < tolerance);
  }
}

TEST_CASE("lanes of unequal length agree with scalar code") {
  using Segments = cb::FiniteDifference;
  check_lanes(std::vector{Segments{1}, Segments{40}, Segments{7}, Segments{8}, Segments{23}},
              1e-14);
  check_lanes(std::vector{cb::Adaptive{1e-13}}, 1e-13);
}

TEST_CASE("a lane whose law has no answer leaves the others theirs") {
  using namespace cb::detail;
  using S = Lanes<double>;
  const cb::StVenantKirchhoff law{cb::Rectangle{1, 0.1}, 1000};
  const cb::SectionForces<> bent{5, 0.3};
  const cb::Strains<> alone = law.strains(bent);
  for (const double hopeless : {-100.0, std::nan("")}) {
    CAPTURE(hopeless);
    KirchhoffSection<S> section{};
    cb::SectionForces<S> forces{};
    for (std::size_t lane = 0; lane < width<S>; ++lane) {
      set_lane<S>(section, lane, law.prepared({}));
      set_lane<S>(forces, lane, lane == 0 ? cb::SectionForces<>{hopeless, 0} : bent);
    }
    const cb::Strains<S> strains = section.respond(forces).strains;
    CHECK(std::isnan(get_lane<S, double>(strains.strain, 0)));
    for (std::size_t lane = 1; lane < width<S>; ++lane) {
      const auto own = get_lane<S, cb::Strains<>>(strains, lane);
      CHECK(std::abs(own.strain / alone.strain - 1) < 1e-14);
      CHECK(std::abs(own.curvature_change / alone.curvature_change - 1) < 1e-14);
    }
  }
}

TEST_CASE("a march that cannot be made says why and where") {
  const cb::Line line{{0, 0}, {1, 0}};
  const auto failure = [&](const auto& scheme, const cb::Force<>& force) {
    return support::refusal<cb::Error>([&] {
      static_cast<void>(cb::Element{Specimen{"", line}, slender, scheme}.march(force));
    });
  };
  CHECK(failure(cb::Adaptive{}, {.x = 101}) == "no length");
  CHECK(failure(cb::FiniteDifference{8}, {.x = 101}) == "no length");
  CHECK(failure(cb::Adaptive{}, {.y = std::nan("")}) == "start force");
  CHECK(failure(cb::Adaptive{}, {.x = -1e5}) == "tension");
  CHECK(failure(cb::FiniteDifference{4000}, {.x = -1e5}) == "tension");
}

}  // namespace

TEST_CASE("a law finds the same strains from a neighbour's, even if it cannot take those") {
  namespace detail = cb::detail;
  const auto section_of = [](double depth) {
    return cb::StVenantKirchhoff{cb::Rectangle{1, depth}, 100}.prepared({0, 0.5});
  };
  const auto thin = section_of(0.02);
  const auto deep = section_of(1);
  detail::LastAnswer<double> last;
  REQUIRE(!deep.admits(detail::warm(thin, last).respond({0, 5e-4}).strains));
  for (const double moment : {5e-4, 1.0, 1.01, -1.0, 1e-30}) {
    const auto from_rest = deep.respond({moment, moment});
    const auto found = detail::warm(deep, last).respond({moment, moment});
    CHECK(found.strains.strain == near(from_rest.strains.strain, 1e-13));
    CHECK(found.strains.curvature_change == near(from_rest.strains.curvature_change, 1e-13));
    CHECK(found.compliance.mm == near(from_rest.compliance.mm, 1e-12));
  }
  CHECK(std::isnan(detail::warm(deep, last).respond({-100, 0}).strains.strain));
}
