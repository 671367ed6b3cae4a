#include "semantics/algebra/rational.hpp"

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "semantics/algebra/failure.hpp"
#include "semantics/algebra/flint_view.hpp"

#include <flint/fmpz_factor.h>

namespace pgf {
namespace {

constexpr long kMaxBits = 1L << 24;
constexpr long kMaxFactorial = 200000;
constexpr long kTrialPrimes = 1000;

void require_small(double bits) {
  if (bits > kMaxBits) throw TooLarge("a number would have more than 2^24 bits");
}

void append_factors(const fmpz* value, long sign, std::vector<std::pair<Rational, long>>& result) {
  Owned<fmpz_factor_struct, fmpz_factor_init, fmpz_factor_clear> found;
  if (fmpz_bits(value) <= 62) {
    fmpz_factor(found.get(), value);
  } else {
    fmpz_factor_trial_range(found.get(), value, 0, kTrialPrimes);
  }
  Rational rest = from_integer(value).abs();
  for (long i = 0; i < found.get()->num; ++i) {
    const Rational factor = from_integer(found.get()->p + i);
    const auto exponent = static_cast<long>(found.get()->exp[i]);
    rest = rest / factor.pow(exponent);
    result.emplace_back(factor, sign * exponent);
  }
  if (!rest.is_one()) result.emplace_back(rest, sign);
}

template <auto Operation>
Rational combine(const Rational& a, const Rational& b) {
  Rational result;
  Operation(raw(result), raw(a), raw(b));
  if (COEFF_IS_MPZ(raw(result)->num) || COEFF_IS_MPZ(raw(result)->den)) {
    require_small(static_cast<double>(result.bits()));
    Budget::spend(1 + result.bits() / 512);
  }
  return result;
}

}  // namespace

Rational::Rational(long value) { fmpz_set_si(fmpq_numref(raw(*this)), value); }

Rational::Rational(long numerator, long denominator) : Rational(Rational(numerator) / denominator) {}

Rational Rational::parse(const std::string& text) {
  const auto slash = text.find('/');
  if (slash != std::string::npos && slash == text.rfind('/'))
    return parse(text.substr(0, slash)) / parse(text.substr(slash + 1));
  const auto digits = text.begin() + (text.starts_with('-') ? 1 : 0);
  if (digits == text.end() || !std::all_of(digits, text.end(), [](char c) { return c >= '0' && c <= '9'; })) {
    throw Failure("'" + text + "' is not a rational number");
  }
  if (text.size() < 18) return std::strtol(text.c_str(), nullptr, 10);
  Rational result;
  fmpz_set_str(fmpq_numref(raw(result)), text.c_str(), 10);
  return result;
}

void Rational::detach() {
  Rational copy;
  fmpq_set(raw(copy), raw(*this));
  words_ = std::exchange(copy.words_, {0, 1});
}

void Rational::release() { fmpq_clear(raw(*this)); }

int Rational::sign() const { return fmpq_sgn(raw(*this)); }
Rational Rational::numerator() const { return from_integer(fmpq_numref(raw(*this))); }
Rational Rational::denominator() const { return from_integer(fmpq_denref(raw(*this))); }

Rational Rational::floor() const {
  Rational result;
  fmpz_fdiv_q(fmpq_numref(raw(result)), fmpq_numref(raw(*this)), fmpq_denref(raw(*this)));
  return result;
}

std::optional<long> Rational::to_long() const {
  if (!is_integer() || !is_inline()) return std::nullopt;
  return words_[0];
}

long Rational::bits() const {
  return static_cast<long>(std::max(fmpz_bits(fmpq_numref(raw(*this))), fmpz_bits(fmpq_denref(raw(*this)))));
}

std::string Rational::str() const {
  if (const auto small = to_long()) return std::to_string(*small);
  const std::unique_ptr<char, void (*)(void*)> text(fmpq_get_str(nullptr, 10, raw(*this)), flint_free);
  return text.get();
}

Rational Rational::pow(long exponent) const {
  if (exponent < 0) return Rational(1) / pow(-exponent);
  if (exponent == 0) return 1;
  if (bits() <= 1) return exponent % 2 == 0 ? abs() : *this;
  require_small(static_cast<double>(bits() - 1) * static_cast<double>(exponent));
  Rational result;
  fmpq_pow_si(raw(result), raw(*this), exponent);
  return result;
}

Rational Rational::factorial(long n) {
  if (n > kMaxFactorial) throw TooLarge("a factorial is too large to write out");
  Rational result;
  fmpz_fac_ui(fmpq_numref(raw(result)), n);
  return result;
}

std::vector<std::pair<Rational, long>> Rational::factors() const {
  std::vector<std::pair<Rational, long>> result;
  append_factors(fmpq_numref(raw(*this)), 1, result);
  append_factors(fmpq_denref(raw(*this)), -1, result);
  return result;
}

Rational Rational::operator-() const {
  Rational result;
  fmpq_neg(raw(result), raw(*this));
  return result;
}

Rational operator+(const Rational& a, const Rational& b) { return combine<fmpq_add>(a, b); }
Rational operator-(const Rational& a, const Rational& b) { return combine<fmpq_sub>(a, b); }
Rational operator*(const Rational& a, const Rational& b) { return combine<fmpq_mul>(a, b); }
Rational gcd(const Rational& a, const Rational& b) { return combine<fmpq_gcd>(a, b); }

Rational operator/(const Rational& a, const Rational& b) {
  if (b.is_zero()) throw Failure("division by zero");  // FLINT would abort.
  return combine<fmpq_div>(a, b);
}

bool operator==(const Rational& a, const Rational& b) { return fmpq_equal(raw(a), raw(b)) != 0; }

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
  if (a.is_inline() && b.is_inline() && a.words_[1] == b.words_[1]) return a.words_[0] <=> b.words_[0];
  return fmpq_cmp(raw(a), raw(b)) <=> 0;
}

}  // namespace pgf
