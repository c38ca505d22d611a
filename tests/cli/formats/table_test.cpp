#include <bit>
#include <cstring>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/table.hpp>

#include "reading.hpp"

namespace splinecert::formats {
namespace {

std::vector<double> values_of(const std::string& bytes, const TableOptions& options = {2},
                              std::size_t rows = 2) {
  const auto table = TableReader::over(bytes, "file", options);
  std::vector<double> values;
  for (TableBlock block; table->read(block, rows);) {
    EXPECT_LE(block.rows.size(), rows);
    values.insert(values.end(), block.values.begin(), block.values.end());
  }
  return values;
}

testing::AssertionResult table_refused(const std::string& bytes, const std::string& words,
                                       std::size_t columns = 2) {
  return refuses([&] { values_of(bytes, {columns}); }, words);
}

const std::string clean_table = "0.5,-1\n2,0.125\n3,4\n";
const std::vector<double> clean_values{0.5, -1, 2, 0.125, 3, 4};

TEST(TextTable, EveryFormGivesTheSameNumbers) {
  const auto with = [](const char* from, const char* to) { return replaced(clean_table, from, to); };
  for (const std::string& text :
       std::vector<std::string>{clean_table,
                                with(",", "\t"),
                                with(",", "   "),
                                with(",", " , "),
                                with(",", ";"),
                                with(",", "|"),
                                with("\n", ",,\n,,,\n"),
                                with("\n", " # a note\n"),
                                replaced(with(",", ";"), ".", ","),
                                replaced(with(",", "\t"), ".", ","),
                                "x,y\n" + clean_table,
                                "Run 3 of 2024-01-02\n" + clean_table,
                                "2024 results\n\n\"x, in m\",f(x1)\n" + clean_table,
                                "Table 1\n" + with(",", " "),
                                "sep=;\nx;y\n" + with(",", ";"),
                                "# a\n% b\n" + with("-1\n", "-1\n// c\n! d\n"),
                                "L\xe4nge,y\n" + clean_table,
                                "\"0.5\",\"-1\"\n\"2\",'0.125'\n3,\" 4\"\n",
                                "\"0,5\",-1\n2,\"0,125\"\n3,4\n",
                                " 5.0D-01 -1.0D+00\n +2. 1/8\n 0x3 0.4+001\n",
                                ",x,y\n0,0.5,-1\n1,2,0.125\n2,3,4\n",
                                "\tx\ty\n0\t0.5\t-1\n1\t2\t0.125\n2\t3\t4\n",
                                ",0,1\n0,0.5,-1\n1,2,0.125\n2,3,4\n",
                                ";0;1\n0;0,5;-1\n1;2;0,125\n2;3;4\n",
                                "\t0\t1\n0\t0.5\t-1\n1\t2\t0.125\n2\t3\t4\n",
                                "Unnamed: 0\tx\ty\n0\t0.5\t-1\n1\t2\t0.125\n2\t3\t4\n",
                                ",Unnamed: 0,0,1\n0,0,0.5,-1\n1,1,2,0.125\n2,2,3,4\n",
                                "Unnamed: 0,y\n" + clean_table,
                                ",x,y\n,-,mm\n0,0.5,-1\n1,2,0.125\n2,3,4\n",
                                "x,y\n[1],(10^3 kg)\n" + clean_table,
                                "np.float32(0.5),np.int64(-1)\n2,numpy.float64(0.125)\n3,4\n",
                                ",x,y\n,0.5,-1\n,2,0.125\n,3,4\n"}) {
    EXPECT_EQ(values_of(text), clean_values) << text;
  }
  for (const std::string& text : resaved(clean_table)) EXPECT_EQ(values_of(text), clean_values) << text;
}

TEST(TextTable, ColumnsOfTextArePassedOver) {
  for (const std::string text : {
           "name,x,y\na,0.5,-1\nb,2,0.125\nc,3,4\n",
           "a,0.5,-1\nb,2,0.125\nc,3,4",
           // NOLINTNEXTLINE(bugprone-suspicious-missing-comma): one table, on two lines
           "Run 3\nx,day,y,note\n0.5,2024-01-02,-1,ok\n# none\n2,2024-01-03,0.125,\n3,,4,\"\"\"a\"\", 1, "
           "b\"\n",
           "name,x,y\na,0.5,-1\n17,2,0.125\n,3,4\n",
           "a,0.5,-1\nb,2,0.125\n,3,4\n",
           "x,y,note\n0.5,-1,ok\n2,0.125,\n3,4,ok\n",
           "x,y,note\n0.5,-1,\n2,0.125,ok\n3,4\n",
           "x\ty\tnote\n0.5\t-1\t\n2\t0.125\tsee page 2\n3\t4\n",
           "name\tx\ty\nfirst one\t0,5\t-1\n\t2\t0,125\nno 3\t3\t4\n",
           "Name;x;y\nA, B;0,5;-1\nC;2;0,125\nD;3;4\n",
           "0.5 -1 as it was\n2 0.125 off by 0.1\n3 4 fine\n",
           ",name,x,y\n0,a,0.5,-1\n1,b,2,0.125\n2,c,3,4\n",
           "\"x\" \"y\"\n\"a\" 0.5 -1\n\"b\" 2 0.125\n\"c\" 3 4\n",
           "| name | x | y |\n| --- | --: | --: |\n| a | 0.5 | -1 |\n| b | 2 | 0.125 |\n| c | 3 | 4 |\n",
       }) {
    EXPECT_EQ(values_of(text), clean_values) << text;
  }
  std::string text = "name,x\n";
  std::vector<double> values;
  for (int i = 0; i < 300; ++i) {
    text += "row," + std::to_string(i) + "\n";
    values.push_back(i);
  }
  EXPECT_EQ(values_of(text, {1}), values);
}

TEST(TextTable, AColumnOfTextHidesNoDamage) {
  const std::string rows = "a,0.5,-1\nb,2,0.125\nc,3,4\n";
  for (const std::string row :
       {"d,0.5x,1", "d,NA,1", "d,,1", "d,1", "7,0.5", "0.5,1,2", "d,1,2,3", "Total,5.5,3.125"}) {
    EXPECT_TRUE(table_refused("name,x,y\n" + row + "\n" + rows, "file, line ")) << row;
    EXPECT_TRUE(table_refused("name,x,y\n" + rows + row + "\n" + rows, "file, line 5: ")) << row;
  }
  EXPECT_TRUE(table_refused("name,x,y\na,0.5,-1\nd,oops,bad\n" + rows, "file, line 3: "));
  EXPECT_TRUE(table_refused("x,y,note\nabout 0.5,-1,ok\n2,0.125,\n", "file, line 2: "));
  EXPECT_TRUE(table_refused("Run 1,5\nRun 2,5\n", "is not a row of numbers", 1));
  EXPECT_TRUE(table_refused("x,y\n" + clean_table + "1,2,ok\n", "has 3 columns"));
}

TEST(TextTable, AMarkdownFenceHoldsTheTable) {
  for (const std::string& text : std::vector<std::string>{
           "```\n" + clean_table + "```", "~~~csv\nx,y\n" + clean_table + "~~~\n\n",
           "2 columns, 3 rows:\n```sh\n./run 1.5\n```\n```csv\n" + clean_table + "```\nThat is all.\n",
           "```\nname,x,y\na,0.5,-1\nb,2,0.125\nc,3,4\n```\nThat is all.\n"}) {
    EXPECT_EQ(values_of(text), clean_values) << text;
  }
  EXPECT_TRUE(table_refused("```\n" + clean_table + "```\n```\n1,2\n```\n", "line 7: a row stands after"));
  EXPECT_TRUE(table_refused("```\na,1,2\nb,3,4\n```\nc,5,6\n", "line 5: a row stands after"));
  EXPECT_TRUE(table_refused(clean_table + "```\n", "line 4: "));
}

TEST(TextTable, TheLimitOnALineIsExact) {
  const std::string longest = "1 #" + std::string(limits::line_bytes - 3, '.');
  for (const char* end : {"", "\n", "\r\n"}) {
    EXPECT_EQ(values_of("2\n" + longest + end, {1}), (std::vector{2.0, 1.0}));
    EXPECT_TRUE(table_refused("2\n" + longest + "." + end, "line 2 is longer than the limit", 1));
  }
}

TEST(TextTable, NothingIsLostWhereChunksMeet) {
  std::string text;
  std::vector<double> values;
  for (int i = 0; i < 30'000; ++i) {
    text += std::to_string(i) + "\r\n";
    values.push_back(i);
  }
  EXPECT_EQ(values_of(text, {1}, 999), values);
  EXPECT_EQ(values_of("\xff\xfe" + widened(text, 2, false), {1}, 999), values);
  for (std::size_t shift = 0; shift < 7; ++shift) {
    EXPECT_TRUE(table_refused(std::string(shift, ' ') + text + "x", "line 30001:", 1));
  }
}

TEST(TextTable, ADoubtfulCommaIsNeverGuessed) {
  EXPECT_TRUE(table_refused("0,5\n1,25\n", "--decimal-comma", 1));
  EXPECT_TRUE(table_refused("0\n1,25\n", "--decimal-comma", 1));
  EXPECT_TRUE(table_refused("1,234\t2\n", "decimals or thousands"));
  EXPECT_TRUE(table_refused("\"1,234\",2.5\n", "one decimal mark"));
  EXPECT_TRUE(table_refused("1.234;2\n0,5;3\n", "one decimal mark"));
  EXPECT_TRUE(table_refused("1;2\n1.234,5;3\n", "thousands"));
  EXPECT_TRUE(table_refused("0,5,1,5\n", "semicolons"));
  EXPECT_EQ(values_of("0,5\n1,234\n2\n", {1, "", false, true}), (std::vector{0.5, 1.234, 2.0}));
  EXPECT_EQ(values_of("1,234;2\n"), (std::vector{1.234, 2.0}));
}

TEST(TextTable, ADamagedRowIsNeverSkipped) {
  for (const char* row : {"0.5x,1", "O.5,1", "0.5,abc", "abc,1", "NA,NA", "#N/A,1", "#WERT!,1", "#NV,1",
                          "####,1", "0.5,,1", "0.5", "1,2,3"}) {
    EXPECT_TRUE(table_refused(row + ("\n" + clean_table), "file, line 1: ")) << row;
    EXPECT_TRUE(table_refused("x,y\n" + (row + ("\n" + clean_table)), "file, line 2: ")) << row;
    EXPECT_TRUE(table_refused(clean_table + row, "file, line 4: ")) << row;
  }
  for (const std::string row : {"O.5", "\u200b2", "\uff12", "about 0.5"}) {
    EXPECT_TRUE(table_refused(row + "\n1\n", "line 1: ", 1)) << row;
  }
  EXPECT_TRUE(table_refused("x\n1\n\"\"\n2\n", "line 3: a cell is empty", 1));
  EXPECT_TRUE(table_refused("x\n\"\"\n2\n", "line 2: a cell is empty", 1));
  for (const std::string row : {"(0.5,1)", "[2]", "1/", "np.float16(0.1)", "np.float32(1e39)"}) {
    EXPECT_TRUE(table_refused("x\n" + row + "\n1\n", "line 2: ", 1)) << row;
  }
  EXPECT_TRUE(table_refused("0.5,99x\nfoo,bar\n4,5\n", "line 1: "));
  EXPECT_TRUE(table_refused("\"x\"\n\"1\" 0.5\n", "first column has no name"));
  EXPECT_EQ(values_of("########\n#x,y\n\"x\"\n\"1\" 0.5\n", {1, ""}), std::vector{0.5});
  EXPECT_TRUE(table_refused("x\nabout 2\n1\n", "line 2: ", 1));
  EXPECT_TRUE(table_refused(clean_table + "x,y\n", "line 4: "));
  EXPECT_TRUE(table_refused(",x\n0,0.5\n", "first column has no name"));
  EXPECT_TRUE(table_refused(clean_table + "\x1b[2J,1\n", "\\x1b[2J"));
}

TEST(TextTable, WhatIsNoTableIsRefused) {
  for (const char* text : {"", "\n\n", "x,y\n", "# 1,2\n"}) EXPECT_TRUE(table_refused(text, "no rows"));
  EXPECT_TRUE(table_refused("PK\x03\x04", "zip"));
  EXPECT_TRUE(table_refused(clean_table + '\0', "not text"));
  EXPECT_TRUE(table_refused(std::string(5 << 20, '1'), "longer than the limit"));
}

TEST(TextTable, KeepsLinesAndTexts) {
  const auto table = TableReader::over("x;y\n\n+1,50D0;1/3\n", "file", {2, "", true});
  TableBlock block;
  ASSERT_TRUE(table->read(block, 10));
  EXPECT_EQ(block.texts, (std::vector<std::string>{"1.50e0", "1/3"}));
  EXPECT_EQ(table->place(block.rows.at(0)), "file, line 3");
}

template <class Element>
std::string npy_file(const std::string& type, const std::string& rest, const std::vector<Element>& elements) {
  const std::string header = "{'descr': '" + type + "', 'fortran_order': " + rest + ", }\n";
  std::string bytes = std::string("\x93NUMPY\x01\0", 8) + static_cast<char>(header.size()) + '\0' + header;
  for (const Element element : elements) {
    std::string raw(sizeof element, '\0');
    std::memcpy(raw.data(), &element, sizeof element);
    const bool swapped = (type[0] == '>') != (std::endian::native == std::endian::big);
    bytes += swapped ? std::string(raw.rbegin(), raw.rend()) : raw;
  }
  return bytes;
}

TEST(Npy, ReadsEitherOrderAndEitherEnd) {
  EXPECT_EQ(values_of(npy_file("<f8", "False, 'shape': (3, 2)", clean_values)), clean_values);
  EXPECT_EQ(values_of(npy_file<float>(">f4", "True, 'shape': (3L, 2L)", {0.5, 2, 3, -1, 0.125, 4})),
            clean_values);
  EXPECT_EQ(values_of(npy_file<std::int16_t>("<i2", "False, 'shape': (2,)", {-3, 7}), {1}),
            (std::vector{-3.0, 7.0}));
  EXPECT_EQ(values_of(npy_file<std::uint8_t>("|u1", "False, 'shape': ()", {200}), {1}), std::vector{200.0});
}

TEST(Npy, DamageIsRefused) {
  const auto shaped = [](const std::string& shape) {
    return npy_file("<f8", "False, 'shape': " + shape, clean_values);
  };
  EXPECT_TRUE(table_refused(shaped("(4, 2)"), "cut short"));
  EXPECT_TRUE(table_refused(shaped("(2, 2)"), "more bytes"));
  EXPECT_TRUE(table_refused(shaped("(2, 3)"), "transpose"));
  EXPECT_TRUE(table_refused(shaped("(0, 2)"), "no rows"));
  EXPECT_TRUE(table_refused(shaped("(1, 3, 2)"), "3 dimensions"));
  EXPECT_TRUE(table_refused(shaped("(9223372036854775811, 2)"), "header"));
  EXPECT_TRUE(table_refused(shaped("(3, 2)").substr(0, 20), "header"));
  EXPECT_TRUE(table_refused(replaced(shaped("(3, 2)"), "<f8", "<c8"), "type"));
}

}  // namespace
}  // namespace splinecert::formats
