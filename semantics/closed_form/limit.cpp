// A series with nonnegative coefficients has a singularity at its radius of convergence (Pringsheim). So if
// its closed form is analytic for 0 < t < 1, the series converges there, and its sum at 1 is the closed
// form's limit from below. Each coefficient of the other indeterminates is such a series, and is analytic
// wherever the lowest coefficients of the denominators and the constant terms of the radicands are not 0.
#include "semantics/closed_form/limit.hpp"

#include <algorithm>

#include "semantics/algebra/ball.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/wording/print.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

constexpr long kMaxBernsteinDegree = 200;

class Limit {
 public:
  Limit(const Context& context, Symbol t) : context_(context), t_(t) {}

  /// `whole` is false inside an atom, where a pole says nothing about the sum.
  Expr of(const Expr& value, bool whole) {
    if (!value.depends_on(t_)) return value;
    const Substitution images = images_of(value, whole);
    const Expr pivot = lowest_in_others(value.denominator());
    require_no_zero(pivot.numerator(), whole ? std::optional(value) : std::nullopt);
    const Expr top = replace(value.numerator(), images);
    const bool alone = value.indeterminates().size() == 1;
    const Expr bottom = replace(value.denominator(), images);
    if (!is_zero(context_, alone ? bottom : of_polynomial(pivot.numerator()))) return top / bottom;
    if (!alone || !whole) throw Diverges("the sum of " + to_string(value) + " need not converge", false);
    if (!is_zero(context_, top)) throw Diverges("the sum of " + to_string(value) + " is infinite", true);
    return by_expansion(value);
  }

  /// With t = 1 - u^2 a square root that vanishes at 1 becomes a series in u, on the right branch.
  Expr by_expansion(const Expr& value) {
    if (value.is_rational_in(t_)) return by_derivatives(value);
    const auto terms = expand(context_, substitute(context_, value, {{t_, 1 - Expr(t_).pow(2)}}), t_, 1);
    for (const auto& [exponent, part] : terms) {
      if (exponent == 0) return part;
      if (!is_zero(context_, part)) throw Diverges("the sum of " + to_string(value) + " is infinite", true);
    }
    return 0;
  }

 private:
  /// L'Hôpital's rule, which expands no power.
  Expr by_derivatives(const Expr& value) {
    for (Poly top = value.numerator(), bottom = value.denominator(); !bottom.is_zero();
         top = top.derivative(t_), bottom = bottom.derivative(t_)) {
      if (!is_zero(context_, bottom.replace(t_, 1))) return {top.replace(t_, 1), bottom.replace(t_, 1)};
      if (!is_zero(context_, top.replace(t_, 1)))
        throw Diverges("the sum of " + to_string(value) + " is infinite", true);
    }
    throw Unsupported("cannot take the limit of " + to_string(value));
  }

  Expr of_polynomial(const Poly& poly) { return replace(poly, images_of(poly, false)); }

  Expr lowest_in_others(Expr value) {
    for (const Symbol other : value.indeterminates()) {
      if (other != t_) value = lowest_coefficient(context_, value, other);
    }
    return value;
  }

  Substitution images_of(const Expr& value, bool whole) {
    Substitution images;
    std::vector<Symbol> unbounded;
    for (const Symbol symbol : value.symbols()) {
      if (!symbol.depends_on(t_)) continue;
      if (symbol.kind() == Kind::Sqrt || symbol.kind() == Kind::Log) {
        const Expr start = lowest_in_others(symbol.args()[0]);
        require_no_zero(start.numerator(), std::nullopt);
        const bool vanishes = is_zero(context_, of(start, false));
        if (vanishes && start != symbol.args()[0])
          throw Diverges(to_string(symbol) + " is singular at 1", false);
        if (vanishes && symbol.kind() == Kind::Log) {
          unbounded.push_back(symbol);
          continue;
        }
      }
      images.emplace(symbol, symbol.is_atom() ? of_atom(symbol) : 1);
    }
    if (unbounded.empty()) return images;
    const Symbol log = unbounded[0];
    const Poly highest = value.numerator().coefficient(log, value.numerator().degree(log));
    throw Diverges("the sum of " + to_string(value) + " need not converge",
                   whole && unbounded.size() == 1 && value.indeterminates().size() == 1 &&
                       value.denominator().degree(log) == 0 && !is_zero(context_, replace(highest, images)));
  }

  Expr of_atom(Symbol atom) {
    if (atom.kind() == Kind::Sum && atom.args().size() == 1) require_series_in_t(atom.args()[0]);
    try {
      // For a `fix`, monotone convergence gives the least solution of the equation at t = 1.
      return rebuild(context_, atom,
                     [&](const Context& scope, const Expr& part, const Substitution& renaming) {
                       return Limit(scope, t_).of(substitute(scope, part, renaming), false);
                     });
    } catch (const Undefined& reason) {
      throw Diverges(reason.what(), false);
    }
  }

  /// Then dominated convergence lets the limit pass through the sum, since our sums converge absolutely.
  void require_series_in_t(const Expr& term) const {
    const auto groups = term.numerator().collect([&](Symbol symbol) { return symbol.depends_on(t_); });
    const auto is_power_of_t = [&](Symbol symbol) {
      return symbol == t_ || (symbol.kind() == Kind::Power && symbol.args()[0] == Expr(t_));
    };
    if (groups.size() != 1 || term.denominator().depends_on(t_) ||
        !std::ranges::all_of(groups[0].first.symbols(), is_power_of_t)) {
      throw Unsupported("cannot pass the limit through the sum of " + to_string(term));
    }
  }

  /// Proves that a series in t alone, which is not the zero series, has no zero between 0 and 1. If it is
  /// the denominator of `fraction`, a zero may prove divergence.
  void require_no_zero(const Poly& poly, const std::optional<Expr>& fraction) {
    if (!poly.depends_on(t_) || (poly.symbols().size() == 1 && poly.degree(t_) > 0 && has_no_root(poly))) {
      return;
    }
    for (const auto& [factor, multiplicity] : poly.factor().factors) {
      if (!factor.depends_on(t_) || factor == Poly(t_)) continue;
      const Symbol first = factor.symbols()[0];
      if (factor.size() == 1 && first.kind() <= Kind::Exp) {
        if (first.kind() != Kind::Exp) require_no_zero(first.args()[0].numerator(), std::nullopt);
      } else if (!Expr(factor).is_rational_in(t_)) {
        require_no_zero_with_atoms(factor);
      } else if (factor.symbols().size() == 1 ? roots_in_unit_interval(factor) > 0 : changes_sign(factor)) {
        const bool pole = fraction && fraction->indeterminates().size() == 1 &&
                          fraction->is_rational_in(t_) &&
                          !is_zero(context_, fraction->numerator().resultant(factor, t_));
        throw Diverges(to_string(factor) + " has a zero below 1, so a sum need not converge", pole);
      }
    }
  }

  /// For a polynomial in t alone. The first tests need no dense form, so its degree can be huge.
  bool has_no_root(const Poly& poly) {
    if (keeps_its_sign(poly) || keeps_its_sign(-poly)) return true;
    const Poly rest = poly.divided_by(poly.monomial_content()).value();
    return rest.is_constant() || roots_in_unit_interval(rest) == 0;
  }

  /// False if its Bernstein coefficients have one sign, true if its ends have opposite signs.
  bool changes_sign(const Poly& poly) {
    if (poly.degree(t_) > kMaxBernsteinDegree)
      throw TooLarge("a denominator with parameters has too high a degree");
    const Expr u(t_);
    const Poly spread = (replace(poly, {{t_, u / (1 + u)}}) * (1 + u).pow(poly.degree(t_))).numerator();
    const auto coefficients = spread.coefficients(t_);
    const Expr sign = context_.is_positive(lowest_coefficient(context_, spread)) ? 1 : -1;
    if (!context_.is_nonnegative(sign * poly.replace(t_, 1))) return true;
    for (const auto& [exponent, part] : coefficients) {
      if (!context_.is_nonnegative(sign * part))
        throw Unsupported("cannot locate the zeros of " + to_string(poly));
    }
    return false;
  }

  void require_no_zero_with_atoms(const Poly& poly) {
    if (keeps_its_sign(poly) || keeps_its_sign(-poly)) return;
    for (const Symbol atom : poly.symbols()) {
      if (!atom.depends_on(t_) || (atom.kind() != Kind::Sqrt && atom.kind() != Kind::Fix)) continue;
      // Every zero is also one of the product with the conjugates.
      const std::optional<Poly> relation = relation_of(context_, atom);
      if (!relation || relation->degree(atom) == 0) break;
      if (relation->symbols()[0] != atom || poly.symbols()[0] != atom) break;
      const Poly norm = Expr(poly.resultant(*relation, atom)).numerator();
      if (is_zero(context_, norm)) break;
      require_no_zero(norm, std::nullopt);
      return;
    }
    throw Unsupported("cannot locate the zeros of " + to_string(poly));
  }

  /// A sum of positive terms, or a constant minus increasing terms that is still not negative at 1.
  bool keeps_its_sign(const Poly& poly) {
    const auto increases = [&](Symbol symbol) {
      return !symbol.is_atom() || symbol.kind() == Kind::Fix ||
             (symbol.kind() == Kind::Exp && context_.has_nonnegative_coefficients(symbol.args()[0])) ||
             (symbol.kind() == Kind::Power && context_.has_nonnegative_coefficients(symbol.args()[0]));
    };
    const auto is_positive = [&](Symbol s) {
      return increases(s) || s.kind() == Kind::Sqrt || s.kind() == Kind::Exp;
    };
    const auto groups = poly.collect([&](Symbol symbol) { return symbol.depends_on(t_); });
    const bool positive = std::ranges::all_of(groups, [&](const auto& group) {
      return std::ranges::all_of(group.first.symbols(), is_positive) &&
             context_.holds(Constraint(group.second));
    });
    const bool falling = std::ranges::all_of(groups, [&](const auto& group) {
      return group.first.is_one() || (std::ranges::all_of(group.first.symbols(), increases) &&
                                      context_.holds(Constraint(-group.second)));
    });
    return positive || (falling && context_.is_nonnegative(of_polynomial(poly)));
  }

  const Context& context_;
  Symbol t_;
};

}  // namespace

Expr limit_at_one(const Context& context, const Expr& series, const std::vector<Symbol>& variables) {
  if (variables.empty()) return series;
  Substitution diagonal;
  for (std::size_t i = 1; i < variables.size(); ++i) diagonal.emplace(variables[i], variables[0]);
  return auxiliary("take a limit", [&] {
    return Limit(context, variables[0]).of(substitute(context, series, diagonal), true);
  });
}

Expr polynomial_at_one(const Context& context, const Expr& polynomial, Symbol variable) {
  return auxiliary("take a limit", [&] {
    const Expr bottom = substitute(context, polynomial.denominator(), {{variable, 1}});
    if (is_zero(context, bottom)) return Limit(context, variable).by_expansion(polynomial);
    return substitute(context, polynomial.numerator(), {{variable, 1}}) / bottom;
  });
}

}  // namespace pgf
