#include "certificates/latex/cases.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "certificates/latex/coordinates.hpp"
#include "certificates/rules.hpp"
#include "certificates/tree.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/closed_form/substitute.hpp"

namespace pgf::latex {
namespace {

constexpr std::size_t kMaxLeaves = 600;

struct Visited {
  Leaf leaf;
  Calculation calculation;
  Coordinates coordinates;
};

Literal literal_of(const Model& model, const Context& context, const Step& step, std::size_t branch) {
  const Coordinates coordinates(context);
  if (step.kind == Step::Kind::Residue)
    return residue_literal(coordinates.in_user_names(context.find(step.variable).value()), step.modulus,
                           static_cast<long>(branch));
  const Constraint holds(read_formula(model, context, step.formula).numerator());
  const Constraint side = branch == 0 ? holds : holds.negated();
  return bound_literal(Constraint(coordinates.in_user_names(side.poly()), side.strict()));
}

/// Whether the argument for the sign at the general leaf is one at the special leaf too.
bool has_same_reason(const Model& model, const Visited& general, const Visited& special, std::size_t i) {
  const Context& context = special.leaf.context;
  const Expr& series = special.calculation.nonnegative[i];
  if (general.leaf.context.has_nonnegative_coefficients(general.calculation.nonnegative[i]))
    return context.has_nonnegative_coefficients(series);
  const Derivation& reason =
      general.leaf.judge->derivation_of(general.leaf.context, general.calculation.nonnegative[i]);
  return is_zero(context, derive(model, context, reason) - series);
}

bool is_instance(const Model& model, const Visited& general, const Visited& special) {
  const Calculation& above = general.calculation;
  const Calculation& below = special.calculation;
  if (above.kind != below.kind) return false;
  if (above.kind < 0) return true;
  const Context& context = special.leaf.context;
  const Substitution values = general.coordinates.at(context);
  const auto moved = [&](const Poly& poly) { return replace(poly, values).numerator(); };
  for (const Symbol variable : context.variables()) {
    if (variable.name().find('\'') == std::string::npos &&
        moved(general.leaf.context.value(variable)) != context.value(variable))
      return false;
  }
  try {
    std::map<std::tuple<State, std::vector<Draw>, std::size_t>, Expr> gaps;
    for (const auto& [path, piece] : below.outcomes) {
      Expr& gap = gaps[{path.state, path.draws, piece}];
      gap = gap + path.weight;
    }
    for (const auto& [path, piece] : above.outcomes) {
      State state;
      std::ranges::transform(path.state, std::back_inserter(state), moved);
      Expr& gap = gaps[{state, path.draws, piece}];
      gap = gap - substitute(context, path.weight, values);
    }
    const auto agree = [&](const Expr& a, const Expr& b) {
      return is_zero(context, substitute(context, a, values) - b);
    };
    bool same = std::ranges::all_of(gaps, [](const auto& gap) { return gap.second.is_zero(); }) &&
                std::ranges::equal(above.values, below.values, agree) &&
                std::ranges::equal(above.nonnegative, below.nonnegative, agree);
    for (std::size_t i = 0; same && i < above.nonnegative.size(); ++i)
      same = has_same_reason(model, general, special, i);
    return same;
  } catch (const Failure&) {  // The general formulas have no value there.
    return false;
  }
}

}  // namespace

std::vector<Leaf> leaves_of(const Model& model, const Tree& tree) {
  const Evidence none;
  EvidenceJudge no_judge(model, none);
  std::vector<std::pair<Context, Conjunction>> open{{model.everywhere(no_judge), {}}};
  std::vector<Leaf> leaves;
  for (const Step& step : tree) {
    const auto judge = std::make_shared<EvidenceJudge>(model, step.evidence);
    const Context context = open.back().first.with(*judge);
    const Conjunction splits = std::move(open.back().second);
    open.pop_back();
    if (step.kind == Step::Kind::Absurd) continue;
    const std::vector<Context> branches = check_step(model, context, step, [&](const Context&) {
      leaves.push_back({judge, &step.evidence, context, splits});
    });
    for (std::size_t branch = branches.size(); branch-- > 0;) {
      open.emplace_back(branches[branch].with(no_judge), splits);
      if (step.kind != Step::Kind::Replace)
        open.back().second.push_back(literal_of(model, context, step, branch));
    }
  }
  return leaves;
}

std::vector<MergedCase> merged_cases(
    const Model& model, const Tree& tree,
    const std::function<std::optional<Calculation>(const Context&)>& calculate) {
  std::vector<Visited> all;
  for (const Leaf& leaf : leaves_of(model, tree)) {
    if (all.size() > kMaxLeaves) throw TooLarge("there are too many cases to print");
    if (auto calculation = calculate(leaf.context))
      all.push_back({leaf, std::move(*calculation), Coordinates(leaf.context)});
  }
  // General leaves go first, to take in their instances. A tree has x >= 3 before x = 2.
  std::vector<std::size_t> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return all[i].coordinates.constants().size(); });
  std::vector<std::size_t> leaders;
  std::vector<std::size_t> leader_of(all.size());
  for (const std::size_t i : order) {
    const auto leader = std::ranges::find_if(
        leaders, [&](std::size_t other) { return is_instance(model, all[other], all[i]); });
    leader_of[i] = leader == leaders.end() ? leaders.emplace_back(i) : *leader;
  }
  // A reader goes from small states to large ones.
  const auto least_state = [&](std::size_t i) {
    std::vector<Rational> least;
    for (const Poly& value : model.state_in(all[i].leaf.context)) least.push_back(value.constant_term());
    return least;
  };
  std::ranges::stable_sort(leaders, {}, least_state);

  std::vector<MergedCase> cases;
  for (const std::size_t leader : leaders) {
    std::vector<Conjunction> inside;
    std::vector<Conjunction> outside;
    for (const std::size_t i : order)
      (leader_of[i] == leader ? inside : outside).push_back(all[i].leaf.splits);
    const bool is_plain = all[leader].calculation.kind < 0;
    cases.push_back(
        {all[leader].leaf, all[leader].calculation,
         is_plain ? Math() : condition(model, inside, outside, all[leader].coordinates.constants())});
  }
  return cases;
}

}  // namespace pgf::latex
