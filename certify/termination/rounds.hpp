// Internal. Searches for a reason why a loop runs for finitely many rounds.
#pragma once

#include "certify/loops.hpp"

namespace pgf {

/// Tries the functions that the guard and a `rank` hint suggest. It needs no solver in plain cases.
std::optional<Argument> suggested_rounds(const Draft& draft, std::size_t loop, const std::string& region);

/// Fits linear, piecewise linear and quadratic functions to sample states, by linear programming.
std::optional<Argument> fitted_rounds(const Draft& draft, std::size_t loop, const std::string& region);

/// The argument with its proof, if its premises can be proved.
std::optional<Argument> proved_rounds(const Draft& draft, std::size_t loop, Argument argument);

}  // namespace pgf
