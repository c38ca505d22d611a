#include "script.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace adapter {
namespace {

std::string literal(int value) {
  return std::to_string(value);
}

std::string literal(double value) {
  if (std::isnan(value)) return "__builtin_nan(\"\")";
  std::array<char, 32> digits{};
  const std::string text(digits.data(),
                         std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string literal(const std::string& text) {
  return '"' + text + '"';
}

template <class Number>
std::string literal(const std::vector<Number>& values) {
  std::string text;
  for (const Number& value : values) text += (text.empty() ? "" : ", ") + literal(value);
  return "{" + text + "}";
}

std::string declaration(std::string_view type, std::string_view name, const std::string& value) {
  return "  " + std::string(type) + " " + std::string(name) + " = " + value + ";\n";
}

}  // namespace

std::string laid_out(std::string_view statements, int depth) {
  std::string text;
  int parentheses = 0;
  for (const char letter : statements) {
    if (letter == '(') ++parentheses;
    if (letter == ')') --parentheses;
    const bool outermost = parentheses == 0;
    if (outermost && letter == '}') --depth;
    if (text.empty() || text.back() == '\n') {
      if (letter == ' ') continue;
      text.append(2 * static_cast<std::size_t>(depth), ' ');
    }
    text += letter;
    if (outermost && letter == '{') ++depth;
    if (outermost && (letter == '{' || letter == '}' || letter == ';')) text += '\n';
  }
  return text;
}

bool Script::runs(std::string_view statements) {
  if (purpose_ == Purpose::show) body_ += laid_out(statements, 1);
  return purpose_ == Purpose::run;
}

void Script::given(std::string_view name, int value) {
  if (purpose_ == Purpose::show) body_ += declaration("const int", name, literal(value));
}

void Script::given(std::string_view name, double value) {
  if (purpose_ == Purpose::show) body_ += declaration("double", name, literal(value));
}

void Script::given(std::string_view name, const std::vector<int>& values) {
  if (purpose_ == Purpose::show) body_ += declaration("std::vector<int>", name, literal(values));
}

void Script::given(std::string_view name, const Numbers& values) {
  if (purpose_ == Purpose::show) body_ += declaration("Numbers", name, literal(values));
}

void Script::given(std::string_view name, const Texts& values) {
  has_texts_ = true;
  if (purpose_ == Purpose::show) body_ += declaration("Texts", name, literal(values));
}

std::string Script::text(std::string_view preamble) const {
  if (has_texts_) {
    return "#include <cstdio>\n#include <string>\n#include <vector>\nusing Texts = "
           "std::vector<std::string>;\n" +
           std::string(preamble) +
           "void print(Texts row) { for (auto& v : row) std::printf(\"%s \", v.c_str()); std::puts(\"\"); }\n"
           "int main() {\n" +
           body_ + "}\n";
  }
  return "#include <cstdio>\n#include <stdexcept>\n#include <vector>\nusing Numbers = "
         "std::vector<double>;\n" +
         std::string(preamble) +
         "void print(Numbers row) { for (double v : row) std::printf(\"%.17g \", v); std::puts(\"\"); }\n"
         "int main() {\n" +
         body_ + "}\n";
}

}  // namespace adapter
