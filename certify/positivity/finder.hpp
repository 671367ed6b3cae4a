// Internal. Searches for a derivation that a series has nonnegative coefficients. Cheap techniques come
// first, and each has its own file. The checker's rules decide whether a result is a proof.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "certificates/certificate.hpp"
#include "certify/positivity/glance.hpp"
#include "semantics/model.hpp"
#include "smt/solver.hpp"

namespace pgf {

class Evaluator;

class Finder {
 public:
  using Found = std::optional<Derivation>;

  explicit Finder(const Model& model) : model_(model) {}

  Found find(const Context& context, const Expr& series);
  /// Follows the text, if the series is the value of an invariant that is built with `let` and 1/(1 - N).
  Found as_written(const Context& context, const Expr& series);
  /// A sign that some technique could not decide. Splitting on it may help.
  [[nodiscard]] const std::optional<Poly>& question() const { return question_; }

 private:
  using Technique = Found (Finder::*)(const Context&, const Expr&);

  /// The series is what the derivation builds, plus a polynomial.
  struct Nearly {
    Derivation derivation;
    Expr prefix;
  };

  Found find_within_share(const Context& context, const Expr& series);
  /// A derivation that builds this very formula, as the argument of an atom must be.
  Found find_as_written(const Context& context, const Expr& series);
  /// Throws unless the side conditions hold.
  [[nodiscard]] Derivation checked(const Context& context, Derivation derivation) const;
  Found search(const Context& context, const Expr& written);
  Found attempt(Technique technique, const Context& context, const Expr& series);
  /// The worst over some points of the context.
  std::optional<Glance> glance(const Context& context, const Expr& series);
  /// Whether a low coefficient is negative at some point of the context.
  bool is_visibly_false(const Context& context, const Expr& series);

  [[nodiscard]] Derivation rule(const std::string& name, const Expr& formula,
                                std::vector<Derivation> parts = {}) const;
  static Derivation combined(const std::string& name, std::vector<Derivation> parts);
  /// The sum or product of derivations for all the parts.
  Found all_of(const std::string& name, const Context& context, const std::vector<Expr>& parts);

  // products.cpp
  Found by_quotient(const Context& context, const Expr& series);
  Found by_powers(const Context& context, const Expr& series);
  Found powers_of(const Context& context, const std::vector<std::pair<Expr, Poly>>& powers, const Expr& goal);
  Found by_atom(const Context& context, const Expr& series);
  // factors.cpp
  Found by_star(const Context& context, const Expr& series);
  Found by_factors(const Context& context, const Expr& series);
  Found by_reciprocal(const Context& context, const Expr& series);
  Found by_splitting(const Context& context, const Expr& series);
  // terms.cpp
  std::optional<Nearly> up_to_prefix(const Context& context, const Expr& series);
  Found by_terms(const Context& context, const Expr& series);
  Found by_differential(const Context& context, const Expr& series);
  // sums.cpp
  Found by_groups(const Context& context, const Expr& series);
  Found by_tail(const Context& context, const Expr& series);
  Found by_induction(const Context& context, const Expr& series);
  // written.cpp
  Found by_parts(Evaluator& evaluator, const Term& term);
  // recurrences.cpp
  Found by_recurrence(const Context& context, const Expr& series);
  // rational.cpp
  Found by_rational(const Context& context, const Expr& series);
  Found by_removing_stars(const Context& context, const Expr& series);
  Found by_multiplier(const Context& context, const Expr& series);
  Found by_partial_fractions(const Context& context, const Expr& series);
  // algebraic.cpp
  Found by_only_root(const Context& context, const Expr& series);
  Found by_quadratic(const Context& context, const Expr& series);
  Found by_root_basis(const Context& context, const Expr& series);
  Found by_fix_equation(const Context& context, const Expr& series);

  const Model& model_;
  std::map<Expr, Found> known_;  // Empty also while the series is being worked on.
  std::optional<Poly> question_;
  std::map<Expr, std::optional<Glance>> glances_;
  int depth_ = 0;
  int derivatives_ = 0;
  long limit_ = 0;  // The value of Budget::total() at which the current attempt ends.
  bool was_cut_short_ = false;
};

}  // namespace pgf
