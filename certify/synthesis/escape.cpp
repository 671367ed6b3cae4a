// Looks for a bound on the probability of ending that is below 1 somewhere: 1 near the exit, and falling with
// the distance from it. Then it carries the shortfall back to a state in which the loop is entered.
#include <fmt/format.h>

#include <algorithm>

#include "certify/refutation/defects.hpp"
#include "certify/samples.hpp"
#include "certify/synthesis/synthesis.hpp"
#include "certify/synthesis/writer.hpp"
#include "certify/termination/distances.hpp"
#include "frontend/walk.hpp"
#include "semantics/execution/invariant.hpp"

namespace pgf {
namespace synthesis {
namespace {

constexpr std::size_t kMaxParameterSamples = 6;
constexpr std::size_t kSmallStates = 40;
constexpr std::size_t kMaxVisited = 400;
constexpr int kMaxProofs = 8;
constexpr long kMaxThreshold = 200;
constexpr std::array<std::pair<long, long>, 5> kRatios{{{1, 2}, {3, 4}, {9, 10}, {49, 50}, {999, 1000}}};

/// Conditions with their values. All other states have the value 1.
using Cases = std::vector<std::pair<std::string, std::string>>;

std::vector<Cases> by_distance(const Draft& draft, std::size_t loop) {
  const Loop& source = draft.problem().loops[loop];
  const std::string guard =
      source.guard->op == Op::Or ? "(" + proof_text(*source.guard) + ")" : proof_text(*source.guard);
  std::vector<Cases> found{{{guard, "0"}}};
  for (const std::string& test : comparisons_of(draft.problem(), source)) {
    for (const char* sense : {"", "not "})
      found.push_back({{fmt::format("{} & {}({})", guard, sense, test), "0"}});
  }
  std::vector<std::string> distances = distances_of(*source.guard);
  std::erase_if(distances, [](const std::string& text) { return text == "1" || text.starts_with('('); });
  const std::vector<std::string> of_guard = distances;
  const std::set<Symbol> unread = unread_variables(draft.model(), source.body, source.guard);
  for (const std::size_t index : changed_variables(draft.problem(), source.body)) {
    const Symbol variable = draft.model().variables()[index];
    if (!unread.contains(variable) && !draft.problem().variables[index].hidden &&
        std::ranges::count(distances, variable.name()) == 0)
      distances.push_back(variable.name());
  }
  // Where each part of the guard can end the loop, their chances add up.
  const std::size_t parts =
      source.guard->op == Op::And ? std::min(source.guard->args.size(), of_guard.size()) : 0;
  for (const auto& [top, bottom] : kRatios) {
    std::vector<std::string> terms;
    for (std::size_t i = 0; i < parts; ++i)
      terms.push_back(fmt::format("({}/{})^({})", top, bottom, of_guard[i]));
    if (parts > 1) found.push_back({{"true", fmt::format("{}", fmt::join(terms, " + "))}});
  }
  for (const long near : {0, 1, 2, 4, 8, 16}) {
    for (const std::string& distance : distances) {
      const std::string far = fmt::format("{} & {} > {}", guard, distance, near);
      const std::string excess = near == 0 ? distance : fmt::format("{} - {}", distance, near);
      found.push_back({{far, "0"}});
      for (const auto& [top, bottom] : kRatios)
        found.push_back({{far, fmt::format("({}/{})^({})", top, bottom, excess)}});
      found.push_back({{far, fmt::format("{}/({} + 1)", near + 1, distance)}});
    }
  }
  return found;
}

/// With steps A(U), w*r^q is a supermartingale if w = 1 + A(r)*w is positive.
std::vector<Cases> by_modes(const Sites& sites) {
  const Symbol block = sites.grid.axes()[sites.grid.level()->axis].index;
  const std::vector<Node> nodes = equations_of(sites, true);
  Recurrence recurrence{sites.grid.context(), block};
  for (const Node& node : nodes) recurrence.steps.push_back(node.tail.relative);
  std::vector<Cases> found;
  for (const auto& [top, bottom] : kRatios) {
    const Rational ratio(top, bottom);
    const auto weights = solve_at(recurrence, recurrence.steps, std::vector<Expr>(nodes.size(), 1), ratio);
    const auto is_positive = [](const Expr& weight) { return weight.constant().value_or(0) > 0; };
    if (!weights || nodes.empty() || !std::ranges::all_of(*weights, is_positive)) continue;
    const Expr least = std::ranges::min(*weights);
    Cases& cases = found.emplace_back();
    for (const Site& site : sites.sites) {
      const auto node = std::ranges::find(nodes, site.mode, &Node::mode);
      if (site.block || site.is_final || node == nodes.end()) continue;
      Rational value =
          ((*weights)[static_cast<std::size_t>(node - nodes.begin())] / least).constant().value();
      Cell cell = site.cell;
      Range& range = cell[sites.grid.level()->axis];
      for (long i = 0; value > 1 && i < kMaxThreshold; ++i, range.first += range.step) value = value * ratio;
      cases.emplace_back(sites.grid.condition(cell),
                         fmt::format("{} * ({})^({})", value.str(), ratio.str(),
                                     sites.grid.model().show(sites.grid.indices_in(cell).at(block))));
    }
  }
  return found;
}

std::vector<Cases> candidates(const Draft& draft, std::size_t loop, const Point& parameters) {
  std::vector<Cases> found = by_distance(draft, loop);
  succeeds_within(kAmpleWork, [&] {
    const Survey surveyed = survey(draft, loop, context_at(draft, parameters));
    try {
      sites_of(draft, loop, surveyed, surveyed.grid);
    } catch (const Unbounded& counter) {
      const Level level{counter.axis, surveyed.runs_without_end({counter.axis, 1}) ? 1 : -1};
      std::ranges::move(by_modes(sites_of(draft, loop, surveyed, surveyed.grid.with_level(level))),
                        std::back_inserter(found));
    }
    return true;
  });
  if (contains(draft.problem(), draft.problem().loops[loop].body, Command::Kind::Abort)) found.emplace_back();
  return found;
}

std::string condition_at(const Valuation& values) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : values) parts.push_back(fmt::format("{} = {}", name, value));
  return fmt::format("{}", fmt::join(parts, " & "));
}

Draft with_cases(const Draft& draft, std::size_t loop, const Point& parameters, const Cases& cases) {
  const std::string provided =
      parameters.empty() ? "" : condition_at(parameters_of(draft.model(), parameters)) + " & ";
  std::string text = fmt::format("loop {}:\n  post 1\n", loop + 1);
  bool is_complete = false;
  for (const auto& [condition, value] : cases) {
    is_complete = provided.empty() && condition == "true";
    text += is_complete ? "  otherwise: " + value + "\n"
                        : fmt::format("  case {}{}: {}\n", provided, condition, value);
  }
  return draft.with_invariant({found_name(loop), is_complete ? text : text + "  otherwise: 1\n"});
}

/// The states without draws among the paths, and the first value of each draw.
std::vector<State> states_of(const Paths& paths) {
  std::vector<State> states;
  for (const Path& path : paths) {
    for (long value = 0; value < (path.draws.empty() ? 1 : 3); ++value) {
      Substitution drawn;
      for (const Draw& draw : path.draws) drawn.emplace(draw.value, value);
      for (Poly& entry : states.emplace_back(path.state)) entry = replace(entry, drawn).numerator();
    }
  }
  return states;
}

// Replacing a superinvariant at one state by its value after a round leaves a superinvariant.
Cases way_out(const Draft& draft, std::size_t loop, const Point& parameters) {
  const Model& model = draft.model();
  const Context context = context_at(draft, parameters);
  const Block& program = draft.problem().body;
  const std::optional<Input> input = input_of(model, draft.certificate.claim);
  Executor executor(model, draft.summaries);
  const Paths entering = executor.run(context, Block(program.begin(), program.end() - 1),
                                      input_paths(model, context, input.value_or(Input())));
  std::vector<State> states = states_of(entering);
  if (!input && program.size() == 1) {
    for (const Point& point : small_states(draft, parameters, kSmallStates))
      states.push_back(model.state_in(context_at(draft, point)));
  }
  std::map<State, std::optional<State>> parents;
  for (const State& state : states) parents.try_emplace(state);
  std::map<State, Expr> lowered;
  const auto bound_at = [&](const Context& at, const State& state) {
    return lowered.contains(state) ? lowered.at(state) : invariant_at(model, at, loop, state);
  };
  const auto round_from = [&](const State& state) {
    return executor.run(context, draft.problem().loops[loop].body, {{1, state, {}}});
  };
  for (std::size_t i = 0; i < states.size() && i < kMaxVisited; ++i) {
    if (!model.admits(context, states[i]) || !guard_holds(model, context, loop, states[i])) continue;
    if (context.is_positive(1 - bound_at(context, states[i])) && !parents.at(states[i])) return {};
    const Paths next = round_from(states[i]);
    if (context.is_positive(1 - expectation(context, next, bound_at))) {
      Cases cases;
      for (std::optional<State> state = states[i]; state; state = parents.at(*state)) {
        const Expr value = lowered[*state] = expectation(context, round_from(*state), bound_at);
        Point point;
        for (std::size_t v = 0; v < state->size(); ++v) {
          if (!draft.problem().variables[v].hidden)
            point.emplace(model.variables()[v], (*state)[v].constant_term());
        }
        cases.emplace_back(condition_at(state_of(model, point)), model.show(value));
      }
      return cases;
    }
    for (const State& state : states_of(next)) {
      if (parents.try_emplace(state, states[i]).second) states.push_back(state);
    }
  }
  return {};
}

}  // namespace
}  // namespace synthesis

std::optional<Draft> bound_escape(const Draft& draft, std::size_t loop) {
  using namespace synthesis;  // NOLINT(google-build-using-namespace)
  const Problem& problem = draft.problem();
  const bool is_last = problem.body.back().kind == Command::Kind::While && problem.body.back().index == loop;
  if (!is_last || contains(problem, problem.body, Command::Kind::Observe)) return std::nullopt;
  std::vector<Point> samples = parameter_samples(draft);
  samples.resize(std::min(samples.size(), kMaxParameterSamples));
  std::vector<Point> states = small_states(draft, {}, kSmallStates);
  succeeds_within(kAmpleWork, [&] {
    return std::ranges::move(round_samples(draft, loop), std::inserter(states, states.begin())), true;
  });
  int proofs = 0;
  const Budget budget(3 * kAmpleWork);
  for (const Point& parameters : samples) {
    for (Cases cases : candidates(draft, loop, parameters)) {
      std::optional<Draft> trial;
      const auto holds = [&] {
        trial = with_cases(draft, loop, parameters, cases);
        bool falls_short = cases.empty();
        for (std::size_t i = 0; i < states.size(); ++i) {
          Point point = parameters;
          point.insert(states[i].begin(), states[i].end());
          // The state that rules out one candidate is likely to rule out the next.
          if (defect_at(*trial, loop, Premise::Inductive, point, 1))
            return std::swap(states[0], states[i]), false;
          const Context at = context_at(*trial, point);
          falls_short =
              falls_short || !invariant_at(trial->model(), at, loop, trial->model().state_in(at)).is_one();
        }
        if (!falls_short || ++proofs > kMaxProofs) return false;
        Cases first;
        succeeds_within(kAmpleWork, [&] { return first = way_out(*trial, loop, parameters), true; });
        cases.insert(cases.begin(), first.begin(), first.end());
        trial = with_cases(draft, loop, parameters, cases);
        return prove_bound(*trial, loop).failed.empty();
      };
      if (proofs < kMaxProofs && succeeds_within(2 * kAmpleWork, holds)) return trial;
    }
  }
  return std::nullopt;
}

}  // namespace pgf
