#include "certify/positivity/unknown_polynomial.hpp"

namespace pgf {

std::vector<Poly> monomials_up_to(const std::vector<Symbol>& variables, long degree, std::size_t limit) {
  std::vector<Poly> monomials{1};
  for (const Symbol variable : variables) {
    for (std::size_t i = 0; i < monomials.size(); ++i) {
      if (monomials[i].total_degree() < degree) monomials.push_back(monomials[i] * variable);
      if (monomials.size() > limit) return {};
    }
  }
  return monomials;
}

UnknownPolynomial::UnknownPolynomial(LinearProgram& program, std::vector<Poly> support, bool nonnegative)
    : support_(std::move(support)), first_(program.unknowns) {
  for (std::size_t i = 0; i < support_.size(); ++i) program.add_unknown(nonnegative);
}

Poly UnknownPolynomial::value(const std::vector<Rational>& solution) const {
  std::vector<Poly> terms;
  for (std::size_t i = 0; i < support_.size(); ++i) terms.push_back(support_[i] * solution[unknown(i)]);
  return Poly::sum(std::move(terms));
}

void UnknownPolynomial::require_nonnegative(LinearProgram& program, const Poly& factor,
                                            const Poly& offset) const {
  require(program, {{*this, factor}}, offset, false);
}

void UnknownPolynomial::require_sum(LinearProgram& program,
                                    const std::vector<std::pair<UnknownPolynomial, Poly>>& summands,
                                    const Poly& total) {
  require(program, summands, -total, true);
}

void UnknownPolynomial::require(LinearProgram& program,
                                const std::vector<std::pair<UnknownPolynomial, Poly>>& summands,
                                const Poly& offset, bool zero) {
  std::map<std::vector<std::pair<Symbol, long>>, LinearProgram::Row> rows;
  for (const Poly::Term& term : offset.terms()) rows[term.powers].constant = term.coefficient;
  for (const auto& [polynomial, factor] : summands) {
    for (std::size_t i = 0; i < polynomial.support_.size(); ++i) {
      for (const Poly::Term& term : (polynomial.support_[i] * factor).terms())
        rows[term.powers].form[polynomial.unknown(i)] = term.coefficient;
    }
  }
  for (auto& entry : rows) {
    entry.second.is_equation = zero;
    program.rows.push_back(std::move(entry.second));
  }
}

}  // namespace pgf
