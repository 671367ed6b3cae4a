// Internal. The queries at the end of a program.
#pragma once

#include <vector>

#include "frontend/cursor.hpp"
#include "frontend/syntax.hpp"

namespace pgf {

/// Both read to the end of the file.
std::vector<Query> parse_trailing_queries(Cursor& cursor, const Problem& problem);
void skip_trailing_queries(Cursor& cursor);

}  // namespace pgf
