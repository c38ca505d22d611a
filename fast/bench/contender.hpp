// Our engine and its peers, behind one interface. To add a peer: one file, and its line in main.cpp.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "workload.hpp"

namespace splinecert::bench {

/// Fills the values, the component fastest. It may keep hints and caches, so one thread uses it at a time.
using Evaluator = std::function<void(std::span<const double> points, std::span<double> values)>;

/// Gives the coefficients after Problem::new_knots are inserted.
using Refiner = std::function<Numbers()>;

/// A problem outlives whatever is made from it.
struct Contender {
  std::string name;
  bool (*enters)(const Workload&) = nullptr;
  /// Builds the library's spline: all that Task::build times.
  Evaluator (*build)(const Problem&) = nullptr;
  /// For a library that has a routine for grids. The evaluator is given the ticks.
  Evaluator (*build_grid)(const Problem&) = nullptr;
  Refiner (*build_refiner)(const Problem&) = nullptr;
};

Contender ours();
Contender textbook();
Contender eigen();
Contender gsl();
Contender occt();
Contender occt_cached();
Contender sisl();

}  // namespace splinecert::bench
