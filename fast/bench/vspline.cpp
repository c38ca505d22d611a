// vspline's cubic evaluators on equally spaced knots, as a library that specialists.py loads.
#include <vigra/mathutil.hxx>

// Without Vc, vspline would find both this and the C library's.
namespace vspline {
using vigra::round;  // NOLINT(misc-unused-using-decls)
}

#include <vspline/vspline.h>

#include <array>
#include <functional>
#include <memory>

namespace {

using Evaluator = std::function<void(double* points, long count, double* values)>;

/// vspline keeps the coefficients beyond the ends in a frame around its core, and its first index is the
/// fastest.
template <int Variables>
Evaluator make_evaluator(long size, const double* coefficients) {
  using Shape = vigra::TinyVector<long, Variables>;
  using Point = std::conditional_t<Variables == 1, double, vigra::TinyVector<double, Variables>>;
  const auto spline = std::make_shared<vspline::bspline<double, Variables>>(Shape(size - 2), 3);
  spline->container = 0;
  const Shape first = spline->left_frame - Shape(1);
  spline->container.subarray(first, first + Shape(size)) =
      vigra::MultiArrayView<Variables, double>(Shape(size), coefficients).transpose();
  const auto evaluator = std::make_shared<vspline::evaluator<Point, double>>(*spline);
  return [spline, evaluator](double* points, long count, double* values) {
    const vigra::MultiArrayView<1, Point> input(vigra::Shape1(count), reinterpret_cast<Point*>(points));
    vigra::MultiArrayView<1, double> output(vigra::Shape1(count), values);
    vspline::transform(*evaluator, input, output, 1);
  };
}

}  // namespace

extern "C" {

/// A cubic in 1 to 4 variables, with `size` coefficients along each in row-major order. Its breakpoints are
/// 0, 1, 2 and so on.
void* vspline_make(int variables, long size, const double* coefficients) {
  constexpr std::array<Evaluator (*)(long, const double*), 4> makers{make_evaluator<1>, make_evaluator<2>,
                                                                     make_evaluator<3>, make_evaluator<4>};
  return new Evaluator(makers.at(variables - 1)(size, coefficients));
}

void vspline_evaluate(void* evaluator, double* points, long count, double* values) {
  (*static_cast<Evaluator*>(evaluator))(points, count, values);
}

void vspline_free(void* evaluator) {
  delete static_cast<Evaluator*>(evaluator);
}
}
