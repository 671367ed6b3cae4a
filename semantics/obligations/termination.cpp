// A block terminates almost surely if no run reaches `abort`, and each loop terminates almost surely from
// each state in which it is entered. Only the reachable states matter, so upper bounds serve as summaries.
#include "semantics/obligations/termination.hpp"

#include <algorithm>
#include <set>

#include "frontend/walk.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/execution/invariant.hpp"
#include "semantics/execution/sampling.hpp"
#include "semantics/obligations/output.hpp"

namespace pgf {
namespace {

using Kind = Command::Kind;

class TerminationCheck : public Executor {
 public:
  TerminationCheck(const Model& model, const Summaries& summaries, const Terminating& terminating)
      : Executor(model, summaries), terminating_(terminating) {
    keeps_rejected = false;
  }

  void require_termination(const Context& context, const Block& block, Paths paths) {
    std::size_t end = block.size();
    while (end > 0 && always_ends(context, block[end - 1])) --end;
    for (std::size_t i = 0; i < end; ++i) {
      if (i + 1 == end && block[i].kind == Kind::While) last_ = block[i].index;
      paths = run(context, block[i], std::move(paths));
    }
  }

 protected:
  void diverge(const Context& context, const Paths& paths) override {
    for (const Path& path : paths) {
      if (!is_zero(context_with_draws(context, path), path.weight)) throw Violated("a run may never end");
    }
  }

  Paths run_loop(const Context& context, std::size_t loop, Paths paths) override {
    const Loop& source = model().problem().loops[loop];
    auto [entering, result] = split(context, *source.guard, std::move(paths));
    const bool is_chain = summary(loop).kind == Summary::Kind::Chain;
    if (is_chain && !terminating_[loop]) {
      if (last_ == loop) chains_from(context, loop, entering);
    } else {
      for (const Path& path : entering) {
        for_each_piece(context, path,
                       [&](const Context& inner, Path& piece) { require_end(inner, loop, piece.state); });
      }
    }
    if (last_ == loop || entering.empty()) return std::move(result);
    const bool has_output =
        is_chain || (summary(loop).kind != Summary::Kind::None && !source.invariant->post);
    append(result, has_output ? Executor::run_loop(context, loop, std::move(entering))
                              : any_exit(context, source, entering));
    return std::move(result);
  }

 private:
  void require_end(const Context& context, std::size_t loop, const State& state) const {
    if (terminating_[loop] && is_covered(model(), context, loop, *terminating_[loop], state)) return;
    if (summary(loop).kind != Summary::Kind::Exact || !mass_is_termination(model().problem(), loop)) {
      throw Violated("loop " + std::to_string(loop + 1) + " is entered where it is not known to terminate");
    }
    if (!is_zero(context, invariant_mass(model(), context, loop, state) - 1)) {
      throw Violated("loop " + std::to_string(loop + 1) + " is entered where its output has a mass below 1");
    }
  }

  /// Paths with some weight on every final state that differs only in what the loop changes.
  Paths any_exit(const Context& context, const Loop& loop, const Paths& paths) {
    mark_as_bound();
    Paths result = paths;
    for (Path& path : result) {
      Expr series = 1;
      for (const std::size_t variable : changed_variables(model().problem(), loop.body)) {
        path.state[variable] = 0;
        series = series / (2 - Expr(model().indeterminates()[variable]));
      }
      path = continued(model(), context, path, series);
    }
    return split(context, *loop.guard, admitted(context, std::move(result))).second;
  }

  /// From every state, without an error.
  bool always_ends(const Context& context, const Command& command) const {
    bool ends = true;
    const auto inspect = [&](const Command& part) { ends = ends && is_harmless(context, part); };
    inspect(command);
    for_each_command(model().problem(), command.first, inspect);
    for_each_command(model().problem(), command.second, inspect);
    return ends;
  }

  bool is_harmless(const Context& context, const Command& command) const {
    if (command.kind == Kind::Abort || command.kind == Kind::Normalise) return false;
    if (command.kind == Kind::While) {
      // With functions, the loop might be entered in a state that its proof did not cover.
      return terminating_[command.index] == std::optional(TermPtr()) &&
             std::ranges::none_of(model().problem().variables, &Variable::hidden) &&
             !has_infinite_case(model().problem().loops[command.index]);
    }
    if (command.assigns() && model().problem().variables[command.index].low) return false;
    if (command.kind == Kind::Choice || command.kind == Kind::Sample) {
      if (mentions(*command.term, Op::Variable)) return false;
      const Path origin{1, State(model().variables().size()), {}};
      try {
        Evaluator evaluator(model(), context, origin.state);
        if (command.kind == Kind::Choice || command.term->op == Op::Bernoulli) {
          probability(evaluator, command.kind == Kind::Choice ? *command.term : *command.term->args[0]);
        } else {
          sampled(model(), context, origin, command.index, *command.term);
        }
        return true;
      } catch (const Undefined&) {
        return false;
      }
    }
    return !command.term || is_total(*command.term);
  }

  /// Whether a term has a value, and a whole one, at every state.
  static bool is_total(const Term& term) {
    static const std::set<Op> plain = {
        Op::Variable, Op::Parameter, Op::Add,  Op::Multiply,  Op::Monus, Op::Iverson, Op::True, Op::False,
        Op::Equal,    Op::NotEqual,  Op::Less, Op::LessEqual, Op::Not,   Op::And,     Op::Or,   Op::Power};
    if (term.op == Op::Number) return Rational::parse(term.text).is_integer();
    if (term.op == Op::Modulo) {
      return is_total(*term.args[0]) && term.args[1]->op == Op::Number && is_total(*term.args[1]) &&
             Rational::parse(term.args[1]->text) > 0;
    }
    return plain.contains(term.op) &&
           std::ranges::all_of(term.args, [](const TermPtr& part) { return is_total(*part); });
  }

  const Terminating& terminating_;
  std::optional<std::size_t> last_;  // A loop after which nothing can go wrong.
};

}  // namespace

std::vector<std::size_t> changed_variables(const Problem& problem, const Block& block) {
  std::set<std::size_t> changed;
  for_each_command(problem, block, [&](const Command& command) {
    if (command.assigns()) changed.insert(command.index);
  });
  return {changed.begin(), changed.end()};
}

void check_body_terminates(const Model& model, const Summaries& summaries, const Terminating& terminating,
                           const Context& context, std::size_t loop, const TermPtr& region) {
  const State state = model.state_in(context);
  if (!is_covered(model, context, loop, region, state) || !guard_holds(model, context, loop, state)) return;
  TerminationCheck(model, summaries, terminating)
      .require_termination(context, model.problem().loops[loop].body, {{1, state, {}}});
}

void check_program_terminates(const Model& model, const Summaries& summaries, const Terminating& terminating,
                              const Context& context, const std::optional<Input>& input) {
  const State state = model.state_in(context);
  if (!input && !model.admits(context, state)) return;
  Paths start = input ? input_paths(model, context, *input) : Paths{{1, state, {}}};
  TerminationCheck(model, summaries, terminating)
      .require_termination(context, model.problem().body, std::move(start));
}

}  // namespace pgf
