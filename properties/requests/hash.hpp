#pragma once

#include <cstdint>
#include <string_view>

namespace splinecert {

/// FNV-1a. Unlike std::hash, it is the same everywhere.
constexpr std::uint64_t hash(std::string_view text, std::uint64_t state = 0xcbf29ce484222325) {
  for (const char letter : text) state = (state ^ static_cast<unsigned char>(letter)) * 0x100000001b3;
  return state;
}

}  // namespace splinecert
