#include "tests/support/series.hpp"

#include <algorithm>
#include <functional>

namespace pgf::reference {
namespace {

constexpr long kMaxExponent = 1L << 30;
constexpr std::size_t kMaxPairs = 400000;
constexpr long kMaxExactPower = 24;

long plus(long order, long shift) {
  return order == Series::kExact || shift == Series::kExact ? Series::kExact : order + shift;
}

void normalise(Monomial& monomial) {
  while (!monomial.exponents.empty() && monomial.exponents.back() == 0) monomial.exponents.pop_back();
  monomial.degree = 0;
  for (const long exponent : monomial.exponents) {
    if (std::abs(exponent) > kMaxExponent) throw Undecided("an exponent is too large");
    monomial.degree += exponent;
  }
}

long to_exponent(const Rational& value) {
  if (!value.is_integer()) throw Meaningless("an indeterminate has the exponent " + value.str());
  if (value.abs() > kMaxExponent) throw Undecided("an exponent is too large");
  return value.to_long().value();
}

/// The sum of a(k) * small^k, where a(0) = 1 and a(k) = ratio(k) * a(k - 1).
Series taylor(const Series& small, long depth, const std::function<Real(long)>& ratio) {
  if (small.valuation() <= 0) throw Undecided("the lowest part of a series is not one term");
  if (small.valuation() == Series::kExact) return Series(1);
  Series term = Series(1).truncated(depth);
  Series sum = term;
  for (long k = 1; !term.terms().empty(); ++k) {
    term = (term.truncated(depth - small.valuation()) * small * Series(ratio(k))).truncated(depth);
    sum += term;
  }
  return sum;
}

/// series = coefficient * monomial * (1 + rest).
struct Factored {
  explicit Factored(const Series& series) {
    if (series.terms().empty()) throw Undecided("no term of a series is known");
    std::tie(monomial, coefficient) = *series.terms().begin();
    Series others = Series().truncated(series.order());
    for (const auto& [at, value] : series.terms()) {
      if (at != monomial) others.add(at, value);
    }
    rest = others * Series(1 / coefficient, monomial.pow(-1));
  }
  Monomial monomial;
  Real coefficient;
  Series rest;
};

}  // namespace

Monomial Monomial::of_variable(std::size_t variable) {
  Monomial result{1, std::vector<long>(variable + 2)};
  result.exponents.back() = 1;
  return result;
}

Monomial Monomial::of_state(const std::vector<Rational>& state) {
  Monomial result{0, {0}};
  for (const Rational& value : state) result.exponents.push_back(to_exponent(value));
  normalise(result);
  return result;
}

long Monomial::exponent_of(std::size_t variable) const {
  return variable + 1 < exponents.size() ? exponents[variable + 1] : 0;
}

Monomial Monomial::pow(long n) const {
  Monomial result = *this;
  for (long& exponent : result.exponents) exponent *= n;
  normalise(result);
  return result;
}

std::string Monomial::str() const {
  std::string text = "(";
  for (std::size_t i = 1; i < exponents.size(); ++i)
    text += (i > 1 ? "," : "") + std::to_string(exponents[i]);
  return text + (!exponents.empty() && exponents[0] != 0 ? ") REJECT" : ")");
}

Monomial operator*(const Monomial& a, const Monomial& b) {
  if (a.exponents.size() < b.exponents.size()) return b * a;
  Monomial result = a;
  for (std::size_t i = 0; i < b.exponents.size(); ++i) result.exponents[i] += b.exponents[i];
  normalise(result);
  return result;
}

Real Series::coefficient(const Monomial& monomial) const {
  if (monomial.degree >= order_) throw Undecided("a coefficient lies beyond the truncation");
  const auto found = terms_.find(monomial);
  return found == terms_.end() ? Real() : found->second;
}

Real Series::constant() const {
  if (order_ != kExact || terms_.size() > terms_.count({})) throw Undecided("a series is not a constant");
  return coefficient({});
}

Series Series::truncated(long order) const {
  Series result;
  result.order_ = std::min(order_, order);
  result.terms_.insert(terms_.begin(), terms_.lower_bound({result.order_, {}}));
  return result;
}

void Series::add(const Monomial& monomial, const Real& coefficient) {
  if (monomial.degree >= order_) return;
  const auto place = terms_.try_emplace(monomial).first;
  if ((place->second += coefficient).is_zero()) terms_.erase(place);
}

Series& Series::operator+=(const Series& other) {
  if (other.order_ < order_) *this = truncated(other.order_);
  for (const auto& [monomial, coefficient] : other.terms_) add(monomial, coefficient);
  return *this;
}

Series operator*(const Series& a, const Series& b) {
  if (a.terms_.size() * b.terms_.size() > kMaxPairs) throw Undecided("a product has too many terms");
  Series result;
  result.order_ = std::min(plus(a.order_, b.valuation()), plus(b.order_, a.valuation()));
  for (const auto& [left, u] : a.terms_) {
    for (const auto& [right, v] : b.terms_) {
      if (left.degree + right.degree >= result.order_) break;
      result.add(left * right, u * v);
    }
  }
  return result;
}

Series pow(const Series& base, const Real& exponent, long depth) {
  if (exponent.is_zero()) return Series(1);
  if (base.order() == Series::kExact && base.terms().size() == base.terms().count({})) {
    return Series(pow(base.constant(), exponent));
  }
  const Rational& n = exponent.exact();
  if (n.is_integer() && n > 0 && n <= kMaxExactPower &&
      (base.terms().size() != 1 || base.order() != Series::kExact)) {
    if (n.is_one()) return base;
    const Series half = pow(base, (n / 2).floor(), depth);
    return (n / 2).is_integer() ? half * half : half * half * base;
  }
  Factored parts(base);
  const Real scale = pow(parts.coefficient, exponent);
  for (long& power : parts.monomial.exponents) {
    if (!(n * power).is_integer() && !parts.rest.terms().empty())
      throw Undecided("a root of a series without a constant term");
    power = to_exponent(n * power);
  }
  normalise(parts.monomial);
  return Series(scale, parts.monomial) * taylor(parts.rest, depth, [&](long k) { return (n - (k - 1)) / k; });
}

Series exp(const Series& x, long depth) {
  require_power_series(x);
  Series small = Series().truncated(x.order());
  for (const auto& [monomial, value] : x.terms()) {
    if (monomial.degree > 0) small.add(monomial, value);
  }
  return Series(exp(x.coefficient({}))) * taylor(small, depth, [](long k) { return Rational(1, k); });
}

Series log(const Series& x, long depth) {
  require_power_series(x);
  const Series constant(log(x.coefficient({})));
  const Series rest = Factored(x).rest;
  return constant + rest * taylor(rest, depth, [](long k) { return Rational(-k, k + 1); });
}

void require_power_series(const Series& series) {
  for (const auto& [monomial, coefficient] : series.terms()) {
    if (std::ranges::any_of(monomial.exponents, [](long n) { return n < 0; }) && coefficient.sign() != 0) {
      throw Meaningless("a term has the exponents " + monomial.str());
    }
  }
}

}  // namespace pgf::reference
