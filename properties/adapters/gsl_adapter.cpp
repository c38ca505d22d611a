// The GNU Scientific Library's basis splines. Up to 2.7 it builds clamped knots from breakpoints and gives
// only the B-splines, which the caller sums, as in its manual. From 2.8 on it takes any knots, and evaluates
// and integrates a spline itself, and gives the Gram matrix.
#include <gsl/gsl_bspline.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_version.h>

#include <memory>

#include "protocol.hpp"

#define TAKES_ANY_KNOTS (GSL_MAJOR_VERSION * 100 + GSL_MINOR_VERSION >= 208)

namespace {

using adapter::Numbers;
using adapter::Request;
using adapter::Script;
using Workspace = std::unique_ptr<gsl_bspline_workspace, decltype(&gsl_bspline_free)>;

HELPERS(
    helpers, void check(int status) {
      if (status != 0) throw std::runtime_error(gsl_strerror(status));
    })

Workspace workspace_of(Script& script, const adapter::Spline& spline) {
  GIVEN(degree, spline.degree[0]);
#if TAKES_ANY_KNOTS
  GIVEN(knots, spline.knots[0]);
  LET(w, gsl_bspline_alloc_ncontrol(degree + 1, knots.size() - degree - 1));
  Workspace owner(w, gsl_bspline_free);
  RUN(const auto t = gsl_vector_view_array(knots.data(), knots.size());
      check(gsl_bspline_init(&t.vector, w));)
#else
  GIVEN(breaks, Numbers(spline.knots[0].begin() + degree, spline.knots[0].end() - degree));
  LET(w, gsl_bspline_alloc(degree + 1, breaks.size()));
  Workspace owner(w, gsl_bspline_free);
  RUN(const auto t = gsl_vector_view_array(breaks.data(), breaks.size());
      check(gsl_bspline_knots(&t.vector, w));)
#endif
  return owner;
}

void basis(Script& script, const Request& request) {
  const Workspace owner = workspace_of(script, request.spline);
  gsl_bspline_workspace* w = owner.get();
  GIVEN(points, request.points);
  GIVEN(count, request.spline.size(0));
  GIVEN(order, request.derivative[0]);
  if (order == 0) {
    RUN(for (const double x : points) {
      Numbers row(count);
      auto view = gsl_vector_view_array(row.data(), count);
      check(gsl_bspline_eval(x, &view.vector, w));
      print(row);
    })
    return;
  }
  RUN(for (const double x : points) {
    Numbers table(count * (order + 1));
    auto view = gsl_matrix_view_array(table.data(), count, order + 1);
    check(gsl_bspline_deriv_eval(x, order, &view.matrix, w));
    Numbers row;
    for (int i = 0; i < count; ++i) row.push_back(gsl_matrix_get(&view.matrix, i, order));
    print(row);
  })
}

#if TAKES_ANY_KNOTS

void evaluate(Script& script, const Request& request) {
  const Workspace owner = workspace_of(script, request.spline);
  gsl_bspline_workspace* w = owner.get();
  GIVEN(coefficients, request.spline.coefficients);
  GIVEN(dimension, request.spline.components);
  GIVEN(points, request.points);
  LET(c, gsl_matrix_view_array(coefficients.data(), coefficients.size() / dimension, dimension));
  if (request.operation == "integrate") {
    RUN(for (int j = 0; j < dimension; ++j) {
      double value = 0;
      const auto column = gsl_matrix_column(&c.matrix, j);
      check(gsl_bspline_calc_integ(points[0], points[1], &column.vector, &value, w));
      print({value});
    })
    return;
  }
  GIVEN(order, request.derivative[0]);
  RUN(for (const double x : points) {
    for (int j = 0; j < dimension; ++j) {
      double value = 0;
      const auto column = gsl_matrix_column(&c.matrix, j);
      check(order == 0 ? gsl_bspline_calc(x, &column.vector, &value, w)
                       : gsl_bspline_calc_deriv(x, &column.vector, order, &value, w));
      print({value});
    }
  })
}

// GSL gives the band below the diagonal. Its plain gsl_bspline_gram integrates beyond an unclamped domain.
void gram(Script& script, const Request& request) {
  const Workspace owner = workspace_of(script, request.spline);
  gsl_bspline_workspace* w = owner.get();
  GIVEN(count, request.spline.size(0));
  GIVEN(width, request.spline.degree[0] + 1);
  GIVEN(lower, request.spline.knots[0][width - 1]);
  GIVEN(upper, request.spline.knots[0][count]);
  GIVEN(order, request.derivative[0]);
  RUN(Numbers band(count * width); auto view = gsl_matrix_view_array(band.data(), count, width);
      check(gsl_bspline_gram_interval(lower, upper, order, &view.matrix, w));
      for (int i = 0; i < count; ++i) {
        Numbers row(count);
        for (int j = 0; j < count; ++j) {
          const int apart = i < j ? j - i : i - j;
          if (apart < width) row[j] = band[(i < j ? i : j) * width + apart];
        }
        print(row);
      })
}

#else

void evaluate(Script& script, const Request& request) {
  const Workspace owner = workspace_of(script, request.spline);
  gsl_bspline_workspace* w = owner.get();
  GIVEN(coefficients, request.spline.coefficients);
  GIVEN(dimension, request.spline.components);
  GIVEN(points, request.points);
  GIVEN(order, request.derivative[0]);
  RUN(for (const double x : points) {
    Numbers active(w->k * (order + 1));
    auto column = gsl_vector_view_array(active.data(), w->k);
    auto table = gsl_matrix_view_array(active.data(), w->k, order + 1);
    std::size_t first = 0;
    std::size_t last = 0;
    check(order == 0 ? gsl_bspline_eval_nonzero(x, &column.vector, &first, &last, w)
                     : gsl_bspline_deriv_eval_nonzero(x, order, &table.matrix, &first, &last, w));
    Numbers sums(dimension);
    for (std::size_t i = first; i <= last; ++i) {
      const double value = gsl_matrix_get(&table.matrix, i - first, order);
      for (int j = 0; j < dimension; ++j) sums[j] += coefficients.at(i * dimension + j) * value;
    }
    print(sums);
  })
}

#endif

}  // namespace

int main() {
  gsl_set_error_handler_off();  // the default handler aborts
  adapter::Library library{
      .name = "gsl",
      .version = gsl_version,
      .limits = R"({"unclamped": false})",
      .preamble = "#include <gsl/gsl_bspline.h>  // link with -lgsl -lgslcblas\n" + helpers,
      .operations = {{"evaluate", evaluate}, {"basis", basis}}};
#if TAKES_ANY_KNOTS
  library.limits = "{}";
  library.operations.emplace_back("integrate", evaluate);
  library.operations.emplace_back("gram", gram);
#endif
  adapter::serve(library);
}
