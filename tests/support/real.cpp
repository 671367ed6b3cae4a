#include "tests/support/real.hpp"

#include <optional>

namespace pgf::reference {
namespace {

constexpr long kPrecision = 160;
constexpr long kMaxCount = 100000;
constexpr long kMaxBits = 1000000;

const Rational& scale() {
  static const Rational value = Rational(2).pow(kPrecision);
  return value;
}

/// The greatest integer whose n-th power is at most x, by Newton's method from above.
Rational integer_root(const Rational& x, long n) {
  Rational root = Rational(2).pow(x.bits() / n + 1);
  while (root.pow(n) > x) root = ((root * (n - 1) + x / root.pow(n - 1)) / n).floor();
  return root;
}

std::optional<Rational> rational_root(const Rational& x, long n) {
  Rational root = integer_root(x.numerator(), n) / integer_root(x.denominator(), n);
  if (root.pow(n) != x) return std::nullopt;
  return root;
}

/// log((1 + y)/(1 - y)) for |y| <= 1/3.
Real twice_artanh(const Real& y) {
  constexpr long kTerms = 48;
  Real sum;
  Real power = y;
  for (long k = 0; k < kTerms; ++k, power = power * y * y) sum += power / (2 * k + 1);
  return 2 * sum + Real(0, Rational(1, 9).pow(kTerms));
}

}  // namespace

Real::Real(const Rational& middle, const Rational& radius) : middle_(middle) {
  if (radius.is_zero()) return;
  middle_ = (middle * scale()).floor() / scale();
  radius_ = ((radius * scale()).floor() + 2) / scale();
}

const Rational& Real::exact() const {
  if (!is_exact()) throw Undecided("a number is not known to be rational");
  return middle_;
}

int Real::sign() const {
  if (!is_exact() && middle_.abs() <= radius_) throw Undecided("a number is too close to 0");
  return middle_.sign();
}

std::string Real::str() const {
  if (is_exact() && middle_.bits() <= 40) return middle_.str();
  return "about " + (middle_ * 1000000000000).floor().str() + "e-12";
}

Real Real::operator-() const {
  Real result = *this;
  result.middle_ = -middle_;
  return result;
}

Real operator+(const Real& a, const Real& b) {
  if (a.is_exact() && b.is_exact()) return a.middle_ + b.middle_;
  return {a.middle_ + b.middle_, a.radius_ + b.radius_};
}

Real operator*(const Real& a, const Real& b) {
  if (a.is_exact() && b.is_exact()) return a.middle_ * b.middle_;
  return {a.middle_ * b.middle_, a.radius_ * (b.middle_.abs() + b.radius_) + b.radius_ * a.middle_.abs()};
}

Real operator/(const Real& a, const Real& b) {
  if (b.sign() == 0) throw Meaningless("division by zero");
  const Rational inverse = Rational(1) / b.middle_;
  if (b.is_exact()) return a * inverse;
  return a * Real(inverse, b.radius_ * inverse.abs() / (b.middle_.abs() - b.radius_));
}

bool is_below(const Real& a, const Real& b) {
  return a.is_exact() && b.is_exact() ? a.middle() < b.middle() : a.upper() < b.lower();
}

Real exp(const Real& x) {
  constexpr long kTerms = 32;
  if (x.is_zero()) return 1;
  const Rational size = x.middle().abs() + (x.upper() - x.middle());
  if (size > kMaxCount) throw Undecided("an exponential is too large");
  if (size > Rational(1, 2)) return pow(exp(x / 2), 2);
  Real sum;
  Real term = 1;
  for (long k = 1; k <= kTerms; term = term * x / k, ++k) sum += term;
  return sum + Real(0, Rational(1, 2).pow(kTerms - 1) / Rational::factorial(kTerms));
}

Real log(const Real& x) {
  if (x.sign() <= 0) throw Meaningless("the logarithm of " + x.str());
  if ((x - 1).is_zero()) return 0;
  const long shift = x.middle().numerator().bits() - x.middle().denominator().bits();
  const Real near_one = x / Rational(2).pow(shift);
  if (near_one.lower() < Rational(1, 2) || near_one.upper() > 2) throw Undecided("an enclosure is too wide");
  return twice_artanh((near_one - 1) / (near_one + 1)) + shift * twice_artanh(Rational(1, 3));
}

Real pow(const Real& base, const Real& exponent) {
  if (exponent.is_exact() && exponent.middle().is_integer()) {
    const long n = to_count(exponent);
    if (n < 0) return 1 / pow(base, -n);
    if (base.middle().bits() * n > kMaxBits) throw Undecided("a power is too large");
    if (base.is_exact()) return base.middle().pow(n);
    if (n == 0) return 1;
    const Real half = pow(base, n / 2);
    return n % 2 == 0 ? half * half : half * half * base;
  }
  if (base.sign() == 0 && exponent.sign() > 0) return 0;
  if (base.sign() <= 0) throw Meaningless("a fractional power of " + base.str());
  if (base.is_exact() && exponent.is_exact() && exponent.middle().denominator() <= 12) {
    const Rational& fraction = exponent.middle();
    if (const auto root = rational_root(base.middle(), to_count(fraction.denominator()))) {
      return pow(*root, fraction.numerator());
    }
  }
  return exp(exponent * log(base));
}

long to_count(const Real& x) {
  if (!x.exact().is_integer()) throw Meaningless(x.str() + " is not an integer");
  if (x.middle().abs() > kMaxCount) throw Undecided("a count is too large");
  return x.middle().to_long().value();
}

}  // namespace pgf::reference
