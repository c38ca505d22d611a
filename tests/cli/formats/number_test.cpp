#include <bit>
#include <cmath>
#include <random>

#include <splinecert/formats/exact.hpp>
#include <splinecert/formats/printable.hpp>

#include "reading.hpp"

namespace splinecert::formats {
namespace {

TEST(Number, EverySpellingGivesTheSameDouble) {
  for (const char* text : {"-0.375", " -.375 ", "-375.E-03", "-3.75D-01", "-0.0375d+1", "-3/8", "3/-8",
                           "-030/080", "-0x1.8p-2", "-0X.6", "\u22120.375", "-0.375+000", "-0.375\xc2\xa0"}) {
    EXPECT_EQ(parse_number(text), -0.375) << text;
  }
  EXPECT_EQ(parse_number("+0x1.dp0"), 0x1.dp0);
  EXPECT_EQ(parse_number("0.15-102"), 0.15e-102);
  EXPECT_EQ(parse_number("1/3"), 1.0 / 3);
  EXPECT_EQ(parse_number("0x1p-1074"), 5e-324);
  EXPECT_EQ(parse_number("1e-400"), 0);
  EXPECT_EQ(parse_number("9007199254740993." + std::string(100, '0') + "1"), 9007199254740994.0);
  EXPECT_TRUE(std::signbit(parse_number("-0")));
  EXPECT_TRUE(std::isnan(parse_number("NaN")));
  EXPECT_EQ(parse_number("-Infinity"), -INFINITY);
}

TEST(Number, NothingElseIsANumber) {
  for (const char* text :
       {"", ".", "-", "+-1", "1e", "1.2.3", "1 2", "1,5", "1/2/3", "1.5/2", "0x", "1-200", "1_0", "5%"}) {
    EXPECT_TRUE(refuses([&] { parse_number(text); }, "not a number")) << text;
  }
  EXPECT_TRUE(refuses([] { parse_number("1/00"); }, "divides by zero"));
  EXPECT_TRUE(refuses([] { parse_number("1e309"); }, "too large"));
  EXPECT_TRUE(refuses([] { parse_number(std::string(100'001, '1')); }, "limit"));
  for (const char* text : {"1e999999999", "1e-999999999", "0e99999999999999999999999", "0x1p-999999999"}) {
    EXPECT_TRUE(refuses([&] { parse_exact(text, Decimals::exact); }, "exponent")) << text;
  }
}

TEST(Number, OnlyFractionsAreExactUnlessAsked) {
  const auto exact = [](const char* text, Decimals decimals) { return parse_exact(text, decimals).str(); };
  EXPECT_EQ(exact("0.1", Decimals::nearest), "3602879701896397/36028797018963968");
  EXPECT_EQ(exact("0.1", Decimals::exact), "1/10");
  EXPECT_EQ(exact("-010/030", Decimals::nearest), "-1/3");
  EXPECT_EQ(exact("1.25D+2", Decimals::exact), "125");
  EXPECT_EQ(exact("0x1.8p-2", Decimals::exact), "3/8");
  EXPECT_EQ(exact("9007199254740993", Decimals::nearest), "9007199254740992");
  EXPECT_EQ(exact("9007199254740993", Decimals::exact), "9007199254740993");
}

TEST(Number, WhatIsWrittenReadsBack) {
  std::mt19937_64 random(1);  // NOLINT(bugprone-random-generator-seed)
  for (int i = 0; i < 5000; ++i) {
    const auto value = std::bit_cast<double>(random() >> (i % 10 == 0 ? 12 : 0));
    if (!std::isfinite(value)) continue;
    std::string text;
    append_number(text, value);
    ASSERT_EQ(parse_number(text), value) << text;
    ASSERT_EQ(reference::nearest(parse_exact(text, Decimals::exact)), value) << text;
  }
}

TEST(Number, AnExactSplineReadsBackExactly) {
  const std::string json =
      R"({"degree":[0],"knots":[["-1/3",2,3]],"components":1,"coefficients":["9007199254740993/1",-7],)"
      R"("weights":[1,"1/10"]})";
  EXPECT_EQ(to_exact_json(to_exact(splines_of(json)[0])), json);
  EXPECT_EQ(to_literal_json(splines_of(json)[0]), json);
  EXPECT_EQ(to_exact_json(to_exact(splines_of(replaced(json, "\"1/10\"", "0.1"), Decimals::exact)[0])), json);
}

TEST(Printable, ControlCharactersAreEscaped) {
  EXPECT_EQ(printable("a\x1b[2J\n\xc2\x9b\xff\xc3\xa9"), "a\\x1b[2J\n\\xc2\\x9b\\xff\xc3\xa9");
  EXPECT_EQ(quote("a\nb"), "\"a\\x0ab\"");
  EXPECT_LT(quote(std::string(1000, 'a')).size(), 60U);
}

}  // namespace
}  // namespace splinecert::formats
