// Techniques that take powers and exponentials out of a series, or recognise a single atom.
#include <algorithm>
#include <numeric>

#include "certify/positivity/finder.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/sums.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

bool has_root(const Expr& value) {
  return std::ranges::count(value.symbols(), Kind::Sqrt, &Symbol::kind) > 0;
}

/// The chosen atoms that divide the numerator or the denominator, with their exponents in the fraction.
std::vector<std::pair<Symbol, long>> common_atoms(const Expr& series,
                                                  const std::function<bool(Symbol)>& chosen) {
  std::vector<std::pair<Symbol, long>> atoms;
  for (const auto& [poly, sign] : {std::pair(series.numerator(), 1L), std::pair(series.denominator(), -1L)}) {
    const Poly common = poly.monomial_content();
    for (const Symbol symbol : common.symbols()) {
      if (chosen(symbol)) atoms.emplace_back(symbol, sign * common.degree(symbol));
    }
  }
  return atoms;
}

}  // namespace

Finder::Found Finder::by_quotient(const Context& context, const Expr& series) {
  const Poly divisor =
      series.denominator().monomial_content().collect([](Symbol s) { return s.is_monomial(); }).front().first;
  if (divisor.is_one()) return std::nullopt;
  for (const Symbol variable : Expr(divisor).indeterminates()) {
    if (!is_regular(context, series, variable)) return std::nullopt;
  }
  const Found dividend = find(context, series * divisor);
  return dividend ? Found(rule("quotient", divisor, {*dividend})) : std::nullopt;
}

Finder::Found Finder::powers_of(const Context& context, const std::vector<std::pair<Expr, Poly>>& powers,
                                const Expr& goal) {
  // A product of bases with roots can have other factors than those it was made of.
  Expr gap = goal;
  for (const auto& [base, exponent] : powers) gap = gap / power(context, base, exponent);
  if (std::ranges::any_of(gap.symbols(),
                          [&](Symbol s) { return s.kind() == Kind::Power && has_root(s.args()[0]); }))
    return std::nullopt;
  std::vector<Derivation> parts;
  for (auto [base, exponent] : powers) {
    if (!context.holds(Constraint(exponent))) {
      if (!context.holds(Constraint(-exponent))) return std::nullopt;
      base = Expr(1) / base;
      exponent = -exponent;
    }
    const Found found = find_as_written(context, base);
    if (!found) return std::nullopt;
    parts.push_back(rule("power", exponent, {*found}));
  }
  return combined("product", std::move(parts));
}

// Atoms have irreducible bases. The user's bases come back when atoms with one exponent are multiplied.
Finder::Found Finder::by_powers(const Context& context, const Expr& series) {
  const auto atoms =
      common_atoms(series, [](Symbol s) { return s.kind() == Kind::Power || s.kind() == Kind::Exp; });
  if (std::ranges::all_of(atoms, [](const auto& atom) { return atom.first.is_scalar(); }))
    return std::nullopt;
  Expr rest = series;
  Expr argument;
  // The square of a base with a root is multiplied out, so B^(2*x) must stay as it is.
  std::map<Poly, long> repeats;
  const bool any_root =
      std::ranges::any_of(atoms, [](const auto& atom) { return has_root(atom.first.args()[0]); });
  for (const auto& [atom, multiplicity] : atoms) {
    if (atom.kind() != Kind::Power) continue;
    long& common = repeats[atom.args()[1].numerator()];
    common = any_root ? std::gcd(common, multiplicity) : 1;
  }
  Expr goal = 1;
  std::map<Poly, Expr> by_exponent;
  std::map<Expr, Poly> by_base;
  for (const auto& [atom, multiplicity] : atoms) {
    rest = rest / Expr(atom).pow(multiplicity);
    if (atom.kind() == Kind::Exp) {
      argument = argument + atom.args()[0] * multiplicity;
      continue;
    }
    const Poly& exponent = atom.args()[1].numerator();
    goal = goal * Expr(atom).pow(multiplicity);
    Expr& base = by_exponent.try_emplace(exponent, 1).first->second;
    base = base * atom.args()[0].pow(multiplicity / repeats[exponent]);
    by_base[atom.args()[0]] = by_base[atom.args()[0]] + exponent * multiplicity;
  }
  std::vector<Derivation> parts;
  if (!argument.is_zero()) {
    const Expr start = constant_term(context, argument);
    const Found growth = find_as_written(context, argument - start);
    if (!growth) return std::nullopt;
    parts.push_back(rule("exp", start, {*growth}));
  }
  std::vector<std::pair<Expr, Poly>> grouped;
  grouped.reserve(by_exponent.size());
  for (const auto& [exponent, base] : by_exponent) grouped.emplace_back(base, exponent * repeats[exponent]);
  Found powers = powers_of(context, grouped, goal);
  // With a hypothesis such as x + y >= z, the user's exponent is that difference.
  for (const Constraint& hypothesis : context.hypotheses()) {
    for (const auto& [element, base] : by_exponent) {
      const Poly& gap = hypothesis.poly();
      if (powers || std::ranges::any_of(repeats, [](const auto& entry) { return entry.second > 1; }) ||
          element.total_degree() != 1 || gap.total_degree() != 1 ||
          !std::ranges::all_of(gap.symbols(), &Symbol::is_natural))
        continue;
      const auto slope = gap.coefficient(element.symbols()[0], 1).constant_term().to_long();
      if (!slope || std::abs(*slope) != 1) continue;
      const Expr unit = base.pow(*slope);
      std::map<Poly, Expr> others = by_exponent;
      for (const Symbol variable : gap.symbols()) {
        Expr& other = others.try_emplace(variable, 1).first->second;
        other = other / power(context, unit, gap.coefficient(variable, 1));
      }
      std::vector<std::pair<Expr, Poly>> regrouped{{unit, gap}};
      for (const auto& [exponent, other] : others) {
        if (!other.is_one()) regrouped.emplace_back(other, exponent);
      }
      powers = powers_of(context, regrouped, goal);
      if (powers) rest = rest / power(context, unit, gap.constant_term());
    }
  }
  if (!powers) powers = powers_of(context, {by_base.begin(), by_base.end()}, goal);
  const Found remainder = powers ? find(context, rest) : std::nullopt;
  if (!remainder) return std::nullopt;
  parts.insert(parts.end(), {*powers, *remainder});
  return combined("product", std::move(parts));
}

Finder::Found Finder::by_atom(const Context& context, const Expr& series) {
  const std::vector<Symbol> symbols = series.symbols();
  const Symbol atom = symbols[0];
  if ((atom.kind() == Kind::Sum || atom.kind() == Kind::Product) && series == Expr(atom)) {
    const IndexScope scope(context, atom);
    const Found term = find_as_written(scope.context, term_at(scope.context, atom, scope.index));
    if (!term) return std::nullopt;
    Derivation result =
        atom.args().size() == 1
            ? rule("tail", 0, {*term})
            : rule(atom.kind() == Kind::Sum ? "finite-sum" : "finite-product", atom.args()[1], {*term});
    result.variable = scope.index.name();
    return result;
  }
  // A combination of logarithms may be -log(1 - N) times a number, although its parts are not.
  if (atom.kind() != Kind::Log || series.is_scalar() || !series.denominator().is_scalar())
    return std::nullopt;
  const Expr scale(series.numerator().coefficient(atom, 1), series.denominator());
  if (!scale.is_scalar() || scale.is_zero()) return std::nullopt;
  const Expr start = constant_term(context, series);
  for (const long multiple : {-1, 1, -2, 2}) {
    const Expr factor = scale / multiple;
    if (!context.has_nonnegative_coefficients(factor) || !context.has_nonnegative_coefficients(start))
      continue;
    const Expr inner = 1 - exponential(context, (start - series) / factor);
    const bool has_exp = std::ranges::any_of(inner.symbols(), [&](Symbol s) {
      return s.kind() == Kind::Exp && std::ranges::none_of(symbols, [&](Symbol log) {
               return log.kind() == Kind::Log && std::ranges::count(log.args()[0].symbols(), s) > 0;
             });
    });
    if (const Found found = has_exp ? std::nullopt : find_as_written(context, inner)) {
      return combined("sum", {rule("polynomial", start),
                              combined("product", {rule("polynomial", factor), {"log", "", {*found}}})});
    }
  }
  return std::nullopt;
}

}  // namespace pgf
