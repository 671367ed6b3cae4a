// Arithmetic on polynomials: FLINT's, behind guards against results that would not fit in memory.
#include <algorithm>

#include "semantics/algebra/failure.hpp"
#include "semantics/algebra/poly_body.hpp"

#include <flint/fmpq_mpoly_factor.h>

namespace pgf {
namespace {

constexpr double kMaxProductWork = 4e8;
constexpr long kMaxExpandedPower = 20000;
// FLINT's gcd and division may use dense arrays, or produce as many terms as the degree.
constexpr long kMaxDenseDegree = 200000;
constexpr long kMaxFactoredDegree = 300;
constexpr long kMaxFactoredSize = 3000;
constexpr std::size_t kRecentFactorisations = 64;

class OwnedFactors {
 public:
  explicit OwnedFactors(const fmpq_mpoly_ctx_struct* ring) : ring_(ring) {
    fmpq_mpoly_factor_init(&value_, ring_);
  }
  ~OwnedFactors() { fmpq_mpoly_factor_clear(&value_, ring_); }
  OwnedFactors(const OwnedFactors&) = delete;
  OwnedFactors& operator=(const OwnedFactors&) = delete;
  fmpq_mpoly_factor_struct* get() { return &value_; }

 private:
  const fmpq_mpoly_ctx_struct* ring_;
  fmpq_mpoly_factor_struct value_{};
};

long max_degree(const Poly& poly) {
  long result = 0;
  for (const Symbol symbol : poly.symbols()) result = std::max(result, poly.degree(symbol));
  return result;
}

Poly without_monomial(const Poly& poly) { return poly.divided_by(poly.monomial_content()).value(); }

bool is_dense_enough(const Poly& poly) {
  return max_degree(poly) <= kMaxDenseDegree || max_degree(without_monomial(poly)) <= kMaxDenseDegree;
}

void add_factor(Factorisation& result, const Poly& factor, long exponent) {
  const Rational scale = factor.last_coefficient().sign() * factor.content();
  result.unit = result.unit * scale.pow(exponent);
  if (!factor.is_constant()) result.factors.emplace_back(factor * (Rational(1) / scale), exponent);
}

}  // namespace

Poly operator+(const Poly& a, const Poly& b) {
  if (!a.body_ && !b.body_) return a.constant_ + b.constant_;
  if (a.is_zero()) return b;
  if (b.is_zero()) return a;
  if (!a.body_) return b + a;
  if (!b.body_) {
    Poly::Body result(a.symbols());
    fmpq_mpoly_add_fmpq(result.get(), a.body_->get(), raw(b.constant_), result.ring());
    return std::move(result).finish(a.constant_ + b.constant_);
  }
  Poly::Operands in(a, b);
  fmpq_mpoly_add(in.result.get(), in.a, in.b, in.result.ring());
  return std::move(in.result).finish();
}

Poly operator-(const Poly& a, const Poly& b) {
  if (!a.body_ && !b.body_) return a.constant_ - b.constant_;
  if (!b.body_) return a + -b.constant_;
  Poly::Operands in(a, b);
  fmpq_mpoly_sub(in.result.get(), in.a, in.b, in.result.ring());
  return std::move(in.result).finish();
}

Poly operator*(const Poly& a, const Poly& b) {
  if (!a.body_ && !b.body_) return a.constant_ * b.constant_;
  if (!a.body_) return b * a;
  if (b.is_zero()) return b;
  if (b.is_one()) return a;
  if (!b.body_) {
    Poly::Body result(a.symbols());
    fmpq_mpoly_scalar_mul_fmpq(result.get(), a.body_->get(), raw(b.constant_), result.ring());
    return std::move(result).finish(a.constant_ * b.constant_);
  }
  if (static_cast<double>(a.size()) * static_cast<double>(b.size()) > kMaxProductWork) {
    throw TooLarge("a product of polynomials has too many terms");
  }
  Budget::spend(a.size() * b.size() * a.body_->weight() / 16);
  Poly::Operands in(a, b);
  fmpq_mpoly_mul(in.result.get(), in.a, in.b, in.result.ring());
  return std::move(in.result).finish();
}

Poly Poly::sum(std::vector<Poly> parts) { return fold_in_pairs(std::move(parts), Poly(), std::plus<>()); }

Poly Poly::pow(long exponent) const {
  if (!body_) return constant_.pow(exponent);
  if (exponent < 0) throw std::logic_error("negative power of a polynomial");
  if (exponent <= 1) return exponent == 0 ? Poly(1) : *this;
  if (size() > 1 && exponent > kMaxExpandedPower) throw TooLarge("a power is too large to expand");
  // Squaring step by step lets the guards on products and exponents see each intermediate size.
  static_cast<void>(content().pow(exponent));
  if (size() == 1) {
    Body result(symbols());
    if (fmpq_mpoly_pow_ui(result.get(), body_->get(), exponent, result.ring()) == 0)
      throw TooLarge("a power is too large");
    return std::move(result).finish();
  }
  const Poly half = pow(exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * *this;
}

Poly Poly::derivative(Symbol symbol) const {
  const auto position = body_ ? body_->position(symbol) : std::nullopt;
  if (!position) return 0;
  Body result(symbols());
  fmpq_mpoly_derivative(result.get(), body_->get(), *position, result.ring());
  return std::move(result).finish();
}

std::optional<Poly> Poly::divided_by(const Poly& divisor) const {
  if (!divisor.body_) return *this * (Rational(1) / divisor.constant_);
  if (divisor.size() > 1 && !is_dense_enough(*this)) throw TooLarge("a degree is too large for division");
  Operands in(*this, divisor);
  if (fmpq_mpoly_divides(in.result.get(), in.a, in.b, in.result.ring()) == 0) return std::nullopt;
  return std::move(in.result).finish();
}

Poly Poly::remainder(const Poly& divisor) const {
  if (!divisor.body_) return divisor.is_zero() ? *this : Poly();
  if (degree(divisor.symbols()[0]) > kMaxExpandedPower) throw TooLarge("a power is too large to reduce");
  Operands in(*this, divisor);
  Body quotient(in.result.symbols());
  fmpq_mpoly_divrem(quotient.get(), in.result.get(), in.a, in.b, in.result.ring());
  Budget::spend(quotient.size() * divisor.size() * quotient.weight() / 2);
  return std::move(in.result).finish();
}

Poly Poly::resultant(const Poly& other, Symbol symbol) const {
  if (degree(symbol) == 0) return pow(other.degree(symbol));
  if (other.degree(symbol) == 0) return other.pow(degree(symbol));
  if (degree(symbol) > kMaxDenseDegree / other.degree(symbol)) {
    throw TooLarge("a degree is too large for a resultant");
  }
  Operands in(*this, other);
  const long position = in.result.position(symbol).value();
  if (fmpq_mpoly_resultant(in.result.get(), in.a, in.b, position, in.result.ring()) == 0) {
    throw TooLarge("a resultant could not be computed");
  }
  return std::move(in.result).finish();
}

Poly gcd(const Poly& a, const Poly& b) {
  if (a.is_zero() || b.is_zero()) return a + b;
  if (!a.body_ || !b.body_) return 1;
  const auto is_shared = [&](Symbol symbol) { return b.body_->position(symbol).has_value(); };
  if (std::ranges::none_of(a.symbols(), is_shared)) return 1;
  if (a.size() > 1 && b.size() > 1 && !(is_dense_enough(a) && is_dense_enough(b))) {
    return gcd(a.monomial_content(), b.monomial_content());
  }
  Budget::spend(4 * (a.size() + b.size()));
  Poly::Operands in(a, b);
  if (fmpq_mpoly_gcd(in.result.get(), in.a, in.b, in.result.ring()) == 0) return 1;
  return std::move(in.result).finish();
}

std::optional<Poly::Factors> Poly::flint_factors() const {
  Budget::spend(50 * size());
  // The same few denominators come up in every case of a proof. Their work is counted each time, so that no
  // result depends on what ran before.
  thread_local std::map<Poly, std::pair<Factors, long>> recent;
  if (const auto known = recent.find(*this); known != recent.end()) {
    Budget::spend(known->second.second);
    return known->second.first;
  }
  const long before = Budget::total();
  const auto* ring = body_->ring();
  OwnedFactors found(ring);
  if (fmpq_mpoly_factor(found.get(), body_->get(), ring) == 0) return std::nullopt;
  Rational unit;
  fmpq_mpoly_factor_get_constant_fmpq(raw(unit), found.get(), ring);
  Factors factors{{unit, 1}};
  for (long i = 0; i < fmpq_mpoly_factor_length(found.get(), ring); ++i) {
    Body base(symbols());
    fmpq_mpoly_factor_get_base(base.get(), found.get(), i, ring);
    factors.emplace_back(std::move(base).finish(), fmpq_mpoly_factor_get_exp_si(found.get(), i, ring));
  }
  if (recent.size() == kRecentFactorisations) recent.clear();
  recent.try_emplace(*this, factors, Budget::total() - before);
  return factors;
}

Factorisation Poly::factor() const {
  if (!body_) return {constant_, {}};
  Factorisation result{1, {}};
  if (total_degree() == 1) return add_factor(result, *this, 1), result;
  const Term monomial = monomial_content().terms().front();
  for (const auto& [symbol, exponent] : monomial.powers) add_factor(result, symbol, exponent);
  const Poly rest = without_monomial(*this);
  const bool is_costly = max_degree(rest) > kMaxFactoredDegree || rest.size() > kMaxFactoredSize;
  const auto found = rest.total_degree() <= 1 || is_costly ? std::nullopt : rest.flint_factors();
  for (const auto& [base, exponent] : found.value_or(Factors{{rest, 1}})) add_factor(result, base, exponent);
  result.is_complete = found || rest.total_degree() <= 1;
  std::ranges::sort(result.factors);
  return result;
}

}  // namespace pgf
