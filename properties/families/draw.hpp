// Random choices that are the same on every machine: integers from a block cipher, and only exact or
// correctly rounded arithmetic on them. Never draw twice in one expression, whose order C++ leaves open.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>
#include <utility>
#include <vector>

namespace splinecert {

class Draw {
 public:
  using Key = std::array<std::uint64_t, 4>;

  explicit Draw(const Key& key) : key_(key) {}
  explicit Draw(std::uint64_t seed) : key_{seed, seed, seed, seed} {}

  std::uint64_t bits() {
    if (count_ % 4 == 0) encrypt_count();
    return block_[count_++ % 4];
  }

  /// From 0 to count - 1.
  std::size_t below(std::size_t count) { return bits() % count; }
  /// Both ends included. A format of few digits may leave no room, and then it is `least`.
  int between(int least, int most) { return least + static_cast<int>(below(std::max(most - least, 0) + 1)); }
  bool one_in(std::size_t count) { return below(count) == 0; }
  double sign() { return one_in(2) ? -1 : 1; }
  double uniform(double least, double most) {
    return least + (most - least) * (static_cast<double>(bits() >> 11) * 0x1p-53);
  }

  template <class T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }

  template <class T>
  void shuffle(std::vector<T>& values) {
    for (std::size_t i = values.size(); i > 1; --i) std::swap(values[i - 1], values[below(i)]);
  }

 private:
  void encrypt_count();

  Key key_;
  Key block_{};
  std::uint64_t count_ = 0;
};

}  // namespace splinecert
