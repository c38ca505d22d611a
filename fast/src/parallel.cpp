// Threads are started for the call and joined before it returns, so none outlives it or is missed after
// fork().
#include "parallel.hpp"

#include <algorithm>
#include <exception>
#include <thread>
#include <vector>

#include "environment.hpp"

namespace splinecert::fast::detail {

void run_in_parts(std::size_t count, std::size_t grain, int threads,
                  const std::function<void(std::size_t, std::size_t)>& work) {
  constexpr std::size_t most_threads = 256;
  static const std::size_t cores = std::thread::hardware_concurrency();
  const std::size_t wanted = threads == 0 ? cores : threads;
  const std::size_t parts = std::min({wanted, most_threads, count / std::max<std::size_t>(grain, 1)});
  if (parts <= 1) {
    work(0, count);
    return;
  }
  std::vector<std::exception_ptr> errors(parts);
  const auto run = [&](std::size_t part) {
    const DefaultEnvironment environment;
    try {
      work(count / parts * part, part + 1 == parts ? count : count / parts * (part + 1));
    } catch (...) {
      errors[part] = std::current_exception();
    }
  };
  std::vector<std::thread> workers;
  workers.reserve(parts - 1);
  for (std::size_t part = 1; part < parts; ++part) {
    try {
      workers.emplace_back(run, part);
    } catch (const std::exception&) {  // the system has no more threads to give
      run(part);
    }
  }
  run(0);
  for (std::thread& worker : workers) worker.join();
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace splinecert::fast::detail
