// splinecert certify: runs the laws on a subject, and writes the certificate.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <stdexcept>

#include <splinecert/formats/splines.hpp>
#include <splinecert/properties/certify.hpp>
#include <splinecert/properties/known_file.hpp>
#include <splinecert/reports/output.hpp>
#include <splinecert/reports/render.hpp>

#include "adapters.hpp"
#include "certifier/format.hpp"
#include "progress.hpp"
#include "subjects.hpp"

namespace splinecert::cli {
namespace {

void list_subjects_and_laws() {
  std::string text = "Subjects:\n";
  const auto add = [&](std::string_view name, std::string_view state, std::string_view about) {
    text += fmt::format("  {:<12}{:<11}{}\n", name, state, about);
  };
  add("fast", "available", "our vectorised de Boor engine");
  add("rounded", "available", "our correctly rounded engine");
  for (const AdapterInfo& adapter : adapters()) {
    const bool available = adapter_available(adapter.name);
    add(adapter.name, available ? "available" : "missing",
        available ? adapter.description : adapter.description + "; to get it: " + adapter.how_to_get);
  }
  text += "\nLaws:\n";
  for (const LawInfo& law : laws()) text += fmt::format("  {:<25}{}\n", law.name, law.identity);
  write_output(text + fmt::format("\nFamilies:\n  {}\n", fmt::join(families(), ", ")));
}

Shard read_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos)
    throw std::invalid_argument(fmt::format("--shard is '{}'; write it as I/N, such as 2/8", text));
  const std::uint64_t count = parse_whole(text.substr(slash + 1), "the N of --shard I/N", 1, 100000);
  return {static_cast<int>(parse_whole(text.substr(0, slash), "the I of --shard I/N", 1, count)),
          static_cast<int>(count)};
}

Certificate certify_with_progress(const SubjectFactory& subject, CertifyOptions options) {
  Progress progress;
  options.progress = [&](std::uint64_t done, std::uint64_t total) {
    progress.show(fmt::format("sampling, {} of {} cases", done, total));
  };
  options.stage = [&](std::string_view stage) { progress.show(std::string(stage)); };
  return certify(subject, options);
}

/// However the run fails, the gate must not find the last one's certificate.
void prepare_certify(const Arguments& arguments) {
  if (!arguments.has("--list")) reports::withdraw_verdict(arguments.text("--out"), arguments.text("--known"));
}

int run_certify(const Arguments& arguments) {
  if (arguments.has("--list")) {
    list_subjects_and_laws();
    return exit_success;
  }
  CertifyOptions options{.seed = arguments.whole("--seed", 0, UINT64_MAX),
                         .effort = parse_effort(arguments.text("--effort")),
                         .shard = read_shard(arguments.text("--shard")),
                         .threads = static_cast<int>(arguments.whole("--threads", 0, 256)),
                         .fail_fast = arguments.has("--fail-fast"),
                         .laws = arguments.texts("--law"),
                         .explain_time = std::chrono::seconds(arguments.whole("--explain-time", 1, 1000000))};
  options.tier = parse_tier(arguments.text("--tier"));
  options.suite = arguments.has("--suite");
  options.cases = arguments.texts("--case");
  if ((options.suite || arguments.has("--expect") || !options.cases.empty()) &&
      (arguments.has("--seed") || arguments.has("--effort")))
    write_message("the suite's cases are fixed, so --seed and --effort have no effect");
  if (arguments.has("--expect")) options.expected = read_expectations(arguments.text("--expect"));
  if (arguments.has("--known")) options.known = read_known(arguments.text("--known"));
  if (arguments.has("--precision")) options.precision = parse_precision(arguments.text("--precision"));
  for (const std::string& path : arguments.texts("--spline")) {
    for (formats::NamedSpline& spline :
         formats::read_splines(path, formats::Decimals::nearest, formats::TckLayout::inferred,
                               formats::PeriodicForms::declared)) {
      if (spline.problem.empty()) options.splines.push_back(std::move(spline.data));
    }
  }
  const std::string& folder = arguments.text("--out");
  reports::prepare_output(folder);
  const ChosenSubject subject = choose_subject(arguments);
  options.required = arguments.has("--require") ? parse_grade(arguments.text("--require")) : subject.required;
  options.extreme_decides = subject.ours;

  Certificate certificate = certify_with_progress(subject.factory, std::move(options));
  certificate.invocation = subject.invocation;
  write_output(reports::terminal_summary(
      certificate, folder, reports::write_reports(certificate, folder, arguments.text("--expect"))));
  return certificate.passed() ? exit_success : exit_failed;
}

}  // namespace

Command certify_command() {
  std::vector<Option> options = subject_options();
  options.insert(
      options.end(),
      {{.name = "--suite",
        .value = "",
        .help = "Send the suite's fixed cases in place of random ones, and write expected.json"},
       {.name = "--expect",
        .value = "FILE",
        .help = "Run the suite, and fail only where it is worse than this expected.json"},
       case_option(),
       {.name = "--spline",
        .value = "FILE",
        .help = "Certify on the splines of this file instead of generated ones",
        .repeated = true},
       {.name = "--require",
        .value = "GRADE",
        .help = "The grade that passes; unless given it is normwise, and for our own engines the best that "
                "they reach",
        .choices = {"rounded", "componentwise", "normwise", "backward", "unstable"}},
       {.name = "--known",
        .value = "FILE",
        .help = "Expect the faults of this known.json, and fail on any other"},
       {.name = "--seed", .value = "N", .help = "The same seed gives the same cases", .fallback = "1"},
       {.name = "--effort",
        .value = "EFFORT",
        .help = "How many random cases; quick is a quarter of standard, and thorough ten times it",
        .choices = {"quick", "standard", "thorough"},
        .fallback = "standard"},
       {.name = "--precision",
        .value = "TYPE",
        .help = "The number format of the subject, in place of the one it declares: " + precision_choices()},
       tier_option(),
       {.name = "--law",
        .value = "NAME",
        .help = "Only this law; repeat it for more, and see --list",
        .repeated = true},
       {.name = "--fail-fast", .value = "", .help = "Stop at the first failure"},
       {.name = "--explain-time",
        .value = "SECONDS",
        .help = "How long to search for the conditions of the faults",
        .fallback = "60"},
       {.name = "--shard",
        .value = "I/N",
        .help = "Run part I of N, counted from 1; `merge` joins the parts",
        .fallback = "1/1"},
       {.name = "--threads",
        .value = "N",
        .help = "How many copies of the subject run at once; 0 for one on each core",
        .fallback = "0"},
       {.name = "--out",
        .value = "DIR",
        .help = "Where the certificate and reports go",
        .fallback = "splinecert-out"},
       {.name = "--list",
        .value = "",
        .help = "List the subjects, with how to get those that are missing, and the laws"}});
  return {"certify",
          "Judge a B-spline implementation against exact arithmetic",
          std::move(options),
          "splinecert certify\nsplinecert certify scipy --suite --expect expected.json\nsplinecert certify "
          "scipy --effort quick --known known.json\nsplinecert "
          "certify --command "
          "\"python3 adapter.py\" --require componentwise",
          run_certify,
          prepare_certify};
}

}  // namespace splinecert::cli
