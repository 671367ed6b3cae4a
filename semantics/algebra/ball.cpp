#include "semantics/algebra/ball.hpp"

#include <cmath>

#include "semantics/algebra/failure.hpp"
#include "semantics/algebra/flint_view.hpp"

#include <flint/fmpz_poly.h>
#ifdef PGF_ARB_IN_FLINT
#include <flint/acb.h>
#include <flint/arb.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/arf.h>
#else
#include <acb.h>
#include <arb.h>
#include <arb_fmpz_poly.h>
#include <arf.h>
#endif

namespace pgf {
namespace {

using Ball = Owned<arb_struct, arb_init, arb_clear>;
using Float = Owned<arf_struct, arf_init, arf_clear>;
using IntegerPoly = Owned<fmpz_poly_struct, fmpz_poly_init, fmpz_poly_clear>;

constexpr long kFirstPrecision = 64;
constexpr long kLastPrecision = 1L << 14;
constexpr long kMaxRootDegree = 20000;

/// An integer polynomial with the same roots other than 0, each once.
IntegerPoly simple_roots(const Poly& poly) {
  if (poly.symbols().size() > 1) throw std::logic_error("roots of a polynomial in several symbols");
  Poly rest = poly.divided_by(poly.monomial_content()).value();
  if (rest.total_degree() > kMaxRootDegree) throw TooLarge("a degree is too large to find roots");
  if (!rest.is_constant()) rest = rest.divided_by(gcd(rest, rest.derivative(rest.symbols()[0]))).value();
  IntegerPoly result;
  for (const Poly::Term& term : rest.divided_by(rest.content()).value().terms()) {
    const long exponent = term.powers.empty() ? 0 : term.powers[0].second;
    fmpz_poly_set_coeff_fmpz(result.get(), exponent, fmpq_numref(raw(term.coefficient)));
  }
  return result;
}

/// The polynomial must have simple roots, none of them 0.
long positive_roots(const IntegerPoly& poly) {
  const fmpz_poly_struct* p = poly.get();
  if (p->length <= 1) return 0;
  if (p->length == 2) return fmpz_sgn(p->coeffs) != fmpz_sgn(p->coeffs + 1) ? 1 : 0;
  long negative = 0;
  long positive = 0;
  _fmpz_poly_num_real_roots_sturm(&negative, &positive, p->coeffs, p->length);
  return positive;
}

Ball indeterminate_ball() {
  Ball result;
  arb_indeterminate(result.get());
  return result;
}

/// Arb lists the real roots first, in increasing order.
Ball least_nonnegative_root(const Poly& poly, long precision) {
  if (poly.constant_term().is_zero()) return {};
  const IntegerPoly integer = simple_roots(poly);
  const long degree = fmpz_poly_degree(integer.get());
  const auto clear = [degree](acb_ptr roots) { _acb_vec_clear(roots, degree); };
  const std::unique_ptr<acb_struct, decltype(clear)> roots(_acb_vec_init(degree), clear);
  arb_fmpz_poly_complex_roots(roots.get(), integer.get(), 0, precision);
  for (long i = 0; i < degree && acb_is_real(roots.get() + i) != 0; ++i) {
    const arb_struct* root = acb_realref(roots.get() + i);
    if (arb_is_negative(root) != 0) continue;
    if (arb_is_positive(root) == 0) break;
    Ball result;
    arb_set(result.get(), root);
    return result;
  }
  return indeterminate_ball();
}

Ball enclose(const Expr& value, long precision);

Ball enclose(Symbol symbol, long precision) {
  using Kind = Symbol::Kind;
  if (symbol.kind() == Kind::Fix) {
    const Poly equation = (symbol.args()[0] - symbol.bound()).numerator();
    if (equation.symbols() == std::vector{symbol.bound()}) return least_nonnegative_root(equation, precision);
  }
  if (symbol.kind() != Kind::Sqrt && symbol.kind() != Kind::Exp && symbol.kind() != Kind::Log) {
    return indeterminate_ball();
  }
  Ball result = enclose(symbol.args()[0], precision);
  if (symbol.kind() == Kind::Sqrt) arb_sqrt(result.get(), result.get(), precision);
  if (symbol.kind() == Kind::Exp) arb_exp(result.get(), result.get(), precision);
  if (symbol.kind() == Kind::Log) arb_log(result.get(), result.get(), precision);
  return result;
}

Ball enclose(const Poly& poly, long precision) {
  std::map<Symbol, Ball> symbols;
  for (const Symbol symbol : poly.symbols()) symbols.emplace(symbol, enclose(symbol, precision));
  Ball total;
  Ball part;
  Ball power;
  for (const Poly::Term& term : poly.terms()) {
    arb_set_fmpq(part.get(), raw(term.coefficient), precision);
    for (const auto& [symbol, exponent] : term.powers) {
      arb_pow_ui(power.get(), symbols.at(symbol).get(), exponent, precision);
      arb_mul(part.get(), part.get(), power.get(), precision);
    }
    arb_add(total.get(), total.get(), part.get(), precision);
  }
  return total;
}

Ball enclose(const Expr& value, long precision) {
  Ball result = enclose(value.numerator(), precision);
  arb_div(result.get(), result.get(), enclose(value.denominator(), precision).get(), precision);
  return result;
}

}  // namespace

std::optional<int> constant_sign(const Expr& value) {
  if (const auto number = value.constant()) return number->sign();
  for (long precision = kFirstPrecision; precision <= kLastPrecision; precision *= 4) {
    const Ball ball = enclose(value, precision);
    if (arb_is_positive(ball.get()) != 0) return 1;
    if (arb_is_negative(ball.get()) != 0) return -1;
  }
  return std::nullopt;
}

std::optional<double> to_double(const Expr& value, Rounding rounding) {
  if (!value.variables().empty()) return std::nullopt;
  long precision = 2 * kFirstPrecision;
  Ball ball = enclose(value, precision);
  while (arb_rel_accuracy_bits(ball.get()) < kFirstPrecision && precision < kLastPrecision) {
    precision *= 4;
    ball = enclose(value, precision);
  }
  if (arb_is_finite(ball.get()) == 0) return std::nullopt;
  Float low;
  Float high;
  arb_get_lbound_arf(low.get(), ball.get(), precision);
  arb_get_ubound_arf(high.get(), ball.get(), precision);
  // The middle of a wide ball can be far from the value.
  const bool is_narrow = arb_rel_accuracy_bits(ball.get()) >= kFirstPrecision ||
                         arf_get_d(low.get(), ARF_RND_NEAR) == arf_get_d(high.get(), ARF_RND_NEAR);
  if (rounding == Rounding::Nearest && !is_narrow) return std::nullopt;
  double result = arf_get_d(arb_midref(ball.get()), ARF_RND_NEAR);
  if (rounding == Rounding::Down) result = arf_get_d(low.get(), ARF_RND_FLOOR);
  if (rounding == Rounding::Up) result = arf_get_d(high.get(), ARF_RND_CEIL);
  return std::isfinite(result) ? std::optional(result) : std::nullopt;
}

long roots_in_unit_interval(const Poly& poly) {
  // t = 1/(1 + u) maps u > 0 onto 0 < t < 1. A root at t = 1 becomes one at u = 0, which is shifted away.
  IntegerPoly moved = simple_roots(poly);
  fmpz_poly_struct* p = moved.get();
  fmpz_poly_reverse(p, p, p->length);
  const Rational one = 1;
  fmpz_poly_taylor_shift(p, p, fmpq_numref(raw(one)));
  if (fmpz_is_zero(p->coeffs) != 0) fmpz_poly_shift_right(p, p, 1);
  bool sign_changes = false;
  for (long i = 1; i < p->length; ++i) sign_changes |= fmpz_sgn(p->coeffs + i) * fmpz_sgn(p->coeffs) < 0;
  return sign_changes ? positive_roots(moved) : 0;
}

bool has_positive_root(const Poly& poly) { return positive_roots(simple_roots(poly)) > 0; }

std::string algebra_versions() {
#ifdef PGF_ARB_IN_FLINT
  return "FLINT " FLINT_VERSION " with Arb";
#else
  return "FLINT " FLINT_VERSION ", Arb " ARB_VERSION;
#endif
}

}  // namespace pgf
