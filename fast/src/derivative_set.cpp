#include "derivative_set.hpp"

#include <map>

#include "leibniz.hpp"
#include "paths.hpp"

namespace splinecert::fast::detail {
namespace {

OrderList list_orders(Selection selection, const Orders& last, std::size_t variables) {
  OrderList all{Orders{}};
  if (selection == Selection::box) {
    for (Orders k{}; advance(k, last, variables);) all.push_back(k);
    return all;
  }
  OrderList first(variables);
  for (std::size_t v = 0; v < variables; ++v) first[v][v] = 1;
  if (selection == Selection::gradient) return first;
  all.insert(all.end(), first.begin(), first.end());
  for (const Orders& row : first) {
    for (std::size_t v = 0; v < variables; ++v) ++all.emplace_back(row)[v];
  }
  return all;
}

}  // namespace

Quotient::Quotient(const OrderList& wanted, std::size_t variables) {
  std::map<Orders, std::size_t> places;  // sorted, so that each comes after those that it needs
  for (const Orders& last : wanted) {
    Orders k{};
    do places.emplace(k, 0);
    while (advance(k, last, variables));
  }
  for (auto& [k, place] : places) {
    place = needed_.size();
    needed_.push_back(k);
    terms_.emplace_back();
    for (Orders j{}; advance(j, k, variables);) {
      Orders rest = k;
      for (std::size_t v = 0; v < variables; ++v) rest[v] -= j[v];
      terms_.back().push_back({places[j], places[rest], binomial(k, j)});
    }
  }
  for (const Orders& k : wanted) sources_.push_back(places[k]);
}

void Quotient::apply(double* d, std::size_t components, double* results) const {
  const std::size_t width = components + 1;
  for (std::size_t k = 0; k < needed_.size(); ++k) {
    for (std::size_t c = 0; c < components; ++c) {
      double numerator = d[k * width + c];
      for (const Term& term : terms_[k])
        numerator -= term.binomial * d[term.j * width + components] * d[term.rest * width + c];
      d[k * width + c] = numerator / d[components];
    }
  }
  for (const std::size_t k : sources_) {
    for (std::size_t c = 0; c < components; ++c) *results++ = d[k * width + c];
  }
}

DerivativeSet::DerivativeSet(const SplineState& spline, Selection selection, const Orders& last)
    : wanted(list_orders(selection, last, spline.plain.variables)), form(spline.form({})) {
  for (std::size_t v = 0; v < form->variables; ++v) {
    if (!spline.axis(v).shifts_exactly) return;  // a plan would take differences of the clamped form
  }
  plan.emplace(*form, wanted);
  if (choose_path({*form, 1, Side::right, &*plan}).kernel == nullptr) {
    plan.reset();
    return;
  }
  if (spline.rational()) plan.emplace(*form, quotient.emplace(wanted, form->variables).needed());
  for (std::size_t r = 0; r < wanted.size(); ++r) {
    const bool has_no_factors = wanted[r] == Orders{} || (!quotient && plan->sources[r] == JetPlan::zero);
    least_trusted.push_back(has_no_factors ? 0 : spline.least_trusted(wanted[r]));
  }
}

}  // namespace splinecert::fast::detail
