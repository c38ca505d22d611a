// The certifier, with a Python callable as its subject.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <splinecert/formats/splines.hpp>
#include <splinecert/properties/certify.hpp>
#include <splinecert/properties/known_file.hpp>
#include <splinecert/reports/files.hpp>
#include <splinecert/reports/output.hpp>
#include <splinecert/reports/render.hpp>

#include "certifier/protocol.hpp"
#include "certifier/requests.hpp"
#include "channel.hpp"
#include "module.hpp"

namespace splinecert::python {
namespace {

namespace nb = nanobind;

/// The text of certificate.json, and the summary. The callable is called only by this thread.
std::pair<std::string, std::string> run(const CertifyOptions& options, nb::handle exchange, double timeout,
                                        const std::optional<std::string>& folder,
                                        const std::string& expectations) {
  std::exception_ptr raised;
  try {
    const nb::gil_scoped_release released;
    if (folder) reports::prepare_output(*folder);
    const auto open = [&] { return std::make_unique<CallableChannel>(exchange, raised); };
    const Certificate certificate = certify(protocol_subject("it", open, Channel::Seconds(timeout)), options);
    if (folder) reports::write_reports(certificate, *folder, expectations);
    return {reports::to_json(certificate), reports::terminal_summary(certificate, folder.value_or(""))};
  } catch (const Interruption&) {
    std::rethrow_exception(raised);
  } catch (const StartError& error) {
    throw std::invalid_argument(error.what());
  }
}

void add_splines(CertifyOptions& options, std::vector<formats::NamedSpline> splines) {
  for (formats::NamedSpline& spline : splines) {
    if (spline.problem.empty()) options.splines.push_back(std::move(spline.data));
  }
}

}  // namespace

void bind_certifier(nb::module_& module) {
  using Options = CertifyOptions;
  using Text = const std::string&;
  nb::class_<Options>(module, "Run")
      .def("__init__",
           [](Options* self, Text require, Text effort, std::uint64_t seed, std::vector<std::string> laws,
              bool fail_fast, double explain_time) {
             new (self) Options{.required = parse_grade(require),
                                .seed = seed,
                                .effort = parse_effort(effort),
                                .fail_fast = fail_fast,
                                .laws = std::move(laws),
                                .explain_time = Channel::Seconds(explain_time)};
           })
      .def("choose",
           [](Options& self, Text tier, bool suite, std::vector<std::string> cases) {
             self.tier = parse_tier(tier);
             self.suite = suite;
             self.cases = std::move(cases);
           })
      .def("read_expectations", [](Options& self, Text path) { self.expected = read_expectations(path); })
      .def("read_known", [](Options& self, Text path) { self.known = read_known(path); })
      .def("parse_known", [](Options& self, Text json) { self.known = parse_known(json); })
      .def("read_splines",
           [](Options& self, Text path) {
             add_splines(self,
                         formats::read_splines(path, formats::Decimals::nearest, formats::TckLayout::inferred,
                                               formats::PeriodicForms::declared));
           })
      .def("parse_splines",
           [](Options& self, Text json) {
             std::vector<std::string> notes;
             add_splines(self, formats::parse_splines(json, "splines", formats::Decimals::nearest, notes));
           })
      .def("certify", run, nb::arg("exchange"), nb::arg("timeout"), nb::arg("folder").none(),
           nb::arg("expectations"));
  module.def("withdraw_verdict", [](Text folder, Text known) { reports::withdraw_verdict(folder, known); });
  module.def("suite_lines", [](Text tier, const std::vector<std::string>& cases) {
    return suite_lines(parse_tier(tier), cases);
  });
  nb::dict replies;
  for (const Operation operation : all_operations()) {
    replies[nb::cast(to_string(operation))] =
        std::array{"values", "spline", "splines"}.at(static_cast<std::size_t>(fields_of(operation).reply));
  }
  module.attr("reply_keys") = replies;
  module.def("opens_periodic_axis", [](Text name) { return meaning_of(find_operation(name).value()).opens; });
  module.def("precision_bits", [](Text name) { return Format(parse_precision(name)).bits(); });
}

}  // namespace splinecert::python
