#include "certify/steps.hpp"

#include <algorithm>

#include "smt/points.hpp"

namespace pgf {
namespace {

constexpr long kMaxModulus = 64;

std::string fresh_name(const Context& context, Symbol variable) {
  const std::size_t apostrophe = variable.name().find('\'');
  const std::string stem = variable.name().substr(0, apostrophe) + "'";
  long index = apostrophe == std::string::npos ? 1 : std::stol(variable.name().substr(apostrophe + 1)) + 1;
  while (context.find(stem + std::to_string(index))) ++index;
  return stem + std::to_string(index);
}

Step split_on(const Model& model, const Poly& poly) { return {Step::Kind::Split, model.spell(poly)}; }

bool has_no_negative_term(const Poly& poly) {
  return std::ranges::none_of(poly.terms(), [](const Poly::Term& term) { return term.coefficient < 0; });
}

bool is_parameter(const Model& model, Symbol variable) {
  return std::ranges::count(model.parameters(), variable) > 0;
}

/// The value of the variable at which the polynomial is 0, if it occurs in one term only, and alone.
std::optional<Poly> solved_for(const Poly& poly, Symbol variable) {
  const Poly slope = poly.coefficient(variable, 1);
  if (poly.degree(variable) != 1 || !slope.is_constant()) return std::nullopt;
  const Poly value = poly.coefficient(variable, 0) * (Rational(-1) / slope.constant_term());
  const bool whole =
      value.content().is_integer() && std::ranges::all_of(value.symbols(), &Symbol::is_natural);
  return whole || !variable.is_natural() ? std::optional(value) : std::nullopt;
}

std::optional<Step> eliminating_step(const Model& model, const Context& context, const Poly& zero) {
  std::optional<Step> best;
  int best_score = -1;
  for (const Symbol variable : zero.symbols()) {
    const auto value = solved_for(zero, variable);
    const int score =
        value ? (has_no_negative_term(*value) ? 1 : 0) + (is_parameter(model, variable) ? 0 : 2) : -1;
    if (score <= best_score) continue;
    best = {Step::Kind::Replace, model.spell(*value), variable.name()};
    best_score = score;
  }
  if (best || zero.total_degree() != 1 || zero.symbols().size() != 2) return best;
  // a*x = b*y + c fixes the residue of y modulo a.
  const Rational modulus = zero.coefficient(zero.symbols()[0], 1).constant_term().abs();
  if (modulus > kMaxModulus || modulus <= 1 || !zero.symbols()[1].is_natural()) return std::nullopt;
  return residue_step(context, zero.symbols()[1], *modulus.to_long());
}

/// A variable that the hypotheses together hold at one of its bounds.
std::optional<Step> pinning_step(const Model& model, const Context& context, const Poly& tangled) {
  for (const Symbol variable : tangled.symbols()) {
    if (variable.is_natural() && context.holds(Constraint(-Poly(variable))))
      return {{Step::Kind::Replace, "0", variable.name()}};
    for (const Constraint& other : context.hypotheses()) {
      const auto bound = bound_in(other, variable);
      if (bound && !other.strict() && context.holds(Constraint(-other.poly()))) {
        return {{Step::Kind::Replace, model.spell(bound->first), variable.name()}};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

Step residue_step(const Context& context, Symbol variable, long modulus) {
  return {Step::Kind::Residue, "", variable.name(), fresh_name(context, variable), modulus};
}

std::optional<Step> simplifying_step(const Model& model, const Context& context, const Rational& max_shift,
                                     bool keep_parameters) {
  for (const Constraint& hypothesis : context.hypotheses()) {
    const Poly& poly = hypothesis.poly();
    if (hypothesis.strict() || poly.is_constant() || std::ranges::any_of(poly.symbols(), &Symbol::is_atom))
      continue;
    std::optional<Step> step;
    if (context.is_evident(Constraint(-poly))) step = eliminating_step(model, context, poly);
    if (!step && (poly.symbols().size() > 1 || poly.total_degree() > 1))
      step = pinning_step(model, context, poly);
    if (step) return step;
  }
  for (const Constraint& hypothesis : context.hypotheses()) {
    const Poly& poly = hypothesis.poly();
    if (std::ranges::any_of(poly.symbols(), &Symbol::is_atom)) continue;
    for (const Symbol variable : poly.symbols()) {
      const auto least = variable.is_natural() && poly.coefficient(variable, 1).is_one()
                             ? solved_for(poly, variable)
                             : std::nullopt;
      if (!least || least->is_zero() || !has_no_negative_term(*least) || least->constant_term() > max_shift)
        continue;
      if (keep_parameters && is_parameter(model, variable)) continue;
      return {{Step::Kind::Replace, model.spell(*least), variable.name(), fresh_name(context, variable)}};
    }
  }
  return std::nullopt;
}

std::optional<Step> deciding_step(const Model& model, const Context& context, const Undecided& open) {
  const auto is_known = [&](Symbol variable) { return context.find(variable.name()).has_value(); };
  if (open.modulus != 0) {
    const Symbol variable = open.poly.symbols()[0];
    return is_known(variable) ? std::optional(residue_step(context, variable, open.modulus)) : std::nullopt;
  }
  for (const auto& [factor, exponent] : open.poly.factor().factors) {
    if (!std::ranges::all_of(Expr(factor).variables(), is_known)) continue;
    // The side that was asked for comes first: its answer alone may be enough.
    const Poly asked = factor.total_degree() == open.poly.total_degree() ? open.poly : factor;
    for (const Poly& side : {asked, -asked}) {
      const Constraint claim(side);
      if (!context.holds(claim) && !context.holds(claim.negated())) return split_on(model, claim.poly());
    }
  }
  return std::nullopt;
}

std::optional<Rational> upper_bound(const Context& context, Symbol variable) {
  std::optional<Rational> least;
  for (const Constraint& hypothesis : context.hypotheses()) {
    const Poly& poly = hypothesis.poly();
    if (poly.degree(variable) == 0 || !std::ranges::all_of(poly.symbols(), &Symbol::is_natural)) continue;
    if (has_no_negative_term(poly.constant_term() - poly) && poly.total_degree() == 1) {
      least = std::min(least.value_or(poly.constant_term()), poly.constant_term());
    }
  }
  return least;
}

std::optional<Step> speculative_step(const Model& model, const Context& context,
                                     const std::vector<Symbol>& variables, int turn) {
  std::vector<Poly> cuts;
  for (const Symbol variable : variables) {
    if (!variable.is_scalar() || !context.find(variable.name()) || context.is_replaced(variable)) continue;
    std::vector<Rational> ends;
    for (const Constraint& hypothesis : context.hypotheses()) {
      if (const auto bound = bound_in(hypothesis, variable);
          bound && (bound->second || !variable.is_natural()))
        ends.push_back(bound->first);
    }
    if (variable.is_natural()) {
      cuts.push_back(Poly(variable) - (ends.empty() ? 1 : std::ranges::max(ends) + 1));
    } else if (ends.size() == 2) {
      cuts.push_back(Poly(variable) - (ends[0] + ends[1]) / 2);
    }
  }
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    if (auto step = deciding_step(model, context, Undecided(cuts[(i + turn) % cuts.size()]))) return step;
  }
  return std::nullopt;
}

}  // namespace pgf
