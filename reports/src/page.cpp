#include "page.hpp"

#include <fmt/format.h>

#include "text.hpp"

namespace splinecert::reports {
namespace {

constexpr std::string_view style_sheet = R"(
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff; max-width: 1040px;
  margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; print-color-adjust: exact; }
h1 { font-size: 1.6rem; line-height: 1.25; margin: 0 0 .5rem; }
h2 { font-size: 1.2rem; margin: 2.2rem 0 .6rem; padding-bottom: .2rem; border-bottom: 1px solid #ccc; }
h3 { font-size: 1rem; margin: 1.6rem 0 .4rem; }
p, li, figcaption { max-width: 880px; }
a { color: #005a8c; }
pre { font-size: 12.5px; background: #f5f5f5; padding: .6rem .8rem; white-space: pre-wrap;
  overflow-wrap: anywhere; max-height: 26rem; overflow-y: auto; }
figure { margin: 1.2rem 0; break-inside: avoid; }
svg { max-width: 100%; height: auto; }
figcaption, .note { font-size: 13.5px; color: #444; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: .2rem 1.2rem .2rem 0; border-bottom: 1px solid #e4e4e4; }
thead th { border-bottom: 1px solid #444; vertical-align: bottom; }
header { border-left: 8px solid #0072B2; background: #eaf3f9; padding: 1rem 1.3rem .4rem; }
header.fail { border-color: #D55E00; background: #fcefe5; }
header p { margin: .5rem 0; max-width: none; }
.faults { font-size: 15px; }
.faults th, .faults td:nth-child(4), .faults a { white-space: nowrap; }
.faults td:nth-child(4), .faults thead th:nth-child(4) { text-align: right; }
.faults thead td { border-bottom: 1px solid #444; }
.faults .found th, .faults .found td:last-child { color: #a84300; font-weight: bold; }
.faults .known, .faults .known th { color: #444; font-weight: normal; }
.matrix { font-size: 12px; }
.matrix th { font-weight: normal; white-space: nowrap; border: 0; padding: 2px 8px 2px 0; vertical-align: middle; }
.matrix thead th { padding: 0 0 6px; text-align: center; vertical-align: bottom; }
.matrix thead span { writing-mode: vertical-rl; transform: rotate(180deg); }
.matrix td { min-width: 38px; padding: 2px; text-align: center; border: 1px solid #fff; white-space: nowrap; }
.matrix td.grade { text-align: left; padding-left: 10px; }
.matrix a { color: inherit; }
.key { font-size: 12.5px; max-width: none; }
.key span { display: inline-block; padding: 1px 9px; margin: 1px 0; }
.heat0 { background: #eef6fb; }
.heat1 { background: #c9e4f6; }
.heat2 { background: #7bbde8; }
.heat3 { background: #0072B2; color: #fff; }
.heat4 { background: #E69F00; }
.heat5 { background: #a84300; color: #fff; }
.identities { background: #eee; color: #444; }
.failed { font-weight: bold; background-image: linear-gradient(225deg, #000 6px, transparent 6px); }
.key .failed { background-color: #eee; }
.short { font-weight: bold; }
.undecisive { font-style: italic; }
)";

}  // namespace

std::string html_page(std::string_view title, std::string_view html) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{}</title>
<style>{}</style>
</head>
<body>
{}</body>
</html>
)",
                     markup(title), style_sheet, html);
}

std::string html_figure(const Plot& plot, std::string_view caption) {
  return fmt::format("<figure>\n{}<figcaption>{}</figcaption>\n</figure>\n", to_svg(plot), markup(caption));
}

std::string html_list(const std::vector<std::string>& items) {
  std::string html = "<ul>\n";
  for (const std::string& item : items) html += fmt::format("<li>{}</li>\n", markup(item));
  return html + "</ul>\n";
}

std::string html_table(const TextTable& rows) {
  std::string html = "<div class=\"wide\"><table>\n";
  for (const std::vector<std::string>& row : rows) {
    const bool heading = &row == &rows.front();
    html += heading ? "<thead><tr>" : "<tr>";
    for (const std::string& cell : row)
      html += fmt::format("<{0}>{1}</{0}>", heading ? "th" : "td", markup(cell));
    html += heading ? "</tr></thead>\n" : "</tr>\n";
  }
  return html + "</table></div>\n";
}

}  // namespace splinecert::reports
