// Reads a table of points and results for the judge, with what the printing of each number may have lost.
#pragma once

#include <splinecert/formats/splines.hpp>
#include <splinecert/formats/table.hpp>

#include "certifier/table.hpp"

namespace splinecert::cli {

/// The table has the coordinates and then the components in each row, with their texts.
TableVerdict check_table(const formats::NamedSpline& spline, formats::TableReader& table,
                         const TableSettings& settings);

}  // namespace splinecert::cli
