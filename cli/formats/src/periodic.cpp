// Open CASCADE's periodic form, which some writers of STEP use.
//
// Its knots span one period, and the first and the last have the same multiplicity r. It has a control point
// for each knot, but for those at the last. The usual form has n + 1 - r more knots at each end, each a whole
// period from its original, and as many more control points, which start again from the first. Our
// periodic form has the same control points, and only one copy of the first knot.
#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/refuse.hpp>

#include "draft.hpp"
#include "number_parts.hpp"

namespace splinecert::formats {
namespace {

bool is_periodic(const AxisDraft& axis, std::size_t size) {
  if (!axis.multiplicities || axis.multiplicities->size() != axis.knots.size() || axis.knots.size() < 2)
    return false;
  const std::vector<std::size_t>& counts = *axis.multiplicities;
  return counts.front() == counts.back() && counts.front() <= axis.degree &&
         std::find(counts.begin(), counts.end(), 0) == counts.end() &&
         axis.knot_count() == size + counts.front();
}

std::string spelling_of(const Numbers& numbers, std::size_t i) {
  std::string text = i < numbers.literals.size() ? numbers.literals[i] : "";
  if (text.empty()) text = fmt::format("{:a}", numbers.values[i]);
  return text;
}

void extend_knots(AxisDraft& axis, std::size_t size, std::size_t more, Decimals decimals) {
  std::vector<std::size_t> originals;  // of the knots, with their multiplicities
  for (std::size_t i = 0; i < axis.knots.size(); ++i)
    originals.insert(originals.end(), (*axis.multiplicities)[i], i);
  const std::string first = spelling_of(axis.knots, 0);
  const std::string last = spelling_of(axis.knots, axis.knots.size() - 1);
  Numbers knots;
  for (std::size_t i = 0; i < originals.size() + 2 * more; ++i) {
    if (i >= more && i - more < originals.size()) {
      knots.copy(axis.knots, originals[i - more]);
      continue;
    }
    const std::size_t place = i + (size - 1) * more;  // i - more, lifted by `more` periods
    const long periods = static_cast<long>(place / size) - static_cast<long>(more);
    const std::string text =
        shifted_by_periods(spelling_of(axis.knots, originals[place % size]), periods, first, last, decimals);
    decimals == Decimals::exact ? knots.parse(text, decimals) : knots.values.push_back(parse_number(text));
  }
  axis.knots = std::move(knots);
  axis.multiplicities.reset();
}

/// Each run of `size` slices gets `more`, taken from its start. A slice has `width` numbers.
Numbers wrapped(const Numbers& from, std::size_t size, std::size_t more, std::size_t width) {
  if (capped_product({from.size() / size, size + more}) > limits::numbers) {
    refuse("the periodic form calls for more coefficients than the limit of {}", limits::numbers);
  }
  Numbers result;
  for (std::size_t run = 0; run < from.size(); run += size * width) {
    for (std::size_t i = 0; i < size + more; ++i) result.copy(from, run + i % size * width, width);
  }
  return result;
}

}  // namespace

bool keep_periodic(Draft& draft) {
  bool any = false;
  for (std::size_t v = 0; v < draft.axes.size(); ++v) {
    AxisDraft& axis = draft.axes[v];
    if (!is_periodic(axis, draft.shape[v])) continue;
    axis.multiplicities->front() = 1;
    axis.periodic = any = true;
  }
  return any;
}

bool unroll_periodic(Draft& draft, Decimals decimals) {
  bool any = false;
  std::size_t width = 1;
  for (std::size_t v = draft.axes.size(); v-- > 0; width *= draft.shape[v]) {
    AxisDraft& axis = draft.axes[v];
    const std::size_t size = draft.shape[v];
    if (!is_periodic(axis, size)) continue;
    const std::size_t more = axis.degree + 1 - axis.multiplicities->front();
    extend_knots(axis, size, more, decimals);
    draft.coefficients = wrapped(draft.coefficients, size, more, width * draft.components);
    if (draft.weights) draft.weights = wrapped(*draft.weights, size, more, width);
    draft.shape[v] += more;
    any = true;
  }
  return any;
}

}  // namespace splinecert::formats
