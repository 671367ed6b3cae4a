// Internal. Equations between atoms, used to recognise zero.
#pragma once

#include "semantics/context.hpp"

namespace pgf {

/// The same value, with related atoms written in terms of one of them: (n + 1)! as (n + 1)*n!, a sum as a
/// shifted sum and its end terms, exp(x) as exp(x/2)^2.
Expr aligned(const Context& context, Expr value);

/// The same value, aligned, and with its numerator reduced by the equations of `fix` and of roots.
Expr simplified(const Context& context, const Expr& value);

/// A polynomial in the atom whose value is 0, if the atom is defined by an equation that is not being built.
std::optional<Poly> relation_of(const Context& context, Symbol atom);

}  // namespace pgf
