#include <splinecert/properties/spline_data.hpp>

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

#include "certifier/protocol.hpp"

namespace splinecert {
namespace {

void validate_axis(const SplineData& spline, std::size_t axis) {
  const std::vector<double>& t = spline.knots[axis];
  const int n = spline.degree[axis];
  const std::string knots = spline.variables() == 1 ? "knots" : fmt::format("knots[{}]", axis);
  if (n < 0) throw std::invalid_argument(fmt::format("degree {} is negative", n));
  for (std::size_t i = 0; i < t.size(); ++i) {
    if (!std::isfinite(t[i])) {
      throw std::invalid_argument(fmt::format("{}[{}] = {}; knots must be finite", knots, i, t[i]));
    }
    if (i > 0 && t[i] < t[i - 1]) {
      throw std::invalid_argument(
          fmt::format("{0}[{1}] = {2} is less than {0}[{3}] = {4}; knots must not decrease", knots, i, t[i],
                      i - 1, t[i - 1]));
    }
  }
  if (spline.is_periodic(axis)) {
    if (t.size() < 2) {
      throw std::invalid_argument(fmt::format(
          "a periodic variable needs at least the 2 ends of its period, but {} has {}", knots, t.size()));
    }
    if (t.front() == t.back()) {
      throw std::invalid_argument(
          fmt::format("the period is zero: {0}[0] and {0}[{1}] are both {2}; the first must be less", knots,
                      t.size() - 1, t[0]));
    }
    return;
  }
  const std::size_t needed = 2 * (static_cast<std::size_t>(n) + 1);
  if (t.size() < needed) {
    throw std::invalid_argument(
        fmt::format("{} has {} entries, but degree {} needs at least {}", knots, t.size(), n, needed));
  }
  if (spline.lower(axis) == spline.upper(axis)) {
    throw std::invalid_argument(
        fmt::format("the domain is empty: {0}[{1}] and {0}[{2}] are both {3}; the first must be less", knots,
                    n, spline.size(axis), spline.lower(axis)));
  }
}

}  // namespace

void validate(const SplineData& spline) {
  constexpr std::size_t most_variables = 8;
  if (spline.variables() == 0 || spline.variables() > most_variables) {
    throw std::invalid_argument(fmt::format("a spline has 1 to 8 variables, not {}", spline.variables()));
  }
  if (spline.knots.size() != spline.variables()) {
    throw std::invalid_argument(
        fmt::format("there are {} degrees but {} lists of knots; give one of each for each variable",
                    spline.variables(), spline.knots.size()));
  }
  if (!spline.periodic.empty() && spline.periodic.size() != spline.variables()) {
    throw std::invalid_argument(
        fmt::format("periodic must have one entry for each of the {} variables, not {}", spline.variables(),
                    spline.periodic.size()));
  }
  if (spline.components == 0) throw std::invalid_argument("components is 0; a spline has at least one");
  double control_points = 1;  // a double cannot wrap around, and is exact at any size that fits in memory
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    validate_axis(spline, v);
    control_points *= static_cast<double>(spline.size(v));
  }
  if (control_points * static_cast<double>(spline.components) !=
      static_cast<double>(spline.coefficients.size())) {
    throw std::invalid_argument(fmt::format(
        "coefficients has {} numbers, but the degree and knots call for {} control points of {} component{}",
        spline.coefficients.size(), control_points, spline.components, spline.components == 1 ? "" : "s"));
  }
  if (spline.rational() && control_points != static_cast<double>(spline.weights.size())) {
    throw std::invalid_argument(
        fmt::format("weights has {} numbers, but there are {} control points; give one for each",
                    spline.weights.size(), control_points));
  }
  for (std::size_t i = 0; i < spline.coefficients.size(); ++i) {
    if (!std::isfinite(spline.coefficients[i])) {
      throw std::invalid_argument(
          fmt::format("coefficients[{}] = {}; coefficients must be finite", i, spline.coefficients[i]));
    }
  }
  for (std::size_t i = 0; i < spline.weights.size(); ++i) {
    if (!std::isfinite(spline.weights[i]) || spline.weights[i] <= 0) {
      throw std::invalid_argument(
          fmt::format("weights[{}] = {}; weights must be positive and finite", i, spline.weights[i]));
    }
  }
}

JsonText numbers_json(std::span<const double> numbers, WholeNumbers style, Precision precision) {
  if (!Format(precision).is_wide()) return JsonText::numbers(numbers, style);
  return JsonText::list(numbers, Layout::tight, [&](double each) { return number_text(each, precision); });
}

JsonText rows_json(std::span<const double> numbers, std::size_t width, WholeNumbers style,
                   Precision precision) {
  if (!Format(precision).is_wide()) return JsonText::rows(numbers, width, style);
  std::vector<JsonText> rows;
  for (std::size_t i = 0; i < numbers.size(); i += width)
    rows.push_back(numbers_json(numbers.subspan(i, width), style, precision));
  return JsonText::list(rows, Layout::tight);
}

JsonText spline_json(const SplineData& spline, WholeNumbers style, Precision precision) {
  const auto numbers = [&](const std::vector<double>& list) { return numbers_json(list, style, precision); };
  std::vector<JsonMember> members{{"degree", JsonText::list(spline.degree, Layout::tight)},
                                  {"knots", JsonText::list(spline.knots, Layout::tight, numbers)}};
  if (spline.any_periodic()) {
    members.push_back(
        {"periodic", JsonText::list(spline.periodic, Layout::tight, [](bool is) { return is; })});
  }
  members.push_back({"components", spline.components});
  members.push_back({"coefficients", numbers(spline.coefficients)});
  if (spline.rational()) members.push_back({"weights", numbers(spline.weights)});
  return JsonText::object(members, Layout::tight);
}

SplineData read_spline(const Json& object) {
  return read_spline_with(object, &Json::number);
}

SplineData read_spline_with(const Json& object, const std::function<double(const Json&)>& read_number) {
  const auto numbers = [&](const Json& list) { return list.list_of(std::cref(read_number)); };
  SplineData spline{object["degree"].list_of(&Json::integer), object["knots"].list_of(numbers), 1,
                    numbers(object["coefficients"])};
  object.read_if_given("components", spline.components, &Json::whole);
  object.read_if_given("weights", spline.weights, numbers);
  if (const std::optional<Json> flags = object.find("periodic"))
    spline.periodic = flags->list_of(&Json::flag);
  if (!spline.any_periodic()) spline.periodic.clear();
  return spline;
}

std::string to_json(const SplineData& spline) {
  return spline_json(spline, WholeNumbers::bare).str();
}

}  // namespace splinecert
