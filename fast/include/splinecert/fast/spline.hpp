// Tensor-product splines in doubles, evaluated by de Boor's algorithm. For a curve of degree 3 or more, it
// runs once for each span, and each point takes Horner's rule on the resulting Bezier form.
//
// Notation: degree n, m B-splines, knots t_0 .. t_{m+n}, domain [t_n, t_m]. Bad arguments throw
// std::invalid_argument, and a point outside the domain, unless a rule is given, std::domain_error.
//
// Along a periodic axis the knots are those of one period, t_0 .. t_m, and there are m control points. They
// go on as t_{i+m} = t_i + (t_m - t_0), exactly, and c_{i+m} = c_i, and c_i multiplies the B-spline that
// starts at t_{i-n}. Every finite x is a point, whatever the rule for points outside, and t_m is the same
// point as t_0: the seam, which is a knot like any other.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

namespace splinecert::fast {

inline constexpr std::size_t max_variables = 8;

/// Which limit is taken at an interior knot. At the domain's ends it is always the limit from inside.
enum class Side : std::uint8_t { right, left };

/// What a point outside the domain gives.
enum class Outside : std::uint8_t {
  error,     ///< std::domain_error
  nan,       ///< NaN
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
  int threads = 1;  ///< the most that a large batch may use; 0 for one on each core
};

namespace detail {
class AxisState;
class SplineState;
struct Access;
}  // namespace detail

/// One variable of a spline: a degree and its knots. Immutable, and cheap to copy.
class Axis {
 public:
  /// The knots are finite and do not decrease, and the domain or the period has a length.
  Axis(int degree, std::span<const double> knots, bool periodic = false);
  Axis(int degree, std::initializer_list<double> knots, bool periodic = false)
      : Axis(degree, std::span(knots.begin(), knots.size()), periodic) {}

  [[nodiscard]] int degree() const;
  [[nodiscard]] std::span<const double> knots() const;
  [[nodiscard]] bool periodic() const;
  /// The number m of B-splines.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] double lower() const;
  [[nodiscard]] double upper() const;

  /// The l with t_l < t_{l+1} whose piece holds at x. Outside the domain it is the nearer end's. A periodic
  /// axis wraps x, and has c_l .. c_{l+n} active on that span.
  [[nodiscard]] std::size_t span(double x, Side side = Side::right) const;

 private:
  friend struct detail::Access;
  std::shared_ptr<const detail::AxisState> state_;
};

/// Immutable, cheap to copy, and safe to use from many threads at once. Once it has seen about as many points
/// as it has coefficients, it builds and keeps tables: a few times its own size for each derivative in use.
class Spline {
 public:
  /// Coefficients are row-major: the first variable slowest, the component fastest. Weights, if any, are
  /// positive, one for each control point, and not multiplied in.
  Spline(std::vector<Axis> axes, std::span<const double> coefficients, std::size_t components = 1,
         std::span<const double> weights = {});

  [[nodiscard]] const std::vector<Axis>& axes() const;
  [[nodiscard]] std::size_t variables() const;
  [[nodiscard]] std::size_t components() const;
  [[nodiscard]] std::span<const double> coefficients() const;
  [[nodiscard]] std::span<const double> weights() const;
  [[nodiscard]] bool rational() const;

  /// The value at one point, for a spline of one variable and one component.
  double operator()(double x) const;

 private:
  friend struct detail::Access;
  std::shared_ptr<const detail::SplineState> state_;
};

/// Evaluates at one point or many. `points` is flat with the variable fastest, and `values`, which must not
/// overlap it, with the component fastest. A NaN point gives NaN. A point's result is the same, bit for bit,
/// whatever the other points, the number of threads and the SIMD target.
void evaluate(const Spline& spline, std::span<const double> points, std::span<double> values,
              const Options& options = {});
std::vector<double> evaluate(const Spline& spline, std::span<const double> points,
                             const Options& options = {});

/// Evaluates on the grid that has these coordinates along each axis. `values` is row-major, the component
/// fastest. A grid too large to address or to allocate throws std::length_error.
void evaluate_grid(const Spline& spline, const std::vector<std::span<const double>>& coordinates,
                   std::span<double> values, const Options& options = {});
std::vector<double> evaluate_grid(const Spline& spline,
                                  const std::vector<std::span<const double>>& coordinates,
                                  const Options& options = {});

/// What evaluate() gives, and beside each value a bound on its distance from the exact one. The bound is
/// infinite outside the domain. It is proved for values and derivatives in any number of variables, with or
/// without weights, if the spline is not periodic, its degrees are at most 25, and its numbers are in the
/// range that docs/proofs.md gives. Elsewhere it rests on a count of roundings, and is tested on samples.
void evaluate_with_bound(const Spline& spline, std::span<const double> points, std::span<double> values,
                         std::span<double> bounds, const Options& options = {});

// The next three give several derivatives for each point, one after another and each with its components. In
// two or more variables they pass over the coefficients once. Their results then have evaluate()'s bound and
// the same independence of the batch, the threads and the target, but need not have its last bits.

/// Every derivative from order 0 to options.derivative, row-major in the orders.
std::vector<double> derivatives(const Spline& spline, std::span<const double> points, const Options& options);
void derivatives(const Spline& spline, std::span<const double> points, std::span<double> results,
                 const Options& options);

/// The first derivative along each variable. options.derivative must be empty.
std::vector<double> gradient(const Spline& spline, std::span<const double> points,
                             const Options& options = {});
void gradient(const Spline& spline, std::span<const double> points, std::span<double> results,
              const Options& options);

/// In d variables, 1 + d + d^2 derivatives: the value, the gradient, and the rows of the Hessian, which is
/// exactly symmetric. options.derivative must be empty.
std::vector<double> value_gradient_hessian(const Spline& spline, std::span<const double> points,
                                           const Options& options = {});
void value_gradient_hessian(const Spline& spline, std::span<const double> points, std::span<double> results,
                            const Options& options);

/// The integral of each component over the box from `from` to `to`; a reversed pair of limits changes the
/// sign. Not for splines with weights.
std::vector<double> integrate(const Spline& spline, std::span<const double> from, std::span<const double> to,
                              Outside outside = Outside::error);

}  // namespace splinecert::fast
