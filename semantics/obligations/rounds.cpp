#include "semantics/obligations/rounds.hpp"

#include <algorithm>

#include "semantics/closed_form/identities.hpp"
#include "semantics/evaluate.hpp"
#include "semantics/execution/invariant.hpp"

namespace pgf {
namespace {

constexpr long kMaxRounds = 64;

const Term& required(const TermPtr& function) {
  if (!function) throw Failure("the rule is missing one of its functions");
  return *function;
}

}  // namespace

bool is_covered(const Model& model, const Context& context, std::size_t loop, const TermPtr& region,
                const State& state) {
  // The context stands for states outside of functions only.
  for (std::size_t i = 0; i < state.size(); ++i) {
    if (model.problem().variables[i].hidden && !state[i].is_zero()) return false;
  }
  return model.admits(context, state) && is_claimed(model, context, loop, state) &&
         (!region || Evaluator(model, context, state).holds(*region));
}

std::optional<Round> Round::from(const Model& model, const Summaries& summaries, const Context& context,
                                 std::size_t loop, const TermPtr& region) {
  Round round(model, summaries, context, loop);
  if (!is_covered(model, context, loop, region, round.start_) ||
      !guard_holds(model, context, loop, round.start_)) {
    return std::nullopt;
  }
  round.continuing_ = round.advanced({{1, round.start_, {}}});
  for (const Path& path : round.continuing_) {
    for_each_piece(context, path, [&](const Context& inner, Path& piece) {
      if (!is_covered(model, inner, loop, region, piece.state)) throw Violated("a round leaves the region");
    });
  }
  return round;
}

Paths Round::advanced(Paths paths) const {
  const Loop& source = model_->problem().loops[loop_];
  Executor executor(*model_, *summaries_);
  executor.keeps_rejected = false;
  return executor.split(*context_, *source.guard, executor.run(*context_, source.body, std::move(paths)))
      .first;
}

Expr number_at(const Model& model, const Context& context, const State& state, const Term& function) {
  Expr value = Evaluator(model, context, state).value(function);
  if (!value.is_scalar()) throw Failure("a function of the state contains an indeterminate");
  return value;
}

Expr Round::after(const Term& function) const {
  return expectation(*context_, continuing_,
                     [&](const Context& inner, const State& s) { return at(inner, s, function); });
}

std::vector<Symbol> Round::state_variables(const Expr& value) const {
  std::vector<Symbol> result = value.variables();
  std::erase_if(result, [&](Symbol variable) {
    // A natural parameter may have been shifted to a new variable, which is then just as fixed.
    return !variable.is_natural() || std::ranges::any_of(model_->parameters(), [&](Symbol parameter) {
      return context_->value(parameter).symbols() == std::vector{variable};
    });
  });
  return result;
}

void Round::require_leaving(const Measures& measures) const {
  const Context& context = *context_;
  const Expr potential = before(required(measures.potential));
  context.require_nonnegative(potential);
  const Expr variant = before(required(measures.variant));
  if (measures.rounds > kMaxRounds) throw TooLarge("the variant is compared after more than 64 rounds");
  Paths later = continuing_;
  for (long round = 1; round < measures.rounds; ++round) later = advanced(std::move(later));
  const Expr progress =
      1 - expectation(context, later, [&](const Context& inner, const State& state) {
        return Expr(inner.is_nonnegative(at(inner, state, *measures.variant) - variant) ? 1 : 0);
      });
  if (!context.is_positive(progress)) throw Violated("the variant has no chance to fall");
  for (const Expr& bounded : {variant, progress}) {
    for (const Symbol variable : state_variables(bounded)) {
      context.require_nonnegative((potential + 1) * measures.scale - variable);
    }
  }
}

void check_ranking(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop,
                   const Measures& measures) {
  const auto round = Round::from(model, summaries, context, loop, measures.region);
  if (!round) return;
  const Expr potential = round->before(required(measures.potential));
  context.require_nonnegative(potential);
  context.require_nonnegative(aligned(context, potential - 1 - round->after(*measures.potential)));
}

void check_variant(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop,
                   const Measures& measures) {
  const auto round = Round::from(model, summaries, context, loop, measures.region);
  if (!round) return;
  round->require_leaving(measures);
  context.require_nonnegative(
      aligned(context, round->before(*measures.potential) - round->after(*measures.potential)));
}

}  // namespace pgf
