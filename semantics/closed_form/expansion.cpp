// Laurent expansion in one indeterminate z. A truncated series is an Expr whose numerator is a polynomial
// in z and whose denominator is free of z, so that FLINT does the arithmetic.
#include <algorithm>

#include "semantics/closed_form/fixed_point.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"
#include "semantics/closed_form/sums.hpp"
#include "semantics/wording/print.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

constexpr long kMaxTerms = 20000;
constexpr long kMaxLeadingZeros = 64;

/// A series that starts with coefficient * z^(shift + offset).
struct Leading {
  Poly shift;  // Depends on the state.
  long offset = 0;
  Expr coefficient;
};

class Expander {
 public:
  Expander(const Context& context, Symbol z) : context_(context), z_(z) {}

  std::map<long, Expr> expand(const Expr& value, long order) {
    if (value.is_zero()) return {};
    const Leading bottom = leading(value.denominator());
    const long lowest = value.numerator().monomial_content().degree(z_);
    // Even at precision 0 the numerator must be looked at, to exclude a pole that depends on the state.
    const long precision = std::max(0L, order + bottom.offset - lowest);
    const Poly numerator = lowered(value.numerator(), lowest);
    const Poly shift = least_shift(numerator);
    // No term of the numerator starts early enough.
    if (context_.is_evident(Constraint(shift + lowest - bottom.shift - bottom.offset - order))) return {};
    // A further shift to the right cannot bring in low terms, however far it goes.
    if (shift != bottom.shift && context_.is_evident(Constraint(shift - bottom.shift)) &&
        series(numerator, shift, precision).is_zero()) {
      return {};
    }
    const Expr top = series(numerator, bottom.shift, precision);
    if (top.is_zero()) return {};
    const long first = top.numerator().monomial_content().degree(z_);
    const long terms = precision - first;
    const long common = value.denominator().monomial_content().degree(z_);
    const long zeros = bottom.offset - common;
    const Expr unit =
        lowered(series(lowered(value.denominator(), common), bottom.shift, zeros + terms), zeros);
    const Expr quotient = times(lowered(top, first), inverse(unit, terms), terms);
    std::map<long, Expr> result;
    for (const auto& [exponent, part] : quotient.numerator().coefficients(z_)) {
      result.emplace(exponent + lowest + first - bottom.offset, Expr(part, quotient.denominator()));
    }
    return result;
  }

  /// The coefficient is 0 if the series is.
  Leading leading(const Poly& poly) {
    const long common = poly.monomial_content().degree(z_);
    const Poly rest = lowered(poly, common);
    const Poly shift = least_shift(rest);
    const bool plain = std::ranges::none_of(rest.symbols(), [&](Symbol symbol) { return varies(symbol); });
    if (plain && rest.degree(z_) == 0) return {shift, common, rest};
    for (long precision = 1; precision <= kMaxLeadingZeros; precision *= 2) {
      const Expr start = plain ? Expr(rest) : series(rest, shift, precision);
      for (const auto& [exponent, part] : start.numerator().coefficients(z_)) {
        if (!is_zero(context_, part)) return {shift, common + exponent, Expr(part, start.denominator())};
      }
      if (plain) return {};
    }
    throw Unsupported("cannot tell whether " + to_string(poly) + " is zero");
  }

 private:
  [[nodiscard]] bool varies(Symbol symbol) const { return symbol.is_atom() && symbol.depends_on(z_); }

  [[nodiscard]] Poly lowered(const Poly& poly, long by) const {
    return by == 0 ? poly : poly.map_exponents(z_, [&](long exponent) { return exponent - by; });
  }

  [[nodiscard]] Expr lowered(const Expr& value, long by) const {
    return by == 0 ? value : Expr(lowered(value.numerator(), by), value.denominator());
  }

  [[nodiscard]] Expr truncated(const Expr& value, long precision) const {
    if (value.numerator().degree(z_) < precision) return value;
    return {value.numerator().truncate(z_, precision), value.denominator()};
  }

  [[nodiscard]] Expr start_of(const Expr& value) const { return truncated(value, 1); }

  [[nodiscard]] Expr times(const Expr& a, const Expr& b, long precision) const {
    return {(a.numerator() * b.numerator()).truncate(z_, precision), a.denominator() * b.denominator()};
  }

  [[nodiscard]] Expr raised(const Expr& base, long exponent, long precision) const {
    if (exponent <= 1) return base;
    const Expr half = raised(base, exponent / 2, precision);
    const Expr square = times(half, half, precision);
    return exponent % 2 == 0 ? square : times(square, base, precision);
  }

  /// By Newton's iteration. The constant term must not be zero.
  [[nodiscard]] Expr inverse(const Expr& value, long precision) const {
    Expr result = Expr(1) / start_of(value);
    if (value.numerator().degree(z_) == 0) return result;
    if (precision > kMaxTerms) throw TooLarge("a series would have to be expanded too far");
    for (long known = 1; known < precision;) {
      known = std::min(2 * known, precision);
      result = times(result, 2 - times(truncated(value, known), result, known), known);
    }
    return result;
  }

  /// The sum of c(j) * u^j with c(0) = 1 and c(j + 1) = c(j) * ratio(j), for a u without constant term.
  Expr taylor(const Expr& u, const std::function<Expr(long)>& ratio, long precision) const {
    if (u.is_zero()) return 1;
    if (precision > kMaxTerms) throw TooLarge("a series would have to be expanded too far");
    std::vector<Expr> terms{1};
    for (long j = 0; !terms.back().is_zero(); ++j)
      terms.push_back(times(terms.back(), u, precision) * ratio(j));
    return Expr::sum(std::move(terms));
  }

  /// (value / its constant term)^exponent
  [[nodiscard]] Expr binomial_series(const Expr& value, const Expr& exponent, long precision) const {
    return taylor(
        value / start_of(value) - 1, [&](long j) { return (exponent - j) / (j + 1); }, precision);
  }

  /// For a value that is known to be a power series, so that its negative powers are 0.
  Expr power_series(const Expr& value, long precision) {
    std::vector<Expr> terms;
    for (const auto& [exponent, part] : expand(value, precision)) {
      if (exponent >= 0) terms.push_back(part * Poly(z_).pow(exponent));
    }
    return Expr::sum(std::move(terms));
  }

  Poly shift_of(const Poly& monomial) {
    Poly shift;
    for (const Symbol symbol : monomial.symbols()) {
      if (symbol.kind() != Kind::Power) continue;
      const Leading base = leading(symbol.args()[0].numerator());
      shift = shift + (base.shift + base.offset) * symbol.args()[1].numerator() * monomial.degree(symbol);
    }
    return shift;
  }

  /// The state-dependent power of z that all terms share, if one of them has just that.
  Poly least_shift(const Poly& poly) {
    std::vector<Poly> shifts;
    for (const auto& group : poly.collect([&](Symbol s) { return varies(s); }))
      shifts.push_back(shift_of(group.first));
    for (const Poly& least : shifts) {
      const auto is_above = [&](const Poly& other) { return context_.is_evident(Constraint(other - least)); };
      if (std::ranges::all_of(shifts, is_above)) return least;
    }
    return 0;
  }

  /// The value of a natural number, or `limit` if it is at least that.
  [[nodiscard]] long capped(const Poly& number, long limit) const {
    if (number.is_zero()) return 0;
    if (context_.is_nonnegative(number - limit)) return limit;
    for (long value = 0; value < limit && context_.is_nonnegative(number); ++value) {
      if (context_.is_nonnegative(value - number)) return value;
    }
    throw Unsupported("a series has a pole of order " + to_string(-number));
  }

  /// poly / z^shift
  Expr series(const Poly& poly, const Poly& shift, long precision) {
    std::vector<Expr> parts;
    std::map<Symbol, Expr> atoms;
    // The first terms of powers of a root can cancel. Asking about their shift before that would not end.
    std::map<Poly, std::vector<Expr>> waiting;
    const auto has_root = [](Symbol s) {
      return s.kind() == Kind::Power &&
             std::ranges::count(s.args()[0].symbols(), Kind::Sqrt, &Symbol::kind) > 0;
    };
    for (const auto& [monomial, rest] : poly.collect([&](Symbol symbol) { return varies(symbol); })) {
      const long room = std::max(0L, precision - rest.monomial_content().degree(z_));
      const Poly gap = shift_of(monomial) - shift;
      const bool waits = room > 0 && !gap.is_constant() && context_.is_evident(Constraint(gap)) &&
                         !context_.is_evident(Constraint(gap - room)) &&
                         std::ranges::any_of(monomial.symbols(), has_root);
      Expr part = (rest * Poly(z_).pow(waits ? 0 : capped(gap, room))).truncate(z_, precision);
      for (const Symbol symbol : monomial.symbols()) {
        if (part.is_zero()) break;
        if (!atoms.contains(symbol)) atoms.emplace(symbol, atom(symbol, precision));
        part = times(part, raised(atoms.at(symbol), monomial.degree(symbol), precision), precision);
      }
      (waits ? waiting[gap] : parts).push_back(std::move(part));
    }
    for (auto& [gap, terms] : waiting) {
      const Expr sum = Expr::sum(std::move(terms));
      if (sum.is_zero()) continue;
      const long room = precision - sum.numerator().monomial_content().degree(z_);
      parts.push_back(times(sum, Poly(z_).pow(capped(gap, room)), precision));
    }
    return Expr::sum(std::move(parts));
  }

  /// The atom without its shift.
  Expr atom(Symbol symbol, long precision) {
    if (symbol.kind() == Kind::Power) {
      const Poly& base = symbol.args()[0].numerator();
      const Leading first = leading(base);
      const Expr unit = lowered(series(base, first.shift, first.offset + precision), first.offset);
      return power(context_, first.coefficient, symbol.args()[1]) *
             binomial_series(unit, symbol.args()[1], precision);
    }
    if (symbol.kind() == Kind::Sum && symbol.args().size() == 1) return infinite(symbol, precision);
    Expr start = at_zero(symbol);
    if (precision == 1) return start;
    if (symbol.kind() == Kind::Fix) return fixed_point(symbol, start, precision);
    if (symbol.kind() >= Kind::Sum) throw Unsupported("cannot expand " + to_string(symbol));
    const Expr inner = power_series(symbol.args()[0], precision);
    if (symbol.kind() == Kind::Sqrt) return start * binomial_series(inner, Rational(1, 2), precision);
    if (symbol.kind() == Kind::Exp) {
      return start * taylor(
                         inner - start_of(inner), [](long j) { return Rational(1, j + 1); }, precision);
    }
    const Expr u = inner / start_of(inner) - 1;
    return start + times(u,
                         taylor(
                             u, [](long j) { return Rational(-(j + 1), j + 2); }, precision),
                         precision);
  }

  Expr at_zero(Symbol symbol) {
    return rebuild(context_, symbol,
                   [&](const Context& scope, const Expr& part, const Substitution& renaming) {
                     return coefficient(scope, substitute(scope, part, renaming), z_, 0);
                   });
  }

  Expr fixed_point(Symbol fix, Expr result, long precision) {
    for (long known = 1; known < precision;) {
      known = std::min(2 * known, precision);
      const Expr error = power_series(right_side_at(context_, fix, result), known) - result;
      const Expr pivot = 1 - power_series(slope_at(context_, fix, result), known);
      result = result + times(error, inverse(pivot, known), known);
    }
    return result;
  }

  /// Adds terms until each part of the term has a factor that vanishes to the precision asked for.
  Expr infinite(Symbol sum, long precision) {
    const Symbol index = sum.bound();
    std::vector<Expr> exponents;
    const auto vanishes = [&](Symbol symbol) {
      if (!grows_with(symbol, index) || !is_zero(context_, coefficient(context_, symbol.args()[0], z_, 0)))
        return false;
      exponents.push_back(symbol.args()[1]);
      return true;
    };
    if (sum.args()[0].numerator().collect(vanishes).front().first.is_one()) {
      if (precision == 1) return at_zero(sum);
      throw Unsupported("cannot expand " + to_string(sum));
    }
    std::vector<Expr> terms;
    for (long k = 0;; ++k) {
      const auto is_far = [&](const Expr& e) {
        return context_.is_nonnegative(substitute(context_, e, {{index, k}}) - precision);
      };
      if (std::ranges::all_of(exponents, is_far)) return Expr::sum(std::move(terms));
      terms.push_back(power_series(term_at(context_, sum, k), precision));
    }
  }

  const Context& context_;
  Symbol z_;
};

}  // namespace

std::map<long, Expr> expand(const Context& context, const Expr& value, Symbol variable, long order) {
  return Expander(context, variable).expand(value, order);
}

Expr coefficient(const Context& context, const Expr& value, Symbol variable, long exponent) {
  if (!value.depends_on(variable)) return exponent == 0 ? value : Expr();
  const auto terms = expand(context, value, variable, exponent + 1);
  return terms.contains(exponent) ? terms.at(exponent) : Expr();
}

Expr lowest_coefficient(const Context& context, const Expr& value, Symbol variable) {
  Expander expander(context, variable);
  return expander.leading(value.numerator()).coefficient / expander.leading(value.denominator()).coefficient;
}

}  // namespace pgf
