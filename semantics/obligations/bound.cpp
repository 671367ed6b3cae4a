#include "semantics/obligations/bound.hpp"

#include "semantics/closed_form/identities.hpp"
#include "semantics/evaluate.hpp"
#include "semantics/execution/invariant.hpp"

namespace pgf {

std::optional<State> claimed_state(const Model& model, const Context& context, std::size_t loop) {
  State state = model.state_in(context);
  if (!model.admits(context, state) || !is_claimed(model, context, loop, state)) return std::nullopt;
  return state;
}

void check_nonnegative(const Model& model, const Context& context, std::size_t loop) {
  const auto state = claimed_state(model, context, loop);
  if (!state) return;
  const Invariant& invariant = model.problem().loops[loop].invariant.value();
  const Expr series = invariant_at(model, context, loop, *state);
  if (invariant.program) return;  // It ran without an error, so its output is a distribution.
  context.require_nonnegative(series);
  if (invariant.post && !guard_holds(model, context, loop, *state)) {
    context.require_nonnegative(Evaluator(model, context, *state, invariant.post).post_value());
  }
}

Sides sides_at(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop,
               const State& state) {
  const Loop& source = model.problem().loops[loop];
  const TermPtr& post = source.invariant.value().post;
  Sides sides;
  if (guard_holds(model, context, loop, state)) {
    Executor executor(model, summaries);
    const Paths ends = executor.run(context, source.body, {{1, state, {}}});
    sides.needed = expected_invariant(model, context, loop, ends);
    if (!post) sides.needed = sides.needed + executor.rejected(context) * model.reject();
    sides.is_exact = executor.is_exact();
  } else {
    sides.needed = Evaluator(model, context, state, post).post_value();
  }
  sides.given = invariant_at(model, context, loop, state);
  return sides;
}

bool check_inductive(const Model& model, const Summaries& summaries, const Context& context,
                     std::size_t loop) {
  const auto state = claimed_state(model, context, loop);
  if (!state) return true;
  const Sides sides = sides_at(model, summaries, context, loop, *state);
  const Expr slack = aligned(context, sides.given - sides.needed);
  if (simplified(context, slack).is_zero()) return sides.is_exact;
  context.require_nonnegative(slack);
  return sides.is_exact && context.has_nonnegative_coefficients(-slack);
}

}  // namespace pgf
