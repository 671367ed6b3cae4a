#include "certificates/tree.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certificates/judge.hpp"
#include "certificates/rules.hpp"
#include "semantics/closed_form/integers.hpp"

namespace pgf {
namespace {

constexpr long kMaxModulus = 4096;

Poly polynomial_of(const Model& model, const Context& context, const Step& step) {
  const Expr value = read_formula(model, context, step.formula);
  if (!value.is_polynomial() || !value.is_scalar())
    throw Failure("expected a polynomial, found " + step.formula);
  return value.numerator();
}

Symbol variable_of(const Context& context, const Step& step) {
  const auto variable = context.find(step.variable);
  if (!variable || context.is_replaced(*variable) || (!step.fresh.empty() && !variable->is_natural())) {
    throw Failure("expected a variable of this case, found '" + step.variable + "'");
  }
  return *variable;
}

/// Users' names have no apostrophe, and the checker's own start with one.
Symbol fresh_of(const Context& context, const Step& step) {
  const auto apostrophe = step.fresh.find('\'');
  const bool plain = std::ranges::none_of(
      step.fresh, [](char c) { return std::string_view(" +-*/^!(),").find(c) != std::string_view::npos; });
  if (apostrophe == 0 || apostrophe == std::string::npos || !plain || context.find(step.fresh)) {
    throw Failure("expected a new name such as x'1, found '" + step.fresh + "'");
  }
  return Symbol::variable(Symbol::Kind::Natural, step.fresh);
}

/// Proving more than the range needs does no harm.
bool may_be_in_range(const Model& model, const Context& context) {
  try {
    return model.is_in_range(context);
  } catch (const Undecided&) {
    return true;
  }
}

std::vector<Context> residues(const Context& context, const Step& step) {
  const Symbol quotient = fresh_of(context, step);
  const Symbol variable = variable_of(context, step);
  if (step.modulus < 1 || step.modulus > kMaxModulus) throw Failure("expected a modulus from 1 to 4096");
  std::vector<Context> branches;
  for (long r = 0; r < step.modulus; ++r) {
    branches.push_back(context.with(quotient).replacing(variable, Poly(quotient) * step.modulus + r));
  }
  return branches;
}

Context replaced(const Model& model, const Context& context, const Step& step) {
  const Symbol variable = variable_of(context, step);
  const Poly value = polynomial_of(model, context, step);
  if (step.fresh.empty()) {
    if (!context.is_zero(variable - value)) throw Failure("expected " + step.variable + " = " + step.formula);
    return context.replacing(variable, value);
  }
  require_natural(context, variable - value, "the difference");
  const Symbol excess = fresh_of(context, step);
  return context.with(excess).replacing(variable, value + excess);
}

}  // namespace

std::vector<Context> check_step(const Model& model, const Context& context, const Step& step,
                                const Obligation& obligation) {
  switch (step.kind) {
    case Step::Kind::Split: {
      const Constraint holds(polynomial_of(model, context, step));
      return {context.with(holds), context.with(holds.negated())};
    }
    case Step::Kind::Residue:
      return residues(context, step);
    case Step::Kind::Replace:
      return {replaced(model, context, step)};
    case Step::Kind::Absurd:
      if (!context.is_empty())
        throw Failure("expected contradictory hypotheses, found no refutation of them");
      return {};
    case Step::Kind::Leaf:
      if (may_be_in_range(model, context)) obligation(context);
      return {};
  }
  throw std::logic_error("unknown step");
}

int check_tree(const Model& model, const Tree& tree, const std::string& name, const Obligation& obligation) {
  const Evidence none;
  EvidenceJudge no_judge(model, none);
  std::vector<Context> open{model.everywhere(no_judge)};
  int trusted = 0;
  for (std::size_t i = 0; i < tree.size(); ++i) {
    if (open.empty()) throw Failure(fmt::format("{}, step {}: all cases are closed already", name, i + 1));
    EvidenceJudge judge(model, tree[i].evidence);
    const Context context = open.back().with(judge);
    open.pop_back();
    try {
      const std::vector<Context> branches = check_step(model, context, tree[i], obligation);
      for (auto branch = branches.rbegin(); branch != branches.rend(); ++branch)
        open.push_back(branch->with(no_judge));
    } catch (const Failure& reason) {
      throw Failure(fmt::format("{}, step {}: {}", name, i + 1, reason.what()));
    }
    trusted += judge.trusted_steps();
  }
  if (!open.empty()) throw Failure(fmt::format("{}: {} of its cases have no proof", name, open.size()));
  return trusted;
}

}  // namespace pgf
