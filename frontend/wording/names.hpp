// Internal. Names in error messages, and the name that was probably meant.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pgf {

/// In backquotes, and shortened if it is long.
std::string quote(std::string_view text);
/// "did you mean `x`?" for the closest candidate, or `otherwise` if none is close.
std::string suggest(std::string_view name, const std::vector<std::string>& candidates,
                    const std::string& otherwise = "");

}  // namespace pgf
