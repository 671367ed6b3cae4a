#include "certificates/latex/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "frontend/text.hpp"

namespace pgf::latex {
namespace {

constexpr std::size_t kListingWidth = 66;
constexpr std::size_t kCodePointWidth = 8;
constexpr int kMaxListingRows = 400;

constexpr auto kSpellings = std::to_array<std::pair<char32_t, std::string_view>>({
    {U'\\', "\\textbackslash{}"},
    {U'^', "\\textasciicircum{}"},
    {U'~', "\\textasciitilde{}"},
    {U'<', "\\textless{}"},
    {U'>', "\\textgreater{}"},
    {U'|', "\\textbar{}"},
    {U'"', "{\\ttfamily\\char34}"},
    {U'`', "\\textasciigrave{}"},
    {U'[', "{[}"},
    {U']', "{]}"},
    {U'*', "{*}"},
    {U'-', "-{}"},
    {U'≤', "$\\le$"},
    {U'≥', "$\\ge$"},
    {U'≠', "$\\ne$"},
    {U'∞', "$\\infty$"},
    {U'∧', "$\\land$"},
    {U'∨', "$\\lor$"},
    {U'¬', "$\\lnot$"},
    {U'·', "$\\cdot$"},
    {U'−', "$-$"},
    {U'–', "--"},
    {U'—', "---"},
    {U'’', "'"},
});

bool is_among(char32_t code, std::u32string_view set) { return set.find(code) != std::u32string_view::npos; }

/// File names need not be UTF-8.
std::u32string characters(std::string_view text) {
  std::u32string result;
  for (std::size_t offset = 0; offset < text.size();) {
    const auto code = read_utf8(text, offset);
    if (!code) ++offset;
    result += code.value_or(U'\uFFFD');
  }
  return result;
}

std::string spelled(char32_t code) {
  const auto* spelling = std::ranges::find(kSpellings, code, [](const auto& entry) { return entry.first; });
  if (spelling != kSpellings.end()) return std::string(spelling->second);
  if (code < ' ' || code == 0x7F || code == 0xA0) return " ";
  if (code > 0x7F && (code < 0xC0 || code > 0xFF || is_among(code, U"ÐÞðþ")))
    return fmt::format("{{[}}U+{:04X}{{]}}", static_cast<unsigned>(code));
  std::string result = is_among(code, U"#$%&_{}") ? "\\" : "";
  append_utf8(result, code);
  return result;
}

/// Typewriter fonts have each ASCII character in its own slot.
std::string typed(std::u32string_view row) {
  std::string result;
  for (const char32_t code : row) {
    if (is_among(code, U"\\{}<>|_^~\"")) {
      result += fmt::format("{{\\char{}}}", static_cast<unsigned>(code));
    } else if (is_among(code, U" \t")) {
      result += code == ' ' ? "\\ " : "\\ \\ ";
    } else {
      result += spelled(code) + (is_among(code, U",'") ? "{}" : "");  // Two of them would form a ligature.
    }
  }
  return result;
}

}  // namespace

std::string escape(std::string_view text) {
  std::string result;
  for (const char32_t code : characters(text)) result += spelled(code);
  return result;
}

std::string listing(std::string_view source) {
  const std::u32string all = characters(source.substr(0, source.find_last_not_of(" \t\n") + 1));
  std::string result = "\\nopagebreak\\begin{flushleft}\\small\\ttfamily\\frenchspacing\n";
  int rows = 0;
  std::u32string_view rest = all;
  while (!rest.empty() && rows < kMaxListingRows) {
    std::u32string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    for (bool first = true; (first || !line.empty()) && rows < kMaxListingRows; first = false, ++rows) {
      std::size_t end = 0;
      for (std::size_t width = first ? 0 : 4; end < line.size() && width < kListingWidth; ++end)
        width += spelled(line[end]).starts_with("{[}U+") ? kCodePointWidth : (line[end] == '\t' ? 2 : 1);
      const std::size_t space = line.rfind(' ', end);
      if (end < line.size() && space != std::u32string_view::npos && space > end / 2) end = space + 1;
      result +=
          fmt::format("\\quad{}\\mbox{{{}}}\\par\n", first ? "" : "\\qquad", typed(line.substr(0, end)));
      line.remove_prefix(end);
    }
  }
  if (rows == kMaxListingRows) result += "\\textrm{\\dots\\ (the certificate has the whole text)}\n";
  return result + "\\end{flushleft}\n";
}

}  // namespace pgf::latex
