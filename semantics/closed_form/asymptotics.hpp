// Internal. The limit of a sequence.
#pragma once

#include "semantics/context.hpp"

namespace pgf {

/// True only if the scalar tends to 0 as the natural number `n` grows and everything else stays fixed.
bool tends_to_zero(const Context& context, const Expr& value, Symbol n);

}  // namespace pgf
