// A regression that is pinned by a seed must be the same model under every compiler.

#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <support/near.hpp>
#include <support/random_contact.hpp>
#include <support/random_families.hpp>
#include <support/random_rods.hpp>
#include <support/saved_frames.hpp>

namespace {

namespace cb = curvebeam;

/// A sum that tells of every number and of its place, and hardly of their last bits.
class Fingerprint {
 public:
  void add(std::initializer_list<double> numbers) {
    for (const double number : numbers) sum_ += (2 + std::sin(++count_)) * std::asinh(number);
  }
  [[nodiscard]] double value() const { return sum_; }

 private:
  double sum_ = 0;
  double count_ = 0;
};

void add(Fingerprint& print, const support::RandomFrame& frame) {
  print.add({frame.setting.length, frame.setting.force, frame.setting.angle});
  for (const support::RandomJoint& j : frame.joints)
    print.add({j.position.x, j.position.y, j.angle, j.amount, j.load.x, j.load.y, j.load.moment});
  for (const support::RandomMember& m : frame.members)
    print.add({m.length, m.depth, m.bending, m.cut, m.hinges[0], m.spread.x, m.spread.y,
               m.eigenstrain.curvature, m.point_load ? m.point_load->second.x : 0, m.depth_at(0.3),
               m.bed.normal, m.field.x});
}

void add(Fingerprint& print, const support::RandomRods& frame) {
  for (const support::RandomRodJoint& j : frame.joints)
    print.add({j.at.x, j.at.y, j.at.z, j.axis.x, j.force.x, j.force.y, j.moment.z});
  for (const support::RandomRod& m : frame.members)
    print.add({m.normal.x, m.sweep, m.roll, m.twist, m.stiffness[3], m.spread.x, m.hinge});
}

void add(Fingerprint& print, const support::ContactProblem& problem) {
  const double unit = problem.length;
  for (const support::KnownMember& m : problem.members) {
    const cb::Point<> end = problem.structure.position(m.handle.end);
    print.add({m.length / unit, end.x / unit, end.y / unit, m.spread.x});
  }
  for (const support::KnownEnd& end : problem.ends) print.add({end.load.x, end.load.moment});
  for (const support::KnownObstacle& o : problem.obstacles)
    print.add({o.distance({0, 0}) / unit, o.distance({unit, 0}) / unit, o.offset, o.travel.x});
}

template <class Generator>
double fingerprint_of(const Generator& generate) {
  Fingerprint print;
  for (std::uint64_t seed = 0; seed < 300; ++seed) add(print, generate(seed));
  return print.value();
}

}  // namespace

TEST_CASE("each seed gives the model that the regressions were pinned with") {
  using support::near;
  const auto frame = [](std::uint64_t seed) {
    return support::families[seed % support::families.size()].frame(seed);
  };
  const auto contact = [](std::uint64_t seed) { return support::ContactProblem(seed); };
  CHECK(fingerprint_of(frame) == near(9075.31011280734, 1e-10));
  CHECK(fingerprint_of(support::random_rods) == near(851.020533068287, 1e-10));
  CHECK(fingerprint_of(contact) == near(2132.9096315807, 1e-10));
}

TEST_CASE("a saved frame is the one that its seed gave") {
  Fingerprint saved;
  Fingerprint seeded;
  add(saved, support::column_that_grazes_its_ground());
  add(seeded, support::frame_with_parts(9000700));
  CHECK(saved.value() == support::near(seeded.value(), 1e-12));
}
