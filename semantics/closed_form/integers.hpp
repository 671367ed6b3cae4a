// Internal. Polynomials in natural numbers whose values are integers.
#pragma once

#include <utility>
#include <vector>

#include "semantics/context.hpp"

namespace pgf {

bool is_in_naturals(const Expr& value);

/// Coordinates in the basis of products of binomial coefficients, such as x*(x - 1)/2 * y. Each element
/// is a natural number, and a polynomial takes integer values exactly if its coordinates are integers.
std::vector<std::pair<Poly, Rational>> in_binomial_basis(const Poly& poly);

/// The fractional part, in [0, 1). Throws Undecided with a modulus until it is the same at every point.
Rational fractional_part(const Context& context, const Expr& value);
/// `what` names the value in the message if it is not an integer.
Poly require_integer(const Context& context, const Expr& value, const std::string& what);
Poly require_natural(const Context& context, const Expr& value, const std::string& what);

Expr modulo(const Context& context, const Expr& dividend, const Expr& divisor);
Expr factorial(const Context& context, const Expr& value);
Expr binomial(const Context& context, const Expr& top, const Expr& bottom);
/// top*(top - 1)*...*(top - count + 1) / count!
Expr choose(const Expr& top, long count);

}  // namespace pgf
