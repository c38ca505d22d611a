#include <gtest/gtest.h>

#include <splinecert/formats/digits.hpp>

namespace splinecert::formats {
namespace {

PrintedDigits column(std::initializer_list<const char*> entries, Precision precision = Precision::float64) {
  PrintedDigits digits(precision);
  for (const char* entry : entries) digits.see(entry);
  return digits;
}

TEST(PrintedDigits, SignificantDigitsScaleWithTheValue) {
  const PrintedDigits digits = column({"0.5", "123.457", "1.23457e-09", "nan"});
  EXPECT_DOUBLE_EQ(digits.unit("0.5"), 1e-6);
  EXPECT_DOUBLE_EQ(digits.unit("123.457"), 1e-3);
  EXPECT_DOUBLE_EQ(digits.unit("1.23457e-09"), 1e-14);
  EXPECT_EQ(digits.unit("1/3"), 0);
  EXPECT_TRUE(digits.looks_rounded("123.457"));
  EXPECT_FALSE(digits.looks_rounded("0.5"));
}

TEST(PrintedDigits, DecimalPlacesDoNot) {
  EXPECT_DOUBLE_EQ(column({"0.000012", "123.457001"}).unit("0.000012"), 1e-6);
  EXPECT_DOUBLE_EQ(column({"0.000000", "0.500000"}).unit("0.000000"), 1e-6);
  EXPECT_DOUBLE_EQ(column({"0.00000000000000012", "0.33333333333333331"}).unit("0.00000000000000012"), 1e-17);
}

TEST(PrintedDigits, ShortestRoundTripLosesNothing) {
  EXPECT_EQ(column({"0.5", "0.30000000000000004"}).unit("0.5"), 0);
  EXPECT_EQ(column({"0.5", "3.0", "-2.375"}).unit("0.5"), 0);
  EXPECT_EQ(column({"0.1", "0.333333343"}, Precision::float32).unit("0.1"), 0);
  EXPECT_GT(column({"0.1", "0.333333343"}).unit("0.1"), 0);
}

}  // namespace
}  // namespace splinecert::formats
