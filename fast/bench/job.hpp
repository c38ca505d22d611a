// One contender on one problem, ready to be timed.
#pragma once

#include <cstddef>
#include <functional>

#include "contender.hpp"

namespace splinecert::bench {

struct Job {
  std::function<void()> run;
  std::size_t units = 1;  ///< how many points, splines or inserted knots one run makes
  /// After a run: the largest difference from our results, over the largest of them. Infinite for a NaN.
  std::function<double()> difference;
};

/// Our results: the value at every point, or the refined coefficients.
Numbers our_results(const Problem& problem);

/// A peer too slow to finish in `seconds` gets every k-th point.
Job make_job(const Problem& problem, const Contender& contender, const Numbers& expected, double seconds);

/// For Task::exact: the reference's batch path, or its plain recurrence. Any difference at all is infinite.
Job make_exact_job(const Problem& problem, bool plain);

/// For Task::digits: the reference's batch path on so many threads, and de Boor's algorithm in MPFR. The
/// difference is that from the plain recurrence on a sample of the points, and is infinite unless it is small
/// for so many digits.
Job make_digits_job(const Problem& problem, int threads);
Job make_mpfr_job(const Problem& problem);

}  // namespace splinecert::bench
