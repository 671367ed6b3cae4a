// Internal. Small string functions, and escapes that keep users' text from becoming markup.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pgf::cli {

std::string_view trim(std::string_view text);
/// Keeps one space between two words or numbers, which would otherwise become one.
std::string without_spaces(std::string_view text);
/// Each run of blanks and control characters after the indentation becomes one space.
std::string on_one_line(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// Each line of `text`, indented and ended with a newline.
std::string indented(std::string_view text, std::size_t spaces);

/// The whole of `text` as a finite number.
std::optional<double> parse_number(std::string_view text);

/// Bytes that are not UTF-8, and characters that XML forbids, become U+FFFD.
std::string escape_xml(std::string_view text);

}  // namespace pgf::cli
