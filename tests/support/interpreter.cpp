#include "tests/support/interpreter.hpp"

#include <algorithm>

#include "frontend/walk.hpp"
#include "tests/support/draws.hpp"

namespace pgf::reference {
namespace {

using Kind = Command::Kind;

void add(Distribution& distribution, const State& state, const Real& mass) {
  if (!mass.is_zero()) distribution[state] += mass;
}

void add(Distribution& distribution, const Distribution& part, const Real& weight = 1) {
  for (const auto& [state, mass] : part) add(distribution, state, weight * mass);
}

void add_ended(Outcome& ended, const Outcome& part, const Real& weight) {
  ended.rejected += weight * part.rejected;
  ended.diverged += weight * part.diverged;
  add(ended.unresolved, part.unresolved, weight);
}

/// The states from which every run stays among those whose round is known.
std::set<State> trapped_states(const std::map<State, Outcome>& rounds) {
  std::set<State> trapped;
  for (const auto& [state, round] : rounds) {
    if (round.rejected.is_zero() && round.unresolved.empty()) trapped.insert(state);
  }
  const auto escapes = [&](const State& state) {
    return std::ranges::any_of(rounds.at(state).final,
                               [&](const auto& next) { return !trapped.contains(next.first); });
  };
  while (std::erase_if(trapped, escapes) > 0) {
  }
  return trapped;
}

}  // namespace

Real mass_of(const Distribution& distribution) {
  Real total;
  for (const auto& entry : distribution) total += entry.second;
  return total;
}

std::set<std::size_t> irrelevant_variables(const Problem& problem, std::set<std::size_t> observed) {
  for (const Loop& loop : problem.loops) observed.merge(variables_in(*loop.guard));
  for (std::size_t pass = 0; pass <= problem.variables.size(); ++pass) {
    for_each_command(problem, problem.body, [&](const Command& command) {
      const bool assigns = command.assigns();
      if (command.term && (!assigns || observed.contains(command.index)))
        observed.merge(variables_in(*command.term));
    });
  }
  std::set<std::size_t> others;
  for (std::size_t i = 0; i < problem.variables.size(); ++i) {
    if (!observed.contains(i)) others.insert(i);
  }
  return others;
}

Outcome Interpreter::run(const Block& block, const State& start) {
  return run(block, Distribution{{start, 1}});
}

Outcome Interpreter::run(const Block& block, const Distribution& start) {
  work_ = 0;
  return outcome_of(block, start);
}

Outcome Interpreter::run_loop(std::size_t loop, const State& start) {
  return run({Command{.kind = Kind::While, .index = loop}}, start);
}

Outcome Interpreter::run(const Input& input) {
  const State zeros(problem_.variables.size());
  State state = zeros;
  if (!input.series) {
    for (std::size_t i = 0; i < input.state.size(); ++i) {
      if (input.state[i]) state = assigned(state, i, evaluator_.number(input.state[i]));
    }
    return run(problem_.body, state);
  }
  const Series series = evaluator_.series(input.series);
  require_power_series(series);
  Distribution start;
  for (const auto& [monomial, mass] : series.terms()) {
    if (is_below(mass, 0)) throw Meaningless("the input has a negative coefficient");
    for (std::size_t i = 0; i < state.size(); ++i) state[i] = monomial.exponent_of(i);
    if (!admits(state)) throw Meaningless("the input is outside the declared range");
    add(start, state, mass);
  }
  const Real tail = series.order() == Series::kExact ? 0 : evaluator_.at_one(input.series) - mass_of(start);
  if (is_below(tail, 0) || is_below(1, mass_of(start) + tail))
    throw Meaningless("the input's mass is above 1");
  Outcome outcome = run(problem_.body, start);
  add(outcome.unresolved, zeros, tail);
  return outcome;
}

bool Interpreter::admits(const State& state) {
  for (std::size_t i = 0; i < state.size(); ++i) {
    const Variable& variable = problem_.variables[i];
    if (!variable.low || variable.hidden) continue;
    if (is_below(state[i], evaluator_.number(variable.low)) ||
        is_below(evaluator_.number(variable.high), state[i]))
      return false;
  }
  return true;
}

Outcome Interpreter::outcome_of(const Block& block, Distribution start) {
  Outcome outcome;
  outcome.final = execute(block, std::move(start), outcome);
  return outcome;
}

State Interpreter::assigned(State state, std::size_t variable, const Real& value) {
  const Variable& declared = problem_.variables[variable];
  const bool is_reset = declared.hidden && value.is_zero();
  if (!value.exact().is_integer() || value.sign() < 0 ||
      (declared.low && !is_reset &&
       (is_below(value, evaluator_.number(declared.low)) ||
        is_below(evaluator_.number(declared.high), value)))) {
    throw Meaningless(declared.name + " is assigned " + value.str());
  }
  if (value.middle().bits() > 4096) throw Undecided("a value is too large");
  state[variable] = value.middle();
  return state;
}

void Interpreter::narrow(Distribution& current, Outcome& ended) const {
  if (current.size() <= limits_.width) return;
  std::vector<Distribution::iterator> order;
  for (auto entry = current.begin(); entry != current.end(); ++entry) order.push_back(entry);
  const auto cut = order.begin() + static_cast<long>(limits_.width);
  std::ranges::nth_element(order, cut,
                           [](auto a, auto b) { return a->second.middle() > b->second.middle(); });
  for (auto entry = cut; entry != order.end(); ++entry) {
    add(ended.unresolved, (*entry)->first, (*entry)->second);
    current.erase(*entry);
  }
}

Distribution Interpreter::execute(const Block& block, Distribution current, Outcome& ended) {
  for (const Command& command : block) {
    if (current.empty()) break;
    narrow(current, ended);
    work_ += static_cast<long>(current.size());
    current = command.kind == Kind::While ? unroll(command.index, std::move(current), ended)
                                          : execute(command, current, ended);
  }
  return current;
}

Distribution Interpreter::execute(const Command& command, const Distribution& current, Outcome& ended) {
  const bool assigns = command.assigns();
  if (command.kind == Kind::Skip || (assigns && limits_.ignored.contains(command.index))) return current;
  Distribution next;
  Distribution first;
  Distribution second;
  std::map<long, Distribution> by_count;
  std::optional<Draws> draws;
  const bool draws_vary = command.kind == Kind::Sample && mentions(*command.term, Op::Variable);
  for (const auto& [state, mass] : current) {
    if (command.kind == Kind::Abort) {
      ended.diverged += mass;
    } else if (command.kind == Kind::Assign) {
      add(next, assigned(state, command.index, evaluator_.number(command.term, state)), mass);
    } else if (command.kind == Kind::Sample) {
      if (!draws || draws_vary) draws = draws_of(evaluator_, *command.term, state, limits_.draws);
      Real rest = 1;
      for (const auto& [value, probability] : draws->values) {
        add(next, assigned(state, command.index, value), mass * probability);
        rest += -probability;
        ++work_;
      }
      if (!draws->is_complete) add(ended.unresolved, state, mass * rest);
    } else if (command.kind == Kind::If) {
      add(evaluator_.holds(command.term, state) ? first : second, state, mass);
    } else if (command.kind == Kind::Choice) {
      const Real p = probability_of(evaluator_, command.term, state);
      add(first, state, mass * p);
      add(second, state, mass * (1 - p));
    } else if (command.kind == Kind::Repeat) {
      add(by_count[to_count(evaluator_.number(command.term, state))], state, mass);
    } else if (command.kind == Kind::Observe) {
      evaluator_.holds(command.term, state) ? add(next, state, mass) : void(ended.rejected += mass);
    } else {
      const Outcome inner = outcome_of(command.first, {{state, 1}});
      const Real weight = mass / (1 - inner.rejected);
      add(next, inner.final, weight);
      ended.diverged += weight * inner.diverged;
      add(ended.unresolved, state, weight * mass_of(inner.unresolved));
    }
  }
  add(next, execute(command.first, std::move(first), ended));
  add(next, execute(command.second, std::move(second), ended));
  for (auto& [count, part] : by_count) {
    for (long i = 0; i < count; ++i) part = execute(command.first, std::move(part), ended);
    add(next, part);
  }
  return next;
}

Distribution Interpreter::unroll(std::size_t loop, Distribution current, Outcome& ended) {
  const Loop& source = problem_.loops[loop];
  std::map<State, Outcome> rounds;
  Distribution exits;
  Distribution left;
  for (long round = 0; !current.empty(); ++round) {
    Distribution next;
    for (const auto& [state, mass] : current) {
      auto known = rounds.find(state);
      if (known == rounds.end() && !evaluator_.holds(source.guard, state)) {
        add(exits, state, mass);
      } else if (round >= limits_.rounds || work_ > limits_.work) {
        add(left, state, mass);
      } else {
        if (known == rounds.end()) known = rounds.emplace(state, outcome_of(source.body, {{state, 1}})).first;
        add(next, known->second.final, mass);
        add_ended(ended, known->second, mass);
        work_ += static_cast<long>(known->second.final.size());
      }
    }
    current = std::move(next);
    narrow(current, ended);
  }
  const std::set<State> trapped = left.empty() ? std::set<State>() : trapped_states(rounds);
  for (const auto& [state, mass] : left) {
    trapped.contains(state) ? void(ended.diverged += mass) : add(ended.unresolved, state, mass);
  }
  return exits;
}

}  // namespace pgf::reference
