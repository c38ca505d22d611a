// Cubics in two to four variables: the value, alone or with its derivatives up to the second along each axis.
// It is the method of jet_kernel.cpp with the plan known to the compiler, so that the partial sums stay in
// registers. With one component, the vector lies along the last axis while the others are summed out, point
// by point; then the last is, with a point in each lane. With more, the components lie in the lanes.
//
// Along an axis a term is rounded in its weight, once in a difference, once in the product and twice in the
// sum: cubic_roundings, or with the weights of spaced-inl.hpp, spaced_roundings.
#include <algorithm>
#include <cstring>
#include <utility>

#include "kernels/jet.hpp"
#include "kernels/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cubic_kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/basis-inl.hpp"
#include "kernels/spaced-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

#define SPLINECERT_NO_UNROLL _Pragma("GCC unroll 1")

/// Of one axis, in the layout of write_jet_weights().
constexpr std::size_t axis_weights = (4 + 3 * most_cubic_order) * block_size;

/// Calls visit(std::integral_constant) for 0 .. Count - 1.
template <std::size_t Count, class Visit>
HWY_INLINE void unrolled(const Visit& visit) {
  [&]<std::size_t... I>(std::index_sequence<I...>) HWY_ATTR __attribute__((always_inline)) {
    (visit(std::integral_constant<std::size_t, I>()), ...);
  }(std::make_index_sequence<Count>());
}

/// The weights and the windows of up to block_size points.
struct Block {
  alignas(64) double weights[most_cubic_variables * axis_weights];
  Located located;
  std::array<std::size_t, most_cubic_variables> strides;
  std::array<SpacedAxis, most_cubic_variables> spaced;
};

template <std::size_t Variables, int LastOrder>
HWY_NOINLINE bool locate_on_spaced_knots(const double* HWY_RESTRICT points, std::size_t count,
                                         Block* HWY_RESTRICT block) {
  bool inside = true;
  for (std::size_t i = 0; i < count; i += lanes) {
    const double* from = points + i * Variables;
    double padded[Variables * lanes];
    if (HWY_UNLIKELY(i + lanes > count)) {
      for (std::size_t e = 0; e < Variables * lanes; ++e)
        padded[e] = from[e < (count - i) * Variables ? e : e % Variables];
      from = padded;
    }
    V x[Variables];
    if constexpr (Variables == 2) hn::LoadInterleaved2(Doubles(), from, x[0], x[1]);
    if constexpr (Variables == 3) hn::LoadInterleaved3(Doubles(), from, x[0], x[1], x[2]);
    if constexpr (Variables == 4) hn::LoadInterleaved4(Doubles(), from, x[0], x[1], x[2], x[3]);
    V corner = splat(0);
    SPLINECERT_UNROLL
    for (std::size_t v = 0; v < Variables; ++v)
      block->spaced[v].write_weights<LastOrder>(x[v], corner, inside, block->weights + v * axis_weights + i);
    store_shifted_indices(corner + splat(whole_number_shift), block->located.corners + i);
  }
  return inside;
}

bool locate(const Form& form, int last_order, Side side, const double* points, std::size_t count,
            Block* block) {
  bool inside = true;
  Located& located = block->located;
  for (std::size_t v = 0; v < form.variables; ++v) {
    inside &= located.along(*form.axes[v], v == 0, side, points + v, form.variables, count);
    write_jet_weights(*form.axes[v], last_order, located.x, located.spans, count,
                      block->weights + v * axis_weights);
  }
  return inside;
}

/// The sums for the orders up to Each along an axis and up to Total over all. Those over several axes lie in
/// a box, row-major in the orders, whose other places are left unset.
template <int Each, int Total>
struct Sums {
  static constexpr std::size_t orders = Each + 1;
  static constexpr std::size_t box(std::size_t axes) { return axes == 0 ? 1 : orders * box(axes - 1); }
  static constexpr int total_order(std::size_t place) {
    return place == 0 ? 0 : static_cast<int>(place % orders) + total_order(place / orders);
  }

  /// Sums out one axis, for each order that Spent leaves, into sums[order * step].
  template <int Spent, class Vector, class Weight>
  HWY_INLINE static void along_axis(Vector c0, Vector c1, Vector c2, Vector c3, const Weight& weight,
                                    Vector* HWY_RESTRICT sums, std::size_t step) {
    sums[0] = (weight(0) * c0 + weight(1) * c1) + (weight(2) * c2 + weight(3) * c3);
    constexpr int last = std::min(Each, Total - Spent);
    SPLINECERT_UNROLL
    for (int order = 1; order <= last; ++order) {
      const int first = 1 + 3 * order;
      sums[order * step] =
          weight(first) * (c1 - c0) + weight(first + 1) * (c2 - c1) + weight(first + 2) * (c3 - c2);
    }
  }

  /// Sums out this many axes of one point's window.
  template <std::size_t Axes, class D>
  HWY_INLINE static void of_window(D d, const double* HWY_RESTRICT window,
                                   const std::size_t* HWY_RESTRICT strides,
                                   const double* HWY_RESTRICT weights, hn::Vec<D>* HWY_RESTRICT sums) {
    if constexpr (Axes == 0) {
      sums[0] = hn::LoadU(d, window);
    } else {
      hn::Vec<D> inner[4][box(Axes - 1)];
      if constexpr (Axes <= 2) {
        const double* slab = window;
        SPLINECERT_UNROLL
        for (std::size_t j = 0; j < 4; ++j, slab += strides[0])
          of_window<Axes - 1>(d, slab, strides + 1, weights + axis_weights, inner[j]);
      } else {
        SPLINECERT_NO_UNROLL
        for (std::size_t j = 0; j < 4; ++j)
          of_window<Axes - 1>(d, window + j * strides[0], strides + 1, weights + axis_weights, inner[j]);
      }
      const auto weight = [=](int j) HWY_ATTR { return hn::Set(d, weights[j * block_size]); };
      unrolled<box(Axes - 1)>([&](auto place) HWY_ATTR __attribute__((always_inline)) {
        constexpr std::size_t s = decltype(place)::value;
        if constexpr (total_order(s) <= Total)
          along_axis<total_order(s)>(inner[0][s], inner[1][s], inner[2][s], inner[3][s], weight, sums + s,
                                     box(Axes - 1));
      });
    }
  }

  /// For the vector of points from i on, of which `count` are wanted.
  template <std::size_t Variables>
  HWY_INLINE static void of_points(const double* HWY_RESTRICT coefficients, const Block& block, std::size_t i,
                                   std::size_t count, V* HWY_RESTRICT sums) {
    constexpr std::size_t curves = box(Variables - 1);
    const auto strides = block.strides;
    alignas(64) double rows[curves][4 * lanes];
    if (HWY_UNLIKELY(count < lanes)) std::memset(rows, 0, sizeof rows);
    const std::size_t entries = 4 * std::min(count, lanes);
    SPLINECERT_NO_UNROLL
    for (std::size_t e = 0; e < entries; e += quad_lanes) {
      const std::size_t p = i + e / 4;
      hn::Vec<Quad> curve[curves];
      of_window<Variables - 1>(Quad(), coefficients + block.located.corners[p] + e % 4, strides.data(),
                               block.weights + p, curve);
      unrolled<curves>([&](auto place) HWY_ATTR __attribute__((always_inline)) {
        if constexpr (total_order(decltype(place)::value) <= Total)
          hn::StoreU(curve[place], Quad(), rows[place] + e);
      });
    }
    const double* weights = block.weights + (Variables - 1) * axis_weights + i;
    const auto weight = [=](int j) HWY_ATTR { return load(weights + j * block_size); };
    unrolled<curves>([&](auto place) HWY_ATTR __attribute__((always_inline)) {
      constexpr std::size_t s = decltype(place)::value;
      if constexpr (total_order(s) <= Total) {
        V c[4];
        load_four(Rows(rows[s], block_places.data(), 4), 0, c);
        along_axis<total_order(s)>(c[0], c[1], c[2], c[3], weight, sums + s * orders, 1);
      }
    });
  }
};

/// Writes rows of `length` results for `count` points, at most a vector, from the sums at these places.
HWY_NOINLINE void store_results(const V* HWY_RESTRICT sums, const std::uint8_t* HWY_RESTRICT places,
                                std::size_t length, std::size_t count, bool may_overrun,
                                double* HWY_RESTRICT results) {
  if (!may_overrun) {
    for (std::size_t r = 0; r < length; ++r) store_lanes(sums[places[r]], count, length, results + r);
    return;
  }
  // From the last four to the first, so that what spills into the next row is then overwritten.
  for (std::size_t r = (length + 3) / 4 * 4; r > 0;) {
    r -= 4;
    const V four[4] = {sums[places[r]], sums[places[r + 1]], sums[places[r + 2]], sums[places[r + 3]]};
    store_four(four, length, results + r);
  }
}

template <std::size_t Variables, int Each, int Total>
HWY_NOINLINE void sum_block(const Form& form, const CubicPlan& plan, const Block& block, std::size_t count,
                            double* HWY_RESTRICT results) {
  using Shape = Sums<Each, Total>;
  const double* const coefficients = form.coefficients.data();
  const std::size_t length = plan.results;
  const std::size_t width = form.width;
  V sums[Shape::box(Variables)];
  if (width == 1) {
    for (std::size_t i = 0; i < count; i += lanes) {
      Shape::template of_points<Variables>(coefficients, block, i, count - i, sums);
      if constexpr (Total == 0) {
        store_lanes(sums[0], count - i, 1, results + i);
      } else {
        store_results(sums, plan.places.data(), length, count - i, i + lanes < count, results + i * length);
      }
    }
  } else if (Total == 0 && width <= quad_lanes) {  // what a point writes past its end, the next overwrites
    const auto strides = block.strides;
    double last[quad_lanes];
    for (std::size_t p = 0; p < count; ++p) {
      hn::Vec<Quad> value[1];
      Sums<0, 0>::of_window<Variables>(Quad(), coefficients + block.located.corners[p] * width,
                                       strides.data(), block.weights + p, value);
      hn::StoreU(value[0], Quad(), p + 1 < count ? results + p * width : last);
    }
    std::copy_n(last, width, results + (count - 1) * width);
  } else {
    for (std::size_t p = 0; p < count; ++p) {
      const double* window = coefficients + block.located.corners[p] * width;
      for (std::size_t e = 0; e < width; e += lanes) {
        Shape::template of_window<Variables>(Doubles(), window + e, block.strides.data(), block.weights + p,
                                             sums);
        for (std::size_t r = 0; r < length; ++r)
          store_lanes(sums[plan.places[r]], width - e, 1, results + (p * length + r) * width + e);
      }
    }
  }
}

struct Code {
  bool (*locate_on_spaced_knots)(const double*, std::size_t, Block*);
  void (*sum_block)(const Form&, const CubicPlan&, const Block&, std::size_t, double*);
};

template <std::size_t Variables>
Code code_for(const CubicPlan& plan) {
  if (plan.last_order == 0) return {locate_on_spaced_knots<Variables, 0>, sum_block<Variables, 0, 0>};
  if (plan.last_order == 1) return {locate_on_spaced_knots<Variables, 1>, sum_block<Variables, 1, 1>};
  return {locate_on_spaced_knots<Variables, 2>,
          plan.whole_box ? sum_block<Variables, 2, 2 * Variables> : sum_block<Variables, 2, 2>};
}

bool cubic(const Job& job, bool spaced, const double* points, double* results) {
  static constexpr CubicPlan value_alone;
  const CubicPlan& plan = job.plan == nullptr ? value_alone : *job.plan->cubic;
  const Form& form = job.form;
  const std::size_t count = job.points;
  const std::size_t variables = form.variables;
  const Code code = variables == 2   ? code_for<2>(plan)
                    : variables == 3 ? code_for<3>(plan)
                                     : code_for<4>(plan);
  Block block;
  for (std::size_t v = variables, stride = form.width; v-- > 0; stride *= form.axes[v]->size) {
    block.strides[v] = stride;
    if (spaced) block.spaced[v] = SpacedAxis(*form.axes[v]);
  }
  bool inside = true;
  for (std::size_t start = 0; start < count; start += block_size) {
    const std::size_t taken = std::min(count - start, block_size);
    const double* x = points + start * variables;
    inside &= spaced ? code.locate_on_spaced_knots(x, taken, &block)
                     : locate(form, plan.last_order, job.side, x, taken, &block);
    prefetch_next_block(points, variables, start, count);
    code.sum_block(form, plan, block, taken, results + start * plan.results * form.width);
  }
  return inside;
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(cubic);

bool evaluate_cubic(const Job& job, const double* points, double* results) {
  return HWY_DYNAMIC_DISPATCH(cubic)(job, false, points, results);
}

bool evaluate_spaced(const Job& job, const double* points, double* results) {
  return HWY_DYNAMIC_DISPATCH(cubic)(job, true, points, results);
}

}  // namespace splinecert::fast::detail
#endif
