// A form is v^n times a polynomial in t = u / v, which runs from 0 to infinity, and has the same terms. So
// Descartes' rule applies: the changes of sign among the terms exceed the roots by an even number, and
// halving brings them down to 0 or 1 wherever the roots are simple.
#include "isolate.hpp"

#include <algorithm>
#include <optional>

namespace splinecert::certified::detail {
namespace {

using InT = Terms<Integer>;  // a polynomial in t, without trailing zeros

void make_primitive(InT& p, Meter& meter) {
  while (!p.empty() && p.back() == 0) p.pop_back();
  meter.spend(static_cast<double>(p.size()) * reduction_work(words(p)));
  Integer content;
  for (const Integer& term : p)
    mpz_gcd(content.backend().data(), content.backend().data(), term.backend().data());
  for (Integer& term : p) term /= content;
}

/// Euclid's algorithm on primitive pseudo-remainders.
InT common_factor(InT p, InT q, Meter& meter) {
  for (make_primitive(q, meter); !q.empty(); std::swap(p, q)) {
    while (p.size() >= q.size()) {
      meter.spend(static_cast<double>(2 * p.size()) * product_work(words(p), words(q)));
      const Integer leading = -p.back();
      for (Integer& term : p) term *= q.back();
      for (std::size_t j = 0; j < q.size(); ++j) add_product(p[p.size() - q.size() + j], leading, q[j]);
      p.pop_back();
    }
    make_primitive(p, meter);
  }
  return p;
}

/// The divisor is a primitive factor of p, so the quotient has whole terms.
InT exact_quotient(InT p, const InT& divisor, Meter& meter) {
  InT quotient(p.size() - divisor.size() + 1);
  meter.spend(static_cast<double>(quotient.size() * divisor.size()) * product_work(words(p), words(divisor)));
  for (std::size_t k = quotient.size(); k-- > 0;) {
    quotient[k] = p[k + divisor.size() - 1] / divisor.back();
    for (std::size_t j = 0; j < divisor.size(); ++j) p[k + j] -= quotient[k] * divisor[j];
  }
  return quotient;
}

/// Factors without repeated roots, of which the k-th has the roots of multiplicity k or more.
std::vector<Form<Integer>> square_free_factors(InT p, Meter& meter) {
  std::vector<Form<Integer>> factors;
  while (p.size() > 1) {
    InT slope;
    for (std::size_t j = 1; j < p.size(); ++j) slope.push_back(p[j] * j);
    InT repeated = common_factor(p, std::move(slope), meter);
    InT factor = exact_quotient(std::move(p), repeated, meter);
    factors.push_back({{1, {static_cast<std::uint32_t>(factor.size() - 1)}}, std::move(factor)});
    p = std::move(repeated);
  }
  return factors;
}

int changes_of_sign(const Form<Integer>& form) {
  int changes = 0;
  int last = form.terms.front().sign();
  for (const Integer& term : form.terms) {
    if (term.sign() != -last) continue;
    last = -last;
    ++changes;
  }
  return changes;
}

/// The roots of a product, whose first factor has them all. Nothing if some are not apart at that depth.
std::optional<std::vector<Isolated>> separate(std::vector<Form<Integer>> factors, const Rational& a,
                                              const Rational& b, std::size_t most_depth, Meter& meter) {
  struct Part {
    Rational lower;
    Rational upper;
    std::vector<Form<Integer>> factors;
    std::size_t depth;
    int multiplicity_at_lower = 0;
  };
  std::vector<Isolated> found;
  std::vector<Part> stack;
  stack.push_back({a, b, std::move(factors), 0});
  while (!stack.empty()) {
    Part part = std::move(stack.back());
    stack.pop_back();
    if (part.multiplicity_at_lower > 0) found.push_back({part.lower, part.lower, part.multiplicity_at_lower});
    const int changes = changes_of_sign(part.factors[0]);
    if (changes == 1) {
      const auto multiplicity = static_cast<int>(std::ranges::count_if(
          part.factors, [](const auto& form) { return changes_of_sign(form) % 2 == 1; }));
      found.push_back({part.lower, part.upper, multiplicity, std::move(part.factors[0])});
    }
    if (changes <= 1) continue;
    if (part.depth == most_depth) return std::nullopt;

    meter.spend(2 * reduction_work(words(part.lower)));
    const Rational middle = (part.lower + part.upper) / 2;
    Part upper{middle, part.upper, part.factors, part.depth + 1};
    Part lower{part.lower, middle, std::move(part.factors), part.depth + 1};
    for (std::size_t k = 0; k < lower.factors.size(); ++k) {
      Forms<Integer>::halve(lower.factors[k], 0, false, meter);
      Forms<Integer>::halve(upper.factors[k], 0, true, meter);
      strip_ends(lower.factors[k]);
      upper.multiplicity_at_lower += strip_ends(upper.factors[k]).first;
    }
    if (upper.multiplicity_at_lower > 0 || changes_of_sign(upper.factors[0]) > 0) {
      stack.push_back(std::move(upper));
    }
    stack.push_back(std::move(lower));
  }
  return found;
}

/// The value at u / (u + v), times (u + v)^n.
Integer value_at(const Form<Integer>& form, const Integer& u, const Integer& v, Meter& meter) {
  const auto n = static_cast<double>(form.terms.size());
  const double point_words = std::max(words(u), words(v));
  meter.spend(n * (2 * product_work(n * point_words + words(form.terms), point_words) +
                   product_work(n * point_words, words(form.terms))));
  Integer sum = form.terms[0];
  Integer power = 1;
  for (std::size_t j = 1; j < form.terms.size(); ++j) {
    power *= u;
    sum *= v;
    add_product(sum, form.terms[j], power);
  }
  return sum;
}

/// Abbott's quadratic interval refinement of a simple root, which lies in [offset, offset + 1] / 2^depth. The
/// secant picks one of 2^bits parts, and each time that it is right, `bits` doubles.
class Refinement {
 public:
  Refinement(const Form<Integer>& form, Meter& meter)
      : form_(form), meter_(meter), at_lower_(form.terms.front()), at_upper_(form.terms.back()) {}

  [[nodiscard]] Rational lower() const { return {offset_, Integer(1) << depth_}; }
  [[nodiscard]] Rational upper() const { return {offset_ + 1, Integer(1) << depth_}; }

  void step() {
    const Integer parts = Integer(1) << bits_;
    const Integer guess = std::min(parts * at_lower_ / (at_lower_ - at_upper_), parts - 1);
    if (move_to(guess, bits_)) {
      bits_ *= 2;
    } else {
      bits_ = std::max<std::size_t>(bits_ / 2, 2);
      if (!move_to(0, 1)) move_to(1, 1);
    }
  }

 private:
  bool move_to(const Integer& part, std::size_t bits) {
    Integer u = (offset_ << bits) + part;
    const Integer v = (Integer(1) << (depth_ + bits)) - u;
    Integer at_lower = value_at(form_, u, v, meter_);
    Integer at_upper = value_at(form_, u + 1, v - 1, meter_);
    if (at_lower.sign() == at_upper.sign()) return false;
    offset_ = std::move(u);
    depth_ += bits;
    at_lower_ = std::move(at_lower);
    at_upper_ = std::move(at_upper);
    return true;
  }

  const Form<Integer>& form_;
  Meter& meter_;
  Integer offset_;
  std::size_t depth_ = 0;
  std::size_t bits_ = 2;
  Integer at_lower_;
  Integer at_upper_;
};

}  // namespace

std::pair<int, int> strip_ends(Form<Integer>& form) {
  Terms<Integer>& terms = form.terms;
  int at_upper = 0;
  for (; terms.back() == 0; ++at_upper) terms.pop_back();
  const auto first = std::ranges::find_if(terms, [](const Integer& term) { return term != 0; });
  const auto at_lower = static_cast<int>(first - terms.begin());
  terms.erase(terms.begin(), first);
  form.shape.degree[0] = static_cast<std::uint32_t>(terms.size() - 1);
  return {at_lower, at_upper};
}

int sign_at(const Form<Integer>& form, const Rational& u, Meter& meter) {
  return value_at(form, numerator(u), denominator(u) - numerator(u), meter).sign();
}

std::vector<Isolated> isolate(const Form<Integer>& form, const Rational& a, const Rational& b, Meter& meter) {
  // Repeated roots are rare and a gcd is dear, so it is taken only for roots that will not come apart.
  constexpr std::size_t depth_before_gcd = 48;
  if (auto found = separate({form}, a, b, depth_before_gcd, meter)) return std::move(*found);
  return *separate(square_free_factors(form.terms, meter), a, b, SIZE_MAX, meter);
}

std::pair<Rational, Rational> round_root(const Isolated& root, const Grid& grid, Meter& meter) {
  const double grid_words = static_cast<double>(grid.digits) * std::log2(grid.base) / 64;
  const auto spend_on_rounding = [&](const Rational& x) {
    meter.spend(4 * reduction_work(words(x) + grid_words));
  };
  spend_on_rounding(root.lower);
  if (root.lower == root.upper) return {grid.down(root.lower), grid.up(root.lower)};
  const Rational length = root.upper - root.lower;
  const auto sign = [&](const Rational& x) { return sign_at(root.form, (x - root.lower) / length, meter); };
  // The grid is densest at zero, and no interval around it ever holds just one point.
  if (root.lower < 0 && root.upper > 0 && sign(0) == 0) return {0, 0};

  for (Refinement refinement(root.form, meter);; refinement.step()) {
    const Rational lower = root.lower + length * refinement.lower();
    const Rational upper = root.lower + length * refinement.upper();
    spend_on_rounding(lower);
    // The first and the last point of the grid that lie in the interval.
    const Rational first = grid.up(lower);
    const Rational last = grid.down(upper);
    if (first > last) return {last, first};
    if (first < last) continue;
    const int at_first = sign(first);
    if (at_first == 0) return {first, first};
    if (at_first == root.form.terms.front().sign()) return {first, grid.up(upper)};
    return {grid.down(lower), first};
  }
}

}  // namespace splinecert::certified::detail
