// How bad input is refused.
#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace splinecert {

template <class... Values>
[[noreturn]] void refuse(fmt::format_string<Values...> message, Values&&... values) {
  throw std::invalid_argument(fmt::format(message, std::forward<Values>(values)...));
}

/// Does the work, and puts the place in front of its refusal.
template <class Work>
auto within(std::string_view place, Work work) {
  try {
    return work();
  } catch (const std::invalid_argument& error) {
    refuse("{}: {}", place, error.what());
  }
}

}  // namespace splinecert
