#include "semantics/model.hpp"

#include <algorithm>
#include <set>

#include "frontend/walk.hpp"
#include "frontend/wording/print.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/evaluate.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

/// Collects what makes the state-independent probabilities and distribution arguments valid.
class RangeBuilder {
 public:
  void add(const TermPtr& condition) {
    // Texts only sort the conditions: those that read alike can differ in a let or in their kind of minus.
    std::vector<TermPtr>& alike = seen_[to_string(*condition)];
    if (std::ranges::any_of(alike, [&](const TermPtr& other) { return is_same(*other, *condition); })) return;
    alike.push_back(condition);
    conditions_.push_back(condition);
  }

  void add_probability(const TermPtr& p, Op above_zero = Op::LessEqual, Op below_one = Op::LessEqual) {
    compare(above_zero, zero_, p);
    compare(below_one, p, one_);
  }

  void add_distribution(const Term& draw) {
    if (draw.op == Op::Bernoulli || draw.op == Op::BinomialDraw) add_probability(draw.args.back());
    if (draw.op == Op::Geometric) add_probability(draw.args[0], Op::Less);
    if (draw.op == Op::LogDraw) add_probability(draw.args[0], Op::Less, Op::Less);
    if (draw.op == Op::Poisson) compare(Op::LessEqual, zero_, draw.args[0]);
    if (draw.op == Op::Uniform) compare(Op::LessEqual, draw.args[0], draw.args[1]);
    if (draw.op == Op::Iid) add_distribution(*draw.args[0]);
  }

  std::vector<TermPtr> take() { return std::move(conditions_); }

 private:
  void compare(Op op, const TermPtr& left, const TermPtr& right) {
    if (!mentions(*left, Op::Parameter) && !mentions(*right, Op::Parameter)) return;
    const auto condition = std::make_shared<const Term>(Term{op, "", 0, {left, right}, left->location});
    if (!mentions(*condition, Op::Variable)) add(condition);
  }

  TermPtr zero_ = std::make_shared<const Term>(Term{Op::Number, "0", 0, {}, {}});
  TermPtr one_ = std::make_shared<const Term>(Term{Op::Number, "1", 0, {}, {}});
  std::map<std::string, std::vector<TermPtr>> seen_;
  std::vector<TermPtr> conditions_;
};

}  // namespace

Model::Model(Problem problem, const std::vector<TermPtr>& assumptions)
    : problem_(std::move(problem)), reject_(Symbol::variable(Kind::Indeterminate, "REJECT")) {
  for (const Variable& variable : problem_.variables) {
    variables_.push_back(Symbol::variable(Kind::Natural, variable.name));
    indeterminates_.push_back(Symbol::variable(Kind::Indeterminate, variable.indeterminate));
    readable_.taken.insert({variable.name, variable.indeterminate});
    if (indeterminates_.back() == reject_) throw std::logic_error("an indeterminate is named REJECT");
  }
  for (const Parameter& parameter : problem_.parameters) {
    parameters_.push_back(Symbol::variable(parameter.natural ? Kind::Natural : Kind::Real, parameter.name));
    readable_.taken.insert(parameter.name);
  }
  exact_ = readable_;
  readable_.for_reading = true;

  RangeBuilder builder;
  if (!parameters_.empty()) {
    for_each_command(problem_, problem_.body, [&](const Command& command) {
      if (command.kind == Command::Kind::Choice) builder.add_probability(command.term);
      if (command.kind == Command::Kind::Sample) builder.add_distribution(*command.term);
    });
  }
  for (const TermPtr& condition : problem_.assumptions) builder.add(condition);
  for (const TermPtr& condition : assumptions) builder.add(condition);
  range_ = builder.take();
}

Context Model::everywhere(Judge& judge) const {
  std::vector<Symbol> all = parameters_;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    if (!problem_.variables[i].hidden) all.push_back(variables_[i]);
  }
  return {judge, std::move(all)};
}

State Model::state_in(const Context& context) const {
  State state(variables_.size());
  for (std::size_t i = 0; i < state.size(); ++i) {
    if (!problem_.variables[i].hidden) state[i] = context.value(variables_[i]);
  }
  return state;
}

bool Model::is_in_range(const Context& context) const {
  const State none;
  try {
    Evaluator evaluator(*this, context, none);
    return std::ranges::all_of(range_, [&](const TermPtr& condition) { return evaluator.holds(*condition); });
  } catch (const DivisionByZero&) {
    return false;
  }
}

bool Model::admits(const Context& context, std::size_t variable, const Poly& value) const {
  const Variable& declared = problem_.variables[variable];
  if (!declared.low) return true;
  const State none;
  Evaluator evaluator(*this, context, none);
  const auto low = evaluator.value(*declared.low).constant();
  const Expr high = evaluator.value(*declared.high);
  // Without states, every claim would be true.
  if (!low || !context.is_nonnegative(high + (-*low).floor()))
    throw InputError(declared.low->location, "the range of " + declared.name +
                                                 (low ? " is empty" : " starts at an irrational number"));
  return context.is_nonnegative(value - Expr(*low)) && context.is_nonnegative(high - value);
}

bool Model::admits(const Context& context, const State& state) const {
  for (std::size_t i = 0; i < state.size(); ++i) {
    if (!problem_.variables[i].hidden && !admits(context, i, state[i])) return false;
  }
  return true;
}

Expr Model::monomial(const Context& context, const State& state) const {
  std::vector<Expr> factors;
  for (std::size_t i = 0; i < state.size(); ++i) {
    if (!state[i].is_zero()) factors.push_back(power(context, indeterminates_[i], state[i]));
  }
  return Expr::product(std::move(factors));
}

}  // namespace pgf
