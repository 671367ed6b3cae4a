// Techniques that write a series as a product of its factors, or of geometric series.
#include <algorithm>

#include "certify/positivity/finder.hpp"
#include "semantics/closed_form/series.hpp"

namespace pgf {
namespace {

constexpr std::size_t kMaxSplits = 128;
constexpr long kMaxTriedPower = 4;

}  // namespace

// P/Q = (P/q) / (1 - N), where q is the constant term of Q, or its part that is free of one indeterminate.
Finder::Found Finder::by_star(const Context& context, const Expr& series) {
  Expr bottom = series.denominator();
  if (bottom.is_scalar()) return std::nullopt;
  const std::vector<Symbol> variables = bottom.indeterminates();
  if (!is_unit(context, series.denominator())) {
    // With T = (1 - sqrt(1 - C^2))/C, the denominator 2 - T has been multiplied by C.
    if (std::ranges::count(bottom.symbols(), Symbol::Kind::Sqrt, &Symbol::kind) == 0) return std::nullopt;
    for (const Symbol variable : variables) {
      while (is_regular(context, bottom / variable, variable)) bottom = bottom / variable;
    }
    if (is_zero(context, constant_term(context, bottom))) return std::nullopt;
  }
  std::vector<Expr> starts{constant_term(context, bottom)};
  for (std::size_t i = 0; i < variables.size() && variables.size() > 1; ++i)
    starts.push_back(coefficient(context, bottom, variables[i], 0));
  for (const Expr& start : starts) {
    const Found inner = find(context, 1 - bottom / start);
    const Found outer = inner ? find(context, series * bottom / start) : std::nullopt;
    if (outer) return combined("product", {*outer, {"star", "", {*inner}}});
  }
  return std::nullopt;
}

Finder::Found Finder::by_factors(const Context& context, const Expr& series) {
  Factorisation parts = series.numerator().factor();
  for (const auto& [factor, exponent] : series.denominator().factor().factors)
    parts.factors.emplace_back(factor, -exponent);
  if (parts.factors.size() == 1 && std::abs(parts.factors[0].second) == 1 &&
      series.numerator().content().is_one())
    return std::nullopt;
  struct Piece {
    Expr base;
    long times;
    Derivation derivation;
    bool is_rational;
  };
  std::vector<Piece> pieces;
  for (const auto& [factor, exponent] : parts.factors) {
    const bool is_rational =
        std::ranges::none_of(factor.symbols(), [](Symbol s) { return s.is_atom() && !s.is_scalar(); });
    for (const Poly& signed_factor : {factor, -factor}) {
      const Expr base = Expr(signed_factor).pow(exponent < 0 ? -1 : 1);
      const Found found = base == series ? std::nullopt : find(context, base);
      if (!found) continue;
      pieces.push_back(
          {base, std::abs(exponent), *found, is_rational && !factor.is_scalar() && factor.size() > 1});
      break;
    }
  }
  // What is left may need rational factors back, as 1 - X/2 needs 1/(1 - X).
  enum class Keep : std::uint8_t { None, Needed, Rational };
  for (const Keep keep : {Keep::None, Keep::Needed, Keep::Rational}) {
    Expr rest = series;
    std::vector<Derivation> derivations;
    for (const Piece& piece : pieces) {
      long times = keep == Keep::Rational && piece.is_rational ? 0 : piece.times;
      const auto is_needed = [&] { return is_visibly_false(context, rest / piece.base.pow(times)); };
      while (keep == Keep::Needed && times > 0 && is_needed()) times = std::min(times - 1, kMaxTriedPower);
      if (times == 0) continue;
      rest = rest / piece.base.pow(times);
      derivations.push_back(times == 1 ? piece.derivation : rule("power", times, {piece.derivation}));
    }
    if (const Found found = derivations.empty() ? std::nullopt : find(context, rest)) {
      derivations.insert(derivations.begin(), *found);
      return combined("product", std::move(derivations));
    }
  }
  return std::nullopt;
}

// F = F(0)/(1 - N), where N has a denominator of its own that the normal form has cleared.
Finder::Found Finder::by_reciprocal(const Context& context, const Expr& series) {
  const auto is_special = [](Symbol s) { return s.is_atom() && !s.is_scalar() && !s.is_monomial(); };
  const bool is_plain =
      std::ranges::none_of(series.symbols(), is_special) && series.indeterminates().size() == 1;
  if (is_plain || series.denominator().is_scalar()) return std::nullopt;
  const Expr start = constant_term(context, series);
  if (!context.is_positive(start)) return std::nullopt;
  const Found inner = find(context, 1 - start / series);
  return inner ? Found(combined("product", {rule("polynomial", start), {"star", "", {*inner}}}))
               : std::nullopt;
}

// Neither factor of the numerator is nonnegative without its own part of the denominator.
Finder::Found Finder::by_splitting(const Context& context, const Expr& series) {
  std::vector<Poly> tops;
  for (const auto& [factor, exponent] : series.numerator().factor().factors) {
    if (!factor.is_scalar() && (factor.size() > 1 || !factor.symbols()[0].is_monomial()))
      tops.push_back(factor);
  }
  std::vector<Poly> divisors{1};
  for (const auto& [factor, exponent] : series.denominator().factor().factors) {
    const std::size_t known = factor.is_scalar() ? 0 : divisors.size();
    for (std::size_t i = 0; i < known * exponent && divisors.size() < kMaxSplits; ++i)
      divisors.push_back(divisors[i] * factor);
  }
  // A polynomial factor may belong to another, as the 1 - X of (1 - X)*sqrt(R).
  std::vector<Poly> choices = tops;
  for (std::size_t i = 0; i < tops.size(); ++i) {
    for (std::size_t j = 0; j < i && tops.size() > 2; ++j) choices.push_back(tops[i] * tops[j]);
  }
  if (tops.size() == 1 && series.numerator().divided_by(tops[0] * tops[0]) == std::nullopt &&
      std::ranges::none_of(series.denominator().symbols(), &Symbol::is_atom)) {
    return std::nullopt;
  }
  for (const Poly& top : choices) {
    for (const Poly& divisor : divisors) {
      for (const Expr& left : {Expr(top, divisor), Expr(-top, divisor)}) {
        if (glance(context, left).value_or(Glance{1}).nonnegative_from > 0) continue;
        const Expr right = series / left;
        if (right.is_scalar() || is_visibly_false(context, right)) continue;
        if (Found found = all_of("product", context, {left, right})) return found;
      }
    }
  }
  return std::nullopt;
}

}  // namespace pgf
