// Judges a reply that has a row of values for each point.
#include <algorithm>
#include <cmath>

#include "certifier/requests.hpp"
#include "judge/replies.hpp"

namespace splinecert {
namespace {

/// What the results of one order at one point should be.
class ExpectedRow {
 public:
  /// With more columns than components, it is a row of a long basis.
  ExpectedRow(const Oracle& oracle, std::span<const Expected> exact, std::size_t columns, double x, Side side)
      : exact_(exact), last_(columns) {
    if (exact.size() == columns || std::isnan(x)) return;
    const auto& axis = oracle.exact().axes()[0];
    const std::size_t n = axis.degree();
    const std::size_t span = axis.span(oracle.exact_point({&x, 1})[0], to_reference(side));
    first_ = span - std::min(span, 2 * n + 1);
    last_ = span + n + 1;
  }

  /// Whether it is a B-spline other than the 3 (n + 1) around the point, and so zero.
  [[nodiscard]] bool is_far(std::size_t column) const { return column < first_ || column > last_; }
  const Expected& operator[](std::size_t column) const {
    static const Expected zero;
    return is_far(column) ? zero : exact_[column % exact_.size()];
  }

  [[nodiscard]] Grade grade(const Reply& reply, std::size_t first, std::size_t columns, Format format) const {
    Grade worst = Grade::rounded;
    for (std::size_t column = 0; column < columns; ++column)
      worst = std::max(worst, measure(Got(reply, first + column, format), (*this)[column], format).grade);
    return worst;
  }

 private:
  std::span<const Expected> exact_;
  std::size_t first_ = 0;
  std::size_t last_;
};

}  // namespace

const Oracle& OracleCache::of(const SplineData& spline) {
  if (!oracle_ || spline != spline_) {
    oracle_.emplace(spline, standard_.format, standard_.outside, standard_.format);
    if (standard_.rebuilds_knots) oracle_->allow_rebuilt_knots();
    spline_ = spline;
  }
  return *oracle_;
}

std::vector<Expected> expected_rows(const Request& request, const Oracle& oracle, Side usual) {
  const Side side = side_of(request, usual);
  const std::vector<double> points = reply_points(request);
  const std::vector<std::vector<int>> orders = reply_orders(request);
  const std::size_t columns = reply_width(request) / orders.size();
  const std::size_t components = oracle.exact().components();
  std::vector<Expected> rows(reply_rows(request) * reply_width(request));
  for (std::size_t k = 0; k < orders.size(); ++k) {
    const std::vector<Expected> all = oracle.expected(points, orders[k], side);
    for (std::size_t row = 0; row < reply_rows(request); ++row) {
      const ExpectedRow right(oracle, std::span(all).subspan(row * components, components), columns,
                              points[row * request.spline.variables()], side);
      for (std::size_t column = 0; column < columns; ++column)
        rows[(row * orders.size() + k) * columns + column] = right[column];
    }
  }
  return rows;
}

void judge_rows(const Request& request, const Reply& reply, const Oracle& oracle, Scorecard& card) {
  const Standard& standard = card.standard();
  const Side side = side_of(request, standard.side);
  const std::vector<double> points = reply_points(request);
  const std::vector<std::vector<int>> orders = reply_orders(request);
  const std::size_t variables = request.spline.variables();
  const std::size_t rows = points.size() / variables;
  const std::size_t columns = reply_width(request) / orders.size();
  const std::size_t components = oracle.exact().components();
  const Format format = standard.format;
  card.use_marks(rows * orders.size());
  for (std::size_t k = 0; k < orders.size(); ++k) {
    const std::vector<Expected> all = oracle.expected(points, orders[k], side);
    for (std::size_t row = 0; row < rows; ++row) {
      const std::span<const double> point(&points[row * variables], variables);
      const std::size_t mark = row * orders.size() + k;
      const std::size_t first = mark * columns;
      ExpectedRow right(oracle, std::span(all).subspan(row * components, components), columns, point[0],
                        side);
      // A subject may take the other side of an end, but then for the whole row.
      const auto across = oracle.other_side_of_end(point, side);
      std::vector<Expected> there;
      if (across) {
        there = oracle.expected(*across, orders[k], side);
        const double x =
            std::clamp(reference::nearest(across->front()), request.spline.lower(0), request.spline.upper(0));
        const ExpectedRow other(oracle, there, columns, x, side);
        if (other.grade(reply, first, columns, format) < right.grade(reply, first, columns, format))
          right = other;
      }
      for (std::size_t column = 0; column < columns; ++column) {
        const bool far = right.is_far(column);
        const Expected& expected = right[column];
        const Got got(reply, first + column, format);
        const Question question{point, column % components, orders[k], side};
        Judgement judgement = far || (across && !standard.rebuilds_knots && !request.spline.any_periodic())
                                  ? measure(got, expected, format)
                                  : oracle.grade(got, expected, question);
        const bool gross = judgement.grade == Grade::wrong;
        // The test for `backward` is dear, and is spared where it changes neither verdict nor the reply's
        // grade.
        if (standard.required < Grade::backward && judgement.grade <= card.grade() &&
            !std::isnan(got.number)) {
          judgement.grade = std::min(judgement.grade, Grade::backward);
        } else if (!far) {
          judgement = oracle.with_backward(judgement, got, expected, question);
        }
        card.add({judgement,
                  gross,
                  point,
                  k * columns + column,
                  expected.nearest,
                  got.number,
                  {expected.value.exact, got.value.exact}},
                 mark);
      }
    }
  }
}

}  // namespace splinecert
