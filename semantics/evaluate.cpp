#include "semantics/evaluate.hpp"

#include <algorithm>

#include "semantics/closed_form/fixed_point.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/integers.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/sums.hpp"

namespace pgf {
namespace {

/// A sum whose start depends on the state may be the tail of one with a known total.
Expr infinite_sum_from(const Context& context, const Poly& low, const TermAt& term) {
  const auto from = [&](const Poly& start) {
    return [&term, start](const Context& inner, const Poly& index) { return term(inner, start + index); };
  };
  try {
    return infinite_sum(context, from(low));
  } catch (const Unsupported&) {
    if (low.is_constant()) throw;
  }
  const Poly start = low.constant_term();
  try {
    const Poly omitted = require_natural(context, low - start, "the number of omitted terms");
    const Expr whole = infinite_sum(context, from(start));
    return whole - finite_sum(context, omitted, from(start));
  } catch (const Undefined&) {  // The omitted terms need not have a value.
    throw Unsupported("cannot prove that a sum from " + to_string(low) + " converges");
  }
}

}  // namespace

Evaluator::Evaluator(const Model& model, const Context& context, const State& state, TermPtr post)
    : model_(&model), context_(&context), state_(&state), post_(std::move(post)) {}

Evaluator Evaluator::with(const Context& inner, const std::string& name, const Expr& value) const {
  Evaluator result = *this;
  result.context_ = &inner;
  result.locals_.insert_or_assign(name, value);
  return result;
}

Evaluator& Evaluator::within_proof() {
  within_proof_ = true;
  return *this;
}

Expr Evaluator::value(const Term& term) {
  try {
    return compute(term);
  } catch (Undefined& reason) {
    if (!reason.location.source) reason.location = term.location;
    throw;
  }
}

Expr Evaluator::post_value() {
  if (!post_) return model_->monomial(*context_, *state_);
  return Evaluator(*model_, *context_, *state_).value(*post_);
}

Expr Evaluator::scalar(const Term& term) {
  Expr result = value(term);
  if (!result.is_scalar()) throw Undefined("a series stands where a number is needed");
  return result;
}

Expr Evaluator::difference(const Term& left, const Term& right) {
  const Expr first = scalar(left);
  Expr result = first - scalar(right);
  return result.is_constant() ? result : aligned(*context_, result);
}

Expr Evaluator::local(const Term& term) const {
  if (const auto bound = locals_.find(term.text); bound != locals_.end()) return bound->second;
  if (const auto variable = context_->find(term.text); variable && within_proof_)
    return context_->value(*variable);
  throw Failure("the name " + term.text + " has not been introduced");
}

Expr Evaluator::bind(const Term& term) {
  const auto body_at = [&](const Context& inner, const Expr& at) {
    return with(inner, term.text, at).value(*term.args.back());
  };
  if (term.op == Op::Fix) return least_fixed_point(*context_, body_at);
  const Poly low = require_integer(*context_, scalar(*term.args[0]), "the lower limit");
  const auto body = [&](const Context& inner, const Poly& index) { return body_at(inner, low + index); };
  if (term.op == Op::Sum && term.args[1]->op == Op::Infinity)
    return infinite_sum_from(*context_, low, body_at);
  const Poly count = require_integer(*context_, scalar(*term.args[1]), "the upper limit") - low + 1;
  return term.op == Op::Sum ? finite_sum(*context_, count, body) : finite_product(*context_, count, body);
}

Expr Evaluator::compute(const Term& term) {
  const Context& context = *context_;
  const auto argument = [&](std::size_t i) { return value(*term.args[i]); };
  // Left before right, so that the order of questions does not depend on the compiler.
  const auto apply = [&](auto function, bool scalars) {
    const Expr left = scalars ? scalar(*term.args[0]) : argument(0);
    return function(context, left, scalars ? scalar(*term.args[1]) : argument(1));
  };
  switch (term.op) {
    case Op::Number:
      return Rational::parse(term.text);
    case Op::Variable:
      if (term.index >= state_->size()) throw Failure("the variable " + term.text + " has no value here");
      return (*state_)[term.index];
    case Op::Indeterminate:
      return model_->indeterminates()[term.index];
    case Op::Parameter:
      return context.value(model_->parameters()[term.index]);
    case Op::Local:
      return local(term);
    case Op::Let:
      if (!definitions_.contains(term.args[0].get())) definitions_.emplace(term.args[0].get(), argument(0));
      return definitions_.at(term.args[0].get());
    case Op::Post:
      return post_value();
    case Op::Reject:
      return model_->reject();
    case Op::Euler:
      return exponential(context, 1);
    case Op::Negate:
      return -argument(0);
    case Op::Add:
    case Op::Multiply: {
      if (term.args.size() == 2) {
        const Expr left = argument(0);
        return term.op == Op::Add ? left + argument(1) : left * argument(1);
      }
      std::vector<Expr> parts;
      for (const TermPtr& part : term.args) parts.push_back(value(*part));
      return term.op == Op::Add ? Expr::sum(std::move(parts)) : Expr::product(std::move(parts));
    }
    case Op::Monus: {
      Expr gap = difference(*term.args[0], *term.args[1]);
      return context.is_nonnegative(gap) ? gap : Expr();
    }
    case Op::Divide:
      return apply(divide, false);
    case Op::Modulo:
      return apply(modulo, true);
    case Op::Power:
      return apply(power, false);
    case Op::Binomial:
      return apply(binomial, true);
    case Op::Factorial:
      return factorial(context, scalar(*term.args[0]));
    case Op::Sqrt:
      return square_root(context, argument(0));
    case Op::Exp:
      return exponential(context, argument(0));
    case Op::Log:
      return logarithm(context, argument(0));
    case Op::Iverson:
      return holds(*term.args[0]) ? 1 : 0;
    case Op::Sum:
    case Op::Product:
    case Op::Fix:
      return bind(term);
    default:
      throw Failure("a number or a series is needed here");
  }
}

bool Evaluator::holds(const Term& condition) {
  const auto part_holds = [&](const TermPtr& part) { return holds(*part); };
  const auto gap = [&] { return difference(*condition.args[1], *condition.args[0]); };
  switch (condition.op) {
    case Op::True:
      return true;
    case Op::False:
      return false;
    case Op::Equal:
      return is_zero(*context_, gap());
    case Op::NotEqual:
      return !is_zero(*context_, gap());
    case Op::Less:
      return context_->is_positive(gap());
    case Op::LessEqual:
      return context_->is_nonnegative(gap());
    case Op::Not:
      return !holds(*condition.args[0]);
    case Op::And:
      return std::ranges::all_of(condition.args, part_holds);
    case Op::Or:
      return std::ranges::any_of(condition.args, part_holds);
    case Op::Let:
      return holds(*condition.args[0]);
    default:
      throw Failure("a condition is needed here");
  }
}

}  // namespace pgf
