#include "certificates/latex/cases.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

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
  bool is_extended = false;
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

/// Decides whether the calculation at a general leaf is right at a special one too.
class Instance {
 public:
  Instance(const Model& model, const Visited& general, const Visited& special, const Surplus& surplus)
      : model_(model),
        general_(general),
        special_(special),
        context_(special.leaf.context),
        surplus_(surplus) {}

  bool holds() {
    const Calculation& above = general_.calculation;
    const Calculation& below = special_.calculation;
    if (above.kind != below.kind || above.kind < 0) return above.kind == below.kind;
    if (!above.numbers.empty() && above.numbers == below.numbers) return true;
    values_ = general_.coordinates.at(context_);
    const auto is_kept = [&](Symbol variable) {
      return variable.name().find('\'') != std::string::npos ||
             moved(general_.leaf.context.value(variable)) == context_.value(variable);
    };
    const auto agree = [&](const Expr& a, const Expr& b) {
      return is_zero(context_, substitute(context_, a, values_) - b);
    };
    try {
      return std::ranges::all_of(context_.variables(), is_kept) && has_same_outcomes() &&
             std::ranges::equal(above.values, below.values, agree) &&
             std::ranges::equal(above.nonnegative, below.nonnegative, [&](const Expr& a, const Expr& b) {
               return agree(a, b - excess_) && has_same_reason(a, b - excess_);
             });
    } catch (const Failure&) {  // The general formulas have no value there.
      return false;
    }
  }

  [[nodiscard]] bool is_extension() const { return is_extension_; }

 private:
  [[nodiscard]] Poly moved(const Poly& poly) const { return replace(poly, values_).numerator(); }

  bool has_same_outcomes() {
    std::map<std::pair<State, std::vector<Draw>>, std::pair<Expr, std::size_t>> left;
    for (const auto& [path, piece] : special_.calculation.outcomes) {
      auto& entry = left[{path.state, path.draws}];
      entry = {entry.first + path.weight, piece};
    }
    for (const auto& [path, piece] : general_.calculation.outcomes) {
      const Expr weight = substitute(context_, path.weight, values_);
      State state;
      for (const Poly& value : path.state) state.push_back(moved(value));
      const auto match = left.find({state, path.draws});
      if (match != left.end()) match->second.first = match->second.first - weight;
      if (weight.is_zero() || (match != left.end() && match->second.second == piece)) continue;
      const auto special = match == left.end() ? std::nullopt : std::optional(match->second.second);
      const auto more =
          surplus_ && path.draws.empty() ? surplus_(context_, state, piece, special) : std::nullopt;
      if (!more) return false;
      excess_ = excess_ + weight * *more;
      is_extension_ = true;
    }
    return std::ranges::all_of(left, [](const auto& entry) { return entry.second.first.is_zero(); });
  }

  [[nodiscard]] bool has_same_reason(const Expr& above, const Expr& below) const {
    const Leaf& leaf = general_.leaf;
    if (leaf.context.has_nonnegative_coefficients(above)) return context_.has_nonnegative_coefficients(below);
    return is_zero(context_,
                   derive(model_, context_, leaf.judge->derivation_of(leaf.context, above)) - below);
  }

  const Model& model_;
  const Visited& general_;
  const Visited& special_;
  const Context& context_;
  const Surplus& surplus_;
  Substitution values_;
  Expr excess_;
  bool is_extension_ = false;
};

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

long generality(const Leaf& leaf) {
  return std::ranges::count_if(leaf.context.variables(),
                               [&](Symbol variable) { return !leaf.context.is_replaced(variable); });
}

std::vector<MergedCase> merged_cases(
    const Model& model, const Tree& tree,
    const std::function<std::optional<Calculation>(const Context&)>& calculate, const Surplus& surplus) {
  std::vector<Visited> all;
  for (const Leaf& leaf : leaves_of(model, tree)) {
    if (all.size() > kMaxLeaves) throw TooLarge("there are too many cases to print");
    if (auto calculation = calculate(leaf.context))
      all.push_back({leaf, std::move(*calculation), Coordinates(leaf.context)});
  }
  // General leaves go first, to take in their instances.
  std::vector<std::size_t> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return -generality(all[i].leaf); });
  std::vector<std::size_t> leaders;
  std::vector<std::size_t> leader_of(all.size());
  for (const std::size_t i : order) {
    const auto leader = std::ranges::find_if(leaders, [&](std::size_t other) {
      Instance instance(model, all[other], all[i], surplus);
      if (!instance.holds()) return false;
      all[other].is_extended |= instance.is_extension();
      return true;
    });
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
    std::map<Symbol, Rational> constants = all[leader].coordinates.constants();
    for (const std::size_t i : order) {
      std::erase_if(constants, [&](const auto& entry) {
        return leader_of[i] == leader && all[i].leaf.context.value(entry.first) != Poly(entry.second);
      });
    }
    // A parameter that is fixed throughout tells no case from another.
    for (const Symbol parameter : model.parameters()) {
      const Poly value = all[leader].leaf.context.value(parameter);
      if (std::ranges::all_of(
              all, [&](const Visited& other) { return other.leaf.context.value(parameter) == value; }))
        constants.erase(parameter);
    }
    const bool is_plain = all[leader].calculation.kind < 0;
    cases.push_back({all[leader].leaf, all[leader].calculation,
                     is_plain ? Math() : condition(model, inside, outside, constants),
                     all[leader].is_extended});
  }
  return cases;
}

}  // namespace pgf::latex
