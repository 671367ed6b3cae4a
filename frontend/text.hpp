// Internal. Small operations on UTF-8 text and on names.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace pgf {

/// Reads one character and steps past it. If the bytes there are not UTF-8, `offset` stays.
std::optional<char32_t> read_utf8(std::string_view text, std::size_t& offset);
void append_utf8(std::string& text, char32_t character);
/// The characters of a line, counted from 1; none if there is no such line.
std::u32string characters_of_line(std::string_view text, int line);

std::string upper_case(std::string_view name);
std::string lower_case(std::string_view name);
bool equal_ignoring_case(std::string_view left, std::string_view right);

}  // namespace pgf
