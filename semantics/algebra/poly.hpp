// Internal. Polynomials over the rationals in any symbols.
#pragma once

#include <compare>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "semantics/algebra/rational.hpp"
#include "semantics/algebra/symbol.hpp"

namespace pgf {

struct Factorisation;

/// Combines in rounds of pairs, so that no long result is copied once for each part.
template <typename Value, typename Operation>
Value fold_in_pairs(std::vector<Value> parts, const Value& neutral, Operation operation) {
  for (std::size_t gap = 1; gap < parts.size(); gap *= 2) {
    for (std::size_t i = 0; i + gap < parts.size(); i += 2 * gap)
      parts[i] = operation(parts[i], parts[i + gap]);
  }
  return parts.empty() ? neutral : std::move(parts[0]);
}

/// Immutable and cheap to copy. Terms are in lexicographic order, with the greatest symbol first.
class Poly {
 public:
  struct Term {
    Rational coefficient;
    std::vector<std::pair<Symbol, long>> powers;  ///< Positive exponents only.
  };

  Poly() = default;
  Poly(long value) : constant_(value) {}                 // NOLINT(google-explicit-constructor)
  Poly(Rational value) : constant_(std::move(value)) {}  // NOLINT(google-explicit-constructor)
  Poly(Symbol symbol);                                   // NOLINT(google-explicit-constructor)
  explicit Poly(const Term& term);
  static Poly sum(std::vector<Poly> parts);

  [[nodiscard]] bool is_constant() const { return !body_; }
  [[nodiscard]] bool is_zero() const { return !body_ && constant_.is_zero(); }
  [[nodiscard]] bool is_one() const { return !body_ && constant_.is_one(); }
  /// The coefficient of the monomial 1.
  [[nodiscard]] const Rational& constant_term() const { return constant_; }
  /// Those that occur, in decreasing order.
  [[nodiscard]] const std::vector<Symbol>& symbols() const;
  /// Also looks inside atoms.
  [[nodiscard]] bool depends_on(Symbol variable) const;
  [[nodiscard]] bool is_scalar() const;
  [[nodiscard]] long size() const;
  [[nodiscard]] long degree(Symbol symbol) const;
  [[nodiscard]] long total_degree() const;
  [[nodiscard]] std::vector<Term> terms() const;
  [[nodiscard]] Rational last_coefficient() const;
  [[nodiscard]] bool has_negative_coefficient() const;
  /// For each term of `other` but the constant one, our coefficient of its monomial divided by its own.
  [[nodiscard]] std::vector<Rational> ratios_to(const Poly& other) const;
  /// The positive rational whose removal leaves coprime integer coefficients.
  [[nodiscard]] Rational content() const;
  /// The greatest monomial that divides every term.
  [[nodiscard]] Poly monomial_content() const;

  /// The nonzero coefficients of the powers of one symbol.
  [[nodiscard]] std::map<long, Poly> coefficients(Symbol symbol) const;
  [[nodiscard]] Poly coefficient(Symbol symbol, long exponent) const;
  /// Pairs of a monomial in the chosen symbols and its coefficient in the others, lowest first.
  [[nodiscard]] std::vector<std::pair<Poly, Poly>> collect(const std::function<bool(Symbol)>& chosen) const;
  /// Changes the exponents of a symbol. Terms whose new exponent is negative are dropped.
  [[nodiscard]] Poly map_exponents(Symbol symbol, const std::function<long(long)>& change) const;
  [[nodiscard]] Poly truncate(Symbol symbol, long order) const;
  /// Treats atoms as unknowns and does not look inside them. So does derivative.
  [[nodiscard]] Poly replace(Symbol symbol, const Poly& value) const;
  [[nodiscard]] Poly derivative(Symbol symbol) const;

  [[nodiscard]] Poly pow(long exponent) const;
  [[nodiscard]] std::optional<Poly> divided_by(const Poly& divisor) const;
  [[nodiscard]] Poly remainder(const Poly& divisor) const;
  [[nodiscard]] Poly resultant(const Poly& other, Symbol symbol) const;
  /// Into irreducible factors, unless the degree makes that too costly.
  [[nodiscard]] Factorisation factor() const;

  Poly operator-() const { return *this * Poly(-1); }
  friend Poly operator+(const Poly& a, const Poly& b);
  friend Poly operator-(const Poly& a, const Poly& b);
  friend Poly operator*(const Poly& a, const Poly& b);
  /// A common divisor: the greatest, unless the degree makes that too costly.
  friend Poly gcd(const Poly& a, const Poly& b);
  friend bool operator==(const Poly& a, const Poly& b);
  /// Numbers in their order, then the others in some fixed order.
  friend std::strong_ordering operator<=>(const Poly& a, const Poly& b);

 private:
  class Body;
  class Operands;
  using Factors = std::vector<std::pair<Poly, long>>;

  [[nodiscard]] std::optional<Factors> flint_factors() const;

  Rational constant_;
  std::shared_ptr<const Body> body_;  // Null for a constant.
};

struct Factorisation {
  Rational unit;
  /// Each with coprime integer coefficients, the last of them positive.
  std::vector<std::pair<Poly, long>> factors;
  bool is_complete = true;  ///< Each factor is irreducible.
};

}  // namespace pgf
