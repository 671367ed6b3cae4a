#include "certify/chains.hpp"

#include <algorithm>

#include "frontend/walk.hpp"
#include "semantics/execution/invariant.hpp"

namespace pgf {
namespace {

using Kind = Command::Kind;

bool assigns(const Command& command, std::size_t variable) {
  return command.assigns() && command.index == variable;
}

/// `v := v + e`, where e does not read v.
bool is_increment(const Command& command, std::size_t variable) {
  if (!assigns(command, variable) || command.term->op != Op::Add) return false;
  const auto reads = [&](const TermPtr& part) { return variables_in(*part).contains(variable); };
  const auto& parts = command.term->args;
  return std::ranges::count_if(parts, reads) == 1 &&
         (*std::ranges::find_if(parts, reads))->op == Op::Variable;
}

/// With an unknown number in the variable, each round adds to it, and nothing else depends on it.
bool is_proved_counter(const Draft& draft, std::size_t loop, std::size_t variable) {
  const Model& model = draft.model();
  const auto only_adds = [&](const Context& outer) {
    State state = model.state_in(outer);
    if (!model.admits(outer, state)) return;
    const Symbol count = outer.fresh(Symbol::Kind::Natural, "c");
    const Context context = outer.with(count);
    state[variable] = count;
    if (!guard_holds(model, context, loop, state)) return;
    const Block& body = model.problem().loops[loop].body;
    for (Path& path : Executor(model, draft.summaries).run(context, body, {{1, state, {}}})) {
      path.state[variable] = path.state[variable] - count;
      if (path.weight.depends_on(count) ||
          std::ranges::any_of(path.state, [&](const Poly& entry) { return entry.depends_on(count); }) ||
          !context_with_draws(context, path).is_nonnegative(path.state[variable])) {
        throw Violated("the variable is not a counter");
      }
    }
  };
  return succeeds_within(kLittleWork, [&] { return draft.prover().prove(only_adds).succeeded(); });
}

bool is_counter(const Draft& draft, std::size_t loop, std::size_t variable) {
  const Problem& problem = draft.problem();
  bool is_plain = !variables_in(*problem.loops[loop].guard).contains(variable);
  bool is_changed = false;
  bool may_grow = false;
  for_each_command(problem, problem.loops[loop].body, [&](const Command& command) {
    const TermPtr& term = term_of(problem, command);
    const bool is_target = assigns(command, variable);
    is_changed = is_changed || is_target;
    may_grow = may_grow || (is_target && mentions(*term, Op::Variable));
    if (is_target || (term && variables_in(*term).contains(variable))) {
      is_plain = is_plain && is_increment(command, variable);
    }
  });
  if (problem.variables[variable].hidden || (is_changed && problem.variables[variable].low)) return false;
  return is_plain || (may_grow && is_proved_counter(draft, loop, variable));
}

}  // namespace

void treat_as_chain(Draft& draft, std::size_t loop) {
  Summary summary{Summary::Kind::Chain, {}};
  LoopProof& proof = draft.certificate.proof.loops[loop];
  proof.counters.clear();
  for (std::size_t variable = 0; variable < draft.problem().variables.size(); ++variable) {
    if (!is_counter(draft, loop, variable)) continue;
    summary.counters.push_back(variable);
    proof.counters.push_back(draft.problem().variables[variable].name);
  }
  proof.method = LoopProof::Method::Chain;
  draft.summaries[loop] = std::move(summary);
}

}  // namespace pgf
