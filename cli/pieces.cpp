// splinecert pieces: each span's polynomial in powers of x - a.
#include <splinecert/certified/pieces.hpp>
#include <splinecert/formats/exact.hpp>
#include <splinecert/formats/refuse.hpp>

#include "whole_domain.hpp"

namespace splinecert::cli {
namespace {

std::string variable_name(std::size_t v, std::size_t variables) {
  return variables <= 3 ? std::string(1, "xyz"[v]) : fmt::format("x{}", v);
}

/// One of the `count` polynomials whose coefficients alternate in `terms`, such as "2 - 6 (x - 1)^2".
std::string polynomial_text(const certified::Piece& piece, const std::vector<int>& degree,
                            std::span<const reference::Rational> terms, std::size_t which, std::size_t count,
                            const ExactWriter& write) {
  std::vector<std::string> bases;
  for (const reference::Rational& a : piece.lower) {
    const std::string name = variable_name(bases.size(), degree.size());
    bases.push_back(a == 0 ? name : fmt::format("({} {} {})", name, a < 0 ? '+' : '-', write.text(abs(a))));
  }
  std::string text;
  for (std::size_t i = which; i < terms.size(); i += count) {
    if (terms[i] == 0) continue;
    std::string powers;
    std::size_t rest = i / count;
    for (std::size_t v = degree.size(); v-- > 0; rest /= degree[v] + 1) {
      const std::size_t power = rest % (degree[v] + 1);
      if (power > 0) powers.insert(0, " " + bases[v] + (power > 1 ? fmt::format("^{}", power) : ""));
    }
    text += text.empty() ? (terms[i] < 0 ? "-" : "") : (terms[i] < 0 ? " - " : " + ");
    text += abs(terms[i]) == 1 && !powers.empty() ? powers.substr(1) : write.text(abs(terms[i])) + powers;
  }
  return text.empty() ? "0" : text;
}

std::string piece_text(const certified::Piece& piece, const SplineData& spline, const ExactWriter& write) {
  std::string text = "on";
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    text += fmt::format("{} [{}, {}]", v == 0 ? "" : " x", write.text(piece.lower[v]),
                        write.text(piece.upper[v]));
  }
  text += ':';
  const bool several = spline.components > 1 || !piece.denominator.empty();
  for (std::size_t c = 0; c < spline.components; ++c) {
    text += several ? fmt::format("\n  component {}: ", c) : " ";
    text += polynomial_text(piece, spline.degree, piece.coefficients, c, spline.components, write);
  }
  if (!piece.denominator.empty()) {
    text += "\n  divided by:  " + polynomial_text(piece, spline.degree, piece.denominator, 0, 1, write);
  }
  return text + "\n";
}

JsonText piece_json(const certified::Piece& piece, const ExactWriter& write) {
  std::vector<JsonMember> members{{"lower", write.json(piece.lower)},
                                  {"upper", write.json(piece.upper)},
                                  {"coefficients", write.json(piece.coefficients)}};
  if (!piece.denominator.empty()) members.push_back({"denominator", write.json(piece.denominator)});
  return JsonText::object(members);
}

int run_pieces(const Arguments& arguments) {
  const formats::NamedSpline spline =
      read_spline(arguments, read_decimals(arguments), read_periodic_forms(arguments));
  const ExactWriter write(arguments);
  const auto pieces = within_work_limit(
      arguments, "finding the pieces",
      [&](const certified::Effort& effort) { return certified::pieces(formats::to_exact(spline), effort); });
  if (arguments.has("--json")) {
    write_json(
        JsonText::list(pieces, Layout::block, [&](const auto& piece) { return piece_json(piece, write); }));
  } else {
    for (const certified::Piece& piece : pieces) write_output(piece_text(piece, spline.data, write));
  }
  return exit_success;
}

}  // namespace

Command pieces_command() {
  return {"pieces",
          "Print each span's polynomial in powers of x - a, exactly or correctly rounded",
          {spline_argument(), ExactWriter::option(), json_option(), work_limit_option(), index_option(),
           tck_option(), keep_periodic_option(), decimals_option()},
          "splinecert pieces curve.json\n"
          "splinecert pieces surface.json --engine rounded --json",
          run_pieces};
}

}  // namespace splinecert::cli
