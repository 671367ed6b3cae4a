#include "semantics/execution/invariant.hpp"

#include <algorithm>

#include "frontend/walk.hpp"
#include "semantics/closed_form/limit.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/evaluate.hpp"

namespace pgf {
namespace {

const Invariant& invariant_of(const Model& model, std::size_t loop) {
  return model.problem().loops[loop].invariant.value();
}

/// An invariant was checked only at states outside of any function.
void require_outside_functions(const Model& model, const State& state) {
  for (std::size_t i = 0; i < state.size(); ++i) {
    if (model.problem().variables[i].hidden && !state[i].is_zero()) {
      throw Unsupported("a loop inside a function cannot have an invariant");
    }
  }
}

/// A function sees only its own variables, whereas a loop that calls one assigns the result to another.
bool is_inside_function(const Problem& problem, const Loop& loop) {
  if (std::ranges::none_of(problem.variables, &Variable::hidden)) return false;
  std::set<std::size_t> used = variables_in(*loop.guard);
  for_each_command(problem, loop.body, [&](const Command& command) {
    if (command.assigns()) used.insert(command.index);
    if (const TermPtr& term = term_of(problem, command)) used.merge(variables_in(*term));
  });
  return !used.empty() &&
         std::ranges::all_of(used, [&](std::size_t i) { return problem.variables[i].hidden; });
}

/// Null if no case matches.
const Term* matching_case(const Invariant& invariant, Evaluator& evaluator) {
  for (const Case& candidate : invariant.cases) {
    if (evaluator.holds(*candidate.guard)) return candidate.value.get();
  }
  return nullptr;
}

std::pair<Paths, Paths> run_as_program(const Model& model, const Context& context, const Block& program,
                                       Paths paths) {
  for (const Path& path : paths) require_outside_functions(model, path.state);
  const Summaries none;
  Executor executor(model, none);
  executor.runs_invariant = true;
  Paths ends = executor.run(context, program, std::move(paths));
  return {std::move(ends), executor.rejected_paths()};
}

}  // namespace

bool guard_holds(const Model& model, const Context& context, std::size_t loop, const State& state) {
  try {
    return Evaluator(model, context, state).holds(*model.problem().loops[loop].guard);
  } catch (const Undefined& reason) {
    throw Fault(reason.what(), reason.location);
  }
}

bool is_claimed(const Model& model, const Context& context, std::size_t loop, const State& state) {
  // A context has 0 for each variable of a function, so it would cover just one state of such a loop.
  if (is_inside_function(model.problem(), model.problem().loops[loop])) {
    throw Unsupported("a loop inside a function can only be solved from the states in which it is entered");
  }
  const auto& invariant = model.problem().loops[loop].invariant;
  if (!has_infinite_case(model.problem().loops[loop])) return true;
  Evaluator evaluator(model, context, state, invariant->post);
  const Term* value = matching_case(*invariant, evaluator);
  return value == nullptr || value->op != Op::Infinity;
}

Expr invariant_at(const Model& model, const Context& context, std::size_t loop, const State& state) {
  const Invariant& invariant = invariant_of(model, loop);
  if (invariant.program) return expected_invariant(model, context, loop, {{1, state, {}}});
  require_outside_functions(model, state);
  Evaluator evaluator(model, context, state, invariant.post);
  const Term* value = matching_case(invariant, evaluator);
  if (value != nullptr && value->op == Op::Infinity) throw NoClaim();
  if (value != nullptr) return evaluator.value(*value);
  if (guard_holds(model, context, loop, state)) {
    throw Fault("the invariant has no case for a state in which the loop's guard holds", invariant.location);
  }
  return evaluator.post_value();
}

Expr expected_invariant(const Model& model, const Context& context, std::size_t loop, const Paths& paths) {
  const Invariant& invariant = invariant_of(model, loop);
  if (!invariant.program) {
    return expectation(context, paths,
                       [&](const Context& at, const State& s) { return invariant_at(model, at, loop, s); });
  }
  const auto [ends, rejected] = run_as_program(model, context, *invariant.program, paths);
  return expectation(context, ends,
                     [&](const Context& at, const State& s) { return model.monomial(at, s); }) +
         mass(context, rejected) * model.reject();
}

std::pair<Paths, Paths> through_invariant(const Model& model, const Context& context, std::size_t loop,
                                          Paths paths) {
  const Invariant& invariant = invariant_of(model, loop);
  if (invariant.program) return run_as_program(model, context, *invariant.program, std::move(paths));
  std::pair<Paths, Paths> result;
  for (Path& path : paths) {
    for_each_piece(context, std::move(path), [&](const Context& inner, Path& piece) {
      const Expr series = invariant_at(model, inner, loop, piece.state);
      // No run has the value REJECT times anything else, so a bound's other terms with REJECT are dropped.
      Expr rejected = coefficient(inner, series, model.reject(), 1);
      for (const Symbol other : rejected.indeterminates()) rejected = coefficient(inner, rejected, other, 0);
      const Path blank{piece.weight, State(piece.state.size()), piece.draws, piece.moments};
      Path end = continued(model, inner, blank, coefficient(inner, series, model.reject(), 0));
      if (!rejected.is_zero()) result.second.push_back(weighed(inner, blank, rejected));
      result.first.push_back(std::move(end));
    });
  }
  return result;
}

Expr invariant_mass(const Model& model, const Context& context, std::size_t loop, const State& state) {
  const Invariant& invariant = invariant_of(model, loop);
  if (invariant.program) {
    const auto [ends, rejected] = run_as_program(model, context, *invariant.program, {{1, state, {}}});
    return mass(context, ends) + mass(context, rejected);
  }
  const Expr series = invariant_at(model, context, loop, state);
  return limit_at_one(context, series, series.indeterminates());
}

}  // namespace pgf
