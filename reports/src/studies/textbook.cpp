// In several variables the algorithm runs along each in turn, the last first. With weights it evaluates the
// numerator and the denominator, and Leibniz's rule gives the derivatives along the first variable.
#include "textbook.hpp"

#include <span>

namespace splinecert::reports {
namespace {

/// From this axis on; `coefficients` are those of one index along each earlier axis.
double tensor_value(Algorithm algorithm, const SplineData& spline, std::span<const double> coefficients,
                    std::span<const double> point, std::size_t order, std::size_t axis = 0) {
  if (axis == spline.variables()) return coefficients[0];
  Curve<double> curve{static_cast<std::size_t>(spline.degree[axis]), spline.knots[axis],
                      std::vector<double>(spline.size(axis))};
  const std::size_t slice = coefficients.size() / curve.c.size();
  const std::size_t l = curve.span(point[axis]);
  for (std::size_t i = l - curve.n; i <= l; ++i)
    curve.c[i] = tensor_value(algorithm, spline, coefficients.subspan(i * slice, slice), point, 0, axis + 1);
  return evaluate_by(algorithm, curve, point[axis], order);
}

double quotient_value(Algorithm algorithm, const SplineData& spline, std::span<const double> weighted,
                      std::span<const double> point, std::size_t order) {
  std::vector<double> w;
  std::vector<double> s;
  for (std::size_t k = 0; k <= order; ++k) {
    w.push_back(tensor_value(algorithm, spline, spline.weights, point, k));
    double sum = tensor_value(algorithm, spline, weighted, point, k);
    double binomial = 1;
    for (std::size_t j = 1; j <= k; ++j) {
      binomial = binomial * static_cast<double>(k - j + 1) / static_cast<double>(j);
      sum -= binomial * w[j] * s[k - j];
    }
    s.push_back(sum / w[0]);
  }
  return s.back();
}

class Textbook final : public Subject {
 public:
  explicit Textbook(Algorithm algorithm) : algorithm_(algorithm) {}

  [[nodiscard]] Capabilities capabilities() const override {
    Capabilities declared{
        .name = std::string(name_of(algorithm_)),
        .max_variables = 3,
        .max_components = 1,
        .above_degree = false,
        .rational = true,
        .excludes = {{"op=insert_knot", "weights"}, {"op=insert_knot", "variables>1"}},
    };
    if (algorithm_ <= Algorithm::increment) declared.operations.push_back(Operation::insert_knot);
    return declared;
  }

  Reply answer(const Request& request) override {
    const SplineData& spline = request.spline;
    Reply reply;
    if (request.operation == Operation::insert_knot) {
      const Curve<double> curve{static_cast<std::size_t>(spline.degree[0]), spline.knots[0],
                                spline.coefficients};
      const Curve<double> finer = insert_by(algorithm_, curve, request.knots[0]);
      reply.spline = SplineData{spline.degree, {finer.t}, 1, finer.c};
      return reply;
    }
    std::vector<double> coefficients = spline.coefficients;
    for (std::size_t i = 0; i < spline.weights.size(); ++i) coefficients[i] *= spline.weights[i];
    const auto order = static_cast<std::size_t>(request.derivative[0]);
    for (std::size_t i = 0; i < request.points.size(); i += spline.variables()) {
      const auto point = std::span(request.points).subspan(i);
      reply.values.push_back(spline.rational()
                                 ? quotient_value(algorithm_, spline, coefficients, point, order)
                                 : tensor_value(algorithm_, spline, coefficients, point, order));
    }
    return reply;
  }

 private:
  Algorithm algorithm_;
};

}  // namespace

SubjectFactory textbook_subject(Algorithm algorithm) {
  return [algorithm] { return std::make_unique<Textbook>(algorithm); };
}

}  // namespace splinecert::reports
