// Short ways to read from a string, and to ask why that was refused.
#pragma once

#include <gtest/gtest.h>

#include <stdexcept>
#include <string>
#include <vector>

#include <splinecert/formats/splines.hpp>

namespace splinecert::formats {

inline std::vector<NamedSpline> splines_of(const std::string& bytes, Decimals decimals = Decimals::nearest) {
  std::vector<std::string> notes;
  return parse_splines(bytes, "file", decimals, notes);
}

inline std::string canonical(const std::string& bytes) {
  return to_json(pick_spline(splines_of(bytes), std::nullopt).data);
}

template <class Work>
testing::AssertionResult refuses(Work work, const std::string& words) {
  try {
    work();
  } catch (const std::invalid_argument& error) {
    if (std::string(error.what()).find(words) != std::string::npos) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "the message lacks \"" << words << "\": " << error.what();
  }
  return testing::AssertionFailure() << "not refused; expected \"" << words << "\"";
}

inline testing::AssertionResult file_refused(const std::string& bytes, const std::string& words) {
  return refuses([&] { splines_of(bytes); }, words);
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  EXPECT_NE(text.find(from), std::string::npos) << from;
  for (std::size_t i = 0; (i = text.find(from, i)) != std::string::npos; i += to.size()) {
    text.replace(i, from.size(), to);
  }
  return text;
}

/// ASCII text in code units of so many bytes.
inline std::string widened(const std::string& text, std::size_t unit, bool big_endian) {
  std::string wide;
  for (const char c : text) {
    wide += big_endian ? std::string(unit - 1, '\0') + c : c + std::string(unit - 1, '\0');
  }
  return wide;
}

/// The same ASCII text as other systems save it.
inline std::vector<std::string> resaved(const std::string& text) {
  return {"\xef\xbb\xbf" + text,
          "\xff\xfe" + widened(text, 2, false),
          "\xfe\xff" + widened(text, 2, true),
          std::string("\xff\xfe\0\0", 4) + widened(text, 4, false),
          widened(text, 2, false),
          widened(text, 2, true),
          replaced(text, "\n", "\r\n"),
          replaced(text, "\n", "\r"),
          "\n" + replaced(text, "\n", " \n\n"),
          text.substr(0, text.size() - 1),
          text + "\x1a"};
}

}  // namespace splinecert::formats
