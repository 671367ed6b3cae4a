#include "frontend/symbols.hpp"

#include <array>
#include <optional>
#include <utility>

#include "frontend/text.hpp"

namespace pgf {
namespace {

/// A trailing space keeps a symbol from joining the next one into another token.
constexpr auto kSpellings = std::to_array<std::pair<std::u32string_view, std::string_view>>({
    {U"\u00AD\u200B\u200C\u200D\u200E\u200F\u2060\uFEFF", ""},
    {U"\u00A0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u202F\u205F\u3000", " "},
    {U"≤⩽≦", "<="},
    {U"≥⩾≧", ">="},
    {U"≠", " !="},
    {U"∧", "& "},
    {U"∨", "||"},
    {U"¬", " not "},
    {U"·×⋅∙∗•", "* "},
    {U"÷∕⁄", "/ "},
    {U"−–—‐‑‒", "-"},
    {U"ˆ", "^"},
    {U"∶", ":"},
    {U"∞", "\\infty "},
    {U"≔", ":="},
    {U"√", " sqrt "},
    {U"½", " (1/2)"},
    {U"⅓", " (1/3)"},
    {U"⅔", " (2/3)"},
    {U"¼", " (1/4)"},
    {U"¾", " (3/4)"},
    {U"ﬀ", "ff"},
    {U"ﬁ", "fi"},
    {U"ﬂ", "fl"},
    {U"ﬃ", "ffi"},
    {U"ﬄ", "ffl"},
    {U"ﬅﬆ", "st"},
    {U"ℎ", "h"},
});

std::optional<char> superscript(char32_t character) {
  const std::size_t at = std::u32string_view(U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻").find(character);
  if (at == std::u32string_view::npos) return std::nullopt;
  return "0123456789+-"[at];
}

std::string spelling(char32_t character) {
  const auto shifted = [character](char32_t from, char to) {
    return std::string(1, static_cast<char>(to + (character - from)));
  };
  if (character < 0x80) return shifted(0, 0);
  if (character >= U'！' && character <= U'～') return shifted(U'！', '!');
  if (character >= U'𝐴' && character <= U'𝑍') return shifted(U'𝐴', 'A');
  if (character >= U'𝑎' && character <= U'𝑧') return shifted(U'𝑎', 'a');
  for (const auto& [characters, ascii] : kSpellings) {
    if (characters.find(character) != std::u32string_view::npos) return std::string(ascii);
  }
  return {kForeignCharacter};
}

}  // namespace

AsciiText to_ascii(std::string_view utf8) {
  AsciiText result;
  int column = 1;
  const auto append = [&](std::string_view ascii) {
    result.text += ascii;
    result.columns.resize(result.text.size(), column);
  };
  bool raised = false;
  for (std::size_t offset = 0; offset < utf8.size();) {
    const std::optional<char32_t> character = read_utf8(utf8, offset);
    if (!character) ++offset;
    const std::optional<char> exponent = superscript(character.value_or(0));
    if (raised != exponent.has_value()) append(raised ? ")" : "^(");
    raised = exponent.has_value();
    append(exponent ? std::string(1, *exponent) : spelling(character.value_or(kForeignCharacter)));
    column = character == U'\n' ? 1 : column + 1;
  }
  if (raised) append(")");
  result.columns.push_back(column);
  return result;
}

}  // namespace pgf
