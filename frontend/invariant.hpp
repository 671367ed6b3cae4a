// Internal. The parser of invariant files.
#pragma once

#include <vector>

#include "frontend/cursor.hpp"
#include "frontend/scope.hpp"
#include "frontend/syntax.hpp"

namespace pgf {

/// Gives the files' invariants to the program's loops, and adds their assumptions and unknowns.
void parse_invariants(Problem& problem, const std::vector<File>& files);

/// The condition of an `assume`.
TermPtr parse_parameter_condition(Cursor& cursor, Scope& scope);

}  // namespace pgf
