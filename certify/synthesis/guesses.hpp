// Internal. What depends on the values that are chosen for unknowns. Other values may behave differently.
#pragma once

#include <set>

#include "semantics/model.hpp"

namespace pgf {

/// The parameters anywhere in the invariant that are unknowns.
std::set<std::size_t> unknowns_in(const Problem& problem, const Invariant& invariant);

/// Whether an unknown that no condition fixes limits the range of the program's parameters.
bool range_rests_on_guess(const Model& model);

/// Likewise, or such an unknown is in the invariant of this loop or of one inside it.
bool rests_on_guess(const Model& model, std::size_t loop);

}  // namespace pgf
