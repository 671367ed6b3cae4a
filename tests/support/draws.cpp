#include "tests/support/draws.hpp"

namespace pgf::reference {
namespace {

constexpr long kMaxValues = 2000;

void add(Draws& draws, const Rational& value, const Real& probability) {
  if (!probability.is_zero()) draws.values[value] += probability;
}

Rational natural(const Real& value) {
  if (!value.exact().is_integer() || value.sign() < 0)
    throw Meaningless(value.str() + " is not a natural number");
  return value.middle();
}

Draws coin(const Real& p) {
  Draws result;
  add(result, 0, 1 - p);
  add(result, 1, p);
  return result;
}

Draws uniform(const Rational& low, const Rational& high) {
  if (high < low) throw Meaningless("unif has an empty range");
  if (high - low > kMaxValues) throw Undecided("unif has too many values");
  Draws result;
  for (Rational k = low; k <= high; k = k + 1) add(result, k, Rational(1) / (high - low + 1));
  return result;
}

Draws sum_of(const Draws& one, const Rational& count, long limit) {
  if (count.is_zero()) return coin(0);
  if (count.is_one()) return one;
  const bool is_even = (count / 2).is_integer();
  const Draws left = sum_of(one, is_even ? count / 2 : count - 1, limit);
  const Draws& right = is_even ? left : one;
  if (left.values.size() > kMaxValues / 10) throw Undecided("a sum of draws has too many values");
  Draws result{{}, one.is_complete};
  for (const auto& [a, p] : left.values) {
    for (const auto& [b, q] : right.values) {
      if (one.is_complete || a + b < limit) add(result, a + b, p * q);
    }
  }
  return result;
}

/// P(first) = weight, and P(k + 1) = P(k) * ratio(k).
Draws recurrence(long first, Real weight, long limit, const auto& ratio) {
  Draws result;
  for (long k = first; k < limit; weight = weight * ratio(k), ++k) add(result, k, weight);
  result.is_complete = weight.is_zero();
  return result;
}

Draws coefficients(Evaluator& evaluator, const TermPtr& formula) {
  const Series series = evaluator.series(formula);
  require_power_series(series);
  Draws result{{}, series.order() == Series::kExact};
  Real total;
  for (const auto& [monomial, probability] : series.terms()) {
    if (is_below(probability, 0)) throw Meaningless("a distribution has a negative coefficient");
    add(result, monomial.degree, probability);
    total += probability;
  }
  if (is_below(1, total) || differ(evaluator.at_one(formula), 1))
    throw Meaningless("a distribution's mass is not 1");
  return result;
}

}  // namespace

Real probability_of(Evaluator& evaluator, const TermPtr& term, const State& state) {
  Real p = evaluator.number(term, state);
  if (p.sign() < 0 || (p - 1).sign() > 0) throw Meaningless("the probability " + p.str());
  return p;
}

Draws draws_of(Evaluator& evaluator, const Term& distribution, const State& state, long limit) {
  const auto count = [&](std::size_t i) { return natural(evaluator.number(distribution.args[i], state)); };
  const auto probability = [&] { return probability_of(evaluator, distribution.args.back(), state); };
  switch (distribution.op) {
    case Op::Bernoulli:
      return coin(probability());
    case Op::Uniform:
      return uniform(count(0), count(1));
    case Op::BinomialDraw:
      return sum_of(coin(probability()), count(0), limit);
    case Op::Geometric: {
      const Real p = probability();
      if (p.is_zero()) throw Meaningless("geometric(0)");
      return recurrence(0, p, limit, [&](long) { return 1 - p; });
    }
    case Op::Poisson: {
      const Real rate = evaluator.number(distribution.args[0], state);
      if (rate.sign() < 0) throw Meaningless("a negative rate");
      return recurrence(0, exp(-rate), limit, [&](long k) { return rate / (k + 1); });
    }
    case Op::LogDraw: {
      const Real p = probability();
      return recurrence(1, -p / log(1 - p), limit, [&](long k) { return p * Rational(k, k + 1); });
    }
    case Op::Iid: {
      const TermPtr& one = distribution.args[0];
      return sum_of(
          one->op == Op::Series ? coefficients(evaluator, one) : draws_of(evaluator, *one, state, limit),
          count(1), limit);
    }
    default:
      throw std::logic_error("not a distribution");
  }
}

}  // namespace pgf::reference
