// A family is a named way to choose the knots of an axis. To add one, write NAME.cpp, which defines
// NAME_family(), and add NAME to the list in CMakeLists.txt.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include <splinecert/properties/subject.hpp>

#include "certifier/format.hpp"
#include "families/draw.hpp"

namespace splinecert {

/// What is settled before the knots are drawn.
struct AxisPlan {
  int degree;
  std::size_t spans;  ///< a wish: the number of spans in the domain that are not empty
  Format format;
  const Capabilities* subject;
  bool repeats = true;  ///< whether it takes multiple knots inside

  /// The highest multiplicity of an interior knot that the subject takes, degenerate ones apart.
  [[nodiscard]] int most_repeats() const {
    return std::min(subject->jumps ? degree + 1 : degree, repeats ? degree + 1 : 1);
  }
};

struct Family {
  enum class Kind : std::uint8_t { ordinary, lengthy, extreme };

  std::string_view name;
  std::vector<double> (*knots)(Draw&, const AxisPlan&);
  Kind kind = Kind::ordinary;
  int max_degree = Capabilities::unlimited;  ///< exact arithmetic on some knots is too slow above this
  bool Capabilities::* needs = nullptr;
  bool needs_digits = false;  ///< a coarse format cannot hold its knots

  [[nodiscard]] bool suits(Format format) const {
    return kind == Kind::extreme ? format.has_extremes()
                                 : !format.is_coarse() || (kind == Kind::ordinary && !needs_digits);
  }
};

const std::vector<Family>& all_families();

// Tools for the families. Breakpoints are strictly increasing numbers of the subject's format.

/// Rounds to the format, and moves up any that would not be above the one before.
std::vector<double> increasing(std::vector<double> points, Format format);

/// plan.spans + 1 breakpoints from `start` on, with gaps of 0.2 to 1.2 times `unit`.
std::vector<double> irregular(Draw& draw, const AxisPlan& plan, double start, double unit);

/// The ends n + 1 times, and each interior breakpoint 1 to `most_repeats` times.
std::vector<double> clamped(Draw& draw, const AxisPlan& plan, const std::vector<double>& breakpoints,
                            int most_repeats = 1);

/// Moves the outer knots of one or both ends away from the domain, by gaps like the nearest one.
void unclamp(Draw& draw, const AxisPlan& plan, std::vector<double>& knots);

/// Clamped and simple as a rule, but now and then repeated or unclamped, so that hard features meet.
std::vector<double> varied(Draw& draw, const AxisPlan& plan, const std::vector<double>& breakpoints);

/// An exponent e > 0 for which the n-th power of 2^e is well within range.
int scale_exponent(Draw& draw, const AxisPlan& plan);

}  // namespace splinecert
