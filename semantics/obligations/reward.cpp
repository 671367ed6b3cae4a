#include "semantics/obligations/reward.hpp"

#include <algorithm>

#include "frontend/walk.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/evaluate.hpp"
#include "semantics/execution/invariant.hpp"
#include "semantics/obligations/rounds.hpp"

namespace pgf {
namespace {

/// What the form of a term says about its values, weakest first.
enum class Form : std::uint8_t { Any, Nonnegative, Natural };

bool adds_at_least_one(const Term& term) {
  return term.op == Op::Add && std::ranges::any_of(term.args, [](const TermPtr& part) {
           return part->op == Op::Number && Rational::parse(part->text) >= 1;
         });
}

Form form_of(const Model& model, const Context& context, const Term& term) {
  std::vector<Form> parts;
  Form weakest = Form::Natural;
  for (const TermPtr& part : term.args)
    weakest = std::min(weakest, parts.emplace_back(form_of(model, context, *part)));
  switch (term.op) {
    case Op::Number:
      return Rational::parse(term.text).is_integer() ? Form::Natural : Form::Nonnegative;
    case Op::Variable:
    case Op::Iverson:
    case Op::Factorial:
      return Form::Natural;
    case Op::Local:  // Its sum or product answers for the lower limit.
    case Op::Infinity:
    case Op::Euler:
    case Op::Exp:
    case Op::Sqrt:
      return Form::Nonnegative;
    case Op::Monus:
    case Op::Modulo:
      return std::max(weakest, Form::Nonnegative);
    case Op::Let:
    case Op::Add:
    case Op::Multiply:
    case Op::Sum:
    case Op::Product:
      return weakest;
    case Op::Divide:
      return std::min(weakest, Form::Nonnegative);
    case Op::Power:
      return std::min(parts[0], std::max(parts[1], Form::Nonnegative));
    case Op::Binomial:
      if (parts[0] == Form::Natural) return Form::Natural;
      break;
    case Op::Log:
      if (weakest == Form::Natural || (weakest == Form::Nonnegative && adds_at_least_one(*term.args[0])))
        return Form::Nonnegative;
      break;
    case Op::Parameter:
      if (model.parameters()[term.index].is_natural()) return Form::Natural;
      break;
    default:
      return Form::Any;
  }
  const bool is_fixed = variables_in(term).empty() && !mentions(term, Op::Local);
  return is_fixed && context.is_nonnegative(number_at(model, context, {}, term)) ? Form::Nonnegative
                                                                                 : Form::Any;
}

}  // namespace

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

bool is_never_negative(const Model& model, const Context& context, const Reward& reward) {
  return reward.is_probability() || form_of(model, context, *reward.term) != Form::Any;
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
