#include "certifier/table.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "certifier/digits.hpp"
#include "judge/oracle.hpp"
#include "requests/environment.hpp"

namespace splinecert {
namespace {

using reference::Rational;

class TableJudge {
 public:
  TableJudge(const SplineData& spline, const ExactSpline& exact, const TableSettings& settings)
      : spline_(&spline),
        settings_(&settings),
        format_{settings.precision},
        oracle_(exact, format_, settings.outside),
        variables_(spline.variables()) {}

  TableVerdict run(const std::function<bool(PrintedRows&)>& read) {
    while (read(rows_)) judge_rows();
    constexpr long seldom_typed = 5;
    const bool mostly_rounded = 3 * off_as_if_rounded_ >= sensitive_to_point_;
    const bool all_miss = doubtful_.count >= sensitive_to_point_ && verdict_.point_digits >= seldom_typed;
    (sensitive_to_point_ > 0 && (mostly_rounded || all_miss) ? verdict_.short_points : verdict_.failed)
        .add(doubtful_);
    return verdict_;
  }

 private:
  struct Entry {
    std::size_t row;
    JudgedValue value;
    Got got;
    std::span<const Rational> point;
    bool settled = true;  ///< false if it misses by more than the result's digits explain
  };

  [[nodiscard]] const PrintedNumber& number(std::size_t row, std::size_t column) const {
    return rows_.numbers[row * (variables_ + spline_->components) + column];
  }

  [[nodiscard]] Rational exact_number(const PrintedNumber& printed) const {
    const std::optional<Rational> written = parse_rational(printed.text);
    return written ? rounded_to(*written, format_) : reference::to_rational(printed.value);
  }

  /// A coordinate whose double is in the domain is taken to be in it.
  [[nodiscard]] Rational kept_inside(const Rational& x, double near, std::size_t axis) const {
    const reference::Axis<Rational>& along = oracle_.exact().axes()[axis];
    const bool is_bound =
        settings_->outside.value_or(Outside::error) == Outside::error && !spline_->is_periodic(axis);
    return is_bound && spline_->lower(axis) <= near && near <= spline_->upper(axis)
               ? std::clamp(x, along.lower(), along.upper())
               : x;
  }

  /// Even truncation loses less than a whole unit.
  [[nodiscard]] double result_slack(std::size_t row, std::size_t component) const {
    return 0.999 * number(row, variables_ + component).unit;
  }

  /// The coordinate a unit away or, since a narrow piece may lie between, just past the first knot on the
  /// way.
  [[nodiscard]] double moved_coordinate(const PrintedNumber& printed, std::size_t axis, bool upward,
                                        bool stop_at_knot) const {
    const double x = printed.value;
    double far = upward ? x + printed.unit : x - printed.unit;
    if (settings_->outside.value_or(Outside::error) == Outside::error && !spline_->is_periodic(axis))
      far = std::clamp(far, spline_->lower(axis), spline_->upper(axis));
    if (!stop_at_knot) return std::isfinite(format_.round(far)) ? format_.round(far) : x;
    const std::vector<double>& knots = spline_->knots[axis];
    const auto first = std::upper_bound(knots.begin(), knots.end(), std::min(x, far));
    const auto last = std::lower_bound(knots.begin(), knots.end(), std::max(x, far));
    if (first >= last) return x;
    return upward ? format_.next(*first) : format_.next(last[-1], -1);
  }

  /// For each value, how far the truth moves when each coordinate in turn moves by its unit.
  [[nodiscard]] std::vector<Wide> changes_within_unit(const std::vector<Rational>& points,
                                                      const std::vector<Expected>& truths) const {
    std::vector<Wide> total(truths.size());
    for (std::size_t v = 0; v < variables_; ++v) {
      std::vector<Wide> largest(truths.size());
      for (const auto& [upward, stop_at_knot] :
           {std::pair{false, false}, {false, true}, {true, false}, {true, true}}) {
        std::vector<Rational> moved = points;
        for (std::size_t row = 0; row < rows_.places.size(); ++row) {
          const PrintedNumber& printed = number(row, v);
          Rational& x = moved[row * variables_ + v];
          x = format_.is_wide()
                  ? kept_inside(x + reference::to_rational(upward ? printed.unit : -printed.unit),
                                printed.value, v)
                  : reference::to_rational(moved_coordinate(printed, v, upward, stop_at_knot));
        }
        if (moved == points) continue;
        const std::vector<Expected> there = oracle_.expected(moved, settings_->derivative, settings_->side);
        for (std::size_t i = 0; i < truths.size(); ++i) {
          if (there[i].kind == Expected::Kind::number)
            largest[i] = std::max(largest[i], abs(there[i].value - truths[i].value));
        }
      }
      for (std::size_t i = 0; i < truths.size(); ++i) total[i] += largest[i];
    }
    return total;
  }

  /// The judgement of the value, once it has been moved toward the truth by up to `slack`.
  [[nodiscard]] Judgement grade(const Entry& entry, const Expected& truth, Wide slack) const {
    Got got = entry.got;
    if (slack > 0 && std::isfinite(got.number) && truth.kind == Expected::Kind::number) {
      const Wide error = got.value - truth.value;
      if (format_.is_wide()) {
        const Rational right = reference::to_rational(*truth.value.exact);
        got = Got(
            rounded_to(
                abs(error) <= slack ? right : right + to_rational(error > 0 ? error - slack : error + slack),
                format_),
            format_);
      } else {
        const double moved =
            abs(error) <= slack
                ? truth.nearest
                : format_.round((error > 0 ? got.number - slack : got.number + slack).narrow());
        // An infinity is printed as one.
        got = std::isinf(moved) ? format_.next(moved, -std::copysign(1.0, moved)) : moved;
      }
    }
    const Question question{entry.value.point, entry.value.component, settings_->derivative, settings_->side,
                            entry.point};
    return oracle_.with_backward(oracle_.grade(got, truth, question), got, truth, question);
  }

  Entry judge_result(std::size_t row, std::span<const Rational> point, std::size_t component,
                     const Expected& truth) {
    const PrintedNumber& printed = number(row, variables_ + component);
    const double got = printed.value;
    const bool is_wide = format_.is_wide() && std::isfinite(got);
    Entry entry{row,
                {rows_.places[row], {}, component, truth.nearest, got},
                is_wide ? Got(exact_number(printed), format_) : got,
                point};
    JudgedValue& value = entry.value;
    for (std::size_t v = 0; v < variables_; ++v) value.point.push_back(number(row, v).value);
    if (is_wide && truth.value.exact) {
      value.expected_digits = shown_text(reference::to_rational(*truth.value.exact), format_);
      value.got_digits = shown_text(exact_number(printed), format_);
    }
    const Judgement judgement = grade(entry, truth, 0);
    value.grade = judgement.grade;
    value.ratio = judgement.ratio(settings_->required);
    if (value.grade <= settings_->required) {
      (judgement.informative ? verdict_.passed : verdict_.uninformative).add(value);
      return entry;
    }
    const double slack = result_slack(row, component);
    // A float's rounding error is 2^29 times a double's. The rest is room for the rounding of the inputs.
    constexpr Format single{Precision::float32};
    if (format_.bits() == 53 && std::abs(single.round(got) - got) <= slack &&
        judgement.normwise_ratio <= 0x1p35 && !truth.is_hidden_by(abs(Precise{got, 0} - truth.value), single))
      ++verdict_.like_float32;
    if (slack > 0) value.grade = std::min(value.grade, grade(entry, truth, slack).grade);
    entry.settled = value.grade <= settings_->required;
    if (entry.settled) {
      verdict_.short_results.add(value);
      verdict_.result_digits = std::max(verdict_.result_digits, printed.column_digits);
    }
    return entry;
  }

  void judge_point(const Entry& entry, const Expected& truth, Wide change) {
    const JudgedValue& value = entry.value;
    if (!std::isfinite(value.got) || truth.kind != Expected::Kind::number) {
      if (!entry.settled) verdict_.failed.add(value);
      return;
    }
    const double result_unit = result_slack(entry.row, value.component);
    const Wide noise = result_unit + truth.tolerance(truth.scales.normwise, format_);
    bool rounded = false;
    bool short_column = false;
    for (std::size_t v = 0; v < variables_; ++v) {
      const PrintedNumber& coordinate = number(entry.row, v);
      rounded = rounded || coordinate.looks_rounded;
      if (coordinate.unit == 0) continue;
      short_column = short_column || coordinate.is_short;
      verdict_.point_digits = std::max(verdict_.point_digits, coordinate.column_digits);
    }
    const bool large = change > 10 * noise;
    const Wide error = abs(entry.got.value - truth.value);
    if (large && rounded) {
      ++sensitive_to_point_;
      if (error > noise + change / 50 && error <= noise + change) ++off_as_if_rounded_;
    }
    if (entry.settled) return;
    // Rounding takes few points across a jump, but then the result is just that of the other side.
    const bool across_jump = rounded && verdict_.point_digits > 2 && abs(error - change) <= noise;
    const bool last_bits = short_column && value.grade == Grade::backward;  // 0.3 may be 0.1 + 0.2
    if (change == 0 || grade(entry, truth, result_unit + change).grade > settings_->required) {
      verdict_.failed.add(value);
    } else if (!large || across_jump || last_bits) {
      verdict_.short_points.add(value);
    } else {
      doubtful_.add(value);
    }
  }

  void judge_rows() {
    std::vector<Rational> points;
    for (std::size_t i = 0; i < rows_.places.size() * variables_; ++i) {
      const PrintedNumber& printed = number(i / variables_, i % variables_);
      points.push_back(kept_inside(exact_number(printed), printed.value, i % variables_));
    }
    verdict_.rows += rows_.places.size();
    const std::vector<Expected> truths = oracle_.expected(points, settings_->derivative, settings_->side);
    std::vector<Entry> entries;
    for (std::size_t i = 0; i < truths.size(); ++i) {
      const std::size_t row = i / spline_->components;
      entries.push_back(judge_result(row, std::span(points).subspan(row * variables_, variables_),
                                     i % spline_->components, truths[i]));
    }
    if (std::ranges::all_of(entries, &Entry::settled)) return;
    const std::vector<Wide> changes = changes_within_unit(points, truths);
    for (std::size_t i = 0; i < truths.size(); ++i) judge_point(entries[i], truths[i], changes[i]);
  }

  const SplineData* spline_;
  const TableSettings* settings_;
  Format format_;
  Oracle oracle_;
  std::size_t variables_;
  PrintedRows rows_;

  TableVerdict verdict_;
  ValueGroup doubtful_;  ///< values that the points' digits explain, if the points were rounded at all
  std::uint64_t sensitive_to_point_ = 0;  ///< values that a rounding of the point would plainly spoil
  std::uint64_t off_as_if_rounded_ = 0;   ///< those of them that are off by about as much as it would
};

bool is_worse(const JudgedValue& a, const JudgedValue& b) {
  return std::tie(a.grade, a.ratio) > std::tie(b.grade, b.ratio);
}

void keep_if_among_worst(std::vector<JudgedValue>& worst, const JudgedValue& value) {
  constexpr std::size_t rows_kept = 5;
  const auto same_row =
      std::find_if(worst.begin(), worst.end(), [&](const auto& w) { return w.row == value.row; });
  if (same_row != worst.end()) {
    if (!is_worse(value, *same_row)) return;
    worst.erase(same_row);
  }
  worst.insert(std::upper_bound(worst.begin(), worst.end(), value, is_worse), value);
  if (worst.size() > rows_kept) worst.pop_back();
}

}  // namespace

void ValueGroup::add(const JudgedValue& value) {
  ++count;
  keep_if_among_worst(worst, value);
}

void ValueGroup::add(const ValueGroup& other) {
  count += other.count;
  for (const JudgedValue& value : other.worst) keep_if_among_worst(worst, value);
}

TableVerdict judge_table(const SplineData& spline, const ExactSpline& exact, const TableSettings& settings,
                         const std::function<bool(PrintedRows&)>& read) {
  const DefaultEnvironment environment;
  return TableJudge(spline, exact, settings).run(read);
}

}  // namespace splinecert
