// The n + 1 B-splines that are active on a span are linearly independent on it: their values at n + 1 points
// of the span form a regular matrix.
#include <algorithm>
#include <bit>

#include "laws/law.hpp"

namespace splinecert {
namespace {

bool is_regular(std::vector<Values> rows) {
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const auto pivot = std::find_if(rows.begin() + static_cast<std::ptrdiff_t>(k), rows.end(),
                                    [&](const Values& row) { return row[k] != 0; });
    if (pivot == rows.end()) return false;
    std::swap(rows[k], *pivot);
    for (std::size_t i = k + 1; i < rows.size(); ++i) {
      const Rational factor = rows[i][k] / rows[k][k];
      for (std::size_t j = k; j < rows.size(); ++j) rows[i][j] -= factor * rows[k][j];
    }
  }
  return true;
}

void try_local_independence(Trial& trial) {
  const std::size_t span = trial.exact_axis().span(trial.exact_points()[0][trial.axis]);
  const Values& t = trial.exact_axis().knots();
  Values x = trial.exact_points()[0];
  std::vector<double> coordinates;
  const bool exactly = trial.can_afford(trial.n <= 8);
  std::vector<Values> matrix;
  for (int j = 0; j <= trial.n; ++j) {
    const ExactSpline b = trial.along_unit(span - j);
    Values& row = matrix.emplace_back();
    for (int k = 1; k <= trial.n + 1; ++k) {
      x[trial.axis] = t[span] + (t[span + 1] - t[span]) * k / std::bit_ceil(trial.n + 2U);
      if (exactly) row.push_back(trial.at(b, x)[0]);
      if (j == 0) coordinates.push_back(trial.format.round(reference::nearest(x[trial.axis])));
    }
    trial.ask_at(trial.rounded(b), trial.points_at(coordinates));
  }
  if (exactly) trial.expect(is_regular(matrix));
}

bool prove_local_independence(const SpanPattern& span) {
  std::vector<Values> matrix;
  for (const Polynomial& b : span.b) matrix.emplace_back(b.coefficients()).resize(span.b.size());
  return is_regular(matrix);
}

}  // namespace

Law local_independence_law() {
  return {.name = "local-independence",
          .identity = "the active B-splines are linearly independent on each span",
          .shape = {.max_degree = 6},
          .cases = 2,
          .run = try_local_independence,
          .prove = prove_local_independence};
}

}  // namespace splinecert
