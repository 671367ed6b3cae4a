// Internal. Whether an expected formula is the one that was reported.
#pragma once

#include <string>

namespace pgf::cli {

/// True if the texts are equal but for spaces, or are the same rational function of their names. A root, a
/// power with a name in its exponent and the like count as names, and must be written alike.
bool is_same_formula(const std::string& a, const std::string& b);

}  // namespace pgf::cli
