// Internal. Random text from tests/campaign/grammar.txt, which describes its own format.
#pragma once

#include <string>

#include "tests/campaign/harness/random.hpp"

namespace pgf::campaign {

/// Replaces each `$rule` in the pattern.
std::string generate(const std::string& pattern, Random& random);

}  // namespace pgf::campaign
