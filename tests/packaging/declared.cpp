// Built with CURVEBEAM_DOUBLE_ONLY and without curvebeam::space. So the plane's code is linked,
// while the rod's is compiled here.

#include <cmath>
#include <curvebeam/space.hpp>

namespace cb = curvebeam;
namespace sp = curvebeam::space;

int main() {
  cb::Structure beam;
  const auto member = beam.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e8, 1});
  beam.clamp(member.start);
  beam.load(member.end, {.y = -1});

  sp::Structure rod;
  const auto own = rod.add(sp::Line{{0, 0, 0}, {1, 0, 0}}, sp::Simplified{1e8, 1, 1, 1});
  rod.clamp(own.start);
  rod.load(own.end, {.y = -1});

  const double tip = -0.30172078;  // Mattiasson's
  const double errors = std::abs(cb::solve(beam).displacement(member.end).y - tip) +
                        std::abs(cb::solve(rod).displacement(own.end).y - tip);
  return errors < 1e-7 ? 0 : 1;
}
