// Internal. The value of a term at one state and one choice of the parameters, straight from the syntax tree.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/syntax.hpp"
#include "tests/support/series.hpp"

namespace pgf::reference {

/// One value for each of Problem::variables.
using State = std::vector<Rational>;

/// Every function throws Meaningless or Undecided where it has no result.
class Evaluator {
 public:
  /// `parameters` has one value for each of Problem::parameters. Infinite series keep `depth` degrees.
  explicit Evaluator(std::vector<Rational> parameters = {}, long depth = 12)
      : parameters_(std::move(parameters)), depth_(depth) {}

  bool holds(const TermPtr& condition, const State& state = {});
  Real number(const TermPtr& term, const State& state = {});
  /// May have negative exponents: see require_power_series. Op::Series is read in the slot of REJECT.
  Series series(const TermPtr& term, const State& state = {});
  /// The formula with 1 for every indeterminate. That is its mass only if the series converges there.
  Real at_one(const TermPtr& term) const;

  /// The power series that a loop's cases give a state; nothing for `inf`.
  std::optional<Series> cases(const Loop& loop, const State& state);
  /// The value of a final state: `post` if it is not null, else the state's monomial.
  Series final_value(const TermPtr& post, const State& state);

 private:
  class Binding;

  Series expand(const TermPtr& term, const State& state);
  Series fold(const Term& term, const State& state);
  Series least_solution(const Term& term, const State& state);
  Series solve_by_newton(const Term& term, const State& state);
  Series apply(const Term& binder, const Series& argument, const State& state);

  std::vector<Rational> parameters_;
  long depth_;
  bool is_at_one_ = false;
  TermPtr post_;
  std::map<std::string, Series> locals_;
  std::map<TermPtr, std::optional<Series>> known_;  ///< Empty for a term whose value can vary.
};

}  // namespace pgf::reference
