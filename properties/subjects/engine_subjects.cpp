// The project's own engines, and a function, as subjects.
#include <algorithm>
#include <utility>

#include <splinecert/fast/basis.hpp>
#include <splinecert/fast/transform.hpp>
#include <splinecert/properties/fast.hpp>
#include <splinecert/properties/subject.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "requests/requests.hpp"

namespace splinecert {
namespace {

using Answer = std::function<Reply(const Request&)>;

class InProcessSubject : public Subject {
 public:
  InProcessSubject(Capabilities capabilities, Answer answer)
      : capabilities_(std::move(capabilities)), answer_(std::move(answer)) {}
  [[nodiscard]] Capabilities capabilities() const override { return capabilities_; }
  Reply answer(const Request& request) override { return answer_(request); }

 private:
  Capabilities capabilities_;
  Answer answer_;
};

SubjectFactory in_process(Capabilities capabilities, Answer answer) {
  return [capabilities = std::move(capabilities), answer = std::move(answer)] {
    return std::make_unique<InProcessSubject>(capabilities, answer);
  };
}

Capabilities engine_capabilities(std::string name, std::vector<Operation> operations) {
  return {.name = std::move(name),
          .version = SPLINECERT_VERSION,
          .operations = std::move(operations),
          .max_degree = Capabilities::unlimited,
          .max_variables = fast::max_variables,
          .degenerate = true,
          .rational = true,
          .batch_independent = true};
}

std::vector<double> dense_basis(const fast::Axis& axis, const Request& request) {
  std::vector<double> values(request.points.size() * axis.size());
  for (std::size_t p = 0; p < request.points.size(); ++p) {
    const fast::BasisValues active = fast::basis(axis, request.points[p], request.derivative[0]);
    std::copy(active.values.begin(), active.values.end(), &values[p * axis.size() + active.first]);
  }
  return values;
}

Reply answer_fast(const Request& request) {
  const fast::Spline spline = to_fast(request.spline);
  const fast::Options options{request.derivative, request.side};
  const std::span<const double> points = request.points;
  switch (request.operation) {
    case Operation::evaluate:
    case Operation::evaluate_limit:
      return {.values = fast::evaluate(spline, points, options)};
    case Operation::evaluate_grid: {
      const std::vector<std::vector<double>> coordinates = grid_coordinates(request);
      return {.values = fast::evaluate_grid(spline, {coordinates.begin(), coordinates.end()}, options)};
    }
    case Operation::basis:
      return {.values = dense_basis(spline.axes()[0], request)};
    case Operation::integrate:
      return {.values =
                  fast::integrate(spline, points.first(spline.variables()), points.last(spline.variables()))};
    case Operation::insert_knot:
      return {.spline = to_data(fast::insert_knot(spline, request.knots[0],
                                                  static_cast<int>(request.knots.size()), request.axis))};
    case Operation::refine:
      return {.spline = to_data(fast::refine(spline, request.knots, request.axis))};
    case Operation::differentiate:
      return {.spline = to_data(fast::differentiate(spline, request.axis))};
    case Operation::antiderivative:
      return {.spline = to_data(fast::antiderivative(spline, request.axis))};
    case Operation::extract_bezier:
      return {.spline = to_data(fast::extract_bezier(spline, request.axis))};
    case Operation::elevate_degree:
      break;
  }
  return {.spline = to_data(fast::elevate_degree(spline, request.axis))};
}

}  // namespace

SubjectFactory fast_subject() {
  return in_process(engine_capabilities("fast", all_operations()), answer_fast);
}

SubjectFactory rounded_subject() {
  return in_process(engine_capabilities("rounded", {Operation::evaluate, Operation::evaluate_limit}),
                    [](const Request& request) {
                      return Reply{.values = rounded::evaluate(to_fast(request.spline), request.points,
                                                               {request.derivative, request.side})};
                    });
}

SubjectFactory function_subject(Evaluator evaluator, Capabilities capabilities) {
  capabilities.operations = {Operation::evaluate};
  return in_process(std::move(capabilities), [evaluator = std::move(evaluator)](const Request& request) {
    return Reply{.values = evaluator(request.spline, request.points, request.derivative)};
  });
}

}  // namespace splinecert
