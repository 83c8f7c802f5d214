#undef CURVEBEAM_DOUBLE_ONLY  // in case the build sets it, as this file has other scalars

#include <doctest/doctest.h>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cstddef>
#include <curvebeam/io/table/read_points.hpp>
#include <filesystem>
#include <fstream>
#include <locale>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "table_checks.hpp"

namespace cb = curvebeam;
using namespace table_checks;

namespace {

template <class Unit>
std::string bytes_of(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof(Unit) - 1 - i : i));
    }
  }
  return bytes;
}

struct CommaPunctuation : std::numpunct<char> {
  char do_decimal_point() const override { return ','; }
  char do_thousands_sep() const override { return '.'; }
  std::string do_grouping() const override { return "\3"; }
};

}  // namespace

TEST_CASE("read_points gives the same points from each program's export") {
  const std::filesystem::path folder = CURVEBEAM_TEST_DATA;
  const Points arch{{-1250.5, 0}, {-625.25, 310.125}, {0, 420}, {625.25, 310.125}, {1250.5, -0.5}};
  for (const char* name : {"arch.csv", "arch_cp1252.csv", "arch_utf16.txt"}) {
    CAPTURE(name);
    CHECK(cb::read_points(folder / name) == arch);
  }
}

TEST_CASE("read_points finds the separator and the decimal mark") {
  check_reads("-1250.5,0\n3,0.25");
  check_reads("-1250.5, 0\n3, 0.25\n");
  check_reads("-1250.5,\t0,\n3,\t0.25,\n");
  check_reads("-1250.5;0\n3;0.25\n");
  check_reads("-1250.5 | 0\n3 | 0.25\n");
  check_reads("-1250.5\t0\n3\t\t0.25\n");
  check_reads("  -1250.5   0 \n      3.   .25\n");
  check_reads("-1250,5;0,0\n3,0;0,25\n");
  check_reads("-1250,5\t0,0\n3,0\t0,25\n");
  check_reads("-1250,5 0,0\n3,0 0,25\n");
  check_reads("\"-1250,5\",0\n3,\"0,25\"\n");
  check_reads("sep=;\n-1.250,5;0\n3;0,25\n");
  check_reads("\"-1,250.5\",0\n3,0.25\n");
  check_reads("-1 250,5;0\n3;0,25\n");
  check_reads("-1'250.5;0\n3;0.25\n");
  check_reads("-1.2505E+03 0e0\n+3 2.5D-1\n");
  check_reads("-1250.5,0,from 1 to 2\n3,0.25,from 2 to 3\n");
}

TEST_CASE("read_points takes any line ending and encoding") {
  check_reads("x,y\r\n-1250.5,0\r\n3,0.25\r\n\x1A");
  check_reads("x,y\r-1250.5,0\r3,0.25\r");
  check_reads("\xEF\xBB\xBFy,x\n0,-1250.5\n0.25,3\n");
  check_reads(
      "H\xF6he;Breite\n0;-1\xA0"
      "250,5\n0,25;3\n",
      {.x_column = "Breite", .y_column = "H\xC3\xB6he"});
  for (const bool big_endian : {false, true}) {
    check_reads(bytes_of<char16_t>(u"\uFEFFx\ty\r\n\u22121250.5\t0\r\n\uFF13\t0.25", big_endian));
    check_reads(bytes_of<char16_t>(u"\U0001D465,v\n-1250.5,0\n3,0.25\n", big_endian),
                {.x_column = "\xF0\x9D\x91\xA5", .y_column = "v"});
    check_reads(bytes_of<char32_t>(U"\uFEFF-1250.5,0\n3,0.25\n", big_endian));
  }
  check_reads(bytes_of<char16_t>(u"y\uFF08mm\uFF09,x\uFF08mm\uFF09\n0,-1250.5\n0.25,3", false));
}

TEST_CASE("read_points passes over titles, comments, units and empty rows") {
  check_reads("Arch, as built\n\nx,y\nmm,mm\n-1250.5,0\n,\n\n3,0.25\nExported 2024-05-01\n");
  check_reads("Arch 3 of 4\nx y\n-1250.5 0\n3 0.25\n");
  check_reads("Arch 3\n\n-1250.5 0\n3 0.25\n");
  check_reads("Scale,1,100\nx,y\n-1250.5,0\n3,0.25\n");
  check_reads("\"5 inch arch\n-1250.5,0\n3,0.25\n");
  check_reads("# 1,2\n-1250.5,0 # foot\n% 5,6\n// 7,8\n3,0.25\n");
  check_reads("-1250.5 0 # 1 of 2\n3 0.25\n");
  check_reads("Arch 3\n-1250.5 0\n3 0.25\n", {.skip_lines = 1});
}

TEST_CASE("read_points finds x and y among other columns") {
  check_reads("id,Y,X\n1,0,-1250.5\n2,0.25,3\n");
  check_reads("#,y_mm,x_mm,x_error\n1,0,-1250.5,9\n2,0.25,3,9\n");
  check_reads("# y x\n0 -1250.5\n0.25 3\n");
  check_reads("Point y (mm) x (mm)\n1 0 -1250.5\n2 0.25 3\n");
  check_reads("Position X,Position Y,Position Z\n-1250.5,0,1\n3,0.25,2\n");
  check_reads("note,\"y\n[m]\",x\n\"a, \"\"b\"\"\nc\",0,-1250.5\n,0.25,3\n");
  check_reads("x,y,note\n-1250.5,0,\"\n3,0.25,\"\n");
  check_reads("A,-1250.5,0\nB,3,0.25\n");
  check_reads("-1250.5,0,0\n3,0.25,0\n");
  check_reads("span,rise\n-1250.5,0\n3,0.25\n");
  check_reads("n,north,east\n1,0,-1250.5\n2,0.25,3\n", {.x_column = "East", .y_column = "north"});
  check_reads("1,0,-1250.5\n2,0.25,3\n", {.x_column = 3, .y_column = 2});
}

TEST_CASE("read_points drops repeats but keeps the point that closes a loop") {
  CHECK(parse("0,0\n0.0,0\n1,0\n1,0\n1,1\n0,0\n") == Points{{0, 0}, {1, 0}, {1, 1}, {0, 0}});
}

TEST_CASE("read_points does not guess between decimals and thousands") {
  const std::string table = "x;y\n0;0\n1,250;2,500\n";
  check_refuses(table, 3, "set decimal_mark");
  CHECK(parse(table, {.decimal_mark = ','}) == Points{{0, 0}, {1.25, 2.5}});
  CHECK(parse(table, {.decimal_mark = '.'}) == Points{{0, 0}, {1250, 2500}});
  CHECK(parse("0,500;0\n1,250;2\n") == Points{{0.5, 0}, {1.25, 2}});
  CHECK(parse("0,0\n1.250,2.500\n") == Points{{0, 0}, {1.25, 2.5}});
  check_refuses("0\t0\n1.250\t2.500\n", 2, "set decimal_mark");
  check_refuses("0.5;1\n2;3\n4,5;6\n", 3, "one mark");
  check_refuses("0;0\n1.5;2\n", 2, "check decimal_mark", {.decimal_mark = ','});
  check_refuses("x,y\n0,0\n1,5,2,5\n", 3, "beyond the table's 2 columns");
}

TEST_CASE("read_points does not guess between columns") {
  check_refuses("1,5,7\n2,6,9\n", 1, "set x_column");
  check_refuses("1,5,0\n2,6,0\n", 1, "set x_column");
  check_refuses("x,y,x,y\n1,2,3,4\n5,6,7,8\n", 1, "columns 1 and 3");
  check_refuses("height,x\n1,2\n3,4\n", 1, "order is in doubt");
  check_refuses("y_meas,x_meas\nmm,mm\n1,2\n3,4\n", 1, "order is in doubt");
  check_refuses("x,y,z\n1,0,2\n3,0,4\n", 1, "another plane");
  check_refuses("Point ID x y\n1 2 3\n4 5 6\n", 1, "more words");
  check_refuses("id x y z\n1 2 3 4\n2 6 7\n", 3, "fill every column");
}

TEST_CASE("read_points never loses a spoilt point") {
  check_refuses("x,y\n0,0\n1,\n2,2\n", 3, "y in column 2 is empty");
  check_refuses("x,y\r\n0,0\r\n\r\n1,2 kg\r\n", 4, "\"2 kg\"");
  check_refuses("x,y\nNaN,NaN\n1,1\n2,2\n", 2, "\"NaN\"");
  check_refuses("x,y\n0,0\n#N/A,1\n2,2\n", 3, "\"#N/A\"");
  check_refuses("x,y\n0,0\n1,1\n2", 4, "empty");
  check_refuses("0,O\n# foot\n1,1\n2,2\n", 1, "skip_lines");
  check_refuses("x,y\n0,0\n1,1\nSecond curve\n2,2\n", 4, "\"Second curve\"");
  check_refuses("id,x,y\n1,0,0\n2,1,1\nTotal,1,1\n", 4, "summary");
  check_refuses("0,0\n1e999,1\n", 2, "out of range");
  CHECK_THROWS_AS(parse<float>("0,0\n1e60,1\n"), cb::FileError);
}

TEST_CASE("read_points refuses what holds no shape") {
  check_refuses("", 0, "no points");
  check_refuses("x,y\n", 0, "no points");
  check_refuses("1,2\n1,2\n", 0, "two different points");
  check_refuses("1 kg,2 kg\n3 kg,4 kg\n", 2, "unit of length");
  check_refuses("PK\x03\x04", 0, "save the sheet as CSV");
  check_refuses(
      "\xFF\xFE"
      "1",
      0, "middle of a character");
  check_refuses(std::string("0,0\n1,1\n") + '\0', 3, "not text");
}

TEST_CASE("read_points checks its options") {
  const std::string table = "a,b\n0,0\n1,1\n";
  check_refuses(table, 0, "both or neither", {.x_column = 1});
  check_refuses(table, 0, "both as names", {.x_column = 1, .y_column = "b"});
  check_refuses(table, 0, "counted from 1", {.x_column = -1, .y_column = 1});
  check_refuses(table, 0, "same column", {.x_column = "a", .y_column = "A"});
  check_refuses(table, 0, "no header", {.x_column = "a", .y_column = "c"});
  check_refuses(table, 2, "column 3 is empty", {.x_column = 1, .y_column = 3});
  check_refuses(table, 0, "separator must", {.separator = '.'});
  check_refuses(table, 3, "two plain numbers", {.separator = ';'});
  check_refuses(table, 0, "decimal_mark must", {.decimal_mark = ';'});
}

TEST_CASE("read_points keeps to its limits") {
  std::string rows;
  for (std::size_t i = 0; i <= cb::limits::table_rows; ++i) rows += "1\n";
  check_refuses(rows, cb::limits::table_rows + 1, "1000000 rows");
  check_refuses(std::string(cb::limits::table_bytes + 1, ' '), 0, "64 MiB");
}

TEST_CASE("read_points names the file in its errors") {
  const std::filesystem::path folder = CURVEBEAM_TEST_DATA;
  const auto complaint = [](const std::filesystem::path& path, const cb::ReadOptions& options) {
    try {
      cb::read_points(path, options);
    } catch (const cb::Error& error) {
      return std::string(error.what());
    }
    return std::string();
  };
  const auto npos = std::string::npos;
  CHECK(complaint(folder / "absent.csv", {}).find("absent.csv: cannot open") != npos);
  CHECK(complaint(folder, {}).find("data: this is a folder") != npos);
  CHECK(complaint(folder / "arch.csv", {.decimal_mark = ','}).find("arch.csv: line 2") != npos);
}

TEST_CASE("read_points copes with the state of the caller's stream") {
  std::istringstream throwing("0,0\n1,1\n");
  throwing.exceptions(std::ios::failbit | std::ios::eofbit);
  CHECK(cb::read_points(throwing).size() == 2);
  std::ifstream unopened(std::filesystem::path(CURVEBEAM_TEST_DATA) / "absent.csv");
  CHECK_THROWS_AS(cb::read_points(unopened), cb::FileError);
}

TEST_CASE("read_points gives every digit of each scalar, in any global locale") {
  using Wide = boost::multiprecision::cpp_bin_float_50;
  using Sloped = boost::math::differentiation::autodiff_fvar<double, 1>;
  const std::string digits = "1234.5678901234567890123456789012345678901234567891";
  const std::string table = "0,010\n" + digits + ",0.1\n";
  const Wide exact(digits);

  const std::locale before = std::locale::global({std::locale::classic(), new CommaPunctuation});
  CHECK(parse<float>(table)[1].y == 0.1F);
  CHECK(parse<double>(table)[1].x == 1234.5678901234567890);
  CHECK(parse<long double>(table)[1].y == 0.1L);
  CHECK((parse<Wide>(table) == std::vector<cb::Point<Wide>>{{0, 10}, {exact, Wide(1) / 10}}));
  CHECK(parse<Sloped>(table)[1].y.derivative(0) == 0.1);
  std::locale::global(before);
}
