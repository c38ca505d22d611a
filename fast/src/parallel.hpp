// Sharing a batch among threads.
#pragma once

#include <cstddef>
#include <functional>

namespace splinecert::fast::detail {

/// Starting a thread takes about as long as this many of the quickest points.
inline constexpr std::size_t points_worth_a_thread = 8192;

/// Calls work(begin, end) on parts that cover [0, count), with at most `threads` at once and none for less
/// than `grain` items. If parts throw, the earliest one's exception is rethrown.
void run_in_parts(std::size_t count, std::size_t grain, int threads,
                  const std::function<void(std::size_t, std::size_t)>& work);

/// The same, at no cost for one thread.
template <class Work>
void for_parts(std::size_t count, std::size_t grain, int threads, const Work& work) {
  if (threads == 1) {
    work(std::size_t{0}, count);
  } else {
    run_in_parts(count, grain, threads, std::cref(work));
  }
}

}  // namespace splinecert::fast::detail
