#include "semantics/closed_form/identities.hpp"

#include <algorithm>
#include <memory>
#include <set>

#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/closed_form/sums.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

constexpr long kMaxEndTerms = 64;
constexpr long kMaxIndexShift = 4;
constexpr int kMaxRewrites = 256;

std::optional<long> small_integer(const Expr& value) {
  const auto number = value.constant();
  return number && number->abs() <= kMaxEndTerms ? number->to_long() : std::nullopt;
}

Substitution relate_factorials(Symbol a, Symbol b) {
  const auto gap = small_integer(a.args()[0] - b.args()[0]);
  if (!gap || *gap < 0) return {};
  Expr value = b;
  for (long i = 1; i <= *gap; ++i) value = value * (b.args()[0] + i);
  return {{a, value}};
}

Substitution relate_exponentials(Symbol a, Symbol b) {
  const auto ratio = (a.args()[0] / b.args()[0]).constant();
  if (!ratio || ratio->bits() > 60) return {};
  const Expr common = Symbol::atom(Kind::Exp, {b.args()[0] / ratio->denominator()});
  return {{a, common.pow(*ratio->numerator().to_long())}, {b, common.pow(*ratio->denominator().to_long())}};
}

Substitution relate_roots(const Context& context, Symbol a, Symbol b) {
  const Poly& radicand = a.args()[0].numerator();
  Poly common = gcd(radicand, b.args()[0].numerator());
  if (common.is_scalar()) return {};
  common =
      common * (Rational(context.is_positive(constant_term(context, common)) ? 1 : -1) / common.content());
  if (common == radicand) return {};
  return {{a, square_root(context, common) * square_root(context, Expr(radicand, common))}};
}

/// Powers of conjugates, such as (1 + sqrt(R))^x and (1 - sqrt(R))^x.
Substitution relate_powers(const Context& context, Symbol a, Symbol b) {
  const auto has_root = [](const Expr& base) {
    return std::ranges::any_of(base.symbols(), [](Symbol symbol) { return symbol.kind() == Kind::Sqrt; });
  };
  if (a < b || a.args()[1] != b.args()[1] || !has_root(a.args()[0]) || !has_root(b.args()[0])) return {};
  const Expr norm = a.args()[0] * b.args()[0];
  if (has_root(norm)) return {};
  return {{a, power(context, norm, a.args()[1]) / b}};
}

/// Writes one of two sums or products in terms of the other, if a's k-th term is a multiple of b's term at
/// k + shift.
Substitution relate_shifted(const Context& context, Symbol a, Symbol b, long shift) {
  const bool infinite = a.args().size() == 1;
  const auto extra = infinite ? 0 : small_integer(a.args()[1] + shift - b.args()[1]);
  if (!extra || (shift == 0 && (*extra < 0 || (*extra == 0 && a < b)))) return {};
  const IndexScope scope(context, a);
  const Expr own = term_at(scope.context, a, scope.index);
  const Expr other = any_term_at(scope.context, b, Poly(scope.index) + shift);
  if (other.is_zero()) return {};
  const Expr ratio = aligned(scope.context, own / other);
  if (ratio.depends_on(scope.index) || (a.kind() == Kind::Product && !ratio.is_one())) return {};
  // The quotient was formal, so the identity is confirmed without it.
  if (!ratio.is_constant() && !infinite && !context.is_positive(a.args()[1])) return {};
  if (is_zero(scope.context, ratio.denominator())) return {};
  if (!aligned(scope.context, own - ratio * other).is_zero()) return {};

  const auto span = [&](const Poly& from, long count) {
    const auto term = [&](const Context& at, const Poly& i) { return any_term_at(at, b, from + i); };
    return a.kind() == Kind::Sum ? finite_sum(context, count, term) : finite_product(context, count, term);
  };
  const Poly end = infinite ? Poly() : b.args()[1].numerator();
  const Expr before = span(0, shift);
  const Expr beyond = span(end, *extra);
  const Expr missing = span(end + *extra, -*extra);
  if (a.kind() == Kind::Sum) return {{a, ratio * (Expr(b) + beyond - before - missing)}};
  if (*extra <= 0 && shift > 0) return {{b, before * a * missing}};
  return {{a, divide(context, beyond * b, before)}};
}

Substitution relate_series(const Context& context, Symbol a, Symbol b) {
  for (long shift = 0; shift <= kMaxIndexShift && a.args().size() == b.args().size(); ++shift) {
    try {
      Substitution found = relate_shifted(context, a, b, shift);
      if (!found.empty()) return found;
    } catch (const Failure&) {
      continue;  // A term outside its own range need not be defined.
    }
  }
  return {};
}

Substitution relate(const Context& context, Symbol a, Symbol b) {
  switch (a.kind()) {
    case Kind::Factorial:
      return relate_factorials(a, b);
    case Kind::Exp:
      return relate_exponentials(a, b);
    case Kind::Sqrt:
      return relate_roots(context, a, b);
    case Kind::Power:
      return relate_powers(context, a, b);
    case Kind::Sum:
    case Kind::Product:
      return relate_series(context, a, b);
    default:
      return {};
  }
}

Substitution next_rewrite(const Context& context, const Expr& value) {
  const std::vector<Symbol> symbols = value.symbols();
  for (const Symbol a : symbols) {
    if (!a.is_atom()) break;
    for (const Symbol b : symbols) {
      if (a == b || a.kind() != b.kind()) continue;
      Substitution found = relate(context, a, b);
      if (!found.empty()) return found;
    }
  }
  return {};
}

/// (first - beyond)/(1 - ratio), if the terms of a finite sum have a constant ratio other than 1.
std::optional<Expr> geometric_total(const Context& context, Symbol sum) {
  const IndexScope scope(context, sum);
  const Expr term = term_at(scope.context, sum, scope.index);
  const Expr next = any_term_at(scope.context, sum, Poly(scope.index) + 1);
  const Expr ratio = next / term;
  if (ratio.depends_on(scope.index) || next != ratio * term) return std::nullopt;
  if (is_zero(context, ratio.denominator()) || is_zero(context, 1 - ratio)) return std::nullopt;
  return (any_term_at(context, sum, 0) - any_term_at(context, sum, sum.args()[1].numerator())) / (1 - ratio);
}

/// Whether two products of powers with one exponent are equal, because their bases are.
bool have_equal_bases(const Context& context, const Poly& a, const Poly& b) {
  const Expr quotient(a, b);
  const std::vector<Symbol> powers = quotient.symbols();
  Substitution bases;
  for (const Symbol atom : powers) {
    if (atom.args()[1] != powers[0].args()[1]) return false;
    bases.emplace(atom, atom.args()[0]);
  }
  return is_zero(context, replace(quotient.numerator(), bases) - replace(quotient.denominator(), bases));
}

/// Recognises a zero that takes the total of a geometric sum, or an equation between bases with a root.
bool cancels(const Context& context, const Poly& poly) {
  const auto is_power = [](Symbol s) { return s.kind() == Kind::Power; };
  const auto is_root = [](Symbol s) { return s.kind() == Kind::Sqrt || s.kind() == Kind::Fix; };
  try {
    for (const Symbol sum : poly.symbols()) {
      if (sum.kind() != Kind::Sum || sum.args().size() != 2 ||
          std::ranges::none_of(sum.args()[0].symbols(), is_power))
        continue;
      if (const auto total = geometric_total(context, sum))
        return simplified(context, replace(poly, {{sum, *total}}).numerator()).is_zero();
    }
    const auto has_root = [&](Symbol s) {
      return is_power(s) && std::ranges::any_of(s.args()[0].symbols(), is_root);
    };
    if (std::ranges::none_of(poly.symbols(), has_root)) return false;
    const auto groups = poly.collect(is_power);
    return groups.size() == 2 && simplified(context, groups[0].second + groups[1].second).is_zero() &&
           have_equal_bases(context, groups[0].first, groups[1].first);
  } catch (const Undefined&) {  // A term outside its own range need not be defined.
  } catch (const Undecided&) {
  }
  return false;
}

std::optional<Poly> equation_of(const Context& context, Symbol fix) {
  // To put the atom into its right side takes tests for zero, which would ask for this equation again.
  thread_local std::set<Symbol> in_progress;
  if (!in_progress.insert(fix).second) return std::nullopt;
  const auto finish = [](const Symbol* atom) { in_progress.erase(*atom); };
  const std::unique_ptr<const Symbol, decltype(finish)> guard(&fix, finish);
  return (right_side_at(context, fix, fix) - fix).numerator();
}

}  // namespace

Expr aligned(const Context& context, Expr value) {
  const auto has_atom = [](const Poly& poly) {
    return std::ranges::any_of(poly.symbols(), &Symbol::is_atom);
  };
  if (!has_atom(value.numerator()) && !has_atom(value.denominator())) return value;
  for (int round = 0; round < kMaxRewrites; ++round) {
    const Substitution rewrite = next_rewrite(context, value);
    if (rewrite.empty()) break;
    value = replace(value.numerator(), rewrite) / replace(value.denominator(), rewrite);
  }
  return value;
}

std::optional<Poly> relation_of(const Context& context, Symbol atom) {
  if (atom.kind() == Kind::Sqrt) return Poly(atom).pow(2) - atom.args()[0].numerator();
  if (atom.kind() == Kind::Fix) return equation_of(context, atom);
  if (atom.kind() != Kind::Exp) return std::nullopt;
  // exp(log(B)/n) is an n-th root of B.
  for (const Symbol inner : atom.args()[0].symbols()) {
    const auto degree =
        inner.kind() == Kind::Log ? small_integer(Expr(inner) / atom.args()[0]) : std::nullopt;
    if (degree && *degree > 0) return (Expr(atom).pow(*degree) - inner.args()[0]).numerator();
  }
  return std::nullopt;
}

Expr simplified(const Context& context, const Expr& value) {
  Expr same = aligned(context, value);
  Poly top = same.numerator();
  std::vector<Symbol> done;
  for (bool changed = true; changed;) {
    changed = false;
    for (const Symbol symbol : std::vector(top.symbols())) {
      if (symbol.kind() == Kind::Sqrt || std::ranges::count(done, symbol) > 0) continue;
      done.push_back(symbol);
      if (const auto relation = relation_of(context, symbol)) {
        top = top.remainder(*relation);
        changed = true;
      }
    }
  }
  if (cancels(context, top)) return 0;
  return top == same.numerator() ? same : Expr(top, same.denominator());
}

}  // namespace pgf
