// The rational B-spline curves (entity 126) and surfaces (entity 128) of an IGES file.
//
// Each line has 80 columns, of which the 73rd names its section. An entity has two lines in the directory
// (D), which point to its lines of parameters (P). Control points run u fastest.
#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "draft.hpp"
#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

constexpr std::size_t line_width = 80;
constexpr std::size_t column_width = 8;
constexpr std::size_t parameter_width = 64;

/// The section's letter is found from the line's end, since accents in a description shift the columns.
char section_of(std::string_view line) {
  if (line.size() <= line_width - column_width) return 0;
  const std::string_view figures = trimmed(line.substr(line.size() - column_width + 1));
  const bool numbered = !figures.empty() && std::all_of(figures.begin(), figures.end(), is_digit);
  return numbered ? line[line.size() - column_width] : '\0';
}

/// Removes and returns the next line that is not blank. Some files have no line breaks at all.
std::string_view next_iges_line(std::string_view& text, std::size_t& number) {
  while (!text.empty()) {
    ++number;
    const std::string_view two = text.substr(0, 2 * line_width);
    if (two.size() == 2 * line_width && two.find_first_of("\r\n") == std::string_view::npos &&
        section_of(two.substr(0, line_width)) != 0) {
      text.remove_prefix(line_width);
      return two.substr(0, line_width);
    }
    std::string_view line = consume_line(text);
    while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
    if (!line.empty()) return line;
  }
  return {};
}

struct Sections {
  std::string global;
  std::vector<std::string_view> directory;
  std::vector<std::string_view> parameters;
};

Sections split_sections(std::string_view text) {
  Sections sections;
  std::size_t number = 0;
  for (std::string_view line; !(line = next_iges_line(text, number)).empty();) {
    const char section = section_of(line);
    if (section == 'T') {
      if (is_iges(text)) refuse("another IGES file follows line {}; keep them apart", number);
      if (sections.directory.size() % 2 != 0) refuse("the directory has an odd number of lines");
      return sections;
    }
    if (section == 'C') refuse("this is compressed IGES; export it in the usual form of 80 columns");
    if (section == 'G') sections.global += line.substr(0, line.size() - column_width);
    if (section == 'S' || section == 'G') continue;
    if ((section != 'D' && section != 'P') || line.size() != line_width) {
      refuse("line {} is not 80 columns with a section's letter in the 73rd; it may be cut short", number);
    }
    std::vector<std::string_view>& lines = section == 'D' ? sections.directory : sections.parameters;
    lines.push_back(line);
    if (parse_number(line.substr(line_width - column_width + 1)) != static_cast<double>(lines.size())) {
      refuse("line {} should be number {} of section {}; a line is missing or repeated", number, lines.size(),
             section);
    }
  }
  refuse("the last line, of section T, is missing; the file is cut short");
}

struct Delimiters {
  char parameter = ',';
  char record = ';';
};

/// The first two global parameters, each empty or a string of one character such as `1H,`.
Delimiters read_delimiters(std::string_view global) {
  Delimiters delimiters;
  for (char* delimiter : {&delimiters.parameter, &delimiters.record}) {
    consume_while(global, is_blank);
    if ((consume(global, "1H") || consume(global, "1h")) && !global.empty()) {
      *delimiter = global.front();
      global.remove_prefix(1);
    }
    consume_while(global, is_blank);
    consume(global, {&delimiters.parameter, 1});
  }
  for (const char c : {delimiters.parameter, delimiters.record}) {
    if (is_digit(c) || contains(" +-.DEde", c) || delimiters.parameter == delimiters.record) {
      refuse("the global section names {} as a delimiter, which it cannot be", quote({&c, 1}));
    }
  }
  return delimiters;
}

/// A field of eight columns, counted from 0. A blank one is 0.
std::size_t column_field(std::string_view line, std::size_t field, std::string_view what) {
  const std::string_view text = trimmed(line.substr(field * column_width, column_width));
  constexpr std::size_t most = 99'999'999;
  return text.empty() ? 0 : parse_count(text, what, most);
}

/// The parameters of one entity, in turn.
class Parameters {
 public:
  Parameters(const Sections& sections, std::size_t entry, Delimiters delimiters, Decimals decimals)
      : delimiter_(delimiters.parameter), decimals_(decimals) {
    const std::size_t first = column_field(sections.directory[entry], 1, "the pointer to the parameters");
    for (std::size_t i = first - 1;; ++i) {
      if (i >= sections.parameters.size() ||
          column_field(sections.parameters[i], parameter_width / column_width, "the entity number") !=
              entry + 1) {
        refuse("the parameters are missing, or do not end with {}", quote({&delimiters.record, 1}));
      }
      const std::string_view line = sections.parameters[i].substr(0, parameter_width);
      text_ += line.substr(0, line.find(delimiters.record));
      if (contains(line, delimiters.record)) break;
    }
  }

  /// An empty parameter is 0.
  std::string_view next(std::string_view what) {
    if (place_ > text_.size()) refuse("the parameters end within {}; the counts call for more", what);
    const std::size_t end = std::min(text_.find(delimiter_, place_), text_.size());
    const std::string_view word = trimmed(std::string_view(text_).substr(place_, end - place_));
    place_ = end + 1;
    return word.empty() ? "0" : word;
  }

  std::size_t count(std::string_view what, std::size_t most) { return parse_count(next(what), what, most); }

  Numbers numbers(std::string_view what, std::size_t size) {
    if (size > limits::numbers) refuse("{} are more than the limit of {}", what, limits::numbers);
    Numbers list;
    while (list.size() < size) {
      const std::string_view word = next(what);
      within(what, [&] { list.parse(word, decimals_); });
    }
    return list;
  }

 private:
  std::string text_;
  std::size_t place_ = 0;
  char delimiter_;
  Decimals decimals_;
};

/// The parameters are: m - 1 for each axis, the degrees, flags, knots, weights, points and the range.
Draft read_entity(Parameters& parameters, std::size_t variables) {
  Draft draft;
  draft.components = 3;
  draft.axes.resize(variables);
  for (std::size_t v = 0; v < variables; ++v) {
    draft.shape.push_back(parameters.count("the last control point's index", limits::numbers) + 1);
  }
  for (AxisDraft& axis : draft.axes) axis.degree = parameters.count("the degree", limits::degree);
  constexpr std::size_t polynomial_flag = 2;
  const bool polynomial = parameters.numbers("the flags", 3 + variables).values[polynomial_flag] == 1;
  for (std::size_t v = 0; v < variables; ++v) {
    draft.axes[v].knots = parameters.numbers("the knots", draft.shape[v] + draft.axes[v].degree + 1);
  }
  const std::size_t count = capped_product(draft.shape);
  const std::vector<std::size_t> strides{1, draft.shape[0]};
  Numbers weights = to_row_major(parameters.numbers("the weights", count), draft.shape, strides, 1);
  draft.coefficients =
      to_row_major(parameters.numbers("the control points", 3 * count), draft.shape, strides, 3);
  parameters.numbers("the range", 2 * variables);
  const bool equal = std::equal(weights.values.begin() + 1, weights.values.end(), weights.values.begin());
  if (!polynomial || !equal) draft.weights = std::move(weights);
  return draft;
}

}  // namespace

bool is_iges(std::string_view text) {
  std::size_t number = 0;
  const std::string_view line = next_iges_line(text, number);
  return contains("SGC", section_of(line)) && line.ends_with('1');
}

void read_iges(std::string_view text, Findings& findings) {
  constexpr std::size_t curve = 126;
  constexpr std::size_t surface = 128;
  const Sections sections = split_sections(text);
  const Delimiters delimiters = read_delimiters(sections.global);
  for (std::size_t entry = 0; entry < sections.directory.size(); entry += 2) {
    const std::string label = fmt::format("#{}", entry + 1);
    const std::size_t type =
        within(label, [&] { return column_field(sections.directory[entry], 0, "the entity's type"); });
    if (type != curve && type != surface) continue;
    findings.add(label, label, [&] {
      Parameters parameters(sections, entry, delimiters, findings.decimals());
      if (parameters.count("the entity's type", limits::numbers) != type) {
        refuse("the directory says type {}, but the parameters say another", type);
      }
      return read_entity(parameters, type == curve ? 1 : 2);
    });
  }
}

}  // namespace splinecert::formats
