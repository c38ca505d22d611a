// Long division in base 10^16. Each step multiplies the remainder by one limb and takes a one-limb multiple
// of the divisor away, so the cost is linear in the number of digits, and the last remainder decides the
// rounding exactly.
#include "decimal_writer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace splinecert::reference::detail {
namespace {

static_assert(GMP_NUMB_BITS == 64);
__extension__ using TwoLimbs = unsigned __int128;

constexpr std::size_t figures_in_a_step = 16;
constexpr mp_limb_t eight_figures = 100'000'000;

constexpr auto groups_of_four = [] {
  std::array<std::array<char, 4>, 10'000> groups{};
  for (int i = 0; i < 10'000; ++i) {
    for (int place = 3, rest = i; place >= 0; --place, rest /= 10)
      groups[i][place] = static_cast<char>('0' + rest % 10);
  }
  return groups;
}();

void write_eight_figures(std::uint32_t number, char* text) {
  std::memcpy(text, groups_of_four[number / 10'000].data(), 4);
  std::memcpy(text + 4, groups_of_four[number % 10'000].data(), 4);
}

/// |value| 2^shift, which fits the limbs.
void load_shifted(mpz_srcptr value, unsigned shift, std::vector<mp_limb_t>& limbs) {
  const auto size = static_cast<mp_size_t>(mpz_size(value));
  std::fill(limbs.begin() + size, limbs.end(), 0);
  if (shift == 0) {
    mpn_copyi(limbs.data(), mpz_limbs_read(value), size);
  } else if (const mp_limb_t carry = mpn_lshift(limbs.data(), mpz_limbs_read(value), size, shift);
             carry != 0) {
    limbs[size] = carry;
  }
}

}  // namespace

long DecimalWriter::load(const Unreduced& value) {
  mpz_srcptr numerator = value.numerator.backend().data();
  mpz_srcptr denominator = value.denominator.backend().data();

  // 2^(bits - 2) < |value| < 2^bits. The margin is for the rounding here.
  const double bits = static_cast<double>(mpz_sizeinbase(numerator, 2) + 1) -
                      static_cast<double>(mpz_sizeinbase(denominator, 2));
  constexpr double margin = 1e-3;
  const auto scale = static_cast<long>(std::ceil(bits * std::log10(2.0) + margin));
  if (scale != 0) {
    constexpr std::size_t most_powers_kept = 256;
    if (powers_of_ten_.size() > most_powers_kept) powers_of_ten_.clear();
    const auto [power, is_new] = powers_of_ten_.try_emplace(std::abs(scale));
    if (is_new) mpz_ui_pow_ui(power->second.backend().data(), 10, std::abs(scale));
    mpz_srcptr& smaller = scale > 0 ? denominator : numerator;
    mpz_mul(scaled_.backend().data(), smaller, power->second.backend().data());
    smaller = scaled_.backend().data();
  }
  const std::size_t size = mpz_size(denominator);
  const unsigned shift = std::countl_zero(mpz_getlimbn(denominator, static_cast<mp_size_t>(size) - 1));
  divisor_.resize(size);
  remainder_.resize(size);
  load_shifted(denominator, shift, divisor_);
  load_shifted(numerator, shift, remainder_);
  return scale;
}

mp_limb_t DecimalWriter::next_figures() {
  const auto size = static_cast<mp_size_t>(divisor_.size());
  mp_limb_t* rest = remainder_.data();
  mp_limb_t top = mpn_mul_1(rest, rest, size, eight_figures * eight_figures);
  // The leading limbs never give too small a quotient, and seldom too large a one (Knuth's Algorithm D).
  auto quotient = static_cast<mp_limb_t>((TwoLimbs{top} << GMP_NUMB_BITS | rest[size - 1]) / divisor_.back());
  top -= mpn_submul_1(rest, divisor_.data(), size, quotient);
  for (; top != 0; --quotient) top += mpn_add_n(rest, rest, divisor_.data(), size);
  return quotient;
}

void DecimalWriter::write(const Unreduced& value, std::string& text) {
  if (value.numerator.is_zero()) {
    text = "0";
    return;
  }
  long exponent = load(value) - 1;

  // The quotient is above 1/41, so at most one zero leads. One more figure is for the rounding.
  figures_.resize((digits_ + 1 + figures_in_a_step) / figures_in_a_step * figures_in_a_step);
  for (std::size_t i = 0; i < figures_.size(); i += figures_in_a_step) {
    const mp_limb_t number = next_figures();
    write_eight_figures(number / eight_figures, &figures_[i]);
    write_eight_figures(number % eight_figures, &figures_[i + 8]);
  }
  const std::size_t first = figures_[0] == '0' ? 1 : 0;
  const std::size_t end = first + digits_;
  exponent -= static_cast<long>(first);

  const auto is_tie = [&] {
    return figures_.find_first_not_of('0', end + 1) == std::string::npos &&
           mpn_zero_p(remainder_.data(), static_cast<mp_size_t>(remainder_.size())) != 0;
  };
  if (figures_[end] > '5' || (figures_[end] == '5' && (figures_[end - 1] % 2 == 1 || !is_tie()))) {
    std::size_t i = end;
    while (i > first && figures_[i - 1] == '9') figures_[--i] = '0';
    if (i > first) {
      ++figures_[i - 1];
    } else {  // 9.99 became 10.0
      figures_[first] = '1';
      ++exponent;
    }
  }
  lay_out_decimal(value.numerator.sign() < 0, std::string_view(figures_).substr(first, digits_), exponent,
                  text);
}

}  // namespace splinecert::reference::detail
