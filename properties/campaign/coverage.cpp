#include "campaign/coverage.hpp"

#include <algorithm>
#include <numeric>

#include "suite/cases.hpp"

namespace splinecert {

Coverage& Coverage::operator+=(const Coverage& other) {
  asked += other.asked;
  judged += other.judged;
  for (const auto& [name, most] : other.reached) reached[name] = std::max(reached[name], most);
  return *this;
}

void start_coverage(Certificate& certificate) {
  const Capabilities& subject = certificate.subject;
  for (const Operation operation : subject.operations)
    certificate.coverage[std::string(to_string(operation))];
  if (subject.rational) certificate.coverage["weights"];
  // The search moves what is excluded before it asks, so only fixed cases can show how much that is.
  if (!subject.excludes.empty() && certificate.shard.index == 1)
    certificate.coverage["unexcluded"] = everyday_cases_left(subject);
}

void add_coverage(Certificate& counts, const Request& request, Tier tier, bool judged) {
  const SplineData& spline = request.spline;
  const Coverage one{1, judged ? 1U : 0U};
  if (spline.rational()) counts.coverage["weights"] += one;
  if (tier == Tier::everyday) counts.coverage["everyday"] += one;
  Coverage& operation = counts.coverage[std::string(to_string(request.operation))] += one;
  const auto reach = [&](const char* name, std::uint64_t size) {
    if (judged && size > 0) operation.reached[name] = std::max(operation.reached[name], size);
  };
  reach("degree", std::ranges::max(spline.degree));
  reach("variables", spline.variables());
  reach("order", std::accumulate(request.derivative.begin(), request.derivative.end(), 0));
  reach("components", spline.components);
  reach("points", request.points.size() / spline.variables());
  for (const std::vector<double>& knots : spline.knots) reach("knots", knots.size());
}

}  // namespace splinecert
