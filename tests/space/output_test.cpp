// Files and pictures of rods in space, and tables of their points.

#include <doctest/doctest.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <support/refusal.hpp>
#include <support/rods.hpp>
#include <vector>

namespace cb = curvebeam;
namespace sp = curvebeam::space;

using support::Message;
using support::near;

namespace {

std::filesystem::path sample(const char* name) {
  std::filesystem::create_directories("space_samples");
  return std::filesystem::path("space_samples") / name;
}

std::string text_of(const std::filesystem::path& file) {
  return (std::ostringstream() << std::ifstream(file).rdbuf()).str();
}

std::map<std::string, std::string> last_row(const std::filesystem::path& file) {
  std::ifstream lines(file);
  std::string header;
  std::string last;
  std::getline(lines, header);
  for (std::string line; std::getline(lines, line);) last = line;
  std::istringstream names(header);
  std::istringstream cells(last + ',');
  std::map<std::string, std::string> row;
  for (std::string name; std::getline(names, name, ',');)
    REQUIRE(std::getline(cells, row[name], ','));
  return row;
}

std::vector<sp::Point<>> read(const std::string& text, const cb::ReadOptions& options = {}) {
  std::istringstream stream(text);
  return sp::read_points(stream, options);
}

Message complaint(const std::string& text, const cb::ReadOptions& options = {}) {
  return support::refusal<cb::FileError>([&] { read(text, options); });
}

}  // namespace

TEST_CASE("tables hold a twisted shaft's axes, torque and stress") {
  support::Rod shaft(support::along_x(2), sp::Simplified{cb::Circle{0.1}, 200, 80});
  shaft.structure.turn(shaft.member.end, {1, 0, 0}, 0.5);
  const auto path = cb::trace(shaft.structure, {.load_factor = 1});
  const double torque = 80 * sp::torsion_constant(cb::Circle{0.1}) / 4;

  cb::write_csv(sample("state.csv"), path.states().back());
  auto row = last_row(sample("state.csv"));
  CHECK(std::stod(row["x"]) == near(2, 1e-9));
  CHECK(std::stod(row["y_axis_z"]) == near(std::sin(0.5), 1e-9));
  CHECK(std::stod(row["torque"]) == near(torque, 1e-9));
  CHECK(std::stod(row["torsional_stress"]) == near(2, 1e-9));

  cb::write_csv(sample("path.csv"), path, {{shaft.member.end, "tip"}});
  row = last_row(sample("path.csv"));
  CHECK(std::stod(row["tip_rotation_x"]) == 0.5);
  CHECK(std::stod(row["tip_reaction_moment_x"]) == near(torque, 1e-9));

  cb::write_vtk(sample("shaft.pvd"), path);
  const Message file{text_of(sample("shaft_0001.vtp"))};
  CHECK(file == R"(Name="z_axis" NumberOfComponents="3")");
  CHECK(file == R"(Name="torsional_stress" NumberOfComponents="1")");
}

TEST_CASE("a picture shows every part, from the side that is asked for") {
  support::Rod post(sp::twisted(sp::Line{{0, 0, 0}, {0, 0, 2}}, 6),
                    sp::Simplified{cb::Rectangle{0.1, 0.2}, 3e4, 1e4});
  sp::Structure<>& s = post.structure;
  const auto arm = s.add(sp::arc_through({0, 0, 2}, {0.7, 0.3, 2.2}, {1.5, 0, 2}), cb::Rigid{});
  const auto leg =
      s.add(sp::Line{{1.5, 0, 2}, {1.5, 1, 0}}, sp::Simplified{cb::Circle{0.05}, 3e5, 1e5});
  const auto guy = s.add(sp::Line{{0, 0, 2}, {-1.5, -0.5, 0}}, cb::Cable{100, 2.7});
  s.hinge(arm.end, leg.start, {0, 1, 0});
  s.join_coincident();
  s.pin(leg.end);
  s.fork(leg.end);
  s.pin(guy.end);
  s.distributed(guy, {.z = -0.05});
  s.load(arm.end, {0.3, -0.5, 0, {0, 0, 0.3}});
  const sp::State<> state = cb::solve(s);

  cb::draw(sample("unloaded.svg"), s);
  cb::draw(sample("stress.svg"), s, {state}, {.colour = cb::Colour::stress});
  const std::string picture = text_of(sample("stress.svg"));
  for (const std::string role :
       {"state", "edge", "gap", "axes", "clamp", "pin", "fork", "hinge", "load"})
    CHECK(Message{picture} == "class=\"" + role + '"');
  cb::draw(sample("above.svg"), s, {state}, {},
           {.azimuth = cb::radians(-90), .elevation = cb::radians(90)});
  CHECK(text_of(sample("above.svg")).find(">z<") == std::string::npos);
  CHECK(Message{picture} == ">z<");
  CHECK_REFUSED("the view's azimuth",
                cb::draw(sample("bad.svg"), s, {}, {}, {.azimuth = std::nan("")}));

  cb::write_csv(sample("parts.csv"), state);
  CHECK(last_row(sample("parts.csv"))["stress_max"].empty());
}

TEST_CASE("points in space are read as spreadsheets and CAD programs write them") {
  const std::vector<sp::Point<>> points{{0.5, 1, 2}, {0.5, 3, 2.25}, {0.5, 7, -1}};
  for (const char* text :
       {"0.5,1,2\n0.5,3,2.25\n0.5,3,2.25\n0.5,7,-1\n",
        "Wire 3\r\nPoint;Z (mm);X (mm);Y (mm)\r\n1;2;0,5;1\r\n2;2,25;0,5;3\r\n3;-1;0,5;7\r\n",
        "# x y z\n0.5mm 1mm 2mm\n0.5mm 3mm 2.25mm\n0.5mm 7mm -1mm\n",
        "[(0.5, 1, 2), (0.5, 3, 2.25), (0.5, 7, -1)]"}) {
    CAPTURE(text);
    CHECK(read(text) == points);
  }
  CHECK(read("1 2 1 0.5\n2 2.25 3 0.5\n3 -1 7 0.5\n",
             {.x_column = 4, .y_column = 3, .z_column = 2}) == points);
}

TEST_CASE("a table that does not tell x, y and z is refused") {
  CHECK(complaint("0,0\n1,2\n") == "there are 2 columns");
  CHECK(complaint("x,y\n0,0\n1,2\n") == "names no");
  CHECK(complaint("1,0.5,0.1\n2,0.7,0.3\n3,0.8,0.9\n") == "may count the rows");
  CHECK(complaint("5,0.5,0.1,2\n2,0.7,0.3,2\n") == "there are 4 columns");
  CHECK(complaint("x,y,z\n0,0,0\n1,2,\n3,4,5\n") == "z in column 3 is empty");
  CHECK(complaint("x (mm),y (mm),z (m)\n0,0,0\n1,2,3\n") == "units are mixed");
  CHECK(complaint("0,0,0\n1,2,3\n", {.x_column = 1, .y_column = 2}) == "z_column");
}

TEST_CASE("modes in space are drawn and exported") {
  support::Rod strip(support::along_x(1), sp::Simplified{1e8, 1, 1, 4});
  strip.structure.mass(strip.member, 1, {0.08, 0, 0});
  const auto modes = cb::vibrations(strip.structure, 3);
  cb::draw(sample("modes.svg"), strip.structure, modes);
  CHECK(Message{text_of(sample("modes.svg"))} == "= 3.516");
  cb::write_csv(sample("modes.csv"), modes);
  auto row = last_row(sample("modes.csv"));
  CHECK(std::stod(row["angular_frequency"]) == near(7.0320305, 1e-7));
  CHECK(std::stod(row["shape_v"]) == near(2, 1e-8));
  cb::write_vtk(sample("modes.vtp"), modes);
  CHECK(Message{text_of(sample("modes.vtp"))} ==
        R"(Name="shape_2_rotation" NumberOfComponents="3")");
}
