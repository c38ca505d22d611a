#include "parallel.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

namespace splinecert::fast::detail {
namespace {

/// A child of fork() lacks the threads that OpenMP started in its parent, and would wait for them for ever.
bool is_forked_from_threads() {
  static std::atomic<pid_t> first_to_use_threads = 0;
  pid_t owner = 0;
  return !first_to_use_threads.compare_exchange_strong(owner, getpid()) && owner != getpid();
}

}  // namespace

void run_in_parts(std::size_t count, std::size_t grain, int threads,
                  const std::function<void(std::size_t, std::size_t)>& work) {
  constexpr std::size_t most_threads = 256;
  const std::size_t wanted = threads == 0 ? std::thread::hardware_concurrency() : threads;
  const std::size_t parts = std::min({wanted, most_threads, count / std::max<std::size_t>(grain, 1)});
  if (parts <= 1 || is_forked_from_threads()) {
    work(0, count);
    return;
  }
  std::vector<std::exception_ptr> errors(parts);
#ifdef _OPENMP
#pragma omp parallel for num_threads(parts) schedule(static)
#endif
  for (std::size_t part = 0; part < parts; ++part) {
    try {
      work(count / parts * part, part + 1 == parts ? count : count / parts * (part + 1));
    } catch (...) {
      errors[part] = std::current_exception();
    }
  }
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace splinecert::fast::detail
