#include "semantics/execution/sampling.hpp"

#include <algorithm>
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/integers.hpp"
#include "semantics/closed_form/limit.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/execution/pieces.hpp"

namespace pgf {
namespace {

constexpr long kMaxListedValues = 200000;

/// The value is offset + z, where z has this generating function.
struct Distribution {
  Expr series;
  std::optional<Poly> bound;
  Poly offset;
};

[[noreturn]] void reject_argument(const Term& term, const std::string& message) {
  Undefined reason(message);
  reason.location = term.location;
  throw reason;  // NOLINT(misc-throw-by-value-catch-by-reference)
}

Distribution uniform(Evaluator& evaluator, const Term& term, Symbol z) {
  const Context& context = evaluator.context();
  const Poly low = require_natural(context, evaluator.value(*term.args[0]), "the lower end of unif");
  const Poly span = require_integer(context, evaluator.value(*term.args[1]), "the upper end of unif") - low;
  if (!context.is_nonnegative(span)) reject_argument(term, "the range of unif is empty");
  return {(1 - power(context, z, span + 1)) / ((1 - Expr(z)) * (span + 1)), span, low};
}

Distribution from_formula(Evaluator& evaluator, const Term& term, Symbol z) {
  const Context& context = evaluator.context();
  const Expr series = evaluator.with(context, term.text, z).value(*term.args[0]);
  if (!series.is_scalar() && series.indeterminates() != std::vector{z}) {
    reject_argument(term, "a distribution has more than one indeterminate");
  }
  context.require_nonnegative(series);
  try {
    const Expr sum = limit_at_one(context, series, {z});
    if (!is_zero(context, sum - 1))
      reject_argument(term, "the probabilities add up to " + to_string(sum) + ", not 1");
  } catch (const Diverges& reason) {
    if (reason.certain) reject_argument(term, "the probabilities have an infinite sum");
    throw;
  }
  if (!series.is_polynomial_in(z)) return {series, std::nullopt, 0};
  return {series, series.numerator().degree(z), 0};
}

Distribution distribution_of(Evaluator& evaluator, const Term& term, Symbol z) {
  const Context& context = evaluator.context();
  const auto count = [&](std::size_t i) {
    return require_natural(context, evaluator.value(*term.args[i]), "a count");
  };
  switch (term.op) {
    case Op::Uniform:
      return uniform(evaluator, term, z);
    case Op::Series:
      return from_formula(evaluator, term, z);
    case Op::Bernoulli:
    case Op::BinomialDraw: {
      const Poly trials = term.op == Op::Bernoulli ? 1 : count(0);
      const Expr p = probability(evaluator, *term.args.back());
      return {power(context, 1 - p + p * z, trials), trials, 0};
    }
    case Op::Geometric: {
      const Expr p = probability(evaluator, *term.args[0]);
      if (!context.is_positive(p)) reject_argument(term, "the argument of geometric is 0");
      return {p / (1 - (1 - p) * z), std::nullopt, 0};
    }
    case Op::Poisson: {
      const Expr rate = evaluator.value(*term.args[0]);
      if (!context.is_nonnegative(rate)) reject_argument(term, "the rate of poisson is " + to_string(rate));
      return {exponential(context, rate * (Expr(z) - 1)), std::nullopt, 0};
    }
    case Op::LogDraw: {
      const Expr p = probability(evaluator, *term.args[0]);
      if (!context.is_positive(p * (1 - p))) reject_argument(term, "the argument of logdist is 0 or 1");
      return {logarithm(context, 1 - p * z) / logarithm(context, 1 - p), std::nullopt, 0};
    }
    case Op::Iid: {
      const Distribution one = distribution_of(evaluator, *term.args[0], z);
      const Poly times = count(1);
      return {power(context, one.series, times), one.bound ? std::optional(*one.bound * times) : std::nullopt,
              one.offset * times};
    }
    default:
      throw Failure("a distribution is needed here");
  }
}

/// Of z + m trials, for a draw z: the successes and the failures among the z become two draws that add up to
/// it. Then the sign of "trials minus successes" is evident. Returns the path and the number of successes.
std::optional<std::pair<Path, Poly>> thinned(const Context& context, Path path, const Poly& trials,
                                             const Expr& p) {
  const auto is_read = [&](const Draw& draw) {
    return trials.depends_on(draw.value) || p.depends_on(draw.value);
  };
  if (std::ranges::count_if(path.draws, is_read) != 1) return std::nullopt;
  const Draw failures = *std::ranges::find_if(path.draws, is_read);
  const long shift = path.weight.denominator().monomial_content().degree(failures.indeterminate);
  const Poly more = trials - failures.value - shift;
  if (failures.bound || failures.moments_only || failures.stride != 1 || p.depends_on(failures.value) ||
      !more.is_constant() || more.constant_term() < 0) {
    return std::nullopt;
  }
  // A weight such as (exp(Z) - 1)/Z would get a whole line of seeming poles, so its shift is undone.
  path.weight = path.weight * Poly(failures.indeterminate).pow(shift);
  put_in_state(context, path, failures.value, Poly(failures.value) - shift);
  if (!std::ranges::all_of(path.state,
                           [&](const Poly& entry) { return context.is_evident(Constraint(entry)); })) {
    return std::nullopt;
  }
  const Draw successes = path.draws.emplace_back(new_draw(context, path));
  Draw extra = new_draw(context, path);
  extra.bound = more;
  path.draws.push_back(extra);
  const Context inner = context_with_draws(context, path);
  const Expr either = (1 - p) * failures.indeterminate + p * successes.indeterminate;
  path.weight = substitute(inner, path.weight, {{failures.indeterminate, either}}) *
                power(inner, 1 - p + p * extra.indeterminate, more);
  put_in_state(inner, path, failures.value, Poly(failures.value) + successes.value);
  return std::pair(std::move(path), Poly(successes.value) + extra.value);
}

}  // namespace

Expr probability(Evaluator& evaluator, const Term& term) {
  Expr p = evaluator.value(term);
  if (!evaluator.context().is_nonnegative(p) || !evaluator.context().is_nonnegative(1 - p)) {
    reject_argument(term, "the probability " + to_string(p) + " is not between 0 and 1");
  }
  return p;
}

Paths sampled(const Model& model, const Context& context, const Path& path, std::size_t variable,
              const Term& distribution) {
  Paths result;
  const auto add = [&](const Path& from, const Expr& factor, const Poly& value) {
    result.push_back(weighed(context, from, factor));
    result.back().state[variable] = value;
  };
  // The two common finite distributions are listed without a generating function.
  Evaluator plain(model, context, path.state);
  if (distribution.op == Op::Bernoulli) {
    const Expr p = probability(plain, *distribution.args[0]);
    add(path, 1 - p, 0);
    add(path, p, 1);
    return result;
  }
  if (distribution.op == Op::Uniform) {
    const Poly low = require_natural(context, plain.value(*distribution.args[0]), "the lower end of unif");
    const auto count = (plain.value(*distribution.args[1]) - low + 1).constant();
    if (count && count->is_integer() && *count > 0 && *count <= kMaxListedValues) {
      for (long i = 0; i < *count; ++i) add(path, Rational(1) / *count, low + i);
      return result;
    }
  }
  if (distribution.op == Op::BinomialDraw && !path.draws.empty()) {
    const Poly trials = require_natural(context, plain.value(*distribution.args[0]), "a count");
    const Expr p = probability(plain, *distribution.args[1]);
    // A count that is overwritten cannot be compared with the successes.
    const bool is_kept = distribution.args[0]->op != Op::Variable || distribution.args[0]->index != variable;
    if (const auto split = is_kept ? thinned(context, path, trials, p) : std::nullopt) {
      add(split->first, 1, split->second);
      return result;
    }
  }
  Draw draw = new_draw(context, path);
  const Context inner = context.with(draw.indeterminate);
  Evaluator evaluator(model, inner, path.state);
  const Distribution drawn = distribution_of(evaluator, distribution, draw.indeterminate);
  draw.bound = drawn.bound;
  for (const Draw& earlier : path.draws) {
    if (draw.bound && draw.bound->depends_on(earlier.value)) draw.bound.reset();
  }
  Path extended = path;
  extended.draws.push_back(draw);
  add(extended, drawn.series, drawn.offset + draw.value);
  return result;
}

}  // namespace pgf
