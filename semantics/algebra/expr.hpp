// Internal. Closed forms: fractions of polynomials in variables and atoms.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "semantics/algebra/poly.hpp"

namespace pgf {

/// An Expr belongs to a context, at every point of which its denominator is not zero. Cancelling a common
/// factor and using an atom's defining equation both keep this true. Division does so only if the divisor
/// is nowhere zero: where that is not evident, use `divide` from closed_form/functions.hpp.
class Expr {
 public:
  Expr() = default;
  Expr(long value) : numerator_(value) {}                 // NOLINT(google-explicit-constructor)
  Expr(Rational value) : numerator_(std::move(value)) {}  // NOLINT(google-explicit-constructor)
  Expr(Symbol symbol) : numerator_(symbol) {}             // NOLINT(google-explicit-constructor)
  Expr(Poly poly);                                        // NOLINT(google-explicit-constructor)
  Expr(Poly numerator, Poly denominator);
  static Expr sum(std::vector<Expr> parts);
  static Expr product(std::vector<Expr> parts);

  [[nodiscard]] const Poly& numerator() const { return numerator_; }
  /// Its last coefficient is 1.
  [[nodiscard]] const Poly& denominator() const { return denominator_; }
  /// True for the zero formula. Other formulas can still have the value 0.
  [[nodiscard]] bool is_zero() const { return numerator_.is_zero(); }
  [[nodiscard]] bool is_one() const { return numerator_.is_one() && is_polynomial(); }
  [[nodiscard]] bool is_polynomial() const { return denominator_.is_constant(); }
  [[nodiscard]] bool is_constant() const { return is_polynomial() && numerator_.is_constant(); }
  [[nodiscard]] bool is_scalar() const { return numerator_.is_scalar() && denominator_.is_scalar(); }
  [[nodiscard]] std::optional<Rational> constant() const;
  [[nodiscard]] bool depends_on(Symbol variable) const;
  /// Whether the variable stays outside of atoms, and for a polynomial outside of the denominator too.
  [[nodiscard]] bool is_rational_in(Symbol variable) const;
  [[nodiscard]] bool is_polynomial_in(Symbol variable) const;
  /// Those of the numerator and the denominator, in decreasing order.
  [[nodiscard]] std::vector<Symbol> symbols() const;
  /// The free variables, also those inside atoms, in increasing order.
  [[nodiscard]] std::vector<Symbol> variables() const;
  [[nodiscard]] std::vector<Symbol> indeterminates() const;

  [[nodiscard]] Expr pow(long exponent) const;

  Expr operator-() const;
  friend Expr operator+(const Expr& a, const Expr& b);
  friend Expr operator-(const Expr& a, const Expr& b);
  friend Expr operator*(const Expr& a, const Expr& b);
  friend Expr operator/(const Expr& a, const Expr& b);
  friend bool operator==(const Expr& a, const Expr& b) = default;
  friend std::strong_ordering operator<=>(const Expr& a, const Expr& b) = default;

 private:
  static Expr coprime(Poly numerator, Poly denominator);

  Poly numerator_;
  Poly denominator_ = 1;
};

using Substitution = std::map<Symbol, Expr>;

/// Replaces symbols all at once. It treats atoms as unknowns and does not look inside them.
Expr replace(const Poly& poly, const Substitution& values);

}  // namespace pgf
