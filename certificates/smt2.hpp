// Internal. Constraints as SMT-LIB text. The checker needs it to confirm what a trusted step asks.
#pragma once

#include <string>
#include <vector>

#include "semantics/context.hpp"

namespace pgf {

/// A script that any SMT-LIB solver can run. Its first line is the comment. `status` is "sat", "unsat" or
/// "unknown".
std::string to_smt2(std::vector<Constraint> constraints, const std::string& comment,
                    const std::string& status);

}  // namespace pgf
