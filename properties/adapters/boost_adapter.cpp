// Boost.Math's cardinal B-splines, in a Boost.Multiprecision type of 200 bits. They are centred on 0, so B_i
// is called at x - t_i - (n + 1) / 2. The degree is a template argument, compiled here for 0 to 7, and the
// second derivative asks for degree 3. At a jump they give the mean of the two sides, so those points are
// left out, with the points that the shift rounds to them.
#include <array>
#include <boost/math/special_functions/cardinal_b_spline.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/version.hpp>
#include <utility>

#include "protocol.hpp"

namespace {

using adapter::Request;
using adapter::Script;
using adapter::Texts;

// clang-format off
HELPERS(helpers,
  namespace mp = boost::multiprecision;
  using Real = mp::number<mp::cpp_bin_float<200, mp::digit_base_2>, mp::et_off>;
  Texts row(Real (*b_spline)(Real), int degree, const std::string& point, double first_knot, int count) {
    const Real x(point);
    Texts values;
    for (int i = 0; i < count; ++i) {
      const Real value = b_spline(x - Real(first_knot + i + (degree + 1) / 2.0));
      values.push_back(value == 0 ? "0" : value.str());
    }
    return values;
  })
// clang-format on

template <int degree>
void basis_with(Script& script, const Request& request) {
  script.given("degree", degree);
  GIVEN(first_knot, request.spline.knots[0][0]);
  GIVEN(count, request.spline.size(0));
  GIVEN(points, request.digits.points);
  if (request.derivative[0] == 0) {
    RUN(for (const auto& x : points)
            print(row(boost::math::cardinal_b_spline<degree, Real>, degree, x, first_knot, count));)
  } else if (request.derivative[0] == 1) {
    RUN(for (const auto& x : points)
            print(row(boost::math::cardinal_b_spline_prime<degree, Real>, degree, x, first_knot, count));)
  } else if constexpr (degree >= 3) {
    RUN(for (const auto& x : points) print(
            row(boost::math::cardinal_b_spline_double_prime<degree, Real>, degree, x, first_knot, count));)
  }
}

template <int... degrees>
constexpr auto table_of(std::integer_sequence<int, degrees...> /*unused*/) {
  return std::array<adapter::Operation, sizeof...(degrees)>{basis_with<degrees>...};
}

void basis(Script& script, const Request& request) {
  table_of(std::make_integer_sequence<int, 8>()).at(request.spline.degree[0])(script, request);
}

}  // namespace

int main() {
  adapter::serve(
      {.name = "boost-cardinal",
       .version = std::to_string(BOOST_VERSION / 100000) + "." + std::to_string(BOOST_VERSION / 100 % 1000),
       .limits = R"({"precision": 200, "knots": "integer", "max_degree": 7, "max_derivative": 2,
                      "above_degree": false, "outside": "sum", "excludes": [["order>1", "degree<3"],
                      ["degree<1", "multiplicity>0"], ["degree<1", "distance<1e-50"],
                      ["top-derivative", "multiplicity>0"], ["top-derivative", "distance<1e-50"]]})",
       .preamble = "#include <boost/math/special_functions/cardinal_b_spline.hpp>\n"
                   "#include <boost/multiprecision/cpp_bin_float.hpp>\n" +
                   helpers,
       .operations = {{"basis", basis}}});
}
