// On a span [a, b], s(x) is the sum of D^r s(a) (x - a)^r / r! for r from 0 to n.
#include <splinecert/certified/pieces.hpp>

#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_power_form(Trial& trial) {
  const std::size_t components = trial.spline.components;
  if (trial.can_afford(trial.spline.size(0) <= 64)) {
    const Values& x = trial.exact_points()[0];
    const std::vector<certified::Piece> pieces = certified::pieces(trial.exact());
    const certified::Piece& piece = *std::find_if(
        pieces.begin(), pieces.end() - 1, [&](const certified::Piece& each) { return x[0] < each.upper[0]; });
    Values value(components);
    for (std::size_t i = piece.coefficients.size(); i-- > 0;)
      value[i % components] = value[i % components] * (x[0] - piece.lower[0]) + piece.coefficients[i];
    trial.expect(trial.at(trial.exact(), x) == value);
  }
  trial.ask({.operation = Operation::pieces, .spline = trial.spline});
}

}  // namespace

Law power_form_law() {
  return {.name = "power-form",
          .identity = "each piece is its Taylor polynomial at the span's start",
          .shape = {.max_degree = 10, .max_variables = 1, .max_spans = 150},
          .cases = 6,
          .run = try_power_form,
          .applies = offers<Operation::pieces>};
}

}  // namespace splinecert
