// Judges claims that a program ends, or may not.
#include "tests/campaign/harness/oracle.hpp"

namespace pgf::campaign {
namespace {

constexpr long kRounds = 12;

Real ended(const Outcome& outcome) { return reference::mass_of(outcome.final) + outcome.rejected; }

}  // namespace

void Oracle::judge_termination(const Input& input) {
  std::string name = "diverges from";
  for (const TermPtr& value : input.state) name += " " + (value ? evaluator_.number(value).str() : "0");
  name += place({});
  std::vector<Real> masses;
  Real total;
  for (const long rounds : {kRounds, 2 * kRounds, 4 * kRounds}) {
    auto machine = interpreter(rounds, std::set<std::size_t>());
    const Outcome outcome = machine.run(input);
    require_at_most(outcome.diverged, 0, name);
    const Real open = reference::mass_of(outcome.unresolved);
    if (is_below(open, Rational(1, 20)) || machine.is_exhausted() || problem_.loops.empty() ||
        has_far_guards(problem_))
      return;
    masses.push_back(ended(outcome));
    total = masses.back() + open;
  }
  if (const auto limit = extrapolated(masses[0], masses[1], masses[2]))
    require_at_most(total, *limit, name, false);
}

void Oracle::judge_divergence(const Input& input, const std::optional<Real>& mass_bound) {
  const Outcome outcome = interpreter(2 * kRounds, std::set<std::size_t>()).run(input);
  const Real lost = outcome.diverged + reference::mass_of(outcome.unresolved);
  ++comparisons_;
  if (lost.is_zero()) throw Objection("the witness of divergence terminates");
  if (!mass_bound) return;
  require_at_most(ended(outcome), *mass_bound, "the witness's mass is too small");
  if (is_below(ended(outcome) + lost, *mass_bound) || (ended(outcome) + lost - *mass_bound).is_zero()) {
    throw Objection("the witness's mass is not below the input's");
  }
}

}  // namespace pgf::campaign
