// Internal. Numbers of the reference semantics: exact if rational, else enclosed to about 2^-160.
#pragma once

#include <stdexcept>
#include <string>

#include "semantics/algebra/rational.hpp"

namespace pgf::reference {

/// The text has no value here: a division by zero, a probability above 1, a series with a pole.
class Meaningless : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The reference cannot tell. This is never evidence against the verifier.
class Undecided : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A real number within `radius` of `middle`.
class Real {
 public:
  Real() = default;
  Real(long value) : middle_(value) {}                 // NOLINT(google-explicit-constructor)
  Real(Rational value) : middle_(std::move(value)) {}  // NOLINT(google-explicit-constructor)
  Real(const Rational& middle, const Rational& radius);

  [[nodiscard]] const Rational& middle() const { return middle_; }
  [[nodiscard]] Rational lower() const { return middle_ - radius_; }
  [[nodiscard]] Rational upper() const { return middle_ + radius_; }
  [[nodiscard]] bool is_exact() const { return radius_.is_zero(); }
  [[nodiscard]] bool is_zero() const { return is_exact() && middle_.is_zero(); }
  /// These two throw Undecided where the enclosure is too wide.
  [[nodiscard]] const Rational& exact() const;
  [[nodiscard]] int sign() const;
  [[nodiscard]] std::string str() const;

  Real operator-() const;
  Real& operator+=(const Real& other) { return *this = *this + other; }
  friend Real operator+(const Real& a, const Real& b);
  friend Real operator-(const Real& a, const Real& b) { return a + -b; }
  friend Real operator*(const Real& a, const Real& b);
  friend Real operator/(const Real& a, const Real& b);

 private:
  Rational middle_;
  Rational radius_;
};

/// Whether a < b for certain.
bool is_below(const Real& a, const Real& b);
inline bool differ(const Real& a, const Real& b) { return is_below(a, b) || is_below(b, a); }

Real exp(const Real& x);
Real log(const Real& x);
Real pow(const Real& base, const Real& exponent);

/// An integer that is small enough to count up to. Throws Meaningless for a fraction.
long to_count(const Real& x);

}  // namespace pgf::reference
