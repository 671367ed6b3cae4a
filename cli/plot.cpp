#include "cli/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "cli/text.hpp"

namespace pgf::cli {
namespace {

constexpr double kTextBarColumns = 40;

constexpr double kWidth = 640;
constexpr double kPanelHeight = 360;
constexpr double kLeft = 76;
constexpr double kRight = kWidth - 24;
constexpr double kTop = 52;
constexpr double kBottom = kPanelHeight - 52;
// Blue and orange stay apart for colour-blind readers and in greyscale.
constexpr std::string_view kValueColour = "#2b6cb0";
constexpr std::string_view kLowerColour = "#f0a030";

bool is_bound(const Histogram& histogram) { return !histogram.lower.empty(); }

double at(const std::vector<double>& values, std::size_t index) {
  return index < values.size() ? values[index] : 0;
}

double largest(const Histogram& histogram) {
  double result = 0;
  for (const auto* values : {&histogram.values, &histogram.lower})
    for (const double value : *values)
      if (std::isfinite(value)) result = std::max(result, value);
  return result > 1e-300 ? result : 1;
}

/// How much of a full bar `value` fills. An infinite bound fills all of it.
double share(double value, double full) { return value > 0 ? std::min(value / full, 1.0) : 0; }

/// With six digits: after the point if `fixed`, and else significant ones. A bound is rounded outward, down
/// for the direction -1 and up for 1.
std::string rounded(double value, int direction, bool fixed) {
  const auto print = [fixed](double x) {
    return fixed ? fmt::format("{:.6f}", x) : fmt::format("{:.6g}", x);
  };
  std::string nearest = print(value);
  const std::optional<double> shown = parse_number(nearest);
  if (!shown || (*shown - value) * direction >= 0) return nearest;
  const double last_digit = fixed ? 1e-6 : std::pow(10, std::floor(std::log10(std::abs(value))) - 5);
  return print(*shown + direction * last_digit);
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5})
    if (factor * power >= least) return factor * power;
  return 10 * power;
}

std::string label(double x, double y, std::string_view anchor, const std::string& text,
                  std::string_view attributes = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y, anchor,
                     attributes, escape_xml(text));
}

std::string line(double x1, double y1, double x2, double y2, std::string_view colour) {
  return fmt::format("<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" stroke=\"{}\"/>\n", x1, y1, x2, y2, colour);
}

std::string box(double x, double y, double width, double height, std::string_view colour,
                const std::string& tooltip) {
  return fmt::format(
      "<rect x=\"{:.2f}\" y=\"{:.2f}\" width=\"{:.2f}\" height=\"{:.2f}\" "
      "fill=\"{}\"><title>{}</title></rect>\n",
      x, y, width, height, colour, escape_xml(tooltip));
}

std::string legend() {
  const auto entry = [](double x, std::string_view colour, const std::string& text) {
    return box(x, 32, 11, 11, colour, text) + label(x + 16, 42, "start", text);
  };
  return entry(kRight - 310, kValueColour, "upper bound") +
         entry(kRight - 190, kLowerColour, "lower bound, by unrolling");
}

std::string panel(const Histogram& histogram) {
  const double step = round_step(largest(histogram) / 5);
  const int ticks = static_cast<int>(std::ceil(largest(histogram) / step - 1e-9));
  const std::size_t count = std::max<std::size_t>(histogram.values.size(), 1);
  const double slot = (kRight - kLeft) / static_cast<double>(count);
  const auto labelled_every = static_cast<std::size_t>(round_step(std::max(1.0, 30 / slot)));

  std::string svg = label(kLeft, 22, "start", "Distribution of " + histogram.variable,
                          R"( font-size="15" font-weight="bold")");
  if (is_bound(histogram)) svg += legend();
  for (int tick = 0; tick <= ticks; ++tick) {
    const double y = kBottom - (kBottom - kTop) * tick / ticks;
    svg += line(kLeft, y, kRight, y, "#ddd") +
           label(kLeft - 8, y + 4, "end", fmt::format("{:.3g}", tick * step));
  }
  for (std::size_t value = 0; value < histogram.values.size(); ++value) {
    const double left = kLeft + slot * static_cast<double>(value);
    const double width = slot * (is_bound(histogram) ? 0.4 : 0.8);
    const auto bar = [&](double x, double probability, std::string_view colour, int direction) {
      const char* relation = direction == 0 ? "≈" : (direction > 0 ? "≤" : "≥");
      const double height = (kBottom - kTop) * share(probability, ticks * step);
      return box(x, kBottom - height, width, height, colour,
                 fmt::format("Pr[{} = {}] {} {}", histogram.variable, value, relation,
                             rounded(probability, direction, false)));
    };
    svg += bar(left + slot * 0.1, histogram.values[value], kValueColour, is_bound(histogram) ? 1 : 0);
    if (is_bound(histogram)) svg += bar(left + slot * 0.5, at(histogram.lower, value), kLowerColour, -1);
    if (value % labelled_every == 0)
      svg += label(left + slot / 2, kBottom + 18, "middle", std::to_string(value));
  }
  svg += line(kLeft, kTop, kLeft, kBottom, "#222") + line(kLeft, kBottom, kRight, kBottom, "#222");
  svg += label((kLeft + kRight) / 2, kBottom + 40, "middle", "final value of " + histogram.variable);
  return svg + label(-(kTop + kBottom) / 2, 20, "middle", "probability", " transform=\"rotate(-90)\"");
}

}  // namespace

std::string histogram_text(const Histogram& histogram) {
  std::string text = fmt::format("distribution of {}{}:\n", histogram.variable,
                                 is_bound(histogram) ? " (# lower bound by unrolling, - upper bound)" : "");
  const double full = largest(histogram);
  const auto columns = [full](double value) {
    return static_cast<std::size_t>(std::lround(kTextBarColumns * share(value, full)));
  };
  const std::size_t digits = std::to_string(std::max<std::size_t>(histogram.values.size(), 1) - 1).size();
  for (std::size_t value = 0; value < histogram.values.size(); ++value) {
    const double upper = histogram.values[value];
    const double lower = is_bound(histogram) ? at(histogram.lower, value) : upper;
    std::string bar(columns(lower), '#');
    bar.resize(std::max(bar.size(), columns(upper)), '-');
    const std::string range = is_bound(histogram)
                                  ? rounded(lower, -1, true) + " to " + rounded(upper, 1, true)
                                  : rounded(upper, 0, true);
    text += fmt::format("  {:>{}}  {}{}{}\n", value, digits, range, bar.empty() ? "" : "  ", bar);
  }
  return text;
}

std::string histograms_svg(const std::vector<Histogram>& histograms) {
  std::string svg = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:g}\" height=\"{1:g}\" viewBox=\"0 0 {0:g} "
      "{1:g}\" "
      "font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n"
      "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n",
      kWidth, kPanelHeight * static_cast<double>(histograms.size()));
  double top = 0;
  for (const Histogram& histogram : histograms) {
    svg += fmt::format("<g transform=\"translate(0 {:g})\">\n{}</g>\n", top, panel(histogram));
    top += kPanelHeight;
  }
  return svg + "</svg>\n";
}

}  // namespace pgf::cli
