// Internal. Syntax trees back to text.
#pragma once

#include <string>

#include "frontend/syntax.hpp"

namespace pgf {

/// With no more brackets than needed. A Let prints as its name, and a Monus as "-".
std::string to_string(const Term& term);
/// For a reader who does not see the source: a Let as its definition, and a Monus as "max(a - b, 0)".
std::string written_out(const Term& term);

/// One line: a whole simple command, or the head of a compound one, such as "if (x > 0)".
std::string headline(const Problem& problem, const Command& command);

}  // namespace pgf
