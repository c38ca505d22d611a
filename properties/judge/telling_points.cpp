#include "judge/telling_points.hpp"

#include <algorithm>
#include <bit>
#include <iterator>

#include "certifier/digits.hpp"

namespace splinecert {

using reference::Rational;

// The Greville abscissae of one span are at least 1/n of it apart, so they stay apart when each is moved by
// less than 1/(4n) of it to a short binary fraction. By Schoenberg and Whitney, they then still determine a
// spline.
std::vector<Rational> telling_coordinates(const std::vector<double>& a, const std::vector<double>& b,
                                          int degree, bool with_midpoints, Format widening) {
  const int n = degree;
  const double lower = a[n];
  const double upper = a[a.size() - 1 - n];
  std::vector<double> both;
  std::ranges::set_union(a, b, std::back_inserter(both));
  std::vector<double> t(n + 1, lower);
  for (const double knot : both) {
    if (lower < knot && knot < upper && knot != t[t.size() - 1 - n]) t.push_back(knot);
  }
  t.insert(t.end(), n + 1, upper);

  const auto parts = static_cast<int>(std::bit_ceil(8U * (n + 1)));
  std::vector<std::pair<std::size_t, int>> places;  // a span, and how many of its parts
  for (std::size_t i = 0; i + n + 1 < t.size(); ++i) {
    if (t[i] < t[i + 1] && (with_midpoints || n == 0)) places.emplace_back(i, parts / 2);
    if (n == 0) continue;
    Wide offset;  // of the abscissa from t_{i+1}
    for (int j = 2; j <= n; ++j) offset += (Wide(t[i + j]) - t[i + 1]) / n;
    std::size_t span = i;
    while (span < i + n && (t[span] == t[span + 1] || Wide(t[span + 1]) - t[i + 1] < offset)) ++span;
    const Wide fraction = (offset - (Wide(t[span]) - t[i + 1])) / (Wide(t[span + 1]) - t[span]);
    places.emplace_back(
        span, static_cast<int>(std::clamp(std::round(fraction.narrow() * parts), 1.0, parts - 1.0)));
  }
  std::sort(places.begin(), places.end());
  places.erase(std::unique(places.begin(), places.end()), places.end());
  std::vector<Rational> coordinates;
  for (const auto& [span, part] : places) {
    const Rational start = widened(t[span], widening);
    coordinates.push_back(start + (widened(t[span + 1], widening) - start) * part / parts);
  }
  return coordinates;
}

}  // namespace splinecert
