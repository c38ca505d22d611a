#include "plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "scale.hpp"
#include "text.hpp"

namespace splinecert::reports {
namespace {

// The layout, in pixels. Data keeps `inset` away from the frame, so that markers on an edge show whole.
constexpr int frame_left = 84;
constexpr int frame_right = 624;
constexpr int frame_top = 36;
constexpr int below_frame = 52;
constexpr int inset = 12;
constexpr int legend_left = frame_right + 16;
constexpr int legend_step = 21;
constexpr int svg_width = 880;

constexpr std::string_view guide_colour = "#555";
constexpr std::array<std::string_view, 13> palette{"#0072B2", "#000000", "#E69F00", "#D55E00", "#009E73",
                                                   "#CC79A7", "#56B4E9", "#7A1FD1", "#8C510A", "#E6007E",
                                                   "#7F9A00", "#004D40", "#1A237E"};
/// Paths from a marker's centre.
constexpr std::array<std::string_view, 10> marker_shapes{"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",  // circle
                                                         "m-3.5 -3.5h7v7h-7z",                  // square
                                                         "m0 -4.8l4.4 7.8h-8.8z",               // triangle
                                                         "m-4 -4l8 8m0 -8l-8 8",                // cross
                                                         "m0 -5l4.5 5l-4.5 5l-4.5 -5z",         // diamond
                                                         "m0 4.8l4.4 -7.8h-8.8z",  // triangle, pointing down
                                                         "m-5 0h10m-5 -5v10",      // plus
                                                         "m0 -5.5l3.2 10l-8.4 -6.2h10.4l-8.4 6.2z",  // star
                                                         "m-4.8 0l7.8 4.4v-8.8z",  // triangle, pointing left
                                                         "m-4 -4h8l-8 8h8z"};      // hourglass
constexpr std::string_view knot_shape = "m0 -8l4 8h-8z";  // from the middle of its base

struct Pixel {
  double x = 0;
  double y = 0;
};

/// Past the palette, hues go round by the golden angle, so that no two styles share one.
std::string colour_of(std::size_t style) {
  if (style < palette.size()) return std::string(palette[style]);
  return fmt::format("hsl({:.1f},70%,{}%)", std::fmod(137.508 * static_cast<double>(style), 360),
                     30 + style % 3 * 10);
}

bool is_guide(const Series& series) {
  return series.stroke == Stroke::dashed || series.stroke == Stroke::dotted;
}

std::string line_svg(const Series& series, const std::string& path) {
  if (series.stroke == Stroke::markers || series.stroke == Stroke::dots) return "";
  std::string_view dashes = "none";
  if (is_guide(series)) dashes = series.stroke == Stroke::dashed ? "6 4" : "1.5 3";
  return fmt::format(
      "<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{}\" stroke-dasharray=\"{}\"/>\n", path,
      is_guide(series) ? std::string(guide_colour) : colour_of(series.style), series.bold ? 2.5 : 1.5,
      dashes);
}

std::string markers_svg(const Series& series, const std::vector<Pixel>& centres) {
  if (is_guide(series) || series.stroke == Stroke::line) return "";
  const double size = series.stroke == Stroke::dots ? 0.45 : series.stroke == Stroke::markers ? 1.4 : 1;
  std::string path;
  for (const Pixel& centre : centres) {
    path += fmt::format("M{:.1f} {:.1f}{}", centre.x / size, centre.y / size,
                        marker_shapes[series.style % marker_shapes.size()]);
  }
  return fmt::format(
      "<path d=\"{}\" transform=\"scale({})\" fill=\"none\" stroke=\"{}\" stroke-width=\"{}\"/>\n", path,
      size, colour_of(series.style), series.stroke == Stroke::dots ? 2.2 : 1.5);
}

std::string marked_svg(const std::string& path) {
  return fmt::format("<path d=\"{}\" stroke=\"{}\" stroke-dasharray=\"4 3\"/>\n", path, palette[3]);
}

std::vector<double> coordinates(const Plot& plot, double PlotPoint::* which) {
  std::vector<double> values;
  for (const Series& series : plot.series) {
    for (const PlotPoint& point : series.points) {
      if (!std::isnan(point.x) && !std::isnan(point.y)) values.push_back(point.*which);
    }
  }
  return values;
}

class Drawing {
 public:
  explicit Drawing(const Plot& plot)
      : plot_(plot),
        x_(plot.x, coordinates(plot, &PlotPoint::x)),
        y_(plot.y, coordinates(plot, &PlotPoint::y)),
        bottom_(plot.height - below_frame) {}

  [[nodiscard]] std::string axes() const {
    std::string grid;
    std::string text;
    for (const Scale::Tick& tick : x_.ticks()) {
      const double x = across(tick.place);
      grid += fmt::format("M{:.1f} {}V{}", x, frame_top, bottom_ + 4);
      text += fmt::format("<text x=\"{:.1f}\" y=\"{}\" text-anchor=\"middle\">{}</text>\n", x, bottom_ + 20,
                          tick.markup);
    }
    for (const Scale::Tick& tick : y_.ticks()) {
      const double y = down(tick.place);
      grid += fmt::format("M{} {:.1f}H{}", frame_left - 4, y, frame_right);
      text += fmt::format("<text x=\"{}\" y=\"{:.1f}\" text-anchor=\"end\">{}</text>\n", frame_left - 7,
                          y + 4, tick.markup);
    }
    return fmt::format(R"svg(<path d="{}" stroke="#e4e4e4"/>
<rect x="{}" y="{}" width="{}" height="{}" fill="none" stroke="#444"/>
{}<text class="x-label" x="{}" y="{}" text-anchor="middle" font-size="13">{}</text>
<text class="y-label" transform="translate(17 {}) rotate(-90)" text-anchor="middle" font-size="13">{}</text>
)svg",
                       grid, frame_left, frame_top, frame_right - frame_left, bottom_ - frame_top, text,
                       (frame_left + frame_right) / 2, bottom_ + 42, markup(x_.label()),
                       (frame_top + bottom_) / 2, markup(y_.label()));
  }

  [[nodiscard]] std::string series(const Series& series) const {
    std::string path;
    std::vector<Pixel> centres;
    bool joined = false;
    for (const PlotPoint& point : series.points) {
      const bool drawn = !std::isnan(point.x) && !std::isnan(point.y);
      if (drawn) {
        centres.push_back({across(x_.place(point.x)), down(y_.place(point.y))});
        path += fmt::format("{}{:.1f} {:.1f}", joined ? 'L' : 'M', centres.back().x, centres.back().y);
      }
      joined = drawn;
    }
    return line_svg(series, path) + markers_svg(series, centres);
  }

  /// Knots too close to draw apart share a marker, and the number over it counts them all.
  [[nodiscard]] std::string knots() const {
    std::string svg;
    for (std::size_t i = 0; i < plot_.knots.size();) {
      const double x = across(x_.place(plot_.knots[i]));
      const std::size_t first = i;
      while (i < plot_.knots.size() && across(x_.place(plot_.knots[i])) - x < 2) ++i;
      svg += fmt::format("<path d=\"M{:.1f} {}{}\" fill=\"{}\"/>\n", x, bottom_, knot_shape, guide_colour);
      if (i - first == 1) continue;
      svg += fmt::format("<text x=\"{:.1f}\" y=\"{}\" font-size=\"10\">{}</text>\n", x + 4, bottom_ - 4,
                         i - first);
    }
    if (plot_.marked) {
      svg += marked_svg(fmt::format("M{:.1f} {}V{}", across(x_.place(*plot_.marked)), frame_top, bottom_));
    }
    return svg;
  }

 private:
  static double across(double place) {
    return frame_left + inset + place * (frame_right - frame_left - 2 * inset);
  }
  [[nodiscard]] double down(double place) const {
    const int foot = bottom_ - (plot_.knots.empty() ? inset : 2 * inset);
    return foot - place * (foot - frame_top - inset);
  }

  const Plot& plot_;
  Scale x_;
  Scale y_;
  int bottom_;
};

std::string legend_svg(const Plot& plot) {
  constexpr std::size_t longest = 30;
  // The end of a name tells its precision, so the middle goes.
  const auto shortened = [](const std::string& name) {
    const auto whole_character = [&](std::size_t at) {
      while (at > 0 && (static_cast<unsigned char>(name[at]) & 0xC0U) == 0x80U) --at;
      return at;
    };
    return name.substr(0, whole_character(14)) + "…" + name.substr(whole_character(name.size() - 11));
  };
  std::string svg;
  int y = frame_top + 10;
  const auto entry = [&](const std::string& sample, const std::string& name) {
    svg += fmt::format("{}<text x=\"{}\" y=\"{}\">{}</text>\n", sample, legend_left + 34, y + 4,
                       markup(name.size() > longest ? shortened(name) : name));
    y += legend_step;
  };
  for (const Series& series : plot.series) {
    entry(line_svg(series, fmt::format("M{} {}h28", legend_left, y)) +
              markers_svg(series, {{legend_left + 14, static_cast<double>(y)}}),
          series.name);
  }
  if (plot.marked) entry(marked_svg(fmt::format("M{} {}v18", legend_left + 14, y - 9)), plot.marked_name);
  if (!plot.knots.empty()) {
    entry(
        fmt::format("<path d=\"M{} {}{}\" fill=\"{}\"/>", legend_left + 14, y + 4, knot_shape, guide_colour),
        "knots, and how many");
  }
  return "<g class=\"legend\">\n" + svg + "</g>\n";
}

}  // namespace

std::string to_svg(const Plot& plot) {
  const Drawing drawing(plot);
  const int legend_height = frame_top + legend_step * static_cast<int>(plot.series.size() + 2);
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" role="img")"
      R"( font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#1a1a1a">
<title>{2}</title>
<rect width="{0}" height="{1}" fill="#fff"/>
<text x="{3}" y="22" font-size="14" font-weight="bold">{2}</text>
)",
      svg_width, std::max(plot.height, legend_height), markup(plot.title), frame_left);
  svg += drawing.axes() + drawing.knots();
  // The first series matters most after the bold ones, so it is drawn last before them.
  for (const bool bold : {false, true}) {
    for (auto series = plot.series.rbegin(); series != plot.series.rend(); ++series) {
      if (series->bold == bold) svg += drawing.series(*series);
    }
  }
  return svg + legend_svg(plot) + "</svg>\n";
}

}  // namespace splinecert::reports
