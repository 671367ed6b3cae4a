// Internal. Substitution and differentiation, also inside atoms.
#pragma once

#include <functional>

#include "semantics/context.hpp"

namespace pgf {

/// Replaces variables all at once, and proves again that the formula has a value. For an indeterminate this
/// is composition of series only if the new value has no constant term; otherwise see limit.hpp.
Expr substitute(const Context& context, const Expr& value, const Substitution& values);
/// Also proves it for the parts that do not change: the formula may come from a narrower context.
Expr substitute_anew(const Context& context, const Expr& value, const Substitution& values);

/// The atom with each argument changed. Under a binder, `change` gets the inner context, and the
/// substitution that renames the bound variable.
Expr rebuild(const Context& context, Symbol atom,
             const std::function<Expr(const Context&, const Expr&, const Substitution&)>& change);

/// With respect to an indeterminate.
Expr derivative(const Context& context, const Expr& value, Symbol variable);

/// The right side of a Fix atom's equation, or its derivative, at some value of the bound variable.
Expr right_side_at(const Context& context, Symbol fix, const Expr& value);
Expr slope_at(const Context& context, Symbol fix, const Expr& value);

}  // namespace pgf
