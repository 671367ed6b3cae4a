// Internal. Which variables of a loop are counters, and whether the others stay finite.
#pragma once

#include "certify/draft.hpp"

namespace pgf {

/// Enters that the loop is to be solved from the states in which it is entered, with its counters.
void treat_as_chain(Draft& draft, std::size_t loop);

/// Whether the guard, the declared ranges or the assignments appear to bound every variable but the counters.
bool looks_finite(const Draft& draft, std::size_t loop);

/// How much work the chains are worth: any if they look finite, and little if they look infinite.
long work_for_chains(const Draft& draft);

}  // namespace pgf
