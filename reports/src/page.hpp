// What the certificate's page and the studies' pages share. Arguments called `html` are not escaped.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "plot.hpp"

namespace splinecert::reports {

/// A whole document, which runs no script and loads nothing.
std::string html_page(std::string_view title, std::string_view html);

std::string html_figure(const Plot& plot, std::string_view caption);
std::string html_list(const std::vector<std::string>& items);

using TextTable = std::vector<std::vector<std::string>>;
/// The first row is the heading.
std::string html_table(const TextTable& rows);

}  // namespace splinecert::reports
