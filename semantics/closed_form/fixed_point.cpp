// F has nonnegative coefficients, so F(t) - t is convex on t >= 0. Hence a fixed point at which F' <= 1 is
// the least one. If F' < 1 at the least constant term, each later coefficient of T solves one linear
// equation with a positive pivot, and is finite.
#include "semantics/closed_form/fixed_point.hpp"

#include <algorithm>

#include "semantics/algebra/ball.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/limit.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/wording/print.hpp"

namespace pgf {
namespace {

/// Kept apart from Undefined, which a step on the way may throw.
class Infinite : public Failure {
 public:
  using Failure::Failure;
};

/// The value of a nonnegative series at a positive number. Throws Diverges.
Expr value_at(const Context& context, const Expr& series, Symbol t, const Expr& point) {
  if (series.is_polynomial_in(t)) return substitute(context, series, {{t, point}});
  return limit_at_one(context, substitute(context, series, {{t, point * t}}), {t});
}

bool converges_at(const Context& context, const Expr& series, Symbol t, const Expr& point) {
  try {
    value_at(context, series, t, point);
    return true;
  } catch (const Diverges&) {
    return false;
  }
}

/// Empty if that is not known.
std::optional<bool> is_least_root(const Context& context, const Expr& f, Symbol t, const Expr& root) {
  try {
    if (!context.is_positive(root) || !is_zero(context, value_at(context, f, t, root) - root)) return false;
    return context.is_nonnegative(1 - value_at(context, derivative(context, f, t), t, root));
  } catch (const Diverges& reason) {
    return reason.certain ? std::optional(false) : std::nullopt;
  }
}

/// The real roots of a polynomial of degree at most 2.
std::vector<Expr> roots_of(const Context& context, const Poly& poly, Symbol t) {
  const Expr a = poly.coefficient(t, 2);
  const Expr b = poly.coefficient(t, 1);
  const Expr c = poly.coefficient(t, 0);
  if (is_zero(context, a)) return is_zero(context, b) ? std::vector<Expr>{} : std::vector{-c / b};
  const Expr discriminant = b * b - 4 * a * c;
  if (!context.is_nonnegative(discriminant)) return {};
  const Expr root = square_root(context, discriminant);
  return {(-b - root) / (2 * a), (-b + root) / (2 * a)};
}

/// For an F whose only indeterminate is t.
Expr least_root(const Context& context, const Expr& f, Symbol t) {
  if (is_zero(context, constant_term(context, f))) return 0;
  const Poly equation = (f - t).numerator();
  bool all_roots_known = f.is_rational_in(t);
  if (!all_roots_known && is_least_root(context, f, t, 1) == true) return 1;
  auto factors = all_roots_known ? equation.factor().factors : std::vector<std::pair<Poly, long>>();
  std::ranges::stable_sort(factors, {}, [&](const auto& factor) { return factor.first.degree(t); });
  for (const auto& [factor, multiplicity] : factors) {
    if (factor.degree(t) > 2) all_roots_known = false;
    if (factor.degree(t) > 2 || factor.degree(t) == 0) continue;
    for (const Expr& root : roots_of(context, factor, t)) {
      const std::optional<bool> is_least = is_least_root(context, f, t, root);
      if (is_least == true) return root;
      if (!is_least) all_roots_known = false;
    }
  }
  if (!all_roots_known && f.is_polynomial_in(t)) {
    const bool numeric = equation.symbols() == std::vector{t};
    if (numeric ? has_positive_root(equation)
                : context.is_nonnegative(1 - substitute(context, f, {{t, 1}}))) {
      return Symbol::atom(Symbol::Kind::Fix, {f}, t);
    }
    all_roots_known = numeric;
  }
  if (all_roots_known) throw Infinite("the least solution of the fix equation is infinite");
  throw Unsupported("cannot prove that the least solution of the fix equation is finite");
}

Expr least_solution(const Context& inner, const Expr& f, Symbol t) {
  const Expr at_zero = coefficient(inner, f, t, 0);
  if (is_zero(inner, at_zero)) return 0;

  Expr constant_part = f;
  for (const Symbol other : f.indeterminates()) {
    if (other != t) constant_part = coefficient(inner, constant_part, other, 0);
  }
  Expr start = least_root(inner, constant_part, t);
  if (f.indeterminates().size() == 1) return start;

  const bool from_zero = is_zero(inner, start);
  if (!from_zero && !(f.is_rational_in(t) && converges_at(inner, f, t, start))) {
    throw Unsupported("cannot prove that the right side of the fix equation converges");
  }
  const Expr slope = derivative(inner, constant_part, t);
  if (!inner.is_positive(
          1 - (from_zero ? constant_term(inner, slope) : substitute(inner, slope, {{t, start}})))) {
    if (is_zero(inner, f - constant_part)) return start;
    throw Infinite("the least solution of the fix equation has an infinite coefficient");
  }
  if (f.is_polynomial_in(t) && f.numerator().degree(t) == 1) return at_zero / (1 - derivative(inner, f, t));
  return Symbol::atom(Symbol::Kind::Fix, {f}, t);
}

}  // namespace

Expr least_fixed_point(const Context& context,
                       const std::function<Expr(const Context&, Symbol)>& right_side) {
  const Symbol t = context.fresh(Symbol::Kind::Indeterminate, "T");
  const Context inner = context.with(t);
  Expr f = right_side(inner, t);
  inner.require_nonnegative(f);
  if (!f.depends_on(t)) return f;
  try {
    return auxiliary("solve a fix equation", [&] { return least_solution(inner, f, t); });
  } catch (const Infinite& reason) {
    throw Undefined(reason.what());
  }
}

}  // namespace pgf
