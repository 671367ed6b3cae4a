// Takes a verdict apart into what the oracle can judge at single points.
#include <algorithm>

#include "tests/campaign/harness/oracle.hpp"

namespace pgf::campaign {
namespace {

constexpr std::size_t kStarts = 3;

/// The samples depend on the program alone, so that a case is judged alike wherever it is run.
Random random_for(const File& program) {
  std::uint64_t seed = 0;
  for (const char c : program.contents) seed = seed * 31 + static_cast<unsigned char>(c);
  return Random(seed);
}

/// What the reference cannot decide is skipped. A claim about something meaningless is false.
void attempt(const std::string& where, const std::function<void()>& judge) {
  try {
    judge();
  } catch (const Undecided&) {
  } catch (const Meaningless& error) {
    throw Objection(std::string("meaningless: ") + error.what() + where);
  }
}

std::vector<std::string> assumptions_of(const Request& request) {
  std::vector<std::string> all = request.assumptions;
  all.insert(all.end(), request.parameters.begin(), request.parameters.end());
  return all;
}

std::vector<Rational> parameters_of(const Problem& problem, const std::vector<std::string>& assumptions,
                                    const Valuation& values) {
  std::vector<Rational> parameters(problem.parameters.size());
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const auto found = std::ranges::find(values, problem.parameters[i].name, &Valuation::value_type::first);
    if (found == values.end()) throw Undecided("a parameter has no value");
    parameters[i] = Rational::parse(found->second);
  }
  if (!is_in_range(problem, assumptions, parameters)) throw Objection("the parameters are out of range");
  return parameters;
}

Input start_of(const Problem& problem, const std::string& text) {
  return text.empty() ? Input() : parse_input(problem, {"input", text});
}

void judge_witness(const Problem& problem, const Claim& claim, long& comparisons) {
  if (!claim.witness) throw Objection("there is no witness of divergence");
  Oracle oracle(problem, parameters_of(problem, claim.assumptions, claim.witness->parameters), comparisons);
  const Input start =
      claim.input.empty() ? input_of(oracle.state_of(claim.witness->state)) : start_of(problem, claim.input);
  oracle.judge_divergence(start, oracle.number(claim.witness->mass));
}

void judge_termination(Oracle& oracle, const Problem& problem, const std::string& input,
                       const std::vector<State>& states) {
  if (!input.empty()) return attempt("", [&] { oracle.judge_termination(start_of(problem, input)); });
  for (std::size_t i = 0; i < std::min(states.size(), problem.loops.empty() ? states.size() : kStarts + 1);
       ++i) {
    if (oracle.admits(states[i]))
      attempt(oracle.place(states[i]), [&] { oracle.judge_termination(input_of(states[i])); });
  }
}

}  // namespace

long judge_claim(const File& program, const std::vector<File>& invariants, const Claim& claim) {
  const Problem problem = parse_problem(program, invariants);
  Random random = random_for(program);
  const bool is_exact = claim.relation == Relation::Exact;
  long comparisons = 0;
  for (const auto& parameters : sample_parameters(problem, claim.assumptions, random)) {
    Oracle oracle(problem, parameters, comparisons);
    const std::vector<State> states = sample_states(problem, random);
    for (std::size_t loop = 0; loop < problem.loops.size(); ++loop) {
      for (std::size_t i = 0; i < states.size() && problem.loops[loop].invariant; ++i) {
        if (!oracle.admits(states[i])) continue;
        attempt(oracle.place(states[i]), [&] {
          oracle.judge_invariant(loop, states[i], is_exact);
          if (i < (is_exact ? 2 : 1)) oracle.judge_output(loop, states[i], is_exact);
        });
      }
    }
    if (claim.termination == Termination::Ast) judge_termination(oracle, problem, claim.input, states);
    attempt(oracle.place({}), [&] { oracle.judge_answers(start_of(problem, claim.input), claim.answers); });
  }
  if (claim.termination == Termination::NonAst)
    attempt(" at the witness", [&] { judge_witness(problem, claim, comparisons); });
  return comparisons;
}

long judge_counterexample(const Request& request, const Counterexample& found) {
  const Problem problem = parse_problem(request.program, request.invariants);
  const std::vector<std::string> assumptions = assumptions_of(request);
  long comparisons = 0;
  try {
    if (found.obligation == "non-ast") {
      Random random = random_for(request.program);
      for (const auto& parameters : sample_parameters(problem, assumptions, random)) {
        Oracle oracle(problem, parameters, comparisons);
        judge_termination(oracle, problem, request.input, sample_states(problem, random));
      }
      return comparisons;
    }
    Oracle oracle(problem, parameters_of(problem, assumptions, found.parameters), comparisons);
    if (found.obligation == "ast") {
      oracle.judge_divergence(
          request.input.empty() ? input_of(oracle.state_of(found.state)) : start_of(problem, request.input),
          std::nullopt);
    } else if (found.loop < 1 || !problem.loops.at(found.loop - 1).invariant) {
      throw Objection("the counterexample is about no invariant");
    } else if (found.obligation == "exact") {
      oracle.judge_slack(found.loop - 1, oracle.state_of(found.state));
    } else {
      oracle.judge_defect(found);
    }
  } catch (const Undecided&) {
  } catch (const Meaningless&) {  // Then the claim is false in any case.
  }
  return comparisons;
}

long judge_error(const Request& request, const std::string& message) {
  long comparisons = 0;
  try {
    const Problem problem = parse_problem(request.program, request.invariants);
    Random random = random_for(request.program);
    bool has_parameters = false;
    for (int round = 0; round < 8; ++round) {
      for (const auto& parameters : sample_parameters(problem, assumptions_of(request), random)) {
        has_parameters = true;
        if (Oracle(problem, parameters, comparisons)
                .meets_error(start_of(problem, request.input), sample_states(problem, random)))
          return 1;
      }
    }
    if (!has_parameters) return 0;
  } catch (const Undecided&) {
    return 0;
  } catch (const InputError&) {
    return 0;
  }
  throw Objection("the reference meets no error: " + message, false);
}

}  // namespace pgf::campaign
