// Internal. Linear programs with an objective, at which Z3 is slow.
#pragma once

#include "smt/solver.hpp"

namespace pgf {

/// The arithmetic that may end the search. Rounding is much faster, and right unless the numbers differ by
/// many orders of magnitude.
enum class Infeasibility : std::uint8_t { Exact, Rounded };

/// A solution meets each row exactly.
std::optional<std::vector<Rational>> solve_by_simplex(const LinearProgram& program,
                                                      Infeasibility infeasibility);

}  // namespace pgf
