// Eigen's unsupported Splines module, with the degree chosen at run time. The dimension is a template
// argument, compiled here for 1 to 3. Its header gives the parameter as lying in [0, 1], and derivatives()
// returns nothing above the degree.
#include <unsupported/Eigen/Splines>

#include "protocol.hpp"

namespace {

using adapter::Numbers;
using adapter::Request;
using adapter::Script;

HELPERS(
    helpers, template <class Array> Numbers numbers(const Array& array) {
      const Eigen::ArrayXXd plain = array;
      return Numbers(plain.data(), plain.data() + plain.size());
    })

template <int dimension>
void answer_with(Script& script, const Request& request) {
  script.given("dimension", dimension);
  GIVEN(knots, request.spline.knots[0]);
  GIVEN(coefficients, request.spline.coefficients);
  GIVEN(count, request.spline.size(0));
  GIVEN(points, request.points);
  GIVEN(order, request.derivative[0]);
  LET(spline, Eigen::Spline<double, dimension>(Eigen::RowVectorXd::Map(knots.data(), std::ssize(knots)),
                                               Eigen::ArrayXXd::Map(coefficients.data(), dimension, count)));
  if (request.operation == "basis") {
    RUN(for (const double u : points) {
      Eigen::RowVectorXd row = Eigen::RowVectorXd::Zero(count);
      auto active = row.segment(spline.span(u) - spline.degree(), spline.degree() + 1).array();
      if (order == 0) active = spline.basisFunctions(u);
      if (order > 0) active = spline.basisFunctionDerivatives(u, order).row(order);
      print(numbers(row));
    })
  } else if (request.operation == "derivatives") {
    RUN(for (const double u : points) print(numbers(spline.derivatives(u, order)));)
  } else if (order > 0) {
    RUN(for (const double u : points) print(numbers(spline.derivatives(u, order).col(order)));)
  } else {
    RUN(for (const double u : points) print(numbers(spline(u)));)
  }
}

void answer(Script& script, const Request& request) {
  switch (request.spline.components) {
    case 1:
      return answer_with<1>(script, request);
    case 2:
      return answer_with<2>(script, request);
    case 3:
      return answer_with<3>(script, request);
    default:
      throw std::invalid_argument("this adapter is compiled for at most 3 components");
  }
}

/// From Eigen 5 on, the world version stays 3 and is no part of the number.
std::string version() {
  const std::string rest = std::to_string(EIGEN_MAJOR_VERSION) + "." + std::to_string(EIGEN_MINOR_VERSION);
#ifdef EIGEN_PATCH_VERSION
  return rest + "." + std::to_string(EIGEN_PATCH_VERSION);
#else
  return std::to_string(EIGEN_WORLD_VERSION) + "." + rest;
#endif
}

}  // namespace

int main() {
  adapter::serve(
      {.name = "eigen",
       .version = version(),
       .limits = R"({"max_components": 3, "above_degree": false, "domain": [0, 1]})",
       .preamble =
           "#include <unsupported/Eigen/Splines>  // c++ -std=c++20 -I/usr/include/eigen3\n" + helpers,
       .operations = {{"evaluate", answer}, {"derivatives", answer}, {"basis", answer}}});
}
