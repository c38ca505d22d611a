// The formats of tables.
#pragma once

#include <memory>
#include <string>

#include <splinecert/formats/table.hpp>

#include "input.hpp"

namespace splinecert::formats {

std::unique_ptr<TableReader> open_text_table(Input input, const std::string& name,
                                             const TableOptions& options);
std::unique_ptr<TableReader> open_npy_table(Input input, const std::string& name,
                                            const TableOptions& options);

/// "2 columns (1 coordinate and 1 result)".
std::string wanted_columns(const TableOptions& options);

}  // namespace splinecert::formats
