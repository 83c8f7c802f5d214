// Every test of output that needs the solver, in one file so that the solver is compiled once.

#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <curvebeam/curvebeam.hpp>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <limits>
#include <locale>
#include <sstream>
#include <string>
#include <vector>

namespace cb = curvebeam;
namespace fs = std::filesystem;

namespace {

fs::path sample(const std::string& name) {
  fs::create_directories("samples");
  return fs::path("samples") / name;
}

std::string contents(const fs::path& file) {
  std::ifstream stream(file, std::ios::binary);
  return {std::istreambuf_iterator<char>(stream), {}};
}

std::size_t count(const std::string& text, const std::string& part) {
  std::size_t found = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++found;
  return found;
}

bool shows(const std::string& svg, const std::string& role) {
  return count(svg, "class=\"" + role + '"') > 0;
}

/// The points of the first path of a class.
std::vector<cb::Point<>> points_of(const std::string& svg, const std::string& role) {
  const std::size_t from = svg.find(" d=\"M", svg.find("class=\"" + role)) + 5;
  // libc++ would take an arc's "a" for a digit.
  std::istringstream data(svg.substr(from, svg.find('a', from) - from));
  std::vector<cb::Point<>> points;
  char comma = 0;
  for (cb::Point<> p; data >> p.x >> comma >> p.y;) points.push_back(p);
  return points;
}

/// The tip moment, times the load factor, rolls it into a circle of radius `length` / factor.
cb::Structure<> cantilever(double length = 1, double offset = 0) {
  const cb::Rectangle section{length, length / 100};
  cb::Structure beam;
  const auto member = beam.add(cb::Line{{offset, offset}, {offset + length, offset}},
                               cb::Simplified{section, 1.2e7});
  beam.clamp(member.start);
  beam.load(member.end, {.moment = length * length * length});
  return beam;
}

/// Williams' toggle, which has two limit points.
cb::Structure<> toggle() {
  cb::Structure half;
  const auto leg = half.add(cb::Line{{0, 0}, {12.943, 0.386}}, cb::Simplified{1.885e6, 9270});
  half.clamp(leg.start);
  half.fix(leg.end, cb::Dof::x);
  half.fix(leg.end, cb::Dof::rotation);
  half.load(leg.end, {.y = -0.5});
  return half;
}

struct CommaLocale {
  struct Commas : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\1"; }
  };
  std::locale old = std::locale::global(std::locale(std::locale::classic(), new Commas));
  ~CommaLocale() { std::locale::global(old); }
};

}  // namespace

// check_output.py runs this case, and reads its files with other people's readers.
TEST_CASE("samples are written in a locale with decimal commas") {
  const CommaLocale locale;
  const std::string awkward = "=1+1,\"<b>&]]>\x01\n caf\xE9 \xCE\xBB";
  const auto half = toggle();
  const auto apex = half.member(0).end;
  const auto path = cb::trace(half, {.load_factor = 50});
  cb::write_csv(sample("path.csv"), path, {{apex, awkward}, {half.member(0).start}});
  cb::write_csv(sample("no_section.csv"), path.states().back());
  cb::write_vtk(sample("no_section.vtp"), path.states().back());
  cb::plot(sample("plot.svg"), {{path, apex, cb::Dof::y, awkward}},
           {.title = awkward, .x_label = awkward, .y_label = awkward});

  cb::Structure beam;
  for (const double x : {0.0, 0.5}) {
    beam.add(cb::Line{{x, 0}, {x + 0.5, 0}}, cb::Simplified{cb::Rectangle{1, 0.01}, 1.2e7});
  }
  beam.join_coincident();
  beam.clamp(beam.member(0).start);
  beam.load(beam.member(1).end, {.moment = 1});
  const auto rolled = cb::trace(beam, {.load_factor = 2});
  cb::write_csv(sample("fields.csv"), rolled.states().back());
  cb::write_vtk(sample("roll & 'curl'.pvd"), rolled);
  cb::draw(sample("drawing.svg"), beam, {rolled.states().back()},
           {.title = awkward,
            .colour = cb::Colour::stress,
            .colour_label = awkward,
            .labels = {awkward},
            .length_unit = awkward});

  for (const std::size_t m : {0U, 1U}) beam.mass(beam.member(m), 1);
  const auto modes = cb::vibrations(beam, 2);
  cb::write_csv(sample("modes.csv"), modes);
  cb::write_vtk(sample("modes.vtp"), modes);

  std::istringstream rows(contents(sample("path.csv")));
  rows.imbue(std::locale::classic());
  for (const auto& state : path.states()) {
    rows.ignore(1000, '\n').ignore(1000, ',');
    double load_factor = -1;
    rows >> load_factor;
    CHECK(load_factor == state.load_factor());
  }
}

TEST_CASE("a drawing is true to shape in any units and at any distance from the origin") {
  for (const double length : {1e-6, 1.0, 1e6}) {
    for (const double offset : {0.0, 1e5 * length}) {
      const auto beam = cantilever(length, offset);
      cb::draw(sample("units.svg"), beam, {cb::solve(beam, 3)});
      const std::string svg = contents(sample("units.svg"));
      const auto line = points_of(svg, "unloaded");
      REQUIRE(line.size() == 2);
      const double radius = (line[1].x - line[0].x) / 3;
      CHECK(radius > 100);
      const auto arc = points_of(svg, "state");
      CHECK(arc.size() > 30);
      for (const auto& p : arc) {
        CHECK(std::abs(std::hypot(p.x - line[0].x, p.y - line[0].y + radius) - radius) < 0.1);
      }
    }
  }
}

TEST_CASE("magnification scales the displacements") {
  const auto beam = cantilever();
  cb::draw(sample("magnified.svg"), beam, {cb::solve(beam, 1e-4)}, {.magnification = 4000});
  const auto arc = points_of(contents(sample("magnified.svg")), "state");
  CHECK((arc[0].y - arc.back().y) / (arc.back().x - arc[0].x) ==
        doctest::Approx(0.2).epsilon(1e-3));
}

TEST_CASE("each support, joint and load has its symbol") {
  cb::Structure frame;
  const auto add = [&](const cb::Point<>& from, const cb::Point<>& to) {
    return frame.add(cb::Line{from, to}, cb::Simplified{1e4, 1});
  };
  const auto left = add({0, 0}, {0, 2}), roof = add({0, 2}, {2, 3}), slope = add({2, 3}, {4, 2});
  const auto right = add({4, 2}, {4, 0}), deck = add({4, 2}, {6, 2}), post = add({2, 0}, {2, 1.5});
  cb::draw(sample("symbols.svg"), frame);
  const std::string bare = contents(sample("symbols.svg"));

  frame.clamp(left.start);
  frame.hinge(roof.end, slope.start, 5);
  frame.hinge(left.end, roof.start);
  frame.join(slope.end, right.start);
  frame.join(slope.end, deck.start);
  frame.pin(right.end);
  frame.move(right.end, cb::Dof::x, 0.1);
  frame.roller(deck.end, cb::radians(30));
  frame.fix(post.start, cb::Dof::y);
  frame.fix(post.start, cb::Dof::rotation);
  frame.fix(post.end, cb::Dof::rotation);
  frame.spring(post.end, cb::Dof::x, 1);
  frame.load(left.end, {.x = 1}, cb::Loading::constant);
  frame.load(slope.end, {.moment = 1});
  frame.point_load(right, 0.5, {.x = -1});
  frame.pressure(roof, -1);
  frame.distributed(deck, [](double s) { return cb::Force<>{.y = -s}; });
  frame.eigenstrain(left, {.strain = 1e-3});
  cb::draw(sample("symbols.svg"), frame);
  const std::string svg = contents(sample("symbols.svg"));
  for (const std::string role : {"clamp", "pin", "roller", "guide", "no-turn", "spring", "hinge",
                                 "load", "move", "eigenstrain"}) {
    CAPTURE(role);
    CHECK(shows(svg, role));
    CHECK(!shows(bare, role));
  }
}

TEST_CASE("a lattice's picture takes a few hundred bytes a member") {
  cb::Structure lattice;
  const int cells = 20;
  for (int i = 0; i <= cells; ++i) {
    for (int j = 0; j < cells; ++j) {
      const cb::Simplified law{1e3, 1};
      const auto upright = lattice.add(cb::Line{{i, j}, {i, j + 1}}, law);
      if (i < cells) lattice.add(cb::Line{{i, j + 1}, {i + 1, j + 1}}, law);
      if (j == 0) lattice.clamp(upright.start);
      if (j == cells - 1) lattice.load(upright.end, {.x = 0.5});
    }
  }
  lattice.join_coincident();
  cb::draw(sample("lattice.svg"), lattice, {cb::solve(lattice)}, {.colour = cb::Colour::moment});
  CHECK(fs::file_size(sample("lattice.svg")) < 300 * lattice.member_count());
}

TEST_CASE("a plot is dashed from one limit point to the next") {
  const auto half = toggle();
  cb::plot(sample("toggle.svg"), cb::trace(half, {.load_factor = 50}), half.member(0).end,
           cb::Dof::y);
  const std::string svg = contents(sample("toggle.svg"));
  CHECK(count(svg, "class=\"limit\"") == 2);
  CHECK(!shows(svg, "bifurcation"));
  const auto dashed = points_of(svg, "unstable");
  CHECK(dashed.front() == points_of(svg, "stable").back());
  CHECK(dashed.front().y == points_of(svg, "limit")[0].y);
  CHECK(dashed.back().y == points_of(svg.substr(svg.rfind("class=\"limit")), "limit")[0].y);
}

TEST_CASE("a snap is a level arrow from the limit point, and no stable line") {
  const auto half = toggle();
  cb::plot(sample("snap.svg"), cb::trace(half, {.load_factor = 50, .snap = true}),
           half.member(0).end, cb::Dof::y);
  const std::string svg = contents(sample("snap.svg"));
  CHECK(!shows(svg, "unstable"));
  const auto jump = points_of(svg, "snap");
  REQUIRE(jump.size() == 2);
  CHECK(jump[0] == points_of(svg, "stable").back());
  CHECK(jump[1].y == jump[0].y);
  CHECK(jump[1].x < jump[0].x - 50);
}

TEST_CASE("bifurcations and unknown stability are marked as such") {
  cb::Structure column;
  const auto bar = column.add(cb::Line{{0, 0}, {0, 1}}, cb::Simplified{1e6, 1});
  column.clamp(bar.start);
  auto followed = column;
  column.load(bar.end, {.y = -1});
  const auto straight = cb::trace(column, {.load_factor = 4});
  cb::plot(sample("column.svg"), straight, bar.end, cb::Dof::x);
  CHECK(shows(contents(sample("column.svg")), "bifurcation"));
  CHECK(count(contents(sample("column.svg")), "nan") == 0);  // though x never changes
  cb::write_csv(sample("column.csv"), straight);
  CHECK(count(contents(sample("column.csv")), ",stable,bifurcation\n") == 1);

  followed.follower(bar.end, {.x = 1});
  const auto path = cb::trace(followed, {.load_factor = 2});
  cb::plot(sample("follower.svg"), path, bar.end, cb::Dof::x);
  CHECK(shows(contents(sample("follower.svg")), "unknown"));
  CHECK(!shows(contents(sample("follower.svg")), "stable"));
  cb::write_csv(sample("follower.csv"), path);
  CHECK(count(contents(sample("follower.csv")), ",unknown,") == path.states().size());
}

TEST_CASE("a bad request is refused and leaves the file as it was") {
  const auto half = toggle();
  const auto path = cb::trace(half, {.load_factor = 1});
  const auto& state = path.states().back();
  const auto other = cantilever();
  const auto nan = [](const cb::State<>&) { return std::numeric_limits<double>::quiet_NaN(); };
  const fs::path file = sample("kept.txt");
  std::ofstream(file) << "old";
  CHECK_THROWS_AS(cb::draw(file, cb::Structure<>{}), cb::InvalidModel);
  CHECK_THROWS_AS(cb::draw(file, other, {state}), cb::InvalidModel);
  CHECK_THROWS_AS(cb::draw(file, half, {state}, {.colour = cb::Colour::stress}), cb::InvalidModel);
  CHECK_THROWS_AS(cb::draw(file, half, {state}, {.labels = {"a", "b"}}), cb::InvalidModel);
  CHECK_THROWS_AS(cb::draw(file, half, {state}, {.magnification = nan(state)}), cb::InvalidModel);
  CHECK_THROWS_AS(cb::draw(file, half, {}, {.width = 0}), cb::InvalidModel);
  CHECK_THROWS_AS(cb::plot(file, {}), cb::InvalidModel);
  CHECK_THROWS_AS(cb::plot(file, {{path, nan, nan}}), cb::InvalidModel);
  CHECK_THROWS_AS(cb::write_csv(file, path, {{other.member(0).end}}), cb::InvalidModel);
  CHECK(contents(file) == "old");

  const fs::path nowhere = sample("missing") / "file";
  CHECK_THROWS_AS(cb::draw(nowhere, half), cb::FileError);
  CHECK_THROWS_AS(cb::plot(nowhere, path, half.member(0).end, cb::Dof::y), cb::FileError);
  CHECK_THROWS_AS(cb::write_csv(nowhere, path), cb::FileError);
  CHECK_THROWS_AS(cb::write_csv(nowhere, state), cb::FileError);
  CHECK_THROWS_AS(cb::write_vtk(nowhere, path), cb::FileError);
}

TEST_CASE("progress goes to a log as a few whole lines") {
  std::ostringstream log;
  cb::trace(toggle(), {.load_factor = 50, .observer = cb::ProgressLine{log, {.seconds = 1e9}}});
  CHECK(count(log.str(), "\n") == 2);
  CHECK(count(log.str(), "\r") == 0);
  CHECK(count(log.str(), "[####################] 100%") == 1);
  CHECK(count(log.str(), "load factor 50 ") == 1);
}

TEST_CASE("progress in place is one line, which is ended even if the analysis fails") {
  const cb::ProgressOptions always{.in_place = true, .seconds = 0};
  std::ostringstream screen;
  const auto path =
      cb::trace(toggle(), {.load_factor = 50, .observer = cb::ProgressLine{screen, always}});
  CHECK(count(screen.str(), "\r") == path.states().size());
  CHECK(screen.str().find('\n') == screen.str().size() - 1);

  screen.str("");
  CHECK_THROWS_AS(cb::solve(toggle(), 50, {.observer = cb::ProgressLine{screen, always}}),
                  cb::LimitReached);
  CHECK(screen.str().starts_with('\r'));
  CHECK(screen.str().find('\n') == screen.str().size() - 1);
}

TEST_CASE("pictures and files show every kind of part, and mark ends that are not joined") {
  cb::Structure s;
  const cb::Simplified law{cb::Rectangle{0.1, 0.05}, 1e6};
  const auto beam = s.add(cb::Line{{0, 0}, {2, 0}}, law);
  const auto mast = s.add(cb::Line{{1, 0}, {1, 1}}, cb::Rigid{});
  const auto stay = s.add(cb::Line{{1, 1}, {-0.5, 1}}, cb::Cable{1e3, 1.6});
  s.add(cb::Line{{1, 1}, {2, 0}}, cb::Truss{1e3});
  const cb::End foot = s.node(beam, 0.5);
  s.node(beam, 0.25);
  s.join_coincident();
  s.clamp(s.add(cb::Line{{2.001, 0}, {2.6, 0.6}}, law).end);
  s.pin(beam.start);
  s.pin(stay.end);
  s.foundation(beam, {.normal = 30, .side = cb::Side::right});
  s.distributed(stay, {.y = -1});
  s.potential(mast, [](const auto& here) { return 4 * here.position.y; });
  const auto path = cb::trace(s, {.load_factor = 1});

  cb::draw(sample("parts.svg"), s);
  const std::string svg = contents(sample("parts.svg"));
  for (const char* role : {"foundation", "potential", "eye", "node", "loose"})
    CHECK(shows(svg, role));
  CHECK(count(svg, "class=\"unloaded\"") == 4);
  CHECK(count(svg, "not joined") == 1);
  cb::draw(sample("parts_stress.svg"), s, {path.states().back()}, {.colour = cb::Colour::stress});
  CHECK(count(contents(sample("parts_stress.svg")), "class=\"state\" stroke=\"#555\"") == 3);
  cb::draw(sample("parts_normal.svg"), s, {path.states().back()}, {.colour = cb::Colour::normal});
  CHECK(count(contents(sample("parts_normal.svg")), "#555") == 0);

  cb::write_vtk(sample("parts.vtp"), path.states().back());
  CHECK(count(contents(sample("parts.vtp")), "NumberOfLines=\"5\"") == 1);
  CHECK(count(contents(sample("parts.vtp")), "stress_left") == 1);
  cb::write_csv(sample("parts.csv"), path, {{foot}});
  CHECK(count(contents(sample("parts.csv")), "node0_v") == 1);
}

TEST_CASE("pictures show obstacles and contacts, and the force against an obstacle's travel") {
  cb::Structure s;
  const auto beam = s.add(cb::Line{{0, 0}, {1, 0}}, cb::Simplified{1e8, 1});
  s.clamp(beam.start);
  s.contact(beam, s.obstacle(cb::Wall{{0, -0.1}, {0, 1}}));
  const auto punch = s.obstacle(cb::Disc{{0.6, 0.06}, 0.05});
  s.contact(beam, punch);
  s.move(punch, {.y = -0.1});
  const auto path = cb::trace(s, {.load_factor = 1});

  cb::draw(sample("obstacles.svg"), s);
  CHECK(shows(contents(sample("obstacles.svg")), "obstacle"));
  CHECK(!shows(contents(sample("obstacles.svg")), "contact"));
  cb::draw(sample("contacts.svg"), s, {path.states().back()});
  // A dot under the punch; on the floor a band, its rim, and the dots at its ends.
  CHECK(count(contents(sample("contacts.svg")), "class=\"contact\"") == 1 + 3);
  cb::plot(sample("punch.svg"), path, punch);
  CHECK(count(contents(sample("punch.svg")), ">travel<") == 1);
  CHECK_THROWS_AS(cb::plot(sample("punch.svg"), path, cb::Obstacle{}), cb::InvalidModel);
  cb::write_vtk(sample("contacts.vtp"), path.states().back());
  CHECK(count(contents(sample("contacts.vtp")), "NumberOfLines=\"1\"") == 1);
}

TEST_CASE("modes are drawn over their state, and flutter is marked") {
  cb::Structure column = cantilever();
  const cb::Member beam = column.member(0);
  column.mass(beam, 1);
  column.mass(beam.end, 0.1);
  const auto modes = cb::vibrations(cb::solve(column), 3);
  cb::draw(sample("modes.svg"), column, modes);
  const std::string svg = contents(sample("modes.svg"));
  CHECK(count(svg, "class=\"state\"") == 3);
  CHECK(count(svg, "\xCF\x89 = ") == 3);
  CHECK(shows(svg, "backdrop"));
  CHECK(shows(svg, "mass"));
  CHECK_THROWS_AS(cb::draw(sample("modes.svg"), column, modes, {.colour = cb::Colour::moment}),
                  cb::InvalidModel);
  CHECK_THROWS_AS(cb::draw(sample("modes.svg"), cantilever(), modes), cb::InvalidModel);
  CHECK_THROWS_AS(
      cb::write_csv(sample("mixed.csv"), std::vector{modes[0], cb::vibrations(column, 1)[0]}),
      cb::InvalidModel);

  column.follower(beam.end, {.x = -30});
  const auto path = cb::trace(column, {.critical_points = 1, .density = 0});
  cb::plot(sample("flutter.svg"), path, beam.end, cb::Dof::y);
  cb::write_csv(sample("flutter.csv"), path);
  CHECK(shows(contents(sample("flutter.svg")), "flutter"));
  CHECK(count(contents(sample("flutter.csv")), ",stable,flutter") == 1);
}

TEST_CASE("a later stage is drawn as it starts, and magnified from there") {
  const cb::Structure<> flat = cantilever();
  const auto bent = cb::solve(flat, 2);
  auto next = cb::next_stage(bent);
  const cb::End tip = flat.member(0).end;
  next.join(tip, next.add(cb::Line{next.position(tip), {-1, 1}}, cb::Rigid{}).start);
  next.load(tip, {.moment = 0.01});
  cb::draw(sample("stage.svg"), next, {bent, cb::solve(next)}, {.magnification = 10});
  const std::string svg = contents(sample("stage.svg"));
  CHECK(count(svg, "start of the stage") == 1);
  CHECK(!shows(svg, "loose"));
  // The earlier state is the outline itself, however much it is magnified.
  const cb::Point<> outline = points_of(svg, "unloaded").back();
  const std::vector<cb::Point<>> earlier = points_of(svg, "state");
  CHECK(std::hypot(outline.x - earlier.back().x, outline.y - earlier.back().y) < 0.1);
}
