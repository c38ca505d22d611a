#include "causes/readings.hpp"

#include <cmath>

#include "certifier/conditions.hpp"
#include "certifier/requests.hpp"
#include "judge/examiner.hpp"

namespace splinecert {
namespace {

/// A request, its reply, and how that is judged.
struct Exchange {
  Request request;
  Reply reply;
  Standard standard;

  /// A subject that reads splines in its own way writes them so too.
  void for_each_spline(void (*change)(SplineData&)) {
    change(request.spline);
    if (reply.spline) change(*reply.spline);
    std::ranges::for_each(reply.splines, change);
  }
};

/// In row-major order, the blocks of `width` numbers of an array that has the first index fastest.
std::vector<double> transposed(const std::vector<double>& numbers, const std::vector<std::size_t>& shape,
                               std::size_t width) {
  std::vector<double> result;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    std::size_t from = 0;
    for (std::size_t v = shape.size(), rest = i / width; v-- > 0; rest /= shape[v])
      from = from * shape[v] + rest % shape[v];
    result.push_back(numbers[from * width + i % width]);
  }
  return result;
}

void divide_by_weights(SplineData& spline) {
  for (std::size_t i = 0; spline.rational() && i < spline.coefficients.size(); ++i)
    spline.coefficients[i] /= spline.weights[i / spline.components];
}

void swap_axes(SplineData& spline) {
  std::vector<std::size_t> shape;
  for (std::size_t v = 0; v < spline.variables(); ++v) shape.push_back(spline.size(v));
  spline.coefficients = transposed(spline.coefficients, shape, spline.components);
  spline.weights = transposed(spline.weights, shape, 1);
}

void interleave_components(SplineData& spline) {
  spline.coefficients =
      transposed(spline.coefficients, {spline.coefficients.size() / spline.components, spline.components}, 1);
}

void take_other_side(Exchange& e) {
  for (Side* side : {&e.request.side, &e.standard.side})
    *side = *side == Side::left ? Side::right : Side::left;
}

void undo_unit_derivative(Exchange& e) {
  const SplineData& spline = e.request.spline;
  const auto length = [&](std::size_t v) { return spline.upper(v) - spline.lower(v); };
  if (e.reply.spline && meaning_of(e.request.operation).order > 0) {
    for (double& c : e.reply.spline->coefficients) c /= length(e.request.axis);
  }
  const std::vector<std::vector<int>> orders = reply_orders(e.request);
  for (std::size_t i = 0; i < e.reply.values.size(); ++i) {
    const std::vector<int>& order = orders[i / (reply_width(e.request) / orders.size()) % orders.size()];
    for (std::size_t v = 0; v < order.size(); ++v) {
      for (int r = 0; r < order[v]; ++r) e.reply.values[i] /= length(v);
    }
  }
}

/// Its tolerance would pass any small error, so the results must be numbers of that format too.
void compute_in_float32(Exchange& e) {
  const Format format(Precision::float32);
  const auto fits = [&](double x) { return format.round(x) == x; };
  if (!std::ranges::all_of(e.reply.spline ? e.reply.spline->coefficients : e.reply.values, fits) ||
      !e.reply.splines.empty() || e.standard.format.digits() <= format.digits())
    return;
  e.standard.format = format;
  e.request.spline = rounded_to(e.request.spline, format);
  for (double& x : e.request.points) x = format.round(x);
  for (double& x : e.request.knots) x = format.round(x);
}

void snap_points(Exchange& e) {
  for (std::size_t i = 0; i < e.request.points.size(); ++i) {
    double& x = e.request.points[i];
    const std::vector<double>& t = e.request.spline.knots[i % e.request.spline.variables()];
    const double knot = std::ranges::min(t, {}, [&](double each) { return std::abs(each - x); });
    if (std::abs(knot - x) < 1e-3 * (t.back() - t.front())) x = knot;
  }
}

void scale_points_to_domain(Exchange& e) {
  for (std::size_t i = 0; i < e.request.points.size(); ++i) {
    const std::size_t v = i % e.request.spline.variables();
    double& x = e.request.points[i];
    x = e.request.spline.lower(v) * (1 - x) + e.request.spline.upper(v) * x;
  }
  e.standard.outside = e.standard.outside.value_or(Outside::extend);
}

void count_present_knots(Exchange& e) {
  if (!inserts_knots(e.request.operation) || fields_of(e.request.operation).knots != Fields::Knots::repeated)
    return;
  const std::size_t present = multiplicity(e.request.spline.knots[e.request.axis], e.request.knots[0]);
  if (present < e.request.knots.size()) {
    e.request.knots.resize(e.request.knots.size() - present);
  } else if (e.reply.spline ==
             e.request.spline) {  // nothing was to be inserted, so any right request will do
    e.request.knots.resize(1);
    e.request.routine.clear();
    e.reply = fast_subject()()->answer(e.request);
  }
}

void compute_in_doubles(Exchange& e) {
  if (e.standard.format.is_wide()) e.standard.format = Format();
}

template <Outside rule>
void go_on_by(Exchange& e) {
  if (has_outside_point(e.request)) e.standard.outside = rule;
}

struct Reading {
  std::string_view name;
  std::string_view advice;
  void (*apply)(Exchange&);
};

constexpr auto readings = std::to_array<Reading>({
    {"weights-ignored",
     "The replies are right for the spline without its weights. Use them, or declare `rational` false.",
     [](Exchange& e) { e.for_each_spline([](SplineData& spline) { spline.weights.clear(); }); }},
    {"premultiplied",
     "The replies are right if the coefficients were already multiplied by the weights. They are not, so "
     "multiply each by its weight first.",
     [](Exchange& e) { e.for_each_spline(divide_by_weights); }},
    {"axes-swapped",
     "The replies are right if the first variable ran fastest through the coefficients. It runs slowest, so "
     "transpose them.",
     [](Exchange& e) { e.for_each_spline(swap_axes); }},
    {"components-slowest",
     "The replies are right if the coefficients listed one component after another. They list one control "
     "point after another, as in x y z x y z.",
     [](Exchange& e) { e.for_each_spline(interleave_components); }},
    {"other-side",
     "The replies are the limits at a knot from the other side. If that is meant, declare it as `side`.",
     take_other_side},
    {"unit-domain-derivative",
     "The replies are derivatives by a parameter that runs from 0 to 1. Divide by the domain's length once "
     "for each order.",
     undo_unit_derivative},
    {"float32",
     "The replies are right in single precision. If that is meant, declare `precision` as float32.",
     compute_in_float32},
    {"snapped-to-knot",
     "The replies are right for the nearest knot in place of the point. Compare points with knots exactly, "
     "or state the tolerance in `excludes`.",
     snap_points},
    {"unit-domain",
     "The replies are right if the point ran from 0 to 1 over the domain. It is in the units of the knots, "
     "so map it, or declare `domain` as [0, 1].",
     scale_points_to_domain},
    {"total-multiplicity",
     "The replies are right if `times` were the multiplicity to reach. It is the number of copies to add.",
     count_present_knots},
    {"float64",
     "The results are as accurate as doubles, and no more. Look for an input, a constant or a step that "
     "passes through a double.",
     compute_in_doubles},
    {"outside-extend",
     "Outside the domain the end pieces go on. If that is meant, declare `outside` as extend.",
     go_on_by<Outside::extend>},
    {"outside-clamp",
     "Outside the domain the end's value is held. If that is meant, declare `outside` as clamp.",
     go_on_by<Outside::clamp>},
    {"outside-periodic",
     "Outside the domain the spline repeats. If that is meant, declare `outside` as periodic.",
     go_on_by<Outside::periodic>},
    {"outside-sum",
     "Outside the domain the replies are the plain sum of the B-splines. If that is meant, declare `outside` "
     "as sum.",
     go_on_by<Outside::sum>},
    {"outside-hold",
     "Outside the domain the end's value and derivatives are held. If that is meant, declare `outside` as "
     "hold.",
     go_on_by<Outside::hold>},
    {"outside-linear",
     "Outside the domain it goes on along the tangent. If that is meant, declare `outside` as linear.",
     go_on_by<Outside::linear>},
    {"outside-mirror",
     "Outside the domain the spline is reflected. If that is meant, declare `outside` as mirror.",
     go_on_by<Outside::mirror>},
    {"outside-nan", "Outside the domain the replies are NaN. If that is meant, declare `outside` as nan.",
     go_on_by<Outside::nan>},
    {"outside-error", "Points outside the domain are refused. If that is meant, declare `outside` as error.",
     go_on_by<Outside::error>},
});

/// Nothing if the reading leaves no request whose reply says anything.
std::optional<bool> is_right_by(const Reading& reading, Exchange exchange, Subject& subject) {
  try {
    for (const SplineData& spline : exchange.reply.splines) validate(spline);
    if (exchange.reply.spline) validate(*exchange.reply.spline);
    const bool was_outside = has_outside_point(exchange.request);
    reading.apply(exchange);
    if (exchange.reply.mishap && !was_outside) return std::nullopt;  // no reading makes its refusal right
    validate(exchange.request);
    if (!is_fair(exchange.request, exchange.standard.format, false) ||
        (has_outside_point(exchange.request) && !exchange.standard.outside))
      return std::nullopt;
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
  exchange.standard.required = std::max(exchange.standard.required, Grade::normwise);
  const Outcome outcome = Examiner(subject, exchange.standard).judge(exchange.request, exchange.reply);
  const std::vector<double>& values = exchange.reply.values;
  const bool is_blank =
      !values.empty() && std::ranges::count(values, 0) == std::ssize(values);  // many faults give that
  return outcome.tally.values == 0 || (is_blank && !outcome.failure) ? std::nullopt
                                                                     : std::optional(!outcome.failure);
}

}  // namespace

std::string other_reading(Subject& subject, const Standard& standard,
                          const std::vector<const Observation*>& failures) {
  constexpr std::size_t most_tried = 10;
  constexpr std::size_t largest = 400;
  constexpr int fewest_right = 3;
  std::vector<const Observation*> small = failures;
  std::erase_if(small, [](const Observation* row) {
    return is_restart(row->symptom) || row->source->size() > largest;
  });
  Standard lenient = standard;
  lenient.required = std::max(standard.required, Grade::normwise);
  Examiner examiner(subject, lenient);
  std::vector<Exchange> exchanges;
  for (std::size_t i = 0; i < small.size(); i += small.size() / most_tried + 1) {
    Request request = small[i]->source->failure.request;
    if (!small[i]->point.empty() && is_pointwise(request.operation)) request.points = small[i]->point;
    if (!objection(subject.capabilities(), request).empty()) request = small[i]->source->failure.request;
    Reply reply = examiner.send(request);
    if (examiner.judge(request, reply).failure)
      exchanges.push_back({std::move(request), std::move(reply), standard});
  }
  for (const Reading& reading : readings) {
    int right = 0;
    int wrong = 0;  // one may have a second fault
    for (std::size_t i = 0; i < exchanges.size() && wrong < 2; ++i) {
      if (const std::optional<bool> is_right = is_right_by(reading, exchanges[i], subject))
        ++(*is_right ? right : wrong);
    }
    if (wrong < 2 && right >= fewest_right * (1 + wrong)) return std::string(reading.name);
  }
  return {};
}

std::string_view advice_for(std::string_view agrees_with) {
  const auto found = std::ranges::find(readings, agrees_with, &Reading::name);
  return found == readings.end() ? std::string_view() : found->advice;
}

}  // namespace splinecert
