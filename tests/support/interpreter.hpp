// Internal. Kozen's semantics, one state at a time. It shares only the parser and Rational with the verifier.
//
//   const Problem problem = parse_problem({"p.pgcl", text}, {});
//   const Outcome outcome = Interpreter(problem).run(problem.body, State(problem.variables.size()));
//
// The probability of an event lies between its mass in `final` and that plus mass_of(outcome.unresolved).
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <vector>

#include "tests/support/evaluator.hpp"

namespace pgf::reference {

using Distribution = std::map<State, Real>;

Real mass_of(const Distribution& distribution);

/// The four parts add up to the mass of the start.
struct Outcome {
  Distribution final;
  Real rejected;
  Real diverged;            ///< By `abort`, or in a finite set of states that a loop never leaves.
  Distribution unresolved;  ///< The states at which runs were cut off.
};

struct Limits {
  long rounds = 64;               ///< Of a loop, each time that it is entered.
  long draws = 40;                ///< Values kept of a distribution with infinite support.
  std::size_t width = 100000;     ///< States followed at once. The likeliest are kept.
  long work = 10000000;           ///< Steps of one run, after which loops are cut off.
  std::set<std::size_t> ignored;  ///< Variables that are never assigned: see irrelevant_variables.
};

/// The variables that influence neither the control flow nor those in `observed`.
std::set<std::size_t> irrelevant_variables(const Problem& problem, std::set<std::size_t> observed);

/// Throws Meaningless if a run reaches an error, such as a probability above 1.
class Interpreter {
 public:
  explicit Interpreter(const Problem& problem, std::vector<Rational> parameters = {}, Limits limits = {})
      : problem_(problem), evaluator_(std::move(parameters), limits.draws), limits_(std::move(limits)) {}

  Outcome run(const Block& block, const State& start);
  Outcome run(const Block& block, const Distribution& start);
  Outcome run_loop(std::size_t loop, const State& start);
  /// The whole program. The tail of an infinite input is unresolved, at the state of all zeros.
  Outcome run(const Input& input);

  /// Whether every variable is in its declared range.
  bool admits(const State& state);
  /// Whether the last run was cut off by Limits::work.
  [[nodiscard]] bool is_exhausted() const { return work_ > limits_.work; }

 private:
  /// These return the runs that go on, and add the others to `ended`.
  Distribution execute(const Block& block, Distribution current, Outcome& ended);
  Distribution execute(const Command& command, const Distribution& current, Outcome& ended);
  Distribution unroll(std::size_t loop, Distribution current, Outcome& ended);

  Outcome outcome_of(const Block& block, Distribution start);
  State assigned(State state, std::size_t variable, const Real& value);
  void narrow(Distribution& current, Outcome& ended) const;

  const Problem& problem_;
  Evaluator evaluator_;
  Limits limits_;
  long work_ = 0;
};

}  // namespace pgf::reference
