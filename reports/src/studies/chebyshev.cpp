// Let s interpolate 1, -1, 1, ... at m increasing sites. The collocation matrix is totally positive, so the
// signs of its inverse alternate, and max |c_i| is that inverse's norm. Hence
//
//   max |c_i| / max |s|  <=  condition number  <=  max |c_i|.
//
// Remez's algorithm moves the sites to the extrema of s, until max |s| is 1. The limit is the Chebyshev
// spline.
#include "chebyshev.hpp"

#include <algorithm>
#include <cmath>

#include "algorithms.hpp"

namespace splinecert::reports {
namespace {

constexpr int most_exchanges = 40;

/// A continuous spline. The site k + h lies the share h of the way through its k-th span that is not empty,
/// and each piece has its span's left knot as origin, so that a span of one ULP has room for sites too.
class Oscillation {
 public:
  Oscillation(std::size_t degree, std::vector<double> knots)
      : n_(degree), t_(std::move(knots)), c_(t_.size() - n_ - 1) {
    for (std::size_t l = n_; l < c_.size(); ++l) {
      if (t_[l] == t_[l + 1]) continue;
      spans_.push_back(l);
      pieces_.push_back({n_, {}, std::vector<double>(n_ + 1)});
      for (std::size_t i = l - n_; i <= l + n_ + 1; ++i)
        pieces_.back().t.push_back((t_[i] - t_[l]) / (t_[l + 1] - t_[l]));
    }
  }

  [[nodiscard]] std::vector<double> greville_sites() const {
    std::vector<double> sites;
    std::size_t k = 0;
    for (std::size_t i = 0; i < c_.size(); ++i) {
      const auto share = [&] {
        const std::size_t l = spans_[k];
        double sum = 0;
        for (std::size_t j = 1; j <= n_; ++j) sum += (t_[i + j] - t_[l]) / (t_[l + 1] - t_[l]);
        return sum / static_cast<double>(n_);
      };
      while (share() > 1 && k + 1 < spans_.size()) ++k;
      sites.push_back(static_cast<double>(k) + std::clamp(share(), 0.0, 1.0));
    }
    return sites;
  }

  /// Returns the largest |c_i|. Total positivity makes elimination stable without pivoting.
  double interpolate(const std::vector<double>& sites) {
    const std::size_t m = c_.size();
    std::vector<std::vector<double>> band(m, std::vector<double>(2 * n_ + 1));
    const auto entry = [&](std::size_t i, std::size_t j) -> double& { return band[i][j + n_ - i]; };
    for (std::size_t i = 0; i < m; ++i) {
      const std::size_t k = piece_of(sites[i]);
      if (i > spans_[k] || i + n_ < spans_[k]) return NAN;  // against Schoenberg and Whitney's condition
      Curve<double>& piece = pieces_[k];
      for (std::size_t j = 0; j <= n_; ++j) {
        std::ranges::fill(piece.c, 0.0);
        piece.c[j] = 1;
        entry(i, spans_[k] - n_ + j) = at(sites[i]);
      }
      c_[i] = i % 2 == 0 ? 1 : -1;
    }
    for (std::size_t p = 0; p < m; ++p) {
      const std::size_t end = std::min(m, p + n_ + 1);
      for (std::size_t i = p + 1; i < end; ++i) {
        const double factor = entry(i, p) / entry(p, p);
        for (std::size_t j = p; j < end; ++j) entry(i, j) -= factor * entry(p, j);
        c_[i] -= factor * c_[p];
      }
    }
    double largest = 0;
    for (std::size_t p = m; p-- > 0;) {
      for (std::size_t j = p + 1; j < std::min(m, p + n_ + 1); ++j) c_[p] -= entry(p, j) * c_[j];
      c_[p] /= entry(p, p);
      if (!std::isfinite(c_[p])) return NAN;
      largest = std::max(largest, std::abs(c_[p]));
    }
    for (std::size_t k = 0; k < pieces_.size(); ++k)
      std::copy_n(&c_[spans_[k] - n_], n_ + 1, pieces_[k].c.begin());
    return largest;
  }

  /// Moves each inner site to the one extremum between the zeros on either side of it. Returns max |s|.
  double exchange(std::vector<double>& sites) const {
    double largest = 1;
    double before = sign_change(sites[0], sites[1], 0, 1);
    for (std::size_t i = 1; i + 1 < sites.size(); ++i) {
      const double sign = i % 2 == 0 ? 1 : -1;
      const double after = sign_change(sites[i], sites[i + 1], 0, sign);
      sites[i] = sign_change(before, after, 1, sign);
      largest = std::max(largest, std::abs(at(sites[i])));
      before = after;
    }
    return largest;
  }

 private:
  [[nodiscard]] std::size_t piece_of(double site) const {
    return std::min(static_cast<std::size_t>(site), pieces_.size() - 1);
  }

  [[nodiscard]] double at(double site, std::size_t order = 0) const {
    const std::size_t k = piece_of(site);
    return basis_dot(pieces_[k], n_, site - static_cast<double>(k), order);
  }

  /// Where this derivative loses the sign that it has at `low`. A zero only has to part two extrema.
  [[nodiscard]] double sign_change(double low, double high, std::size_t order, double sign) const {
    for (int step = 0; step < (order == 0 ? 20 : 44); ++step) {
      const double middle = (low + high) / 2;
      (sign * at(middle, order) > 0 ? low : high) = middle;
    }
    return high;
  }

  std::size_t n_;
  std::vector<double> t_;
  std::vector<double> c_;
  std::vector<std::size_t> spans_;
  std::vector<Curve<double>> pieces_;
};

BasisCondition continuous_condition(std::size_t degree, std::vector<double> knots) {
  Oscillation spline(degree, std::move(knots));
  std::vector<double> sites = spline.greville_sites();
  BasisCondition found{1, HUGE_VAL};
  for (int step = 0; step < most_exchanges && found.most > found.least * (1 + 1e-8); ++step) {
    const double largest = spline.interpolate(sites);
    if (std::isnan(largest)) break;
    found = {largest / spline.exchange(sites), largest};
  }
  return found;
}

}  // namespace

// The parts between jumps have no B-spline in common.
BasisCondition basis_condition(int degree, const std::vector<double>& knots) {
  BasisCondition worst;
  auto start = knots.begin();
  for (auto knot = start + degree + 1; knot + degree < knots.end(); ++knot) {
    if (knot[0] != knot[degree]) continue;
    const BasisCondition part = continuous_condition(degree, {start, knot + degree + 1});
    worst = {std::max(worst.least, part.least), std::max(worst.most, part.most)};
    start = knot;
  }
  return worst;
}

}  // namespace splinecert::reports
