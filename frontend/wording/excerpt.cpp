// The source line that an error points at, as a terminal should show it.
#include <algorithm>
#include <array>
#include <utility>

#include "frontend/source.hpp"
#include "frontend/text.hpp"

namespace pgf {
namespace {

constexpr std::size_t kShownBefore = 60;
constexpr std::size_t kShown = 100;

using Range = std::pair<char32_t, char32_t>;
constexpr auto kZeroWidth = std::to_array<Range>(
    {{0x0300, 0x036F}, {0x200B, 0x200F}, {0x2060, 0x2064}, {0xFE00, 0xFE0F}, {0xFEFF, 0xFEFF}});
constexpr auto kDoubleWidth = std::to_array<Range>({{0x1100, 0x115F},
                                                    {0x2E80, 0xA4CF},
                                                    {0xAC00, 0xD7A3},
                                                    {0xF900, 0xFAFF},
                                                    {0xFE30, 0xFE6F},
                                                    {0xFF00, 0xFF60},
                                                    {0xFFE0, 0xFFE6},
                                                    {0x1F300, 0x1FAFF},
                                                    {0x20000, 0x3FFFD}});
/// These would move the terminal's cursor or reorder the line.
constexpr auto kControls =
    std::to_array<Range>({{0x00, 0x1F}, {0x7F, 0x9F}, {0x2028, 0x202E}, {0x2066, 0x2069}});

template <std::size_t N>
bool within(const std::array<Range, N>& ranges, char32_t c) {
  return std::ranges::any_of(ranges, [c](const Range& r) { return r.first <= c && c <= r.second; });
}

/// Appends the character as a terminal should show it, and returns its width there.
std::size_t show(std::string& line, char32_t character) {
  if (character == U'\t') {
    line += "    ";
    return 4;
  }
  append_utf8(line, within(kControls, character) ? U'\uFFFD' : character);
  return within(kZeroWidth, character) ? 0 : within(kDoubleWidth, character) ? 2 : 1;
}

}  // namespace

std::vector<std::string> InputError::details() const {
  std::vector<std::string> lines;
  const std::u32string characters =
      location_.source ? characters_of_line(location_.source->text, location_.line) : U"";
  if (!characters.empty()) {
    const auto at = std::min(static_cast<std::size_t>(std::max(location_.column, 1) - 1), characters.size());
    const std::size_t first = characters.size() > kShown && at > kShownBefore ? at - kShownBefore : 0;
    const std::size_t last = std::min(characters.size(), first + kShown);
    std::string line = first > 0 ? "..." : "";
    std::size_t indent = line.size();
    for (std::size_t i = first; i < last; ++i) {
      const std::size_t width = show(line, characters[i]);
      if (i < at) indent += width;
    }
    if (last < characters.size()) line += "...";
    lines.push_back(std::move(line));
    lines.push_back(std::string(indent, ' ') + "^");
  }
  if (!fix_.empty()) lines.push_back("fix: " + fix_);
  return lines;
}

}  // namespace pgf
