// What can be said of a request. To add a trait, add an entry to the table in table.cpp, and a row to
// docs/traits.md.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include <splinecert/properties/request.hpp>
#include <splinecert/properties/tier.hpp>

#include "requests/knot_runs.hpp"

namespace splinecert {

/// What a trait is measured on.
struct Scene {
  const Request* request;
  std::vector<KnotTraits> axes{};
  bool after_similar = false;
  std::span<const double> point{};  ///< NaN along the axes on which it says nothing
  std::size_t index = 0;            ///< of the point in its batch
  double result = 0;
  Tier tier = Tier::everyday;  ///< tier_without_points()
};

Tier tier_without_points(const Scene& scene);
Tier tier_of_point(const Scene& scene);

/// The number that stands for a routine's name in the facts. The usual routine's name is "usual", or empty.
double routine_code(std::string_view name);

struct Trait {
  enum class Kind : std::uint8_t { flag, operation, count, size, position, tier, name };
  /// What it depends on. The last two are not known beforehand, so they cannot be excluded.
  enum class Level : std::uint8_t { spline, request, point, result, history };

  std::string_view name;
  Kind kind;
  Level level;
  bool basic;  ///< a cause is told in the basic traits, unless another says much more
  std::string_view meaning;
  /// Along one axis: 1 or 0 for a flag, and NaN for a number that does not apply.
  double (*measure)(const Scene&, std::size_t axis);
};

inline constexpr std::size_t most_traits = 86;
/// The place of `tier`, which is measured once for all axes, and also of a request without points.
inline constexpr std::size_t tier_trait = 1;
std::span<const Trait> all_traits();

/// The values of one trait, along all axes.
struct Range {
  double least = std::numeric_limits<double>::infinity();
  double most = -std::numeric_limits<double>::infinity();
  std::uint64_t small_wholes = 0;  ///< a bit for each of the values 0 to 63

  void add(double value);
  [[nodiscard]] bool empty() const { return least > most; }
};

/// By the place in all_traits().
using Facts = std::array<Range, most_traits>;

/// The facts of one request, which must outlive it. Each call overwrites what the last one returned.
class Observer {
 public:
  explicit Observer(const Request& request, bool after_similar = false);

  /// An inserted, removed or splitting knot counts as a point.
  [[nodiscard]] std::size_t point_count() const;
  const Facts& at(std::size_t index);
  /// For a point that the request only implies, as a grid does.
  const Facts& at(std::span<const double> point, std::size_t index);
  /// Enough for a condition that says nothing of points.
  [[nodiscard]] const Facts& at_no_point() const { return facts_; }
  /// A trait holds if it does at any point.
  const Facts& whole();
  /// Adds the size of an exact result to those last returned.
  const Facts& with_result(double exact);

 private:
  void measure(Trait::Level level);
  void clear(Trait::Level level);
  void add_point(std::size_t index);

  Scene scene_;
  Facts facts_{};
};

/// Whether two splines differ, but only in their numbers.
bool are_similar(const SplineData& a, const SplineData& b);

}  // namespace splinecert
