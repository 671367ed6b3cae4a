// Terms grow like n!^a * b^n * n^c, and are compared by a, then b, then c. A partial sum of a convergent
// series is its total minus a remainder that tends to 0.
#include "semantics/closed_form/asymptotics.hpp"

#include <algorithm>

#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/sums.hpp"

namespace pgf {
namespace {

using Kind = Symbol::Kind;

struct Growth {
  long factorials = 0;
  Expr base = 1;
  long degree = 0;
  bool has_remainder = false;
};

class Comparison {
 public:
  Comparison(const Context& context, Symbol n) : context_(context), n_(n) {}

  Expr with_remainders(const Expr& value) {
    Substitution images;
    for (const Symbol sum : value.symbols()) {
      if (sum.kind() != Kind::Sum || sum.args().size() != 2 || sum.args()[0].depends_on(n_)) continue;
      if (!(sum.args()[1] - n_).is_constant()) continue;
      remainders_.push_back(Symbol::variable(Kind::Real, "'r" + std::to_string(remainders_.size())));
      const auto term = [&](const Context& scope, const Poly& index) {
        return any_term_at(scope, sum, index);
      };
      images.emplace(sum, infinite_sum(context_, term) - remainders_.back());
    }
    return replace(value.numerator(), images) / replace(value.denominator(), images);
  }

  /// The growth of each term whose coefficient is not zero.
  std::vector<Growth> growths(const Poly& poly) {
    std::vector<Growth> result;
    for (const auto& [monomial, rest] :
         poly.collect([&](Symbol s) { return s.depends_on(n_) || is_remainder(s); })) {
      if (!is_zero(context_, rest)) result.push_back(growth_of(monomial));
    }
    return result;
  }

  [[nodiscard]] int compare(const Growth& a, const Growth& b) const {
    if (a.factorials != b.factorials) return a.factorials < b.factorials ? -1 : 1;
    if (!is_zero(context_, a.base - b.base)) return context_.is_positive(a.base - b.base) ? 1 : -1;
    if (a.degree == b.degree) return 0;
    return a.degree < b.degree ? -1 : 1;
  }

 private:
  [[nodiscard]] bool is_remainder(Symbol symbol) const { return std::ranges::count(remainders_, symbol) > 0; }

  Growth growth_of(const Poly& monomial) {
    Growth growth;
    for (const Symbol symbol : monomial.symbols()) {
      const long degree = monomial.degree(symbol);
      if (symbol == n_) {
        growth.degree = degree;
      } else if (is_remainder(symbol)) {
        growth.has_remainder = true;
      } else if (symbol.kind() == Kind::Factorial && (symbol.args()[0] - n_).is_constant() &&
                 factorial_.value_or(symbol) == symbol) {
        factorial_ = symbol;
        growth.factorials = degree;
      } else if (symbol.kind() == Kind::Power && symbol.args()[1] == Expr(n_) &&
                 !symbol.args()[0].depends_on(n_)) {
        if (symbol.args()[0] != Expr(-1)) growth.base = growth.base * symbol.args()[0].pow(degree);
      } else {
        throw Unsupported("cannot tell how " + symbol.name() + " grows");
      }
    }
    return growth;
  }

  const Context& context_;
  Symbol n_;
  std::vector<Symbol> remainders_;
  std::optional<Symbol> factorial_;
};

}  // namespace

bool tends_to_zero(const Context& context, const Expr& value, Symbol n) {
  Comparison comparison(context, n);
  const Expr rewritten = comparison.with_remainders(aligned(context, value));
  const std::vector<Growth> bottom = comparison.growths(rewritten.denominator());
  const auto dominant = std::ranges::find_if(bottom, [&](const Growth& candidate) {
    return !candidate.has_remainder && std::ranges::all_of(bottom, [&](const Growth& other) {
      return &other == &candidate || comparison.compare(other, candidate) < 0;
    });
  });
  return dominant != bottom.end() &&
         std::ranges::all_of(comparison.growths(rewritten.numerator()), [&](const Growth& term) {
           return comparison.compare(term, *dominant) < (term.has_remainder ? 1 : 0);
         });
}

}  // namespace pgf
