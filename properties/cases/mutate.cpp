#include "cases/mutate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include <splinecert/fast/transform.hpp>
#include <splinecert/properties/fast.hpp>

#include "cases/case.hpp"
#include "cases/reshape.hpp"
#include "cases/simplify.hpp"
#include "certifier/requests.hpp"

namespace splinecert {
namespace {

class Mutator {
 public:
  Mutator(Request request, const Scope& scope, const Draw& draw)
      : request_(std::move(request)), scope_(&scope), format_(scope.format), draw_(draw) {}

  Request mutate(std::span<const double> point) {
    if (!point.empty() && !draw_.one_in(4)) request_.points.assign(point.begin(), point.end());
    if (point.empty() && is_pointwise(request_.operation) && draw_.one_in(2)) keep_one_point();
    constexpr std::array changes{
        &Mutator::change_operation, &Mutator::change_order,  &Mutator::change_coefficients,
        &Mutator::change_weights,   &Mutator::change_points, &Mutator::change_points,
        &Mutator::change_scale,     &Mutator::change_degree, &Mutator::change_knots,
        &Mutator::change_knots,     &Mutator::change_axes,   &Mutator::change_batch,
        &Mutator::simplify};
    for (int count = draw_.pick({1, 1, 2}); count > 0; --count) {
      axis_ = !fields_of(request_.operation).axis || draw_.one_in(3) ? draw_.below(spline().variables())
                                                                     : request_.axis;
      (this->*changes[draw_.below(changes.size())])();
      if (meaning_of(request_.operation).knot_change < 0) keep_removable();
      validate(request_);
    }
    return std::move(request_);
  }

 private:
  SplineData& spline() { return request_.spline; }
  std::vector<double>& knots() { return spline().knots[axis_]; }
  int step() { return draw_.pick({1, 1, 1, 2, 3, 6, -1, -1, -1, -2, -3, -6}); }

  void for_each_coordinate(const auto& visit) {
    for (std::size_t i = axis_; i < request_.points.size(); i += spline().variables())
      visit(request_.points[i]);
    for (std::size_t i = 0; request_.axis == axis_ && i < request_.knots.size(); ++i)
      visit(request_.knots[i]);
  }

  /// Most changes leave a knot that cannot be removed. Then the spline becomes one into which the knot was
  /// inserted, with whole coefficients that the roundings on the way cannot spoil.
  void keep_removable() {
    axis_ = request_.axis;
    if (request_.knots.empty()) throw std::invalid_argument("no knot");
    const double old = request_.knots[0];
    const int times = static_cast<int>(request_.knots.size());
    validate(spline());
    if (!(spline().lower(axis_) < old && old < spline().upper(axis_)))
      throw std::invalid_argument("no inner knot");
    if (multiplicity(knots(), old) >= times && spline().coefficients.size() < 2000) {
      validate(request_);
      if (is_fair(request_, format_, true)) return;
    }
    while (multiplicity(knots(), old) < times) knots().insert(std::ranges::lower_bound(knots(), old), old);
    const std::ptrdiff_t place = std::ranges::lower_bound(knots(), old) - knots().begin();
    knots() = on_lattice(knots(), spline().degree[axis_], format_);
    std::ranges::fill(request_.knots, knots()[place]);
    knots().erase(knots().begin() + place, knots().begin() + place + times);
    spline().weights.clear();
    refit();
    for (double& c : spline().coefficients)
      c = draw_.between(-4, 4) * (times == 1 ? 720720.0 : 5040.0 * 720720);
    spline() = to_data(fast::insert_knot(to_fast(spline()), request_.knots[0], times, axis_));
    long long common = 0;
    for (const double c : spline().coefficients) common = std::gcd(common, std::llround(c));
    for (double& c : spline().coefficients)
      c = format_.round(std::round(c) / static_cast<double>(std::max(common, 1LL)));
  }

  /// A crash names no point, but one alone may be to blame.
  void keep_one_point() {
    const std::size_t width = spline().variables();
    const auto point =
        std::span(request_.points).subspan(draw_.below(request_.points.size() / width) * width, width);
    request_.points = std::vector(point.begin(), point.end());
  }

  /// New coefficients and weights, if the sizes have changed.
  void refit() {
    const std::size_t count = spline().size(0) * slice_size(spline(), 0);
    if (count * spline().components > 200000) throw std::invalid_argument("too large");
    if (spline().coefficients.size() != count * spline().components)
      spline().coefficients = draw_coefficients(draw_, spline(), format_, false);
    // The weights are stretched, so that a pattern in them stays.
    const std::vector<double> old = std::exchange(spline().weights, {});
    for (std::size_t i = 0; !old.empty() && i < count; ++i)
      spline().weights.push_back(old[i * (old.size() - 1) / std::max<std::size_t>(count - 1, 1)]);
    if (scope_->periodic) wrap_control_points(spline());
  }

  /// Each point stays on, or as near to, the like of its nearest knot.
  void set_knots(int degree, std::vector<double> t) {
    const bool is_axis =
        degree >= 0 && std::ssize(t) >= 2 * degree + 2 && t[degree] < t[t.size() - 1 - degree];
    if (!is_axis || !std::ranges::is_sorted(t) || !std::isfinite(t.back() - t.front()))
      throw std::invalid_argument("no axis");
    const std::vector<double> from = breakpoints(spline(), axis_);
    spline().degree[axis_] = degree;
    knots() = reshaped(std::move(t), degree, *scope_);
    const std::vector<double> to = breakpoints(spline(), axis_);
    const bool keeps_distance = draw_.one_in(2);
    for_each_coordinate([&](double& x) {
      if (std::isnan(x)) return;
      const std::size_t above = std::upper_bound(from.begin() + 1, from.end() - 1, x) - from.begin();
      const std::size_t old = x - from[above - 1] <= from[above] - x ? above - 1 : above;
      const std::size_t now =
          old + 1 == from.size() ? to.size() - 1 : std::min(old, std::max<std::size_t>(to.size() - 2, 1));
      const double offset = x - from[old];
      const std::size_t span = std::clamp<std::size_t>(offset < 0 ? now : now + 1, 1, to.size() - 1);
      const double room = to[span] - to[span - 1];
      const bool fits = keeps_distance && std::abs(offset) < room / 2;
      const double moved =
          format_.round(to[now] + (fits ? offset : offset / (from[above] - from[above - 1]) * room));
      const bool is_inside = from.front() <= x && x <= from.back();
      if (offset != 0 || to[now] != x)
        x = moved == to[now] && offset != 0 ? format_.next(moved, offset) : moved;
      if (is_inside) x = std::clamp(x, to.front(), to.back());
    });
    refit();
  }

  void change_operation() {
    const Operation was = request_.operation;
    if (const std::span<const std::string> others = scope_->routines(was);
        !others.empty() && draw_.one_in(2)) {
      const bool to_usual = !request_.routine.empty() && !draw_.one_in(3);
      request_.routine = to_usual ? "" : others[draw_.below(others.size())];
      return;
    }
    const Operation now = scope_->subject.operations[draw_.below(scope_->subject.operations.size())];
    const std::size_t variables = spline().variables();
    std::vector<double> point =
        request_.points.empty() ? draw_points(draw_, spline(), 1, format_, false) : request_.points;
    if (!request_.knots.empty()) point[request_.axis] = request_.knots[0];
    for (std::size_t i = 1; i < request_.knots.size(); ++i) {  // the batch keeps its size
      const std::vector<double> first(point.begin(), point.begin() + static_cast<std::ptrdiff_t>(variables));
      point.insert(point.end(), first.begin(), first.end());
      point[i * variables + request_.axis] = request_.knots[i];
    }
    Request changed{.operation = now, .spline = spline()};
    const Fields& fields = fields_of(now);
    if (fields.axis)
      changed.axis = !fields_of(was).axis || now == was ? draw_.below(variables) : request_.axis;
    if (fields.knots != Fields::Knots::none) changed.knots = {point[changed.axis]};
    if (is_over_box(now)) {
      changed.points = draw_points(draw_, spline(), 1, format_, false);
      changed.points.insert(changed.points.end(), point.begin(),
                            point.begin() + static_cast<std::ptrdiff_t>(variables));
    } else if (fields.points != Fields::Points::none) {
      changed.points = std::move(point);
      changed.integer_points = request_.integer_points;
    }
    if (fields.derivative != Fields::Orders::none) {
      changed.derivative = request_.derivative;
      changed.derivative.resize(variables);
    }
    if (fields.side) changed.side = draw_.pick({Side::left, Side::right});
    request_ = std::move(changed);
  }

  void change_order() {
    if (request_.derivative.empty()) return change_degree();
    int& order = request_.derivative[axis_];
    const int n = spline().degree[axis_];
    const int changed = std::max(0, draw_.pick({0, 1, n, n + 1, order - 1, order + 1, order + 1, order + 3}));
    const bool is_alone = spline().variables() > 1 && draw_.one_in(2);
    if (is_alone) std::ranges::fill(request_.derivative, 0);
    order = is_alone && draw_.one_in(2) ? 1 : changed;
  }

  void scale_list(std::vector<double>& numbers, int most) {
    const int reach = most / draw_.pick({1, 4, 16});
    const int exponent = draw_.between(-reach, reach);
    for (double& number : numbers) number = format_.round(std::ldexp(number, exponent));
  }

  void change_coefficients() {
    if (draw_.one_in(3)) return scale_list(spline().coefficients, format_.coefficient_range());
    if (!draw_.one_in(3)) spline().components = std::max(1, static_cast<int>(spline().components) + step());
    spline().coefficients.clear();
    refit();
  }

  void change_weights() {
    std::vector<double>& weights = spline().weights;
    const int way = weights.empty() ? 0 : draw_.between(0, 4);
    if (way == 0)
      weights = draw_weights(draw_, spline().coefficients.size() / spline().components, format_, false);
    if (way == 1) weights.clear();
    if (way == 2) scale_list(weights, format_.weight_range());
    for (double& weight : weights)
      weight = format_.round(way == 3 ? std::sqrt(weight) : way == 4 ? weight * weight : weight);
    refit();
  }

  void change_points() {
    const std::vector<double> breaks = breakpoints(spline(), axis_);
    const int way = draw_.between(0, 5);
    const double factor = std::ldexp(1.0, 2 * step());
    const double fresh = draw_coordinate(draw_, breaks, format_, false);
    if (way == 0 && scope_->subject.outside && is_pointwise(request_.operation))
      return move_outside(draw_, spline(), request_.points, 1, format_, true);
    request_.integer_points = way == 5 && !request_.points.empty() && scope_->subject.protocol > 1;
    for (double& x : request_.points) x = request_.integer_points ? std::round(x) : x;
    for_each_coordinate([&](double& x) {
      const double knot = std::ranges::min(breaks, {}, [&](double each) { return std::abs(each - x); });
      if (way <= 1) x = fresh;
      if (way == 2 || way == 3) x = format_.round(knot + (x - knot) * factor);
      if (way == 4) x = format_.round(x == knot ? knot + (fresh - knot) * 0x1p-30 * factor : 2 * knot - x);
    });
  }

  void change_scale() {
    std::vector<double> t = knots();
    const double length = t.back() - t.front();
    const int unit = draw_.pick({1, 3, 10});
    const int exponent = step() * unit;
    const double origin = draw_.pick(
        {0.0, 0.0, t.front(), t.back(), spline().lower(axis_), std::ldexp(length, std::abs(exponent) / 2)});
    for (double& knot : t) knot = format_.round(origin == 0 ? std::ldexp(knot, exponent) : knot - origin);
    set_knots(spline().degree[axis_], std::move(t));
  }

  void change_degree() {
    const int old = spline().degree[axis_];
    const int degree = std::clamp(old + step(), 0, std::max(old, spline().variables() > 2 ? 6 : 20));
    const bool keeps_jumps = draw_.one_in(2);
    const auto variables = static_cast<double>(spline().variables());
    const bool all_alike = !scope_->mixed_degrees ||
                           (variables > 1 && std::pow(degree + 1, variables) < 5000 && draw_.one_in(3));
    for (std::size_t v = 0, only = axis_; v < spline().variables(); ++v) {
      if (v != only && !all_alike) continue;
      axis_ = v;
      std::vector<double> t = knots();
      const std::vector<double> breaks = breakpoints(spline(), v);
      for (int n = spline().degree[v]; n != degree; n += n < degree ? 1 : -1) {
        for (const double knot : keeps_jumps ? breaks : std::vector<double>{}) {
          if (multiplicity(t, knot) <= std::max(n, 1) || knot == breaks.front() || knot == breaks.back())
            continue;
          const auto place = std::ranges::lower_bound(t, knot);
          n < degree ? t.insert(place, knot) : t.erase(place);
        }
        if (n > degree) {
          t = {t.begin() + 1, t.end() - 1};
        } else {
          t.push_back(format_.round(t.back() + (t.back() - breaks.back()) / 2));
          t.insert(t.begin(), format_.round(t.front() - (breaks.front() - t.front()) / 2));
        }
      }
      set_knots(degree, std::move(t));
    }
  }

  void change_knots() {
    std::vector<double> t = knots();
    const int n = spline().degree[axis_];
    const std::vector<double> breaks = breakpoints(spline(), axis_);
    const AxisPlan plan{n, std::size_t{1} << draw_.between(0, 3), format_, &scope_->subject,
                        scope_->repeated_knots};
    const auto place = t.begin() + static_cast<std::ptrdiff_t>(draw_.below(t.size()));
    const Family& family = all_families()[draw_.below(all_families().size())];
    switch (draw_.between(0, 6)) {
      case 0:
        t.insert(place, double{*place});
        break;
      case 1:
        t.erase(place);
        break;
      case 2:
        for (std::size_t more = draw_.pick({std::size_t{1}, std::size_t{3}, t.size() / 2}); more > 0; --more)
          t.push_back(format_.round(between(breaks.front(), breaks.back(), draw_.uniform(0, 1))));
        break;
      case 3:
        std::fill_n(t.begin(), n, breaks.front());
        std::fill_n(t.rbegin(), n, breaks.back());
        break;
      case 4:
        unclamp(draw_, plan, t);
        break;
      case 5:
        t.push_back(draw_coordinate(draw_, breaks, format_, false));
        break;
      default:
        if (family.kind == Family::Kind::ordinary && n <= family.max_degree &&
            (family.needs == nullptr || scope_->subject.*family.needs))
          t = family.knots(draw_, plan);
    }
    std::ranges::stable_sort(t);
    set_knots(n, std::move(t));
  }

  /// Adds an axis at any place, or drops one.
  void change_axes() {
    const std::size_t variables = spline().variables();
    const bool drops =
        variables > 1 && (!fields_of(request_.operation).axis || axis_ != request_.axis) && !draw_.one_in(3);
    const std::size_t place = drops ? axis_ : draw_.below(variables + 1);
    const int degree =
        scope_->mixed_degrees && draw_.one_in(2) ? draw_.between(0, 3) : spline().degree[axis_];
    const AxisPlan plan{degree, std::size_t{1} + draw_.below(3), format_, &scope_->subject,
                        scope_->repeated_knots};
    const std::vector<double> t =
        reshaped(clamped(draw_, plan, irregular(draw_, plan, 0, 1)), degree, *scope_);
    const auto edit = [&](auto& list, std::size_t index, const auto& value) {
      const auto at = list.begin() + static_cast<std::ptrdiff_t>(index);
      drops ? list.erase(at) : list.insert(at, value);
    };
    for (std::size_t p = request_.points.size() / variables; p-- > 0;)
      edit(request_.points, p * variables + place,
           format_.round(between(t[degree], t.end()[-1 - degree], 0.3)));
    if (!request_.derivative.empty()) edit(request_.derivative, place, 0);
    edit(spline().degree, place, degree);
    edit(spline().knots, place, t);
    if (fields_of(request_.operation).axis && request_.axis >= place)
      request_.axis = drops ? request_.axis - 1 : request_.axis + 1;
    double window = 1;
    for (const int n : spline().degree) window *= n + 1;
    if (window > 500) throw std::invalid_argument("too slow");
    refit();
  }

  void change_batch() {
    const std::size_t width = request_.knots.empty() ? spline().variables() : 1;
    std::vector<double>& list = request_.knots.empty() ? request_.points : request_.knots;
    const std::size_t count = list.size() / width;
    if (count == 0 || count > 5000) return;
    const std::size_t wanted = std::max<std::size_t>(
        1, draw_.pick({count / 2, count * 3 / 4, count - 1, count + 1, 2 * count, count + 7, count + 40}));
    const std::vector<double> fresh =
        request_.knots.empty() && draw_.one_in(2) ? draw_points(draw_, spline(), 4, format_, false) : list;
    const bool at_front = draw_.one_in(2);
    std::vector<double> more;
    while (list.size() + more.size() < wanted * width) more.push_back(fresh[more.size() % fresh.size()]);
    list.insert(at_front ? list.begin() : list.end(), more.begin(), more.end());
    if (at_front) list.erase(list.begin(), list.end() - static_cast<std::ptrdiff_t>(wanted * width));
    list.resize(wanted * width);
  }

  void simplify() {
    const std::vector<Simplification> steps = simplifications(request_, format_);
    steps[draw_.below(steps.size())](request_);
  }

  Request request_;
  const Scope* scope_;
  Format format_;
  Draw draw_;
  std::size_t axis_ = 0;
};

}  // namespace

std::optional<Request> mutated(const Request& request, std::span<const double> point, const Scope& scope,
                               Draw draw) {
  try {
    Request changed = request;
    changed.spline = spelt_out(request.spline);
    changed = Mutator(changed, scope, draw).mutate(point);
    // A periodic spline mostly stays so, and now and then another becomes so.
    Draw choice(~draw.bits());
    if (request.spline.any_periodic() && !choice.one_in(8)) {
      changed.spline = folded(std::move(changed.spline), request.spline.periodic);
    } else if (scope.subject.periodic && choice.one_in(16)) {
      changed.spline = made_periodic(choice, std::move(changed.spline), scope);
    }
    if (changed.spline.any_periodic()) validate(changed);
    scope.move_points(changed);
    if (!is_same(changed, request) && scope.objection(changed).empty()) return changed;
  } catch (const std::invalid_argument&) {  // NOLINT(bugprone-empty-catch): another change is tried
  }
  return std::nullopt;
}

}  // namespace splinecert
