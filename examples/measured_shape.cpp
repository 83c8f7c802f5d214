// Analyses a part whose centreline was measured: a table of points in, a deflection and a stress
// out.

#include <cstddef>
#include <cstdio>
#include <curvebeam/curvebeam.hpp>
#include <filesystem>
#include <locale>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace cb = curvebeam;

namespace {

constexpr const char* help =
    R"(Usage: measured_shape FILE --width B --depth H --modulus E [LOAD]... [--picture SVG]

Lays a spline through the x, y table in FILE, clamps its first point and loads its last.
Prints the displacement of that end and the peak stress, and draws them. Use any consistent units.

  --width B      of the rectangular section, out of the plane
  --depth H      of the section, in the plane
  --modulus E    Young's modulus
  --fx F         load: a force to the right
  --fy F         load: a force upwards
  --moment M     load: a counter-clockwise moment
  --picture SVG  the file to draw in (default: measured_shape.svg)
  --help         print this text

Exit code: 0 solved; 1 the part snaps, or the analysis fails; 2 bad arguments, file or model.
)";

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Request {
  std::string file;
  std::string picture = "measured_shape.svg";
  std::map<std::string, double> numbers{{"--width", 0}, {"--depth", 0}, {"--modulus", 0},
                                        {"--fx", 0},    {"--fy", 0},    {"--moment", 0}};
};

double parse_number(const std::string& option, const std::string& word) {
  std::istringstream text(word);
  text.imbue(std::locale::classic());
  double value = 0;
  if (!(text >> value) || !text.eof()) {
    throw UsageError(option + " needs a number such as 2.5, not '" + word + "'");
  }
  return value;
}

Request parse(const std::vector<std::string>& words) {
  Request request;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (!word.starts_with('-')) {
      if (!request.file.empty()) throw UsageError("give one file only; '" + word + "' is a second");
      request.file = word;
    } else if (word != "--picture" && !request.numbers.contains(word)) {
      throw UsageError("there is no option " + word);
    } else if (++i == words.size()) {
      throw UsageError(word + " needs a value");
    } else if (word == "--picture") {
      request.picture = words[i];
    } else {
      request.numbers[word] = parse_number(word, words[i]);
    }
  }
  auto& given = request.numbers;
  if (request.file.empty()) throw UsageError("give a file of points");
  for (const std::string option : {"--width", "--depth", "--modulus"}) {
    if (given[option] <= 0) throw UsageError("give a positive " + option);
  }
  if (given["--fx"] == 0 && given["--fy"] == 0 && given["--moment"] == 0) {
    throw UsageError("give a load: --fx, --fy or --moment");
  }
  return request;
}

void analyse(const Request& request) {
  const auto& given = request.numbers;
  const cb::Rectangle section{given.at("--width"), given.at("--depth")};
  const auto points = cb::read_points(request.file);

  cb::Structure part;
  const auto member = part.add(cb::Spline{points}, cb::Consistent{section, given.at("--modulus")});
  part.clamp(member.start);
  part.load(member.end, {given.at("--fx"), given.at("--fy"), given.at("--moment")});

  const auto state = cb::solve(part);
  const auto tip = state.displacement(member.end);
  const auto peak = state.peak_stress(member);
  std::printf("points read:   %zu\n", points.size());
  std::printf("end moves by:  x %.6g, y %.6g, rotation %.6g rad\n", tip.x, tip.y, tip.rotation);
  std::printf("peak stress:   %.6g, at %.1f%% of the length\n", peak.stress, 100 * peak.fraction);
  if (!state.branch_points().empty()) {
    std::printf("it buckles at: %.6g times the load\n", state.branch_points().front());
  }
  cb::draw(request.picture, part, {state},
           {.title = std::filesystem::path(request.file).filename().string(),
            .colour = cb::Colour::stress,
            .labels = {""}});
  std::printf("picture:       %s\n", request.picture.c_str());
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  for (const std::string& word : words) {
    if (word == "--help" || word == "-h") return std::fputs(help, stdout) < 0 ? 2 : 0;
  }
  try {
    analyse(parse(words));
    return 0;
  } catch (const UsageError& error) {
    std::fprintf(stderr, "measured_shape: %s\nTry measured_shape --help\n", error.what());
    return 2;
  } catch (const cb::AnalysisFailed& error) {
    std::fprintf(stderr, "measured_shape: %s\n", error.what());
    return 1;
  } catch (const cb::Error& error) {
    std::fprintf(stderr, "measured_shape: %s\n", error.what());
    return 2;
  }
}
