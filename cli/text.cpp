#include "cli/text.hpp"

#include <algorithm>
#include <cctype>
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

}  // namespace

std::string_view trim(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kSpaces), text.size()));
  return text.substr(0, text.find_last_not_of(kSpaces) + 1);
}

std::string without_spaces(std::string_view text) {
  const auto is_in_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '.'; };
  std::string result;
  bool has_gap = false;
  for (const char c : text) {
    const bool is_space = kSpaces.find(c) != std::string_view::npos;
    if (has_gap && !result.empty() && is_in_word(result.back()) && is_in_word(c)) result += ' ';
    if (!is_space) result += c;
    has_gap = is_space;
  }
  return result;
}

std::string on_one_line(std::string_view text) {
  const std::size_t indent = std::min(text.find_first_not_of(' '), text.size());
  std::string result(text.substr(0, indent));
  for (text.remove_prefix(indent); !text.empty();) {
    const auto [code, bytes] = take_character(text);
    // As a space, either would split a token that the parser reads as one.
    if (code >= 0x200B && code <= 0x200F) continue;
    if (code == 0) {
      result += "\uFFFD";
      continue;
    }
    const bool is_blank = code <= ' ' || (code >= 0x7F && code <= 0xA0) ||
                          (code >= 0x2000 && code <= 0x200A) || (code >= 0x2028 && code <= 0x202F) ||
                          code == 0x205F || code == 0x3000;
    if (!is_blank || !result.ends_with(' ')) result += is_blank ? " " : bytes;
  }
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

}  // namespace pgf::cli
