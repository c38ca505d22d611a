// The certifier's splines and points as RapidCheck generators, for properties of your own.
//
//   rc::check([] {
//     const splinecert::Sample sample = *splinecert::sample_generator({.max_degree = 5});
//     RC_ASSERT(my_new_code(sample.spline, sample.points) == my_old_code(sample.spline, sample.points));
//   });
//
// All that they give is valid and within the declared scope, also while it shrinks: first to fewer points,
// variables, components, degrees and knots, and then to shorter numbers.
#pragma once

#include <rapidcheck.h>

#include <iosfwd>
#include <string_view>
#include <vector>

#include <splinecert/properties/subject.hpp>

namespace splinecert {

struct Sample {
  SplineData spline;
  std::vector<double> points;  ///< in its domain; flat, the variable fastest
};

/// A spline and its points, which shrink together. The knots are of the named one of families(), or else of
/// any but `long` and `extreme`. Throws std::invalid_argument for an unknown family, or one of which the
/// scope takes nothing.
rc::Gen<Sample> sample_generator(const Capabilities& scope = {}, std::string_view family = {});

/// The same without the points.
rc::Gen<SplineData> spline_generator(const Capabilities& scope = {}, std::string_view family = {});

/// Points of a spline's domain: inside spans, on knots, just beside them and at the ends. Throws
/// std::invalid_argument unless it is a spline.
rc::Gen<std::vector<double>> points_generator(const SplineData& spline,
                                              Precision precision = Precision::float64);

/// RapidCheck prints them as JSON, which `splinecert eval` reads.
void showValue(const SplineData& spline, std::ostream& stream);
void showValue(const Sample& sample, std::ostream& stream);

}  // namespace splinecert
