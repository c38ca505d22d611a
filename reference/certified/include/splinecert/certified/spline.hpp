// The input of every answer for a whole domain.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include <splinecert/reference/spline.hpp>

namespace splinecert::certified {

using reference::Rational;

namespace detail {
struct Numbers;
}

/// An immutable spline whose numbers are taken exactly. Copies share them.
class Spline {
 public:
  /// Implicit, so that every function here takes the reference's splines. The domain of a periodic axis is
  /// its one period.
  Spline(const reference::Spline<Rational>& spline);

  /// A spline of doubles without a periodic axis, laid out as the reference's is. This is quicker than making
  /// rationals first. Throws std::invalid_argument.
  Spline(const std::vector<int>& degree, const std::vector<std::vector<double>>& knots,
         std::span<const double> coefficients, std::size_t components = 1,
         std::span<const double> weights = {});

  [[nodiscard]] std::size_t variables() const;
  [[nodiscard]] std::size_t components() const;

  /// The same shape with its knots shifted and scaled, exactly, so that it has the other's domain.
  [[nodiscard]] Spline on_domain_of(const Spline& other) const;

  [[nodiscard]] const detail::Numbers& numbers() const { return *numbers_; }

 private:
  std::shared_ptr<const detail::Numbers> numbers_;
};

}  // namespace splinecert::certified
