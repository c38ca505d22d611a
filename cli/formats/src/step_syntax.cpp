#include "step_syntax.hpp"

#include <charconv>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

/// Splits a file at its semicolons.
///
/// In a string, \S\ takes the next character with it, even an apostrophe. Some writers do not know that, and
/// end a path with it or double that apostrophe. A file is theirs from the first statement whose strings
/// the standard's reading leaves out of place.
class Statements {
 public:
  explicit Statements(std::string_view file) : rest_(file) {}

  /// Returns false if no semicolon is left.
  bool next(std::string& statement) {
    const std::string_view start = rest_;
    took_apostrophe_ = false;
    const bool ended = scan(statement);
    if (!took_apostrophe_ || (ended && strings_are_in_place(statement))) return ended;
    standard_ = false;
    rest_ = start;
    return scan(statement);
  }

  [[nodiscard]] std::string_view rest() const { return rest_; }

 private:
  bool scan(std::string& statement) {
    statement.clear();
    while (!rest_.empty()) {
      const char c = take();
      if (c == ';') return true;
      if (c == '\'') {  // a doubled apostrophe reads as two strings in a row, which comes to the same
        skip_string();
        statement += "''";
      } else if (c == '/' && consume(rest_, "*")) {
        const std::size_t end = rest_.find("*/");
        rest_.remove_prefix(end == std::string_view::npos ? rest_.size() : end + 2);
        statement += ' ';
      } else if (!is_line_break(c)) {
        statement += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
      }
    }
    return false;
  }

  void skip_string() {
    constexpr std::string_view shift = R"(\S\)";
    std::size_t matched = 0;
    while (!rest_.empty()) {
      const char c = take();
      if (is_line_break(c)) continue;
      if (matched == shift.size()) {
        took_apostrophe_ = took_apostrophe_ || c == '\'';
        matched = 0;
      } else if (c == '\'') {
        return;
      } else {
        matched = standard_ && c == shift[matched] ? matched + 1 : 0;  // so \\ is one backslash, and no start
      }
    }
  }

  /// Each string is a whole attribute.
  static bool strings_are_in_place(std::string_view statement) {
    char before = ';';
    for (const char c : statement) {
      if (is_blank(c)) continue;
      if ((c == '\'' && !contains("(,'", before)) || (before == '\'' && !contains("),'", c))) return false;
      before = c;
    }
    return before != '\'';
  }

  /// A line may be broken anywhere, even within a number.
  static bool is_line_break(char c) { return c == '\n' || c == '\r'; }

  char take() {
    const char c = rest_.front();
    rest_.remove_prefix(1);
    return c;
  }

  std::string_view rest_;
  bool standard_ = true;
  bool took_apostrophe_ = false;
};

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
  for (Statements statements(file); statements.next(statement);) {
    const std::string_view text = trimmed(statement);
    if (text == "END-ISO-10303-21") {
      if (statements.rest().find("ISO-10303-21") != std::string_view::npos) {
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
