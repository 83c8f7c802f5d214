#include <doctest/doctest.h>

#include <filesystem>
#include <string>

#include "table_checks.hpp"

using namespace table_checks;

namespace {

const std::string upper = "0 0\n0.3 0.06\n0.7 0.04\n1 0\n";
const std::string lower = "0 0\n0.3 -0.04\n0.7 -0.02\n1 0\n";
const Points airfoil{{1, 0}, {0.7, 0.04}, {0.3, 0.06}, {0, 0}, {0.3, -0.04}, {0.7, -0.02}, {1, 0}};

}  // namespace

TEST_CASE("read_points gives one airfoil from Selig's layout and from Lednicer's") {
  const std::filesystem::path folder = CURVEBEAM_TEST_DATA;
  CHECK(curvebeam::read_points(folder / "selig.dat") == airfoil);
  CHECK(curvebeam::read_points(folder / "lednicer.dat") == airfoil);
  const std::string both = upper + lower;
  for (const char* top : {"4 4\n", "NACA 2412\n4.0e0 4.0e0\n", "4;4\n", "# 4 4\n", "x y\n4 4\n"}) {
    CAPTURE(top);
    CHECK(parse(top + both) == airfoil);
  }
  CHECK(parse("4 3\n" + upper + "0.3 -0.04\n0.7 -0.02\n1 0\n") == airfoil);
  CHECK(parse("3 3\n0mm 0mm\n30mm 9mm\n99mm 1mm\n0mm 0mm\n30mm -5mm\n99mm -1mm\n") ==
        Points{{99, 1}, {30, 9}, {0, 0}, {30, -5}, {99, -1}});
}

TEST_CASE("read_points refuses counts that disagree with the points") {
  check_refuses("Foil\n4. 5.\n" + upper + lower, 2, "surfaces have 4 and 4");
  check_refuses("Foil\n3 5\n" + upper + lower, 2, "surfaces have 4 and 4");
  check_refuses("Foil\n61. 61.\n" + upper, 2, "seems to count");
  check_refuses("Foil\n4 4\n" + upper + "1 0\n0.7 -0.02\n0.3 -0.04\n0 0\n", 2, "seems to count");
  check_refuses("Foil\n" + upper + "\n" + lower, 7, "second curve");
  check_reads("2\n-1250.5 0\n3 0.25\n");
  check_refuses("3\n0 0\n1 1\n", 1, "count of the 2");
}

TEST_CASE("read_points keeps a first point that only looks like counts") {
  CHECK(parse("2 2\n3 3\n4 5\n5 5\n6 4\n").size() == 5);
  CHECK(parse("2 2\n0 0\n4 0\n4 4\n0 0\n").size() == 5);
  CHECK(parse("100 100\n0 0\n1 0\n1 1\n").size() == 4);
  CHECK(parse("x y\n4 4\n" + upper).front() == curvebeam::Point<>(4, 4));
}

TEST_CASE("read_points tells a title with numbers from a spoilt point") {
  const std::string rows = "\n1 0\n0 0\n1 -0.1\n";
  for (const char* title :
       {"NACA 2412", "NACA 63 412", "NACA 63-412", "S1223 12", "E 387", "Rev 2.1", "2412 airfoil",
        "Arch 3 of 4", "10m arch", "Span 10m rise 2m"}) {
    CAPTURE(title);
    CHECK(parse(title + rows) == Points{{1, 0}, {0, 0}, {1, -0.1}});
  }
  check_reads("Size,10mm,20mm\n-1250.5,0\n3,0.25\n");
  check_reads("10m by 2m\nspan | rise\n-1250.5 | 0\n3 | 0.25\n");
  check_reads("Span,10m\n-1250.5,0\n3,0.25\n");
  for (const char* spoilt : {"O 1", "l.5 1", "NaN 1", "abc 0.5", "nose 0", "0 foot"}) {
    check_refuses(spoilt + rows, 1, "not a point");
  }
  check_refuses("abc,3\n1,0\n0,0\n", 1, "not a point");
  check_refuses("start 0 0" + rows, 2, "3 columns");
  check_refuses("1 abc 0\n5 1 0\n7 2 0\n", 1, "\"abc\"");
}

TEST_CASE("read_points takes lengths with a unit") {
  check_reads("-1250.5mm,0mm\n3mm,0.25mm\n");
  check_reads("-1250.5 mm, 0\n3 MM, 0.25 mm\n");
  check_reads("-1250,5 mm;0 mm\n3 mm;0,25 mm\n");
  check_reads("x y\n-1250.5 m 0 m\n3 m 0.25 m\n");
  check_reads("x unit y unit\n-1250.5 m 0 m\n3 m 0.25 m\n");
  check_reads("-1250.5 m 0 m\n3 m 0.25 m\n", {.x_column = 1, .y_column = 3});
  check_reads("-1250.5\",0\"\n3in,0.25 inch\n");
  check_reads("x (mm),y (mm)\n-1250.5mm,0\n3,0.25\n");
  check_reads("x (mm),y (mm),side\n-1250.5,0,in\n3,0.25,out\n");
  check_reads("Sizes in mm\nA -1250.5 0\nB 3 0.25\n");
  check_reads("Sizes in mm\n-1250.5 0 mm\n3 0.25 mm\n");
  check_reads("-1250.5,0,5mm\n3,0.25,6cm\n");
}

TEST_CASE("read_points refuses mixed units by name") {
  const char* const cause = R"("cm" here, but "mm" on line 1)";
  for (const char* table : {"1mm,2mm\n3cm,4cm\n", "1 mm 2 mm\n3 mm 4 cm\n", "1,2,mm\n3,4,cm\n",
                            "1 mm, 2 mm\n3 mm, 4 cm\n", "x_mm,y_mm\n1cm,2cm\n3cm,4cm\n"}) {
    check_refuses(table, 2, cause);
  }
  check_refuses("x (mm) y (cm)\n1 2\n3 4\n", 1, cause);
  check_refuses("x,y\nm,mm\n1,2\n3,4\n", 2, "mixed");
  check_refuses("(1, 2) mm\n(3, 4) cm\n", 2, "mixed");
  check_refuses("1mm,2mm\n3,4\n", 2, "has no unit");
  check_refuses("1,10mm,20mm,5\n2,11mm,21mm,6\n", 1, "could be x and y");
  check_reads("x (m),y (mm)\n-1250.5,0\n3,0.25\n", {.x_column = "x", .y_column = "y"});
}

TEST_CASE("read_points takes points in brackets") {
  check_reads("(-1250.5, 0)\n(3, 0.25)\n");
  check_reads("0. {-1250.5, 0, 0}\n1. {3, 0.25, 0}\n");
  check_reads("<-1250,5; 0>\n<3; 0,25>\n");
  check_reads("Arch (rev 3)\n(y, x)\n(0, -1250.5mm) # foot\n(0.25mm, 3mm) crown\nEnd\n");
  check_reads("A (-1250.5, 0)\nB (3, 0.25)\n");
  check_reads("[[-1250.5,0],[3,0.25]]");
  check_reads("p = np.array([[-1250.5, 0.],\n  [3., 0.25]], dtype=float32)\n");
  check_reads("[[-1250.5 0. ]\n [ 3. 0.25 ]]\n");
  check_reads("[\n [\n  -1250.5,\n  0\n ],\n [\n  3,\n  0.25\n ]\n]\n");
  check_reads(R"({"type":"LineString","coordinates":[[-1250.5,0],[3,0.25]]})");
  check_reads("p = [-1250.5 0; 3 0.25];");
  check_reads("p = [-1250.5, 0;\n3, 0.25];");
  check_reads("LINESTRING (-1250.5 0, 3 0.25)");
  check_reads("\\draw (-1250.5,0) -- (3,0.25);");
  check_reads("Origin (0, 0)\n(-1250.5, 0)\n(3, 0.25)\n", {.skip_lines = 1});
  CHECK(parse("{1, 2, 0}\n{2, 4, 0}\n") == Points{{1, 2}, {2, 4}});
}

TEST_CASE("read_points leaves the brackets of titles and notes alone") {
  check_reads("Origin (0, 0)\n-1250.5,0\n3,0.25\n");
  check_reads("-1250.5,0,\"see (3, 4)\"\n3,0.25,\"and (5, 6)\"\n");
  check_reads("( -1250.5 0 )\n( 3 0.25 )\n", {.x_column = 2, .y_column = 3});
}

TEST_CASE("read_points never loses a point in brackets, or makes one up") {
  check_refuses("(1, 2)\n(3, 4)\n(5, 6", 3, "no partner");
  check_refuses("(1, 2)\n(3, 4]\n(5, 6)", 2, "no partner");
  check_refuses("[[1, 2],\n\n[3, 4], [5, NaN]]", 3, "\"NaN\"");
  check_refuses("(1, 2)\n()\n(3, 4)\n", 2, "empty");
  check_refuses("[(0,0), None, (1,1), (2,2)]", 1, "None");
  check_refuses("[(0,0), (1,1), None]", 1, "None");
  check_refuses("(1 2)\n(3, 4)\n(5, 6)\n", 0, "only 2 of the 3");
  check_refuses("(abc 1)\n(3 4)\n(5 6)\n", 0, "only 2 of the 3");
  check_refuses("Origin (0, 0)\n(1, 2)\n(3, 4)\n", 1, "skip_lines");
  check_refuses("[[[0,0],[1,1]],\n[[2,2],[3,3]]]", 2, "second list");
  check_refuses("(0,0) (0,1)\n(1,1) (0,1)\n", 1, "several brackets");
  check_refuses("x = [0, 1]\ny = [2, 3]\n", 2, "separate lists");
  check_refuses("5;(1,250)\n9;(2,500)\n", 2, "minus sign");
  check_refuses("(1, 2, 3, 4)\n(5, 6, 7, 8)\n", 1, "4 columns");
  check_refuses("y x\n(1, 2)\n(3, 4)\n", 1, "y first");
}

TEST_CASE("read_points passes over the row names of R and pandas") {
  check_reads("\"x\" \"y\"\n\"1\" -1250.5 0\n\"2\" 3 0.25\n");
  check_reads("\"y\",\"x\",\"n\"\n\"7\",0,-1250.5,\"a\"\n\"3\",0.25,3,\"b\"\n");
  check_reads("x\ty\n1\t-1250.5\t0\n2\t3\t0.25\n");
  check_reads("x y\nfoot -1250.5 0\ncrown 3 0.25\n");
  check_reads("x y z\n1 -1250.5 0 0\n2 3 0.25 0\n");
  check_reads("x y note\n1 -1250.5 0 a\n2 3 0.25 b\n");
  check_reads("  x y\n0 -1250.5 0\n1 3 0.25\n");
  check_reads("V1 V2\n1 -1250.5 0\n2 3 0.25\n");
  check_reads("\"\",\"V1\",\"V2\"\n\"1\",-1250.5,0\n\"2\",3,0.25\n");
  check_reads(",span,rise\n0,-1250.5,0\n1,3,0.25\n");
}

TEST_CASE("read_points does not take every spare column for row names") {
  CHECK(parse("x,y\n1,0,foot\n2,1,crown\n") == Points{{1, 0}, {2, 1}});
  CHECK(parse("x,y\n1,0,5mm\n2,1,6mm\n") == Points{{1, 0}, {2, 1}});
  CHECK(parse("x,y,z\n1,0,0,foot\n2,1,0,crown\n") == Points{{1, 0}, {2, 1}});
  check_refuses("x y\n1 0 0\n2 1 0\n", 2, "beyond the table's 2 columns");
  check_refuses("x y note\n3 0 0 a\n7 1 2 b\n", 1, "one cell more");
  check_refuses("Arch profile\n1 5 7\n2 6 9\n", 2, "3 columns");
  check_refuses("\"north\" \"x\"\n\"1\" 5 7\n\"2\" 6 9\n", 1, "order is in doubt");
}
