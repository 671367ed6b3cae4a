#include "semantics/context.hpp"

#include <algorithm>

#include "semantics/closed_form/substitute.hpp"
#include "semantics/wording/print.hpp"

namespace pgf {

Constraint::Constraint(const Poly& poly, bool strict) : poly_(poly), strict_(strict) {
  if (!poly.is_scalar()) throw Unsupported("a series stands where a number is needed");
  if (poly.is_constant()) {
    poly_ = poly.constant_term().sign();
  } else if (std::ranges::all_of(poly.symbols(), &Symbol::is_natural)) {
    const Poly varying = poly - poly.constant_term();
    const Rational scale = varying.content();
    if (scale.is_one() && !strict && poly.constant_term().is_integer()) return;
    const Rational offset = poly.constant_term() / scale;
    poly_ = varying * (Rational(1) / scale) + (strict && offset.is_integer() ? offset - 1 : offset.floor());
    strict_ = false;
  } else {
    poly_ = poly * (Rational(1) / poly.content());
  }
}

Undecided::Undecided(Poly poly, long modulus)
    : Failure((modulus == 0 ? "the sign of " : "the residue of ") + to_string(poly, {}) + " is not decided"),
      poly(std::move(poly)),
      modulus(modulus) {}

Context::Context(Judge& judge, std::vector<Symbol> variables)
    : judge_(&judge), variables_(std::move(variables)) {}

std::optional<Symbol> Context::find(const std::string& name) const {
  const auto found = std::find_if(variables_.rbegin(), variables_.rend(),
                                  [&](Symbol variable) { return variable.name() == name; });
  return found == variables_.rend() ? std::nullopt : std::optional(*found);
}

Poly Context::value(Symbol variable) const {
  const auto found = definitions_.find(variable);
  if (found == definitions_.end()) return variable;
  // A definition may mention variables that were replaced later.
  Poly result = found->second;
  for (const Symbol inner : found->second.symbols()) {
    if (is_replaced(inner)) result = result.replace(inner, value(inner));
  }
  return result;
}

Symbol Context::fresh(Symbol::Kind kind, const std::string& stem) const {
  for (int index = 0;; ++index) {
    const std::string name = "'" + stem + std::to_string(index);
    if (!find(name)) return Symbol::variable(kind, name);
  }
}

Context Context::with(Symbol variable) const {
  Context result = *this;
  result.variables_.push_back(variable);
  return result;
}

Context Context::with(const Constraint& hypothesis) const {
  Context result = *this;
  std::erase_if(result.hypotheses_, [&](const Constraint& old) {
    if (old.poly().symbols() != hypothesis.poly().symbols()) return false;
    const Poly gap = old.poly() - hypothesis.poly();
    return gap.is_constant() && gap.constant_term() > 0;
  });
  result.hypotheses_.push_back(hypothesis);
  return result;
}

Context Context::with(Judge& judge) const {
  Context result = *this;
  result.judge_ = &judge;
  return result;
}

Context Context::replacing(Symbol variable, const Poly& value) const {
  if (is_replaced(variable) || value.depends_on(variable) ||
      std::ranges::any_of(value.symbols(), &Symbol::is_atom)) {
    throw Failure("cannot replace " + variable.name() + " by " + to_string(value));
  }
  Context result = *this;
  result.hypotheses_.clear();
  for (auto& entry : result.definitions_) {
    // Keeping the original variables up to date saves walking long chains of definitions.
    if (entry.first.name().find('\'') == std::string::npos)
      entry.second = entry.second.replace(variable, value);
  }
  result.definitions_.emplace(variable, value);
  std::vector<Constraint> old = hypotheses_;
  if (variable.is_natural()) old.emplace_back(variable);
  for (const Constraint& hypothesis : old) {
    try {
      const Expr image = substitute(result, hypothesis.poly(), {{variable, value}});
      const Constraint changed(image.numerator(), hypothesis.strict());
      if (image.is_polynomial() && !result.is_evident(changed)) result.hypotheses_.push_back(changed);
    } catch (const Failure&) {
      continue;  // Forgetting a hypothesis only enlarges the context.
    }
  }
  return result;
}

bool Context::holds(const Constraint& claim) const {
  if (is_evident(claim)) return true;
  if (claim.poly().is_constant() || is_evident(claim.negated())) return false;
  return holds_by_factors(claim) || judge_->is_empty(with(claim.negated()));
}

bool Context::holds_by_factors(const Constraint& claim) const {
  const Factorisation parts = claim.poly().factor();
  if (parts.factors.size() == 1 && parts.factors[0].second == 1) return false;
  int sign = parts.unit.sign();
  for (const auto& [factor, exponent] : parts.factors) {
    if (exponent % 2 == 0 && !claim.strict()) continue;
    if (holds(Constraint(factor, claim.strict()))) continue;
    if (!holds(Constraint(-factor, claim.strict()))) return false;
    if (exponent % 2 == 1) sign = -sign;
  }
  return sign > 0;
}

bool Context::is_empty() const {
  return std::ranges::any_of(hypotheses_, [&](const Constraint& h) { return is_evident(h.negated()); }) ||
         judge_->is_empty(*this);
}

bool Context::is_nonnegative(const Expr& scalar) const {
  if (scalar.is_constant()) return scalar.numerator().constant_term().sign() >= 0;
  const bool upright = scalar.is_polynomial() || is_nonnegative(scalar.denominator());
  const Constraint claim(upright ? scalar.numerator() : -scalar.numerator());
  if (holds(claim)) return true;
  if (holds(claim.negated())) return false;
  throw Undecided(claim.poly());
}

bool Context::is_zero(const Poly& scalar) const {
  if (scalar.is_constant()) return scalar.is_zero();
  if (holds(Constraint(scalar, true)) || holds(Constraint(-scalar, true))) return false;
  const Factorisation parts = scalar.factor();
  if (parts.factors.size() > 1 || parts.factors[0].second > 1) {
    return std::ranges::any_of(parts.factors, [&](const auto& part) { return is_zero(part.first); });
  }
  const Poly& only = parts.factors[0].first;
  const Symbol first = only.symbols()[0];
  if (only.size() == 1 && first.kind() == Symbol::Kind::Power) return false;
  if (only.size() == 1 && first.kind() == Symbol::Kind::Sqrt) return is_zero(first.args()[0].numerator());
  return is_nonnegative(scalar) && is_nonnegative(-scalar);
}

bool Context::has_nonnegative_coefficients(const Expr& polynomial) const {
  const auto is_series_atom = [](Symbol symbol) {
    // The least fixed point of a nonnegative series is nonnegative.
    return !symbol.is_scalar() && !symbol.is_monomial() && symbol.kind() != Symbol::Kind::Fix;
  };
  const Poly& bottom = polynomial.denominator();
  if (!bottom.is_scalar() || std::ranges::any_of(polynomial.numerator().symbols(), is_series_atom))
    return false;
  const bool upright = holds(Constraint(bottom));
  if (!upright && !holds(Constraint(-bottom))) return false;
  const auto groups = polynomial.numerator().collect([](Symbol symbol) { return !symbol.is_scalar(); });
  return std::ranges::all_of(
      groups, [&](const auto& group) { return holds(Constraint(upright ? group.second : -group.second)); });
}

void Context::require_nonnegative(const Expr& series) const {
  if (!has_nonnegative_coefficients(series)) judge_->require_nonnegative(*this, series);
}

}  // namespace pgf
