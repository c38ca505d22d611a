#pragma once

#include <splinecert/properties/certificate.hpp>

namespace splinecert {

/// Adds what a case or a shard has counted, but for its checks and proofs.
void add_counts(Certificate& whole, const Certificate& part);

}  // namespace splinecert
