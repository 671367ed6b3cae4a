// Internal. What the writer probably meant, where a text does not parse.
#pragma once

#include <string>
#include <vector>

#include "frontend/lexer.hpp"

namespace pgf {

std::string advice_on(char32_t character);
/// The end of a sentence on the brace at position `open`, which is never closed. It may be empty.
std::string advice_on_brace(const std::vector<Token>& tokens, std::size_t open);

}  // namespace pgf
