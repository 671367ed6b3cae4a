// Judges an invariant, and a counterexample to one, at a single state.
#include <algorithm>

#include "frontend/walk.hpp"
#include "tests/campaign/harness/oracle.hpp"

namespace pgf::campaign {
namespace {

constexpr long kRounds = 12;

/// The variables that are only ever assigned a sum with themselves in it.
std::vector<std::size_t> counters_of(const Problem& problem, const Loop& loop) {
  std::vector<std::size_t> counters(problem.variables.size());
  for (std::size_t i = 0; i < counters.size(); ++i) counters[i] = i;
  for_each_command(problem, loop.body, [&](const Command& command) {
    if (!command.assigns()) return;
    const auto is_itself = [&](const TermPtr& term) {
      return term->op == Op::Variable && term->index == command.index;
    };
    if (command.term->op != Op::Add || std::ranges::none_of(command.term->args, is_itself))
      std::erase(counters, command.index);
  });
  return counters;
}

}  // namespace

Series Oracle::output_of(const Outcome& outcome, const TermPtr& post) {
  Series output(post ? 0 : outcome.rejected, Monomial::reject());
  for (const auto& [state, mass] : outcome.final)
    output += Series(mass) * evaluator_.final_value(post, state);
  return output;
}

std::optional<Partial> Oracle::given(std::size_t loop, const State& state) {
  const Loop& source = problem_.loops[loop];
  if (const auto& program = source.invariant.value().program) {
    const Outcome outcome = interpreter(kRounds).run(*program, state);
    return Partial{output_of(outcome, nullptr), reference::mass_of(outcome.unresolved)};
  }
  auto series = evaluator_.cases(source, state);
  if (!series) return std::nullopt;
  return Partial{std::move(*series), 0};
}

std::optional<Partial> Oracle::needed(std::size_t loop, const State& state) {
  const Loop& source = problem_.loops[loop];
  const TermPtr& post = source.invariant.value().post;
  if (!evaluator_.holds(source.guard, state)) return Partial{evaluator_.final_value(post, state), 0};
  const Outcome round = interpreter(kRounds / 2).run(source.body, state);
  Partial sum{Series(post ? 0 : round.rejected, Monomial::reject()), reference::mass_of(round.unresolved)};
  // Only a program's coefficients are known to be at most 1.
  if (!round.unresolved.empty() && !source.invariant->program) sum.missing = Rational(2).pow(1000);
  for (const auto& [next, mass] : round.final) {
    const auto value = given(loop, next);
    if (!value) return std::nullopt;
    sum.known += Series(mass) * value->known;
    sum.missing += mass * value->missing;
  }
  return sum;
}

void Oracle::judge_invariant(std::size_t loop, const State& state, bool is_exact) {
  const std::string name = "loop " + std::to_string(loop + 1) + place(state);
  const auto value = given(loop, state);
  if (!value) return;
  require_at_most(Series(), *value, "negative: " + name);
  const auto next = needed(loop, state);
  if (!next) throw Objection("a round reaches inf: " + name);
  require_at_most(next->known, *value, "not inductive: " + name);
  if (is_exact) require_at_most(value->known, *next, "no fixed point: " + name);
}

void Oracle::judge_output(std::size_t loop, const State& state, bool is_exact) {
  const std::string name = "loop " + std::to_string(loop + 1) + place(state);
  const Loop& source = problem_.loops[loop];
  const TermPtr& post = source.invariant.value().post;
  const auto value = given(loop, state);
  if (!value) return;
  const Outcome outcome =
      interpreter(kRounds, post ? std::optional(variables_in(*post)) : std::nullopt).run_loop(loop, state);
  const Series output = output_of(outcome, post);
  require_at_most(output, *value, "the output exceeds the bound: " + name);
  if (!is_exact) return;

  const std::vector<std::size_t> counters = counters_of(problem_, source);
  const Series excess = value->known - output;
  std::optional<Monomial> open;
  for (const auto& [monomial, gap] : excess.terms()) {
    Real to_come;
    for (const auto& [pending, mass] : outcome.unresolved) {
      bool is_past = false;
      for (const std::size_t i : counters) is_past |= pending[i] > monomial.exponent_of(i);
      if (post || monomial == Monomial::reject() || !is_past) to_come += mass;
    }
    if (!post || to_come.is_zero())
      require_at_most(gap, to_come, "not exact: " + name + ", exponents " + monomial.str());
    if (!open && is_below(Rational(1, 40), gap)) open = monomial;
  }
  if (open && !has_far_guards(problem_)) judge_leastness(loop, state, *open, value->known.coefficient(*open));
}

void Oracle::judge_leastness(std::size_t loop, const State& state, const Monomial& monomial,
                             const Real& claimed) {
  const TermPtr& post = problem_.loops[loop].invariant.value().post;
  std::vector<Real> values;
  for (const long rounds : {kRounds, 2 * kRounds, 4 * kRounds}) {
    auto machine = interpreter(rounds, post ? std::optional(variables_in(*post)) : std::nullopt);
    values.push_back(output_of(machine.run_loop(loop, state), post).coefficient(monomial));
    if (machine.is_exhausted()) return;
  }
  if (const auto limit = extrapolated(values[0], values[1], values[2])) {
    require_at_most(claimed, *limit,
                    "not the least fixed point" + place(state) + ", exponents " + monomial.str(), false);
  }
}

void Oracle::judge_defect(const Counterexample& found) {
  const auto loop = static_cast<std::size_t>(found.loop - 1);
  const State state = state_of(found.state);
  if (!admits(state)) throw Objection("the counterexample is outside the declared range");
  std::optional<Partial> value;
  try {
    value = given(loop, state);
  } catch (const Meaningless&) {
    ++comparisons_;
    return;
  }
  if (!value) throw Objection("the invariant claims nothing" + place(state));
  if (found.obligation == "defined") throw Objection("the invariant is a power series" + place(state));
  const bool is_inductive = found.obligation == "inductive";
  const auto next = is_inductive ? needed(loop, state) : Partial{};
  if (found.monomial.empty()) {
    ++comparisons_;
    if (next && next->missing.is_zero()) throw Objection("the needed value is finite" + place(state));
    return;
  }
  if (!next) return;
  const Loop& source = problem_.loops[loop];
  const Monomial monomial = evaluator_.series(parse_formula(problem_, found.monomial)).terms().begin()->first;
  const Real shown = number(found.given);
  const Real have = value->known.coefficient(monomial);
  if (!is_inductive && differ(have, shown) && !evaluator_.holds(source.guard, state)) {
    value->known =
        evaluator_.final_value(source.invariant.value().post, state);  // `post` itself may be negative.
  }
  require_at_most(value->known.coefficient(monomial), shown, "the given coefficient is wrong");
  require_at_most(shown, value->known.coefficient(monomial) + value->missing,
                  "the given coefficient is wrong");
  const Real wanted = number(found.needed);
  require_at_most(wanted, next->known.coefficient(monomial) + next->missing,
                  "the needed coefficient is wrong");
  if (!is_below(shown, wanted)) throw Objection("the given coefficient is not too small");
  if (found.bound_is_false != true) return;
  const Outcome outcome = interpreter(kRounds).run_loop(loop, state);
  const Series slack = value->known - output_of(outcome, source.invariant->post);
  const auto is_nonnegative = [](const auto& term) { return term.second.lower() >= 0; };
  if (outcome.unresolved.empty() && slack.order() == Series::kExact &&
      std::ranges::all_of(slack.terms(), is_nonnegative)) {
    throw Objection("the bound is true" + place(state));
  }
}

void Oracle::judge_slack(std::size_t loop, const State& state) {
  const auto value = given(loop, state);
  if (!value) throw Objection("the invariant claims nothing" + place(state));
  const Outcome outcome = interpreter(2 * kRounds).run_loop(loop, state);
  const Series excess = value->known - output_of(outcome, problem_.loops[loop].invariant.value().post);
  if (excess.order() != Series::kExact || !value->missing.is_zero()) return;
  ++comparisons_;
  if (excess.terms().empty()) throw Objection("the invariant is exact" + place(state));
}

}  // namespace pgf::campaign
