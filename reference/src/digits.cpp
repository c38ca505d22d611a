// Correct digits. At the usual degrees the exact value is a quotient of short integers, and dividing them out
// is quicker than any arithmetic at the precision asked for. Those integers grow with the square of the
// degree; where they would be long, balls are tried first. Zeros and ties, which no ball decides, are left to
// the integers.
#include <splinecert/reference/digits.hpp>

#include <algorithm>
#include <numeric>

#include "balls.hpp"
#include "decimal_writer.hpp"
#include "runs.hpp"

namespace splinecert::reference {
namespace {

long bits_for(long digits) {
  return digits * 10 / 3 + 1;
}

/// About how many bits the exact denominator has, judging by a few knots of each axis.
double exact_length(const Spline<Rational>& spline, const detail::MultiIndex& orders) {
  constexpr std::size_t samples = 8;
  double bits = 0;
  for (const Axis<Rational>& axis : spline.axes()) {
    std::size_t longest = 0;
    for (std::size_t i = 0; i < axis.knots().size(); i += axis.knots().size() / samples + 1) {
      const mpq_srcptr knot = axis.knots()[i].backend().data();
      longest = std::max({longest, mpz_sizeinbase(mpq_numref(knot), 2), mpz_sizeinbase(mpq_denref(knot), 2)});
    }
    bits += static_cast<double>(longest) * axis.degree() * (axis.degree() + 1.0) / 2;
  }
  return bits * (spline.rational() ? std::accumulate(orders.begin(), orders.end(), 1.0) : 1);
}

/// Whether balls settle every component's digits, which it then writes.
bool settle_by_balls(const Spline<Rational>& spline, std::span<const Rational> point,
                     const detail::MultiIndex& orders, Side side, int digits, std::span<std::string> texts) {
  for (const long more_digits : {40, 160, 640}) {
    const auto enclosures = detail::enclose(spline, point, orders, side, bits_for(digits + more_digits));
    bool settled = enclosures.has_value();
    for (std::size_t c = 0; settled && c < texts.size(); ++c) {
      texts[c] = to_decimal((*enclosures)[c].first, digits);
      settled = texts[c] == to_decimal((*enclosures)[c].second, digits);
    }
    if (settled) return true;
  }
  return false;
}

}  // namespace

std::vector<std::string> evaluate_digits_batch(const Spline<Rational>& spline,
                                               std::span<const Rational> points, int digits,
                                               const Options& options) {
  const std::size_t variables = spline.variables();
  const std::size_t components = spline.components();
  detail::check_digits(digits);
  if (points.size() % variables != 0) detail::check_coordinate_count(points.size() % variables, variables);
  const detail::MultiIndex orders = detail::checked_orders(options, variables, spline.rational());
  std::vector<std::string> texts(points.size() / variables * components);

  // The points are visited span by span, and so their texts in no order. These are made in order, and fetched
  // ahead.
  for (std::string& text : texts) text.reserve(digits + detail::room_for_sign_and_exponent);
  detail::DecimalWriter writer(digits);
  const auto write_exactly = [&](std::size_t begin, std::size_t end) {
    const auto write_run = [&](std::span<const std::size_t> run, std::span<Unreduced> values) {
      for (const std::size_t p : run) {
        const char* text = texts[(begin + p) * components].data();
        for (const int place : {0, digits / 2, digits}) __builtin_prefetch(text + place, 1);
      }
      const Unreduced* value = values.data();
      for (const std::size_t p : run) {
        for (std::string& text : std::span(texts).subspan((begin + p) * components, components))
          writer.write(*value++, text);
      }
    };
    if (begin < end)
      detail::for_each_run(spline, points.subspan(begin * variables, (end - begin) * variables), options,
                           write_run);
  };
  constexpr double bits_worth_balls = 8192;
  const bool tries_balls =
      exact_length(spline, orders) > bits_worth_balls + 4.0 * static_cast<double>(bits_for(digits));

  std::size_t pending = 0;  // the points from here on are waiting for the integers
  const bool integers_take_all =
      !tries_balls && options.outside == Outside::error;  // they throw as evaluate() does
  for (std::size_t p = 0; !integers_take_all && p < points.size() / variables; ++p) {
    const std::span<const Rational> point = points.subspan(p * variables, variables);
    const std::span<std::string> results = std::span(texts).subspan(p * components, components);
    bool inside = true;
    for (std::size_t v = 0; v < variables; ++v) inside = inside && spline.axes()[v].contains(point[v]);
    if (!inside) {
      const std::vector<Rational> values = evaluate(spline, {point.begin(), point.end()}, options);
      for (std::size_t c = 0; c < values.size(); ++c) results[c] = to_decimal(values[c], digits);
    } else if (!tries_balls || !settle_by_balls(spline, point, orders, options.side, digits, results)) {
      continue;
    }
    write_exactly(pending, p);
    pending = p + 1;
  }
  write_exactly(pending, points.size() / variables);
  return texts;
}

std::vector<std::string> evaluate_digits(const Spline<Rational>& spline, const std::vector<Rational>& point,
                                         int digits, const Options& options) {
  detail::check_coordinate_count(point.size(), spline.variables());
  std::vector<std::string> texts = evaluate_digits_batch(spline, point, digits, options);
  if (texts.front().empty()) texts.clear();
  return texts;
}

}  // namespace splinecert::reference
