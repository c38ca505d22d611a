// The syntax of a STEP exchange file (ISO 10303-21), whatever its entities mean.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace splinecert::formats {

/// A word such as `2.E-02`, `#41` or `.T.`; a list; or a word with a list, such as an entity.
struct StepValue {
  std::string_view word;
  bool has_list = false;
  std::vector<StepValue> list;
};

/// Calls `visit` with the number and the text of each `#number = text;`. The text is in upper case, with no
/// comments or line breaks, and its strings are emptied.
void for_each_step_record(std::string_view file,
                          const std::function<void(std::uint64_t, std::string_view)>& visit);

/// Parses such a text. A complex record is a list, without a word, of its partial entities.
StepValue parse_step_record(std::string_view text);

/// The number in `#41`.
std::uint64_t parse_step_reference(std::string_view word);

}  // namespace splinecert::formats
