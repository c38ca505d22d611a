// One sound library, by basis functions, with a place for each fault. A fault is the code behind has("name").
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <stdexcept>

#include "properties/textbook.hpp"

namespace splinecert::textbook {
namespace {

using Numbers = std::vector<double>;

double single(double x) {
  return static_cast<float>(x);
}

class Library : public Subject {
 public:
  explicit Library(std::vector<std::string> faults) : faults_(std::move(faults)) {}

  [[nodiscard]] Capabilities capabilities() const override {
    return {.name = "textbook",
            .operations = {Operation::evaluate, Operation::insert_knot, Operation::differentiate},
            .max_variables = has_any("tensor_") ? 8 : 1,
            .degenerate = true,
            .rational = has("") || has_any("weights_")};
  }

  Reply answer(const Request& request) override {
    if (request.operation == Operation::evaluate) return {.values = evaluate(request)};
    SplineData spline = request.spline;
    if (request.operation == Operation::differentiate) return {.spline = differentiate(spline, request.axis)};
    for (std::size_t i = 0; i < request.knots.size(); ++i) {
      if (i < 2 || !has("insert_at_most_twice")) spline = insert(spline, request.axis, request.knots[i]);
    }
    return {.spline = spline};
  }

 private:
  [[nodiscard]] bool has(std::string_view fault) const { return std::ranges::count(faults_, fault) > 0; }
  [[nodiscard]] bool has_any(std::string_view start) const {
    return std::ranges::any_of(faults_, [&](const std::string& each) { return each.starts_with(start); });
  }

  [[nodiscard]] std::size_t find_span(const Numbers& t, std::size_t n, double x, std::size_t hint) const {
    const std::size_t m = t.size() - n - 1;
    const auto holds = [&](std::size_t l) { return l >= n && l < m && t[l] < t[l + 1]; };
    if (has("span_cached_with_closed_end") && holds(hint) && t[hint] <= x && x <= t[hint + 1]) return hint;
    if (has("span_search_only_forward") && holds(hint) && x < t[hint]) return hint;
    if (has("span_steps_once") && holds(hint) && holds(hint + 1) && x >= t[hint + 1]) return hint + 1;
    if (has("span_at_end_is_always_last") && x == t[m]) return m - 1;
    if (has("span_tolerance_1e_minus_12")) x = std::min(x + 1e-12, t[m]);
    if (has("span_tolerance_relative")) x = std::min(x + 0x1p-52 * std::abs(x), t[m]);
    if (has("span_search_in_float")) x = std::clamp(single(x), t[n], t[m]);
    const bool from_left =
        x == t[m] || (x > t[n] && (has("span_from_the_left") ||
                                   (has("span_minus_zero_is_less") && x == 0 && std::signbit(x))));
    std::size_t l =
        (from_left ? std::lower_bound(t.begin(), t.end(), x) : std::upper_bound(t.begin(), t.end(), x)) -
        t.begin() - 1;
    if (has("span_from_buckets") && m >= 64 && x < t[m]) {
      const double start = t[n] + std::floor((x - t[n]) * (256 / (t[m] - t[n]))) * ((t[m] - t[n]) / 256);
      if (holds(l + 1) && t[l + 1] <= start) ++l;
    }
    if (has("span_index_in_8_bits") && holds(l % 256)) l %= 256;
    if (has("span_index_in_16_bits") && holds(l % 65536)) l %= 65536;
    if (has("span_search_of_10_steps") && m > 1024 + n && holds(l / 2 * 2)) l = l / 2 * 2;
    return l;
  }

  /// The fast path for uniform knots, taken wrongly.
  [[nodiscard]] Numbers made_uniform(Numbers t, std::size_t n) const {
    const std::size_t m = t.size() - n - 1;
    const double step = (t[m] - t[n]) / static_cast<double>(m - n);
    const auto ideal = [&](std::size_t i) { return t[n] + step * static_cast<double>(i - n); };
    double worst = 0;
    for (std::size_t i = n; i < (has("uniform_by_first_gaps") ? std::min(n + 3, m) : m); ++i)
      worst = std::max(worst, std::abs(t[i] - ideal(i)) / step);
    if (worst > (has("uniform_within_1e_minus_9") ? 1e-9 : 1e-15)) return t;
    for (std::size_t i = n + 1; i < m; ++i) t[i] = ideal(i);
    return t;
  }

  [[nodiscard]] Numbers basis(const Numbers& t, int n, std::size_t l, double x, int order) const {
    Numbers b(n + 1);
    if (has("order_above_degree_is_clipped")) order = std::min(order, n);
    if (order > n || (has("zero_at_right_end") && x == t[t.size() - n - 1])) return b;
    if (has("point_snapped_to_knot") && x - t[l] < 1e-10 * (t[l + 1] - t[l])) x = t[l];
    if (has("point_nudged_from_right_end") && x == t.back()) x -= 1e-11 * (t[l + 1] - t[l]);
    if (has("point_reduced_to_unit_interval")) x = t[0] + (x - t[0]) / (t.back() - t[0]) * (t.back() - t[0]);
    b[0] = 1;
    for (int k = 1; k <= n; ++k) {
      for (int j = k - 1; j >= 0; --j) {
        const double lo =
            t[has("unclamped_taken_as_clamped") ? std::max<std::size_t>(l - k + 1 + j, n) : l - k + 1 + j];
        const double hi = t[l + 1 + j];
        double gap = has("gap_in_float") && n == 4 ? single(hi - lo) : hi - lo;
        if (has("gap_plus_epsilon")) gap += 1e-30;
        const double share = has("gap_below_epsilon_is_zero") && gap < 0x1p-52 ? 0 : b[j] / gap;
        const bool differentiates = k > n - order;
        const int factor = has("third_derivative_factor") && k > n - order + 2 ? k - 1 : k;
        b[j + 1] += (differentiates ? factor : x - lo) * share;
        b[j] = (differentiates ? -factor : hi - x) * share;
      }
    }
    if (has("buffer_of_16") && n >= 16) b[16] = b[0];
    if (has("degree_13_unrolled_wrongly") && n == 13) std::swap(b[6], b[7]);
    for (double& value : b)
      value = has("small_basis_values_dropped") && order == 0 && value < 1e-11 ? 0 : value;
    return b;
  }

  /// The sum over the active coefficients, with the weights as one more component.
  Numbers homogeneous(const SplineData& spline, const double* x, const std::vector<int>& orders) {
    std::vector<std::pair<std::size_t, double>> terms{{0, 1}};
    for (std::size_t v = 0; v < spline.variables(); ++v) {
      const int n = spline.degree[v];
      const bool twin = has("tensor_equal_sizes_share_knots") && n == spline.degree[0] &&
                        spline.size(v) == spline.size(0) && spline.upper(v) <= spline.upper(0) &&
                        spline.lower(v) >= spline.lower(0);
      const Numbers& t = spline.knots[twin ? 0 : v];
      const int order = has("tensor_order_against_first_degree") && orders[v] > spline.degree[0] ? n + 1
                        : has("tensor_four_orders") && v >= 4                                    ? 0
                                                                                                 : orders[v];
      hints_[v] = find_span(t, n, x[v], hints_[v]);
      const Numbers b = basis(t, n, hints_[v], x[v], order);
      std::vector<std::pair<std::size_t, double>> longer;
      const std::size_t stride = has("tensor_stride_of_third_axis") && v == 2
                                     ? std::min(spline.size(1), spline.size(2))
                                     : spline.size(v);
      for (const auto& [index, product] : terms) {
        for (int j = 0; j <= n; ++j) longer.emplace_back(index * stride + hints_[v] - n + j, product * b[j]);
      }
      terms = std::move(longer);
    }
    if (has("tensor_window_of_2048") && terms.size() > 2048) terms.resize(2048);
    if (has("tensor_window_of_64") && terms.size() > 64) terms.resize(64);
    Numbers sum(spline.components + 1);
    for (auto [index, product] : terms) {
      if (has("tensor_offset_in_16_bits") && spline.variables() > 1) index %= 65536;
      const double weight = spline.rational() ? spline.weights[index] : 1;
      sum.back() += product * weight;
      for (std::size_t c = 0; c < spline.components; ++c) {
        const std::size_t from = has("components_past_4") ? c % 4 : has("components_past_32") ? c % 32 : c;
        double coefficient = spline.coefficients[index * spline.components + from];
        if (has("tiny_coefficients_flushed") && std::abs(coefficient) < 1e-30) coefficient = 0;
        if (has("huge_coefficients_saturate")) coefficient = std::clamp(coefficient, -3.4e38, 3.4e38);
        sum[c] += product * (has("weights_not_in_numerator") ? 1 : weight) * coefficient;
      }
    }
    return sum;
  }

  Numbers at_point(const SplineData& spline, const double* x, const std::vector<int>& orders) {
    if (!spline.rational()) return homogeneous(spline, x, orders);
    std::vector<Numbers> s;
    for (int k = 0; k <= orders[0]; ++k) {
      Numbers next = has("weights_zero_above_degree") && k > spline.degree[0] ? Numbers(spline.components + 1)
                                                                              : homogeneous(spline, x, {k});
      s.push_back(next);
      for (std::size_t c = 0; c < spline.components; ++c) {
        double binomial = 1;
        for (int j = 1; j <= k && !(has("weights_zero_above_degree") && k > spline.degree[0]); ++j) {
          if (!has("weights_without_binomials")) binomial = binomial * (k - j + 1) / j;
          if (has("weights_binomials_to_8") && k > 8) binomial = 1;
          s[k][c] -= binomial * s[j].back() * s[k - j][c];
        }
        s[k][c] /= s[0].back();
      }
    }
    return s.back();
  }

  /// Takes a part of the last spline for this one's, on too weak a key.
  void use_cache(SplineData& spline) {
    const Numbers& t = spline.knots[0];
    const bool alike = spline.degree == last_.degree && spline.components == last_.components &&
                       t.size() == last_.knots[0].size() && t[spline.degree[0]] == last_.lower(0) &&
                       spline.upper(0) == last_.upper(0);
    const auto same_knots = [&](std::size_t count, auto view) {
      return std::equal(t.begin(), t.begin() + static_cast<std::ptrdiff_t>(std::min(count, t.size())),
                        last_.knots[0].begin(), [&](double a, double b) { return view(a) == view(b); });
    };
    if (alike && has("stale_coefficients") && spline.knots == last_.knots) spline = last_;
    if (alike && has("stale_knots_past_16") && same_knots(16, std::identity())) spline.knots = last_.knots;
    if (alike && has("stale_knots_as_floats") && same_knots(t.size(), single)) spline.knots = last_.knots;
    if (alike && has("weights_stale_in_cache") && spline.knots == last_.knots &&
        spline.coefficients == last_.coefficients)
      spline.weights = last_.weights;
    last_ = spline;
  }

  /// The fast paths for sorted and for equally spaced points, taken wrongly.
  [[nodiscard]] Numbers made_regular(Numbers x) const {
    if (has("batch_sorted_but_for_the_last") && x.size() >= 16 && std::is_sorted(x.begin(), x.end() - 1))
      x.back() = std::max(x.back(), x.end()[-2]);
    if (!has("batch_nearly_equally_spaced") || x.size() < 8) return x;
    const double step = (x.back() - x[0]) / static_cast<double>(x.size() - 1);
    Numbers even = x;
    for (std::size_t i = 1; i + 1 < x.size(); ++i) {
      const double ideal = x[0] + step * static_cast<double>(i);
      if (!(std::abs(ideal - x[i]) < 1e-6 * step)) return x;
      if (std::abs(ideal - x[i]) > 1e-12 * step) even[i] = ideal;
    }
    return even;
  }

  Numbers evaluate(const Request& request) {
    SplineData spline = request.spline;
    if (has_any("uniform_")) spline.knots[0] = made_uniform(spline.knots[0], spline.degree[0]);
    if (has("weights_near_1_ignored") && std::all_of(spline.weights.begin(), spline.weights.end(),
                                                     [](double w) { return std::abs(w - 1) < 1e-7; }))
      spline.weights.clear();
    if (has_any("stale_") || has("weights_stale_in_cache")) use_cache(spline);
    if (has("weights_equal_but_for_the_last") && spline.weights.size() > 2 &&
        std::equal(spline.weights.begin() + 1, spline.weights.end() - 1, spline.weights.begin()))
      spline.weights.clear();
    if (has("refuses_degree_0") && spline.degree[0] == 0) throw std::runtime_error("degree 0");
    hints_.assign(spline.variables(), 0);
    const std::size_t count = request.points.size() / spline.variables();
    const Numbers points = made_regular(request.points);
    Numbers values;
    for (std::size_t p = 0; p < count; ++p) {
      std::size_t from = p;
      if (has("batch_tail_of_8") && count > 8 && count % 8 == 7 && p + 1 == count) from = p - 1;
      if (has("batch_block_of_1024") && p >= 1024) from = p % 1024;
      if (has("batch_count_in_16_bits")) from = p % 65536;
      Numbers value = at_point(spline, &points[from * spline.variables()], request.derivative);
      if (has("batch_tail_in_float") && count > 4 && p >= count / 4 * 4) value[0] = single(value[0]);
      if (has("result_off_by_100_ulps")) value[0] *= 1 + 100 * 0x1p-52;
      if (has("result_near_zero_snapped") && std::abs(value[0]) < 1e-14) value[0] = 0;
      values.insert(values.end(), value.begin(), value.end() - 1);
    }
    return values;
  }

  /// The spline whose i-th slice along the axis is p c_{j-1} + q c_j, where (p, q, j) = rule(i).
  template <class Rule>
  [[nodiscard]] SplineData recombined(const SplineData& spline, std::size_t axis, SplineData result,
                                      const Rule& rule) const {
    std::size_t inner = 1;
    for (std::size_t v = axis + 1; v < spline.variables(); ++v) inner *= spline.size(v);
    const std::size_t count =
        spline.coefficients.size() / spline.components / spline.size(axis) * result.size(axis);
    result.coefficients.clear();
    result.weights.clear();
    for (std::size_t i = 0; i < count; ++i) {
      auto [p, q, j] = rule(i / inner % result.size(axis));
      const std::size_t outer = has("tensor_transform_first_slab_only") ? 0 : i / inner / result.size(axis);
      const std::size_t upper = (outer * spline.size(axis) + j) * inner + i % inner;
      const std::size_t lower = p == 0 ? upper : upper - inner;
      if (spline.rational()) {
        result.weights.push_back(p * spline.weights[lower] + q * spline.weights[upper]);
        if (!has("weights_ignored_in_insertion")) {
          p *= spline.weights[lower] / result.weights.back();
          q *= spline.weights[upper] / result.weights.back();
        }
      }
      for (std::size_t c = 0; c < spline.components; ++c) {
        result.coefficients.push_back(p * spline.coefficients[lower * spline.components + c] +
                                      q * spline.coefficients[upper * spline.components + c]);
      }
    }
    return result;
  }

  [[nodiscard]] SplineData insert(const SplineData& spline, std::size_t axis, double z) const {
    const Numbers& t = spline.knots[axis];
    const std::size_t n = spline.degree[axis];
    const std::size_t l = (z == spline.upper(axis) ? std::lower_bound(t.begin(), t.end(), z)
                                                   : std::upper_bound(t.begin(), t.end(), z)) -
                          t.begin() - 1;
    SplineData result = spline;
    result.knots[axis].insert(result.knots[axis].begin() + static_cast<std::ptrdiff_t>(l) + 1, z);
    if (has("insert_snaps_to_knot") && z - t[l] < 1e-9 * (t[l + 1] - t[l])) z = t[l];
    return recombined(spline, axis, result, [&](std::size_t i) {
      if (i + n <= l || i > l) return std::tuple(0.0, 1.0, i > l ? i - 1 : i);
      if (has("insert_at_unclamped_end_copies") && z == spline.upper(axis)) return std::tuple(0.0, 1.0, i);
      const double omega = (z - t[i]) / (t[i + n] - t[i]);
      if (has("insert_weight_in_float")) return std::tuple(1 - single(omega), single(omega), i);
      return std::tuple((t[i + n] - z) / (t[i + n] - t[i]), omega, i);
    });
  }

  [[nodiscard]] SplineData differentiate(const SplineData& spline, std::size_t axis) const {
    const Numbers& t = spline.knots[axis];
    const int n = spline.degree[axis];
    SplineData result = spline;
    --result.degree[axis];
    result.knots[axis] = Numbers(t.begin() + 1, t.end() - 1);
    return recombined(spline, axis, result, [&](std::size_t i) {
      // At a jump this divides by zero, which is allowed: that coefficient's B-spline is zero.
      double slope =
          n / (t[i + n + 1] - (has("differentiate_as_if_clamped") ? std::max(t[i + 1], t[n]) : t[i + 1]));
      if (has("differentiate_last_coefficient") && spline.size(axis) > 20 && i + 2 == spline.size(axis))
        slope *= 1 + 1e-9;
      if (has("differentiate_past_1024") && i >= 1024) slope = 0;
      return std::tuple(-slope, slope, i + 1);
    });
  }

  std::vector<std::string> faults_;
  std::vector<std::size_t> hints_;
  SplineData last_;
};

}  // namespace

std::vector<std::string> fault_names() {
  return {"batch_block_of_1024",
          "batch_count_in_16_bits",
          "batch_nearly_equally_spaced",
          "batch_sorted_but_for_the_last",
          "batch_tail_in_float",
          "batch_tail_of_8",
          "buffer_of_16",
          "components_past_32",
          "components_past_4",
          "degree_13_unrolled_wrongly",
          "differentiate_as_if_clamped",
          "differentiate_last_coefficient",
          "differentiate_past_1024",
          "gap_below_epsilon_is_zero",
          "gap_in_float",
          "gap_plus_epsilon",
          "huge_coefficients_saturate",
          "insert_at_most_twice",
          "insert_at_unclamped_end_copies",
          "insert_snaps_to_knot",
          "insert_weight_in_float",
          "order_above_degree_is_clipped",
          "point_nudged_from_right_end",
          "point_reduced_to_unit_interval",
          "point_snapped_to_knot",
          "refuses_degree_0",
          "result_near_zero_snapped",
          "result_off_by_100_ulps",
          "small_basis_values_dropped",
          "span_at_end_is_always_last",
          "span_cached_with_closed_end",
          "span_from_buckets",
          "span_from_the_left",
          "span_index_in_16_bits",
          "span_index_in_8_bits",
          "span_minus_zero_is_less",
          "span_search_in_float",
          "span_search_of_10_steps",
          "span_search_only_forward",
          "span_steps_once",
          "span_tolerance_1e_minus_12",
          "span_tolerance_relative",
          "stale_coefficients",
          "stale_knots_as_floats",
          "stale_knots_past_16",
          "tensor_equal_sizes_share_knots",
          "tensor_four_orders",
          "tensor_offset_in_16_bits",
          "tensor_order_against_first_degree",
          "tensor_stride_of_third_axis",
          "tensor_transform_first_slab_only",
          "tensor_window_of_2048",
          "tensor_window_of_64",
          "third_derivative_factor",
          "tiny_coefficients_flushed",
          "unclamped_taken_as_clamped",
          "uniform_by_first_gaps",
          "uniform_within_1e_minus_9",
          "weights_binomials_to_8",
          "weights_equal_but_for_the_last",
          "weights_ignored_in_insertion",
          "weights_near_1_ignored",
          "weights_not_in_numerator",
          "weights_stale_in_cache",
          "weights_without_binomials",
          "weights_zero_above_degree",
          "zero_at_right_end"};
}

SubjectFactory with_fault(std::string_view name) {
  return with_faults({std::string(name)});
}

SubjectFactory with_faults(std::vector<std::string> names) {
  return [names = std::move(names)] { return std::make_unique<Library>(names); };
}

}  // namespace splinecert::textbook
