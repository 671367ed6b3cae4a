#include "tests/campaign/harness/oracle.hpp"

#include <algorithm>

namespace pgf::campaign {
namespace {

constexpr long kDepth = 8;

}  // namespace

Oracle::Oracle(const Problem& problem, std::vector<Rational> parameters, long& comparisons)
    : problem_(problem),
      parameters_(std::move(parameters)),
      evaluator_(parameters_, kDepth),
      comparisons_(comparisons) {}

reference::Interpreter Oracle::interpreter(long rounds,
                                           const std::optional<std::set<std::size_t>>& observed) const {
  reference::Limits limits{.rounds = rounds,
                           .draws = 4 + rounds / 2,
                           .width = static_cast<std::size_t>(2 * rounds),
                           .work = 200 * rounds};
  if (problem_.loops.empty()) limits.width *= 4;
  if (observed) limits.ignored = reference::irrelevant_variables(problem_, *observed);
  return reference::Interpreter(problem_, parameters_, std::move(limits));
}

State Oracle::state_of(const Valuation& values) const {
  State state(problem_.variables.size());
  for (const auto& [name, text] : values) {
    const auto variable = std::ranges::find(problem_.variables, name, &Variable::name);
    if (variable == problem_.variables.end()) throw Objection("there is no variable " + name);
    state[variable - problem_.variables.begin()] =
        reference::Evaluator().number(parse_formula(problem_, text)).exact();
  }
  return state;
}

std::string Oracle::place(const State& state) const {
  std::string text = " at";
  for (std::size_t i = 0; i < state.size(); ++i)
    text += " " + problem_.variables[i].name + "=" + state[i].str();
  for (std::size_t i = 0; i < parameters_.size(); ++i)
    text += " " + problem_.parameters[i].name + "=" + parameters_[i].str();
  return text;
}

void Oracle::require_at_most(const Real& low, const Real& high, const std::string& what, bool is_certain) {
  ++comparisons_;
  if (is_below(high, low)) throw Objection(what + ": " + low.str() + " > " + high.str(), is_certain);
}

void Oracle::require_at_most(const Series& low, const Partial& high, const std::string& what) {
  ++comparisons_;
  const Series slack = high.known - low;
  for (const auto& [monomial, value] : slack.terms()) {
    if (!is_below(value + high.missing, 0)) continue;
    require_at_most(low.coefficient(monomial), high.known.coefficient(monomial) + high.missing,
                    what + ", exponents " + monomial.str());
  }
}

bool Oracle::meets_error(const Input& input, const std::vector<State>& states) {
  try {
    const Outcome outcome = interpreter(24).run(input);
    if (!is_below(outcome.rejected + reference::mass_of(outcome.unresolved), 1) &&
        !outcome.rejected.is_zero())
      return true;
    for (const State& state : states) {
      if (!admits(state)) continue;
      interpreter(4).run(problem_.body, state);
      for (const Loop& loop : problem_.loops) {
        if (evaluator_.holds(loop.guard, state)) interpreter(4).run(loop.body, state);
      }
    }
  } catch (const Meaningless&) {
    return true;
  }
  return false;
}

std::optional<Real> extrapolated(const Real& first, const Real& second, const Real& third) {
  const Real gain = third - second;
  // Gains fall by 1/2 if the sequence converges like 1/n, and by 0.71 for the slow return of a fair walk.
  if (is_below(3 * (second - first), 5 * gain)) return std::nullopt;
  return third + 10 * gain + Rational(1, 50);
}

}  // namespace pgf::campaign
