// Internal. Elementary functions of closed forms. Each proves that its value exists throughout the
// context, and throws Undefined where it exists nowhere.
#pragma once

#include "semantics/context.hpp"

namespace pgf {

Expr divide(const Context& context, const Expr& dividend, const Expr& divisor);
/// 0^0 is 1.
Expr power(const Context& context, const Expr& base, const Expr& exponent);
/// The root whose lowest coefficient is positive.
Expr square_root(const Context& context, const Expr& radicand);
Expr exponential(const Context& context, const Expr& argument);
Expr logarithm(const Context& context, const Expr& argument);

}  // namespace pgf
