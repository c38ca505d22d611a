// Tensor-product splines, with or without weights, and their values.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <splinecert/reference/axis.hpp>

namespace splinecert::reference {

inline constexpr std::size_t max_variables = 8;

/// What a point outside the domain gives.
enum class Outside : std::uint8_t {
  error,     ///< std::domain_error
  nan,       ///< no value
  extend,    ///< the end piece
  clamp,     ///< the end value, with derivative 0 across that end
  periodic,  ///< the value a whole number of domain lengths away
  sum,       ///< the bare sum of the B-splines on the whole line
  linear,    ///< the tangent at the end
  mirror,    ///< the value at the point reflected in the ends
  hold,      ///< the end's value, and the end's derivatives too
};

struct Options {
  std::vector<int> derivative{};  ///< an order for each variable; empty for the value
  Side side = Side::right;
  Outside outside = Outside::error;
};

template <class Number>
class Spline {
 public:
  /// Coefficients are row-major: the first variable slowest, the component fastest. Weights, if any, are
  /// positive, one for each control point, and not multiplied in. Throws std::invalid_argument.
  Spline(std::vector<Axis<Number>> axes, std::vector<Number> coefficients, std::size_t components = 1,
         std::vector<Number> weights = {});

  [[nodiscard]] const std::vector<Axis<Number>>& axes() const { return axes_; }
  [[nodiscard]] std::size_t variables() const { return axes_.size(); }
  [[nodiscard]] std::size_t components() const { return components_; }
  [[nodiscard]] const std::vector<Number>& coefficients() const { return coefficients_; }
  [[nodiscard]] const std::vector<Number>& weights() const { return weights_; }
  [[nodiscard]] bool rational() const { return !weights_.empty(); }

 private:
  std::vector<Axis<Number>> axes_;
  std::vector<Number> coefficients_;
  std::size_t components_;
  std::vector<Number> weights_;
};

/// The components at one point. Empty where there is no value: under Outside::nan, or at a pole of an
/// extended NURBS.
template <class Number>
std::vector<Number> evaluate(const Spline<Number>& spline, const std::vector<Number>& point,
                             const Options& options = {});

/// Every derivative from order 0 to options.derivative, row-major in the orders, the component fastest.
template <class Number>
std::vector<Number> derivatives(const Spline<Number>& spline, const std::vector<Number>& point,
                                const Options& options);

/// The first derivative along each variable, the component fastest.
template <class Number>
std::vector<Number> gradient(const Spline<Number>& spline, const std::vector<Number>& point,
                             Side side = Side::right, Outside outside = Outside::error);

/// The control points that are active at a point, by their row-major indices, and a number for each.
template <class Number>
struct TensorBasisValues {
  std::vector<std::size_t> indices;
  std::vector<Number> values;
};

/// A derivative of the basis functions of a surface or a volume that are active at a point of the domain: the
/// products of one B-spline from each axis or, given a weight for each control point, the rational functions.
template <class Number>
TensorBasisValues<Number> tensor_basis(const std::vector<Axis<Number>>& axes,
                                       const std::vector<Number>& weights, const std::vector<Number>& point,
                                       const Options& options = {});

/// The integral of each component over the box from `from` to `to`; a reversed pair of limits changes the
/// sign. Empty under Outside::nan if the box leaves the domain. Not for splines with weights.
template <class Number>
std::vector<Number> integrate(const Spline<Number>& spline, const std::vector<Number>& from,
                              const std::vector<Number>& to, Outside outside = Outside::error);

/// The spline with every number rounded to the working precision.
Spline<Real> to_real(const Spline<Rational>& spline);

}  // namespace splinecert::reference
