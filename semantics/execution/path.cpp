// Sums over the draws of a path.
#include "semantics/execution/path.hpp"

#include <algorithm>

#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/limit.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/closed_form/sums.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

/// Multiplying the z-th coefficient by z is Z d/dZ, and by b^z is putting b*Z for Z.
Expr apply_term(const Context& context, const Path& path, const ExponentialTerm& term) {
  Expr series = path.weight;
  Substitution scaling;
  for (std::size_t i = 0; i < path.draws.size(); ++i) {
    const Draw& draw = path.draws[i];
    for (long k = 0; k < term.degrees[i]; ++k) {
      series = derivative(context, series, draw.indeterminate) * draw.indeterminate / draw.stride;
    }
    if (term.bases[i].is_one()) continue;
    if (draw.moments_only) throw TooFewMoments("only moments of a counter are known");
    const Expr base = power(context, term.bases[i], Rational(1, draw.stride));
    if (!draw.bound) require_power_series(context, base);
    scaling.emplace(draw.indeterminate, base * draw.indeterminate);
  }
  return term.coefficient * substitute(context, series, scaling);
}

/// The exponent of x in a monomial, and the factor that carries it.
std::pair<Poly, Poly> power_of(const Poly& monomial, Symbol x) {
  Poly exponent;
  Poly factor = 1;
  for (const Symbol symbol : monomial.symbols()) {
    if (!symbol.is_monomial() || !symbol.depends_on(x)) continue;
    exponent = exponent + (symbol == x ? Poly(1) : symbol.args()[1].numerator()) * monomial.degree(symbol);
    factor = factor * Poly(symbol).pow(monomial.degree(symbol));
  }
  return {exponent, factor};
}

/// Takes from the series a power of x that all its terms share, and returns the exponent.
Poly take_common_power(const Context& context, Expr& series, Symbol x) {
  const auto [up, top] = power_of(series.numerator().monomial_content(), x);
  const auto [down, bottom] = power_of(series.denominator().monomial_content(), x);
  if (Expr rest = series * Expr(bottom, top); !rest.depends_on(x)) return series = std::move(rest), up - down;
  if (top.is_one() || !down.is_constant() || !is_regular(context, series / top, x)) return 0;
  series = series / top;
  return up;
}

}  // namespace

Context context_with_draws(const Context& context, const Path& path) {
  Context result = context;
  for (const Draw& draw : path.draws) {
    if (result.find(draw.value.name())) continue;
    result = result.with(draw.value).with(draw.indeterminate);
    if (draw.bound) result = result.with(Constraint(*draw.bound - draw.value));
  }
  return result;
}

Draw new_draw(const Context& context, const Path& path) {
  const Symbol value = context_with_draws(context, path).fresh(Kind::Natural, "z");
  return {value, Symbol::variable(Kind::Indeterminate, "'Z" + value.name().substr(2)), std::nullopt};
}

Path weighed(const Context& context, Path path, const Expr& factor) {
  if (std::ranges::none_of(path.draws, [&](const Draw& draw) { return factor.depends_on(draw.value); })) {
    path.weight = path.weight * factor;
    return path;
  }
  const Context inner = context_with_draws(context, path);
  std::vector<Symbol> values;
  for (const Draw& draw : path.draws) values.push_back(draw.value);
  try {
    std::vector<Expr> parts;
    long moments_used = 0;
    for (const ExponentialTerm& term : exponential_terms(inner, factor, values)) {
      long order = 0;
      for (std::size_t i = 0; i < values.size(); ++i)
        order += path.draws[i].moments_only ? term.degrees[i] : 0;
      if (order > path.moments) throw TooFewMoments("only lower moments of a counter are known");
      moments_used = std::max(moments_used, order);
      parts.push_back(apply_term(inner, path, term));
    }
    path.weight = Expr::sum(std::move(parts));
    path.moments -= moments_used;
    return path;
  } catch (const Undefined& reason) {
    throw Unsupported(std::string("a sum over sampled values has no closed form: ") + reason.what());
  }
}

Expr total(const Context& context, const Path& path) {
  if (path.draws.empty()) return path.weight;
  const Context inner = context_with_draws(context, path);
  Expr series = path.weight;
  std::vector<Symbol> unbounded;
  for (const Draw& draw : path.draws) {
    if (draw.moments_only || draw.bound) {
      series = polynomial_at_one(inner, series, draw.indeterminate);
    } else {
      unbounded.push_back(draw.indeterminate);
    }
  }
  return limit_at_one(inner, series, unbounded);
}

Expr expectation(const Context& context, const Paths& paths,
                 const std::function<Expr(const Context&, const State&)>& function) {
  std::vector<Expr> parts;
  for (const Path& path : paths) {
    for_each_piece(context, path, [&](const Context& inner, Path& piece) {
      const Expr value = function(inner, piece.state);
      if (!value.is_zero()) parts.push_back(total(inner, weighed(inner, piece, value)));
    });
  }
  return Expr::sum(std::move(parts));
}

Expr mass(const Context& context, const Paths& paths) {
  return expectation(context, paths, [](const Context&, const State&) { return Expr(1); });
}

Path continued(const Model& model, const Context& context, Path path, Expr series,
               const std::vector<std::size_t>& moment_variables, long moments) {
  const Context inner = context_with_draws(context, path);
  if (!moment_variables.empty()) {
    const bool limited = std::ranges::any_of(path.draws, &Draw::moments_only);
    path.moments = limited ? std::min(path.moments, moments) : moments;
  }
  const std::vector<Symbol> present = series.indeterminates();
  Substitution renaming;
  for (std::size_t i = 0; i < path.state.size(); ++i) {
    const Symbol x = model.indeterminates()[i];
    const bool moments_only = std::ranges::count(moment_variables, i) > 0;
    if (!moments_only) {
      if (!std::ranges::binary_search(present, x)) continue;
      path.state[i] = path.state[i] + take_common_power(inner, series, x);
      if (!series.depends_on(x)) continue;
    }
    Draw draw = new_draw(context, path);
    draw.moments_only = moments_only;
    path.state[i] = path.state[i] + draw.value;
    renaming.emplace(x, draw.indeterminate);
    path.draws.push_back(draw);
  }
  const Expr factor = substitute(context_with_draws(context, path), series, renaming);
  return weighed(context, std::move(path), factor);
}

}  // namespace pgf
