#include "semantics/algebra/expr.hpp"

#include <algorithm>
#include <set>

#include "semantics/algebra/failure.hpp"

namespace pgf {
namespace {

constexpr long kMaxDividedDegree = 64;

/// The square of a root, or of a power of -1.
std::optional<Poly> square_of(Symbol symbol) {
  if (symbol.kind() == Symbol::Kind::Sqrt) return symbol.args()[0].numerator();
  if (symbol.kind() == Symbol::Kind::Power && symbol.args()[0] == Expr(-1)) return 1;
  return std::nullopt;
}

bool is_reduced(const Poly& poly) {
  return std::ranges::none_of(poly.symbols(), [&](Symbol s) { return square_of(s) && poly.degree(s) > 1; });
}

Poly without_squares(const Poly& poly, Symbol symbol, const Poly& square) {
  if (poly.degree(symbol) <= kMaxDividedDegree) return poly.remainder(Poly(symbol).pow(2) - square);
  // A division cannot be stopped once it has begun, but a power can.
  std::vector<Poly> parts;
  for (const auto& [exponent, part] : poly.coefficients(symbol))
    parts.push_back(part * square.pow(exponent / 2) * Poly(symbol).pow(exponent % 2));
  return Poly::sum(std::move(parts));
}

Poly reduced(Poly poly) {
  while (!is_reduced(poly)) {
    for (const Symbol symbol : std::vector(poly.symbols())) {
      if (const auto square = square_of(symbol)) poly = without_squares(poly, symbol, *square);
    }
  }
  return poly;
}

Poly quotient(const Poly& dividend, const Poly& divisor) { return dividend.divided_by(divisor).value(); }

}  // namespace

Expr::Expr(Poly poly) : numerator_(poly.is_constant() ? std::move(poly) : reduced(std::move(poly))) {}

Expr::Expr(Poly numerator, Poly denominator) {
  numerator = reduced(std::move(numerator));
  denominator = reduced(std::move(denominator));
  if (denominator.is_zero()) throw Failure("division by zero");
  const Poly common = gcd(numerator, denominator);
  *this = coprime(quotient(numerator, common), quotient(denominator, common));
}

Expr Expr::coprime(Poly numerator, Poly denominator) {
  if (!is_reduced(numerator) || !is_reduced(denominator))
    return {std::move(numerator), std::move(denominator)};
  Expr result;
  if (numerator.is_zero()) return result;
  const Poly scale = Rational(1) / denominator.last_coefficient();
  result.numerator_ = numerator * scale;
  result.denominator_ = denominator * scale;
  return result;
}

Expr Expr::sum(std::vector<Expr> parts) { return fold_in_pairs(std::move(parts), Expr(0), std::plus<>()); }

Expr Expr::product(std::vector<Expr> parts) {
  return fold_in_pairs(std::move(parts), Expr(1), std::multiplies<>());
}

std::optional<Rational> Expr::constant() const {
  if (!is_constant()) return std::nullopt;
  return numerator_.constant_term();
}

bool Expr::depends_on(Symbol variable) const {
  return numerator_.depends_on(variable) || denominator_.depends_on(variable);
}

bool Expr::is_rational_in(Symbol variable) const {
  return std::ranges::none_of(symbols(), [&](Symbol s) { return s.is_atom() && s.depends_on(variable); });
}

bool Expr::is_polynomial_in(Symbol variable) const {
  return !denominator_.depends_on(variable) && is_rational_in(variable);
}

std::vector<Symbol> Expr::symbols() const {
  std::vector<Symbol> result;
  std::ranges::set_union(numerator_.symbols(), denominator_.symbols(), std::back_inserter(result),
                         std::greater<>());
  return result;
}

std::vector<Symbol> Expr::variables() const {
  std::set<Symbol> found;
  for (const Symbol symbol : symbols()) found.insert(symbol.variables().begin(), symbol.variables().end());
  return {found.begin(), found.end()};
}

std::vector<Symbol> Expr::indeterminates() const {
  std::vector<Symbol> result = variables();
  std::erase_if(result, [](Symbol symbol) { return symbol.is_scalar(); });
  return result;
}

Expr Expr::pow(long exponent) const {
  if (exponent < 0) return Expr(1) / pow(-exponent);
  return coprime(numerator_.pow(exponent), denominator_.pow(exponent));
}

Expr Expr::operator-() const {
  Expr result = *this;
  result.numerator_ = -numerator_;
  return result;
}

Expr operator+(const Expr& a, const Expr& b) {
  if (a.is_polynomial() && b.is_polynomial()) return a.numerator_ + b.numerator_;
  if (a.is_zero()) return b;
  if (b.is_zero()) return a;
  if (a.denominator_ == b.denominator_) return {a.numerator_ + b.numerator_, a.denominator_};
  const Poly common = gcd(a.denominator_, b.denominator_);
  const Poly a_only = quotient(a.denominator_, common);
  const Poly b_only = quotient(b.denominator_, common);
  const Poly top = a.numerator_ * b_only + b.numerator_ * a_only;
  const Poly cancelled = gcd(top, common);
  return Expr::coprime(quotient(top, cancelled), a_only * quotient(b.denominator_, cancelled));
}

Expr operator-(const Expr& a, const Expr& b) {
  if (a.is_polynomial() && b.is_polynomial()) return a.numerator_ - b.numerator_;
  return a + -b;
}

Expr operator*(const Expr& a, const Expr& b) {
  if (a.is_one() || b.is_one()) return a.is_one() ? b : a;
  if (a.is_polynomial() && b.is_polynomial()) return a.numerator_ * b.numerator_;
  if (a.is_zero() || b.is_zero()) return {};
  const Poly first = gcd(a.numerator_, b.denominator_);
  const Poly second = gcd(b.numerator_, a.denominator_);
  return Expr::coprime(quotient(a.numerator_, first) * quotient(b.numerator_, second),
                       quotient(a.denominator_, second) * quotient(b.denominator_, first));
}

Expr operator/(const Expr& a, const Expr& b) {
  if (a.is_constant() && b.is_constant()) return a.numerator_.constant_term() / b.numerator_.constant_term();
  if (b.is_constant()) return a * Expr(Rational(1) / b.numerator_.constant_term());
  return a * Expr::coprime(b.denominator_, b.numerator_);
}

Expr replace(const Poly& poly, const Substitution& values) {
  std::map<Symbol, long> fractions;  // With their degrees, to put everything over one denominator.
  Poly denominator = 1;
  for (const Symbol symbol : poly.symbols()) {
    const auto found = values.find(symbol);
    if (found == values.end() || found->second.is_polynomial()) continue;
    fractions[symbol] = poly.degree(symbol);
    denominator = denominator * found->second.denominator().pow(poly.degree(symbol));
  }
  std::vector<Poly> parts;
  for (auto& [monomial, part] : poly.collect([&](Symbol symbol) { return values.contains(symbol); })) {
    for (const Symbol symbol : monomial.symbols()) {
      part = part * values.at(symbol).numerator().pow(monomial.degree(symbol));
    }
    for (const auto& [symbol, degree] : fractions) {
      part = part * values.at(symbol).denominator().pow(degree - monomial.degree(symbol));
    }
    parts.push_back(std::move(part));
  }
  return {Poly::sum(std::move(parts)), denominator};
}

}  // namespace pgf
