#include "certificates/latex/display.hpp"

#include <algorithm>
#include <array>

namespace pgf::latex {
namespace {

// In em. The narrowest common page, that of LNCS, is 34 em wide.
constexpr double kLine = 33;
constexpr double kMaxLeftSide = 8;
constexpr double kMaxAppended = 7;
constexpr double kMaxPrinted = 12 * kLine;
constexpr double kSign = 1.5;

/// Two equal formulas that consist of the same characters differ only in the order of their parts.
bool is_rearranged(const Math& a, const Math& b) {
  std::array texts{a.written(), b.written()};
  for (std::string& text : texts) std::ranges::sort(text);
  return texts[0] == texts[1];
}

std::vector<Row> without_repeats(const std::vector<Row>& rows) {
  std::vector<Row> kept;
  for (const Row& row : rows) {
    if (kept.empty() || !row.left.tex.empty() || row.sign != "=" ||
        !is_rearranged(row.right, kept.back().right))
      kept.push_back(row);
  }
  return kept;
}

std::vector<Row> packed(const std::vector<Row>& rows, double room) {
  double width = 0;
  for (const Row& row : rows) width += kSign + row.right.width;
  std::vector<Row> lines;
  for (const Row& row : rows) {
    const bool joins =
        !lines.empty() && row.left.tex.empty() &&
        (width <= room ||
         (row.right.width <= kMaxAppended &&
          (row.right.width < 1 || lines.back().right.width + row.right.width + 2 * kSign <= room)));
    if (joins && is_printable(lines.back().right)) {
      lines.back().right = related(lines.back().right, "\\allowbreak{}" + row.sign + "\\nobreak", row.right);
    } else {
      lines.push_back(row);
    }
  }
  return lines;
}

/// A formula that does not fit becomes a ragged paragraph, in which TeX finds the breaks.
std::string fitted(const Math& formula, const std::string& end, double room) {
  if (!is_printable(formula)) return "\\text{(a formula that is too long to print)}" + end;
  std::string text = formula.written() + end;
  if (formula.width > room) {
    return "\\parbox[t]{0." + std::to_string(static_cast<int>(100 * room / (kLine + 2))) +
           "\\linewidth}{\\raggedright\\hangindent=1em\\lineskiplimit=3pt\\lineskip=3pt$\\displaystyle " +
           text + "$}";
  }
  for (const std::string_view hint : {"\\allowbreak{}", "\\allowbreak ", "\\nobreak"})
    for (std::size_t at = 0; (at = text.find(hint, at)) != std::string::npos;) text.erase(at, hint.size());
  return text;
}

}  // namespace

bool is_printable(const Math& value) { return value.width <= kMaxPrinted; }

std::string display(const std::vector<Row>& rows, const std::string& punctuation) {
  double left = 0;
  for (const Row& row : rows) left = std::max(left, row.left.width);
  const bool beside = left <= kMaxLeftSide || std::ranges::all_of(rows, [&](const Row& row) {
                        return left + kSign + row.right.width <= kLine;
                      });
  const double room = kLine - kSign - (beside ? left : 1);
  const std::vector<Row> lines = packed(without_repeats(rows), room);
  std::string text = "\\begin{align*}\n";
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Row& line = lines[i];
    if (!line.left.tex.empty())
      text += (beside ? "  " : "  &") + fitted(line.left, "", kLine) + (beside ? "\n" : " \\\\\n");
    const bool ends = i + 1 == lines.size();
    const std::string end = ends ? punctuation : (lines[i + 1].left.tex.empty() ? "" : ",");
    text += (beside ? "    &" : "    &\\quad") + line.sign + " " + fitted(line.right, end, room) +
            (ends ? "\n" : " \\\\\n");
  }
  return text + "\\end{align*}\n";
}

}  // namespace pgf::latex
