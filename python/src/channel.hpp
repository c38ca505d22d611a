// A Python callable as the way to a subject.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include "certifier/protocol.hpp"

namespace splinecert::python {

/// The callable takes a line and the seconds allowed, and gives the answer, or None if that came too late.
/// What it raises is kept in `raised`, and ends the run with an Interruption.
class CallableChannel final : public Channel {
 public:
  CallableChannel(nanobind::handle callable, std::exception_ptr& raised)
      : callable_(callable), raised_(&raised) {}

  Answer exchange(std::string_view line, Seconds timeout, std::size_t /*longest*/) override {
    const nanobind::gil_scoped_acquire acquired;
    try {
      const nanobind::object answer = callable_(line, timeout.count());
      if (answer.is_none()) return {"it did not return in time", Mishap::hang};
      return {nanobind::cast<std::string>(answer), std::nullopt};
    } catch (const nanobind::python_error&) {
      *raised_ = std::current_exception();
      // NOLINTNEXTLINE(bugprone-std-exception-baseclass): no handler may take it for a refusal
      throw Interruption{};
    }
  }

 private:
  nanobind::handle callable_;
  std::exception_ptr* raised_;
};

}  // namespace splinecert::python
