// The reference for the Python package, without Boost's headers.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <splinecert/fast/spline.hpp>

namespace splinecert::python {

/// A numerator and a denominator in hexadecimal, since Python limits the digits of a decimal integer. The
/// denominator is positive; only in a point may it be 0, for an infinity.
using Ratio = std::pair<std::string, std::string>;
using Ratios = std::vector<Ratio>;

/// Laid out as for fast::evaluate(). A coordinate is empty where that would have a NaN.
using ExactPoints = std::vector<std::optional<Ratio>>;

/// A reference::Spline of rationals. The operations have the names and the meanings of the reference's.
class ExactSpline {
 public:
  /// The same spline, every double taken exactly.
  explicit ExactSpline(const fast::Spline& spline);
  /// The degrees, components and periodic axes of `like`, with these numbers.
  ExactSpline(const fast::Spline& like, const std::vector<Ratios>& knots, const Ratios& coefficients,
              const Ratios& weights);

  [[nodiscard]] std::vector<Ratios> knots() const;
  [[nodiscard]] Ratios coefficients() const;
  [[nodiscard]] Ratios weights() const;
  /// Every number rounded to the nearest double.
  [[nodiscard]] fast::Spline rounded() const;

  /// Where there is no value, these give nothing, a NaN and an empty text.
  [[nodiscard]] std::vector<std::optional<Ratio>> evaluate(const ExactPoints& points,
                                                           const fast::Options& options) const;
  [[nodiscard]] std::vector<double> evaluate_rounded(const ExactPoints& points,
                                                     const fast::Options& options) const;
  [[nodiscard]] std::vector<std::string> evaluate_digits(const ExactPoints& points, int digits,
                                                         const fast::Options& options) const;
  [[nodiscard]] Ratios integrate(const Ratios& from, const Ratios& to, fast::Outside outside) const;

  [[nodiscard]] int removable(const Ratio& knot, std::size_t axis) const;
  [[nodiscard]] ExactSpline differentiate(std::size_t axis) const;
  [[nodiscard]] ExactSpline antiderivative(std::size_t axis) const;
  [[nodiscard]] ExactSpline insert_knot(const Ratio& knot, int times, std::size_t axis) const;
  [[nodiscard]] ExactSpline remove_knot(const Ratio& knot, int times, std::size_t axis) const;
  [[nodiscard]] ExactSpline refine(const Ratios& knots, std::size_t axis) const;
  [[nodiscard]] std::pair<ExactSpline, ExactSpline> split(const Ratio& knot, std::size_t axis) const;
  [[nodiscard]] ExactSpline trim(const Ratio& from, const Ratio& to, std::size_t axis) const;
  [[nodiscard]] ExactSpline reverse(std::size_t axis) const;
  [[nodiscard]] ExactSpline extract_bezier(std::size_t axis) const;
  [[nodiscard]] ExactSpline elevate_degree_by(int times, std::size_t axis) const;
  [[nodiscard]] ExactSpline spell_out(std::size_t axis) const;
  [[nodiscard]] ExactSpline make_periodic(std::size_t axis) const;
  [[nodiscard]] ExactSpline open_at_seam(std::size_t axis) const;
  [[nodiscard]] ExactSpline move_seam(const Ratio& seam, std::size_t axis) const;

 private:
  struct State;
  explicit ExactSpline(State state);
  std::shared_ptr<const State> state_;
};

}  // namespace splinecert::python
