// Internal. What a loop's text says about the chain that it may be solved as.
#pragma once

#include "certify/draft.hpp"

namespace pgf {

/// Enters that the loop is to be solved from the states in which it is entered, with its counters.
void treat_as_chain(Draft& draft, std::size_t loop);

/// Whether the guard, the declared ranges or the assignments appear to bound every variable but the counters.
bool looks_finite(const Draft& draft, std::size_t loop);

}  // namespace pgf
