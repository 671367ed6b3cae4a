// Internal. What makes an invariant an upper bound.
//
// Every function in this folder is about all points of its context. It returns if its statement holds at
// each of them, and throws otherwise. It may assume that the parameters are in their range.
#pragma once

#include <optional>

#include "semantics/execution/executor.hpp"

namespace pgf {

/// The state of the context's points, unless they are outside the declared ranges or the invariant is `inf`.
std::optional<State> claimed_state(const Model& model, const Context& context, std::size_t loop);

/// The invariant is a power series with nonnegative coefficients, and so is `post` at a final state.
void check_nonnegative(const Model& model, const Context& context, std::size_t loop);

/// The invariant at a state, and its value after one more round.
struct Sides {
  Expr given;
  Expr needed;
  bool is_exact = true;  ///< No inner loop was replaced by a mere bound.
};
Sides sides_at(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop,
               const State& state);

/// given - needed has nonnegative coefficients. Returns whether the invariant is a fixed point here.
bool check_inductive(const Model& model, const Summaries& summaries, const Context& context,
                     std::size_t loop);

}  // namespace pgf
