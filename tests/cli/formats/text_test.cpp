#include <cmath>

#include "reading.hpp"
#include "text/json_tree.hpp"
#include "text/unicode.hpp"

namespace splinecert::formats {
namespace {

TEST(JsonTree, KeepsValuesAndTexts) {
  const JsonTree tree =
      parse_json(R"( {"a": 1, "b": [0.10, -0, 18446744073709551615, "x\n", null, {}], "a": 5e-324} )");
  const Json root(tree);
  EXPECT_EQ(root.find("a")->number(), 0x1p-1074);
  EXPECT_FALSE(root.find("A"));
  const Json list = *root.find("b");
  EXPECT_TRUE(refuses([&] { static_cast<void>(list.find("0.10")); }, "must be an object"));
  EXPECT_EQ(list.begin().number(), 0.1);
  EXPECT_TRUE(std::signbit(list.begin().end().number()));
  EXPECT_EQ(root.dump(), R"({"a":1,"b":[0.10,-0,18446744073709551615,"x\n",null,{}],"a":5e-324})");
}

TEST(JsonTree, AWholeTextIsOneValue) {
  for (const std::string& text : std::vector<std::string>{"", "[1] 2", "[1] // x", {"[1]\0x", 5}}) {
    EXPECT_TRUE(refuses([&] { parse_json(text); }, "not valid JSON")) << text;
  }
}

TEST(Unicode, EveryEncodingBecomesUtf8) {
  using namespace std::string_literals;
  for (const std::string& bytes : {"\xef\xbb\xbfx\U0001d465"s, "\xff\xfex\0\x35\xd8\x65\xdc"s,
                                   "\xfe\xff\0x\xd8\x35\xdc\x65"s, "\0\0\xfe\xff\0\0\0x\0\x01\xd4\x65"s}) {
    EXPECT_EQ(to_utf8(bytes), "x\U0001d465");
  }
  EXPECT_EQ(to_utf8(""), "");
  EXPECT_TRUE(refuses([] { to_utf8("\xff\xfex\0\x35\xd8"s); }, "cut short"));
}

}  // namespace
}  // namespace splinecert::formats
