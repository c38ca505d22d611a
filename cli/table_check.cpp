#include "table_check.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <tuple>
#include <utility>

#include <splinecert/formats/digits.hpp>
#include <splinecert/formats/refuse.hpp>

#include "spline_options.hpp"

namespace splinecert::cli {
namespace {

using formats::refuse;

double to_float(double value) {
  constexpr double overflows = 0x1.ffffffp127;
  return std::abs(value) >= overflows ? value * std::numeric_limits<double>::infinity()
                                      : static_cast<float>(value);
}

/// The spline as a subject of this precision has it.
SplineData at_precision(SplineData spline, Precision precision) {
  if (precision == Precision::float64) return spline;
  const auto round = [](std::vector<double>& list) {
    std::transform(list.begin(), list.end(), list.begin(), to_float);
  };
  std::for_each(spline.knots.begin(), spline.knots.end(), round);
  round(spline.coefficients);
  round(spline.weights);
  formats::within("the spline, rounded to float32", [&] { validate(spline); });
  return spline;
}

class TableCheck {
 public:
  TableCheck(const SplineData& spline, formats::TableReader& table, const CheckSettings& settings)
      : spline_(at_precision(spline, settings.precision)),
        judge_(spline_, settings.precision),
        table_(&table),
        settings_(settings),
        variables_(spline.variables()),
        columns_(variables_ + spline.components),
        printed_(columns_, formats::PrintedDigits(settings.precision)) {}

  TableVerdict run() {
    constexpr std::size_t block_numbers = 1 << 13;
    while (table_->read(block_, block_numbers / columns_ + 1)) check_block();
    constexpr long seldom_typed = 5;
    const bool most_are_spoiled = 3 * spoiled_ >= telling_;
    const bool all_miss = doubtful_.count >= telling_ && verdict_.point_digits >= seldom_typed;
    (telling_ > 0 && (most_are_spoiled || all_miss) ? verdict_.short_points : verdict_.failed).add(doubtful_);
    return verdict_;
  }

 private:
  /// What printing may have lost of an entry of the block.
  [[nodiscard]] double unit(std::size_t row, std::size_t column) const {
    const std::size_t entry = row * columns_ + column;
    if (!block_.texts.empty()) return printed_[column].unit(block_.texts[entry]);
    const bool narrowed = table_->significand_bits() == std::numeric_limits<float>::digits &&
                          settings_.precision == Precision::float64;
    if (!narrowed || !std::isfinite(block_.values[entry])) return 0;
    return std::max<double>(std::abs(block_.values[entry]) * std::numeric_limits<float>::epsilon(),
                            std::numeric_limits<float>::denorm_min());
  }

  /// Even truncation loses less than a whole unit.
  [[nodiscard]] double result_slack(std::size_t row, std::size_t component) const {
    return 0.999 * unit(row, variables_ + component);
  }

  /// A point that is a knot was most likely chosen so, and then the side matters.
  [[nodiscard]] bool on_knot(std::size_t row, std::size_t axis) const {
    const std::vector<double>& knots = spline_.knots[axis];
    return std::binary_search(knots.begin(), knots.end(), block_.values[row * columns_ + axis]);
  }

  [[nodiscard]] bool looks_rounded(std::size_t row, std::size_t axis) const {
    if (unit(row, axis) == 0 || on_knot(row, axis)) return false;
    if (block_.texts.empty()) return true;
    const bool coarse =
        printed_[axis].padded() && 100 * unit(row, axis) > spline_.upper(axis) - spline_.lower(axis);
    return coarse || printed_[axis].looks_rounded(block_.texts[row * columns_ + axis]);
  }

  [[nodiscard]] std::span<const double> point(std::size_t row) const {
    return std::span(points_).subspan(row * variables_, variables_);
  }

  /// Fills points_. One that printing has pushed out of the domain is put back on its end.
  void gather_points() {
    points_.clear();
    for (std::size_t row = 0; row < block_.rows.size(); ++row) {
      for (std::size_t v = 0; v < variables_; ++v) {
        const double x = block_.values[row * columns_ + v];
        if (std::isnan(x))
          refuse("{}: the point is NaN, so nothing can be judged", table_->place(block_.rows[row]));
        const double inside = std::clamp(x, spline_.lower(v), spline_.upper(v));
        const bool pushed_out =
            x != inside && std::abs(x - inside) <= unit(row, v) / 2 && looks_rounded(row, v);
        if (x != inside && !pushed_out) {
          refuse("{}: {}; only points of the domain can be judged", table_->place(block_.rows[row]),
                 outside_text(spline_, v, point_text({&x, 1})));
        }
        points_.push_back(inside);
      }
    }
  }

  /// The coordinate a unit away or, since a narrow piece may lie between, just past the first knot on the
  /// way.
  [[nodiscard]] double moved_coordinate(std::size_t row, std::size_t axis, bool upward,
                                        bool stop_at_knot) const {
    const double x = point(row)[axis];
    const double far = std::clamp(upward ? x + unit(row, axis) : x - unit(row, axis), spline_.lower(axis),
                                  spline_.upper(axis));
    const bool single = settings_.precision == Precision::float32;
    if (!stop_at_knot) return single ? to_float(far) : far;
    const std::vector<double>& knots = spline_.knots[axis];
    const auto first = std::upper_bound(knots.begin(), knots.end(), std::min(x, far));
    const auto last = std::lower_bound(knots.begin(), knots.end(), std::max(x, far));
    if (first >= last) return x;
    const double knot = upward ? *first : *(last - 1);
    return single ? std::nextafter(static_cast<float>(knot), static_cast<float>(to_float(far)))
                  : std::nextafter(knot, far);
  }

  /// For each value, how far the truth moves when each coordinate in turn moves by its unit.
  [[nodiscard]] std::vector<long double> sways(const std::vector<Truth>& truths) const {
    std::vector<long double> total(truths.size());
    for (std::size_t v = 0; v < variables_; ++v) {
      std::vector<long double> largest(truths.size());
      for (const auto& [upward, stop_at_knot] :
           {std::pair{false, false}, {false, true}, {true, false}, {true, true}}) {
        std::vector<double> moved = points_;
        for (std::size_t row = 0; row < block_.rows.size(); ++row) {
          moved[row * variables_ + v] = moved_coordinate(row, v, upward, stop_at_knot);
        }
        if (moved == points_) continue;
        const std::vector<Truth> there = judge_.truths(moved, settings_.derivative, settings_.side);
        for (std::size_t i = 0; i < truths.size(); ++i) {
          largest[i] = std::max(largest[i], std::abs(there[i].value - truths[i].value));
        }
      }
      for (std::size_t i = 0; i < truths.size(); ++i) total[i] += largest[i];
    }
    return total;
  }

  /// The judgement of the value, once it has been moved toward the truth by up to `slack`.
  [[nodiscard]] Judgement grade(const JudgedValue& value, const Truth& truth, long double slack) const {
    double got = value.got;
    if (slack > 0 && std::isfinite(got)) {
      const long double error = got - truth.value;
      got = std::abs(error) <= slack ? truth.nearest : static_cast<double>(got - std::copysign(slack, error));
      if (settings_.precision == Precision::float32) got = to_float(got);
    }
    return judge_.grade(got, truth, value.point, value.component, settings_.derivative, settings_.side);
  }

  struct Entry {
    std::size_t row;
    JudgedValue value;
    bool settled = true;  ///< false if it misses by more than the result's digits explain
  };

  Entry judge_result(std::size_t row, std::size_t component, const Truth& truth) {
    const double got = block_.values[row * columns_ + variables_ + component];
    Entry entry{row,
                {block_.rows[row], {point(row).begin(), point(row).end()}, component, truth.nearest, got}};
    JudgedValue& value = entry.value;
    const Judgement judgement = grade(value, truth, 0);
    value.grade = judgement.grade;
    value.ratio = judgement.ratio(settings_.required);
    if (value.grade <= settings_.required) {
      verdict_.passed.add(value);
      return entry;
    }
    const double slack = result_slack(row, component);
    // A float's rounding error is 2^29 times a double's. The rest is room for the rounding of the inputs.
    if (settings_.precision == Precision::float64 && std::abs(to_float(got) - got) <= slack &&
        judgement.normwise_ratio <= 0x1p35) {
      ++verdict_.like_float32;
    }
    if (slack > 0) {
      value.grade = std::min(value.grade, grade(value, truth, slack).grade);
    }
    entry.settled = value.grade <= settings_.required;
    if (entry.settled) {
      verdict_.short_results.add(value);
      verdict_.result_digits = std::max(verdict_.result_digits, printed_[variables_ + component].most());
    }
    return entry;
  }

  void judge_point(const Entry& entry, const Truth& truth, long double sway) {
    const JudgedValue& value = entry.value;
    const double result_unit = result_slack(entry.row, value.component);
    const long double noise = result_unit + truth.normwise_tolerance;
    bool rounded = false;
    bool short_column = false;
    for (std::size_t v = 0; v < variables_; ++v) {
      rounded = rounded || looks_rounded(entry.row, v);
      if (unit(entry.row, v) == 0) continue;
      const long digits = printed_[v].most();
      short_column = short_column || (digits + 1 < printed_[v].enough() && !on_knot(entry.row, v));
      verdict_.point_digits = std::max(verdict_.point_digits, digits);
    }
    const bool large = sway > 10 * noise;
    const long double error = std::abs(value.got - truth.value);
    if (large && rounded) {
      ++telling_;
      if (error > noise + sway / 50 && error <= noise + sway) ++spoiled_;
    }
    if (entry.settled) return;
    // Rounding takes few points across a jump, but then the result is just that of the other side.
    const bool across_jump = rounded && verdict_.point_digits > 2 && std::abs(error - sway) <= noise;
    const bool last_bits = short_column && value.grade == Grade::backward;  // 0.3 may be 0.1 + 0.2
    if (sway == 0 || grade(value, truth, result_unit + sway).grade > settings_.required) {
      verdict_.failed.add(value);
    } else if (!large || across_jump || last_bits) {
      verdict_.short_points.add(value);
    } else {
      doubtful_.add(value);
    }
  }

  void check_block() {
    for (std::size_t i = 0; i < block_.texts.size(); ++i) printed_[i % columns_].see(block_.texts[i]);
    if (settings_.precision == Precision::float32) {
      std::transform(block_.values.begin(), block_.values.end(), block_.values.begin(), to_float);
    }
    gather_points();
    verdict_.rows += block_.rows.size();

    const std::vector<Truth> truths = judge_.truths(points_, settings_.derivative, settings_.side);
    std::vector<Entry> entries;
    for (std::size_t i = 0; i < truths.size(); ++i) {
      entries.push_back(judge_result(i / spline_.components, i % spline_.components, truths[i]));
    }
    if (std::all_of(entries.begin(), entries.end(), [](const Entry& entry) { return entry.settled; })) return;
    const std::vector<long double> sway = sways(truths);
    for (std::size_t i = 0; i < truths.size(); ++i) judge_point(entries[i], truths[i], sway[i]);
  }

  SplineData spline_;
  Judge judge_;
  formats::TableReader* table_;
  CheckSettings settings_;
  std::size_t variables_;
  std::size_t columns_;
  std::vector<formats::PrintedDigits> printed_;
  formats::TableBlock block_;
  std::vector<double> points_;

  TableVerdict verdict_;
  Tally doubtful_;             ///< values that the points' digits explain, if the points were rounded at all
  std::uint64_t telling_ = 0;  ///< values that a rounding of the point would plainly spoil
  std::uint64_t spoiled_ = 0;  ///< those of them that are off by about as much as it would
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

void Tally::add(const JudgedValue& value) {
  ++count;
  keep_if_among_worst(worst, value);
}

void Tally::add(const Tally& other) {
  count += other.count;
  for (const JudgedValue& value : other.worst) keep_if_among_worst(worst, value);
}

TableVerdict check_table(const SplineData& spline, formats::TableReader& table,
                         const CheckSettings& settings) {
  return TableCheck(spline, table, settings).run();
}

}  // namespace splinecert::cli
