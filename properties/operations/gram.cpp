// The integrals over the domain of D^r B_i times D^r B_j.
//
// D^r B_i is a sum of d_ki times the B-splines of degree n - r. S is the same integral with |d| from sums in
// place of differences; for r = 0 it is the entry itself. M adds up A^2 (b - a + max(|a|, |b|)) over the
// spans [a, b] that the two share, where A bounds every active D^r B there. Its second term is what it does
// to move a knot, or a node of Gauss's rule, by a rounding. So quadrature at rounded nodes is normwise.
#include <splinecert/certified/matrix.hpp>

#include "operations/operation.hpp"

namespace splinecert {
namespace {

constexpr std::size_t most_gram_splines = 64;

/// Entry [k][s] is |d| for the B-spline k + s and the k-th of degree n - r.
std::vector<std::vector<Wide>> derivative_sizes(const SplineData& spline, int order) {
  const std::vector<double>& t = spline.knots[0];
  const int n = spline.degree[0];
  std::vector<std::vector<Wide>> sizes(spline.size(0), {Wide(1)});
  for (int r = 1; r <= order; ++r) {
    for (std::size_t k = 0; k + 1 < sizes.size(); ++k) {
      const Wide width = Wide(t[k + n + 1]) - t[k + r];
      sizes[k].emplace_back();
      for (int s = 0; s <= r; ++s) {
        if (s > 0) sizes[k][s] += sizes[k + 1][s - 1];
        sizes[k][s] = width == 0 ? 0 : sizes[k][s] * (n + 1 - r) / width;
      }
    }
    sizes.pop_back();
  }
  return sizes;
}

/// M for each entry, and in `natural` its first term.
std::vector<Scales> gram_scales(const SplineData& spline, int order) {
  const std::vector<double>& t = spline.knots[0];
  const std::size_t n = spline.degree[0];
  const std::size_t m = spline.size(0);
  std::vector<Scales> scales(m * m);
  if (order > spline.degree[0]) return scales;
  const std::vector<std::vector<Wide>> sizes = derivative_sizes(spline, order);
  for (std::size_t l = n; l < m; ++l) {
    if (t[l] == t[l + 1]) continue;
    Wide largest = 0;
    for (std::size_t k = l - n; k + order <= l; ++k) largest = std::max(largest, std::ranges::max(sizes[k]));
    const Wide length = Wide(t[l + 1]) - t[l];
    for (std::size_t i = l - n; i <= l; ++i) {
      for (std::size_t j = l - n; j <= l; ++j) {
        scales[i * m + j].natural += largest * largest * length;
        scales[i * m + j].normwise += largest * largest * (length + std::max(-t[l], t[l + 1]));
      }
    }
  }
  return scales;
}

/// Only its knots matter.
certified::Spline space_of(int degree, std::vector<double> knots) {
  const std::vector<double> zeros(knots.size() - degree - 1);
  return {{degree}, {std::move(knots)}, zeros};
}

std::vector<Expected> exact_gram(const Request& request, OracleCache& oracles) {
  const std::vector<double>& t = request.spline.knots[0];
  const int n = request.spline.degree[0];
  const int order = request.derivative[0];
  const std::size_t m = request.spline.size(0);
  const certified::Matrix gram = gram_matrix(space_of(n, t), {order});
  std::vector<Scales> scales = gram_scales(request.spline, order);
  if (order <= n) {
    const std::vector<std::vector<Wide>> sizes = derivative_sizes(request.spline, order);
    const certified::Matrix lower =
        order == 0 ? gram : gram_matrix(space_of(n - order, {t.begin() + order, t.end() - order}));
    for (std::size_t k = 0; k < lower.rows.size(); ++k) {
      for (const auto& [l, value] : lower.rows[k]) {
        const Wide integral = Precise::of(value).high;
        for (int s = 0; s <= order; ++s) {
          for (int z = 0; z <= order; ++z)
            scales[(k + s) * m + l + z].componentwise += sizes[k][s] * sizes[l][z] * integral;
        }
      }
    }
  }
  // Each factor is a value, and (n + 1)^2 products are summed.
  const double allowance = 2 * rounding_allowance({n}, false, {}) + (n + 1) * (n + 1);
  std::vector<Expected> answers;
  for (const Scales& each : scales) answers.push_back({.scales = each, .allowance = allowance});
  for (std::size_t i = 0; i < m; ++i) {
    for (const auto& [j, value] : gram.rows[i]) {
      answers[i * m + j] = Expected::of({numerator(value), denominator(value)}, scales[i * m + j], allowance,
                                        oracles.standard().format);
    }
  }
  return answers;
}

bool gram_is_in_range(const Request& request, Format format) {
  return within_range(request, format) &&
         std::ranges::all_of(gram_scales(request.spline, request.derivative[0]), [&](const Scales& scales) {
           return scales.natural == 0 || (scales.normwise.exponent() <= format.gain_range() &&
                                          scales.natural.exponent() >= -format.gain_range());
         });
}

double choose(int n, int k) {
  double result = 1;
  for (int i = 1; i <= k; ++i) result = result * (n + 1 - i) / i;
  return result;
}

// From the Bezier pieces of the B-splines' derivatives. For degree d, the product of the Bernstein
// polynomials p and q has the mean (d choose p) (d choose q) / ((2d + 1) (2d choose p + q)).
Reply gram_in_engine(const fast::Spline& spline, const Request& request, const fast::Options& /*options*/) {
  const std::size_t m = request.spline.size(0);
  const int d = request.spline.degree[0] - request.derivative[0];
  std::vector<double> gram(m * m);
  if (d < 0) return {.values = gram};
  std::vector<double> identity(m * m);
  for (std::size_t i = 0; i < m; ++i) identity[i * m + i] = 1;
  fast::Spline basis(spline.axes(), identity, m);
  for (int r = 0; r < request.derivative[0]; ++r) basis = fast::differentiate(basis);
  basis = fast::extract_bezier(basis);
  const std::span<const double> t = basis.axes()[0].knots();
  for (std::size_t first = 0; first < basis.axes()[0].size(); first += d + 1) {
    const double* points = &basis.coefficients()[first * m];
    for (int p = 0; p <= d; ++p) {
      for (int q = 0; q <= d; ++q) {
        const double integral = (t[first + d + 1] - t[first]) * choose(d, p) * choose(d, q) /
                                ((2 * d + 1) * choose(2 * d, p + q));
        for (std::size_t i = 0; i < m; ++i) {
          for (std::size_t j = 0; j < m && points[p * m + i] != 0; ++j)
            gram[i * m + j] += points[p * m + i] * integral * points[q * m + j];
        }
      }
    }
  }
  return {.values = std::move(gram)};
}

}  // namespace

OperationRow gram_operation() {
  constexpr auto size = [](const Request& request) { return request.spline.size(0); };
  return {
      .fields = Fields{.derivative = Fields::Orders::one},
      .meaning = Meaning{.of_basis = true, .unwidened = true},
      .validate = refuse_objection,
      .has_answer = gram_is_in_range,
      .objection = [](const Request& request,
                      const Capabilities&) { return objection_to_plain_curve(request, most_gram_splines); },
      .shrinks_to = std::nullopt,
      .reply = ValueReply{.rows = size, .width = size, .exact = exact_gram, .judge = judge_each},
      .engine = gram_in_engine};
}

}  // namespace splinecert
