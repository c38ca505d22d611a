#include "matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "findings.hpp"
#include "text.hpp"

namespace splinecert::reports {
namespace {

/// The largest ratio of each colour but the last. The style sheet has the colours.
constexpr std::array<double, 5> heat_limits{0.03, 0.1, 0.3, 1, 1000};

std::string cell_number(double ratio) {
  if (!std::isfinite(ratio)) return "∞";
  if (ratio == 0) return "0";
  if (ratio < 0.001) return "&lt;.001";
  if (ratio < 1000) return fmt::format("{:.{}f}", ratio, ratio < 1 ? 3 : ratio < 10 ? 2 : 0);
  std::string text = fmt::format("{:.0e}", ratio);
  return text.erase(text.find('+'), text.find("+0") == std::string::npos ? 1 : 2);
}

std::string cell_html(const Certificate& certificate, const Check& check) {
  const Check shown = without_faults(certificate, check);
  const double ratio = shown.tally.worst_ratio;
  std::string classes = check.identities > 0 ? "identities" : "";
  std::string content = check.identities > 0 ? "=" : "";
  if (graded(check)) {
    const auto heat = std::lower_bound(heat_limits.begin(), heat_limits.end(), ratio) - heat_limits.begin();
    classes = fmt::format("heat{}", heat);
    content = cell_number(ratio);
  }
  if (!graded(check) && check.tally.uninformative > 0) {
    classes = "identities";
    content = "?";
  }
  if (check.broken_identities > 0) {
    classes = "heat5";
    content = "≠";
  }
  if (fails(shown, certificate.required)) classes += " failed";
  if (!check.decisive) classes += " undecisive";
  const std::vector<Counterexample>& all = certificate.counterexamples;
  const auto found = std::find_if(all.begin(), all.end(), [&](const Counterexample& counterexample) {
    return counterexample.law == check.law && counterexample.family == check.family;
  });
  if (found != all.end() && shown.tally.grade > certificate.required)
    content = fmt::format("<a href=\"#case-{}\">{}</a>", found - all.begin() + 1, content);
  return fmt::format(R"(<td class="{}" title="{}">{}</td>)", classes,
                     markup(fmt::format("{}, {}: {}", check.law, check.family, check_text(check))), content);
}

/// The values of one field among the checks, in the order in which they first appear.
std::vector<std::string> distinct(const std::vector<Check>& checks, std::string Check::* field) {
  std::vector<std::string> names;
  for (const Check& check : checks) {
    if (std::find(names.begin(), names.end(), check.*field) == names.end()) names.push_back(check.*field);
  }
  return names;
}

std::string key_html() {
  std::string html = "<p class=\"key\">";
  for (std::size_t i = 0; i < heat_limits.size(); ++i) {
    html += fmt::format("<span class=\"heat{}\">≤ {}</span>", i, heat_limits[i]);
  }
  return html + fmt::format(R"(<span class="heat5">&gt; {}</span> <span class="failed">fails</span>
<span class="identities">=</span> only identities in the reference; no value judged
<span class="identities">?</span> uninformative
<span>≠ an identity broke</span> <span>blank: not run</span></p>
)",
                            heat_limits.back());
}

}  // namespace

std::string matrix_html(const Certificate& certificate) {
  const std::vector<Check> all = shown_checks(certificate);
  std::vector<Check> checks = all;
  std::erase_if(checks, [&](const Check& check) {
    return std::none_of(all.begin(), all.end(),
                        [&](const Check& other) { return other.law == check.law && has_row(other); });
  });
  const std::vector<Check> undecisive = undecisive_totals(certificate);
  const std::vector<std::string> columns = distinct(checks, &Check::family);
  const std::vector<SummaryRow> totals = summary_rows(certificate);
  std::string html = "<div class=\"wide\"><table class=\"matrix\">\n<thead><tr><td></td>";
  for (const std::string& family : columns) {
    const bool starred = std::any_of(undecisive.begin(), undecisive.end(),
                                     [&](const Check& total) { return total.family == family; });
    html += fmt::format("<th scope=\"col\"><span>{}{}</span></th>", markup(family), starred ? " *" : "");
  }
  html += "<td></td></tr></thead>\n";
  for (const std::string& law : distinct(checks, &Check::law)) {
    html += fmt::format("<tr><th scope=\"row\">{}</th>", markup(law));
    for (const std::string& family : columns) {
      const auto check = std::find_if(checks.begin(), checks.end(), [&](const Check& row) {
        return row.law == law && row.family == family;
      });
      html += check == checks.end() ? "<td></td>" : cell_html(certificate, *check);
    }
    const auto total =
        std::find_if(totals.begin(), totals.end(), [&](const SummaryRow& row) { return row.name == law; });
    const SummaryRow shown = total == totals.end() ? SummaryRow{} : *total;
    html += fmt::format("<td class=\"grade{}\">{}</td></tr>\n",
                        shown.mark.empty() || shown.mark.starts_with("apart") ? "" : " short", shown.grade);
  }
  html += "</table></div>\n" + key_html();
  for (const Check& total : undecisive) {
    html += fmt::format(
        "<p class=\"note\">* The family {} is reported, but counts toward neither the grade nor the "
        "verdict.</p>\n",
        markup(total.family));
  }
  return html;
}

}  // namespace splinecert::reports
