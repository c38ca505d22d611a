#include "draft.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

/// The control points, if each axis had `more` B-splines than its degree and knots make.
std::size_t control_points_with(const std::vector<AxisDraft>& axes, std::size_t more) {
  std::vector<std::size_t> sizes;
  for (const AxisDraft& axis : axes) {
    sizes.push_back(std::max(axis.knot_count() + more, axis.spare_knots()) - axis.spare_knots());
  }
  return capped_product(sizes);
}

/// Which other convention would make these axes fit so many control points.
std::string convention_hint(const std::vector<AxisDraft>& axes, std::size_t control_points) {
  if (control_points == 0 || control_points > limits::numbers) return "";
  if (std::any_of(axes.begin(), axes.end(), [](const AxisDraft& a) { return a.periodic; })) {
    return "; a periodic variable has the knots of one period, and one control point fewer, with none "
           "repeated";
  }
  const bool positive =
      std::all_of(axes.begin(), axes.end(), [](const AxisDraft& a) { return a.degree > 0; });
  if (positive && control_points_with(axes, 1) == control_points) {
    return "; the degree looks like the order, which is degree + 1: lower it by one";
  }
  if (control_points_with(axes, 2) == control_points) {
    return "; this looks like openNURBS (Rhino), which stores two fewer knots: repeat the first and the last";
  }
  return "";
}

void check_shape(const Draft& draft) {
  for (std::size_t v = 0; v < draft.shape.size(); ++v) {
    const AxisDraft& axis = draft.axes[v];
    const std::size_t needed = draft.shape[v] + axis.spare_knots();
    if (axis.knot_count() == needed) continue;
    std::string hint = convention_hint({axis}, draft.shape[v]);
    if (draft.axes.size() == 2 && draft.shape == std::vector{draft.axes[1].size(), draft.axes[0].size()})
      hint = "; the coefficients look transposed, as the first variable is the slowest";
    if (draft.axes.size() == 1 && axis.size() == draft.components && axis.size() > 1) {
      hint += "; if the coefficients have a row for each component, transpose them";
    }
    refuse("{}there are {}, but degree {} with coefficients for {} needs {}{}",
           draft.axes.size() == 1 ? "" : fmt::format("along axis {} ", v), counted(axis.knot_count(), "knot"),
           axis.degree, counted(draft.shape[v], "control point"), needed, hint);
  }
}

/// Counts are compared before multiplicities are spelt out, so that a small file cannot ask for much memory.
void check_counts(const Draft& draft) {
  check_shape(draft);
  const std::size_t given = draft.coefficients.size();
  const std::size_t control_points = control_points_with(draft.axes, 0);
  if (control_points > limits::numbers) {
    refuse("the knots call for more coefficients than the limit of {}", limits::numbers);
  }
  if (given != 0 && control_points * draft.components == given) return;
  std::string hint =
      given % draft.components == 0 ? convention_hint(draft.axes, given / draft.components) : "";
  if (draft.components == 1 && control_points > 0 && given > 0 && given % control_points == 0) {
    hint += fmt::format(R"(; if each has {0} components, add "components": {0})", given / control_points);
  }
  const AxisDraft& first = draft.axes.front();
  refuse("coefficients has {}, but {} call for {} of {}{}", counted(given, "number"),
         draft.axes.size() > 1
             ? "the degrees and knots"
             : fmt::format("degree {} and {}", first.degree, counted(first.knot_count(), "knot")),
         counted(control_points, "control point"), counted(draft.components, "component"), hint);
}

void check_multiplicities(const AxisDraft& axis) {
  if (!axis.multiplicities) return;
  if (axis.multiplicities->size() != axis.knots.size()) {
    refuse("there are {} but {} multiplicities; give one for each", counted(axis.knots.size(), "knot"),
           axis.multiplicities->size());
  }
  const auto zero = std::find(axis.multiplicities->begin(), axis.multiplicities->end(), 0);
  if (zero != axis.multiplicities->end()) {
    refuse("multiplicities[{}] is 0; each must be at least 1", zero - axis.multiplicities->begin());
  }
}

Numbers spelt_out(AxisDraft axis) {
  if (!axis.multiplicities) return std::move(axis.knots);
  Numbers knots;
  for (std::size_t i = 0; i < axis.knots.size(); ++i) {
    for (std::size_t k = 0; k < (*axis.multiplicities)[i]; ++k) knots.copy(axis.knots, i);
  }
  return knots;
}

}  // namespace

void Numbers::parse(std::string_view text, Decimals decimals) {
  values.push_back(parse_number(text));
  if (decimals == Decimals::nearest && !contains(text, '/')) return;
  std::string plain = plain_spelling(text).value();
  if (!is_literal(plain, decimals)) return;
  literals.resize(values.size());
  literals.back() = std::move(plain);
}

void Numbers::copy(const Numbers& from, std::size_t first, std::size_t count) {
  for (std::size_t i = first; i < first + count; ++i) {
    values.push_back(from.values[i]);
    if (i >= from.literals.size()) continue;
    literals.resize(values.size());
    literals.back() = from.literals[i];
  }
}

std::size_t parse_count(std::string_view text, std::string_view what, std::size_t most) {
  const double value = within(what, [&] { return parse_number(text); });
  if (value < 0 || value != std::floor(value)) {
    refuse("{} is {}; it must be a whole number, and not negative", what, quote(text));
  }
  if (value > static_cast<double>(most)) refuse("{} is {}; the limit is {}", what, quote(text), most);
  return static_cast<std::size_t>(value);
}

std::size_t AxisDraft::knot_count() const {
  if (!multiplicities) return knots.size();
  return std::accumulate(multiplicities->begin(), multiplicities->end(), std::size_t{0});
}

std::size_t AxisDraft::size() const {
  return std::max(knot_count(), spare_knots()) - spare_knots();
}

std::vector<std::size_t> sizes_of(const std::vector<AxisDraft>& axes) {
  std::vector<std::size_t> sizes;
  for (const AxisDraft& axis : axes) sizes.push_back(axis.size());
  return sizes;
}

std::size_t capped_product(const std::vector<std::size_t>& factors) {
  constexpr std::size_t cap = limits::numbers + 1;
  std::size_t product = 1;
  for (const std::size_t factor : factors) product = std::min(product * std::min(factor, cap), cap);
  return product;
}

Numbers to_row_major(const Numbers& from, const std::vector<std::size_t>& shape,
                     const std::vector<std::size_t>& strides, std::size_t width) {
  Numbers result;
  for (std::size_t block = 0; block < from.size() / width; ++block) {
    std::size_t source = 0;
    for (std::size_t v = shape.size(), rest = block; v-- > 0; rest /= shape[v]) {
      source += rest % shape[v] * strides[v];
    }
    result.copy(from, source * width, width);
  }
  return result;
}

NamedSpline Findings::finish(Draft draft, const std::string& label) {
  if (draft.components == 0) refuse("components is 0; a spline has at least one");
  for (const AxisDraft& axis : draft.axes) {
    check_multiplicities(axis);
    if (axis.periodic && periodic_ == PeriodicForms::refused) {
      refuse(
          "this command takes no periodic spline; `splinecert transform --spell-out` makes an ordinary one");
    }
  }
  check_counts(draft);
  if (draft.weights && draft.weights->size() == 0) refuse("weights is empty; leave it out, or fill it in");

  numbers_ += draft.coefficients.size() + (draft.weights ? draft.weights->size() : 0);
  for (const AxisDraft& axis : draft.axes) numbers_ += axis.knot_count();
  if (numbers_ > limits::numbers) refuse("the file has more numbers than the limit of {}", limits::numbers);

  NamedSpline spline{label, {{}, {}, draft.components, std::move(draft.coefficients.values)}};
  spline.coefficient_literals = std::move(draft.coefficients.literals);
  if (draft.weights) {
    spline.data.weights = std::move(draft.weights->values);
    spline.weight_literals = std::move(draft.weights->literals);
  }
  for (AxisDraft& axis : draft.axes) {
    spline.data.degree.push_back(static_cast<int>(axis.degree));
    spline.data.periodic.push_back(axis.periodic);
    Numbers knots = spelt_out(std::move(axis));
    spline.data.knots.push_back(std::move(knots.values));
    spline.knot_literals.push_back(std::move(knots.literals));
  }
  if (!spline.data.any_periodic()) spline.data.periodic.clear();
  validate(spline.data);
  return spline;
}

void Findings::add(const std::string& label, const std::string& place,
                   const std::function<std::optional<Draft>()>& read) {
  try {
    if (std::optional<Draft> draft = read()) splines.push_back(finish(*std::move(draft), label));
  } catch (const std::invalid_argument& error) {
    if (numbers_ > limits::numbers) throw;
    splines.push_back(
        {.name = label, .data = {}, .problem = place + (place.empty() ? "" : ": ") + error.what()});
    note("left out " + splines.back().problem);
  }
  if (splines.size() > limits::splines)
    refuse("the file has more splines than the limit of {}", limits::splines);
}

void Findings::note(std::string text) {
  constexpr std::size_t most_notes = 20;
  if (notes.size() > most_notes || std::find(notes.begin(), notes.end(), text) != notes.end()) return;
  notes.push_back(notes.size() < most_notes ? std::move(text) : "further notes are left out");
}

}  // namespace splinecert::formats
