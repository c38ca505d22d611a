// The studies, the plot of errors and the gate.
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <splinecert/formats/splines.hpp>
#include <splinecert/reports/error_plot.hpp>
#include <splinecert/reports/files.hpp>
#include <splinecert/reports/gate.hpp>
#include <splinecert/reports/study.hpp>

#include "channel.hpp"
#include "module.hpp"

namespace splinecert::python {
namespace {

namespace nb = nanobind;
using Text = const std::string&;
/// Paths within a folder, and their texts.
using Files = std::vector<std::pair<std::string, std::string>>;

/// A subject is a shell command, or a callable as CallableChannel takes. Those are called only by this
/// thread.
auto study(Text name, reports::StudyOptions options, const std::vector<nb::handle>& subjects,
           double timeout) {
  std::exception_ptr raised;
  const Channel::Seconds seconds(timeout);
  for (const nb::handle subject : subjects) {
    const auto open = [subject, &raised] { return std::make_unique<CallableChannel>(subject, raised); };
    options.subjects.push_back(nb::isinstance<nb::str>(subject)
                                   ? command_subject(nb::cast<std::string>(subject), seconds)
                                   : protocol_subject("it", open, seconds));
  }
  try {
    const nb::gil_scoped_release released;
    reports::StudyOutput output = reports::run_study(name, options);
    Files files;
    for (reports::OutputFile& file : output.files) files.emplace_back(file.path, std::move(file.text));
    return std::tuple(files, output.summary, output.html, output.data);
  } catch (const Interruption&) {
    std::rethrow_exception(raised);
  } catch (const StartError& error) {
    throw std::invalid_argument(error.what());
  }
}

/// The regressions and the summary. Each run is JSON, or else a path.
auto gate(Text baseline, bool baseline_is_path, Text current, bool current_is_path,
          std::optional<double> margin) {
  const auto certificate = [](Text source, bool is_path) {
    return is_path ? reports::read_certificate(source) : reports::parse_certificate(source);
  };
  const Certificate run = certificate(current, current_is_path);
  if (margin) {
    const Certificate old = certificate(baseline, baseline_is_path);
    const std::vector<std::string> found = reports::regressions(old, run, *margin);
    return std::pair(found, reports::gate_summary(reports::summarize(old), run, found));
  }
  const reports::Baseline old =
      baseline_is_path ? reports::read_baseline(baseline) : reports::parse_baseline(baseline);
  const std::vector<std::string> found = reports::regressions(old, run);
  return std::pair(found, reports::gate_summary(old, run, found));
}

}  // namespace

void bind_studies(nb::module_& module) {
  using Options = reports::StudyOptions;
  nb::class_<Options>(module, "StudyOptions")
      .def(nb::init<>())
      .def_rw("seed", &Options::seed)
      .def_rw("degree", &Options::degree)
      .def_rw("weight_ratio", &Options::weight_ratio)
      .def_rw("variables", &Options::variables)
      .def_rw("alone", &Options::alone)
      .def_rw("derivative", &Options::derivative)
      .def_rw("component", &Options::component)
      .def("add_knots",
           [](Options& self, double parameter, std::vector<double> breakpoints) {
             self.family.push_back({parameter, std::move(breakpoints)});
           })
      .def("parse_spline", [](Options& self, Text json) {
        std::vector<std::string> notes;
        self.spline_name = "your spline";
        self.spline = formats::pick_spline(
                          formats::parse_splines(json, "spline", formats::Decimals::nearest, notes), {})
                          .data;
      });
  module.def("study", study);
  module.def("study_names", [] {
    std::vector<std::string> names;
    for (const reports::StudyInfo& each : reports::studies()) names.push_back(each.name);
    return names;
  });
  module.def("write_files", [](const Files& files, Text folder) {
    std::vector<reports::OutputFile> all;
    for (const auto& [path, text] : files) all.push_back({path, text});
    reports::write_files(all, folder);
  });
  module.def(
      "error_plot",
      [](Text title, const std::array<std::string, 2>& labels, std::array<bool, 2> logarithmic,
         const std::vector<std::tuple<std::string, std::vector<std::array<double, 2>>, bool>>& series) {
        reports::ErrorPlot plot{title, labels, logarithmic};
        for (const auto& [name, points, is_guide] : series) plot.series.push_back({name, points, is_guide});
        return reports::to_svg(plot);
      });
  module.def("gate", gate, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("baseline_json", [](Text certificate) {
    return reports::to_json(reports::make_baseline(reports::parse_certificate(certificate)));
  });
}

}  // namespace splinecert::python
