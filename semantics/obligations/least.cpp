#include "semantics/obligations/least.hpp"

#include <algorithm>
#include <set>

#include "semantics/closed_form/asymptotics.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/execution/invariant.hpp"

namespace pgf {
namespace {

void for_each_successor(const Context& context, const Round& round,
                        const std::function<void(const Context&, const State&)>& visit) {
  for (const Path& path : round.continuing()) {
    for_each_piece(context, path, [&](const Context& inner, Path& piece) { visit(inner, piece.state); });
  }
}

/// The part of a product that varies with one of the variables. No factor may vary with two of them.
Expr factor_in(const Expr& product, Symbol variable, const std::set<Symbol>& variables) {
  const auto part_of = [&](const Poly& poly) {
    Poly part = 1;
    for (const auto& [factor, exponent] : poly.factor().factors) {
      if (!factor.depends_on(variable)) continue;
      if (std::ranges::count_if(
              variables, [&, &factor = factor](Symbol other) { return factor.depends_on(other); }) > 1) {
        throw Unsupported("the mass and the potential depend on several variables");
      }
      part = part * factor.pow(exponent);
    }
    return part;
  };
  return {part_of(product.numerator()), part_of(product.denominator())};
}

}  // namespace

void check_counter(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop,
                   const Measures& measures) {
  const auto round = Round::from(model, summaries, context, loop, nullptr);
  if (!round) return;
  const State& start = round->start();
  const Expr series = invariant_at(model, context, loop, start);
  if (series.is_zero()) return;
  for (const std::size_t counter : measures.counters) {
    const Symbol x = model.indeterminates()[counter];
    if (!is_regular(context, series / power(context, x, start[counter]), x)) {
      throw Violated("the invariant is not divisible by the power of " + x.name());
    }
  }
  const Expr variant = measures.variant ? round->before(*measures.variant) : Expr();
  if (!context.is_nonnegative(variant)) throw Violated("the variant is negative");
  for_each_successor(context, *round, [&](const Context& inner, const State& state) {
    Poly gain;
    for (const std::size_t counter : measures.counters) gain = gain + state[counter] - start[counter];
    if (inner.is_positive(gain)) return;
    if (!inner.is_nonnegative(gain)) throw Violated("a round lowers the counters");
    if (!measures.variant ||
        !inner.is_nonnegative(variant - 1 - round->at(inner, state, *measures.variant))) {
      throw Violated("a round neither raises the counters nor lowers the variant");
    }
  });
}

void check_bounded(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop,
                   const Measures& measures) {
  const auto round = Round::from(model, summaries, context, loop, nullptr);
  if (!round) return;
  if (!measures.potential) throw Failure("the rule is missing its bound");
  if (!is_covered(model, context, loop, measures.region, round->start())) {
    throw Violated("the loop is not known to terminate from a state with a claim");
  }
  const Expr bound = round->before(*measures.potential);
  const Expr room = aligned(context, bound - invariant_mass(model, context, loop, round->start()));
  if (!simplified(context, room).is_zero()) context.require_nonnegative(room);
  for_each_successor(context, *round, [&](const Context& inner, const State& state) {
    if (!inner.is_nonnegative(bound - round->at(inner, state, *measures.potential))) {
      throw Violated("a round raises the bound");
    }
  });
}

void check_vanishing(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop,
                     const Measures& measures) {
  const auto round = Round::from(model, summaries, context, loop, nullptr);
  if (!round) return;
  const Expr mass = invariant_mass(model, context, loop, round->start());
  if (measures.region && is_covered(model, context, loop, measures.region, round->start())) {
    check_variant(model, summaries, context, loop, measures);
    return context.require_nonnegative(aligned(context, 1 - mass));
  }
  if (mass.is_zero()) return;  // So is the excess, as at a final state.
  round->require_leaving(measures);
  // A product of sequences that tend to 0, one for each variable, is bounded, and small wherever the
  // potential is large.
  std::set<Symbol> variables;
  for (const Expr& value : {mass, round->before(*measures.potential)}) {
    for (const Symbol variable : round->state_variables(value)) {
      // Finitely many values of another variable only give finitely many such sequences.
      if (!context.is_evident(Constraint(measures.scale - Poly(variable)))) variables.insert(variable);
    }
  }
  for (const Symbol variable : variables) {
    if (!tends_to_zero(context, variables.size() == 1 ? mass : factor_in(mass, variable, variables),
                       variable)) {
      throw Unsupported("the mass " + model.show(mass) + " is not known to tend to 0");
    }
  }
}

}  // namespace pgf
