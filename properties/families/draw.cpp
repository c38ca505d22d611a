#include "families/draw.hpp"

#include <bit>

namespace splinecert {

// Threefish-256 with the tweak (13, 37), so that keys which differ in one bit give unrelated streams.
void Draw::encrypt_count() {
  constexpr std::array<int, 16> turns{14, 16, 52, 57, 23, 40, 5, 37, 25, 33, 46, 12, 58, 22, 32, 32};
  constexpr std::array<std::uint64_t, 3> tweak{13, 37, 13 ^ 37};
  const std::array words{key_[0], key_[1], key_[2], key_[3],
                         key_[0] ^ key_[1] ^ key_[2] ^ key_[3] ^ std::uint64_t{0x1BD11BDAA9FC1A22}};
  Key x{0, count_, 0, 0};
#pragma GCC unroll 73
  for (std::size_t round = 0; round <= 72; ++round) {
    if (const std::size_t s = round / 4; round % 4 == 0) {
      x = {x[0] + words[s % 5], x[1] + words[(s + 1) % 5] + tweak[s % 3],
           x[2] + words[(s + 2) % 5] + tweak[(s + 1) % 3], x[3] + words[(s + 3) % 5] + s};
    }
    if (round == 72) break;
    x = {x[0] + x[1], std::rotl(x[3], turns[round % 8 * 2 + 1]) ^ (x[2] + x[3]), x[2] + x[3],
         std::rotl(x[1], turns[round % 8 * 2]) ^ (x[0] + x[1])};
  }
  block_ = x;
}

}  // namespace splinecert
