// With the Gram matrix G of the order r, f^T G g is the integral of D^r f times D^r g. So for r = 0 and f = 1
// it is the integral of g; and for r = 1 and f = x it is g(b) - g(a), if g has no jump.
#include <splinecert/certified/matrix.hpp>

#include "laws/law.hpp"

namespace splinecert {
namespace {

Values inner_product(const Values& f, const ExactSpline& g, int order) {
  const certified::Matrix gram = certified::gram_matrix(g, {order});
  Values product(g.components());
  for (std::size_t i = 0; i < f.size(); ++i) {
    for (const auto& [j, entry] : gram.rows[i]) {
      for (std::size_t c = 0; c < product.size(); ++c)
        product[c] += f[i] * entry * g.coefficients()[j * product.size() + c];
    }
  }
  return product;
}

void try_inner_products(Trial& trial) {
  const ExactAxis& axis = trial.exact_axis();
  const bool affordable = trial.can_afford(axis.size() <= 64);
  const bool continuous =
      trial.n > 0 && KnotTraits(trial.spline.knots[0], trial.n).interior_multiplicity <= trial.n;
  if (affordable && continuous && trial.index % 2 == 1) {
    Values rise = trial.at(trial.exact(), {axis.upper()});
    const Values start = trial.at(trial.exact(), {axis.lower()});
    for (std::size_t c = 0; c < rise.size(); ++c) rise[c] -= start[c];
    trial.expect(inner_product(reference::greville(axis), trial.exact(), 1) == rise);
  } else if (affordable) {
    trial.expect(inner_product(Values(axis.size(), Rational(1)), trial.exact(), 0) ==
                 trial.at(reference::antiderivative(trial.exact()), {axis.upper()}));
  }
  const Orders orders = trial.index % 3 == 0 ? Orders{0} : trial.draw_orders();
  trial.ask({.operation = Operation::gram, .spline = trial.spline, .derivative = orders});
  trial.ask_values(trial.spline, orders);
}

}  // namespace

Law inner_products_law() {
  return {.name = "inner-products",
          .identity = "the Gram matrix gives the integral of a product",
          .shape = {.max_degree = 7, .max_variables = 1},
          .run = try_inner_products,
          .applies = offers<Operation::gram>};
}

}  // namespace splinecert
