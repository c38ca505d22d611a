// How much of what a subject declares was judged, by which a pass is called thin.
#pragma once

#include <splinecert/properties/certificate.hpp>

namespace splinecert {

/// Gives the certificate an entry for all that its subject declares.
void start_coverage(Certificate& certificate);

void add_coverage(Certificate& counts, const Request& request, Tier tier, bool judged);

}  // namespace splinecert
