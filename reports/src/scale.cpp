#include "scale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace splinecert::reports {
namespace {

/// Keeps a value that lies on a tick, but for rounding, from widening the range by a whole step.
constexpr long double slack = 1e-9L;

/// The least of 1, 2, 5, 10, 20, ... times a power of ten that is `least` or more.
long double round_step(long double least) {
  const long double power = std::pow(10.0L, std::floor(std::log10(least)));
  for (const int factor : {1, 2, 5}) {
    if (factor * power >= least * (1 - slack)) return factor * power;
  }
  return 10 * power;
}

/// With a true minus sign, and no plus sign in an exponent.
std::string typeset(std::string number) {
  std::erase(number, '+');
  return number.starts_with('-') ? "−" + number.substr(1) : number;
}

std::string power_of_ten(long exponent) {
  if (exponent == 0) return "1";
  if (exponent == 1) return "10";
  return fmt::format(R"(10<tspan dy="-5" font-size="9.5">{}</tspan>)", typeset(std::to_string(exponent)));
}

}  // namespace

Scale::Scale(const PlotAxis& axis, const std::vector<long double>& values)
    : logarithmic_(axis.logarithmic), label_(axis.label) {
  std::vector<long double> shown;
  for (long double value : values) {
    if (axis.least && value < *axis.least) value = *axis.least;
    if (axis.most && value > *axis.most) value = *axis.most;
    if (std::isfinite(value) && (!logarithmic_ || value > 0)) shown.push_back(value);
  }
  if (shown.empty()) shown.push_back(1);
  const auto [least, most] = std::minmax_element(shown.begin(), shown.end());
  if (logarithmic_) {
    fit_logarithmic(*least, *most);
  } else {
    fit_linear(*least, *most, axis.whole);
  }
  const long double margin = 2 * slack * (high_ - low_);
  const auto below = [&](long double value) { return coordinate(value) < low_ - margin; };
  const auto above = [&](long double value) { return coordinate(value) > high_ + margin; };
  if (std::any_of(values.begin(), values.end(), below)) ticks_.front().markup.insert(0, "≤ ");
  if (std::any_of(values.begin(), values.end(), above)) ticks_.back().markup.insert(0, "≥ ");
}

void Scale::fit_logarithmic(long double least, long double most) {
  const long first = std::lround(std::floor(std::log10(least) + slack));
  const long last = std::max(first + 1, std::lround(std::ceil(std::log10(most) - slack)));
  const long step = (last - first + 8) / 9;
  // Ticks fall on multiples of the step, so that 1 is among them.
  const long start = first - (first % step + step) % step;
  const long steps = (last - start + step - 1) / step;
  low_ = start;
  high_ = start + steps * step;
  for (long i = 0; i <= steps; ++i) {
    ticks_.push_back({static_cast<double>(i) / static_cast<double>(steps), power_of_ten(start + i * step)});
  }
}

void Scale::fit_linear(long double least, long double most, bool whole) {
  if (least == most) {
    const long double room = whole || least == 0 ? 1 : std::abs(least) / 2;
    least -= room;
    most += room;
  }
  // Ticks such as 1700000000.25 would not fit, nor tell knots a few ULPs apart from each other.
  if (!whole && most - least < 1e-3L * std::abs(least)) {
    const auto origin = static_cast<double>(least);
    origin_ = std::isfinite(origin) ? origin : 0;
    if (origin_ != 0) label_ += fmt::format(" {} {}", origin > 0 ? "−" : "+", std::abs(origin));
  }
  const long double step = std::max(round_step((most - least) / 8), whole ? 1.0L : 0.0L);
  const long double first = std::floor((least - origin_) / step + slack);
  const long steps = std::max(1L, std::lround(std::ceil((most - origin_) / step - slack) - first));
  low_ = first * step;
  high_ = (first + steps) * step;
  for (long i = 0; i <= steps; ++i) {
    ticks_.push_back({static_cast<double>(i) / static_cast<double>(steps),
                      typeset(fmt::format("{:.6g}", (first + i) * step + 0.0L))});
  }
}

long double Scale::coordinate(long double value) const {
  return logarithmic_ ? std::log10(value) : value - origin_;
}

double Scale::place(long double value) const {
  return static_cast<double>(std::clamp((coordinate(value) - low_) / (high_ - low_), 0.0L, 1.0L));
}

}  // namespace splinecert::reports
