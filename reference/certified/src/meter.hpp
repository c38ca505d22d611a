// Counts work, and stops it at the limit.
#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <splinecert/certified/answer.hpp>

namespace splinecert::certified::detail {

/// The unit is an operation on a machine word, which takes up to about a nanosecond.
class Meter {
 public:
  explicit Meter(const Effort& effort) : effort_(effort), limit_(effort.work_limit * 1e9), stop_(limit_) {
    if (!(effort.work_limit > 0)) throw std::invalid_argument("the work limit must be positive");
    if (!(effort.width >= 1e-15 && effort.width <= 1)) {
      throw std::invalid_argument("the relative width must be from 1e-15 to 1");
    }
  }

  /// To call before the work is done. Work that would pass the limit throws WorkLimit, and is not counted.
  void spend(double work) {
    if (spent_ + work > stop_) throw WorkLimit("the answer needs more work than the work limit allows");
    spent_ += work;
    if (spent_ >= next_report_ && effort_.progress) {
      next_report_ = spent_ + report_every;
      effort_.progress(spent_ / limit_);
    }
  }

  static void hold(double bytes) {
    if (bytes > 512 << 20) throw WorkLimit("the answer needs more than the limit of 512 MiB of numbers");
  }

  /// Gives the next of several tasks an equal share of what is left, so that a hard one starves no other.
  void share_among(std::size_t tasks) { stop_ = spent_ + (limit_ - spent_) / static_cast<double>(tasks); }

  [[nodiscard]] double spent() const { return spent_; }

 private:
  static constexpr double report_every = 5e7;
  const Effort& effort_;
  double limit_;
  double stop_;
  double spent_ = 0;
  double next_report_ = report_every;
};

/// The work of one operation on numbers of so many words. A ball has none.
inline double sum_work(double words) {
  return words == 0 ? 3 : 15 + words;
}

/// Past some 32 words GMP's products are subquadratic.
inline double product_work(double words, double other_words) {
  const double shorter = std::min(words, other_words);
  const double longer = std::max(words, other_words);
  return 2 * sum_work(longer) + longer * (shorter < 32 ? shorter : std::sqrt(32 * shorter));
}

/// Of a gcd, and so of an operation on rationals.
inline double reduction_work(double words) {
  return 100 + 80 * words + product_work(words, words);
}

}  // namespace splinecert::certified::detail
