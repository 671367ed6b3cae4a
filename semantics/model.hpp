// Internal. A parsed problem, with symbols for its names and the range of its parameters.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "frontend/syntax.hpp"
#include "semantics/context.hpp"
#include "semantics/wording/print.hpp"

namespace pgf {

/// The value of each variable of the problem.
using State = std::vector<Poly>;

struct Chain;

class Model {
 public:
  /// The assumptions narrow the parameters' range further.
  Model(Problem problem, const std::vector<TermPtr>& assumptions);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const std::vector<Symbol>& variables() const { return variables_; }
  [[nodiscard]] const std::vector<Symbol>& indeterminates() const { return indeterminates_; }
  [[nodiscard]] const std::vector<Symbol>& parameters() const { return parameters_; }
  [[nodiscard]] Symbol reject() const { return reject_; }
  /// Conditions that together give the parameters' range.
  [[nodiscard]] const std::vector<TermPtr>& range() const { return range_; }

  /// All states and all real parameter values.
  [[nodiscard]] Context everywhere(Judge& judge) const;
  /// The state that a point of the context stands for.
  [[nodiscard]] State state_in(const Context& context) const;
  [[nodiscard]] bool is_in_range(const Context& context) const;
  /// Whether each variable is within its declared range.
  [[nodiscard]] bool admits(const Context& context, const State& state) const;
  [[nodiscard]] bool admits(const Context& context, std::size_t variable, const Poly& value) const;
  [[nodiscard]] Expr monomial(const Context& context, const State& state) const;

  /// For a person, and for a proof.
  [[nodiscard]] std::string show(const Expr& value) const { return to_string(value, readable_); }
  [[nodiscard]] std::string spell(const Expr& value) const { return to_string(value, exact_); }

  /// Chains that do not depend on any context, by loop, counters and start states.
  using ChainKey = std::tuple<std::size_t, std::vector<std::size_t>, std::vector<State>>;
  [[nodiscard]] std::map<ChainKey, std::shared_ptr<const Chain>>& known_chains() const { return chains_; }

 private:
  Problem problem_;
  std::vector<Symbol> variables_;
  std::vector<Symbol> indeterminates_;
  std::vector<Symbol> parameters_;
  Symbol reject_;
  std::vector<TermPtr> range_;
  Spelling readable_;
  Spelling exact_;
  mutable std::map<ChainKey, std::shared_ptr<const Chain>> chains_;
};

}  // namespace pgf
