// Branch and bound. Where the numerator N and the denominator W of a patch have the same degrees, N / W is a
// convex combination of the points N_j / W_j, and equals those at the corners. Each height is convex, so on a
// box it is at most that of the highest point, and its maximum is at least that of the highest corner.
// Halving a box closes the gap quadratically.
//
// Balls give every cell a bound. The highest bound is always the next to be worked on: a cell is then made
// exact, and an exact box is halved. So most cells never need exact arithmetic, and no rounding error enters
// the answer.
#include "maximum.hpp"

#include <algorithm>
#include <climits>
#include <memory>
#include <utility>

#include "rounding.hpp"

namespace splinecert::certified::detail {
namespace {

/// mantissa 2^exponent, within three truncations to 53 bits of a quotient.
struct Estimate {
  double mantissa = 0;
  long exponent = 0;

  Estimate(const Integer& numerator, const Integer& denominator) {
    long below = 0;
    mantissa = mpz_get_d_2exp(&exponent, numerator.backend().data()) /
               mpz_get_d_2exp(&below, denominator.backend().data());
    exponent -= below;
  }

  [[nodiscard]] double in_units_of(long power) const {
    return std::ldexp(mantissa, static_cast<int>(std::clamp(exponent - power, -2000L, 1000L)));
  }
};

/// An exact height. The estimate orders most pairs.
struct Quotient {
  reference::Unreduced value;
  Estimate estimate;

  Quotient(Integer numerator, Integer denominator)
      : value{std::move(numerator), std::move(denominator)}, estimate(value.numerator, value.denominator) {}
  explicit Quotient(const Rational& exact) : Quotient(numerator(exact), denominator(exact)) {}

  friend bool operator<(const Quotient& a, const Quotient& b) {
    const double x = a.estimate.in_units_of(b.estimate.exponent);
    const double y = b.estimate.mantissa;
    if (std::abs(x - y) > 0x1p-48 * std::abs(y)) return x < y;
    return a.value.numerator * b.value.denominator < b.value.numerator * a.value.denominator;
  }
};

/// The points N_j / W_j of an exact patch.
class Hull {
 public:
  Hull(const Patch<Integer>& patch, Height height, Meter& meter)
      : patch_(patch), height_(height), meter_(meter), estimates_(patch.denominator.terms.size()) {
    const Terms<Integer>& terms = patch.numerator.terms;
    const std::size_t components = patch.numerator.shape.components;
    meter.spend(2000 + 60 * static_cast<double>(terms.size()));
    std::vector<Estimate> parts;
    long power = LONG_MIN / 2;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      parts.emplace_back(terms[i], patch.denominator.terms[i / components]);
      if (parts[i].mantissa != 0) power = std::max(power, parts[i].exponent);
    }
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const double part = parts[i].in_units_of(power);
      estimates_[i / components] += height == Height::squared_norm ? part * part
                                    : height == Height::value      ? part
                                                                   : -part;
    }
  }

  /// The highest of the points at these places, with its place.
  [[nodiscard]] std::pair<Quotient, std::size_t> highest(const std::vector<std::size_t>& places) const {
    std::size_t top = places.front();
    for (const std::size_t j : places) top = estimates_[j] > estimates_[top] ? j : top;
    const double doubt = 0x1p-50 * static_cast<double>(16 + patch_.numerator.shape.components);
    const double rival = estimates_[top] - doubt * std::abs(estimates_[top]) - 0x1p-900;
    std::pair result(exact_height(top), top);
    for (const std::size_t j : places) {
      if (j == top || estimates_[j] < rival) continue;
      Quotient other = exact_height(j);
      if (result.first < other) result = {std::move(other), j};
    }
    return result;
  }

  /// The gap between hull and function goes with the second differences, so halving the axis that has the
  /// largest closes it most, and a ridge along another axis is never cut up. Nothing if all are noise.
  [[nodiscard]] std::optional<std::size_t> most_bent_axis() const {
    const Shape& shape = patch_.denominator.shape;
    double most = 0;
    for (const double estimate : estimates_) most = std::max(most, 0x1p-46 * std::abs(estimate));
    std::optional<std::size_t> axis;
    for (std::size_t v = 0; v < shape.variables; ++v) {
      shape.each_line(v, [&](std::size_t first, std::size_t step) {
        const double* h = &estimates_[first];
        for (std::size_t j = 1; j < shape.degree[v]; ++j) {
          const double bend = std::abs(h[(j - 1) * step] - 2 * h[j * step] + h[(j + 1) * step]);
          if (bend <= most) continue;
          most = bend;
          axis = v;
        }
      });
    }
    return axis;
  }

 private:
  [[nodiscard]] Quotient exact_height(std::size_t j) const {
    const std::size_t components = patch_.numerator.shape.components;
    const Integer* point = &patch_.numerator.terms[j * components];
    const Integer& weight = patch_.denominator.terms[j];
    meter_.spend(300 + static_cast<double>(components + 8) * product_work(words(weight), words(*point)));
    if (height_ != Height::squared_norm) return {height_ == Height::value ? *point : -*point, weight};
    Integer sum;
    for (std::size_t c = 0; c < components; ++c) add_product(sum, point[c], point[c]);
    return sum == 0 ? Quotient(0, 1) : Quotient(std::move(sum), weight * weight);
  }

  const Patch<Integer>& patch_;
  Height height_;
  Meter& meter_;
  std::vector<double> estimates_;  ///< of the heights, all over one power of two
};

/// |N|^2 / W^2, as a patch of one component.
Patch<Integer> squared_norm(const Patch<Integer>& patch, Meter& meter) {
  using F = Forms<Integer>;
  Patch<Integer> square{{}, F::product(patch.denominator, patch.denominator, meter)};
  for (std::size_t c = 0; c < patch.numerator.shape.components; ++c) {
    const Form<Integer> part = F::components(patch.numerator, c, 1);
    Form<Integer> term = F::product(part, part, meter);
    for (std::size_t i = 0; i < square.numerator.terms.size(); ++i)
      term.terms[i] += square.numerator.terms[i];
    square.numerator = std::move(term);
  }
  return square;
}

class Search {
 public:
  Search(const Landscape& landscape, double width, const std::optional<Rational>& threshold, Meter& meter)
      : landscape_(landscape), parts_(static_cast<long>(std::ceil(2 / width))), meter_(meter) {
    if (threshold) threshold_.emplace(*threshold);
  }

  Maximum run(const Block& block) {
    best_cell_ = block.first;
    best_place_.resize(landscape_.cells.variables());
    Maximum result;
    try {
      bound_cells(block);
      while (step()) {
      }
      result.settled = true;
    } catch (const WorkLimit&) {
      result.settled = false;  // and the bounds so far stand
    }
    if (best_) result.lower = reference::to_rational(best_->value);
    if (ceiling_) result.upper = reference::to_rational(ceiling_->value);
    result.at = location();
    return result;
  }

 private:
  struct RoughCell {
    double bound;
    Cell cell;
    bool operator<(const RoughCell& other) const {
      return bound < other.bound || (bound == other.bound && cell > other.cell);
    }
  };

  /// A vector of constant length, such as the gap between concentric spheres, never fits its hull, but the
  /// square of its length does at once. That square is dear, so a cell starts again with it only when halving
  /// has cost as much.
  struct ExactCell {
    Cell cell;
    double work_until_squared = infinity;
    bool squared = false;
  };

  /// The part [offset, offset + 1] / 2^depth of a cell, along each variable.
  struct Box {  // NOLINT(bugprone-exception-escape): moving Terms allocates nothing
    std::size_t exact_cell = 0;
    bool squared = false;
    Patch<Integer> patch;
    std::vector<Integer> offset;
    Cell depth{};
    std::optional<Quotient> bound{};
    std::size_t next_axis = 0;
    double bytes = 0;
  };

  static bool is_lower(const std::unique_ptr<Box>& a, const std::unique_ptr<Box>& b) {
    return *a->bound < *b->bound;
  }

  void bound_cells(const Block& block) {
    double reached = -infinity;
    Cell cell = block.first;
    do {
      Patch<Ball> patch = landscape_.rough(cell);
      Forms<Ball>::level(patch.numerator, patch.denominator, meter_);
      double bound = -infinity;
      const Ball* term = patch.numerator.terms.data();
      for (const Ball& weight : patch.denominator.terms) {
        const Ball inverse = reciprocal(weight);
        Ball height;
        for (std::size_t c = 0; c < patch.numerator.shape.components; ++c) {
          const Ball part = *term++ * inverse;
          if (landscape_.height == Height::squared_norm) {
            add_product(height, part, part);
          } else {
            height = {landscape_.height == Height::value ? part.middle : -part.middle, part.radius};
          }
        }
        if (&weight == patch.denominator.terms.data()) reached = std::max(reached, lower_end(height));
        bound = std::max(bound, upper_end(height));
      }
      if (bound >= reached) rough_cells_.push_back({bound, cell});
      Meter::hold(static_cast<double>(rough_cells_.size() * sizeof(RoughCell)));
    } while (block.advance(cell, landscape_.cells.variables()));
    std::make_heap(rough_cells_.begin(), rough_cells_.end());
  }

  /// Works on the highest bound. False when there is no more to do.
  bool step() {
    while (!boxes_.empty() && boxes_[0]->squared != exact_cells_[boxes_[0]->exact_cell].squared) take_box();
    const bool box_left = !boxes_.empty() && *best_ < *boxes_[0]->bound;
    ceiling_ = box_left ? boxes_[0]->bound : best_;
    if (!rough_cells_.empty()) {
      std::optional<Quotient> bound;
      if (rough_cells_[0].bound < infinity) bound.emplace(reference::to_rational(rough_cells_[0].bound));
      if (!bound || !ceiling_ || *ceiling_ < *bound) {
        ceiling_ = std::move(bound);
        make_exact();
        return true;
      }
    }
    if (!box_left || is_narrow()) return false;
    std::unique_ptr<Box> box = take_box();
    if (exact_cells_[box->exact_cell].work_until_squared < 0) {
      start_squared(*box);
    } else {
      halve(std::move(box));
    }
    return true;
  }

  [[nodiscard]] bool is_narrow() const {
    const Integer upper = ceiling_->value.numerator * best_->value.denominator;
    const Integer lower = best_->value.numerator * ceiling_->value.denominator;
    const Integer gap = upper - lower;
    const Integer size = std::min(abs(upper), abs(lower));
    // A maximum that is exactly the threshold, or exactly zero, may never be met at a corner.
    const bool undecided = threshold_ && !(*threshold_ < *best_) && *threshold_ < *ceiling_;
    if (undecided) return gap << 80 <= size;
    const long least_exponent = landscape_.height == Height::squared_norm ? -2200 : -1100;
    const auto below_doubles = [&](const Estimate& x) {
      return x.mantissa == 0 || x.exponent < least_exponent;
    };
    return gap * parts_ <= size || (below_doubles(best_->estimate) && below_doubles(ceiling_->estimate));
  }

  std::unique_ptr<Box> take_box() {
    std::pop_heap(boxes_.begin(), boxes_.end(), is_lower);
    std::unique_ptr<Box> box = std::move(boxes_.back());
    boxes_.pop_back();
    bytes_ -= box->bytes;
    return box;
  }

  std::unique_ptr<Box> whole_box(std::size_t exact_cell, Patch<Integer> patch) {
    Forms<Integer>::level(patch.numerator, patch.denominator, meter_);
    return std::make_unique<Box>(Box{exact_cell, exact_cells_[exact_cell].squared, std::move(patch),
                                     std::vector<Integer>(landscape_.cells.variables())});
  }

  void make_exact() {
    std::pop_heap(rough_cells_.begin(), rough_cells_.end());
    exact_cells_.push_back({rough_cells_.back().cell});
    rough_cells_.pop_back();
    std::unique_ptr<Box> box = whole_box(exact_cells_.size() - 1, landscape_.exact(exact_cells_.back().cell));
    const Form<Integer>& form = box->patch.numerator;
    if (form.shape.components > 1) {
      const auto products = static_cast<double>(form.terms.size() * box->patch.denominator.terms.size());
      exact_cells_.back().work_until_squared =
          1e5 + 2 * products * product_work(words(form.terms), words(form.terms));
    }
    add(std::move(box));
  }

  void start_squared(const Box& last) {
    ExactCell& cell = exact_cells_[last.exact_cell];
    cell = {cell.cell, infinity, true};
    std::unique_ptr<Box> box = whole_box(last.exact_cell, squared_norm(landscape_.exact(cell.cell), meter_));
    box->bound = last.bound;
    add(std::move(box));
  }

  void halve(std::unique_ptr<Box> lower) {
    const double before = meter_.spent();
    const std::size_t exact_cell = lower->exact_cell;
    const std::size_t axis = lower->next_axis;
    ++lower->depth[axis];
    lower->offset[axis] *= 2;
    auto upper = std::make_unique<Box>(*lower);
    upper->offset[axis] += 1;
    for (const bool is_upper : {false, true}) {
      std::unique_ptr<Box>& half = is_upper ? upper : lower;
      Forms<Integer>::halve(half->patch.numerator, axis, is_upper, meter_);
      Forms<Integer>::halve(half->patch.denominator, axis, is_upper, meter_);
      add(std::move(half));
    }
    exact_cells_[exact_cell].work_until_squared -= meter_.spent() - before;
  }

  /// Takes the box's corners into account, and keeps it if it may hold more.
  void add(std::unique_ptr<Box> box) {
    const Hull hull(box->patch, box->squared ? Height::value : landscape_.height, meter_);
    const Shape& shape = box->patch.denominator.shape;
    std::vector<std::size_t> places(shape.size());
    for (std::size_t j = 0; j < places.size(); ++j) places[j] = j;
    Quotient bound = hull.highest(places).first;
    if (best_ && !(*best_ < bound)) return;
    try_corners(*box, hull);
    if (!(*best_ < bound)) return;

    if (!box->bound || bound < *box->bound) box->bound = std::move(bound);
    box->next_axis = hull.most_bent_axis().value_or(least_halved_axis(*box));
    const auto bytes = [](const Terms<Integer>& terms) {
      return static_cast<double>(terms.size()) * (32 + 8 * words(terms));
    };
    box->bytes = sizeof(Box) + bytes(box->patch.numerator.terms) + bytes(box->patch.denominator.terms);
    Meter::hold(bytes_ += box->bytes);
    boxes_.push_back(std::move(box));
    std::push_heap(boxes_.begin(), boxes_.end(), is_lower);
  }

  void try_corners(const Box& box, const Hull& hull) {
    const Shape& shape = box.patch.denominator.shape;
    std::vector<std::size_t> corners{0};
    for (std::size_t v = 0; v < shape.variables; ++v) {
      for (std::size_t i = 0, count = corners.size(); i < count && shape.degree[v] > 0; ++i) {
        corners.push_back(corners[i] + shape.degree[v] * shape.stride(v));
      }
    }
    auto [height, corner] = hull.highest(corners);
    if (best_ && !(*best_ < height)) return;
    best_ = std::move(height);
    best_cell_ = exact_cells_[box.exact_cell].cell;
    for (std::size_t v = 0; v < shape.variables; ++v) {
      const bool upper = corner / shape.stride(v) % (shape.degree[v] + 1) > 0;
      best_place_[v] = {box.offset[v] + (upper ? 1 : 0), Integer(1) << box.depth[v]};
    }
  }

  /// Along an axis of degree 0 or 1, the hull has no gap to close.
  static std::size_t least_halved_axis(const Box& box) {
    const Shape& shape = box.patch.denominator.shape;
    const auto rank = [&](std::size_t v) { return std::pair(shape.degree[v] < 2, box.depth[v]); };
    std::size_t axis = 0;
    for (std::size_t v = 1; v < shape.variables; ++v) axis = rank(v) < rank(axis) ? v : axis;
    return axis;
  }

  [[nodiscard]] Location location() const {
    Location at;
    for (std::size_t v = 0; v < landscape_.cells.variables(); ++v) {
      const Rational u = reference::to_rational(best_place_[v]);
      const Rational a = landscape_.cells.lower(best_cell_, v).exact();
      const Rational b = landscape_.cells.upper(best_cell_, v).exact();
      const bool may_jump = landscape_.may_jump_above(best_cell_, v);
      at.point.push_back(a + u * (b - a));
      at.side.push_back(may_jump && u == 1 ? reference::Side::left : reference::Side::right);
      const double before_jump = std::nextafter(enclosure(b).upper, -infinity);
      at.rounded.push_back(std::min(reference::nearest(at.point[v]), may_jump ? before_jump : infinity));
    }
    return at;
  }

  const Landscape& landscape_;
  Integer parts_;  ///< the gap is to be one part in this many, which leaves room to round outward
  std::optional<Quotient> threshold_;
  Meter& meter_;

  std::vector<RoughCell> rough_cells_;  ///< a heap
  std::vector<ExactCell> exact_cells_;
  std::vector<std::unique_ptr<Box>> boxes_;  ///< a heap
  double bytes_ = 0;

  std::optional<Quotient> ceiling_;
  std::optional<Quotient> best_;
  Cell best_cell_{};
  std::vector<reference::Unreduced> best_place_;  ///< within that cell, from 0 to 1
};

}  // namespace

Maximum maximize(const Landscape& landscape, const Block& block, double width,
                 const std::optional<Rational>& threshold, Meter& meter) {
  return Search(landscape, width, threshold, meter).run(block);
}

}  // namespace splinecert::certified::detail
