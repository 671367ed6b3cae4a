#include "certificates/rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "frontend/parse.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/integers.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/closed_form/sums.hpp"
#include "semantics/evaluate.hpp"

namespace pgf {
namespace {

constexpr long kMaxDerivatives = 8;

/// One application of a rule: its context, the names bound around it, and its arguments.
struct Use {
  const Model& model;
  const Context& context;
  const Evaluator& names;
  const Derivation& node;

  [[nodiscard]] Expr read(const std::string& text) const {
    return Evaluator(names).value(*parse_formula(model.problem(), text));
  }
  [[nodiscard]] Expr formula() const { return read(node.formula); }
  [[nodiscard]] Expr part(std::size_t index) const;
  [[nodiscard]] std::vector<Expr> parts() const;
  /// Runs `action` with the rule's variable at a value, in an inner context.
  template <typename Action>
  Expr with(const Context& inner, const Expr& value, Action action) const {
    const Evaluator inner_names = names.with(inner, node.variable, value);
    return action(Use{model, inner, inner_names, node});
  }

  void require(bool holds, const std::string& expected, const Expr& found) const {
    if (!holds)
      throw Failure(fmt::format("rule '{}' expected {}, found {}", node.rule, expected, model.show(found)));
  }
  void require_equal(const Expr& expected, const Expr& found) const {
    if (!is_zero(context, expected - found)) require(false, model.show(expected), found);
  }
  /// The first part, whose constant term must be below 1.
  [[nodiscard]] Expr small_part() const {
    Expr series = part(0);
    require(context.is_positive(1 - constant_term(context, series)), "a constant term below 1", series);
    return series;
  }
  /// The first part as a function of the rule's variable, derived for each value below the count.
  [[nodiscard]] TermAt indexed_part(const std::optional<Poly>& count) const {
    const IndexScope scope(context, count);
    return [index = scope.index, term = with(scope.context, scope.index, [](const Use& use) {
                                   return use.part(0);
                                 })](const Context& at, const Poly& i) {
      return i == Poly(index) ? term : substitute(at, term, {{index, i}});
    };
  }
  [[nodiscard]] Poly count() const { return require_integer(context, formula(), "the number of terms"); }
};

Expr polynomial_rule(const Use& use) {
  Expr polynomial = use.formula();
  use.require(use.context.has_nonnegative_coefficients(polynomial), "nonnegative coefficients", polynomial);
  return polynomial;
}

Expr sum_rule(const Use& use) { return Expr::sum(use.parts()); }
Expr product_rule(const Use& use) { return Expr::product(use.parts()); }

Expr power_rule(const Use& use) {
  const Poly exponent = require_natural(use.context, use.formula(), "the exponent");
  return power(use.context, use.part(0), exponent);
}

Expr quotient_rule(const Use& use) {
  const Expr divisor = use.formula();
  const Poly& top = divisor.numerator();
  use.require(top.size() == 1 && divisor.denominator().size() == 1 && top.last_coefficient().is_one() &&
                  std::ranges::all_of(divisor.symbols(), &Symbol::is_monomial),
              "a monomial", divisor);
  Expr result = use.part(0) / divisor;
  for (const Symbol variable : divisor.indeterminates()) {
    use.require(is_regular(use.context, result, variable), "no negative power of " + variable.name(), result);
  }
  return result;
}

Expr star_rule(const Use& use) { return Expr(1) / (1 - use.small_part()); }
Expr log_rule(const Use& use) { return -logarithm(use.context, 1 - use.small_part()); }

Expr exp_rule(const Use& use) {
  const Expr offset = use.formula();
  use.require(offset.is_scalar(), "a number", offset);
  return exponential(use.context, offset + use.part(0));
}

/// The parts are the coefficients of G, lowest first, and the formula F satisfies F = G(F).
Expr equation_rule(const Use& use) {
  Expr series = use.formula();
  const Expr start = constant_term(use.context, series);
  use.require(use.context.is_nonnegative(start), "a constant term of at least 0", start);
  Expr image;
  Expr slope;
  long degree = 0;
  for (const Expr& coefficient : use.parts()) {
    image = image + coefficient * series.pow(degree);
    if (degree > 0) slope = slope + constant_term(use.context, coefficient) * start.pow(degree - 1) * degree;
    ++degree;
  }
  use.require_equal(series, image);
  use.require(use.context.is_positive(1 - slope), "a slope below 1", slope);
  return series;
}

/// The part plus a polynomial, whose terms may be negative if the sum's coefficients there are not.
Expr correction_rule(const Use& use) {
  const Expr polynomial = use.formula();
  Expr result = use.part(0) + polynomial;
  for (const auto& [monomial, factor] : polynomial.numerator().collect(&Symbol::is_indeterminate)) {
    use.require(factor.is_scalar() && polynomial.denominator().is_scalar(), "a polynomial", polynomial);
    Expr number = result;
    for (const Symbol x : monomial.symbols())
      number = coefficient(use.context, number, x, monomial.degree(x));
    number = constant_term(use.context, number);
    use.require(use.context.is_nonnegative(number), "a coefficient of at least 0", number);
  }
  return result;
}

/// The parts are the terms of F below X^r, a multiplier M, and the r-th derivative of F in X minus M*F.
Expr differential_rule(const Use& use) {
  Expr series = use.formula();
  require_power_series(use.context, series);
  const Expr name = use.read(use.node.variable);
  use.require(name.indeterminates().size() == 1 && name == Expr(name.indeterminates()[0]), "an indeterminate",
              name);
  const Symbol x = name.indeterminates()[0];
  const Expr written = use.read(use.node.at);
  const long order = written.constant().value_or(0).to_long().value_or(0);
  use.require(order >= 1 && order <= kMaxDerivatives, "an order from 1 to 8", written);
  Expr start;
  for (const auto& [exponent, part] : expand(use.context, series, x, order))
    start = start + part * name.pow(exponent);
  use.require_equal(start, use.part(0));
  Expr slope = series;
  for (long i = 0; i < order; ++i) slope = derivative(use.context, slope, x);
  const Expr multiplier = use.part(1);
  use.require_equal(slope - multiplier * series, use.part(2));
  return series;
}

Expr finite_sum_rule(const Use& use) {
  const Poly count = use.count();
  return finite_sum(use.context, count, use.indexed_part(count));
}
Expr finite_product_rule(const Use& use) {
  const Poly count = use.count();
  return finite_product(use.context, count, use.indexed_part(count));
}

/// The terms of a convergent series from some index on.
Expr tail_rule(const Use& use) {
  const TermAt term = use.indexed_part(std::nullopt);
  const Expr whole = infinite_sum(use.context, term);
  return whole - finite_sum(use.context, use.count(), term);
}

/// For a depth d, the parts are F(0) to F(d - 1), multipliers M_0(k) to M_(d-1)(k), and F(k + d) minus the
/// sum of M_j(k)*F(k + j), for a k of which nothing is known.
Expr induction_rule(const Use& use) {
  const Symbol k = use.context.fresh(Symbol::Kind::Natural, "i");
  const Context any = use.context.with(k);
  // Read once: a text can name the checker's own indices, and so mean something else at another k.
  const Expr general = use.with(any, k, [](const Use& u) { return u.formula(); });
  const auto value_at = [&](const Context& at, const Poly& i) { return substitute(at, general, {{k, i}}); };
  const std::size_t depth = std::max<std::size_t>(1, use.node.parts.size() / 2);
  for (std::size_t j = 0; j < depth; ++j)
    use.require_equal(value_at(use.context, static_cast<long>(j)), use.part(j));
  use.with(any, k, [&](const Use& step) {
    Expr growth = value_at(any, Poly(k) + static_cast<long>(depth));
    for (std::size_t j = 0; j < depth; ++j) {
      const Expr multiplier = step.part(depth + j);
      growth = growth - multiplier * value_at(any, Poly(k) + static_cast<long>(j));
    }
    step.require_equal(growth, step.part(2 * depth));
    return Expr();
  });
  return value_at(use.context, require_natural(use.context, use.read(use.node.at), "the index"));
}

Expr apply(const Use& use) {
  static const std::map<std::string, Expr (*)(const Use&)> rules = {
      {"polynomial", polynomial_rule},
      {"sum", sum_rule},
      {"product", product_rule},
      {"power", power_rule},
      {"quotient", quotient_rule},
      {"star", star_rule},
      {"log", log_rule},
      {"exp", exp_rule},
      {"equation", equation_rule},
      {"correction", correction_rule},
      {"differential", differential_rule},
      {"finite-sum", finite_sum_rule},
      {"finite-product", finite_product_rule},
      {"tail", tail_rule},
      {"induction", induction_rule},
  };
  const auto rule = rules.find(use.node.rule);
  if (rule == rules.end()) throw Failure("there is no rule '" + use.node.rule + "'");
  return rule->second(use);
}

Expr Use::part(std::size_t index) const {
  if (index >= node.parts.size())
    throw Failure(fmt::format("rule '{}' expected {} parts", node.rule, index + 1));
  return apply({model, context, names, node.parts[index]});
}

std::vector<Expr> Use::parts() const {
  std::vector<Expr> values;
  for (std::size_t i = 0; i < node.parts.size(); ++i) values.push_back(part(i));
  return values;
}

}  // namespace

Expr derive(const Model& model, const Context& context, const Derivation& derivation) {
  const State state = model.state_in(context);
  return apply({model, context, Evaluator(model, context, state).within_proof(), derivation});
}

Expr read_formula(const Model& model, const Context& context, const std::string& text) {
  const State state = model.state_in(context);
  return Evaluator(model, context, state).within_proof().value(*parse_formula(model.problem(), text));
}

}  // namespace pgf
