#include "certificates/latex/terms.hpp"

#include <algorithm>
#include <utility>

#include "frontend/walk.hpp"
#include "frontend/wording/print.hpp"

namespace pgf::latex {
namespace {

using Level = Math::Level;

constexpr std::size_t kMaxListedVariables = 8;
constexpr double kMaxFlatWidth = 14;
constexpr long kMaxExpandedPower = 4;
constexpr long kWorkToWriteOut = 100000;

/// C^(c + 1), which only shifts a series, and stands before a fraction.
bool is_shift(const Term& term) {
  return term.op == Op::Power && term.args[0]->op == Op::Indeterminate &&
         mentions(*term.args[1], Op::Variable);
}

}  // namespace

std::vector<std::size_t> visible_variables(const Model& model) {
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < model.variables().size(); ++i)
    if (!model.problem().variables[i].hidden) indices.push_back(i);
  return indices;
}

Terms::Terms(const Model& model, const Invariant* invariant)
    : model_(&model),
      invariant_(invariant),
      formulas_(Letters(model.problem())),
      state_(model.variables().begin(), model.variables().end()),
      parameters_(model.parameters().begin(), model.parameters().end()) {}

Terms Terms::at(const Formulas& formulas, const Context& context, const State& state) const {
  Terms result = *this;
  result.formulas_ = formulas;
  for (std::size_t i = 0; i < state.size(); ++i)
    result.state_[i] = formulas.coordinates().in_user_names(state[i]);
  for (std::size_t i = 0; i < parameters_.size(); ++i)
    result.parameters_[i] = formulas.coordinates().in_user_names(context.value(model_->parameters()[i]));
  return result;
}

Terms Terms::flat() const {
  Terms result = *this;
  result.formulas_ = formulas_.flat();
  return result;
}

Math Terms::post() const {
  if (invariant_ != nullptr && invariant_->post) return of(*invariant_->post);
  std::vector<Math> factors;
  for (const std::size_t i : visible_variables(*model_))
    factors.push_back(raised(name(model_->indeterminates()[i].name()), formulas_.flat().of(state_[i])));
  return product(factors);
}

Math Terms::applied(const Math& function) const {
  const std::vector<std::size_t> variables = visible_variables(*model_);
  const bool is_short = !variables.empty() && variables.size() <= kMaxListedVariables;
  std::vector<Math> arguments;

  for (const std::size_t i : variables) {
    const Math value = formulas_.of(state_[i]);
    const Symbol variable = model_->variables()[i];
    if (is_short) arguments.push_back(value);
    if (!is_short && state_[i] != Poly(variable))
      arguments.push_back(related(name(variable.name()), "\\mapsto", value));
  }
  if (is_short) return call(function, arguments);
  const Math changes =
      arguments.empty() ? Math() : bracketed(joined(arguments, ",\\allowbreak", Level::Relation), "[", "]");
  return call(function, {symbol("\\sigma" + changes.tex, changes.width + 0.6)});
}

std::vector<Math> Terms::each(const Term& term) const {
  std::vector<Math> parts;
  for (const TermPtr& part : term.args) parts.push_back(of(*part));
  return parts;
}

bool Terms::is_changed(const Term& term) const {
  if (tidies_) return true;
  if (term.op == Op::Variable) return state_[term.index] != Poly(model_->variables()[term.index]);
  if (term.op == Op::Parameter) return parameters_[term.index] != Poly(model_->parameters()[term.index]);
  return term.op != Op::Let &&
         std::ranges::any_of(term.args, [&](const TermPtr& part) { return is_changed(*part); });
}

/// Its value, if it is a polynomial in numbers.
std::optional<Poly> Terms::polynomial(const Term& term) const {
  if (term.op == Op::Number) return Rational::parse(term.text);
  if (term.op == Op::Variable) return state_[term.index];
  if (term.op == Op::Parameter) return parameters_[term.index];
  static const std::set<Op> arithmetic = {Op::Negate, Op::Add, Op::Multiply, Op::Divide, Op::Power};
  if (!arithmetic.contains(term.op)) return std::nullopt;
  std::vector<Poly> parts;
  for (const TermPtr& part : term.args) {
    const auto value = polynomial(*part);
    if (!value) return std::nullopt;
    parts.push_back(*value);
  }
  if (term.op == Op::Negate) return -parts[0];
  if (term.op == Op::Add) return Poly::sum(std::move(parts));
  if (term.op == Op::Multiply) return fold_in_pairs(std::move(parts), Poly(1), std::multiplies<>());
  const Rational& last = parts[1].constant_term();
  if (!parts[1].is_constant() || (term.op == Op::Divide && last.is_zero())) return std::nullopt;
  if (term.op == Op::Divide) return parts[0] * (Rational(1) / last);
  if (!last.is_integer() || last < 0 || last > kMaxExpandedPower) return std::nullopt;
  return parts[0].pow(*last.to_long());
}

/// With x - 1 for x, the sum C + x + 1 becomes C + x.
Math Terms::of_sum(const Term& term) const {
  std::vector<Math> terms;
  std::optional<std::size_t> place;
  Poly gathered;
  const bool gathers = std::ranges::any_of(
      term.args, [&](const TermPtr& part) { return is_changed(*part) && polynomial(*part); });
  for (const TermPtr& part : term.args) {
    const auto value = gathers ? polynomial(*part) : std::nullopt;
    if (value) gathered = gathered + *value;
    if (value && place) continue;
    if (value) place = terms.size();
    terms.push_back(of(*part));
  }
  if (place) terms[*place] = formulas_.of(gathered);
  return sum(terms);
}

Math Terms::of_quotient(const Term& term) const {
  // A short fraction inside a fraction gets a slash.
  const auto inner = [&](const Term& part) {
    Math low = flat().of(part);
    return formulas_.is_flat() || low.width <= kMaxFlatWidth ? low : of(part);
  };
  const Term& top = *term.args[0];
  if (top.op != Op::Multiply || formulas_.is_flat())
    return fraction(inner(top), inner(*term.args[1]), formulas_.is_flat());
  std::vector<Math> front;
  std::vector<Math> rest;
  for (const TermPtr& part : top.args) (is_shift(*part) ? front : rest).push_back(inner(*part));
  if (rest.empty()) front.swap(rest);
  front.push_back(fraction(product(rest), inner(*term.args[1])));
  return product(front);
}

/// A `let` is a function of the variables that it mentions.
Math Terms::of_definition(const Term& let) const {
  if (invariant_ == nullptr) {
    Budget::spend(kWorkToWriteOut);  // A chain of them can double at each link.
    return of(*let.args[0]);
  }
  std::set<std::size_t> used = variables_in(let);
  if (mentions(let, Op::Post))
    for (const std::size_t i : visible_variables(*model_)) used.insert(i);
  std::vector<Math> arguments;
  arguments.reserve(used.size());
  for (const std::size_t i : used) arguments.push_back(formulas_.of(state_[i]));
  return used.empty() ? name(let.text) : call(name(let.text), arguments);
}

/// The bound name gives way to any other, which a `let`, `post` or the state could bring into its scope.
Math Terms::of_binder(const Term& term) const {
  Terms inner = *this;
  const Math letter = inner.formulas_.reserve(term.text, term.op == Op::Fix ? "TUW" : "kjil");
  inner.bound_.insert_or_assign(term.text, letter);
  if (term.op == Op::Fix) return least_solution(letter, inner.of(*term.args[0]));
  return big_operator(term.op == Op::Sum ? "\\sum" : "\\prod", related(letter, "=", flat().of(*term.args[0])),
                      flat().of(*term.args[1]), inner.of(*term.args[2]));
}

Math Terms::of_comparison(const Term& term) const {
  const std::vector<Math> sides = each(term);
  if (term.op == Op::Equal || term.op == Op::NotEqual)
    return related(sides[0], term.op == Op::Equal ? "=" : "\\ne", sides[1]);
  if (term.text.starts_with('>')) return related(sides[1], term.op == Op::Less ? ">" : "\\ge", sides[0]);
  return related(sides[0], term.op == Op::Less ? "<" : "\\le", sides[1]);
}

/// 0 < x & x < n becomes a chain.
Math Terms::of_conjunction(const Term& term) const {
  const auto rises = [](const TermPtr& part) {
    return (part->op == Op::Less || part->op == Op::LessEqual) && !part->text.starts_with('>');
  };
  if (term.args.size() != 2 || !std::ranges::all_of(term.args, rises) ||
      to_string(*term.args[0]->args[1]) != to_string(*term.args[1]->args[0]))
    return joined(each(term), "\\land", Level::And);
  return related(of(*term.args[0]), term.args[1]->op == Op::Less ? "<" : "\\le", of(*term.args[1]->args[1]));
}

/// [0 = 0] becomes 1.
Math Terms::of_indicator(const Term& condition) const {
  const bool compares = condition.op >= Op::Equal && condition.op <= Op::LessEqual;
  const auto left = compares ? polynomial(*condition.args[0]) : std::nullopt;
  const auto right = left ? polynomial(*condition.args[1]) : std::nullopt;
  if (!right || !(*right - *left).is_constant()) return bracketed(of(condition), "[", "]");
  const int sign = (*right - *left).constant_term().sign();
  const bool holds = sign == 0 ? condition.op == Op::Equal || condition.op == Op::LessEqual
                               : condition.op == Op::NotEqual || (sign > 0 && condition.op != Op::Equal);
  return number(holds ? "1" : "0");
}

Terms Terms::tidied() const {
  Terms result = *this;
  result.tidies_ = true;
  return result;
}

Math Terms::of(const Term& term) const {
  if (const auto value = is_changed(term) ? polynomial(term) : std::nullopt) return formulas_.of(*value);
  const auto argument = [&](std::size_t i) { return of(*term.args[i]); };
  switch (term.op) {
    case Op::Number:
      return number(to_string(term));
    case Op::Indeterminate:
      return name(model_->indeterminates()[term.index].name());
    case Op::Variable:
    case Op::Parameter:
      return name(term.text);
    case Op::Local:
      return bound_.contains(term.text) ? bound_.at(term.text) : name(term.text);
    case Op::Let:
      return of_definition(term);
    case Op::Post:
      return post();
    case Op::Reject:
      return name(model_->reject().name());
    case Op::Euler:
      return symbol("\\mathrm{e}");
    case Op::Infinity:
      return symbol("\\infty", 1);
    case Op::Negate:
      return negated(argument(0));
    case Op::Add:
      return of_sum(term);
    case Op::Multiply:
      return product(each(term));
    case Op::Monus:
      return joined(each(term), "\\mathbin{\\dot-}", Level::Operator).with_level(Level::Relation);
    case Op::Divide:
      return of_quotient(term);
    case Op::Modulo:
      return modulo(argument(0), argument(1));
    case Op::Power:
      return raised(argument(0), flat().of(*term.args[1]));
    case Op::Factorial:
      return factorial(argument(0));
    case Op::Sqrt:
      return root(argument(0));
    case Op::Exp:
      return raised(symbol("\\mathrm{e}"), flat().of(*term.args[0]));
    case Op::Log:
      return call(symbol("\\log", 1.3), each(term));
    case Op::Binomial:
      return binomial(argument(0), argument(1));
    case Op::Iverson:
      return of_indicator(*term.args[0]);
    case Op::Sum:
    case Op::Product:
    case Op::Fix:
      return of_binder(term);
    case Op::Equal:
    case Op::NotEqual:
    case Op::Less:
    case Op::LessEqual:
      return of_comparison(term);
    case Op::Not:
      return call(symbol("\\lnot"), each(term));
    case Op::And:
      return of_conjunction(term);
    case Op::Or:
      return joined(each(term), "\\lor", Level::Or);
    case Op::True:
    case Op::False:
      return symbol("\\mathrm{" + to_string(term) + "}", 2);
    default:
      throw Unsupported("a distribution stands where a formula is needed");
  }
}

}  // namespace pgf::latex
