// Runs the sampled cases.
#pragma once

#include "campaign/schedule.hpp"

namespace splinecert {

/// Fills in the certificate's checks, degrees, skipped requests and symptoms, not yet shrunk. `first` is an
/// instance of the subject that is already running.
void run_cases(const SubjectFactory& factory, std::unique_ptr<Subject> first, const CertifyOptions& options,
               Schedule& schedule, Certificate& certificate);

/// Runs work(thread) on as many threads as the options say, and rethrows the first exception.
void on_threads(const CertifyOptions& options, const std::function<void(std::size_t)>& work);

}  // namespace splinecert
