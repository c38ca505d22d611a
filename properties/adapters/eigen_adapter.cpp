// Eigen's unsupported Splines module, with the degree chosen at run time. The dimension is a template
// argument, compiled here for 1 to 3. Its header gives the parameter as lying in [0, 1], and derivatives()
// returns nothing above the degree. With LONG_DOUBLE defined, this is the adapter eigen-long.
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <unsupported/Eigen/Splines>

#include "protocol.hpp"

namespace {

using adapter::Request;
using adapter::Script;

// clang-format off
#ifdef LONG_DOUBLE
using adapter::Texts;
HELPERS(helpers,
  using Real = long double;
  using Row = Eigen::Array<Real, 1, Eigen::Dynamic>;
  Row row_of(const Texts& texts) {
    Row row(std::ssize(texts));
    for (int i = 0; i < row.size(); ++i) row[i] = std::strtold(texts[i].c_str(), nullptr);
    return row;
  }
  Texts numbers(const Eigen::Array<Real, Eigen::Dynamic, Eigen::Dynamic>& array) {
    Texts texts;
    for (int i = 0; i < array.size(); ++i) {
      std::string text(64, ' ');
      text.resize(std::snprintf(text.data(), text.size(), "%.*Lg", std::numeric_limits<Real>::max_digits10, array(i)));
      texts.push_back(text);
    }
    return texts;
  })

const adapter::Digits& inputs(const Request& request) { return request.digits; }
constexpr const char* name = "eigen-long";
const std::string precision = std::numeric_limits<Real>::digits == 64    ? R"(, "precision": "float80")"
                              : std::numeric_limits<Real>::digits == 113 ? R"(, "precision": "float128")"
                                                                         : R"(, "precision": "float64")";
#else
using adapter::Numbers;
HELPERS(helpers,
  using Real = double;
  using Row = Eigen::Array<Real, 1, Eigen::Dynamic>;
  Row row_of(const Numbers& values) {
    return Row::Map(values.data(), std::ssize(values));
  }
  Numbers numbers(const Eigen::ArrayXXd& array) {
    return Numbers(array.data(), array.data() + array.size());
  })

struct Inputs {
  Numbers knots, coefficients, points;
};
Inputs inputs(const Request& request) { return {request.spline.knots[0], request.spline.coefficients, request.points}; }
constexpr const char* name = "eigen";
const std::string precision;
#endif
// clang-format on

template <int dimension>
void answer_with(Script& script, const Request& request) {
  script.given("dimension", dimension);
  const auto& given = inputs(request);
  GIVEN(knots, given.knots);
  GIVEN(coefficients, given.coefficients);
  GIVEN(count, request.spline.size(0));
  GIVEN(points, given.points);
  GIVEN(order, request.derivative[0]);
  LET(spline, Eigen::Spline<Real, dimension>(row_of(knots), row_of(coefficients).reshaped(dimension, count)));
  if (request.operation == "basis") {
    RUN(for (const Real u : row_of(points)) {
      Row row = Row::Zero(count);
      auto active = row.segment(spline.span(u) - spline.degree(), spline.degree() + 1);
      if (order == 0) active = spline.basisFunctions(u);
      if (order > 0) active = spline.basisFunctionDerivatives(u, order).row(order);
      print(numbers(row));
    })
  } else if (request.operation == "derivatives") {
    RUN(for (const Real u : row_of(points)) print(numbers(spline.derivatives(u, order)));)
  } else if (order > 0) {
    RUN(for (const Real u : row_of(points)) print(numbers(spline.derivatives(u, order).col(order)));)
  } else {
    RUN(for (const Real u : row_of(points)) print(numbers(spline(u)));)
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
      {.name = name,
       .version = version(),
       .limits = R"({"max_components": 3, "above_degree": false, "domain": [0, 1])" + precision + "}",
       .preamble =
           "#include <unsupported/Eigen/Splines>  // c++ -std=c++20 -I/usr/include/eigen3\n" + helpers,
       .operations = {{"evaluate", answer}, {"derivatives", answer}, {"basis", answer}}});
}
