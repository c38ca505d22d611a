// What a law works with: one case, the reference, and the subject.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <splinecert/properties/exact.hpp>

#include "cases/case.hpp"

namespace splinecert {

using reference::Rational;
using ExactAxis = reference::Axis<Rational>;
using Values = std::vector<Rational>;
using Orders = std::vector<int>;

class Trial {
 public:
  /// Takes each request, and whether its points are also to be compared alone.
  using Send = std::function<void(const Request&, bool)>;

  /// With `any_magnitude`, requests may overflow or underflow on the way.
  Trial(const Case& given, std::size_t index, const Scope& limits, bool any_magnitude, Send send);
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  virtual ~Trial() = default;

  // The case.
  const SplineData& spline;
  const std::vector<double>& points;
  const std::size_t index;  ///< of the case, among those of its law and family
  const Scope& scope;
  const Capabilities& subject;
  const Format format;
  Draw draw;
  const std::size_t axis;  ///< the one along which a law of one variable works
  const int n;             ///< the degree along it

  // The reference's half. Exact arithmetic is dear, so identities are tested at one or two of the points.
  const ExactSpline& exact();
  const ExactAxis& exact_axis() { return exact().axes()[axis]; }
  const std::vector<Values>& exact_points();
  /// The reference's value. Tests override this with a wrong one, to see that each law notices.
  virtual Values at(const ExactSpline& which, const Values& point, const Orders& orders,
                    reference::Side side);
  Values at(const ExactSpline& which, const Values& point, const Orders& orders = {}) {
    return at(which, point, orders, reference::Side::right);
  }
  void expect(bool holds);
  /// That two splines have the same values.
  void expect_equal(const ExactSpline& a, const ExactSpline& b);
  /// The spline of one component whose coefficients are c_i along the axis, whatever their other indices.
  ExactSpline along(const Values& c);
  /// The same for the i-th B-spline.
  ExactSpline along_unit(std::size_t i);
  /// One that is active at the first of the exact points.
  std::size_t active_index();
  Orders order_along(int order) const;

  // The subject's half.
  /// What is out of scope, or might make a sound subject overflow or underflow, is counted and not sent.
  void ask(Request request, bool compare_alone = false);
  /// Asks for a derivative at the case's points, or the highest lower one that can be sent. In place of a
  /// spline that is out of scope, it asks of the case's own.
  void ask_values(const SplineData& which, Orders orders = {});
  void ask_at(const SplineData& which, const std::vector<double>& where, Orders orders = {},
              Operation operation = Operation::evaluate);
  /// The same for an exact spline, scaled by a power of two to a size near 1 and rounded.
  void ask_values(const ExactSpline& which, Orders orders = {}) {
    ask_values(rounded(which), std::move(orders));
  }
  /// Asks for a spline, along the axis; and of a small one without weights, again with some.
  void ask_spline(Operation operation, std::vector<double> knots = {});
  [[nodiscard]] bool offers(Operation operation) const;
  SplineData rounded(const ExactSpline& which) const;
  /// A derivative that is not the value: mostly of low order, at times up to the degree or above.
  Orders draw_orders();
  /// A coordinate along the axis, as hard as the points' are.
  double draw_coordinate();
  /// One inside the domain that is so close to a knot that a tolerance would take it for that knot.
  double draw_beside_knot();
  /// The case's points, with this coordinate along the axis in turn.
  [[nodiscard]] std::vector<double> points_at(const std::vector<double>& coordinates) const;
  /// The highest multiplicity that the subject takes inside.
  [[nodiscard]] int most_copies() const;
  /// How many more times the knot may be inserted.
  [[nodiscard]] int room_at(double knot) const;

  /// Whether the spline is a given one, or of the family `extreme`.
  [[nodiscard]] bool any_magnitude() const { return any_magnitude_; }

  /// Counts something that is not done.
  void leave_out(const std::string& what, std::uint64_t count = 1) { left_out[what] += count; }
  /// Whether the condition holds; if not, the law's identity is counted as left out.
  bool can_afford(bool holds);

  bool to_every_routine = false;  ///< for a law that may tell two routines of one operation apart
  std::map<std::string, std::uint64_t> left_out;
  std::uint64_t identities = 0;
  std::uint64_t broken_identities = 0;

 private:
  /// Why it was not sent; empty if it was.
  std::string try_to_send(Request request, bool compare_alone);
  /// The same for a batch that is longer than the subject takes.
  std::string try_in_parts(Request request, bool compare_alone);

  bool any_magnitude_;
  Send send_;
  Draw routine_draw_;
  std::optional<ExactSpline> exact_;
  std::vector<Values> exact_points_;
};

}  // namespace splinecert
