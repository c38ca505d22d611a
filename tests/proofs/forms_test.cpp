// The polynomials on which `compare`, `range` and `roots` work, against those of Forms.v.
#include <algorithm>

#include "proofs/model.hpp"
#include "src/patches.hpp"

namespace splinecert::ties {
namespace {

using Polynomials = Tie;

TEST_F(Polynomials, CellsHalvesAndRaisedFormsAreTheModels) {
  namespace exact = certified::detail;
  using Forms = exact::Forms<reference::Integer>;
  using Form = Forms::Polynomial;
  const certified::Effort effort;
  std::size_t turn = 0;
  for (const samples::Sample& sample :
       samples::generated(130, {.max_degree = 4, .max_variables = 1, .max_spans = 300})) {
    const SplineData& spline = sample.spline;
    const Choice choice(sample, turn++);
    const std::vector<double> c = component_of(spline, choice.component);
    const std::vector<double>& t = spline.knots[0];
    const std::size_t n = spline.degree[0];
    const std::size_t span = span_of(spline, 0, choice.point[0], false);
    const double upper = t[span + 1];
    const double lower = choice.point[0] < upper ? choice.point[0] : t[span];

    exact::Meter meter(effort);
    const certified::Spline given(spline.degree, spline.knots, c);
    const auto basis = exact::local_basis<reference::Integer>(
        given.numbers().axes[0], span, exact::Given(lower), exact::Given(upper), meter);
    std::vector<Form> forms(4, basis.form);
    Forms::halve(forms[1], 0, false, meter);
    Forms::halve(forms[2], 0, true, meter);
    exact::Shape higher = basis.form.shape;
    ++higher.degree[0];
    Form zero = Forms::zero(higher, 1);
    Forms::level(forms[3], zero, meter);

    std::vector<reference::Rational> terms;
    for (const Form& form : forms) {
      for (std::size_t j = 0; j <= form.shape.degree[0]; ++j) {
        reference::Rational& term = terms.emplace_back(0);
        for (std::size_t i = 0; i <= n; ++i)
          term += reference::to_rational(c[span - n + i]) * form.terms[j * (n + 1) + i] / basis.unit;
      }
    }
    ASSERT_EQ(terms,
              ask_fractions("cell" + axis_text(spline, 0, lower, false) + number_text(upper) + list_text(c)))
        << sample.label;
    count_case(sample, terms.size());
  }
  conclude("fractions, forms on a cell");
}

}  // namespace
}  // namespace splinecert::ties
