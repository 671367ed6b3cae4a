// Internal. What an invariant says about a state or a distribution.
#pragma once

#include <optional>

#include "semantics/execution/executor.hpp"

namespace pgf {

/// False where the invariant is `inf`. True for a loop without an invariant.
bool is_claimed(const Model& model, const Context& context, std::size_t loop, const State& state);

/// The invariant's series at a state. Throws NoClaim where it is `inf`, and Fault where a case is missing.
Expr invariant_at(const Model& model, const Context& context, std::size_t loop, const State& state);

/// The expected value of the invariant's series.
Expr expected_invariant(const Model& model, const Context& context, std::size_t loop, const Paths& paths);

/// The distribution that the invariant's series stands for: the paths that end, and those that are rejected.
std::pair<Paths, Paths> through_invariant(const Model& model, const Context& context, std::size_t loop,
                                          Paths paths);

/// The sum of all coefficients of the invariant's series at a state, REJECT included.
Expr invariant_mass(const Model& model, const Context& context, std::size_t loop, const State& state);

/// The loop's guard at a state. Throws Fault if it has no value.
bool guard_holds(const Model& model, const Context& context, std::size_t loop, const State& state);

}  // namespace pgf
