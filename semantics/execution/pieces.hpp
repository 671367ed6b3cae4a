// Internal. Rewriting a path in terms of other draws.
#pragma once

#include "semantics/execution/path.hpp"

namespace pgf {

/// Puts a value for a draw in the state; the weight is the caller's business.
void put_in_state(const Context& context, Path& path, Symbol draw, const Poly& value);
/// The path on which a draw has one value, with the given weight.
Path at_value(const Context& context, Path path, std::size_t draw, long value, Expr weight);

}  // namespace pgf
