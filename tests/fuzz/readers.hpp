// What must hold of the readers whatever the bytes: they refuse with a printable message, or what they read
// is consistent. Any other exception escapes, and so is a finding.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <stdexcept>

#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/splines.hpp>
#include <splinecert/formats/table.hpp>

namespace splinecert::fuzz {

inline void require(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "not so: %s\n", claim);
  std::abort();
}

inline void require_printable(const std::string& message) {
  require(formats::printable(message) == message, "a message is printable");
}

inline std::string text_of(const std::uint8_t* data, std::size_t size) {
  return {data, data + size};
}

inline void try_splines(const std::string& bytes) {
  const auto decimals = bytes.size() % 2 == 0 ? formats::Decimals::nearest : formats::Decimals::exact;
  const auto layout = static_cast<formats::TckLayout>(bytes.size() % 3);
  std::vector<std::string> notes;
  std::vector<formats::NamedSpline> splines;
  try {
    splines = formats::parse_splines(bytes, "file", decimals, notes, layout);
  } catch (const std::invalid_argument& error) {
    require_printable(error.what());
    return;
  }
  require(std::ranges::any_of(splines, [](const auto& spline) { return spline.problem.empty(); }),
          "a file that is read has a sound spline");
  for (const std::string& note : notes) require_printable(note);
  for (const formats::NamedSpline& spline : splines) {
    require_printable(spline.problem);
    if (!spline.problem.empty()) continue;
    const auto again = formats::parse_splines(to_json(spline.data), "again", decimals, notes);
    require(again.size() == 1 && again[0].data == spline.data, "the canonical form reads back");
  }
}

/// The bits of every value, unless the table is refused.
inline std::optional<std::vector<std::uint64_t>> read_table(const std::string& bytes,
                                                            const formats::TableOptions& options,
                                                            std::size_t block_rows) {
  std::vector<std::uint64_t> values;
  try {
    const auto table = formats::TableReader::over(bytes, "file", options);
    for (formats::TableBlock block; table->read(block, block_rows);) {
      require(block.values.size() == block.rows.size() * options.columns, "each row is whole");
      require(block.texts.empty() || block.texts.size() == block.values.size(), "each value has its text");
      for (const double value : block.values) values.push_back(std::bit_cast<std::uint64_t>(value));
    }
  } catch (const std::invalid_argument& error) {
    require_printable(error.what());
    return std::nullopt;
  }
  return values;
}

inline void try_table(const std::string& bytes) {
  for (std::size_t columns = 1; columns <= 3; ++columns) {
    const formats::TableOptions options{
        .columns = columns,
        .keep_texts = bytes.size() % 2 == 0,
        .decimal_comma = bytes.size() % 5 == 0,
        .first_row = bytes.size() % 7 == 0 ? formats::FirstRow::names : formats::FirstRow::inferred,
        .note = [](std::string_view note) { require_printable(std::string(note)); }};
    if (const auto values = read_table(bytes, options, 2)) {
      formats::TableOptions other = options;
      other.keep_texts = !options.keep_texts;  // which also turns the short cut for plain rows on or off
      require(values == read_table(bytes, other, 1000), "neither the blocks nor the texts change the values");
    }
  }
}

}  // namespace splinecert::fuzz
