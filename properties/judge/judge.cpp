#include <splinecert/properties/judge.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "judge/oracle.hpp"
#include "requests/environment.hpp"

namespace splinecert {

struct Judge::State {
  Oracle oracle;
  Format format;
};

Judge::Judge(const SplineData& spline, Precision precision) {
  const DefaultEnvironment environment;
  state_ = std::make_shared<State>(State{Oracle(spline, Format{precision}), Format{precision}});
}

Judge::Judge(const SplineData& spline, Precision precision, Outside rule) {
  const DefaultEnvironment environment;
  state_ = std::make_shared<State>(State{Oracle(spline, Format{precision}, rule), Format{precision}});
}

std::vector<Truth> Judge::truths(std::span<const double> points, const std::vector<int>& derivative,
                                 Side side) const {
  const DefaultEnvironment environment;
  if (std::ranges::any_of(points, [](double x) { return !std::isfinite(x); }))
    throw std::domain_error("a NaN or an infinity is outside the domain");
  std::vector<Truth> all;
  for (const Expected& each : state_->oracle.expected(points, derivative, side)) {
    if (each.kind == Expected::Kind::refusal) throw std::domain_error("a point is outside the domain");
    const auto narrow = [](Wide x) { return x.narrow<long double>(); };
    const Scales& scales = each.scales;
    all.push_back({each.kind == Expected::Kind::number ? narrow(each.value.high) + narrow(each.value.low)
                                                       : each.nearest,
                   each.nearest, narrow(scales.componentwise), narrow(scales.normwise),
                   narrow(each.tolerance(scales.componentwise, state_->format)),
                   narrow(each.tolerance(scales.normwise, state_->format))});
  }
  return all;
}

// A Truth may have overflowed, so the exact value is worked out again.
Judgement Judge::grade(double got, const Truth& /*truth*/, std::span<const double> point,
                       std::size_t component, const std::vector<int>& derivative, Side side) const {
  const DefaultEnvironment environment;
  const Oracle& oracle = state_->oracle;
  if (point.size() != oracle.exact().variables() || component >= oracle.exact().components())
    throw std::invalid_argument("the point or the component is not one of this spline");
  got = state_->format.round(got);
  const Expected expected = oracle.expected(point, derivative, side)[component];
  const Question question{point, component, derivative, side};
  return oracle.with_backward(oracle.grade(got, expected, question), got, expected, question);
}

}  // namespace splinecert
