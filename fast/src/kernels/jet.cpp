#include "kernels/jet.hpp"

#include <algorithm>
#include <numeric>

namespace splinecert::fast::detail {
namespace {

std::optional<CubicPlan> plan_cubic(std::size_t variables, std::span<const Orders> wanted, int total) {
  CubicPlan plan{.last_order = std::min(total, most_cubic_order),
                 .whole_box = total > most_cubic_order,
                 .results = wanted.size()};
  if (variables > most_cubic_variables || wanted.size() > most_cubic_results) return std::nullopt;
  for (std::size_t r = 0; r < wanted.size(); ++r) {
    for (std::size_t v = 0; v < variables; ++v) {
      if (wanted[r][v] > most_cubic_order) return std::nullopt;
      plan.places[r] = static_cast<std::uint8_t>(plan.places[r] * (plan.last_order + 1) + wanted[r][v]);
    }
  }
  return plan;
}

}  // namespace

JetPlan::JetPlan(const Form& form, std::span<const Orders> wanted) : sources(wanted.size()) {
  int total = 0;
  for (const Orders& orders : wanted)
    total = std::max(total, std::accumulate(orders.begin(), orders.end(), 0));
  cubic = plan_cubic(form.variables, wanted, total);

  std::vector<int> spent{0};  // the total order of each sum so far
  for (std::size_t v = form.variables; v-- > 0;) {
    Level& level = levels[v];
    for (const Orders& orders : wanted)
      level.last_order = std::max(level.last_order, std::min(orders[v], form.axes[v]->n));
    std::vector<std::size_t> firsts;
    std::vector<int> next;
    for (const int before : spent) {
      firsts.push_back(next.size());
      level.last_orders.push_back(std::min(level.last_order, total - before));
      for (int order = 0; order <= level.last_orders.back(); ++order) next.push_back(before + order);
    }
    for (std::size_t r = 0; r < wanted.size(); ++r) {
      const bool vanishes = sources[r] == zero || wanted[r][v] > level.last_order;
      sources[r] = vanishes ? zero : firsts[sources[r]] + wanted[r][v];
    }
    level.sums = next.size();
    spent = std::move(next);
  }
}

}  // namespace splinecert::fast::detail
