// splinecert matrix: a Gram matrix, or the operator of Bezier extraction or of knot insertion.
#include <algorithm>

#include <splinecert/certified/matrix.hpp>
#include <splinecert/formats/exact.hpp>
#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/refuse.hpp>

#include "whole_domain.hpp"

namespace splinecert::cli {
namespace {

using certified::Matrix;

std::vector<int> read_gram_orders(const Arguments& arguments, std::size_t variables) {
  std::vector<int> orders;
  for (const std::string& text : split_at_commas(arguments.text("--gram"))) {
    orders.push_back(static_cast<int>(parse_whole(text, "--gram", 0, formats::limits::derivative)));
  }
  if (orders == std::vector{0}) return {};
  if (orders.size() != variables) {
    formats::refuse("--gram has {}, but the matrix is for {}; give one for each, with commas between",
                    formats::counted(orders.size(), "order"), formats::counted(variables, "variable"));
  }
  return orders;
}

Matrix make_matrix(const Arguments& arguments, const formats::NamedSpline& named,
                   const certified::Effort& effort) {
  const certified::Spline spline = formats::to_exact(named);
  std::optional<std::size_t> axis;
  if (arguments.has("--axis")) axis = arguments.whole("--axis", 0, spline.variables() - 1);
  if (arguments.has("--gram")) {
    return gram_matrix(spline, read_gram_orders(arguments, axis ? 1 : spline.variables()), axis, effort);
  }
  if (arguments.has("--extraction")) return extraction_matrix(spline, axis, effort);
  if (!axis && spline.variables() > 1)
    formats::refuse("--insertion works along one variable; name it with --axis");
  std::vector<reference::Rational> knots;
  for (const std::string& text : split_at_commas(arguments.text("--insertion"))) {
    knots.push_back(
        formats::within("--insertion", [&] { return formats::parse_exact(text, read_decimals(arguments)); }));
  }
  return insertion_matrix(spline, knots, axis.value_or(0), effort);
}

void write_sparse(const Matrix& matrix, const ExactWriter& write, bool json) {
  if (!json) write_output("row,column,value\n");
  std::vector<JsonText> entries;
  for (std::size_t i = 0; i < matrix.rows.size(); ++i) {
    for (const Matrix::Entry& entry : matrix.rows[i]) {
      if (json) {
        entries.emplace_back(std::vector<JsonText>{i, entry.column, write.json(entry.value)});
      } else {
        write_output(fmt::format("{},{},{}\n", i, entry.column, write.text(entry.value)));
      }
    }
  }
  if (!json) return;
  write_json(JsonText::object({{"shape", std::vector{matrix.rows.size(), matrix.columns}},
                               {"entries", JsonText::list(entries, Layout::block)}}));
}

/// What `write` makes of each number of the row, the zeros too.
auto filled(const std::vector<Matrix::Entry>& row, std::size_t columns, const auto& write) {
  std::vector cells(columns, write(reference::Rational(0)));
  for (const Matrix::Entry& entry : row) cells[entry.column] = write(entry.value);
  return cells;
}

void write_aligned(const Matrix& matrix, const ExactWriter& write) {
  constexpr std::size_t widest_aligned = 26;
  const auto text = [&](const reference::Rational& value) { return write.text(value); };
  std::vector<std::size_t> widths(matrix.columns);
  for (const auto& row : matrix.rows) {
    for (const Matrix::Entry& entry : row) {
      widths[entry.column] =
          std::max(widths[entry.column], std::min(text(entry.value).size(), widest_aligned));
    }
  }
  for (const auto& row : matrix.rows) {
    const std::vector<std::string> cells = filled(row, matrix.columns, text);
    for (std::size_t j = 0; j < cells.size(); ++j) {
      write_output(std::string(std::max(widths[j], cells[j].size()) - cells[j].size(), ' ') + cells[j] +
                   (j + 1 == cells.size() ? "\n" : "  "));
    }
  }
}

void write_dense(const Matrix& matrix, const ExactWriter& write, bool json) {
  if (matrix.rows.size() > formats::limits::numbers / matrix.columns) {
    formats::refuse(
        "a matrix of {} by {} has more numbers than the limit of {}; --sparse leaves out the zeros",
        matrix.rows.size(), matrix.columns, formats::limits::numbers);
  }
  if (!json) return write_aligned(matrix, write);
  write_json(JsonText::list(matrix.rows, Layout::block, [&](const auto& row) {
    return filled(row, matrix.columns, [&](const reference::Rational& value) { return write.json(value); });
  }));
}

int run_matrix(const Arguments& arguments) {
  if (std::ranges::count_if(std::vector{"--gram", "--extraction", "--insertion"},
                            [&](const char* name) { return arguments.has(name); }) != 1) {
    formats::refuse("give one of --gram, --extraction and --insertion");
  }
  const formats::NamedSpline spline =
      read_spline(arguments, read_decimals(arguments), read_periodic_forms(arguments));
  const Matrix matrix = within_work_limit(
      arguments, "making the matrix",
      [&](const certified::Effort& effort) { return make_matrix(arguments, spline, effort); });
  (arguments.has("--sparse") ? write_sparse : write_dense)(matrix, ExactWriter(arguments),
                                                           arguments.has("--json"));
  return exit_success;
}

}  // namespace

Command matrix_command() {
  return {
      "matrix",
      "Print a mass, stiffness, penalty, extraction or insertion matrix, exactly or correctly rounded",
      {
          spline_argument(),
          {"--gram", "R[,R..]", "The integrals of the products of the B-splines' derivatives of this order"},
          {"--extraction", "", "The matrix that takes the control points to the pieces' Bezier points"},
          {"--insertion", "X[,X..]",
           "The matrix that takes the control points to those with these knots more"},
          {"--axis", "I", "The matrix of this variable alone, counted from 0"},
          ExactWriter::option(),
          {"--sparse", "", "Print the row, column and value of each entry that is not zero"},
          json_option(),
          work_limit_option(),
          index_option(),
          tck_option(),
          keep_periodic_option(),
          decimals_option(),
      },
      "splinecert matrix curve.json --gram 2\n"
      "splinecert matrix surface.json --insertion 1/3,1/2 --axis 1 --engine rounded --sparse",
      run_matrix};
}

}  // namespace splinecert::cli
