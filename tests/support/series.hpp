// Internal. Truncated series of the reference semantics, graded by total degree.
#pragma once

#include <compare>
#include <cstddef>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include "tests/support/real.hpp"

namespace pgf::reference {

/// Slot 0 is REJECT, and slot i + 1 the indeterminate of variable i. Exponents may be negative.
struct Monomial {
  long degree = 0;
  std::vector<long> exponents;  ///< Without trailing zeros.

  static Monomial reject() { return {1, {1}}; }
  static Monomial of_variable(std::size_t variable);
  static Monomial of_state(const std::vector<Rational>& state);

  [[nodiscard]] long exponent_of(std::size_t variable) const;
  [[nodiscard]] Monomial pow(long n) const;
  [[nodiscard]] std::string str() const;
  friend Monomial operator*(const Monomial& a, const Monomial& b);
  friend auto operator<=>(const Monomial&, const Monomial&) = default;
};

/// All coefficients of total degree below order() are known. A polynomial has the order kExact.
class Series {
 public:
  static constexpr long kExact = std::numeric_limits<long>::max() / 4;

  Series() = default;
  explicit Series(const Real& coefficient, const Monomial& monomial = {}) { add(monomial, coefficient); }

  [[nodiscard]] const std::map<Monomial, Real>& terms() const { return terms_; }
  [[nodiscard]] long order() const { return order_; }
  /// No term has a lower degree.
  [[nodiscard]] long valuation() const { return terms_.empty() ? order_ : terms_.begin()->first.degree; }
  /// Throws Undecided at or beyond the order.
  [[nodiscard]] Real coefficient(const Monomial& monomial) const;
  /// Throws Undecided unless this is a constant.
  [[nodiscard]] Real constant() const;
  [[nodiscard]] Series truncated(long order) const;

  void add(const Monomial& monomial, const Real& coefficient);
  Series& operator+=(const Series& other);
  friend Series operator+(Series a, const Series& b) { return a += b; }
  friend Series operator-(Series a, const Series& b) { return a += Series(-1) * b; }
  friend Series operator*(const Series& a, const Series& b);

 private:
  std::map<Monomial, Real> terms_;
  long order_ = kExact;
};

/// Where the result is no polynomial, these keep `depth` degrees from its lowest one.
Series pow(const Series& base, const Real& exponent, long depth);
Series exp(const Series& x, long depth);
Series log(const Series& x, long depth);

/// Throws Meaningless if there is a term with a negative exponent.
void require_power_series(const Series& series);

}  // namespace pgf::reference
