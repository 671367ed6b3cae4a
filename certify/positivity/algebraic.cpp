// Techniques for square roots and `fix`.
#include <algorithm>

#include "certify/coefficients.hpp"
#include "certify/positivity/finder.hpp"
#include "certify/positivity/unknown_polynomial.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/series.hpp"
#include "smt/simplex.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

constexpr long kMaxPrefix = 6;
constexpr std::size_t kMaxUnknowns = 400;

bool is_series_root(Symbol symbol) { return symbol.kind() == Kind::Sqrt && !symbol.is_scalar(); }

/// rational + multiple * root
struct OverRoot {
  Symbol root;
  Expr rational;
  Expr multiple;
};

std::optional<OverRoot> over_root(const Expr& series) {
  const std::vector<Symbol> symbols = series.symbols();
  const auto root = std::ranges::find_if(symbols, is_series_root);
  const auto is_state_power = [](Symbol s) {
    return s.kind() == Kind::Power && std::ranges::any_of(s.args()[0].symbols(), is_series_root);
  };
  if (root == symbols.end() || std::ranges::any_of(symbols, is_state_power)) return std::nullopt;
  const Expr conjugate =
      series.denominator().degree(*root) == 0 ? 1 : series.denominator().replace(*root, -Poly(*root));
  const Poly top = (conjugate * series.numerator()).numerator();
  const Poly bottom = (conjugate * series.denominator()).numerator();
  if (top.degree(*root) == 0) return std::nullopt;
  return OverRoot{*root, {top.coefficient(*root, 0), bottom}, {top.coefficient(*root, 1), bottom}};
}

/// Divides by the highest power of each indeterminate that leaves a power series.
Expr without_shift(const Context& context, Expr series) {
  for (const Symbol variable : series.indeterminates()) {
    for (long i = 0; i < 2 * kMaxPrefix && is_regular(context, series / variable, variable); ++i)
      series = series / variable;
  }
  return series;
}

}  // namespace

// Next to another root, the quadratic's coefficients are no simpler than the series, so others go first.
Finder::Found Finder::by_only_root(const Context& context, const Expr& series) {
  std::vector<Symbol> roots = series.symbols();
  std::erase_if(roots, std::not_fn(is_series_root));
  const auto is_inside = [&](Symbol root) {
    return root == roots[0] || std::ranges::count(roots[0].args()[0].symbols(), root) > 0;
  };
  return std::ranges::all_of(roots, is_inside) ? by_quadratic(context, series) : std::nullopt;
}

// F = a + b*sqrt(R) solves F = (F^2 + a^2 - b^2*R)/(2*a), which is the equation of a random walk.
Finder::Found Finder::by_quadratic(const Context& context, const Expr& series) {
  if (!over_root(series)) return std::nullopt;
  for (long order = 0; order <= kMaxPrefix; ++order) {
    const Expr prefix = order == 0 ? Expr() : prefix_of(context, series, order);
    const Found head = find(context, prefix);
    if (!head) break;
    const Expr tail = series - prefix;
    const OverRoot parts = over_root(tail).value();
    if (parts.rational.is_zero()) continue;
    const Expr quadratic = Expr(1) / (2 * parts.rational);
    const Expr constant = (parts.rational.pow(2) - parts.multiple.pow(2) * parts.root.args()[0]) * quadratic;
    const Found first = find(context, constant);
    const Found second = first ? find(context, quadratic) : std::nullopt;
    if (!second) continue;
    const Expr start = constant_term(context, tail);
    if (context.is_nonnegative(start) &&
        context.is_positive(1 - 2 * start * constant_term(context, quadratic))) {
      return combined("sum", {*head, rule("equation", tail, {*first, rule("polynomial", 0), *second})});
    }
  }
  return std::nullopt;
}

// F = A + B*W, where W is a tail of -sqrt(R) or of 1/sqrt(R).
Finder::Found Finder::by_root_basis(const Context& context, const Expr& series) {
  const auto parts = over_root(series);
  if (!parts) return std::nullopt;
  const Expr root = parts->root;
  for (const Expr& whole : {-root, Expr(1) / root}) {
    for (long order = 0; order <= kMaxPrefix; ++order) {
      const Expr basis =
          without_shift(context, whole - (order == 0 ? Expr() : prefix_of(context, whole, order)));
      const Expr weight = parts->multiple / over_root(basis).value().multiple;
      const Found factor = basis == series ? std::nullopt : find(context, weight);
      const Found rest = factor ? find(context, series - weight * basis) : std::nullopt;
      const Found tail = rest ? find(context, basis) : std::nullopt;
      if (tail) return combined("sum", {*rest, combined("product", {*factor, *tail})});
    }
  }
  return std::nullopt;
}

// Adds the multiple of T - F(T) that leaves no negative term.
Finder::Found Finder::by_fix_equation(const Context& context, const Expr& series) {
  const Poly& top = series.numerator();
  const auto fix = std::ranges::find(top.symbols(), Kind::Fix, &Symbol::kind);
  if (fix == top.symbols().end()) return std::nullopt;
  if (const Expr reduced = simplified(context, series); context.has_nonnegative_coefficients(reduced))
    return rule("polynomial", reduced);
  const std::optional<Poly> equation = relation_of(context, *fix);
  if (!equation) return std::nullopt;
  const Poly& relation = *equation;
  const Poly both = top * relation;
  for (const long extra : {0, 3, 6}) {
    const std::vector<Poly> support =
        monomials_up_to(both.symbols(), top.total_degree() + extra, kMaxUnknowns);
    if (support.empty()) break;
    LinearProgram program;
    const UnknownPolynomial multiple(program, support, false);
    multiple.require_nonnegative(program, relation, top);
    if (const auto solution = solve_by_simplex(program, Infeasibility::Rounded)) {
      return all_of("product", context,
                    {top + multiple.value(*solution) * relation, Expr(1, series.denominator())});
    }
  }
  return std::nullopt;
}

}  // namespace pgf
