// Grows a case distinction on demand: try the obligation, and split on whatever it could not decide.
#include <algorithm>
#include <limits>

#include "certify/prover.hpp"
#include "certify/steps.hpp"
#include "frontend/walk.hpp"
#include "smt/points.hpp"

namespace pgf {
namespace {

constexpr long kSmallShift = 64;
constexpr long kLargeShift = 1L << 40;
constexpr long kWorkBeforeShift = 200000;
constexpr long kMaxListedValues = 2048;
constexpr int kValuesSetApart = 2;
constexpr int kSplitsForEmptiness = 10;
constexpr int kMaxSpeculations = 600;

struct Task {
  std::shared_ptr<KnownCase> known;
  int depth = 0;
  int spent = 0;  // Speculative splits above this case.
  long max_shift = kSmallShift;
};

/// Questions that only lead to more questions would go on for ever. Real depth comes from the text.
int depth_limit(const Problem& problem) {
  int limit = 150;
  const auto count = [&](const Block& block) {
    for_each_command(problem, block, [&](const Command& c) { limit += c.kind == Command::Kind::If ? 6 : 0; });
  };
  count(problem.body);
  for (const Loop& loop : problem.loops) {
    if (loop.invariant) limit += 6 * static_cast<int>(loop.invariant->cases.size());
    if (loop.invariant && loop.invariant->program) count(*loop.invariant->program);
  }
  return limit + 6 * static_cast<int>(problem.parameters.size() + problem.variables.size());
}

class CaseSearch {
 public:
  CaseSearch(Prover& prover, const Obligation& obligation, const Effort& effort)
      : prover_(prover),
        model_(prover.model()),
        obligation_(obligation),
        effort_(effort),
        max_depth_(depth_limit(model_.problem())) {}

  Search run(std::shared_ptr<KnownCase> all_points) {
    tasks_.push_back({std::move(all_points)});
    while (!tasks_.empty() && result_.open.size() < effort_.max_open) {
      Task task = std::move(tasks_.back());
      tasks_.pop_back();
      Budget::spend(20);
      settle(task);
    }
    return std::move(result_);
  }

 private:
  void take(const Task& task, Step step) {
    KnownCase::Cut cut = task.known->cut(step);
    step.evidence = std::move(cut.evidence);
    push(task, std::move(step), std::move(cut.branches));
  }

  /// Ends the branch, or returns the question that keeps it from ending.
  std::optional<Undecided> try_leaf(const Task& task) {
    try {
      const KnownCase::Range& range = task.known->range();
      if (range.open) return range.open;
      Step leaf{.evidence = range.evidence};
      if (range.holds) {
        leaf.evidence = prover_.record([&] { obligation_(task.known->context()); }, range.evidence);
        result_.leaves.push_back(result_.tree.size());
      }
      push(task, std::move(leaf), {});
      return std::nullopt;
    } catch (const Undecided& open) {
      return open;
    }
  }

  void push(const Task& task, Step step, std::vector<std::shared_ptr<KnownCase>> branches) {
    const int depth = task.depth + (step.kind == Step::Kind::Replace ? 0 : 1);
    result_.tree.push_back(std::move(step));
    for (auto branch = branches.rbegin(); branch != branches.rend(); ++branch) {
      tasks_.push_back({std::move(*branch), depth, task.spent, task.max_shift});
    }
  }

  void settle(Task& task) {
    const Context& context = task.known->context();
    if (task.known->is_empty()) return take(task, {Step::Kind::Absurd});
    if (const auto& step = task.known->simplifying(task.max_shift, effort_.keep_parameters))
      return take(task, *step);
    OpenCase open{context, "", std::nullopt};
    std::optional<Poly> question;
    bool is_false = false;
    // A power such as b^(x - 5000) is costly unless x is shifted, and b^x is costly if it is.
    const bool can_shift = has_larger_shift(task);
    std::optional<Undecided> undecided;
    try {
      const Budget budget(can_shift ? kWorkBeforeShift : std::numeric_limits<long>::max());
      undecided = try_leaf(task);
      if (!undecided) return;
    } catch (const NotDerived& failure) {
      open = {context, failure.what(), failure.series};
      question = failure.split;
    } catch (const Unsupported& failure) {
      if (can_shift) return shift_further(task);
      open.reason = failure.located();
    } catch (const Failure& failure) {
      open.reason = failure.what();
      is_false = true;
    }
    if (undecided) {
      const auto step = task.depth < max_depth_ ? task.known->deciding(*undecided) : std::nullopt;
      if (step) return take(task, *step);
      open.reason = task.depth < max_depth_ ? undecided->what() : "the cases do not come to an end";
    }
    if (task.depth >= max_depth_ || !recover(task, open, question, is_false))
      result_.open.push_back(std::move(open));
  }

  [[nodiscard]] bool has_larger_shift(const Task& task) const {
    return task.max_shift < kLargeShift && task.known->simplifying(kLargeShift, effort_.keep_parameters);
  }

  void shift_further(Task& task) {
    task.max_shift = kLargeShift;
    tasks_.push_back(task);
  }

  bool recover(Task& task, const OpenCase& open, const std::optional<Poly>& question, bool is_false) {
    const Context& context = task.known->context();
    if (!find_point(context.hypotheses()) &&
        prover_.solver().check(facts_of(context)) != Solver::Answer::Satisfiable) {
      return close_as_empty(task);
    }
    if (is_false || effort_.spare_splits == 0 || (effort_.is_hopeless && effort_.is_hopeless(open)))
      return false;
    if (has_larger_shift(task)) return shift_further(task), true;
    if (++speculations_ > kMaxSpeculations) return false;
    std::vector<Symbol> variables = open.series ? relevant_variables(*open.series) : context.variables();
    for (const Symbol variable : variables) {
      const auto bound =
          variable.is_natural() && !context.is_replaced(variable) && context.find(variable.name())
              ? upper_bound(context, variable)
              : std::nullopt;
      if (!bound || *bound > kMaxListedValues) continue;
      // The least values are the likeliest exceptions. If they were not the only ones, all are listed.
      const bool lists_all = task.spent >= kValuesSetApart && *bound > 0;
      const auto step = lists_all ? residue_step(context, variable, bound->to_long().value() + 1)
                                  : speculative_step(model_, context, {variable}, 0);
      if (step) return task.spent += lists_all ? 0 : 1, take(task, *step), true;
    }
    if (task.spent >= effort_.spare_splits || !open.series) return false;
    auto step = question ? deciding_step(model_, context, Undecided(*question)) : std::nullopt;
    if (!step) step = speculative_step(model_, context, variables, task.spent);
    ++task.spent;
    if (step) take(task, *step);
    return step.has_value();
  }

  /// Those that do more than shift the whole series.
  static std::vector<Symbol> relevant_variables(const Expr& series) {
    const Poly shift =
        series.numerator().monomial_content().collect([](Symbol s) { return s.is_monomial(); }).front().first;
    return (series / shift).variables();
  }

  /// Z3 finds no point here, and yet there are no multipliers. Smaller cases may have them.
  bool close_as_empty(Task& task) {
    const Context& context = task.known->context();
    const std::vector<Constraint> facts = facts_of(context);
    std::vector<Symbol> variables;
    for (const auto& part : independent_parts(context.hypotheses())) {
      for (const Constraint& hypothesis : find_point(part) ? std::vector<Constraint>() : part) {
        for (const Symbol variable : Expr(hypothesis.poly()).variables()) {
          if (std::ranges::count(variables, variable) == 0) variables.push_back(variable);
        }
      }
    }
    std::optional<Step> step;
    Point relaxed;
    if (prover_.solver().check(facts, &relaxed, true) == Solver::Answer::Satisfiable) {
      const auto fractional = std::ranges::find_if(
          relaxed, [](const auto& entry) { return entry.first.is_natural() && !entry.second.is_integer(); });
      if (fractional != relaxed.end())
        step = deciding_step(model_, context,
                             Undecided(Poly(fractional->first) - fractional->second.floor() - 1));
    }
    if (!step) step = speculative_step(model_, context, variables, task.spent);
    if (step && task.spent < effort_.spare_splits + kSplitsForEmptiness &&
        ++speculations_ <= kMaxSpeculations) {
      ++task.spent;
      take(task, *step);
      return true;
    }
    if (!effort_.may_trust || prover_.solver().check(facts) != Solver::Answer::Unsatisfiable) return false;
    Refutation trusted;
    for (const Constraint& fact : facts)
      (fact.strict() ? trusted.positive : trusted.nonnegative).push_back(model_.spell(fact.poly()));
    trusted.smt2 = to_smt2(facts, "a case without points", "unsat");
    Step absurd{Step::Kind::Absurd};
    absurd.evidence.refutations.push_back(std::move(trusted));
    push(task, std::move(absurd), {});
    return true;
  }

  Prover& prover_;
  const Model& model_;
  const Obligation& obligation_;
  const Effort& effort_;
  int max_depth_;
  int speculations_ = 0;
  std::vector<Task> tasks_;
  Search result_;
};

}  // namespace

Search Prover::prove(const Obligation& obligation, const Effort& effort) {
  const Recording silence(*this, nullptr);
  if (!all_points_) all_points_ = std::make_shared<KnownCase>(*this, everywhere());
  try {
    return CaseSearch(*this, obligation, effort).run(all_points_);
  } catch (const Failure& failure) {
    return {.open = {{everywhere(), failure.what(), std::nullopt}}};
  }
}

}  // namespace pgf
