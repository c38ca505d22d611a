#include <splinecert/formats/table.hpp>

#include <utility>

#include <splinecert/formats/refuse.hpp>

#include "tables.hpp"

namespace splinecert::formats {
namespace {

std::unique_ptr<TableReader> open_table(Input input, const std::string& name, const TableOptions& options) {
  const bool npy = input.head().starts_with("\x93NUMPY");
  return (npy ? open_npy_table : open_text_table)(std::move(input), name, options);
}

}  // namespace

std::string wanted_columns(const TableOptions& options) {
  return counted(options.columns, "column") + (options.meaning.empty() ? "" : " (" + options.meaning + ")");
}

std::unique_ptr<TableReader> TableReader::open(const std::string& path, const TableOptions& options) {
  const std::string name = display_name(path);
  return within(name, [&] { return open_table(Input::open(path), name, options); });
}

std::unique_ptr<TableReader> TableReader::over(std::string_view bytes, const std::string& name,
                                               const TableOptions& options) {
  return within(name, [&] { return open_table(Input::over(bytes), name, options); });
}

}  // namespace splinecert::formats
