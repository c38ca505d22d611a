// What the readers of spline files have in common: each fills in drafts, which are checked here.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/formats/splines.hpp>

namespace splinecert::formats {

/// A list of doubles, with the texts of those that stand for something else.
struct Numbers {
  std::vector<double> values;
  Literals literals;

  [[nodiscard]] std::size_t size() const { return values.size(); }
  void parse(std::string_view text, Decimals decimals);
  void copy(const Numbers& from, std::size_t first, std::size_t count = 1);
};

/// Reads a count such as a degree. `what` names it in the message.
std::size_t parse_count(std::string_view text, std::string_view what, std::size_t most);

struct AxisDraft {
  std::size_t degree = 0;
  Numbers knots{};
  std::optional<std::vector<std::size_t>> multiplicities{};
  bool periodic = false;

  /// With the multiplicities counted.
  [[nodiscard]] std::size_t knot_count() const;
  /// How many more knots there are than B-splines.
  [[nodiscard]] std::size_t spare_knots() const { return periodic ? 1 : degree + 1; }
  /// The number of B-splines that the degree and knots make, or 0.
  [[nodiscard]] std::size_t size() const;
};

std::vector<std::size_t> sizes_of(const std::vector<AxisDraft>& axes);

struct Draft {
  std::vector<AxisDraft> axes;
  std::vector<std::size_t> shape;  ///< the control points along each axis, if the file tells
  std::size_t components = 1;
  Numbers coefficients;
  std::optional<Numbers> weights;
};

/// The product, held at one past the limit on numbers.
std::size_t capped_product(const std::vector<std::size_t>& factors);

/// Blocks of `width` numbers rearranged into row-major order. `strides` gives, in blocks, how far apart
/// neighbours along each axis are in `from`.
Numbers to_row_major(const Numbers& from, const std::vector<std::size_t>& shape,
                     const std::vector<std::size_t>& strides, std::size_t width);

/// Each axis that is in Open CASCADE's periodic form, with the knots and control points of one period only,
/// is spelt out or else made a periodic one. Both return whether there was one.
bool unroll_periodic(Draft& draft, Decimals decimals);
bool keep_periodic(Draft& draft);

/// The splines of one file, as they are found.
class Findings {
 public:
  Findings(Decimals decimals, TckLayout layout, PeriodicForms periodic)
      : decimals_(decimals), layout_(layout), periodic_(periodic) {}

  [[nodiscard]] Decimals decimals() const { return decimals_; }
  [[nodiscard]] TckLayout tck_layout() const { return layout_; }
  [[nodiscard]] PeriodicForms periodic_forms() const { return periodic_; }

  /// Checks and keeps the draft that `read` makes, if it makes one. If that is refused, the spline is kept as
  /// a problem, with `place` before the cause. `label` is what follows the file's name in the spline's.
  void add(const std::string& label, const std::string& place,
           const std::function<std::optional<Draft>()>& read);
  void note(std::string text);

  std::vector<NamedSpline> splines;
  std::vector<std::string> notes;

 private:
  NamedSpline finish(Draft draft, const std::string& label);

  Decimals decimals_;
  TckLayout layout_;
  PeriodicForms periodic_;
  std::size_t numbers_ = 0;
};

// The formats. Each has a test of the file's first characters, and a reader.
bool is_step(std::string_view text);
void read_step(std::string_view text, Findings& findings);
bool is_iges(std::string_view text);
void read_iges(std::string_view text, Findings& findings);
bool is_json(std::string_view text);
void read_json(std::string_view text, Findings& findings);

}  // namespace splinecert::formats
