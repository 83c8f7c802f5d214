#include <doctest/doctest.h>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>
#include <curvebeam/io/drawing/axis.hpp>
#include <curvebeam/io/drawing/svg.hpp>
#include <curvebeam/io/export/polydata.hpp>
#include <curvebeam/io/write_text.hpp>
#include <set>
#include <sstream>
#include <string>
#include <vector>

namespace cb = curvebeam;
namespace detail = cb::detail;

namespace {

std::vector<std::string> labels_of(const detail::Axis& axis) {
  std::vector<std::string> labels;
  for (const auto& tick : axis.ticks) labels.push_back(tick.label);
  return labels;
}

}  // namespace

TEST_CASE_TEMPLATE("numbers are written with every digit of their type", T, float, double,
                   long double, boost::multiprecision::cpp_bin_float_50) {
  for (const T& value : {T(T(1) / 3), T(T(-2e-20) / 7), T(T(1e25) / 9)}) {
    T back = 0;
    std::istringstream(detail::exact_text(value)) >> back;
    CHECK((back == value));
  }
}

TEST_CASE("text loses what XML forbids and keeps the rest") {
  CHECK(detail::xml_text("a<b>&\"c\"") == "a&lt;b&gt;&amp;&quot;c&quot;");
  CHECK(detail::printable(std::string("a\0b\x1B\n\xC2\x9B", 7)) == "a b   ");
  CHECK(detail::printable("\xCE\xBB \xF0\x9F\x98\x80") == "\xCE\xBB \xF0\x9F\x98\x80");
  CHECK(detail::printable("caf\xE9") == "caf\xC3\xA9");
  for (const char* bad : {"\xED\xA0\x80", "\xEF\xBF\xBF", "\xF4\x90\x80\x80"}) {
    CHECK(detail::printable(bad) == "\xEF\xBF\xBD");
  }
  CHECK(detail::xml_text("\xE0\x80\xBC") == "&lt;");  // an overlong '<'
}

TEST_CASE("a cell is never a formula") {
  CHECK(detail::csv_text("tip-2") == "tip-2");
  CHECK(detail::csv_text("a,\"b\"") == "\"a,\"\"b\"\"\"");
  for (const std::string start : {"=", "+", "-", "@"}) {
    CHECK(detail::csv_text(start + "A1") == "'" + start + "A1");
    CHECK(detail::csv_text("\t" + start + "A1") == "\" '" + start + "A1\"");
    CHECK(detail::csv_text("a;" + start + "A1") == "\"a;'" + start + "A1\"");
  }
}

TEST_CASE("ticks are round, and a common power goes to the title") {
  using Labels = std::vector<std::string>;
  CHECK(labels_of({{0, 0.6}, 4, ""}) == Labels{"0.0", "0.2", "0.4", "0.6"});
  CHECK(labels_of({{-11, 21}, 4, ""}) == Labels{"−10", "0", "10", "20"});
  const detail::Axis small({0, 3.1e-6}, 4, "u");
  CHECK(labels_of(small) == Labels{"0", "1", "2", "3"});
  CHECK(small.title == "u  (×10⁻⁶)");
}

TEST_CASE("every range gets a few distinct ticks inside it") {
  for (const double unit : {1e-30, 1e-6, 1.0, 3e4, 1e9, 1e100}) {
    for (const double offset : {0.0, -0.4, 17.0, -1e5, 1e10}) {
      for (const double width : {0.0, 1.0, 2.3, 7.0}) {
        const detail::Axis axis({unit * offset, unit * (offset + width)}, 8, "");
        const auto labels = labels_of(axis);
        CHECK(labels.size() >= 3);
        CHECK(labels.size() <= 9);
        CHECK(std::set(labels.begin(), labels.end()).size() == labels.size());
        for (const auto& tick : axis.ticks) CHECK(std::abs(tick.fraction - 0.5) < 0.5001);
      }
    }
  }
}

TEST_CASE("a simplified line keeps its corners and its turning points") {
  CHECK(detail::outline({{0, 0}, {1, 0}, {2, 0}, {2, 1}, {2, 2}}) == "M0,0 2,0 2,2");
  CHECK(detail::outline({{0, 0}, {5, 0}, {9, 0}, {4, 0}}) == "M0,0 9,0 4,0");
  CHECK(detail::outline({{0, 0}, {3, 3}, {0, 0}}) == "M0,0 3,3 0,0");
}

TEST_CASE("base64 pads each remainder") {
  CHECK(detail::base64("foob") == "Zm9vYg==");
  CHECK(detail::base64("fooba") == "Zm9vYmE=");
  CHECK(detail::base64("foo\xFF\xFF\xFE") == "Zm9v///+");
}
