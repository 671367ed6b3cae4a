// Internal. Real solutions of a small system of polynomial equations.
#pragma once

#include "semantics/context.hpp"

namespace pgf::synthesis {

/// Values for all unknowns, in terms of the other symbols. Of a family of solutions it lists the members in
/// which some unknown is 0, and a few others. Solutions without a closed form are left out.
std::vector<Substitution> solve_polynomials(const Context& context, std::vector<Poly> equations,
                                            const std::vector<Symbol>& unknowns);

}  // namespace pgf::synthesis
