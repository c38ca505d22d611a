// Derivatives of s = A / w, one after another, by Leibniz's rule for A = w s:
//
//   D^k s = (D^k A - sum over 0 < j <= k of (k choose j) D^j w D^{k-j} s) / w
#pragma once

#include <cstddef>

#include "state.hpp"

namespace splinecert::fast::detail {

/// The number of derivatives from order 0 to `last`.
inline std::size_t box_size(const Orders& last) {
  std::size_t size = 1;
  for (const int order : last) size *= order + 1;
  return size;
}

/// The product of the (k_v choose j_v).
inline double binomial(const Orders& k, const Orders& j) {
  double result = 1;
  for (std::size_t v = 0; v < max_variables; ++v) {
    for (int i = 0; i < std::min(j[v], k[v] - j[v]); ++i) result = result * (k[v] - i) / (i + 1);
  }
  return result;
}

/// For each k up to `last`, calls term(k, j, k - j, k choose j) for its terms and then divide(k). The
/// multi-indices are passed as their places in row-major order.
template <class Term, class Divide>
void apply_leibniz(const Orders& last, std::size_t variables, const Term& term, const Divide& divide) {
  Orders k{};
  std::size_t k_place = 0;
  do {
    for (Orders j{}; advance(j, k, variables);) {
      std::size_t j_place = 0;
      for (std::size_t v = 0; v < std::min(variables, max_variables); ++v)
        j_place = j_place * (last[v] + 1) + j[v];
      term(k_place, j_place, k_place - j_place, binomial(k, j));
    }
    divide(k_place++);
  } while (advance(k, last, variables));
}

}  // namespace splinecert::fast::detail
