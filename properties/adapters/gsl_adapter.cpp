// The GNU Scientific Library's basis splines. It builds clamped knots from breakpoints and gives the active
// B-splines; as in its manual, the caller sums them against the coefficients.
#include <gsl/gsl_bspline.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_version.h>

#include <memory>
#include <stdexcept>

#include "protocol.hpp"

namespace {

using adapter::Numbers;
using adapter::Spline;

void check(int status) {
  if (status != GSL_SUCCESS) throw std::runtime_error(gsl_strerror(status));
}

Numbers evaluate(const Spline& spline, const std::vector<int>& derivative, const Numbers& points) {
  const std::size_t degree = spline.degree[0];
  const std::size_t order = derivative[0];
  const std::size_t breakpoints = spline.knots[0].size() - 2 * degree;
  const std::unique_ptr<gsl_bspline_workspace, decltype(&gsl_bspline_free)> workspace(
      gsl_bspline_alloc(degree + 1, breakpoints), gsl_bspline_free);
  if (!workspace) throw std::runtime_error("gsl_bspline_alloc failed");
  const gsl_vector_const_view breaks = gsl_vector_const_view_array(&spline.knots[0][degree], breakpoints);
  check(gsl_bspline_knots(&breaks.vector, workspace.get()));

  // A row for each active B-spline, and a column for each derivative up to the one wanted.
  Numbers basis((degree + 1) * (order + 1));
  gsl_vector_view column = gsl_vector_view_array(basis.data(), degree + 1);
  gsl_matrix_view table = gsl_matrix_view_array(basis.data(), degree + 1, order + 1);
  Numbers values;
  for (const double x : points) {
    std::size_t first = 0;
    std::size_t last = 0;
    check(order == 0
              ? gsl_bspline_eval_nonzero(x, &column.vector, &first, &last, workspace.get())
              : gsl_bspline_deriv_eval_nonzero(x, order, &table.matrix, &first, &last, workspace.get()));
    for (int component = 0; component < spline.components; ++component) {
      double sum = 0;
      for (std::size_t i = first; i <= last; ++i) {
        sum += spline.coefficients.at(i * spline.components + component) *
               gsl_matrix_get(&table.matrix, i - first, order);
      }
      values.push_back(sum);
    }
  }
  return values;
}

}  // namespace

int main() {
  gsl_set_error_handler_off();  // the default handler aborts
  adapter::serve(
      {.name = "gsl", .version = gsl_version, .limits = {{"unclamped", false}}, .evaluate = evaluate});
}
