// The GNU Scientific Library: the active B-splines only, summed against the coefficients.
#include <gsl/gsl_bspline.h>
#include <gsl/gsl_version.h>

#include <memory>

#include "contender.hpp"

namespace splinecert::bench {
namespace {

Evaluator build(const Problem& problem) {
  const std::size_t active = problem.degree + 1;
  const std::size_t columns = problem.derivative + 1;
  const std::size_t breakpoints = problem.size - problem.degree + 1;
  const std::shared_ptr<gsl_bspline_workspace> workspace(gsl_bspline_alloc(active, breakpoints),
                                                         gsl_bspline_free);
  const gsl_vector_const_view breaks =
      gsl_vector_const_view_array(&problem.knots[0][problem.degree], breakpoints);
  gsl_bspline_knots(&breaks.vector, workspace.get());
  return [=, &problem, basis = Numbers(active * columns)](auto points, auto values) mutable {
    gsl_vector_view column = gsl_vector_view_array(basis.data(), active);
    gsl_matrix_view table = gsl_matrix_view_array(basis.data(), active, columns);
    for (std::size_t p = 0; p < points.size(); ++p) {
      std::size_t first = 0;
#if GSL_MAJOR_VERSION * 100 + GSL_MINOR_VERSION >= 208
      if (columns == 1) {
        gsl_bspline_basis(points[p], &column.vector, &first, workspace.get());
      } else {
        gsl_bspline_basis_deriv(points[p], columns - 1, &table.matrix, &first, workspace.get());
      }
#else
      std::size_t last = 0;
      if (columns == 1) {
        gsl_bspline_eval_nonzero(points[p], &column.vector, &first, &last, workspace.get());
      } else {
        gsl_bspline_deriv_eval_nonzero(points[p], columns - 1, &table.matrix, &first, &last, workspace.get());
      }
#endif
      double sum = 0;
      for (std::size_t i = 0; i < active; ++i)
        sum += problem.coefficients[first + i] * basis[(i + 1) * columns - 1];
      values[p] = sum;
    }
  };
}

}  // namespace

Contender gsl() {
  return {"GSL", [](const Workload& w) { return w.variables == 1 && !w.rational && w.task != Task::refine; },
          build};
}

}  // namespace splinecert::bench
