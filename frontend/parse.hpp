// Internal. Text to syntax trees. Every function throws InputError on bad input.
#pragma once

#include <string>
#include <vector>

#include "frontend/syntax.hpp"

namespace pgf {

Problem parse_problem(const File& program, const std::vector<File>& invariants);

/// Whether an invariant file of this name is read as a program.
bool is_program_name(const std::string& name);

/// A condition on the parameters alone.
TermPtr parse_assumption(const Problem& problem, const File& text);
Query parse_query(const Problem& problem, const File& text);
Input parse_input(const Problem& problem, const File& text);

/// An expression or a condition of the invariant language, as a certificate spells it. Names may also
/// contain `'`. Such a name (`x'2`) is a Local, and `'e`, `'inf`, `'sum`, `'sqrt` and so on are the
/// built-ins even where the user's names shadow them.
TermPtr parse_formula(const Problem& problem, const std::string& text);
TermPtr parse_condition(const Problem& problem, const std::string& text);

}  // namespace pgf
