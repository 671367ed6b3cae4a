// Internal. Holds what the verifier says against the reference semantics, at sample states and parameters.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "frontend/parse.hpp"
#include "pgfverify/verify.hpp"
#include "tests/campaign/harness/random.hpp"
#include "tests/support/interpreter.hpp"

namespace pgf::campaign {

using reference::Distribution;
using reference::Meaningless;
using reference::Monomial;
using reference::Outcome;
using reference::Real;
using reference::Series;
using reference::State;
using reference::Undecided;

/// The reference disagrees. If not `is_certain`, that rests on extrapolating a sequence of unrollings.
struct Objection : std::runtime_error {
  explicit Objection(const std::string& what, bool certain = true)
      : std::runtime_error(what), is_certain(certain) {}
  bool is_certain;
};

/// A series of which `missing` more mass may lie anywhere.
struct Partial {
  Series known;
  Real missing;
};

/// A problem with its parameters fixed.
class Oracle {
 public:
  /// Each comparison that could have raised an objection is counted in `comparisons`.
  Oracle(const Problem& problem, std::vector<Rational> parameters, long& comparisons);

  // In invariants.cpp. These and the next group throw Objection.
  void judge_invariant(std::size_t loop, const State& state, bool is_exact);
  void judge_output(std::size_t loop, const State& state, bool is_exact);
  void judge_defect(const Counterexample& found);
  void judge_slack(std::size_t loop, const State& state);

  // In termination.cpp.
  void judge_termination(const Input& input);
  void judge_divergence(const Input& input, const std::optional<Real>& mass_bound);

  // In answers.cpp.
  void judge_answers(const Input& input, const std::vector<Answer>& answers);

  /// Whether a run from the input, or a round of a loop with an invariant, meets an error of the program.
  bool meets_error(const Input& input, const std::vector<State>& states);

  [[nodiscard]] State state_of(const Valuation& values) const;
  [[nodiscard]] std::string place(const State& state) const;
  bool admits(const State& state) { return interpreter(0).admits(state); }
  Real number(const std::string& formula) { return evaluator_.number(parse_formula(problem_, formula)); }

 private:
  /// Its limits all grow with `rounds`. It follows the control flow and `observed`; by default everything.
  reference::Interpreter interpreter(long rounds,
                                     const std::optional<std::set<std::size_t>>& observed = {}) const;
  /// The invariant's value; nothing for `inf`.
  std::optional<Partial> given(std::size_t loop, const State& state);
  /// The invariant's expected value after one round; nothing if that is infinite.
  std::optional<Partial> needed(std::size_t loop, const State& state);
  Series output_of(const Outcome& outcome, const TermPtr& post);
  void judge_leastness(std::size_t loop, const State& state, const Monomial& monomial, const Real& claimed);
  void judge_answer(const Outcome& outcome, const Query& query, const Answer& answer);

  /// Objects if `low` is certainly above `high`.
  void require_at_most(const Real& low, const Real& high, const std::string& what, bool is_certain = true);
  void require_at_most(const Series& low, const Partial& high, const std::string& what);

  const Problem& problem_;
  std::vector<Rational> parameters_;
  reference::Evaluator evaluator_;
  long& comparisons_;
};

/// A guess at the most that an increasing sequence can reach, from its values at n, 2n and 4n rounds.
/// Nothing if it is not clearly converging.
std::optional<Real> extrapolated(const Real& first, const Real& second, const Real& third);

// In samples.cpp.
/// Whether the values are in the range that the program and the assumptions give.
bool is_in_range(const Problem& problem, const std::vector<std::string>& assumptions,
                 const std::vector<Rational>& parameters);
std::vector<std::vector<Rational>> sample_parameters(const Problem& problem,
                                                     const std::vector<std::string>& assumptions,
                                                     Random& random);
/// Small states, followed by those around the constants of the sources.
std::vector<State> sample_states(const Problem& problem, Random& random);
/// Whether a guard has a constant that short unrollings do not get past.
bool has_far_guards(const Problem& problem);
Input input_of(const State& state);

// In verdicts.cpp. Each throws Objection, and returns the number of comparisons made.
long judge_claim(const File& program, const std::vector<File>& invariants, const Claim& claim);
long judge_counterexample(const Request& request, const Counterexample& found);
long judge_error(const Request& request, const std::string& message);

}  // namespace pgf::campaign
