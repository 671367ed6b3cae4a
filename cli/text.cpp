#include "cli/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "frontend/text.hpp"

namespace pgf::cli {
namespace {

constexpr char32_t kReplacement = 0xFFFD;
constexpr std::string_view kSpaces = " \t\r\n";

struct Character {
  char32_t code;
  std::string_view bytes;
};

/// Removes the first character from nonempty `text`. File names need not be UTF-8.
Character take_character(std::string_view& text) {
  std::size_t size = 0;
  const auto code = read_utf8(text, size);
  const Character result = code ? Character{*code, text.substr(0, size)} : Character{kReplacement, "\uFFFD"};
  text.remove_prefix(code ? size : 1);
  return result;
}

constexpr auto kLatexSpellings = std::to_array<std::pair<char32_t, std::string_view>>({
    {U'\\', "\\textbackslash{}"},
    {U'^', "\\textasciicircum{}"},
    {U'~', "\\textasciitilde{}"},
    {U'<', "\\textless{}"},
    {U'>', "\\textgreater{}"},
    {U'|', "\\textbar{}"},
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

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result)
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  return result;
}

std::string_view trim(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

std::string without_spaces(std::string_view text) {
  std::string result(text);
  std::erase_if(result, [](char c) { return kSpaces.find(c) != std::string_view::npos; });
  return result;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string result;
  for (const std::string& part : parts) result.append(&part == parts.data() ? "" : separator).append(part);
  return result;
}

std::string indented(std::string_view text, std::size_t spaces) {
  std::string result;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    result.append(line.empty() ? 0 : spaces, ' ').append(line).append("\n");
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return result;
}

std::optional<double> parse_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string escape_xml(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto [code, bytes] = take_character(text);
    if (code == '&') {
      result += "&amp;";
    } else if (code == '<') {
      result += "&lt;";
    } else if (code == '>') {
      result += "&gt;";
    } else if (code == '"') {
      result += "&quot;";
    } else {
      const bool forbidden = (code < ' ' && code != '\n' && code != '\t') || code == 0xFFFE || code == 0xFFFF;
      result += forbidden ? "\uFFFD" : bytes;
    }
  }
  return result;
}

std::string escape_latex(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto [code, bytes] = take_character(text);
    const auto* spelling = std::ranges::find(kLatexSpellings, code, [](const auto& s) { return s.first; });
    if (spelling != kLatexSpellings.end()) {
      result += spelling->second;
    } else if (code < ' ' || code == 0x7F || code == 0xA0) {
      result += ' ';
    } else if (std::u32string_view(U"#$%&_{}").find(code) != std::u32string_view::npos) {
      result.append("\\").append(bytes);
    } else if (code < 0x7F || (code >= 0xC0 && code <= 0xFF)) {
      result += bytes;
    } else {
      result += fmt::format("{{[}}U+{:04X}{{]}}", static_cast<unsigned>(code));
    }
  }
  return result;
}

}  // namespace pgf::cli
