#include <fmt/format.h>

#include "reading.hpp"

namespace splinecert::formats {
namespace {

using Doubles = std::vector<double>;

std::string step_file(const std::string& records) {
  std::string text =
      "ISO-10303-21;\nHEADER;\nFILE_NAME('it''s; /* = #9');\nENDSEC;\nDATA;\n" + records + "\n";
  for (int i = 1; i <= 6; ++i) text += fmt::format("#{0} = CARTESIAN_POINT('',({0}.,{0}.E+01));\n", i);
  return text + "ENDSEC;\nEND-ISO-10303-21;\n";
}

const std::string step_curve = step_file(
    "#41=B_SPLINE_CURVE_WITH_KNOTS('a;b',1,(#1,/* #2; */#3,\n#5),.UNSPECIFIED.,.F.,.F.,(2,1,2),\n"
    "(0.,2.E-02,1.),.UNSPECIFIED.);");

TEST(Step, ReadsACurveHoweverItIsSaved) {
  const std::string expected =
      R"({"degree":[1],"knots":[[0,0,0.02,1,1]],"components":2,"coefficients":[1,10,3,30,5,50]})";
  EXPECT_EQ(canonical(step_curve), expected);
  EXPECT_EQ(splines_of(step_curve)[0].name, "file#41");
  for (const std::string& text : resaved(step_curve)) EXPECT_EQ(canonical(text), expected) << text;
  EXPECT_EQ(canonical(replaced(step_curve, "2.E-02", "2.D-\r\n02")), expected);
  EXPECT_EQ(canonical(replaced(step_curve, "B_SPLINE_CURVE", "b_spline_curve")), expected);
  EXPECT_EQ(splines_of(step_curve, Decimals::exact)[0].knot_literals[0][2], "2.e-02");
}

TEST(Step, ARationalSurfaceRunsVFastest) {
  const std::string file = step_file(
      "#7=(BOUNDED_SURFACE() B_SPLINE_SURFACE(1,2,((#1,#2,#3),(#4,#5,#6)),.UNSPECIFIED.,.F.,.F.,.U.)"
      "B_SPLINE_SURFACE_WITH_KNOTS((2,2),(3,3),(0.,1.),(5.,7.),.UNSPECIFIED.)"
      "RATIONAL_B_SPLINE_SURFACE(((1.,2.,3.),(4.,5.,6.)))REPRESENTATION_ITEM(''));");
  EXPECT_EQ(canonical(file), R"({"degree":[1,2],"knots":[[0,0,1,1],[5,5,5,7,7,7]],"components":2,)"
                             R"("coefficients":[1,10,2,20,3,30,4,40,5,50,6,60],"weights":[1,2,3,4,5,6]})");
  EXPECT_TRUE(file_refused(replaced(file, "(1.,2.,3.),(4.,5.,6.)", "(1.,2.),(3.,4.),(5.,6.)"), "shape"));
  EXPECT_TRUE(file_refused(replaced(file, "#3),(#4,", "#3,#4),("), "differ in length"));
  EXPECT_TRUE(file_refused(replaced(file, "RATIONAL_B_SPLINE_SURFACE", "RATIONAL_B_SPLINE_CURVE"), "belong"));
}

TEST(Step, ImpliedKnotsAreOneApart) {
  const auto knots = [](const std::string& record) {
    return splines_of(step_file("#7=" + record))[0].data.knots;
  };
  const std::string curve = "_CURVE('',2,(#1,#2,#3,#4,#5),$,.F.,.F.);";
  EXPECT_EQ(knots("UNIFORM" + curve)[0], (Doubles{-2, -1, 0, 1, 2, 3, 4, 5}));
  EXPECT_EQ(knots("QUASI_UNIFORM" + curve)[0], (Doubles{0, 0, 0, 1, 2, 3, 3, 3}));
  EXPECT_EQ(knots("BEZIER" + curve)[0], (Doubles{0, 0, 0, 1, 1, 2, 2, 2}));
  EXPECT_EQ(knots("(BEZIER_CURVE()B_SPLINE_CURVE(1,(#1,#2),$,$,$)RATIONAL_B_SPLINE_CURVE((1.,2.)));")[0],
            (Doubles{0, 0, 1, 1}));
  EXPECT_EQ(knots("QUASI_UNIFORM_SURFACE('',1,1,((#1,#2,#3),(#4,#5,#6)),$,$,$,$);"),
            (std::vector<Doubles>{{0, 0, 1, 1}, {0, 0, 1, 2, 2}}));
  EXPECT_TRUE(refuses([&] { knots("BEZIER" + replaced(curve, ",#5", "")); }, "whole Bezier pieces"));
}

TEST(Step, DamageIsRefused) {
  EXPECT_TRUE(file_refused(step_file(""), "no splines"));
  EXPECT_TRUE(file_refused(step_curve.substr(0, step_curve.size() - 20), "cut short"));
  EXPECT_TRUE(file_refused(replaced(step_curve, "#5)", "#9)"), "file: #41: the control point #9 is missing"));
  EXPECT_TRUE(file_refused(replaced(step_curve, "#6 =", "#5 ="), "#5 is defined twice"));
  EXPECT_TRUE(file_refused(replaced(step_curve, "(3.,3.E+01)", "(3.)"), "differ in dimension"));
  EXPECT_TRUE(file_refused(replaced(step_curve, "(2,1,2)", "(2,2147483648,2)"), "limit"));
  EXPECT_TRUE(file_refused(replaced(step_curve, "(2,1,2)", "(2,2,2)"), "there are 6 knots"));
  EXPECT_TRUE(file_refused(replaced(step_curve, "(2,1,2)", std::string(1'000'000, '(')), "nesting"));
  EXPECT_TRUE(file_refused(replaced(step_curve, "2.E-02", "2 5"), "comma"));
  EXPECT_TRUE(file_refused(replaced(step_curve, ".UNSPECIFIED.);", ".UNSPECIFIED.)"), "semicolon"));
}

TEST(Step, AStringEndsWhereItsWriterMeant) {
  const std::string expected = canonical(step_curve);
  for (const char* name : {R"('abc\S\'def')", R"('abc\S\'')", R"('\S\', (\S\');')", R"('a\\S\')",
                           "'a\\S\n\\'b'", R"('\S\\\S\'')", R"('C:\S\')", R"('abc\S\''def')"}) {
    EXPECT_EQ(canonical(replaced(step_curve, "'a;b'", name)), expected) << name;
    EXPECT_EQ(canonical(replaced(step_curve, "'it''s; /* = #9'", name)), expected) << name;
  }
}

TEST(Step, ThePeriodicFormIsSpeltOut) {
  const auto curve = [](const std::string& degree_and_points, const std::string& knots) {
    return step_file("#7=B_SPLINE_CURVE_WITH_KNOTS(''," + degree_and_points + ",$,.T.,.F.," + knots + ",$);");
  };
  EXPECT_EQ(canonical(curve("3,(#1,#2,#3)", "(2,1,2),(0.,1.,4.)")),
            R"({"degree":[3],"knots":[[-4,-3,0,0,1,4,4,5,8]],"components":2,)"
            R"("coefficients":[1,10,2,20,3,30,1,10,2,20]})");
  const std::string tenths = curve("3,(#1,#2)", "(1,1,1),(0.,0.1,0.3)");
  EXPECT_EQ(splines_of(tenths, Decimals::exact)[0].knot_literals[0],
            (Literals{"-1/2", "-3/10", "-1/5", "0.", "0.1", "0.3", "2/5", "3/5", "7/10"}));
  EXPECT_TRUE(file_refused(curve("3,(#1,#2,#3)", "(2,2,1),(0.,1.,4.)"), "there are 5 knots"));

  const std::string surface = step_file(
      "#7=(B_SPLINE_SURFACE(1,1,((#1,#2,#3),(#4,#5,#6)),$,.T.,.T.,.U.)"
      "B_SPLINE_SURFACE_WITH_KNOTS((1,1,1),(1,1,1,1),(0.,1.,3.),(5.,6.,7.,9.),$)"
      "RATIONAL_B_SPLINE_SURFACE(((1.,2.,3.),(4.,5.,6.))));");
  const SplineData torus = splines_of(surface)[0].data;
  EXPECT_EQ(torus.knots, (std::vector<Doubles>{{-2, 0, 1, 3, 4}, {3, 5, 6, 7, 9, 10}}));
  EXPECT_EQ(torus.weights, (Doubles{1, 2, 3, 1, 4, 5, 6, 4, 1, 2, 3, 1}));
  for (std::size_t i = 0; i < torus.weights.size(); ++i)
    EXPECT_EQ(torus.coefficients[2 * i], torus.weights[i]);
}

/// A line, then the entity, whose parameters are broken after a delimiter.
std::string iges_file(std::string parameters, const std::string& global = ",,;", char delimiter = ',') {
  const std::string type = parameters.substr(0, 3);
  std::string text = fmt::format("{:72}S{:7}\n{:72}G{:7}\n", "Made for a test", 1, global, 1);
  text += fmt::format("{0:8}{1:8}{2:56}D{1:7}\n{0:8}{2:64}D{3:7}\n", 110, 1, "", 2);
  text += fmt::format("{0:>8}{1:8}{2:56}D{3:7}\n{0:>8}{2:64}D{4:7}\n", type, 2, "", 3, 4);
  text += fmt::format("{:64}{:8}P{:7}\n", "110,0.,0.,0.,1.,1.,1.;", 1, 1);
  for (int line = 2; !parameters.empty(); ++line) {
    const std::size_t length = parameters.size() <= 40 ? 40 : parameters.rfind(delimiter, 40) + 1;
    text += fmt::format("{:64}{:8}P{:07}\n", parameters.substr(0, length), 3, line);
    parameters.erase(0, length);
  }
  return text + fmt::format("{:72}T{:7}\n", "", 1);
}

const std::string iges_curve = "126,1,1,0,0,1,0,0.,0.,2.5D-1,.25,1.,1.,1.,2.,3.,4.,,6.,0.,0.125;";

TEST(Iges, ReadsACurveHoweverItIsSaved) {
  const std::string expected =
      R"({"degree":[1],"knots":[[0,0,0.25,0.25]],"components":3,"coefficients":[1,2,3,4,0,6]})";
  const std::string file = iges_file(iges_curve);
  EXPECT_EQ(canonical(file), expected);
  EXPECT_EQ(splines_of(file)[0].name, "file#3");
  for (const std::string& text : resaved(file)) EXPECT_EQ(canonical(text), expected) << text;
  EXPECT_EQ(canonical(replaced(file, "\n", "")), expected);
  EXPECT_EQ(canonical(replaced(file, "test", "t\xc3\xa9st")), expected);
  EXPECT_EQ(canonical(iges_file(replaced(replaced(iges_curve, ",", "/"), ";", "!"), "1H//1H!!", '/')),
            expected);
}

TEST(Iges, ASurfaceRunsUFastest) {
  EXPECT_EQ(canonical(iges_file("128,1,2,1,0,0,0,0,0,0,0.,0.,1.,1.,0.,1.,2.,3.,11.,21.,12.,22.,13.,23.,"
                                "1,1,0,2,1,0,1,2,0,2,2,0,1,3,0,2,3,0,0.,1.,0.,3.;")),
            R"({"degree":[1,0],"knots":[[0,0,1,1],[0,1,2,3]],"components":3,)"
            R"("coefficients":[1,1,0,1,2,0,1,3,0,2,1,0,2,2,0,2,3,0],"weights":[11,12,13,21,22,23]})");
}

TEST(Iges, UnequalWeightsAreKeptWhateverTheFlagSays) {
  EXPECT_EQ(splines_of(iges_file(replaced(iges_curve, ".25,1.,1.", ".25,1.,2.")))[0].data.weights,
            (Doubles{1, 2}));
}

TEST(Iges, DamageIsRefused) {
  const std::string file = iges_file(iges_curve);
  EXPECT_TRUE(file_refused(iges_file("116,0.,0.,0.;"), "no splines"));
  EXPECT_TRUE(file_refused(file.substr(0, file.size() - 81), "cut short"));
  EXPECT_TRUE(file_refused(replaced(file, "P0000003", "P0000004"), "missing or repeated"));
  EXPECT_TRUE(file_refused(replaced(file, "0.125;", "0.125,"), "do not end"));
  EXPECT_TRUE(file_refused(iges_file(replaced(iges_curve, "126,1,", "126,2,")), "#3: the parameters end"));
  EXPECT_TRUE(file_refused(iges_file(replaced(iges_curve, "126,1,1", "126,1,4000000000")), "limit"));
  EXPECT_TRUE(file_refused(iges_file(replaced(iges_curve, "126,1,", "126,-1,")), "negative"));
}

}  // namespace
}  // namespace splinecert::formats
