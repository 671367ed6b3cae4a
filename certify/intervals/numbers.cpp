#include "certify/intervals/numbers.hpp"

#include <cmath>

#include "semantics/algebra/ball.hpp"
#include "semantics/algebra/failure.hpp"
#include "semantics/wording/print.hpp"

namespace pgf::intervals {

Rational to_rational(Real value, int bits) {
  if (!std::isfinite(value)) throw TooLarge("a value is beyond the range of floating-point numbers");
  int exponent = 0;
  const Rational digits = static_cast<long>(std::ldexp(std::frexp(value, &exponent), bits));
  const Rational scale = Rational(2).pow(std::abs(exponent - bits));
  return exponent < bits ? digits / scale : digits * scale;
}

Real to_real(const Expr& value) {
  if (const auto number = value.constant()) {
    const auto top = number->numerator().to_long();
    const auto bottom = number->denominator().to_long();
    if (top && bottom) return static_cast<Real>(*top) / static_cast<Real>(*bottom);
  }
  if (!value.variables().empty()) throw Unsupported(to_string(value) + " is not a number");
  // A tiny number must not become 0, since the margins are relative.
  const Rational boost = Rational(2).pow(900);
  Expr scaled = value;
  for (int shift = 0; shift > -15000; shift -= 900, scaled = scaled * boost) {
    const auto head = to_double(scaled);
    if (!head) break;
    if (std::abs(*head) < 1e-280) continue;
    return std::ldexp(static_cast<Real>(*head) + to_double(scaled - to_rational(*head)).value_or(0), shift);
  }
  throw TooLarge("a value is beyond the range of floating-point numbers");
}

}  // namespace pgf::intervals
