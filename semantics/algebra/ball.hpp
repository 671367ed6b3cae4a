// Internal. Real constants such as 1 - 2/e, enclosed by Arb, and real roots of polynomials.
#pragma once

#include <optional>
#include <string>

#include "semantics/algebra/expr.hpp"

namespace pgf {

/// The sign of a formula without variables. Empty if 2^14 bits do not separate it from 0.
std::optional<int> constant_sign(const Expr& value);

enum class Rounding : std::uint8_t { Nearest, Down, Up };
/// Empty if the formula has variables, is beyond the range of a double, or cancels too many digits.
std::optional<double> to_double(const Expr& value, Rounding rounding = Rounding::Nearest);

/// The number of distinct roots strictly between 0 and 1 of a nonzero polynomial in one symbol.
long roots_in_unit_interval(const Poly& poly);
/// Whether a nonzero polynomial in one symbol has a root above 0.
bool has_positive_root(const Poly& poly);

std::string algebra_versions();

}  // namespace pgf
