// The states and parameter values at which the oracle looks.
#include <algorithm>
#include <set>

#include "frontend/walk.hpp"
#include "tests/campaign/harness/oracle.hpp"
#include "tests/support/draws.hpp"

namespace pgf::campaign {
namespace {

constexpr std::size_t kParameterSamples = 3;
constexpr int kRandomStates = 4;

void collect_constants(const TermPtr& term, std::set<Rational>& constants) {
  if (!term) return;
  for_each_term(*term, [&](const Term& part) {
    if (part.op == Op::Number) constants.insert(Rational::parse(part.text));
  });
}

/// Those of guards, where a program or an invariant can change its behaviour.
std::set<Rational> guard_constants(const Problem& problem) {
  std::set<Rational> constants;
  const auto visit = [&](const TermPtr& term) {
    if (!term) return;
    for_each_term(*term, [&](const Term& part) {
      if (part.op < Op::Equal || part.op > Op::LessEqual) return;
      for (const TermPtr& side : part.args) collect_constants(side, constants);
    });
  };
  for_each_command(problem, problem.body, [&](const Command& command) { visit(command.term); });
  for (const Loop& loop : problem.loops) {
    visit(loop.guard);
    for (const pgf::Case& item : loop.invariant ? loop.invariant->cases : std::vector<pgf::Case>()) {
      visit(item.guard);
      visit(item.value);
    }
  }
  return constants;
}

std::vector<TermPtr> conditions_of(const Problem& problem, const std::vector<std::string>& assumptions) {
  std::vector<TermPtr> conditions = problem.assumptions;
  for (const std::string& text : assumptions)
    conditions.push_back(parse_assumption(problem, {"assumption", text}));
  return conditions;
}

}  // namespace

bool is_in_range(const Problem& problem, const std::vector<std::string>& assumptions,
                 const std::vector<Rational>& parameters) {
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (problem.parameters[i].natural && (parameters[i] < 0 || !parameters[i].is_integer())) return false;
  }
  reference::Evaluator evaluator(parameters);
  const auto narrows = [](const Term& term) {
    return mentions(term, Op::Parameter) && !mentions(term, Op::Variable);
  };
  try {
    for_each_command(problem, problem.body, [&](const Command& command) {
      if (command.kind == Command::Kind::Choice && narrows(*command.term))
        reference::probability_of(evaluator, command.term, {});
      if (command.kind != Command::Kind::Sample) return;
      Term draw = command.term->op == Op::Iid ? *command.term->args[0] : *command.term;
      if (draw.op == Op::BinomialDraw) draw = {.op = Op::Bernoulli, .args = {draw.args[1]}};
      if (draw.op != Op::Series && narrows(draw)) reference::draws_of(evaluator, draw, {}, 2);
    });
    return std::ranges::all_of(conditions_of(problem, assumptions),
                               [&](const TermPtr& condition) { return evaluator.holds(condition); });
  } catch (const Meaningless&) {
    return false;
  }
}

std::vector<std::vector<Rational>> sample_parameters(const Problem& problem,
                                                     const std::vector<std::string>& assumptions,
                                                     Random& random) {
  std::vector<Rational> values = {0, 0, 1, 1, {1, 2}, {1, 3}, {3, 4}, {1, 5}, 2, 3, 7};
  for (const TermPtr& condition : conditions_of(problem, assumptions)) {
    for_each_term(*condition, [&](const Term& part) {
      for (const TermPtr& side :
           part.op >= Op::Equal && part.op <= Op::LessEqual ? part.args : std::vector<TermPtr>()) {
        if (!mentions(*side, Op::Parameter))
          values.insert(values.end(), 3, reference::Evaluator().number(side).middle());
      }
    });
  }
  std::set<std::vector<Rational>> tried;
  std::vector<std::vector<Rational>> found;
  for (int attempt = 0; attempt < 200 && found.size() < kParameterSamples; ++attempt) {
    std::vector<Rational> point(problem.parameters.size());
    for (Rational& value : point) value = random.pick(values);
    if (tried.insert(point).second && is_in_range(problem, assumptions, point)) found.push_back(point);
  }
  return found;
}

std::vector<State> sample_states(const Problem& problem, Random& random) {
  std::vector<State> states;
  const auto add = [&](const auto& value_of) {
    State state(problem.variables.size());
    for (std::size_t i = 0; i < state.size(); ++i) {
      if (!problem.variables[i].hidden) state[i] = value_of(i);
    }
    if (std::ranges::count(states, state) == 0) states.push_back(state);
  };
  const auto small = [&](std::size_t) { return Rational(static_cast<long>(random.below(4))); };
  add([&](std::size_t i) { return i == 0 ? 1 : small(i); });
  add([](std::size_t i) { return static_cast<long>(i) + 2; });
  add([](std::size_t i) { return i == 0 ? 1 : 0; });
  add([](std::size_t) { return 0; });
  for (int i = 0; i < kRandomStates; ++i) add(small);
  for (const Rational& constant : guard_constants(problem)) {
    if (constant < 3 || constant > 1000) continue;
    for (std::size_t variable = 0; variable < problem.variables.size(); ++variable) {
      for (const long offset : {-1, 0, 1}) {
        add([&](std::size_t i) {
          return i == variable ? constant.floor() + offset : (i == 0 ? 1 : small(i));
        });
      }
    }
  }
  return states;
}

bool has_far_guards(const Problem& problem) {
  const std::set<Rational> constants = guard_constants(problem);
  return !constants.empty() && *constants.rbegin() > 10;
}

Input input_of(const State& state) {
  Input input;
  for (const Rational& value : state)
    input.state.push_back(std::make_shared<const Term>(Term{Op::Number, value.str()}));
  return input;
}

}  // namespace pgf::campaign
