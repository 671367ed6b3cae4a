// Internal. The built-in distributions.
#pragma once

#include "semantics/evaluate.hpp"
#include "semantics/execution/path.hpp"

namespace pgf {

/// Throws Undefined unless the term's value is between 0 and 1.
Expr probability(Evaluator& evaluator, const Term& term);

/// The paths on which the variable holds a new draw. `context` must know the path's draws.
Paths sampled(const Model& model, const Context& context, const Path& path, std::size_t variable,
              const Term& distribution);

}  // namespace pgf
