#include "table_check.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <splinecert/formats/digits.hpp>
#include <splinecert/formats/exact.hpp>
#include <splinecert/formats/refuse.hpp>

#include "certifier/digits.hpp"
#include "certifier/requests.hpp"
#include "spline_options.hpp"

namespace splinecert::cli {
namespace {

using formats::refuse;

class RowReader {
 public:
  RowReader(const SplineData& spline, formats::TableReader& table, const TableSettings& settings)
      : spline_(&spline),
        table_(&table),
        format_{settings.precision},
        takes_outside_(settings.outside.value_or(Outside::error) != Outside::error),
        columns_(spline.variables() + spline.components),
        printed_(columns_, formats::PrintedDigits(settings.precision)) {}

  bool read(PrintedRows& rows) {
    constexpr std::size_t block_numbers = 1 << 13;
    if (!table_->read(block_, block_numbers / columns_ + 1)) return false;
    for (std::size_t i = 0; i < block_.texts.size(); ++i) printed_[i % columns_].see(block_.texts[i]);
    rows.places.assign(block_.rows.begin(), block_.rows.end());
    rows.numbers.clear();
    for (std::size_t entry = 0; entry < block_.values.size(); ++entry) {
      rows.numbers.push_back(
          {format_.round(block_.values[entry]), unit(entry), printed_[entry % columns_].most()});
      if (format_.is_wide() && !block_.texts.empty()) rows.numbers.back().text = block_.texts[entry];
      if (entry % columns_ < spline_->variables()) read_coordinate(entry, rows.numbers.back());
    }
    return true;
  }

 private:
  [[nodiscard]] double unit(std::size_t entry) const {
    if (format_.is_exact()) return 0;
    if (!block_.texts.empty()) return printed_[entry % columns_].unit(block_.texts[entry]);
    const int bits = table_->significand_bits();
    if (bits == 0 || bits >= format_.bits() || !std::isfinite(block_.values[entry])) return 0;
    return std::max<double>(std::ldexp(std::abs(block_.values[entry]), 1 - std::min(bits, 53)),
                            bits == 24 ? std::numeric_limits<float>::denorm_min() : 0);
  }

  /// One that printing has pushed out of the domain is put back on its end.
  void read_coordinate(std::size_t entry, PrintedNumber& number) const {
    const std::size_t axis = entry % columns_;
    const double x = number.value;
    const auto place = [&] { return table_->place(block_.rows[entry / columns_]); };
    if (std::isnan(x)) refuse("{}: the point is NaN, so nothing can be judged", place());
    // A point that is a knot was most likely chosen so, and then the side matters.
    if (number.unit > 0 && !std::ranges::binary_search(spline_->knots[axis], x)) {
      const formats::PrintedDigits& column = printed_[axis];
      const bool coarse = column.padded() && 100 * number.unit > spline_->upper(axis) - spline_->lower(axis);
      number.looks_rounded = block_.texts.empty() || coarse || column.looks_rounded(block_.texts[entry]);
      number.is_short = column.most() + 1 < column.enough();
    }
    if (spline_->is_periodic(axis) && std::isfinite(x)) return;
    const double inside = std::clamp(x, spline_->lower(axis), spline_->upper(axis));
    if (x == inside || (std::abs(x - inside) <= number.unit / 2 && number.looks_rounded)) {
      if (x != inside) number.text.clear();
      number.value = inside;
    } else if (std::isinf(x)) {
      refuse("{}: the point is infinite, so nothing can be judged", place());
    } else if (!takes_outside_) {
      refuse(
          "{}: {}; only points of the domain can be judged, unless --outside names the library's rule; the "
          "columns are read by position, the point first",
          place(), outside_text(*spline_, axis, point_text({&x, 1})));
    }
  }

  const SplineData* spline_;
  formats::TableReader* table_;
  Format format_;
  bool takes_outside_;
  std::size_t columns_;
  std::vector<formats::PrintedDigits> printed_;
  formats::TableBlock block_;
};

}  // namespace

TableVerdict check_table(const formats::NamedSpline& spline, formats::TableReader& table,
                         const TableSettings& settings) {
  const Format format(settings.precision);
  const SplineData doubles = rounded_to(spline.data, format);
  std::optional<ExactSpline> exact;
  formats::within(fmt::format("the spline, rounded to {}", to_string(settings.precision)), [&] {
    exact = format.is_wide() ? rounded_to(formats::to_exact(spline), format) : to_exact(doubles);
  });
  RowReader reader(doubles, table, settings);
  return judge_table(doubles, *exact, settings, [&](PrintedRows& rows) { return reader.read(rows); });
}

}  // namespace splinecert::cli
