// Registers WORKLOAD/CONTENDER with Google Benchmark. bench.py runs this; run it alone to profile:
//
//   splinecert_bench --benchmark_filter=^degree7/splinecert
//
// Besides Google Benchmark's flags it takes --peer_seconds=S, about the longest that a peer's pass may take,
// --simd=TARGET, and --export=DIR, where the data of the last workload run is left for the Python peers.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <memory>
#include <optional>

#include <splinecert/fast/simd.hpp>

#include "job.hpp"

namespace splinecert::bench {
namespace {

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  std::ofstream file(path, std::ios::binary);
  if (!(file << bytes << std::flush)) throw std::runtime_error("cannot write " + path.string());
}

void write_numbers(const std::filesystem::path& path, const Numbers& numbers) {
  write_file(path, {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(double)});
}

const char* task_name(Task task) {
  switch (task) {
    case Task::evaluate:
      return "evaluate";
    case Task::grid:
      return "grid";
    case Task::rounded:
      return "rounded";
    case Task::exact:
      return "exact";
    case Task::digits:
      return "digits";
    case Task::build:
      return "build";
    case Task::build_and_evaluate:
      return "build_and_evaluate";
    case Task::refine:
      return "refine";
  }
  return "";
}

void export_problem(const std::filesystem::path& folder, const Problem& p, const Numbers& expected) {
  write_file(folder / "workload.json",
             fmt::format(R"({{"target": {}, "wide_target": {}, "task": "{}", "degree": {}, "size": {}, )"
                         R"("variables": {}, "components": {}, "rational": {}, "derivative": {}, )"
                         R"("batch": {}, "threads": {}}})",
                         p.target, p.wide_target, task_name(p.task), p.degree, p.size, p.variables,
                         p.components, p.rational, p.derivative, p.batch, p.threads));
  for (int axis = 0; axis < p.variables; ++axis)
    write_numbers(folder / fmt::format("knots{}", axis), p.knots[axis]);
  write_numbers(folder / "coefficients", p.homogeneous);
  write_numbers(folder / "points", p.task == Task::grid ? p.ticks : p.coordinates);
  write_numbers(folder / "expected", expected);
  if (p.variables == 3) {
    // map_coordinates has only uniform knots, so it is checked against our results on those.
    Problem uniform = p;
    for (Numbers& knots : uniform.knots) {
      for (int i = 0; i <= p.size + p.degree; ++i) knots[i] = 1.0 * (i - p.degree) / (p.size - p.degree);
    }
    write_numbers(folder / "expected_uniform", our_results(uniform));
  }
}

/// Google Benchmark calls a benchmark many times. This keeps the current problem and its jobs between the
/// calls, and makes none that the filter leaves out.
class Stage {
 public:
  double peer_seconds = 0.1;
  std::filesystem::path export_folder;

  void add(const Workload& workload, const std::string& contender, const std::function<Job()>& make) {
    const std::string name = workload.name + "/" + contender;
    auto* entry = benchmark::RegisterBenchmark(name.c_str(), [=, this](benchmark::State& state) {
      load(workload);
      if (!jobs_.contains(name)) {
        Job job = make();
        job.run();
        const double difference = job.difference();
        jobs_[name] = {std::move(job), difference};
      }
      measure(state, jobs_[name].first, jobs_[name].second);
    });
    if (workload.threads > 1) entry->UseRealTime();
  }

  void add(const Workload& workload, const Contender& contender) {
    add(workload, contender.name,
        [=, this] { return make_job(*problem_, contender, expected_, peer_seconds); });
  }

  void add_exact(const Workload& workload, const std::string& contender, bool plain) {
    add(workload, contender, [=, this] { return make_exact_job(*problem_, plain); });
  }

  void add_digits(const Workload& workload) {
    add(workload, ours().name, [this] { return make_digits_job(*problem_, problem_->threads); });
    if (workload.threads > 1) {
      add(workload, "ours on one thread", [this] { return make_digits_job(*problem_, 1); });
    } else {
      add(workload, "MPFR loop", [this] { return make_mpfr_job(*problem_); });
    }
  }

 private:
  void load(const Workload& workload) {
    if (problem_ && problem_->name == workload.name) return;
    jobs_.clear();
    expected_ = our_results(problem_.emplace(workload));
    if (!export_folder.empty()) export_problem(export_folder, *problem_, expected_);
  }

  static void measure(benchmark::State& state, const Job& job, double difference) {
    for ([[maybe_unused]] auto iteration : state) {
      job.run();
      benchmark::ClobberMemory();
    }
    using benchmark::Counter;
    state.counters["each"] =
        Counter(static_cast<double>(job.units), Counter::kIsIterationInvariantRate | Counter::kInvert);
    state.counters["difference"] = difference;
  }

  std::optional<Problem> problem_;
  Numbers expected_;
  std::map<std::string, std::pair<Job, double>> jobs_;  // each with its difference from our results
};

int run(int count, char** words) {
  benchmark::Initialize(&count, words);
  Stage stage;
  for (int i = 1; i < count; ++i) {
    const std::string word = words[i];
    const std::string value = word.substr(word.find('=') + 1);
    if (word.starts_with("--export=")) {
      stage.export_folder = value;
    } else if (word.starts_with("--simd=")) {
      fast::set_simd_target(value);
    } else if (word.starts_with("--peer_seconds=")) {
      stage.peer_seconds = std::stod(value);
    } else {
      throw std::invalid_argument(fmt::format("unknown argument '{}'; see --help", word));
    }
  }
  for (const Workload& workload : workloads()) {
    if (workload.task == Task::exact) {
      stage.add_exact(workload, ours().name, false);
      stage.add_exact(workload, "plain recurrence", true);
      continue;
    }
    if (workload.task == Task::digits) {
      stage.add_digits(workload);
      continue;
    }
    for (const Contender& contender : {ours(), textbook(), eigen(), occt(), occt_cached(), sisl(), gsl()}) {
      if (contender.enters(workload)) stage.add(workload, contender);
    }
  }
  benchmark::AddCustomContext("simd_target", fast::simd_target());
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  return 0;
}

}  // namespace
}  // namespace splinecert::bench

int main(int count, char** words) {
  try {
    return splinecert::bench::run(count, words);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "splinecert_bench: %s\n", error.what());
    return 2;
  }
}
