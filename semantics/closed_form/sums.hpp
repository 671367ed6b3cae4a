// Internal. Sums and products over an index that counts from 0.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "semantics/context.hpp"

namespace pgf {

/// Builds the term at an index, in a context that knows the index's range.
using TermAt = std::function<Expr(const Context&, const Poly& index)>;

/// A new index that is any natural number, or any below a count.
struct IndexScope {
  IndexScope(const Context& outer, const std::optional<Poly>& count);
  /// For the bound variable of a Sum or Product atom.
  IndexScope(const Context& outer, Symbol atom);

  Symbol index;
  Context context;
};

/// The term of a Sum or Product atom at an index below its count.
Expr term_at(const Context& context, Symbol atom, const Poly& index);
/// Likewise at any index. Proves again that the term has a value, since that is known only within the range:
/// with n terms, (n - 1)! may occur in them although n can be 0.
Expr any_term_at(const Context& context, Symbol atom, const Poly& index);

/// A count below 0 means no terms.
Expr finite_sum(const Context& context, const Poly& count, const TermAt& term);
Expr finite_product(const Context& context, const Poly& count, const TermAt& term);
/// Proves convergence: the series is geometric, exponential or logarithmic, or its terms vanish to ever
/// higher order.
Expr infinite_sum(const Context& context, const TermAt& term);

/// Whether the symbol is a power whose exponent grows without bound with the index, never falling.
bool grows_with(Symbol symbol, Symbol index);

/// coefficient * product over i of index[i]^degrees[i] * bases[i]^index[i]
struct ExponentialTerm {
  Expr coefficient;
  std::vector<long> degrees;
  std::vector<Expr> bases;
};

/// The formula as a sum of such terms. Throws Unsupported if it depends on an index in another way.
std::vector<ExponentialTerm> exponential_terms(const Context& context, const Expr& value,
                                               const std::vector<Symbol>& indices);

}  // namespace pgf
