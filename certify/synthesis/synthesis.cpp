// Solves a loop with finitely many modes and at most one unbounded counter, and proves the result.
#include "certify/synthesis/synthesis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "certify/samples.hpp"
#include "certify/synthesis/writer.hpp"
#include "frontend/walk.hpp"

namespace pgf {
namespace synthesis {
namespace {

constexpr long kWorkToSolve = 600000;
constexpr long kWorkToProve = kAmpleWork;
constexpr std::size_t kFewSites = 6;
constexpr long kMaxWrittenOut = 2000;
constexpr std::size_t kMaxTested = 8;  // Each variable at least doubles the cells.
constexpr std::size_t kMaxSites = 48;

/// The greatest common divisor of the tail's steps.
long stride_of(const Sites& sites) {
  const Symbol block = sites.grid.axes()[sites.grid.level()->axis].index;
  long stride = 0;
  for (const Site& site : sites.sites) {
    for (const Move& move : site.moves) {
      if (site.block || move.kind != Move::Kind::Continues) continue;
      const Poly change = move.target.indices.at(block).numerator() - block;
      if (!change.is_zero() && !change.depends_on(block))
        stride = std::gcd(stride, change.content().to_long().value_or(1));
    }
  }
  return std::max(stride, 1L);
}

class Attempts {
 public:
  Attempts(const Draft& draft, std::size_t loop, const Context& parameters)
      : draft_(draft), loop_(loop), survey_(survey(draft, loop, parameters)) {}

  /// One part, or one for each side of a difference that must come to 0.
  std::vector<Solved> run() {
    std::optional<Sites> finite;
    std::size_t axis = 0;
    try {
      finite = sites_of(draft_, loop_, survey_, survey_.grid);

      const auto& axes = finite->grid.axes();
      if (axes.empty()) return {solved(*finite)};
      const auto late_cuts = [&](const Axis& a) {
        return a.cuts.size() - survey_.grid.axes()[static_cast<std::size_t>(&a - axes.data())].cuts.size();
      };
      axis = static_cast<std::size_t>(std::ranges::max_element(axes, {}, late_cuts) - axes.begin());
      if (finite->sites.size() > kFewSites && late_cuts(axes[axis]) >= kFewSites) return along(axis);
    } catch (const Unbounded& counter) {
      if (!finite) return along(counter.axis);
    } catch (const Obstacle&) {
      if (!finite) throw;
    }
    if (finite->sites.size() > kMaxSites) throw Obstacle(fmt::format("it has more than {} modes", kMaxSites));
    return {solved(std::move(*finite))};
  }

 private:
  std::vector<Solved> along(std::size_t index) {
    const Axis& axis = survey_.grid.axes()[index];
    std::vector<Solved> parts;
    for (const long direction : {1, -1}) {
      if (survey_.runs_without_end({index, direction})) parts.push_back(with_level({index, direction}));
    }
    if (!parts.empty()) return parts;
    // A counter that runs up to a constant.
    const long first_cut = axis.cuts.empty() ? 0 : *axis.cuts.begin();
    const bool is_at_top = axis.high && !axis.cuts.empty() && *axis.high - *axis.cuts.rbegin() > first_cut;
    if (!is_at_top && first_cut - axis.low.value_or(0) <= 1)
      throw Obstacle(draft_.model().show(axis.form) + " moves between two barriers");
    return {with_level({index, is_at_top ? 1 : -1})};
  }

  // With a later tail, the steps that end the loop and the probabilities that are 0 come before it. With
  // longer blocks, modes that take turns come apart.
  Solved with_level(Level level) {
    const auto sites_for = [&](long margin, long stride) {
      return sites_of(draft_, loop_, survey_, survey_.grid.with_level(level, margin, stride));
    };
    const Sites first = sites_for(0, 1);
    const long stride = stride_of(first);
    const bool has_modes =
        std::ranges::count_if(first.sites, [](const Site& site) { return !site.block; }) > 1;
    std::optional<std::string> obstacle;
    for (const auto& [margin, period] : {std::pair(0, 1), {1, 1}, {2, 1}, {0, 2}, {0, 3}, {0, 4}}) {
      if (period > 1 && !has_modes) break;
      try {
        return solved(margin == 0 && stride * period == 1 ? first : sites_for(margin, stride * period));
      } catch (const Obstacle& reason) {
        obstacle = obstacle.value_or(reason.what());
      }
    }
    throw Obstacle(obstacle.value());
  }

  const Draft& draft_;
  std::size_t loop_;
  Survey survey_;
};

struct Candidates {
  std::vector<std::string> texts;  ///< The likeliest to be proved and the most readable first.
  std::string rank;
};

Candidates candidates(const Draft& draft, std::size_t loop) {
  const Model& model = draft.model();
  std::vector<std::vector<Solved>> cases;
  const Budget budget(kWorkToSolve * (model.parameters().empty() ? 1 : 4));
  const std::vector<std::string> conditions = in_each_parameter_case(
      draft, [&](const Context& parameters) { cases.push_back(Attempts(draft, loop, parameters).run()); });
  Candidates found;
  bool is_hard = false;
  for (const std::vector<Solved>& parts : cases) {
    is_hard = is_hard || std::ranges::any_of(parts, has_hidden_signs);
    if (parts.size() == 1)
      found.rank = std::max(found.rank, rank_of(parts[0]),
                            [](const auto& a, const auto& b) { return a.size() < b.size(); });
  }
  for (const Style style : {Style{true, is_hard}, {false, is_hard}, {true, true}}) {
    Writer writer(model, style);
    for (std::size_t i = 0; i < cases.size(); ++i) {
      for (const Solved& part : cases[i]) writer.add(conditions[i], part);
    }
    if (writer.size() > kMaxWrittenOut / (model.parameters().empty() ? 1 : 4)) {
      if (is_hard) throw Obstacle("it counts while it moves among too many modes");
      continue;
    }
    if (std::ranges::count(found.texts, writer.text(loop)) == 0) found.texts.push_back(writer.text(loop));
  }
  return found;
}

Solution proved(const Draft& draft, std::size_t loop, const std::string& text, const std::string& rank,
                Need need) {
  const auto failed = [](const std::string& property) {
    return Solution{std::nullopt, "its equations have a solution, but no rule shows that it is " + property};
  };
  for (const bool with_rank : {false, true}) {
    Draft trial =
        draft.with_invariant({found_name(loop), with_rank ? fmt::format("{}  rank {}\n", text, rank) : text});
    BoundSearch bound{"inductive"};
    succeeds_within(need == Need::Required ? 4 * kWorkToProve : kWorkToProve,
                    [&] { return bound = prove_bound(trial, loop), true; });
    if (!bound.failed.empty()) return failed(bound.failed);
    if (!bound.is_fixed_point) return failed("a fixed point");
    const bool is_last = with_rank || rank.empty();
    if (prove_least(trial, loop, is_last ? need : Need::Optional)) return {std::move(trial), ""};
    if (is_last) break;
  }
  return failed("the least one");
}

}  // namespace
}  // namespace synthesis

Solution solve_loop(const Draft& draft, std::size_t loop, Need need) {
  const Problem& problem = draft.problem();
  const std::set<std::size_t> tested = variables_in(*problem.loops[loop].guard);
  if (tested.size() > synthesis::kMaxTested)
    return {std::nullopt, fmt::format("its guard tests {} variables", tested.size())};
  for (const std::size_t variable : tested) {
    if (problem.variables[variable].hidden) return {std::nullopt, "it is inside a function"};
  }
  for (std::size_t inner = 0; inner < problem.loops.size(); ++inner) {
    const Summary::Kind kind = draft.summaries[inner].kind;
    if (problem.loops[inner].parent == loop && kind != Summary::Kind::Exact && kind != Summary::Kind::Chain)
      return {std::nullopt, fmt::format("the exact output of loop {} inside it is not known", inner + 1)};
  }
  Solution solution;
  try {
    const synthesis::Candidates found = synthesis::candidates(draft, loop);
    for (const std::string& text : found.texts) {
      solution = synthesis::proved(draft, loop, text, found.rank, need);
      if (solution.draft) break;
    }
  } catch (const Failure& reason) {
    solution.obstacle = reason.what();
  } catch (const InputError& reason) {
    solution.obstacle =
        std::string("its solution cannot be written with the program's names: ") + reason.what();
  }
  return solution;
}

}  // namespace pgf
