#include "step_syntax.hpp"

#include <charconv>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

/// Moves the text up to the next semicolon into `statement`. Returns false if there is none.
bool next_statement(std::string_view& file, std::string& statement) {
  statement.clear();
  const auto skip_past = [&](std::string_view end) {
    const std::size_t place = file.find(end);
    file.remove_prefix(place == std::string_view::npos ? file.size() : place + end.size());
  };
  while (!file.empty()) {
    const char c = file.front();
    file.remove_prefix(1);
    if (c == ';') return true;
    if (c == '\'') {  // a doubled apostrophe reads as two strings in a row, which comes to the same
      skip_past("'");
      statement += "''";
    } else if (c == '/' && consume(file, "*")) {
      skip_past("*/");
      statement += ' ';
    } else if (c != '\n' && c != '\r') {  // a line may be broken anywhere, even within a number
      statement += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    }
  }
  return false;
}

StepValue parse_step_value(std::string_view& text, std::size_t depth, std::size_t& count) {
  if (depth > limits::nesting) refuse("the nesting is deeper than the limit of {}", limits::nesting);
  if (++count > limits::numbers) refuse("there are more values than the limit of {}", limits::numbers);
  StepValue value;
  consume_while(text, is_blank);
  value.word = consume_while(text, [](char c) { return c != '(' && c != ')' && c != ',' && !is_blank(c); });
  consume_while(text, is_blank);
  value.has_list = consume(text, "(");
  if (!value.has_list) {
    if (value.word.empty()) refuse("a value or a closing bracket is missing before {}", quote(text));
    return value;
  }
  const bool complex = depth == 0 && value.word.empty();  // partial entities have no commas between them
  for (consume_while(text, is_blank); !consume(text, ")"); consume_while(text, is_blank)) {
    if (!complex && !value.list.empty() && !consume(text, ",")) {
      refuse("a comma or a closing bracket is missing before {}", quote(text));
    }
    value.list.push_back(parse_step_value(text, depth + 1, count));
  }
  return value;
}

}  // namespace

void for_each_step_record(std::string_view file,
                          const std::function<void(std::uint64_t, std::string_view)>& visit) {
  std::string statement;
  while (next_statement(file, statement)) {
    const std::string_view text = trimmed(statement);
    if (text == "END-ISO-10303-21") {
      if (file.find("ISO-10303-21") != std::string_view::npos) {
        refuse("another STEP file follows END-ISO-10303-21; keep them apart");
      }
      return;
    }
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos && !text.starts_with('#')) continue;  // a header entity or a section
    if (text.starts_with('<') || text.starts_with('@')) continue;  // an anchor or an outside value
    if (equals == std::string_view::npos || text.find('=', equals + 1) != std::string_view::npos) {
      refuse("{} is not one record; a semicolon or an equals sign is missing", quote(text));
    }
    visit(parse_step_reference(trimmed(text.substr(0, equals))), trimmed(text.substr(equals + 1)));
  }
  refuse("END-ISO-10303-21; is missing: the file is cut short, or a string or a comment is not closed");
}

StepValue parse_step_record(std::string_view text) {
  std::size_t count = 0;
  StepValue record = parse_step_value(text, 0, count);
  if (!text.empty()) refuse("{} follows the end of the record", quote(text));
  return record;
}

std::uint64_t parse_step_reference(std::string_view word) {
  if (word.starts_with('#')) {
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(word.data() + 1, word.data() + word.size(), number);
    if (error == std::errc() && end == word.data() + word.size()) return number;
  }
  refuse("{} is not an entity number such as #41", quote(word));
}

}  // namespace splinecert::formats
