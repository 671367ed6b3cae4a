#include "semantics/obligations/reward.hpp"

#include "frontend/walk.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/evaluate.hpp"
#include "semantics/execution/invariant.hpp"
#include "semantics/obligations/rounds.hpp"

namespace pgf {

std::vector<Reward> rewards_of(const Problem& problem, const Query& query) {
  using Kind = Reward::Kind;
  std::vector<Reward> rewards;
  const bool is_variance = query.kind == Query::Kind::Variance;
  if (query.kind == Query::Kind::Mass) rewards.push_back({Kind::Ending, nullptr});
  if (query.kind == Query::Kind::Probability) rewards.push_back({Kind::Condition, query.term});
  if (query.kind == Query::Kind::Expectation || is_variance) rewards.push_back({Kind::Value, query.term});
  if (is_variance) rewards.push_back({Kind::Square, query.term});
  if (!rewards.empty() && contains(problem, problem.body, Command::Kind::Observe))
    rewards.push_back({Kind::Rejection, nullptr});
  return rewards;
}

Expr earned(const Model& model, const Context& context, const Reward& reward, const Leg& leg) {
  if (!reward.term) return mass(context, reward.kind == Reward::Kind::Ending ? leg.finished : leg.rejected);
  return expectation(context, leg.finished, [&](const Context& inner, const State& state) {
    if (reward.kind == Reward::Kind::Condition)
      return Expr(Evaluator(model, inner, state).holds(*reward.term) ? 1 : 0);
    const Expr value = number_at(model, inner, state, *reward.term);
    if (!inner.is_nonnegative(value)) throw Undefined("the value of the query's expression is negative");
    return reward.kind == Reward::Kind::Square ? value * value : value;
  });
}

Expr remaining(const Model& model, const Context& context, const Remainder& remainder,
               const Leg::Arrival& arrival) {
  return expectation(context, {arrival.path}, [&](const Context& inner, const State& state) {
    if (!is_covered(model, inner, arrival.loop, remainder.region, state))
      throw Violated("a run leaves the region of the remainder");
    return number_at(model, inner, state, *remainder.bound);
  });
}

void check_remainder(const Model& model, const Legs& legs, const Context& context, const Reward& reward,
                     const std::vector<Remainder>& remainders, std::size_t loop) {
  const State state = model.state_in(context);
  if (!is_covered(model, context, loop, remainders[loop].region, state) ||
      !guard_holds(model, context, loop, state)) {
    return;
  }
  const Expr bound = number_at(model, context, state, *remainders[loop].bound);
  const Leg leg = legs.from(context, loop, state);
  Expr slack = bound - earned(model, context, reward, leg);
  for (const Leg::Arrival& arrival : leg.arrivals)
    slack = slack - remaining(model, context, remainders[arrival.loop], arrival);
  context.require_nonnegative(bound);
  context.require_nonnegative(aligned(context, slack));
}

}  // namespace pgf
