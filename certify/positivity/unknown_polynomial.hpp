// Internal. Polynomials whose coefficients are the unknowns of a linear program.
#pragma once

#include "smt/solver.hpp"

namespace pgf {

/// All monomials up to a total degree, with 1 first. Empty if there are more than `limit`.
std::vector<Poly> monomials_up_to(const std::vector<Symbol>& variables, long degree, std::size_t limit);

class UnknownPolynomial {
 public:
  UnknownPolynomial(LinearProgram& program, std::vector<Poly> support, bool nonnegative);

  [[nodiscard]] std::size_t unknown(std::size_t term) const { return first_ + term; }
  [[nodiscard]] Poly value(const std::vector<Rational>& solution) const;

  /// this * factor + offset has nonnegative coefficients.
  void require_nonnegative(LinearProgram& program, const Poly& factor, const Poly& offset) const;
  /// The sum of each polynomial times its factor is the total.
  static void require_sum(LinearProgram& program,
                          const std::vector<std::pair<UnknownPolynomial, Poly>>& summands, const Poly& total);

 private:
  static void require(LinearProgram& program, const std::vector<std::pair<UnknownPolynomial, Poly>>& summands,
                      const Poly& offset, bool zero);

  std::vector<Poly> support_;
  std::size_t first_;
};

}  // namespace pgf
