// Goes through the cells, and joins what neighbours say of the knot between them.
#include <splinecert/certified/roots.hpp>

#include <algorithm>
#include <climits>

#include "isolate.hpp"
#include "patches.hpp"
#include "simple_roots.hpp"

namespace splinecert::certified {
namespace detail {
namespace {

class RootFinder {
 public:
  RootFinder(const Numbers& spline, const RootOptions& options, Meter& meter)
      : periodic_(spline.axes[0].periodic),
        digits_(options.digits),
        meter_(meter),
        cells_(spline),
        patches_(spline, cells_, {options.derivative}, meter),
        level_(options.level),
        selection_{options.component.value_or(0), 1, options.level == 0 ? nullptr : &level_} {}

  std::vector<Root> run() {
    const Block all = cells_.all();
    Cell cell = all.first;
    do {
      const std::size_t earlier = found_.size();
      try {
        if (!search_roughly(cell)) search_exactly(cell);
      } catch (const WorkLimit&) {
        found_.resize(earlier);
        add(Root::Kind::unsearched, cells_.lower(cell, 0).exact(), cells_.upper(all.last, 0).exact());
        return std::move(found_);
      }
    } while (all.advance(cell, 1));
    finish(cells_.upper(all.last, 0));
    return std::move(found_);
  }

 private:
  /// The order of a zero that goes on for a whole cell.
  static constexpr int endless = INT_MAX;

  bool search_roughly(const Cell& cell) {
    const Patch<Ball> patch = patches_.on<Ball>(cell, selection_);
    if (!surely_has_no_root(patch.numerator)) {
      if (digits_ > 0) return false;
      const Given& a = cells_.lower(cell, 0);
      const Given& b = cells_.upper(cell, 0);
      std::optional<Form<Integer>> exact;
      const auto exact_sign = [&](double x) {
        if (!exact) exact = patches_.on<Integer>(cell, selection_).numerator;
        return sign_at(*exact, (reference::to_rational(x) - a.exact()) / (b.exact() - a.exact()), meter_);
      };
      const auto intervals = simple_roots(patch.numerator, a, b, std::ref(exact_sign), meter_);
      if (!intervals) return false;
      for (const Interval& interval : *intervals) found_.push_back({Root::Kind::point, interval, 1});
    }
    order_from_left_ = 0;
    return true;
  }

  void search_exactly(const Cell& cell) {
    Form<Integer> form = patches_.on<Integer>(cell, selection_).numerator;
    const Rational a = cells_.lower(cell, 0).exact();
    const Rational b = cells_.upper(cell, 0).exact();
    if (std::ranges::all_of(form.terms, [](const Integer& term) { return term == 0; })) {
      if (order_from_left_ == endless) {
        found_.pop_back();
      } else {
        stretch_start_ = a;
      }
      add(Root::Kind::stretch, stretch_start_, b);
      order_from_left_ = endless;
      return;
    }
    const auto [at_lower, at_upper] = strip_ends(form);
    if (at_lower > 0 && order_from_left_ != endless) {
      add(Root::Kind::point, a, a, order_from_left_ == 0 ? at_lower : std::min(at_lower, order_from_left_));
      if (cell[0] == 0) starts_with_root_ = true;
    }
    for (const Isolated& root : isolate(form, a, b, meter_)) {
      const auto [lower, upper] = round_root(root, Grid::of_doubles(), meter_);
      Root result{Root::Kind::point, {enclosure(lower).lower, enclosure(upper).upper}, root.multiplicity};
      if (digits_ > 0) {
        const auto [down, up] = round_root(root, Grid::of_decimals(digits_), meter_);
        result.decimals = decimals(down, up);
      }
      found_.push_back(std::move(result));
    }
    order_from_left_ = at_upper;
  }

  void finish(const Given& end) {
    if (order_from_left_ == 0) return;
    if (!periodic_) {
      if (order_from_left_ != endless) add(Root::Kind::point, end.exact(), end.exact(), order_from_left_);
    } else if (starts_with_root_ && order_from_left_ == endless) {
      found_.erase(found_.begin());
    } else if (starts_with_root_) {
      found_.front().multiplicity = std::min(found_.front().multiplicity, order_from_left_);
    }
  }

  void add(Root::Kind kind, const Rational& lower, const Rational& upper, int multiplicity = 0) {
    found_.push_back({kind, {enclosure(lower).lower, enclosure(upper).upper}, multiplicity});
    if (digits_ > 0) found_.back().decimals = decimals(lower, upper);
  }

  [[nodiscard]] std::array<std::string, 2> decimals(const Rational& lower, const Rational& upper) const {
    const Grid grid = Grid::of_decimals(digits_);
    return {reference::to_decimal(grid.down(lower), digits_), reference::to_decimal(grid.up(upper), digits_)};
  }

  bool periodic_;
  int digits_;
  Meter& meter_;
  Cells cells_;
  Patches patches_;
  Given level_;
  Selection selection_;

  std::vector<Root> found_;
  int order_from_left_ = 0;  ///< of the zero at the end of the last cell
  Rational stretch_start_;
  bool starts_with_root_ = false;
};

}  // namespace
}  // namespace detail

std::vector<Root> roots(const Spline& spline, const RootOptions& options, const Effort& effort) {
  const detail::DefaultEnvironment environment;
  if (spline.variables() != 1) {
    throw std::invalid_argument("only a curve has roots to list, and this spline has " +
                                std::to_string(spline.variables()) + " variables");
  }
  if (options.component ? *options.component >= spline.components() : spline.components() > 1) {
    throw std::invalid_argument("roots are those of one component; name one, from 0 to " +
                                std::to_string(spline.components() - 1));
  }
  if (options.digits < 0 || options.digits > 100'000) {
    throw std::invalid_argument("roots have at most 100000 digits, not " + std::to_string(options.digits));
  }
  detail::Meter meter(effort);
  return detail::RootFinder(spline.numbers(), options, meter).run();
}

}  // namespace splinecert::certified
