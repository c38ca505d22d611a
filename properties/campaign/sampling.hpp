// Runs the sampled cases.
#pragma once

#include "campaign/schedule.hpp"
#include "causes/explain.hpp"

namespace splinecert {

/// Fills in the certificate's checks and counts, and tells the explainer of each result. `first` is an
/// instance of the subject that is already running.
void run_cases(const RunContext& context, std::unique_ptr<Subject> first, const CertifyOptions& options,
               const Schedule& schedule, Explainer& explainer, Certificate& certificate);

/// Runs work(thread) on as many threads as the options say, and rethrows the first exception.
void on_threads(const CertifyOptions& options, const std::function<void(std::size_t)>& work);

/// What was left out under a condition that is not one of the causes in the end is counted together.
void join_revised_conditions(Certificate& certificate);

}  // namespace splinecert
