// Evaluates a quadratic spline and its derivative with the fast engine.
#include <cstdio>
#include <vector>

#include <splinecert/fast/spline.hpp>

int main() {
  namespace fast = splinecert::fast;
  const std::vector<double> coefficients{2, -1, 3, 0, 5};
  const fast::Spline spline({fast::Axis(2, {0, 0, 0, 1, 3, 4, 4, 4})}, coefficients);

  const std::vector<double> x{0, 2, 4};
  const std::vector<double> values = fast::evaluate(spline, x);
  const std::vector<double> slopes = fast::evaluate(spline, x, {.derivative = {1}});
  for (std::size_t i = 0; i < x.size(); ++i)
    std::printf("s(%g) = %g, slope %g\n", x[i], values[i], slopes[i]);
}
