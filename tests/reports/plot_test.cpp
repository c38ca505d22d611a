#include "../../reports/src/plot.hpp"

#include "../../reports/src/scale.hpp"
#include "examples.hpp"

namespace splinecert::reports::examples {
namespace {

TEST(Scale, ValuesFallOnTheirTicks) {
  const Scale linear({"x"}, {-0.3, 1.2});
  ASSERT_EQ(linear.ticks().size(), 9U);
  EXPECT_EQ(linear.ticks()[0].markup, "−0.4");
  EXPECT_EQ(linear.ticks()[2].markup, "0");
  EXPECT_NEAR(linear.place(0), linear.ticks()[2].place, 1e-12);
  EXPECT_NEAR(linear.place(1.2), 1, 1e-12);

  const Scale logarithmic({"y", true}, {2e-3, 50});
  ASSERT_EQ(logarithmic.ticks().size(), 6U);
  EXPECT_EQ(logarithmic.ticks()[3].markup, "1");
  EXPECT_NEAR(logarithmic.place(1), logarithmic.ticks()[3].place, 1e-12);
}

TEST(Scale, AValueBeyondTheRangeIsOnAnEdgeThatSaysSo) {
  const Scale scale({.label = "y", .logarithmic = true, .most = 10}, {0, 1, 1e9, HUGE_VAL});
  EXPECT_EQ(scale.ticks().front().markup, "≤ 1");
  EXPECT_EQ(scale.ticks().back().markup, "≥ 10");
  EXPECT_EQ(scale.place(0), 0);
  EXPECT_EQ(scale.place(infinity), 1);
}

TEST(Scale, ReachesBothEndsOfTheDoubles) {
  const Scale huge({"x"}, {-1.7e308, 1.7e308});
  EXPECT_EQ(huge.ticks().front().markup, "−2e308");
  EXPECT_EQ(huge.ticks()[5].markup, "5e307");
  EXPECT_NEAR(huge.place(1e308), 0.75, 1e-12);

  const Scale tiny({"x"}, {0, 0x1p-1074});
  EXPECT_EQ(tiny.ticks().back().markup, "5e-324");
  EXPECT_NEAR(tiny.place(0x1p-1074), 4.9406564584 / 5, 1e-9);

  const double next = std::nextafter(1e308, infinity);
  const Scale narrow({"x"}, {1e308, next});
  EXPECT_EQ(narrow.label(), "x − 1e+308");
  EXPECT_GT(narrow.place(next) - narrow.place(1e308), 0.8);
  for (const double only : {1.7e308, 0x1p-1074}) EXPECT_NEAR(Scale({"x"}, {only}).place(only), 0.5, 0.1);
}

TEST(Plot, ANanBreaksTheLine) {
  const Plot plot{
      "t", {"x"}, {"y"}, {{"s", 0, Stroke::line, {{0, 0}, {0.5, 0}, {NAN, NAN}, {0.5, 1}, {1, 1}}}}};
  EXPECT_TRUE(says(to_svg(plot), "M96.0 336.0L354.0 336.0M354.0 48.0L612.0 48.0"));
}

}  // namespace
}  // namespace splinecert::reports::examples
