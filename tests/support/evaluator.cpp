#include "tests/support/evaluator.hpp"

#include <algorithm>

namespace pgf::reference {
namespace {

constexpr long kMaxTerms = 2000;
constexpr long kMaxInfiniteTerms = 80;
constexpr int kNewtonSteps = 70;

bool is_closed(const Term& term, std::vector<std::string> bound = {}) {
  if (term.op == Op::Variable || term.op == Op::Post) return false;
  if (term.op == Op::Local) return std::ranges::count(bound, term.text) > 0;
  if (term.op == Op::Fix) bound.push_back(term.text);
  return std::ranges::all_of(term.args, [&](const TermPtr& arg) { return is_closed(*arg, bound); });
}

bool has_free_local(const Term& term, std::vector<std::string> bound = {}) {
  if (term.op == Op::Local) return std::ranges::count(bound, term.text) == 0;
  if (term.op == Op::Fix || term.op == Op::Sum || term.op == Op::Product) bound.push_back(term.text);
  return std::ranges::any_of(term.args, [&](const TermPtr& arg) { return has_free_local(*arg, bound); });
}

long to_natural(const Real& value) {
  const long n = to_count(value);
  if (n < 0) throw Meaningless("expected a natural number, found " + value.str());
  if (n > kMaxTerms) throw Undecided("a product has too many factors");
  return n;
}

/// The middles of the coefficients, rounded and then widened by `radius`.
Series recentred(const Series& series, const Rational& radius) {
  Series result = Series().truncated(series.order());
  for (const auto& [monomial, value] : series.terms()) {
    result.add(monomial, Real(Real(value.middle(), 1).middle(), radius));
  }
  return result;
}

}  // namespace

/// Gives a name a value while it lives.
class Evaluator::Binding {
 public:
  Binding(Evaluator& evaluator, const std::string& name, const Series& value)
      : locals_(evaluator.locals_), outer_(locals_) {
    locals_[name] = value;
  }
  ~Binding() { locals_.swap(outer_); }
  Binding(const Binding&) = delete;
  Binding& operator=(const Binding&) = delete;

 private:
  std::map<std::string, Series>& locals_;
  std::map<std::string, Series> outer_;
};

bool Evaluator::holds(const TermPtr& condition, const State& state) {
  const auto& args = condition->args;
  const auto part = [&](const TermPtr& arg) { return holds(arg, state); };
  const auto sign = [&] { return (number(args[0], state) - number(args[1], state)).sign(); };
  switch (condition->op) {
    case Op::True:
      return true;
    case Op::False:
      return false;
    case Op::Equal:
      return sign() == 0;
    case Op::NotEqual:
      return sign() != 0;
    case Op::Less:
      return sign() < 0;
    case Op::LessEqual:
      return sign() <= 0;
    case Op::Not:
      return !part(args[0]);
    case Op::And:
      return std::ranges::all_of(args, part);
    case Op::Or:
      return std::ranges::any_of(args, part);
    case Op::Let:
      return part(args[0]);
    default:
      throw std::logic_error("not a condition");
  }
}

Real Evaluator::number(const TermPtr& term, const State& state) {
  const auto arg = [&](std::size_t i) { return number(term->args[i], state); };
  Real result = term->op == Op::Add ? 0 : 1;
  switch (term->op) {
    case Op::Number:
      return Rational::parse(term->text);
    case Op::Variable:
      if (term->index >= state.size()) throw Meaningless(term->text + " has no value here");
      return state[term->index];
    case Op::Parameter:
      return parameters_.at(term->index);
    case Op::Euler:
      return exp(Real(1));
    case Op::Negate:
      return -arg(0);
    case Op::Add:
      for (const TermPtr& part : term->args) result += number(part, state);
      return result;
    case Op::Multiply:
      for (const TermPtr& part : term->args) result = result * number(part, state);
      return result;
    case Op::Monus:
      result = arg(0) - arg(1);
      return result.sign() < 0 ? Real() : result;
    case Op::Divide:
      return arg(0) / arg(1);
    case Op::Modulo: {
      const Real a = arg(0);
      const Real b = arg(1);
      const Rational quotient = (a / b).exact().floor();
      if (b.sign() < 0 || !a.exact().is_integer() || !b.exact().is_integer())
        throw Undecided("an unusual remainder");
      return a - b * quotient;
    }
    case Op::Power:
      return pow(arg(0), arg(1));
    case Op::Factorial:
      return Rational::factorial(to_natural(arg(0)));
    case Op::Binomial: {
      const Real n = arg(0);
      const long k = to_count(arg(1));
      if (k < 0 || k > kMaxTerms) throw Undecided("an unusual binomial coefficient");
      for (long i = 0; i < k; ++i) result = result * (n - i) / (i + 1);
      return result;
    }
    case Op::Iverson:
      return holds(term->args[0], state) ? 1 : 0;
    default:
      return series(term, state).constant();
  }
}

Series Evaluator::series(const TermPtr& term, const State& state) {
  if (term->args.empty()) return expand(term, state);
  const auto [place, is_new] = known_.try_emplace(term);
  if (is_new && is_closed(*term)) place->second = expand(term, state);
  return place->second ? *place->second : expand(term, state);
}

Series Evaluator::expand(const TermPtr& term, const State& state) {
  const auto arg = [&](std::size_t i) { return series(term->args[i], state); };
  Series result(term->op == Op::Add ? 0 : 1);
  switch (term->op) {
    case Op::Indeterminate:
      return is_at_one_ ? result : Series(1, Monomial::of_variable(term->index));
    case Op::Reject:
      return is_at_one_ ? result : Series(1, Monomial::reject());
    case Op::Local:
      if (!locals_.contains(term->text)) throw Meaningless(term->text + " has no value here");
      return locals_.at(term->text);
    case Op::Let:
      return arg(0);
    case Op::Post:
      return final_value(post_, state);
    case Op::Negate:
      return Series(-1) * arg(0);
    case Op::Add:
      for (const TermPtr& part : term->args) result += series(part, state);
      return result;
    case Op::Multiply:
      for (const TermPtr& part : term->args) result = result * series(part, state);
      return result;
    case Op::Divide:
      return arg(0) * pow(arg(1), -1, depth_);
    case Op::Power:
      return pow(arg(0), number(term->args[1], state), depth_);
    case Op::Sqrt:
      return pow(arg(0), Rational(1, 2), depth_);
    case Op::Exp:
      return exp(arg(0), depth_);
    case Op::Log:
      return log(arg(0), depth_);
    case Op::Sum:
    case Op::Product:
      return fold(*term, state);
    case Op::Fix:
      return least_solution(*term, state);
    case Op::Series:
      return apply(*term, is_at_one_ ? result : Series(1, Monomial::reject()), state);
    case Op::Number:
    case Op::Variable:
    case Op::Parameter:
    case Op::Euler:
    case Op::Monus:
    case Op::Modulo:
    case Op::Factorial:
    case Op::Binomial:
    case Op::Iverson:
      return Series(number(term, state));
    default:
      throw Undecided("a term is no series");
  }
}

Series Evaluator::apply(const Term& binder, const Series& argument, const State& state) {
  const Binding binding(*this, binder.text, argument);
  return series(binder.args.back(), state);
}

Series Evaluator::fold(const Term& term, const State& state) {
  const long low = to_count(number(term.args[0], state));
  Series result(term.op == Op::Sum ? 0 : 1);
  if (term.args[1]->op != Op::Infinity) {
    const long high = to_count(number(term.args[1], state));
    if (high - low > kMaxTerms) throw Undecided("a sum or product is too long");
    for (long k = low; k <= high; ++k) {
      const Series part = apply(term, Series(k), state);
      result = term.op == Op::Sum ? result + part : result * part;
    }
    return result;
  }
  // Three terms in a row beyond the truncation are taken to mean that all later ones are.
  int beyond = 0;
  for (long k = low; k < low + kMaxInfiniteTerms; ++k) {
    const Series part = apply(term, Series(k), state);
    if (part.terms().empty() && part.order() == Series::kExact) continue;
    if (result.order() == Series::kExact) result = result.truncated(part.valuation() + depth_);
    beyond = part.valuation() >= result.order() ? beyond + 1 : 0;
    result += part;
    if (beyond == 3) return result;
  }
  throw Undecided("an infinite sum does not settle");
}

Series Evaluator::least_solution(const Term& term, const State& state) {
  // An outer bound name stands for an approximation, whose signs say nothing.
  if (locals_.empty() || !has_free_local(term)) {
    const Series right_side = apply(term, Series(1, Monomial::reject()), state);
    require_power_series(right_side);
    for (const auto& entry : right_side.terms()) {
      if (is_below(entry.second, 0)) throw Meaningless("the right side of fix has a negative coefficient");
    }
    try {
      apply(term, Series(), state);
    } catch (const Meaningless&) {  // The right side is a power series, so this pole is removable.
      throw Undecided("the iteration cannot start");
    }
  }
  Series value;
  for (long round = 0; round <= depth_ + 1; ++round) {
    const Series next = apply(term, value, state).truncated(depth_);
    const Series change = next - value;
    if (change.terms().empty()) return next;
    if (change.valuation() < round) break;
    value = next;
  }
  return solve_by_newton(term, state);
}

/// For equations whose iteration only converges. The radius is an estimate, far above the last correction.
Series Evaluator::solve_by_newton(const Term& term, const State& state) {
  const Rational step = Rational(1, 2).pow(60);
  const Rational tolerance = Rational(1, 2).pow(50);
  const auto head = [&](const Rational& t) { return apply(term, Series(t), state).coefficient({}).middle(); };
  Rational root;
  Rational gap;
  for (int i = 0;; ++i) {
    const Rational image = head(root);
    gap = Rational(1) - (head(root + step) - image) / step;
    if (gap <= 0 || i == kNewtonSteps) throw Undecided("a fixed point does not settle");
    const Rational correction = (image - root) / gap;
    root = Real(root + correction, 1).middle();
    if (correction.abs() < tolerance) break;
  }
  const Rational radius = tolerance * (1 << 20);
  const Series image = apply(term, Series(root), state);
  if (image.order() == Series::kExact && image.terms().size() <= image.terms().count({}))
    return Series(Real(root, radius));
  if (gap < Rational(1, 1000)) throw Undecided("a fixed point is ill-conditioned");
  Series value(root);
  for (long round = 0; round <= depth_ + 1; ++round) {
    value = recentred(
        (value + (apply(term, value, state) - value) * Series(Rational(1) / gap)).truncated(depth_), 0);
  }
  return recentred(value, radius);
}

Real Evaluator::at_one(const TermPtr& term) const {
  Evaluator other(parameters_, depth_);
  other.is_at_one_ = true;
  return other.series(term).constant();
}

Series Evaluator::final_value(const TermPtr& post, const State& state) {
  return post ? series(post, state) : Series(1, Monomial::of_state(state));
}

std::optional<Series> Evaluator::cases(const Loop& loop, const State& state) {
  const Invariant& invariant = loop.invariant.value();
  post_ = invariant.post;
  const auto match =
      std::ranges::find_if(invariant.cases, [&](const Case& c) { return holds(c.guard, state); });
  const bool is_matched = match != invariant.cases.end();
  if (is_matched && match->value->op == Op::Infinity) return std::nullopt;
  if (!is_matched && holds(loop.guard, state)) throw Meaningless("no case matches");
  Series value = is_matched ? series(match->value, state) : final_value(post_, state);
  require_power_series(value);
  return value;
}

}  // namespace pgf::reference
