// Internal. Exact rational numbers.
#pragma once

#include <array>
#include <compare>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace pgf {

class Rational {
 public:
  Rational() = default;
  Rational(long value);  // NOLINT(google-explicit-constructor)
  Rational(long numerator, long denominator);
  /// From "-12" or "3/4".
  static Rational parse(const std::string& text);

  Rational(const Rational& other) : words_(other.words_) {
    if (!is_inline()) detach();
  }
  Rational(Rational&& other) noexcept : words_(std::exchange(other.words_, {0, 1})) {}
  Rational& operator=(Rational other) noexcept {
    std::swap(words_, other.words_);
    return *this;
  }
  ~Rational() {
    if (!is_inline()) release();
  }

  [[nodiscard]] int sign() const;
  [[nodiscard]] bool is_zero() const { return words_[0] == 0; }
  [[nodiscard]] bool is_integer() const { return words_[1] == 1; }
  [[nodiscard]] bool is_one() const { return words_[0] == 1 && is_integer(); }
  [[nodiscard]] Rational numerator() const;
  [[nodiscard]] Rational denominator() const;
  [[nodiscard]] Rational floor() const;
  [[nodiscard]] Rational abs() const { return sign() < 0 ? -*this : *this; }
  /// The value, if it is an integer below 2^62 in size.
  [[nodiscard]] std::optional<long> to_long() const;
  [[nodiscard]] long bits() const;
  [[nodiscard]] std::string str() const;
  [[nodiscard]] Rational pow(long exponent) const;
  [[nodiscard]] static Rational factorial(long n);
  /// Positive integers with exponents whose product is |this|, which must not be 0. Small ones are prime.
  [[nodiscard]] std::vector<std::pair<Rational, long>> factors() const;

  Rational operator-() const;
  friend Rational operator+(const Rational& a, const Rational& b);
  friend Rational operator-(const Rational& a, const Rational& b);
  friend Rational operator*(const Rational& a, const Rational& b);
  friend Rational operator/(const Rational& a, const Rational& b);
  /// The greatest rational of which both are integer multiples.
  friend Rational gcd(const Rational& a, const Rational& b);
  friend bool operator==(const Rational& a, const Rational& b);
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b);

 private:
  // FLINT marks a word that points to a big integer with the top bits 01.
  [[nodiscard]] bool is_inline() const { return (words_[0] >> 62) != 1 && (words_[1] >> 62) != 1; }
  void detach();
  void release();

  std::array<long, 2> words_ = {0, 1};  // An fmpq, without FLINT's header.
};

}  // namespace pgf
