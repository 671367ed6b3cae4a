// Internal. The least nonnegative series T with T = F(T).
#pragma once

#include <functional>

#include "semantics/context.hpp"

namespace pgf {

/// `right_side` builds F with T as a new indeterminate. F must be proved nonnegative and T finite.
Expr least_fixed_point(const Context& context, const std::function<Expr(const Context&, Symbol)>& right_side);

}  // namespace pgf
