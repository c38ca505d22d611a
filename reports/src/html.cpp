// report.html: the certificate for a reader, the verdict first.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include <splinecert/reports/render.hpp>

#include "case_plot.hpp"
#include "findings.hpp"
#include "matrix.hpp"
#include "page.hpp"
#include "suite_text.hpp"
#include "text.hpp"
#include "triage.hpp"

namespace splinecert::reports {
namespace {

std::string verdict_section(const Certificate& certificate) {
  const bool passed = certificate.passed();
  const bool excepted = !certificate.causes.empty() && certificate.grade_elsewhere != Grade::wrong;
  const Grade grade = headline_grade(certificate);
  const bool has_lesser = excepted && grade != certificate.grade_elsewhere;
  std::string more;
  for (const std::string& warning : warnings(certificate))
    more += fmt::format("<p><b>Warning:</b> {}.</p>\n", markup(warning));
  if (judged_anything(certificate)) {
    more += fmt::format("<p>The grade <b>{}</b> means that{} {} result that counts was {}.</p>\n",
                        to_string(grade),
                        has_lesser ? ", outside the conditions below and the operations named above,"
                        : excepted ? ", outside the conditions below,"
                                   : "",
                        grade == Grade::wrong ? "at least one" : "every", grade_meaning(grade));
  }
  return fmt::format(R"(<header class="{}">
<h1>{}: {}</h1>
{}<p class="note">Sampled, and judged by splinecert against exact arithmetic: {}; {}.</p>
</header>
)",
                     passed ? "pass" : "fail", passed ? "PASS" : "FAIL", markup(verdict_reason(certificate)),
                     more, sampled_text(certificate), markup(run_settings(certificate)));
}

/// The meaning of each trait that the conditions name.
std::string glossary(const std::vector<TriageRow>& rows) {
  std::string terms = " ";
  for (const TriageRow& row : rows) terms += row.when + " ";
  std::replace_if(
      terms.begin(), terms.end(),
      [](char c) { return std::string_view("!<>=,").find(c) != std::string_view::npos; }, ' ');
  std::string html;
  for (const TraitInfo& trait : traits()) {
    if (terms.find(" " + trait.name + " ") == std::string::npos) continue;
    std::string meaning = trait.meaning;
    std::erase(meaning, '`');
    html += fmt::format("<br><code>{}</code>: {}", trait.name, markup(meaning));
  }
  return html.empty()
             ? ""
             : "<p class=\"note\">A fault was seen where all the terms of its condition hold; ! means not." +
                   html + "</p>\n";
}

std::string triage_section(const Certificate& certificate) {
  const std::vector<TriageRow> rows = triage_rows(certificate);
  if (rows.empty()) return "";
  std::string html = R"(<h2>Faults</h2>
<div class="wide"><table class="faults">
<thead><tr><td></td><th>symptom</th><th>when</th><th>failures</th><th>input</th><th>counterexample</th><th>state</th></tr></thead>
)";
  for (const TriageRow& row : rows) {
    const bool is_new = row.state == TriageRow::State::found;
    const std::string link = row.counterexample
                                 ? fmt::format(R"(<a href="#case-{}">{}</a>)", *row.counterexample + 1,
                                               counterexample_file(*row.counterexample).filename().string())
                                 : "";
    html += fmt::format(
        "<tr "
        "class=\"{}\"><td>{}</td><th>{}</th><td><code>{}</code></td><td>{}</td><td>{}</td><td>{}</td><td>{}</"
        "td></tr>\n",
        is_new ? "found" : "known", row.number == 0 ? "" : std::to_string(row.number), row.symptom,
        markup(row.when), row.failures, row.tier, link, row.remark.empty() ? "fails" : markup(row.remark));
  }
  html += "</table></div>\n";
  for (const TriageRow& row : rows) {
    if (!row.advice.empty())
      html += fmt::format("<p><b>Fault {}:</b> {}</p>\n", row.number, markup(row.advice));
  }
  if (!rows[0].tier.empty()) {
    html +=
        "<p class=\"note\">The input is that of the most ordinary example found: <i>everyday</i> is met in "
        "normal use, "
        "<i>corner</i> is legal and met sooner or later, and <i>stress</i> is extreme.</p>\n";
  }
  return html + glossary(rows);
}

std::string case_sections(const Certificate& certificate) {
  std::string html;
  for (const CaseList& list : case_lists(certificate, 40))
    html += fmt::format("<h2>{}</h2>\n{}", markup(list.title), html_list(list.lines));
  return html;
}

std::string reach_section(const Certificate& certificate) {
  const std::vector<std::string> lines = reach_lines(certificate);
  return lines.empty()
             ? ""
             : "<h2>How far the run went</h2>\n<p>Nothing beyond these was judged:</p>\n" + html_list(lines);
}

std::string matrix_section(const Certificate& certificate) {
  if (certificate.suite) {
    return fmt::format(
        "<h2>Operations and tiers</h2>\n<p>Each cell holds the worst error over the {} tolerance: up to 1 is "
        "within it.</p>\n{}",
        tolerance_name(certificate.required), matrix_html(certificate));
  }
  return fmt::format(R"(<h2>Accuracy by kind of test</h2>
<p>You need none of this to mend a fault. Each row is one kind of test, named for the law of splines that it uses, and
each column is one kind of knots. A cell holds the worst error over the {} tolerance: up to 1 is within it. The
failures of the faults above are left out, since one fault shows in many rows.</p>
{})",
                     tolerance_name(certificate.required), matrix_html(certificate));
}

std::string degree_section(const Certificate& certificate) {
  if (certificate.by_degree.empty()) return "";
  Plot plot{"Error against degree",
            {.label = "degree", .whole = true},
            {.label = "error / tolerance", .logarithmic = true, .least = 1e-6, .most = 1e16},
            {{"worst, componentwise", 0},
             {"worst, normwise", 2},
             {fmt::format("RMS, {}", tolerance_name(certificate.required)), 4},
             {"tolerance", 0, Stroke::dashed}}};
  plot.height = 340;
  for (const auto& [degree, tally] : certificate.by_degree) {
    const auto x = static_cast<double>(degree);
    plot.series[0].points.push_back({x, tally.worst_componentwise_ratio});
    plot.series[1].points.push_back({x, tally.worst_normwise_ratio});
    plot.series[2].points.push_back({x, tally.rms_ratio()});
  }
  const double least = certificate.by_degree.begin()->first;
  const double most = certificate.by_degree.rbegin()->first;
  const int room = least == most ? 1 : 0;
  plot.series[3].points = {{least - room, 1}, {most + room, 1}};
  return "<h2>Error against degree</h2>\n" +
         html_figure(
             plot,
             "All results that count toward the verdict, by the highest degree of their spline. A NaN, "
             "crash, hang or refusal is an infinite error, drawn on the top edge. The RMS counts no "
             "ratio as more than 16.");
}

std::string counterexample_section(const Certificate& certificate) {
  if (certificate.counterexamples.empty()) return "";
  std::string html =
      "<h2>Counterexamples</h2>\n<p>Each is a simple and ordinary input that fails. Run a replay "
      "command "
      "in the folder of this page.</p>\n";
  for (std::size_t i = 0; i < certificate.counterexamples.size(); ++i) {
    const Counterexample& found = certificate.counterexamples[i];
    const std::string snippet =
        found.snippet.code.empty()
            ? ""
            : fmt::format("<p>Without splinecert:</p>\n<pre class=\"snippet\">{}</pre>\n",
                          markup_lines(snippet_text(found.snippet)));
    html += fmt::format(R"(<section id="case-{}">
<h3>{}</h3>
<pre>{}</pre>
<figure>{}</figure>
<pre class="replay">{}</pre>
{}</section>
)",
                        i + 1, markup(counterexample_title(certificate, i)), markup_lines(describe(found)),
                        to_svg(counterexample_plot(found)), markup(replay_command(certificate, i)), snippet);
  }
  return html;
}

std::string proof_section(const Certificate& certificate) {
  if (certificate.proofs.empty()) return "<h2>Proved</h2>\n<p>Nothing in this run.</p>\n";
  TextTable rows{{"law", "degrees", "knot patterns", "broken"}};
  const std::vector<Proof>& proofs = certificate.proofs;
  for (const Proof& proof : proofs) {
    if (std::any_of(rows.begin() + 1, rows.end(), [&](const auto& row) { return row[0] == proof.law; }))
      continue;
    std::vector<int> degrees;
    Proof total;
    for (const Proof& part : proofs) {
      if (part.law != proof.law) continue;
      degrees.push_back(part.degree);
      total.patterns += part.patterns;
      total.broken_patterns += part.broken_patterns;
    }
    rows.push_back({proof.law, fmt::to_string(fmt::join(degrees, ", ")), grouped(total.patterns),
                    grouped(total.broken_patterns)});
  }
  return "<h2>Proved</h2>\n<p>These concern the reference, not the subject. Each identity was checked as one "
         "of "
         "polynomials, so for all x, on one knot sequence for every pattern of equal and distinct knots "
         "around a "
         "span.</p>\n" +
         html_table(rows);
}

std::string skipped_section(const Certificate& certificate) {
  const std::vector<std::string> items = skipped_items(certificate);
  std::string html = "<h2>Skipped</h2>\n";
  html +=
      items.empty() ? "<p>Nothing.</p>\n" : "<p>The verdict says nothing of these:</p>\n" + html_list(items);
  if (certificate.untested.empty()) return html;
  return html +
         "<h2>Untested</h2>\n<p>A subject is sent only what it declares, so it was not sent these:</p>\n" +
         html_list(certificate.untested);
}

std::string limits_section(const Certificate& certificate) {
  return "<h2>What a pass does not prove</h2>\n" +
         html_list(
             {certificate.splines_digest.empty()
                  ? "The subject was sampled. A fault on inputs that no family reaches can remain."
                  : "The subject was sampled, and only on the given splines. It may fail on others.",
              ("The tolerance grows with the condition number. Beside a zero of the spline, a result within "
               "it can have few correct digits, unless the grade is rounded."),
              "Another version, compiler, set of flags or processor can give the subject other results.",
              certificate.subject.outside
                  ? "Speed, memory safety and invalid splines were not tested."
                  : "Speed, memory safety, invalid splines and points outside the domain were not tested.",
              "Thread safety was tested only if the subject's adapter does that itself."});
}

std::string run_section(const Certificate& certificate) {
  const Environment& environment = certificate.environment;
  std::vector<std::string> libraries;
  for (const auto& [name, version] : environment.libraries) libraries.push_back(name + " " + version);
  return "<h2>The run</h2>\n" + html_table({{"subject", subject_title(certificate)},
                                            {"named by", certificate.invocation},
                                            {"settings", run_settings(certificate)},
                                            {"splinecert", environment.version},
                                            {"libraries", fmt::to_string(fmt::join(libraries, ", "))},
                                            {"compiler", environment.compiler},
                                            {"CPU", environment.cpu},
                                            {"SIMD target", environment.simd_target}});
}

}  // namespace

std::string html_report(const Certificate& certificate) {
  return html_page(
      fmt::format("{}: {} (splinecert)", certificate.passed() ? "PASS" : "FAIL", subject_title(certificate)),
      verdict_section(certificate) + triage_section(certificate) + case_sections(certificate) +
          counterexample_section(certificate) + matrix_section(certificate) + degree_section(certificate) +
          proof_section(certificate) + reach_section(certificate) + skipped_section(certificate) +
          limits_section(certificate) + run_section(certificate));
}

}  // namespace splinecert::reports
