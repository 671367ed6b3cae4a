// Internal. Single coefficients of a series without state variables or parameters.
#pragma once

#include "semantics/context.hpp"

namespace pgf {

/// The lowest monomial with a negative coefficient, among the first `order` total degrees that occur.
/// Throws Undefined if the formula turns out not to be a power series.
std::optional<Poly> first_negative(const Context& context, const Expr& series, long order);

/// The terms of a total degree below `order`.
Expr prefix_of(const Context& context, const Expr& series, long order);

Expr coefficient_at(const Context& context, Expr series, const Poly& monomial);

}  // namespace pgf
