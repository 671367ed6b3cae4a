// Techniques for rational functions. If one positive pole dominates, then after some prefix the
// coefficients obey a recurrence with nonnegative coefficients, and a linear program finds it.
#include <algorithm>

#include "certify/coefficients.hpp"
#include "certify/positivity/finder.hpp"
#include "certify/positivity/unknown_polynomial.hpp"
#include "smt/simplex.hpp"

namespace pgf {
namespace {

constexpr std::size_t kMaxUnknowns = 600;
constexpr std::size_t kMaxDenominators = 48;
constexpr long kLateOrder = 256;

bool is_numeric(const Expr& series) {
  return std::ranges::all_of(series.symbols(), &Symbol::is_indeterminate);
}

Poly with_constant_one(const Poly& poly) { return poly * (Rational(1) / poly.constant_term()); }

bool is_star_form(const Poly& poly) {
  return !poly.constant_term().is_zero() &&
         std::ranges::all_of((1 - with_constant_one(poly)).terms(),
                             [](const Poly::Term& t) { return t.coefficient > 0; });
}

/// The divisors of a polynomial with constant term 1, each with constant term 1.
std::vector<Poly> divisors_of(const Poly& poly) {
  std::vector<Poly> divisors{1};
  for (const auto& [factor, exponent] : poly.factor().factors) {
    const std::size_t known = divisors.size();
    for (std::size_t i = 0; i < known * exponent && divisors.size() < kMaxDenominators; ++i) {
      divisors.push_back(divisors[i] * with_constant_one(factor));
    }
  }
  return divisors;
}

}  // namespace

Finder::Found Finder::by_rational(const Context& context, const Expr& series) {
  const auto is_plain = [](Symbol s) { return s.is_scalar() || !s.is_atom(); };
  if (series.denominator().is_scalar() || !std::ranges::all_of(series.symbols(), is_plain))
    return std::nullopt;
  const bool single = series.indeterminates().size() == 1;
  const bool numeric = is_numeric(series) && !series.denominator().constant_term().is_zero();
  const long span = series.numerator().total_degree() + 1;
  const auto with_prefix = [&](long order, Technique technique) -> Found {
    const Expr prefix = order == 0 ? Expr() : prefix_of(context, series, order);
    const Found head = find(context, prefix);
    if (!head) throw Unsupported("a coefficient is not known to be nonnegative");
    const Expr tail = series - prefix;
    const Poly shift = tail.numerator().monomial_content();
    const Found rest = attempt(technique, context, tail / shift);
    const Found monomial = rest ? find(context, shift) : std::nullopt;
    return monomial ? Found(combined("sum", {*head, combined("product", {*monomial, *rest})})) : std::nullopt;
  };
  if (Found found = numeric ? attempt(&Finder::by_partial_fractions, context, series) : std::nullopt)
    return found;
  for (const long order : {0L, 1L, 2L, span + 1}) {
    if (Found found = with_prefix(order, &Finder::by_removing_stars)) return found;
  }
  if (!numeric) return std::nullopt;
  // A linear program takes long to find that there is no multiplier.
  if (first_negative(context, series, single ? kLateOrder : kLateOrder / 16)) return std::nullopt;
  for (const long order :
       single ? std::vector{0L, span + 4, span + 32, span + 200} : std::vector{0L, span + 1}) {
    if (Found found = with_prefix(order, &Finder::by_removing_stars)) return found;
    if (Found found = with_prefix(order, &Finder::by_multiplier)) return found;
  }
  return std::nullopt;
}

// F = G/(1 - N) for a divisor 1 - N of the denominator. This lowers the order of a repeated pole.
Finder::Found Finder::by_removing_stars(const Context& context, const Expr& series) {
  if (context.has_nonnegative_coefficients(series)) return rule("polynomial", series);
  if (series.denominator().is_scalar()) return std::nullopt;
  if (Found found = by_star(context, series)) return found;
  std::vector<Poly> stars;
  if (is_numeric(series) && !series.denominator().constant_term().is_zero()) {
    std::ranges::copy_if(divisors_of(series.denominator()), std::back_inserter(stars),
                         [](const Poly& d) { return !d.is_one() && is_star_form(d); });
  } else {
    for (const auto& [factor, exponent] : series.denominator().factor().factors) {
      if (!factor.is_scalar()) stars.push_back(factor);
    }
  }
  for (const Poly& star : stars) {
    const Found inverse = attempt(&Finder::by_star, context, Expr(1, star));
    if (const Found rest = inverse ? find(context, series * star) : std::nullopt)
      return combined("product", {*rest, *inverse});
  }
  return std::nullopt;
}

// A polynomial M with M*Q = 1 - N and M*P nonnegative. Where Q has a repeated factor, M serves that factor.
Finder::Found Finder::by_multiplier(const Context& context, const Expr& series) {
  const std::vector<Symbol> variables = series.indeterminates();
  const auto multiplier = [&](const Poly& top, const Poly& bottom) -> std::optional<Poly> {
    for (const long degree : {2, 6, 14, 30}) {
      const std::vector<Poly> support = monomials_up_to(variables, degree, kMaxUnknowns / 4);
      if (support.empty()) break;
      LinearProgram program;
      const UnknownPolynomial m(program, support, false);
      m.require_nonnegative(program, top, 0);
      m.require_nonnegative(program, -bottom, 1);
      program.rows.push_back({{{m.unknown(0), 1}}, -1, true});
      if (const auto solution = solve_by_simplex(program, Infeasibility::Rounded)) return m.value(*solution);
    }
    return std::nullopt;
  };
  const Poly& bottom = series.denominator();
  for (const auto& [factor, exponent] : bottom.factor().factors) {
    if (exponent == 1 || is_star_form(factor)) continue;
    const auto m = multiplier(0, with_constant_one(factor));
    const Poly star = m.value_or(0) * with_constant_one(factor);
    if (const Found rest = m ? find(context, series * star) : std::nullopt) {
      return combined("product", {*rest, {"star", "", {rule("polynomial", 1 - star)}}});
    }
  }
  const auto m = multiplier(series.numerator(), bottom);
  if (!m) return std::nullopt;
  return combined("product", {rule("polynomial", *m * series.numerator()),
                              {"star", "", {rule("polynomial", 1 - *m * bottom)}}});
}

// F is the sum of A/D over divisors D of its denominator whose inverse is nonnegative, with each A
// nonnegative.
Finder::Found Finder::by_partial_fractions(const Context& context, const Expr& series) {
  const Poly& top = series.numerator();
  const Poly& bottom = series.denominator();
  std::vector<std::pair<Poly, Derivation>> inverses;
  for (const Poly& divisor : divisors_of(bottom)) {
    // The inverse of the whole denominator may be this very series, which then gives no result.
    if (Found inverse = find(context, Expr(1, divisor))) inverses.emplace_back(divisor, std::move(*inverse));
  }
  const long excess = std::max(0L, top.total_degree() - bottom.total_degree());
  const long most = bottom.total_degree() + excess + 1;
  for (long cap = std::max(2L, excess); inverses.size() > 1; cap += cap / 2 + 1) {
    LinearProgram program;
    std::vector<std::pair<UnknownPolynomial, Poly>> summands;
    for (const auto& [divisor, inverse] : inverses) {
      const long degree = std::min(cap, divisor.total_degree() + excess + 3);
      const std::vector<Poly> support = monomials_up_to(series.indeterminates(), degree, kMaxUnknowns);
      if (support.empty() || program.unknowns + support.size() > 2 * kMaxUnknowns) return std::nullopt;
      summands.emplace_back(UnknownPolynomial(program, support, true), bottom.divided_by(divisor).value());
    }
    UnknownPolynomial::require_sum(program, summands, top);
    if (const auto solution = solve_by_simplex(program, Infeasibility::Rounded)) {
      std::vector<Derivation> terms;
      for (std::size_t i = 0; i < summands.size(); ++i) {
        const Poly value = summands[i].first.value(*solution);
        if (!value.is_zero())
          terms.push_back(combined("product", {rule("polynomial", value), inverses[i].second}));
      }
      return combined("sum", std::move(terms));
    }
    if (cap >= most) break;
  }
  return std::nullopt;
}

}  // namespace pgf
