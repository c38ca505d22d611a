// The project's own engines, and a function, as subjects.
#include <algorithm>
#include <utility>

#include <splinecert/properties/fast.hpp>
#include <splinecert/properties/subject.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "certifier/requests.hpp"
#include "operations/operation.hpp"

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
          .protocol = 2,
          .periodic = true};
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

Reply answer_fast(const fast::Spline& spline, const Request& request, const fast::Options& options) {
  return row_of(request.operation).engine(spline, request, options);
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
