#include "write/plot.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <vector>

#include "escape.h"

namespace sdc::cli {
namespace {

// In pixels. The two panels share the vertical axis.
constexpr double kWidth = 900, kHeight = 500, kTop = 72, kBottom = 440;
struct Panel {
  double left, right;

  double x(double fraction) const { return left + fraction * (right - left); }
};
constexpr Panel kSpectrum{96, 630}, kDensity{670, 868};
constexpr Index kMostDots = 150, kMostBins = 92;
constexpr std::size_t kLongestTitle = 80;
constexpr const char* kInk = "#1f5fa8";

double y_at(double fraction) { return kBottom - fraction * (kBottom - kTop); }

struct Tick {
  double fraction;
  std::string label;
};

// Round numbers in [low, high]: about `wanted` of them, at least `least_step` apart.
std::vector<double> round_numbers(double low, double high, double wanted, double least_step = 0) {
  const double rough = std::max(high / wanted - low / wanted, least_step);
  const double decade = std::pow(10.0, std::floor(std::log10(rough)));
  if (!(decade > 0)) return {low};
  const double ratio = rough / decade;
  const double step = decade * (ratio < 1.5 ? 1 : ratio < 3.5 ? 2 : ratio < 7.5 ? 5 : 10);
  std::vector<double> numbers;
  const double start = std::ceil(low / step);
  for (int k = 0; k < 3 * wanted && (start + k) * step <= high; ++k) numbers.push_back((start + k) * step + 0.0);
  return numbers;
}

std::vector<Tick> count_ticks(double low, double high, double wanted) {
  std::vector<Tick> ticks;
  for (const double count : round_numbers(low, high, wanted, 1)) {
    ticks.push_back({(count - low) / (high - low), fmt::format("{:.0f}", count)});
  }
  return ticks;
}

// Logarithmic where a linear axis would press half of a positive spectrum into its lowest few pixels; measured from
// the least eigenvalue where the spectrum is too narrow for short labels.
class ValueAxis {
 public:
  explicit ValueAxis(std::span<const double> w) {
    const auto [least, greatest] = std::minmax(w.front(), w.back());
    logarithmic_ = least > 0 && w[w.size() / 2] < 0.01 * greatest;
    const double size = std::max(std::abs(least), std::abs(greatest));
    if (least < greatest && greatest - least < 1e-4 * size) origin_ = least;
    low_ = coordinate(least);
    high_ = coordinate(greatest);
    if (low_ < high_) return;
    // One value, in the middle if the doubles reach so far.
    const double margin = size > 1e-300 ? size / 2 : 1;
    if (std::isfinite(low_ - margin)) low_ -= margin;
    if (std::isfinite(high_ + margin)) high_ += margin;
  }

  // From 0 to 1.
  double share(double value) const { return share_of(coordinate(value)); }
  // The same on an axis with some room at both ends.
  static double padded(double share) { return 0.03 + 0.94 * share; }

  std::vector<Tick> ticks() const {
    std::vector<Tick> ticks;
    // The room at the ends lets a spectrum that stops just short of a round number show it.
    const double room = high_ / 50 - low_ / 50;
    const bool has_room = !logarithmic_ && std::isfinite(low_ - room) && std::isfinite(high_ + room);
    for (const double at :
         round_numbers(has_room ? low_ - room : low_, has_room ? high_ + room : high_, 6, logarithmic_ ? 1 : 0)) {
      ticks.push_back({padded(share_of(at)), fmt::format("{:.7g}", logarithmic_ ? std::pow(10.0, at) : at)});
    }
    return ticks;
  }

  std::string name(std::string_view noun) const {
    if (origin_ != 0) return fmt::format("{} {} {}", noun, origin_ > 0 ? "−" : "+", std::abs(origin_));
    return fmt::format("{}{}", noun, logarithmic_ ? " (logarithmic scale)" : "");
  }

 private:
  double coordinate(double value) const { return logarithmic_ ? std::log10(value) : value - origin_; }
  double share_of(double at) const {
    const double scale = std::isfinite(high_ - low_) ? 1 : 0.5;
    return (scale * at - scale * low_) / (scale * high_ - scale * low_);
  }

  bool logarithmic_ = false;
  double origin_ = 0, low_ = 0, high_ = 0;
};

std::string label(double x, double y, std::string_view text, std::string_view attributes = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\"{}>{}</text>\n", x, y, attributes, xml_text(text));
}

std::string frame(Panel panel, const std::vector<Tick>& across, const std::vector<Tick>& up, std::string_view name) {
  std::string grid, labels;
  for (const auto& tick : up) grid += fmt::format("M{} {:.1f}H{}", panel.left, y_at(tick.fraction), panel.right);
  for (const auto& tick : across) {
    grid += fmt::format("M{:.1f} {}V{}", panel.x(tick.fraction), kTop, kBottom);
    labels += label(panel.x(tick.fraction), kBottom + 18, tick.label);
  }
  return fmt::format("<path d=\"{}\" stroke=\"#e4e4e4\"/>\n<path d=\"M{} {}V{}H{}\" fill=\"none\" stroke=\"#555\"/>\n",
                     grid, panel.left, kTop, kBottom, panel.right) +
         labels + label(panel.x(0.5), kBottom + 42, name);
}

std::string spectrum_panel(std::span<const double> w, Index first, const ValueAxis& axis) {
  const Index count = std::ssize(w);
  const double low = static_cast<double>(first) - 0.5, high = low + static_cast<double>(count);
  std::string svg = frame(kSpectrum, count_ticks(low, high, 5), axis.ticks(), "index");
  std::string path;
  double last_x = -HUGE_VAL, last_y = 0;
  for (Index k = 0; k < count; ++k) {
    const double x = kSpectrum.x((k + 0.5) / count), y = y_at(ValueAxis::padded(axis.share(w[k])));
    if (count <= kMostDots) {
      svg += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"3\" fill=\"{}\"/>\n", x, y, kInk);
      continue;
    }
    // The curve is monotone, so one point for each pixel it moves bounds their number. Gaps stay empty.
    if (k + 1 < count && x - last_x < 1 && std::abs(last_y - y) < 1) continue;
    const bool after_gap = k == 0 || std::abs(axis.share(w[k]) - axis.share(w[k - 1])) * (kBottom - kTop) > 4;
    path += fmt::format("{}{:.1f} {:.1f}{}", after_gap ? 'M' : 'L', x, y, after_gap ? "h.1" : "");
    last_x = x;
    last_y = y;
  }
  if (path.empty()) return svg;
  return svg + fmt::format(
                   "<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"2.5\" stroke-linecap=\"round\" "
                   "stroke-linejoin=\"round\"/>\n",
                   path, kInk);
}

std::string density_panel(std::span<const double> w, const ValueAxis& axis) {
  const Index bins = std::clamp<Index>(std::lround(std::sqrt(w.size())), 15, kMostBins);
  std::vector<Index> counts(bins);
  for (const double value : w) ++counts[std::clamp<Index>(static_cast<Index>(axis.share(value) * bins), 0, bins - 1)];
  const double most = 1.05 * static_cast<double>(*std::max_element(counts.begin(), counts.end()));
  std::string path;
  for (Index bin = 0; bin < bins; ++bin) {
    if (counts[bin] == 0) continue;
    const auto edge = [&](Index k) { return y_at(ValueAxis::padded(static_cast<double>(k) / bins)); };
    const double end = std::max(kDensity.x(counts[bin] / most), kDensity.left + 1.5);
    path += fmt::format("M{0} {1:.1f}H{2:.1f}V{3:.1f}H{0}z", kDensity.left, edge(bin), end, edge(bin + 1));
  }
  return frame(kDensity, count_ticks(0, most, 2.5), axis.ticks(),
               fmt::format("density (count in each of {} bins)", bins)) +
         fmt::format("<path d=\"{}\" fill=\"{}\" fill-opacity=\".75\"/>\n", path, kInk);
}

// The end of a long path says more than its start.
std::string shortened(std::string_view title) {
  if (title.size() <= kLongestTitle) return std::string(title);
  title.remove_prefix(title.size() - kLongestTitle);
  while (!title.empty() && (title[0] & 0xC0) == 0x80) title.remove_prefix(1);
  return fmt::format("…{}", title);
}

}  // namespace

std::string spectrum_svg(std::span<const double> values, Index first, std::string_view title, std::string_view noun) {
  std::string svg = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
      "font-family=\"sans-serif\" font-size=\"13\" text-anchor=\"middle\" fill=\"#222\">\n"
      "<title>{3}{4}s of {2}</title>\n<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n",
      kWidth, kHeight, xml_text(shortened(title)), static_cast<char>(std::toupper(noun[0])), noun.substr(1));
  svg += label(kSpectrum.left, 30, shortened(title), R"( text-anchor="start" font-size="17")");
  const auto subtitle = [](std::string_view text) {
    return label(kSpectrum.left, 52, text, R"( text-anchor="start" fill="#666")");
  };
  if (values.empty()) return svg + subtitle(fmt::format("no {}s", noun)) + "</svg>\n";

  svg += subtitle(values.size() == 1 ? fmt::format("1 {}, {:.6g}", noun, values.front())
                                     : fmt::format("{} {}s, from {:.6g} to {:.6g}", values.size(), noun, values.front(),
                                                   values.back()));
  const ValueAxis axis(values);
  for (const auto& tick : axis.ticks()) {
    svg += label(kSpectrum.left - 8, y_at(tick.fraction) + 4, tick.label, R"( text-anchor="end")");
  }
  svg += label(-y_at(0.5), 20, axis.name(noun), R"x( transform="rotate(-90)")x");
  return svg + spectrum_panel(values, first, axis) + density_panel(values, axis) + "</svg>\n";
}

}  // namespace sdc::cli
