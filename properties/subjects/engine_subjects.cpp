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

Capabilities engine_capabilities(std::string name, std::vector<Operation> operations, Outside rule) {
  return {.name = std::move(name),
          .version = SPLINECERT_VERSION,
          .operations = std::move(operations),
          .max_degree = Capabilities::unlimited,
          .max_variables = fast::max_variables,
          .degenerate = true,
          .rational = true,
          .batch_independent = true,
          .outside = rule,
          .protocol = 2};
}

using EngineAnswer = Reply (*)(const fast::Spline&, const Request&, const fast::Options&);

/// Keeps its spline for as long as the requests do, as a user would, so that what it builds lazily is tested
/// too.
SubjectFactory engine(Capabilities capabilities, EngineAnswer answer) {
  const Outside rule = capabilities.outside.value_or(Outside::error);
  return in_process(std::move(capabilities),
                    [answer, rule, data = SplineData(),
                     spline = std::optional<fast::Spline>()](const Request& request) mutable {
                      if (!spline || data != request.spline) {
                        spline = to_fast(request.spline);
                        data = request.spline;
                      }
                      return answer(*spline, request, {request.derivative, request.side, rule});
                    });
}

std::vector<double> dense_basis(const fast::Spline& spline, const Request& request,
                                const fast::Options& options) {
  const fast::SparseMatrix matrix =
      fast::design_matrix(spline.axes(), spline.weights(), request.points, options);
  std::vector<double> values(matrix.rows * matrix.columns);
  for (std::size_t row = 0; row < matrix.rows; ++row) {
    const double x = request.points[row];
    const bool inside = spline.axes()[0].lower() <= x && x <= spline.axes()[0].upper();
    if (row % 2 == 1 && inside) {  // the other way to ask
      const fast::BasisValues active =
          spline.rational() ? fast::basis(spline.axes()[0], spline.weights(), x, options.derivative[0])
                            : fast::basis(spline.axes()[0], x, options.derivative[0]);
      std::ranges::copy(active.values, &values[row * matrix.columns + active.first]);
    } else if (!inside &&
               options.outside == Outside::nan) {  // a sparse row has a NaN only where it has entries
      std::fill_n(&values[row * matrix.columns], matrix.columns, matrix.values[matrix.row_starts[row]]);
    } else {
      for (std::size_t i = matrix.row_starts[row]; i < matrix.row_starts[row + 1]; ++i)
        values[row * matrix.columns + matrix.column_indices[i]] = matrix.values[i];
    }
  }
  return values;
}

fast::Spline transformed(const fast::Spline& spline, const Request& request) {
  const auto times = static_cast<int>(request.knots.size());
  switch (request.operation) {
    case Operation::insert_knot:
      return fast::insert_knot(spline, request.knots[0], times, request.axis);
    case Operation::remove_knot:
      return fast::remove_knot(spline, request.knots[0], times, request.axis).spline;
    case Operation::refine:
      return fast::refine(spline, request.knots, request.axis);
    case Operation::differentiate:
      return fast::differentiate(spline, request.axis);
    case Operation::antiderivative:
      return fast::antiderivative(spline, request.axis);
    case Operation::extract_bezier:
      return fast::extract_bezier(spline, request.axis);
    case Operation::reverse:
      return fast::reverse(spline, request.axis);
    default:
      return fast::elevate_degree(spline, request.axis);
  }
}

Reply answer_fast(const fast::Spline& spline, const Request& request, const fast::Options& options) {
  const std::span<const double> points = request.points;
  switch (request.operation) {
    case Operation::evaluate:
    case Operation::evaluate_limit:
      return {.values = fast::evaluate(spline, points, options)};
    case Operation::derivatives:
      return {.values = fast::derivatives(spline, points, options)};
    case Operation::evaluate_grid: {
      const std::vector<std::vector<double>> coordinates = grid_coordinates(request);
      return {.values = fast::evaluate_grid(spline, {coordinates.begin(), coordinates.end()}, options)};
    }
    case Operation::basis:
      return {.values = dense_basis(spline, request, options)};
    case Operation::integrate:
      return {.values =
                  fast::integrate(spline, points.first(spline.variables()), points.last(spline.variables()))};
    case Operation::split: {
      const auto [lower, upper] = fast::split(spline, request.knots[0], request.axis);
      return {.splines = {to_data(lower), to_data(upper)}};
    }
    default:
      return {.spline = to_data(transformed(spline, request))};
  }
}

}  // namespace

SubjectFactory fast_subject() {
  return fast_subject(Outside::extend);
}

SubjectFactory fast_subject(Outside rule) {
  return engine(engine_capabilities("fast", all_operations(), rule), answer_fast);
}

SubjectFactory rounded_subject() {
  return rounded_subject(Outside::extend);
}

SubjectFactory rounded_subject(Outside rule) {
  return engine(engine_capabilities("rounded", {Operation::evaluate, Operation::evaluate_limit}, rule),
                [](const fast::Spline& spline, const Request& request, const fast::Options& options) {
                  return Reply{.values = rounded::evaluate(spline, request.points, options)};
                });
}

SubjectFactory function_subject(Evaluator evaluator, Capabilities capabilities) {
  capabilities.operations = {Operation::evaluate};
  return in_process(std::move(capabilities), [evaluator = std::move(evaluator)](const Request& request) {
    return Reply{.values = evaluator(request.spline, request.points, request.derivative)};
  });
}

}  // namespace splinecert
