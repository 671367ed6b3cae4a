// Internal. Functions of the state that a loop's text suggests for termination and exactness proofs.
#pragma once

#include <string>
#include <vector>

#include "frontend/syntax.hpp"

namespace pgf {

/// The term as a certificate can spell it, without the names of `let`.
std::string proof_text(const Term& term);

/// Formulas that are at least 1 where the guard holds, and say how far it is from failing.
std::vector<std::string> distances_of(const Term& guard);

/// Each variable of the guard, and their sum.
std::vector<std::string> sizes_of(const Problem& problem, const Term& guard);

/// The comparisons in the loop's guard and in those of its body.
std::vector<std::string> comparisons_of(const Problem& problem, const Loop& loop);

}  // namespace pgf
