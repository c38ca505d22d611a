#include "scale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace splinecert::reports {
namespace {

/// Keeps a value that lies on a tick, but for rounding, from widening the range by a whole step.
constexpr double slack = 1e-9;

/// The least of 1, 2, 5, 10, 20, ... times a power of ten that is `least` or more.
double round_step(double least) {
  const double power = std::pow(10.0, std::floor(std::log10(least)));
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

/// value * 10^decades, which a double need not hold.
std::string decimal(double value, int decades) {
  if (decades == 0 || value == 0) return typeset(fmt::format("{:.6g}", value));
  const double own = std::floor(std::log10(std::abs(value)) + slack);
  return typeset(fmt::format("{:.6g}e{}", value / std::pow(10.0, own), static_cast<int>(own) + decades));
}

std::string power_of_ten(long exponent) {
  if (exponent == 0) return "1";
  if (exponent == 1) return "10";
  return fmt::format(R"(10<tspan dy="-5" font-size="9.5">{}</tspan>)", typeset(std::to_string(exponent)));
}

}  // namespace

Scale::Scale(const PlotAxis& axis, const std::vector<double>& values)
    : logarithmic_(axis.logarithmic), exponents_(axis.exponents), label_(axis.label) {
  std::vector<double> shown;
  for (double value : values) {
    if (axis.least && value < *axis.least) value = *axis.least;
    if (axis.most && value > *axis.most) value = *axis.most;
    if (std::isfinite(value) && (!logarithmic_ || exponents_ || value > 0)) shown.push_back(value);
  }
  if (shown.empty()) shown.push_back(1);
  const auto [least, most] = std::minmax_element(shown.begin(), shown.end());
  if (logarithmic_) {
    fit_exponents(coordinate(*least), coordinate(*most));
  } else {
    fit_linear(*least, *most, axis.whole);
  }
  const double margin = 2 * slack * (high_ - low_);
  const auto below = [&](double value) { return coordinate(value) < low_ - margin; };
  const auto above = [&](double value) { return coordinate(value) > high_ + margin; };
  if (std::any_of(values.begin(), values.end(), below)) ticks_.front().markup.insert(0, "≤ ");
  if (std::any_of(values.begin(), values.end(), above)) ticks_.back().markup.insert(0, "≥ ");
}

void Scale::fit_exponents(double least, double most) {
  const long first = std::lround(std::floor(least + slack));
  const long last = std::max(first + 1, std::lround(std::ceil(most - slack)));
  const long step = (last - first + 8) / 9;
  // Ticks fall on multiples of the step, so that 1 is among them.
  const long start = first - (first % step + step) % step;
  const long steps = (last - start + step - 1) / step;
  low_ = static_cast<double>(start);
  high_ = static_cast<double>(start + steps * step);
  for (long i = 0; i <= steps; ++i) {
    ticks_.push_back({static_cast<double>(i) / static_cast<double>(steps), power_of_ten(start + i * step)});
  }
}

void Scale::fit_linear(double least, double most, bool whole) {
  // Ticks such as 1700000000.25 would not fit, nor tell knots a few ULPs apart from each other.
  if (!whole && least < most && (most - least) * 1e3 < std::abs(least)) {
    origin_ = least;
    label_ += fmt::format(" {} {}", origin_ > 0 ? "−" : "+", std::abs(origin_));
  }
  const double reach = std::max(std::abs(least - origin_), std::abs(most - origin_));
  const int decades = reach > 1e200 ? 200 : reach > 0 && reach < 1e-200 ? -200 : 0;
  magnification_ = std::pow(10.0, -decades);
  least = coordinate(least);
  most = coordinate(most);
  if (least == most) {
    const double room = (whole && decades == 0) || least == 0 ? 1 : std::abs(least) / 2;
    least -= room;
    most += room;
  }
  const double step = std::max(round_step((most - least) / 8), whole ? 1.0 : 0.0);
  const double first = std::floor(least / step + slack);
  const int steps = std::max(1, static_cast<int>(std::ceil(most / step - slack) - first));
  low_ = first * step;
  high_ = (first + steps) * step;
  for (int i = 0; i <= steps; ++i)
    ticks_.push_back({1.0 * i / steps, decimal((first + i) * step + 0.0, decades)});
}

double Scale::coordinate(double value) const {
  if (exponents_) return value;
  return logarithmic_ ? std::log10(value) : (value - origin_) * magnification_;
}

double Scale::place(double value) const {
  return std::clamp((coordinate(value) - low_) / (high_ - low_), 0.0, 1.0);
}

}  // namespace splinecert::reports
