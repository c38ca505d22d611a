// Runs one case at a time on one instance of the subject.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "campaign/schedule.hpp"
#include "causes/instance.hpp"

namespace splinecert {

/// A condition under which the subject crashes or hangs, and is spared so that the run can finish.
struct Spared {
  Predicate when;
  std::string reason;
  std::optional<std::size_t> known;  ///< its entry, if it is a known fault
};

struct CaseResult {
  Check check{};
  Certificate counts{};
  std::vector<std::vector<Observation>> observations{};  ///< for each request
  bool failed = false;                                   ///< and was not excused
  int hangs = 0;
  int restarts = 0;
  std::optional<std::size_t> known_restart{};
};

class Worker {
 public:
  /// All but the subject must outlive it.
  Worker(std::unique_ptr<Subject> subject, const RunContext& context, const Schedule& schedule,
         const std::vector<Spared>& spared);

  CaseResult run(const Job& job);

 private:
  void send(Request request, bool compare_alone);
  /// Takes out the points that are to be spared, and returns whether anything is left.
  bool spare(Request& request);
  /// One bad point may have a whole batch refused. Returns whether that was so.
  bool send_point_by_point(const Request& request);
  void enter(const Request& request, JudgedRequest judged);

  const RunContext* context_;
  const Schedule* schedule_;
  const std::vector<Spared>* spared_;
  Instance instance_;
  Counterexample like_;  // the law and family at hand
  CaseResult result_;
  int pauses_left_ = 2;  // timeouts that may yet be put down to the machine
};

}  // namespace splinecert
