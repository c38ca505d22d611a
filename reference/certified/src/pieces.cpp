#include <splinecert/certified/pieces.hpp>

#include "patches.hpp"

namespace splinecert::certified {

std::vector<Piece> pieces(const Spline& spline, const Effort& effort) {
  using detail::Integer;
  const detail::DefaultEnvironment environment;
  detail::Meter meter(effort);
  const detail::Cells cells(spline.numbers());
  detail::Patches patches(spline.numbers(), cells, {}, meter);

  std::vector<Piece> result;
  double bytes = 0;
  const detail::Block all = cells.all();
  detail::Cell cell = all.first;
  do {
    detail::Form<Integer> form;
    const Integer unit = patches.homogeneous(cell, {0, spline.components()}, form);
    for (std::size_t v = 0; v < spline.variables(); ++v) detail::Forms<Integer>::to_powers(form, v, meter);
    const double words = detail::words(form.terms) + detail::words(unit);
    detail::Meter::hold(bytes += static_cast<double>(form.terms.size()) * (64 + 8 * words));
    std::vector<Rational> terms;
    for (const Integer& term : form.terms) {
      meter.spend(static_cast<double>(1 + spline.variables()) * detail::reduction_work(words));
      terms.emplace_back(term, unit);
    }

    Piece piece;
    for (std::size_t v = 0; v < spline.variables(); ++v) {  // u is (x - lower) / (upper - lower)
      piece.lower.push_back(cells.lower(cell, v).exact());
      piece.upper.push_back(cells.upper(cell, v).exact());
      std::vector<Rational> powers{Rational(1)};
      while (powers.size() <= form.shape.degree[v]) {
        powers.push_back(powers.back() / (piece.upper[v] - piece.lower[v]));
      }
      form.shape.each_line(v, [&](std::size_t first, std::size_t step) {
        for (std::size_t j = 1; j < powers.size(); ++j) terms[first + j * step] *= powers[j];
      });
    }
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const bool is_weight = i % form.shape.components == spline.components();
      (is_weight ? piece.denominator : piece.coefficients).push_back(std::move(terms[i]));
    }
    result.push_back(std::move(piece));
  } while (all.advance(cell, spline.variables()));
  return result;
}

}  // namespace splinecert::certified
