#include "requests/json_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>
#include <string_view>

namespace splinecert {

void append_number(std::string& text, double value, WholeNumbers style) {
  if (std::isnan(value)) {
    text += "\"NaN\"";
  } else if (std::isinf(value)) {
    text += value > 0 ? "\"Infinity\"" : "\"-Infinity\"";
  } else {
    std::array<char, 32> buffer{};
    const std::string_view digits(buffer.data(), fmt::format_to(buffer.data(), "{}", value));
    text += digits;
    const bool whole = digits.find_first_of(".e") == std::string_view::npos;
    if (digits == "-0" || (whole && style == WholeNumbers::with_point)) text += ".0";
  }
}

void append_list(std::string& text, std::span<const double> values, WholeNumbers style) {
  text += '[';
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i > 0) text += ',';
    append_number(text, values[i], style);
  }
  text += ']';
}

void append_rows(std::string& text, std::span<const double> values, std::size_t width, WholeNumbers style) {
  text += '[';
  for (std::size_t i = 0; i + width <= values.size(); i += width) {
    if (i > 0) text += ',';
    append_list(text, values.subspan(i, width), style);
  }
  text += ']';
}

void append_spline(std::string& text, const SplineData& spline, WholeNumbers style) {
  text += fmt::format(R"({{"degree":[{}],"knots":[)", fmt::join(spline.degree, ","));
  for (std::size_t v = 0; v < spline.knots.size(); ++v) {
    if (v > 0) text += ',';
    append_list(text, spline.knots[v], style);
  }
  text += fmt::format(R"(],"components":{},"coefficients":)", spline.components);
  append_list(text, spline.coefficients, style);
  if (spline.rational()) {
    text += R"(,"weights":)";
    append_list(text, spline.weights, style);
  }
  text += '}';
}

}  // namespace splinecert
