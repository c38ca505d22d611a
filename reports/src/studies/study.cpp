// The list of studies, and their files.
#include <splinecert/reports/study.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "../text.hpp"
#include "result.hpp"
#include "text/refuse.hpp"

namespace splinecert::reports {
namespace {

struct StudyEntry {
  std::string_view name;
  std::string_view summary;
  StudyResult (*run)(Methods&, const StudyOptions&);
  std::string_view options;  ///< those that it has a use for
};

constexpr std::string_view all_options = "--subject --degree --weights --variables --knots";
constexpr std::string_view all_but_knots = "--subject --degree --weights --variables";

constexpr std::array study_entries{
    StudyEntry{"degree", "error against degree, from 1 to 20", degree_study, all_options},
    StudyEntry{"gaps", "error against the ratio of wide to narrow knot gaps", gaps_study, all_but_knots},
    StudyEntry{"offset", "error against the knots' distance from zero", offset_study, all_but_knots},
    StudyEntry{"derivative", "error against the order of the derivative", derivative_study, all_options},
    StudyEntry{"weights", "error against the ratio of the largest weight to the least", weights_study,
               "--subject --degree --variables --knots"},
    StudyEntry{"knots", "error along your own family of knots (--knots FILE)", knots_study, all_options},
    StudyEntry{"condition", "relative error against condition number, beside a multiple root",
               condition_study, all_but_knots},
    StudyEntry{"basis", "the condition number of the B-spline basis against degree", basis_study, "--knots"},
    StudyEntry{"insertion", "drift under repeated knot insertion", insertion_study, all_but_knots},
    StudyEntry{"precision", "digits lost against working precision, in MPFR", precision_study,
               "--subject --degree"},
    StudyEntry{"search", "a climb toward the largest error over tolerance: how sharp the bound is",
               search_study, "--subject --degree --weights"},
    StudyEntry{spline_study_name, "error, condition number and trusted digits along your own (--spline FILE)",
               spline_study, "--subject"}};

void check_family(const std::vector<KnotSet>& family) {
  constexpr std::size_t most_members = 100;
  constexpr std::size_t most_breakpoints = 1000;
  if (family.size() > most_members)
    refuse("--knots has {} members; the limit is {}", family.size(), most_members);
  for (const auto& [parameter, t] : family) {
    if (!std::isfinite(parameter)) refuse("--knots has the parameter {}; it must be finite", parameter);
    const std::string place = fmt::format("--knots, the member at {}", parameter);
    if (t.size() > most_breakpoints)
      refuse("{}: it has {} knots; the limit is {}", place, t.size(), most_breakpoints);
    for (std::size_t i = 0; i < t.size(); ++i) {
      if (!(std::abs(t[i]) <= 1e300)) refuse("{}: knot {} is {}; the limit is 1e300 in size", place, i, t[i]);
      if (i > 0 && t[i] < t[i - 1])
        refuse("{}: {} comes after {}; knots must not decrease", place, t[i], t[i - 1]);
    }
    if (t.empty() || t.front() == t.back()) refuse("{}: give at least two different knots", place);
  }
}

void check_options(const StudyEntry& entry, const StudyOptions& options) {
  for (const auto& [option, given] : {std::pair{"--subject", !options.subjects.empty()},
                                      {"--degree", options.degree.has_value()},
                                      {"--weights", options.weight_ratio.has_value()},
                                      {"--variables", options.variables != 1},
                                      {"--knots", !options.family.empty()}}) {
    if (given && entry.options.find(option) == std::string_view::npos)
      refuse("the study {} has no use for {}; it takes {}", entry.name, option, entry.options);
  }
  if (options.alone && options.subjects.empty()) refuse("--alone leaves nothing to measure; add a subject");
  if (options.degree && (*options.degree < 1 || *options.degree > highest_study_degree))
    refuse("--degree is {}; it must be from 1 to {}", *options.degree, highest_study_degree);
  if (options.weight_ratio && !(*options.weight_ratio >= 1 && *options.weight_ratio <= 1e30))
    refuse("--weights is {}; give the ratio of the largest weight to the least, from 1 to 1e30",
           *options.weight_ratio);
  if (options.variables < 1 || options.variables > 3)
    refuse("--variables is {}; it must be from 1 to 3", options.variables);
  check_family(options.family);
}

constexpr std::string_view notation =
    "Errors are measured against the reference's exact rational values. u is the unit roundoff of each "
    "method's own precision: 2⁻⁵³ unless its name says otherwise. For a value, S is the sum of |cᵢ| Bᵢ(x) "
    "and M is the largest active |cᵢ|; for a derivative both grow by what "
    "differentiation can amplify. The componentwise tolerance is C\u00a0u\u00a0S and the normwise one is "
    "C\u00a0u\u00a0M.";

std::string csv_text(const TextTable& rows) {
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    for (const std::string& cell : row) {
      // A spreadsheet would take a name that starts like a formula for one.
      char* end = nullptr;
      std::strtold(cell.c_str(), &end);
      const bool formula =
          *end != '\0' && std::string_view("=+-@").find(cell.front()) != std::string_view::npos;
      std::string field = formula ? "'" : "";
      for (const char c : cell) field.append(c == '"' ? 2 : 1, c);
      text += field.find_first_of(",\"") == std::string::npos ? field : '"' + field + '"';
      text += &cell == &row.back() ? '\n' : ',';
    }
  }
  return text;
}

std::string aligned_text(const TextTable& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    text += fmt::format("{:<{}}", row[0], widths[0]);
    for (std::size_t i = 1; i < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += '\n';
  }
  return text;
}

/// Two subjects of one name could not be told apart in a legend or a table.
void require_distinct_names(const Methods& methods) {
  for (auto method = methods.begin(); method != methods.end(); ++method) {
    if (std::any_of(methods.begin(), method,
                    [&](const Method& other) { return other.name() == method->name(); })) {
      throw std::invalid_argument(fmt::format(
          "{} is already in the study; add each subject once, under a name of its own", method->name()));
    }
  }
}

StudyOutput study_output(std::string_view name, StudyResult result, std::uint64_t seed) {
  const std::vector<std::string>& notes = result.notes;
  StudyOutput output{std::move(result.extras), ""};
  output.files.push_back({fmt::format("{}.csv", name), csv_text(result.data)});
  std::string html = fmt::format("<h1>{}</h1>\n<p>{}</p>\n<p class=\"note\">{}</p>\n", markup(result.title),
                                 markup(result.setup), notation);
  for (Figure& figure : result.figures) {
    std::erase_if(figure.plot.series, [](const Series& series) { return series.points.empty(); });
    output.files.push_back({fmt::format("{}-{}.svg", name, figure.name), to_svg(figure.plot)});
    html += html_figure(figure.plot, figure.caption);
  }
  html += fmt::format("<h2>Findings</h2>\n<p>{}</p>\n{}", markup(result.findings_caption),
                      html_table(result.findings));
  if (!notes.empty()) html += html_list(notes);
  if (result.is_sampled)
    html += fmt::format("<p class=\"note\">These are samples, not bounds. The seed is {}.</p>\n", seed);
  output.html = html;
  html += fmt::format(
      "<p class=\"note\">Made by <code>splinecert study {0}</code>. The data are in <a "
      "href=\"{0}.csv\">{0}.csv</a>.</p>\n",
      name);
  output.files.push_back({fmt::format("{}.html", name), html_page(result.title, html)});

  output.summary = fmt::format("{}\n{}\n\n{}", printable(result.title), result.findings_caption,
                               aligned_text(result.findings));
  for (const std::string& note : notes) output.summary += note + '\n';
  output.data = std::move(result.data);
  return output;
}

}  // namespace

std::string brief(double value) {
  return std::isinf(value) ? "infinite" : fmt::format("{:.3g}", value);
}

std::string precise(double value) {
  return fmt::format("{:.{}g}", value, precise_digits);
}

std::vector<StudyInfo> studies() {
  std::vector<StudyInfo> all;
  for (const StudyEntry& entry : study_entries)
    all.push_back({std::string(entry.name), std::string(entry.summary)});
  return all;
}

StudyOutput run_study(std::string_view name, const StudyOptions& options) {
  const auto* const entry = std::find_if(study_entries.begin(), study_entries.end(),
                                         [&](const StudyEntry& candidate) { return candidate.name == name; });
  if (entry == study_entries.end()) {
    throw std::invalid_argument(
        fmt::format("there is no study called {}; see study --list", printable(name)));
  }
  check_options(*entry, options);
  Methods methods = all_methods(options);
  require_distinct_names(methods);
  StudyResult result = entry->run(methods, options);
  for (const Method& method : methods) {
    for (std::string& note : method.notes()) result.notes.push_back(std::move(note));
  }
  return study_output(name, std::move(result), options.seed);
}

}  // namespace splinecert::reports
