// Internal. Pieces of LaTeX mathematics that know their size, so that they get the brackets they need and
// break across lines only when they are long.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace pgf::latex {

struct Math {
  /// How tightly it binds. An Operator, such as a big sum, swallows the factors after it.
  enum class Level : std::uint8_t { Or, And, Relation, Sum, Operator, Product, Fraction, Power, Atom };

  std::string tex;
  double width = 0;  ///< An estimate, in em.
  Level level = Level::Atom;
  int height = 0;         ///< 0 for one line, 1 with scripts, 2 with a fraction, 3 with a big operator.
  bool negative = false;  ///< A minus sign stands before `tex`.

  [[nodiscard]] bool is(const char* plain) const { return !negative && tex == plain; }
  [[nodiscard]] Math with_level(Level other) const { return {tex, width, other, height, negative}; }
  [[nodiscard]] std::string written() const { return (negative ? "-" : "") + tex; }
  [[nodiscard]] std::string inlined() const { return "$" + written() + "$"; }
};

Math symbol(const std::string& tex, double width = 0.6);
/// From digits.
Math number(const std::string& digits);
/// A user's name, or one that a proof has introduced.
Math name(const std::string& text);

/// These leave out terms that are 0, and factors and exponents that are 1.
Math sum(const std::vector<Math>& terms);
Math product(const std::vector<Math>& factors);
Math negated(Math value);
/// With a slash if `flat`, as in an exponent, or if it is too wide for one line.
Math fraction(Math top, Math bottom, bool flat = false);
Math raised(const Math& base, const Math& exponent);

Math modulo(const Math& value, const Math& modulus);
Math root(const Math& radicand);
Math factorial(const Math& value);
Math binomial(const Math& top, const Math& bottom);
Math big_operator(const std::string& sign, const Math& below, const Math& above, const Math& term);
/// The least nonnegative solution of unknown = right.
Math least_solution(const Math& unknown, const Math& right);
Math bracketed(const Math& inner, const std::string& open = "(", const std::string& close = ")");
Math call(const Math& function, const std::vector<Math>& arguments);
/// The parts with a sign between them. A part that binds more loosely than `level` gets brackets.
Math joined(const std::vector<Math>& parts, const std::string& sign, Math::Level level);
Math related(const Math& left, const std::string& sign, const Math& right);

}  // namespace pgf::latex
