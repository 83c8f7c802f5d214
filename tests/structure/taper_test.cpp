#include <doctest/doctest.h>

#include <cmath>
#include <curvebeam/curvebeam.hpp>
#include <support/near.hpp>
#include <support/refusal.hpp>

namespace cb = curvebeam;

namespace {

using support::near;

constexpr double length = 0.2;
constexpr double radius = 0.012;
constexpr double modulus = 1e6;
constexpr double unit_weight = 9810;

/// A load factor at which statics is linear to nine digits and more.
constexpr double slight = 1e-9;

/// A horizontal member with a tip to the right, whichever way it is drawn.
struct Taper {
  cb::Structure<> structure;
  cb::Member member;
  cb::End root;
  cb::End tip;

  /// `section` takes the size relative to the root's.
  template <class Section>
  Taper(const Section& section, double tip_size, bool from_tip)
      : member(structure.add(
            from_tip ? cb::Line{{length, 0}, {0, 0}} : cb::Line{{0, 0}, {length, 0}},
            cb::Varying{[=](double f) {
              return cb::Simplified{section(tip_size + (1 - tip_size) * (from_tip ? f : 1 - f)),
                                    modulus};
            }})),
        root(from_tip ? member.end : member.start),
        tip(from_tip ? member.start : member.end) {
    structure.clamp(root);
  }

  cb::Displacement<> sag(double load_factor) {
    structure.self_weight(member, unit_weight);
    return cb::solve(structure, load_factor).displacement(tip);
  }
};

cb::Circle<> cone(double size) { return cb::Circle{radius * size}; }
cb::Rectangle<> wedge(double size) { return {radius, radius * size}; }
cb::Rectangle<> leaf(double size) { return {radius * size, radius}; }

TEST_CASE("a cone sags under its weight, however sharp it is") {
  for (const bool from_tip : {false, true}) {
    CAPTURE(from_tip);
    const auto sag = [&](double tip_size) { return Taper(&cone, tip_size, from_tip).sag(1).y; };
    CHECK(sag(1e-2) == support::within(-0.0183941004, 1e-10));
    CHECK(sag(1e-3) == support::within(-0.0180746382, 1e-10));
    CHECK(sag(1e-5) == support::within(-0.0180394841, 1e-10));
    // So near the point, the sag is linear in the tip's size.
    const double limit = 2 * sag(1e-5) - sag(2e-5);
    CHECK(sag(0) == near(limit, 1e-8));
    CHECK(sag(1e-12) == near(limit, 1e-8));
    CHECK(sag(5e-7) == near(limit + (sag(1e-5) - limit) / 20, 1e-8));
  }
}

TEST_CASE("pointed cones and wedges bend as linear theory says") {
  // The first two bend to a circle.
  const double curvature = slight * unit_weight * length * length / (modulus * radius * radius);
  for (const bool from_tip : {false, true}) {
    CAPTURE(from_tip);
    const cb::Displacement<> point = Taper(&cone, 0, from_tip).sag(slight);
    CHECK(point.y == near(-curvature * length * length / 6, 1e-9));
    CHECK(point.rotation == near(-curvature * length / 3, 1e-5));
    CHECK(Taper(&wedge, 0, from_tip).sag(slight).y == near(-curvature * length * length, 1e-9));
    CHECK(Taper(&leaf, 0, from_tip).sag(slight).y == near(-curvature * length * length / 2, 1e-9));
  }
}

TEST_CASE("an upright cone buckles at Greenhill's weight") {
  cb::Structure<> structure;
  const double slender = 1e-5;
  const auto spire = structure.add(cb::Line{{0, 0}, {0, 1}}, cb::Varying{[=](double f) {
                                     return cb::Simplified{cb::Circle{slender * (1 - f)}, 1};
                                   }});
  structure.clamp(spire.start);
  structure.self_weight(spire, slender * slender);
  // θ = J₃(2√(kx))/x^1.5 at x from the point, with k = 4γL³/3Er².
  const double bessel_root = 6.380161895923984;
  CHECK(cb::trace(structure, {.critical_points = 1}).states().back().load_factor() ==
        near(bessel_root * bessel_root * 3 / 16, 1e-7));
}

TEST_CASE("a thin tip or a thin root carries a moment") {
  for (const double size : {1e-3, 1e-5, 1e3}) {
    for (const bool from_tip : {false, true}) {
      CAPTURE(size);
      CAPTURE(from_tip);
      Taper taper(&cone, size, from_tip);
      const double flexibility = length / (modulus * cb::second_moment(cone(1))) *
                                 (std::pow(size, -3) - 1) / (3 * (1 - size));
      taper.structure.load(taper.tip, {.moment = 0.5 / flexibility});
      CHECK(cb::solve(taper.structure).displacement(taper.tip).rotation == near(0.5, 1e-8));
    }
  }
}

TEST_CASE("a point that has to carry force is refused") {
  for (const bool from_tip : {false, true}) {
    CAPTURE(from_tip);
    const auto with = [&](const auto& change) {
      Taper taper(&cone, 0, from_tip);
      change(taper.structure, taper);
      return taper.sag(slight);
    };
    CHECK_REFUSED(from_tip ? "member 0: its section vanishes at its start, where a load acts"
                           : "member 0: its section vanishes at its end, where a load acts",
                  with([](auto& s, auto& t) { s.load(t.tip, {.y = 1e-20}); }));
    CHECK_REFUSED("where a load acts", with([&](auto& s, auto& t) {
                    s.point_load(t.member, from_tip ? 1e-7 : 1 - 1e-7, {.moment = 1});
                  }));
    CHECK_REFUSED("where it is supported", with([](auto& s, auto& t) { s.pin(t.tip); }));
    CHECK_REFUSED("where a spring holds it",
                  with([](auto& s, auto& t) { s.spring(t.tip, cb::Dof::y, 1); }));
    CHECK_REFUSED("where it is joined", with([](auto& s, auto& /*taper*/) {
                    s.add(cb::Line{{length, 0}, {1, 0}}, cb::Simplified{1, 1});
                    s.join_coincident();
                  }));
    CHECK_REFUSED("faster than the load along it", with([](auto& s, auto& t) {
                    s.distributed(t.member, {.y = 1}, cb::Loading::constant);
                  }));
    CHECK_REFUSED("faster than the load along it",
                  with([](auto& s, auto& t) { s.pressure(t.member, 1); }));
    CHECK_NOTHROW(with([](auto& s, auto& t) { s.point_load(t.member, 0.5, {.y = 1}); }));
    const auto cusp = [](double size) { return cone(size * size); };
    CHECK_REFUSED("faster than the load along it", Taper(cusp, 0, from_tip).sag(1));
  }
}

TEST_CASE("a section may vanish only at a free end, under the default scheme") {
  const cb::Line line{{0, 0}, {1, 0}};
  const auto waisted = [](double waist, double size) {
    return cb::Varying{[=](double f) {
      return cb::Simplified{cone(size + std::abs(f - waist)), 1};
    }};
  };
  cb::Structure<> structure;
  CHECK_REFUSED("vanishes, or changes too steeply to follow, near 0.46999",
                structure.add(line, waisted(0.47, 0)));
  CHECK_REFUSED("FiniteDifference cannot follow",
                structure.add(line, waisted(1, 0), cb::FiniteDifference{10}));
  CHECK_REFUSED("the circle's radius is 0", cb::Element{line, waisted(1, 0)});
  CHECK_REFUSED("where an element takes its end forces", cb::Element{line, waisted(1, 1e-12)});
}

}  // namespace
