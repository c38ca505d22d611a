// Working memory that is on the stack unless the request is unusually large.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

namespace splinecert::fast::detail {

template <class T, std::size_t LocalCount>
class Scratch {
 public:
  explicit Scratch(std::size_t count) {
    if (count > LocalCount) heap_ = std::make_unique_for_overwrite<T[]>(count);
  }
  T* data() { return heap_ ? heap_.get() : local_.data(); }

 private:
  alignas(64) std::array<T, LocalCount> local_;
  std::unique_ptr<T[]> heap_;
};

}  // namespace splinecert::fast::detail
