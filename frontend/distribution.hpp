// Internal. The right-hand sides of a program's assignments.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "frontend/cursor.hpp"
#include "frontend/phrase.hpp"
#include "frontend/program_scope.hpp"

namespace pgf {

bool is_distribution_name(std::string_view name);
std::vector<std::string> distribution_names();
/// How a program spells this distribution.
std::string_view distribution_name(Op op);

bool at_distribution(const Cursor& cursor);
Phrase parse_distribution(Cursor& cursor, ProgramScope& scope);

/// Refuses real parameters, which may only steer chance. `place` completes "cannot occur in".
Phrase without_real_parameters(Phrase phrase, std::string_view place);

}  // namespace pgf
