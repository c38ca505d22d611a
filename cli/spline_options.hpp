// The options that eval, check, convert and transform share, each with the function that reads it.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/fast/spline.hpp>
#include <splinecert/formats/splines.hpp>
#include <splinecert/formats/table.hpp>

#include "command.hpp"

namespace splinecert::cli {

Option spline_argument();
Option index_option();
Option tck_option();
formats::TckLayout read_tck_layout(const Arguments& arguments);
/// For a command that takes periodic splines.
Option keep_periodic_option();
formats::PeriodicForms read_periodic_forms(const Arguments& arguments);
std::vector<formats::NamedSpline> read_splines(
    const Arguments& arguments, formats::Decimals decimals,
    formats::PeriodicForms periodic = formats::PeriodicForms::refused);
/// The one spline that those options name.
formats::NamedSpline read_spline(const Arguments& arguments, formats::Decimals decimals,
                                 formats::PeriodicForms periodic = formats::PeriodicForms::refused);

Option decimals_option();
formats::Decimals read_decimals(const Arguments& arguments);

Option derivative_option();
/// An order for each variable.
std::vector<int> read_derivative(const Arguments& arguments, const SplineData& spline);

Option side_option();
fast::Side read_side(const Arguments& arguments);

Option decimal_comma_option();
Option first_row_option();
/// Opens the table that the option `name` gives.
std::unique_ptr<formats::TableReader> open_table(const Arguments& arguments, std::string_view name,
                                                 formats::TableOptions options);

std::vector<std::string> split_at_commas(std::string_view text);

/// "0.5", or "(0.5, 2)" for several.
std::string point_text(std::span<const double> point);

/// "4.5 is outside the domain [0, 4]", with the axis if there are several.
std::string outside_text(const SplineData& spline, std::size_t axis, std::string_view coordinate);

}  // namespace splinecert::cli
