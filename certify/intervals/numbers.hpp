// Internal. Between exact numbers and the floating-point ones that guide the search.
#pragma once

#include "certify/intervals/equations.hpp"
#include "semantics/algebra/expr.hpp"

namespace pgf::intervals {

/// Rounded toward 0, to so many significant bits: at most 62.
Rational to_rational(Real value, int bits = 62);
/// To nearly full precision. Throws Unsupported unless the formula is a number in the range of a double.
Real to_real(const Expr& value);

}  // namespace pgf::intervals
