// Internal. The ASCII spelling of text that was pasted from a paper or a web page.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pgf {

/// Stands for a character that has no ASCII spelling.
inline constexpr char kForeignCharacter = '\x7F';

/// Has the same lines as the original.
struct AsciiText {
  std::string text;
  std::vector<int> columns;  ///< The original column of each byte, and of the end.
};

AsciiText to_ascii(std::string_view utf8);

}  // namespace pgf
