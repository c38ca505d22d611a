// Random choices that are the same on every machine: integers from RapidCheck's generator, and only exact or
// correctly rounded arithmetic on them. Never draw twice in one expression, whose order C++ leaves open.
#pragma once

#include <rapidcheck/Random.h>

#include <cstdint>
#include <initializer_list>
#include <utility>
#include <vector>

namespace splinecert {

class Draw {
 public:
  explicit Draw(const rc::Random& random) : random_(random) {}

  std::uint64_t bits() { return random_.next(); }
  /// From 0 to count - 1.
  std::size_t below(std::size_t count) { return bits() % count; }
  /// Both ends included.
  int between(int least, int most) { return least + static_cast<int>(below(most - least + 1)); }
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
  rc::Random random_;
};

}  // namespace splinecert
