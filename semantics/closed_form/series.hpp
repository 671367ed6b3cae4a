// Internal. Closed forms as series: coefficients, constant terms, and the test for zero.
#pragma once

#include <map>

#include "semantics/context.hpp"

namespace pgf {

/// The terms below `order` of the Laurent series in one indeterminate, by exponent. The coefficients are
/// closed forms in the other indeterminates.
std::map<long, Expr> expand(const Context& context, const Expr& value, Symbol variable, long order);
Expr coefficient(const Context& context, const Expr& value, Symbol variable, long exponent);

/// The first coefficient in one indeterminate that is not zero; 0 for the zero series.
Expr lowest_coefficient(const Context& context, const Expr& value, Symbol variable);
/// Likewise in one indeterminate after the other. A scalar is returned as it is.
Expr lowest_coefficient(const Context& context, const Expr& value);

/// Decides whether the series is 0, or throws.
bool is_zero(const Context& context, const Expr& value);
/// Decides whether the constant term of a denominator differs from 0.
bool is_unit(const Context& context, const Poly& denominator);
/// Decides whether no negative power of the indeterminate occurs.
bool is_regular(const Context& context, const Expr& value, Symbol variable);
/// Throws Undefined if there is a negative power, and Unsupported if that cannot be excluded.
void require_power_series(const Context& context, const Expr& value);
/// Also requires a power series.
Expr constant_term(const Context& context, const Expr& value);

}  // namespace pgf
