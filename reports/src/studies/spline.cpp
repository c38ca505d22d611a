// A user's own spline: the signed error, the condition number and the digits that can be trusted along it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "../text.hpp"
#include "result.hpp"
#include "sample.hpp"

namespace splinecert::reports {
namespace {

constexpr int even_steps = 400;
constexpr std::size_t most_spans = 400;

/// Points along the diagonal of the domain.
struct Walk {
  std::vector<double> places;  ///< along the first variable
  std::vector<double> points;  ///< flat
};

/// Evenly spaced, and in the middle of spans of the first variable, which may be too narrow to be met so.
Walk diagonal_walk(const SplineData& spline) {
  const double low = spline.lower(0);
  const double high = spline.upper(0);
  Walk walk;
  for (int i = 0; i <= even_steps; ++i) walk.places.push_back(std::lerp(low, high, 1.0 * i / even_steps));
  const std::vector<double>& t = spline.knots[0];
  for (std::size_t l = spline.degree[0]; l < spline.size(0); l += 1 + spline.size(0) / most_spans) {
    walk.places.push_back(std::midpoint(t[l], t[l + 1]));
  }
  std::sort(walk.places.begin(), walk.places.end());
  walk.places.erase(std::unique(walk.places.begin(), walk.places.end()), walk.places.end());
  for (const double x : walk.places) {
    const auto share = static_cast<double>((Precise(x) - low) / (Precise(high) - low));
    walk.points.push_back(x);
    for (std::size_t v = 1; v < spline.variables(); ++v) {
      walk.points.push_back(std::lerp(spline.lower(v), spline.upper(v), share));
    }
  }
  return walk;
}

/// The significant decimal digits that an error of this size leaves, from 0 to those of the format.
double digits_left(const Precise& error, const Target& target, Format format) {
  const auto all = -static_cast<double>(log10(unit_roundoff(format)));
  if (error == 0) return all;
  return isnan(error) ? 0 : std::clamp(static_cast<double>(log10(abs(target.value / error))), 0.0, all);
}

/// NaN where every term is zero.
double condition_of(const Target& target) {
  return static_cast<double>(target.componentwise_scale / abs(target.value));
}

/// Where every term is zero, a componentwise stable method gives exactly zero.
double trusted_digits(const Target& target, Format format) {
  return digits_left(target.componentwise_scale == 0 ? Precise(0) : target.componentwise_tolerance, target,
                     format);
}

std::vector<std::string> digits_row(const std::string& name, std::vector<double> digits, std::string ratio) {
  std::sort(digits.begin(), digits.end());
  const auto at = [&](std::size_t percent) {
    return fmt::format("{:.1f}", digits[digits.size() * percent / 100]);
  };
  return {name, at(0), at(1), at(50), std::move(ratio)};
}

void require_spline_options(const StudyOptions& options) {
  if (!options.spline)
    throw std::invalid_argument("this study is of your own spline; name it with --spline FILE");
  const SplineData& spline = *options.spline;
  if (spline.any_periodic()) throw std::invalid_argument("the spline is periodic; spell it out first");
  if (!options.derivative.empty() && options.derivative.size() != spline.variables()) {
    throw std::invalid_argument(
        fmt::format("--derivative has {}, but the spline has {}; give an order for each",
                    counted(options.derivative.size(), "order"), counted(spline.variables(), "variable")));
  }
  if (options.component >= spline.components) {
    throw std::invalid_argument(fmt::format("--component is {}, but the spline has {}, counted from 0",
                                            options.component, counted(spline.components, "component")));
  }
}

/// The study as it is built, one method after another.
class SplineStudy {
 public:
  explicit SplineStudy(const StudyOptions& options)
      : options_(options),
        spline_(*options.spline),
        walk_(diagonal_walk(spline_)),
        derivative_(options.derivative) {
    derivative_.resize(spline_.variables());
    targets_ = find_targets(problem());
    std::vector<double> trusted;
    for (const Target& target : targets_) trusted.push_back(trusted_digits(target, Format()));
    findings_.push_back(digits_row("any stable method in doubles", trusted, "at most 1"));
    guarantee_ = along({"by the componentwise tolerance", 0, Stroke::dashed}, trusted);
    data_.emplace_back();
    for (std::size_t v = 0; v < spline_.variables(); ++v) data_[0].push_back(fmt::format("x{}", v));
    data_[0].insert(data_[0].end(),
                    {"component", "method", "exact", "got", "error", "componentwise_tolerance",
                     "condition_number", "trusted_digits", "correct_digits"});
  }

  void measure(Method& method) {
    const Answers answers = method.measure(problem());
    if (answers.values.empty()) return;
    std::vector<double> errors(targets_.size(), NAN);
    std::vector<double> digits(targets_.size(), NAN);
    double worst = 0;
    for (const Answers::Value& value : answers.values) {
      const std::size_t i = value.index;
      const Target& target = answers.target(value);
      const double ratio = scaled_error(value.error, target.componentwise_tolerance);
      worst = std::max(worst, ratio);
      errors[i] = value.error < 0 ? -ratio : ratio;
      digits[i] = digits_left(value.error, target, method.format());
      std::vector<std::string> row;
      for (std::size_t v = 0; v < spline_.variables(); ++v) {
        row.push_back(
            fmt::to_string(answers.solved->problem.points[i / spline_.components * spline_.variables() + v]));
      }
      row.insert(row.end(),
                 {std::to_string(i % spline_.components), method.name(),
                  fmt::to_string(reference::nearest(target.exact)), fmt::to_string(value.got),
                  value.error.str(precise_digits), target.componentwise_tolerance.str(precise_digits),
                  target.componentwise_scale == 0 ? "" : precise(condition_of(target)),
                  precise(trusted_digits(target, method.format())), precise(digits[i])});
      data_.push_back(std::move(row));
    }
    errors_.push_back(along(method.series(Stroke::dots), errors));
    digits_.push_back(along(method.series(Stroke::dots), digits));
    std::erase_if(digits, [](double each) { return std::isnan(each); });
    findings_.push_back(digits_row(method.name(), digits, brief(worst)));
  }

  [[nodiscard]] StudyResult result() const {
    const bool value = std::count(derivative_.begin(), derivative_.end(), 0) == std::ssize(derivative_);
    const std::string what = value ? "value" : fmt::format("derivative {}", fmt::join(derivative_, ","));
    return {
        "Accuracy along " + options_.spline_name,
        fmt::format(
            "The {} of a {} of degree {}, at {} points {}.{}", what,
            spline_.rational() ? "rational spline" : "spline", fmt::join(spline_.degree, " × "),
            walk_.places.size(), spline_.variables() == 1 ? "of its domain" : "on the diagonal of its domain",
            spline_.components == 1
                ? ""
                : fmt::format(" The plots are of component {}; the findings and the data are of all {}.",
                              options_.component, spline_.components)),
        figures(what),
        "Significant decimal digits that are right: at the worst point, at 99% of the points, and at half of "
        "them.",
        findings_,
        data_};
  }

 private:
  [[nodiscard]] Problem problem() const {
    return {.spline = spline_, .points = walk_.points, .derivative = derivative_, .is_given = true};
  }

  /// The series of the plotted component, from a number for each point and component.
  [[nodiscard]] Series along(Series series, const std::vector<double>& numbers) const {
    for (std::size_t p = 0; p < walk_.places.size(); ++p) {
      series.points.push_back({walk_.places[p], numbers[p * spline_.components + options_.component]});
    }
    return series;
  }

  [[nodiscard]] std::vector<Figure> figures(const std::string& what) const {
    std::vector<double> values;
    std::vector<double> conditions;
    for (const Target& target : targets_) {
      values.push_back(reference::nearest(target.exact));
      conditions.push_back(condition_of(target));
    }
    const PlotAxis x{spline_.variables() == 1 ? "x" : "x[0], along the diagonal"};
    Plot shape{"The spline", x, {what}, {along({"exact", 0, Stroke::line}, values)}};
    const std::vector<double>& t = spline_.knots[0];
    if (t.size() <= 100) {
      std::copy_if(t.begin(), t.end(), std::back_inserter(shape.knots),
                   [&](double knot) { return knot >= spline_.lower(0) && knot <= spline_.upper(0); });
    }
    Plot digits{"Digits that can be trusted", x, {"significant decimal digits"}, digits_};
    digits.series.push_back(guarantee_);
    std::vector<Figure> all{
        {"shape", shape, "The exact values, with the knots if there are at most 100."},
        {"error",
         {"Signed error", x, {.label = "(got − exact) / tolerance", .least = -10, .most = 10}, errors_},
         "From −1 to 1 is within the componentwise tolerance. Rounding errors scatter about zero; a pattern "
         "is a bias."},
        {"condition",
         {"Condition number",
          x,
          {.label = "S / |exact|", .logarithmic = true, .most = 1e18},
          {along({"condition number", 0, Stroke::line}, conditions)}},
         "How much a relative change in the coefficients can be magnified. It is 1 where no terms cancel, "
         "and "
         "infinite at a zero that comes from cancellation."},
        {"digits", digits,
         "Dots are the digits that each method got right. The dashed line is what any componentwise stable "
         "method keeps in doubles."}};
    for (Figure& figure : all) figure.plot.height = 280;
    return all;
  }

  const StudyOptions& options_;
  const SplineData& spline_;
  Walk walk_;
  std::vector<int> derivative_;
  std::vector<Target> targets_;
  Series guarantee_;
  std::vector<Series> errors_;
  std::vector<Series> digits_;
  TextTable findings_{{"method", "worst", "99%", "half", "worst error / tolerance"}};
  TextTable data_;
};

}  // namespace

StudyResult spline_study(Methods& methods, const StudyOptions& options) {
  require_spline_options(options);
  SplineStudy study(options);
  for (Method& method : methods) {
    if (!method.textbook()) study.measure(method);
  }
  return study.result();
}

}  // namespace splinecert::reports
