// The table of laws against families in report.html.
#pragma once

#include <string>

#include <splinecert/properties/certificate.hpp>

namespace splinecert::reports {

/// The table and its key, as HTML. A cell with a counterexample links to the element "case-N".
std::string matrix_html(const Certificate& certificate);

}  // namespace splinecert::reports
