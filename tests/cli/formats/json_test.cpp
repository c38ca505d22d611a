#include "reading.hpp"

namespace splinecert::formats {
namespace {

const std::string curve =
    R"({"degree":[2],"knots":[[0,0,0,1,3,4,4,4]],"components":1,"coefficients":[2,-1,3,0,5]})";
const std::string typed_curve =
    "{\"degree\": 2,\n\"knots\": [0,0,0,1,3,4,4,4],\n\"coefficients\": [2,-1,3,0,5]}\n";
const std::string surface_axes = R"({"degree":[1,0],"knots":[[0,0,1,1],[0,1,2,3]],)";

std::string curve_with(const std::string& more) {
  return replaced(curve, "}", "," + more + "}");
}

TEST(Json, EveryFormGivesTheSameSpline) {
  for (
      const std::string& text : std::vector<std::string>{
          curve, typed_curve, "[" + curve + "]",
          R"({"Degree":"2"," KNOTS":[0,0,0,"1D0","6/2","0x4",4.0,4e0],"coefficients":[[2],[-1],[3],[0],[5]]})",
          R"({"degree":2.0,"knots":[0,1,3,4],"multiplicities":[3,1,1,3],"coefficients":[2,-1,3,0,5]})",
          R"({"t":[0,0,0,1,3,4,4,4],"c":[2,-1,3,0,5],"k":2})",
          R"({"T":[0,0,0,1,3,4,4,4],"C":[2,-1,3,0,5,0,0,0],"K":2})",
          "[[0,0,0,1,3,4,4,4],[2,-1,3,0,5,0,0,0],2]",
          "# title\n// more\n" + replaced(typed_curve, "2,\n", "2, /* n */\n") + "// end",
          curve_with("\"name\":\"Fl\xfcgel\",\"weights\":null"),
          std::string(R"({"shape":{"data":[{"degree":2,"knotvector":[0,0,0,1,3,4,4,4],"delta":0.1,)") +
              R"("ControlPoints":{"points":[[2],[-1],[3],[0],[5]]}}]}})"}) {
    EXPECT_EQ(canonical(text), curve) << text;
  }
  for (const std::string& text : resaved(typed_curve)) EXPECT_EQ(canonical(text), curve) << text;
  EXPECT_EQ(canonical(replaced(curve, "3,0,5", "3,-0,5")), replaced(curve, "3,0,5", "3,-0.0,5"));
}

TEST(Json, NestedCoefficientsHaveNumPysShape) {
  const auto flat = [](int components) {
    return surface_axes + "\"components\":" + std::to_string(components) + ",\"coefficients\":[1,2,3,4,5,6" +
           (components == 2 ? ",7,8,9,10,11,12]}" : "]}");
  };
  const auto nested = [](const char* list) { return surface_axes + "\"coefficients\":" + list + "}"; };
  EXPECT_EQ(canonical(nested("[[1,2,3],[4,5,6]]")), flat(1));
  EXPECT_EQ(canonical(nested("[[[1,2],[3,4],[5,6]],[[7,8],[9,10],[11,12]]]")), flat(2));
  EXPECT_EQ(canonical(nested("[[1,2],[3,4],[5,6],[7,8],[9,10],[11,12]]")), flat(2));
  EXPECT_TRUE(file_refused(nested("[[1,2],[3,4],[5,6]]"), "along axis 0"));
  EXPECT_TRUE(file_refused(nested("[[1,2,3,4],[5,6]]"), "coefficients[1]"));
  EXPECT_TRUE(file_refused(nested(R"([1,2,3,4,5,6],"weights":[[1,2],[3,4],[5,6]])"), "shape"));
  EXPECT_TRUE(file_refused(nested(R"([[1,2,3],[4,5,6]],"components":3)"), "components is 3"));
}

TEST(Json, AGeomdlVolumeRunsVThenUThenW) {
  const std::string volume =
      R"({"shape":{"type":"volume","count":1,"data":[{"degree_u":0,"degree_v":0,"degree_w":0,"size_u":2,)"
      R"("size_v":3,"size_w":2,"knotvector_u":[0,1,2],"knotvector_v":[0,1,2,3],"knotvector_w":[0,1,2],)"
      R"("rational":true,"control_points":{"weights":[111,121,131,211,221,231,112,122,132,212,222,232],)"
      R"("points":[[111],[121],[131],[211],[221],[231],[112],[122],[132],[212],[222],[232]]}}]}})";
  const std::vector<double> row_major{111, 112, 121, 122, 131, 132, 211, 212, 221, 222, 231, 232};
  EXPECT_EQ(splines_of(volume)[0].data.coefficients, row_major);
  EXPECT_EQ(splines_of(volume)[0].data.weights, row_major);
  EXPECT_TRUE(file_refused(replaced(volume, "weights", "weight"), "did you mean \"weights\""));
  EXPECT_TRUE(file_refused(replaced(volume, "\"count\":1", "\"count\":2"), "count is 2"));
  EXPECT_TRUE(file_refused(replaced(volume, "\"size_u\":2", "\"size_u\":3"), "product of the sizes"));
}

TEST(Json, SeveralSplinesAreNumberedAndPicked) {
  const std::string two = curve + "\n" + replaced(curve, "5]", "6]") + "\n";
  EXPECT_EQ(splines_of(curve)[0].name, "file");
  EXPECT_EQ(pick_spline(splines_of(two), 1).name, "file[1]");
  EXPECT_EQ(pick_spline(splines_of(two), 1).data.coefficients.back(), 6);
  EXPECT_TRUE(refuses([&] { pick_spline(splines_of(two), std::nullopt); }, "--index"));
  EXPECT_TRUE(refuses([&] { pick_spline(splines_of(two), 2); }, "from 0 to 1"));
  const auto one_bad = splines_of(replaced(two, ",5]", "]"));
  EXPECT_TRUE(refuses([&] { pick_spline(one_bad, 0); }, "file: spline 0: "));
  EXPECT_EQ(pick_spline(one_bad, 1).data.coefficients.back(), 6);
}

TEST(Json, NoKeyIsIgnoredInSilence) {
  EXPECT_TRUE(file_refused(curve_with(R"("weight":[1,1,1,1,2])"), "did you mean \"weights\""));
  EXPECT_TRUE(file_refused(curve_with(R"("w":[1,1,1,1,2])"), "unknown key \"w\""));
  EXPECT_TRUE(file_refused(curve_with(R"("closed":true)"), "unknown key"));
  EXPECT_TRUE(file_refused(curve_with(R"("degree":[2])"), "twice"));
  EXPECT_TRUE(file_refused(curve_with(R"("DEGREE":[2])"), "twice"));
  EXPECT_TRUE(file_refused(curve_with(R"("\u001b[2J":1)"), "\\x1b[2J"));
  EXPECT_TRUE(file_refused(replaced(curve, "degree", "order"), "order less one"));
  std::vector<std::string> notes;
  parse_splines(curve_with(R"("units":"mm")"), "file", Decimals::nearest, notes);
  EXPECT_EQ(notes, std::vector<std::string>{"file: the unknown key \"units\" is ignored"});
}

TEST(Json, OtherConventionsAreNamed) {
  EXPECT_TRUE(file_refused(replaced(curve, "[2],", "[3],"), "looks like the order"));
  EXPECT_TRUE(file_refused(replaced(curve, "0,0,0,1,3,4,4,4", "0,0,1,3,4,4"), "openNURBS"));
  EXPECT_TRUE(
      file_refused(R"({"degree":2,"knots":[0,0,1,1],"coefficients":[[1,2],[3,4],[5,6]]})", "openNURBS"));
  EXPECT_TRUE(file_refused(R"({"degree":1,"knots":[0,1,2,3],"coefficients":[1,2,3,4]})", "openNURBS"));
  EXPECT_TRUE(
      file_refused(R"({"degree":1,"knots":[0,0,1,1],"coefficients":[[1,2],[3,4],[5,6]]})", "transpose"));
  EXPECT_TRUE(file_refused("[[0,0,1,1],[0,0,1,1],[1,2,3,4]]", "add its two degrees"));
  EXPECT_TRUE(file_refused("[[np.float64(0.0)]]", "tolist"));
}

TEST(Json, BadSplinesAreRefusedWithThePlace) {
  EXPECT_TRUE(file_refused(replaced(curve, "1,3,4", "3,1,4"), "file: knots[4] = 1 is less"));
  EXPECT_TRUE(file_refused(replaced(typed_curve, "1,3,4", "1,NaN,4"), "line 2, column 19, at knots[4]: NaN"));
  EXPECT_TRUE(file_refused(replaced(typed_curve, "1,3,4", "1,-Infinity,4"), "knots[4]: Infinity"));
  EXPECT_TRUE(file_refused(replaced(typed_curve, "1,3,4", "1,null,4"), "knots[4]: there is null"));
  EXPECT_TRUE(file_refused(replaced(typed_curve, "1,3,4", "1,\"inf\",4"), "knots[4] = inf"));
  EXPECT_TRUE(file_refused(replaced(curve, "[2],", "[2.5],"), "whole number"));
  EXPECT_TRUE(file_refused(replaced(curve, "5]", "5,]"), "remove the comma"));
  EXPECT_TRUE(file_refused(curve_with(R"("weights":[])"), "weights is empty"));
  EXPECT_TRUE(file_refused(curve + "}", "follows the end"));
  EXPECT_TRUE(file_refused(curve.substr(0, 30), "cut short"));
  EXPECT_TRUE(file_refused(" \n", "empty"));
  EXPECT_TRUE(file_refused(curve_with("\"name\":\"\x95\\\""), "not in UTF-8"));  // Shift JIS
  EXPECT_TRUE(file_refused("[]", "no splines"));
  EXPECT_TRUE(file_refused("x,y\n", "not JSON, STEP or IGES"));
  EXPECT_TRUE(file_refused("\xff\xfe" + widened(curve, 2, false) + "x", "UTF-16LE"));
}

TEST(Json, LimitsAreKept) {
  EXPECT_TRUE(file_refused(replaced(curve, "[2],", "[4294967298],"), "the limit is 256"));
  EXPECT_TRUE(file_refused(std::string(1'000'000, '['), "nesting"));
  EXPECT_TRUE(file_refused(replaced(curve, "5]", "1e999999999]"), "too large"));
  EXPECT_TRUE(file_refused(replaced(curve, "5]", "1e-999999999]"), "exponent"));
  EXPECT_TRUE(file_refused(curve_with(R"("multiplicities":[1,1,1,2147483648,1,1,1,1])"), "limit"));
  EXPECT_TRUE(
      file_refused(replaced(curve, "\"components\":1", "\"components\":18446744073709551617"), "limit"));
  // 256^8 wraps around to 0 in 64 bits.
  EXPECT_TRUE(file_refused(
      R"({"degree":0,"knots":[[0,1],[0,1],[0,1],[0,1],[0,1],[0,1],[0,1],[0,1]],"coefficients":[],)"
      R"("multiplicities":[[256,1],[256,1],[256,1],[256,1],[256,1],[256,1],[256,1],[256,1]]})",
      "limit"));
}

}  // namespace
}  // namespace splinecert::formats
