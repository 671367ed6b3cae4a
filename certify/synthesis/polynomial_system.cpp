// Takes the simplest equation, and follows each of its factors: solve it for an unknown, or else remove an
// unknown by a resultant.
#include "certify/synthesis/polynomial_system.hpp"

#include <algorithm>

#include "certify/synthesis/linear.hpp"
#include "certify/synthesis/recurrence.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/identities.hpp"

namespace pgf::synthesis {
namespace {

constexpr std::size_t kMaxSolutions = 32;
constexpr int kMaxSteps = 600;

class Elimination {
 public:
  Elimination(const Context& context, const std::vector<Symbol>& unknowns)
      : context_(context), unknowns_(unknowns) {}

  void solve(std::vector<Poly> equations, const Substitution& values) {
    if (solutions.size() >= kMaxSolutions || ++steps_ > kMaxSteps) return;
    std::erase_if(equations, [](const Poly& equation) { return equation.is_zero(); });
    if (equations.empty()) return finish(values);
    const auto cost = [&](const Poly& p) {
      return std::tuple(unknowns_in(p).size(), p.total_degree(), p.size());
    };
    std::iter_swap(std::ranges::min_element(equations, {}, cost), equations.end() - 1);
    const Poly simplest = equations.back();
    equations.pop_back();
    for (const auto& [factor, exponent] : simplest.factor().factors) {
      if (!unknowns_in(factor).empty()) follow(factor, equations, values);
    }
  }

  std::vector<Substitution> solutions;

 private:
  [[nodiscard]] std::vector<Symbol> unknowns_in(const Poly& poly) const {
    std::vector<Symbol> present = unknowns_;
    std::erase_if(present, [&](Symbol unknown) { return poly.degree(unknown) == 0; });
    return present;
  }

  void assign(Symbol unknown, const Expr& value, std::vector<Poly> equations, Substitution values) {
    try {
      for (auto& entry : values) entry.second = replaced(entry.second, {{unknown, value}});
    } catch (const DivisionByZero&) {
      return;  // Another branch has the case in which that coefficient is 0.
    }
    for (Poly& equation : equations)
      equation = simplified(context_, replace(equation, {{unknown, value}})).numerator();
    solve(std::move(equations), values);
  }

  void follow(const Poly& factor, std::vector<Poly> others, const Substitution& values) {
    std::vector<Symbol> present = unknowns_in(factor);
    std::ranges::stable_sort(present, {}, [&](Symbol u) {
      return std::pair(factor.degree(u), unknowns_in(factor.coefficient(u, 1)).size());
    });
    const Symbol u = present[0];
    if (factor.degree(u) == 1) {
      const Poly slope = factor.coefficient(u, 1);
      assign(u, Expr(-factor.coefficient(u, 0), slope), others, values);
      if (unknowns_in(slope).empty()) return;
      others.insert(others.end(), {slope, factor.coefficient(u, 0)});
      return solve(std::move(others), values);
    }
    if (present.size() == 1) {
      for (const Expr& root : roots_of(factor, u)) assign(u, root, others, values);
      return;
    }
    std::ranges::stable_sort(others, {}, &Poly::size);
    std::erase_if(others, [&](const Poly& other) { return other.divided_by(factor).has_value(); });
    const auto partner = std::ranges::find_if(others, [&](const Poly& other) { return other.degree(u) > 0; });
    const Poly resultant = partner == others.end() ? Poly() : Expr(partner->resultant(factor, u)).numerator();
    const bool is_new = !resultant.is_zero() && std::ranges::count(others, resultant) == 0;
    others.push_back(factor);
    if (is_new) {
      others.push_back(resultant);
      return solve(std::move(others), values);
    }
    for (const long value : {0, 1}) assign(present.back(), value, others, values);
  }

  /// Above degree 2, only the least positive root of an equation u = F(u) with nonnegative coefficients.
  [[nodiscard]] std::vector<Expr> roots_of(const Poly& poly, Symbol u) const {
    const Expr b = poly.coefficient(u, 1);
    try {
      if (poly.degree(u) > 2) {
        // The root 1 of a walk's equation has been factored out.
        for (const Poly& whole : {poly, poly * (1 - Poly(u))}) {
          if (whole.coefficient(u, 1).is_zero()) continue;
          const Expr right_side = replaced(u - Expr(whole, whole.coefficient(u, 1)), {{u, step()}});
          if (context_.has_nonnegative_coefficients(right_side))
            return {least_solution(context_, right_side)};
        }
        return {};
      }
      const Expr a = poly.coefficient(u, 2);
      const Expr root = square_root(context_, b * b - 4 * a * poly.coefficient(u, 0));
      return {(-b - root) / (2 * a), (root - b) / (2 * a)};
    } catch (const Failure&) {
      return {};
    }
  }

  void finish(const Substitution& values) {
    const auto free = std::ranges::find_if(unknowns_, [&](Symbol u) { return values.at(u) == Expr(u); });
    if (free == unknowns_.end()) {
      if (std::ranges::count(solutions, values) == 0) solutions.push_back(values);
      return;
    }
    for (const auto& [unknown, value] : values) {
      if (value.numerator().depends_on(*free)) solve({value.numerator()}, values);
    }
    for (const Rational& value : {Rational(1, 2), Rational(1)}) assign(*free, value, {}, values);
  }

  const Context& context_;
  const std::vector<Symbol>& unknowns_;
  int steps_ = 0;
};

}  // namespace

std::vector<Substitution> solve_polynomials(const Context& context, std::vector<Poly> equations,
                                            const std::vector<Symbol>& unknowns) {
  Substitution values;
  for (const Symbol unknown : unknowns) values.emplace(unknown, unknown);
  Elimination elimination(context, unknowns);
  elimination.solve(std::move(equations), values);
  return std::move(elimination.solutions);
}

}  // namespace pgf::synthesis
