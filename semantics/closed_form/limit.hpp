// Internal. Setting indeterminates to 1 in a series with nonnegative coefficients.
#pragma once

#include <vector>

#include "semantics/context.hpp"

namespace pgf {

/// The formula has a singularity on the way to 1.
class Diverges : public Unsupported {
 public:
  Diverges(const std::string& message, bool is_certain) : Unsupported(message), certain(is_certain) {}
  bool certain;  ///< The sum is proved to be infinite.
};

/// The sum of the coefficients over all powers of the given indeterminates: the limit from below. The caller
/// must know that the series is nonnegative.
Expr limit_at_one(const Context& context, const Expr& series, const std::vector<Symbol>& variables);

/// The same for a formula that the caller knows to be a polynomial in the indeterminate, of any signs.
Expr polynomial_at_one(const Context& context, const Expr& polynomial, Symbol variable);

}  // namespace pgf
