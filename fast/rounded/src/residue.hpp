// Whole numbers modulo 2^(64 Limbs). A sum of products that is known to be small is thus found exactly,
// however large its terms, and with no allocation.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace splinecert::fast::detail {

/// |value| = odd * 2^exponent
struct Dyadic {
  static constexpr int of_zero = 1 << 20;

  std::uint64_t odd = 0;
  int exponent = of_zero;

  explicit Dyadic(double value) {
    if (value == 0) return;
    const auto bits = std::bit_cast<std::uint64_t>(std::abs(value));
    const auto field = static_cast<int>(bits >> 52);
    const std::uint64_t significand = field == 0 ? bits : (bits & ((1ULL << 52) - 1)) | (1ULL << 52);
    odd = significand >> std::countr_zero(significand);
    exponent = std::max(field, 1) - 1075 + std::countr_zero(significand);
  }
};

template <std::size_t Limbs>
class Residue {
 public:
  /// Left unset.
  Residue() = default;

  /// value / 2^unit, which is a whole number.
  Residue(double value, int unit) : limbs_{} {
    const Dyadic parts(value);
    const auto shift = static_cast<std::size_t>(parts.exponent - unit);
    if (value == 0 || shift >= 64 * Limbs) return;
    const TwoLimbs shifted = TwoLimbs{parts.odd} << shift % 64;
    limbs_[shift / 64] = static_cast<std::uint64_t>(shifted);
    if (shift / 64 + 1 < Limbs) limbs_[shift / 64 + 1] = static_cast<std::uint64_t>(shifted >> 64);
    if (value < 0) *this = zero() - *this;
  }

  static Residue zero() {
    Residue result;
    result.limbs_ = {};
    return result;
  }

  friend Residue operator+(const Residue& a, const Residue& b) { return add(a, b, 0); }
  friend Residue operator-(const Residue& a, const Residue& b) { return add(a, b, ~std::uint64_t{0}); }

  /// Quickest if a is the shorter.
  friend Residue operator*(const Residue& a, const Residue& b) {
    Residue product = zero();
    for (std::size_t i = 0; i < Limbs; ++i) {
      if (a.limbs_[i] == 0) continue;
      TwoLimbs carry = 0;
      for (std::size_t j = i; j < Limbs; ++j, carry >>= 64) {
        carry += TwoLimbs{a.limbs_[i]} * b.limbs_[j - i] + product.limbs_[j];
        product.limbs_[j] = static_cast<std::uint64_t>(carry);
      }
    }
    return product;
  }

  /// -1, 0 or 1, for a number whose size is below 2^(64 Limbs - 1).
  [[nodiscard]] int sign() const {
    if (limbs_.back() >> 63 != 0) return -1;
    return limbs_ == zero().limbs_ ? 0 : 1;
  }

 private:
  __extension__ using TwoLimbs = unsigned __int128;

  /// a + b, or a - b if all bits of `flip` are set.
  static Residue add(const Residue& a, const Residue& b, std::uint64_t flip) {
    Residue sum;
    TwoLimbs carry = flip & 1;
    for (std::size_t i = 0; i < Limbs; ++i, carry >>= 64) {
      carry += TwoLimbs{a.limbs_[i]} + (b.limbs_[i] ^ flip);
      sum.limbs_[i] = static_cast<std::uint64_t>(carry);
    }
    return sum;
  }

  std::array<std::uint64_t, Limbs> limbs_;  ///< the least significant first
};

}  // namespace splinecert::fast::detail
