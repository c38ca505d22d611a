// splinecert eval: values and derivatives at points, a CSV row for each.
#include <algorithm>
#include <array>
#include <cmath>

#include <splinecert/formats/exact.hpp>
#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>
#include <splinecert/properties/fast.hpp>
#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/digits.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "spline_options.hpp"

namespace splinecert::cli {
namespace {

using formats::counted;
using formats::refuse;
using formats::TableBlock;
using reference::Rational;

struct OutsideRule {
  const char* name;
  fast::Outside in_fast;
  reference::Outside in_reference;
};

constexpr std::array<OutsideRule, 9> outside_rules{{
    {"error", fast::Outside::error, reference::Outside::error},
    {"nan", fast::Outside::nan, reference::Outside::nan},
    {"extend", fast::Outside::extend, reference::Outside::extend},
    {"clamp", fast::Outside::clamp, reference::Outside::clamp},
    {"periodic", fast::Outside::periodic, reference::Outside::periodic},
    {"sum", fast::Outside::sum, reference::Outside::sum},
    {"linear", fast::Outside::linear, reference::Outside::linear},
    {"mirror", fast::Outside::mirror, reference::Outside::mirror},
    {"hold", fast::Outside::hold, reference::Outside::hold},
}};

/// The values of --at, as if they were a table.
class TypedPoints final : public formats::TableReader {
 public:
  TypedPoints(std::vector<std::string> points, std::size_t variables)
      : points_(std::move(points)), variables_(variables) {}

  bool read(TableBlock& block, std::size_t most_rows) override {
    block = {};
    while (done_ < points_.size() && block.rows.size() < most_rows) {
      const std::vector<std::string> coordinates = split_at_commas(points_[done_]);
      block.rows.push_back(++done_);
      formats::within(place(done_), [&] {
        if (coordinates.size() != variables_) {
          refuse("the point has {}, but the spline has {}; give --at for each point, with decimal points",
                 counted(coordinates.size(), "coordinate"), counted(variables_, "variable"));
        }
        for (const std::string& text : coordinates) {
          block.values.push_back(formats::parse_number(text));
          block.texts.push_back(formats::plain_spelling(text).value());
        }
      });
    }
    return !block.rows.empty();
  }

  [[nodiscard]] std::string place(std::uint64_t row) const override {
    return "--at " + formats::quote(points_[row - 1]);
  }

 private:
  std::vector<std::string> points_;
  std::size_t variables_;
  std::size_t done_ = 0;
};

bool has_nan(std::span<const double> point) {
  return std::any_of(point.begin(), point.end(), [](double x) { return std::isnan(x); });
}

[[noreturn]] void refuse_outside(const std::string& place, const std::string& cause) {
  refuse("{}: {}; --outside chooses a rule for such points", place, cause);
}

void evaluate_in_doubles(const Arguments& arguments, const SplineData& data, formats::TableReader& points) {
  const fast::Spline spline = to_fast(data);
  constexpr std::uint64_t most_threads = 1024;
  const fast::Options options{read_derivative(arguments, data), read_side(arguments),
                              outside_rules[arguments.choice("--outside")].in_fast,
                              static_cast<int>(arguments.whole("--threads", 0, most_threads))};
  const std::size_t variables = data.variables();
  const std::size_t components = data.components;
  constexpr std::size_t block_numbers = 1 << 17;

  std::vector<double> values;
  std::vector<double> bounds;
  std::string text;
  for (TableBlock block; points.read(block, block_numbers / (variables + components) + 1);) {
    for (std::size_t row = 0; options.outside == fast::Outside::error && row < block.rows.size(); ++row) {
      const std::span<double> point = std::span(block.values).subspan(row * variables, variables);
      if (has_nan(point)) std::fill(point.begin(), point.end(), NAN);
      for (std::size_t v = 0; v < variables; ++v) {
        if (!data.is_periodic(v) && (point[v] < data.lower(v) || point[v] > data.upper(v))) {
          refuse_outside(points.place(block.rows[row]),
                         outside_text(data, v, point_text(point.subspan(v, 1))));
        }
      }
    }

    values.resize(block.rows.size() * components);
    if (arguments.has("--bound")) {
      bounds.resize(values.size());
      fast::evaluate_with_bound(spline, block.values, values, bounds, options);
    } else if (arguments.text("--engine") == "rounded") {
      rounded::evaluate(spline, block.values, values, options);
    } else {
      fast::evaluate(spline, block.values, values, options);
    }

    text.clear();
    for (std::size_t first = 0; first < values.size(); first += components) {
      for (const std::vector<double>* list : {&values, &bounds}) {
        for (std::size_t c = 0; c < components && !list->empty(); ++c) {
          formats::append_number(text, (*list)[first + c]);
          text += ',';
        }
      }
      text.back() = '\n';
    }
    write_output(text);
  }
}

/// Evaluates in the reference, and prints fractions or digits.
class ReferenceRun {
 public:
  ReferenceRun(const Arguments& arguments, const formats::NamedSpline& spline)
      : data_(&spline.data),
        spline_(formats::to_exact(spline)),
        options_{read_derivative(arguments, spline.data),
                 read_side(arguments) == fast::Side::left ? reference::Side::left : reference::Side::right,
                 outside_rules[arguments.choice("--outside")].in_reference},
        decimals_(read_decimals(arguments)),
        digits_(arguments.text("--engine") == "mpfr"
                    ? static_cast<int>(arguments.whole("--digits", 1, formats::limits::digits))
                    : 0) {}

  void print(const TableBlock& block, const formats::TableReader& source) const {
    std::vector<std::vector<Rational>> points;
    std::vector<Rational> batch;
    for (std::size_t row = 0; row < block.rows.size(); ++row) {
      const std::vector<Rational>& point = points.emplace_back(exact_point(block, row, source));
      if (suits_batch(point)) batch.insert(batch.end(), point.begin(), point.end());
    }
    std::vector<std::string> batch_cells = evaluate_together(batch);
    auto next = batch_cells.begin();
    for (const std::vector<Rational>& point : points) {
      std::vector<std::string> cells;
      if (suits_batch(point)) {
        while (cells.size() < spline_.components()) cells.push_back(std::move(*next++));
      } else if (!point.empty() && digits_ > 0) {
        cells = reference::evaluate_digits(spline_, point, digits_, options_);
      } else if (!point.empty()) {
        for (const Rational& value : reference::evaluate(spline_, point, options_))
          cells.push_back(value.str());
      }
      cells.resize(spline_.components(), "nan");
      for (const std::string& cell : cells) write_output(cell + (&cell == &cells.back() ? '\n' : ','));
    }
  }

  /// Enough for the points of one span to share its work, and few enough to hold.
  [[nodiscard]] std::size_t rows_in_a_block() const {
    constexpr std::size_t most_numbers = 1 << 14;
    constexpr std::size_t most_digits = 1 << 24;
    return std::min(most_numbers, most_digits / (digits_ + 1)) / spline_.components() + 1;
  }

 private:
  [[nodiscard]] std::vector<std::string> evaluate_together(const std::vector<Rational>& points) const {
    if (digits_ > 0) return reference::evaluate_digits_batch(spline_, points, digits_, options_);
    std::vector<std::string> cells;
    for (const Rational& value : reference::evaluate_batch(spline_, points, options_))
      cells.push_back(value.str());
    return cells;
  }

  [[nodiscard]] bool inside(std::size_t axis, const Rational& x) const {
    return spline_.axes()[axis].contains(x);
  }

  [[nodiscard]] bool suits_batch(const std::vector<Rational>& point) const {
    for (std::size_t v = 0; v < point.size(); ++v) {
      if (!inside(v, point[v])) return false;
    }
    return !point.empty();
  }

  /// Empty if the point has no value. Under the rules that have a limit at infinity, any point past all the
  /// knots stands in for it.
  [[nodiscard]] std::vector<Rational> exact_point(const TableBlock& block, std::size_t row,
                                                  const formats::TableReader& source) const {
    using reference::Outside;
    const std::size_t first = row * spline_.variables();
    const auto rounded = std::span(block.values).subspan(first, spline_.variables());
    if (has_nan(rounded)) return {};
    std::vector<Rational> point;
    for (std::size_t v = 0; v < rounded.size(); ++v) {
      const std::vector<Rational>& knots = spline_.axes()[v].knots();
      if (std::isinf(rounded[v])) {
        const bool has_limit = options_.outside != Outside::extend && options_.outside != Outside::periodic &&
                               options_.outside != Outside::linear && options_.outside != Outside::mirror;
        if (!has_limit || spline_.axes()[v].periodic()) return {};
        point.push_back(rounded[v] > 0 ? knots.back() + 1 : knots.front() - 1);
      } else {
        point.push_back(block.texts.empty() ? reference::to_rational(rounded[v])
                                            : formats::parse_exact(block.texts[first + v], decimals_));
      }
      if (options_.outside != Outside::error || inside(v, point[v])) continue;
      const bool at_end = rounded[v] == data_->lower(v) || rounded[v] == data_->upper(v);
      refuse_outside(source.place(block.rows[row]),
                     outside_text(*data_, v, point_text(rounded.subspan(v, 1))) +
                         (at_end ? ", by less than a double can show" : ""));
    }
    return point;
  }

  const SplineData* data_;
  ExactSpline spline_;
  reference::Options options_;
  formats::Decimals decimals_;
  int digits_;  ///< 0 for fractions
};

int run_eval(const Arguments& arguments) {
  const std::string& engine = arguments.text("--engine");
  const bool in_reference = engine == "exact" || engine == "mpfr";
  if (arguments.has("--at") == arguments.has("--points")) refuse("give either --at X or --points FILE");
  if (arguments.has("--digits") && engine != "mpfr") refuse("--digits needs --engine mpfr");
  if (arguments.has("--bound") && engine != "fast") refuse("--bound needs --engine fast");
  if (arguments.has("--threads") && in_reference) write_message("the reference uses one thread");
  if (read_decimals(arguments) == formats::Decimals::exact && !in_reference) {
    write_message("--decimals exact has no effect without --engine exact or mpfr");
  }

  const formats::NamedSpline spline =
      read_spline(arguments, in_reference ? read_decimals(arguments) : formats::Decimals::nearest,
                  read_periodic_forms(arguments));
  const std::size_t variables = spline.data.variables();
  const std::unique_ptr<formats::TableReader> points =
      arguments.has("--at")
          ? std::make_unique<TypedPoints>(arguments.texts("--at"), variables)
          : open_table(arguments, "--points", {variables, counted(variables, "coordinate"), in_reference});
  if (in_reference) {
    const ReferenceRun run(arguments, spline);
    for (TableBlock block; points->read(block, run.rows_in_a_block());) run.print(block, *points);
  } else {
    evaluate_in_doubles(arguments, spline.data, *points);
  }
  return exit_success;
}

}  // namespace

Command eval_command() {
  std::vector<std::string> rules;
  for (const OutsideRule& rule : outside_rules) rules.emplace_back(rule.name);
  return {
      "eval",
      "Evaluate a spline or a derivative at points",
      {
          spline_argument(),
          {.name = "--at", .value = "X[,Y..]", .help = "A point; repeat it for more", .repeated = true},
          {"--points", "FILE", "A table with a point in each row, as text or .npy, or - for standard input"},
          derivative_option(),
          {"--engine", "NAME", "The arithmetic", {"fast", "rounded", "exact", "mpfr"}, "fast"},
          {"--digits", "N", "The significant digits that mpfr prints, all correct", {}, "30"},
          side_option(),
          {"--outside", "RULE", "What a point outside the domain gives", rules, "error"},
          index_option(),
          tck_option(),
          keep_periodic_option(),
          decimals_option(),
          {"--bound", "",
           "After the components, print a bound on the error of each. It is proved for values and "
           "derivatives, with or without weights, of splines that are not periodic, have degrees to 25 and "
           "stay clear of overflow and underflow (docs/proofs.md has the range). Elsewhere it is counted, "
           "and tested on samples"},
          {"--threads", "N", "Threads for fast and rounded; 0 for one on each core", {}, "1"},
          decimal_comma_option(),
          first_row_option(),
      },
      "splinecert eval curve.json --at 0.5 --at 1/3 --engine exact\n"
      "splinecert eval wing.step --index 2 --points uv.csv --derivative 1,0",
      run_eval};
}

}  // namespace splinecert::cli
