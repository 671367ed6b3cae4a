// Guesses whether a chain is finite. A wrong guess costs time or an exact answer, and nothing else.
#include <algorithm>

#include "certificates/claims.hpp"
#include "certify/chains.hpp"
#include "certify/samples.hpp"
#include "frontend/walk.hpp"
#include "semantics/execution/invariant.hpp"
#include "semantics/obligations/output.hpp"

namespace pgf {
namespace {

constexpr long kMargin = 100;

/// Whether the value can exceed both the constants in the term and the variables that it reads.
bool can_grow(const Term& term) {
  switch (term.op) {
    case Op::Variable:
    case Op::Modulo:
    case Op::Iverson:
    case Op::Bernoulli:
      return false;
    case Op::Monus:
    case Op::Divide:
    case Op::BinomialDraw:
      return can_grow(*term.args[0]);
    case Op::Uniform:
      return can_grow(*term.args[1]);
    case Op::Add:
    case Op::Multiply:
    case Op::Power:
      return std::ranges::any_of(term.args, [](const TermPtr& part) {
        return can_grow(*part) ||
               (part->op != Op::Modulo && part->op != Op::Iverson && mentions(*part, Op::Variable));
      });
    case Op::Geometric:
    case Op::Poisson:
    case Op::LogDraw:
    case Op::Iid:
    case Op::Series:
      return true;
    default:
      return mentions(term, Op::Variable);
  }
}

bool guard_stops(const Draft& draft, std::size_t loop, std::size_t variable) {
  return succeeds_within(kLittleWork, [&] {
    return std::ranges::none_of(std::vector{0L, 1L, 1000000L}, [&](long others) {
      State state(draft.model().variables().size(), others);
      state[variable] = 1L << 50;
      return guard_holds(draft.model(), draft.prover().everywhere(), loop, state);
    });
  });
}

/// Follows the runs depth first, towards large values, until one is far beyond all constants of the program.
class Probe : public Executor {
 public:
  Probe(const Draft& draft, const Paths& start) : Executor(draft.model(), draft.summaries) {
    const Problem& problem = draft.problem();
    for_each_command(problem, problem.body, [&](const Command& command) {
      const TermPtr& term = term_of(problem, command);
      if (!term || command.kind == Command::Kind::Choice) return;
      for_each_term(*term, [&](const Term& part) {
        if (part.op == Op::Number) largest_ = std::max(largest_, Rational::parse(part.text));
      });
    });
    for (const Path& path : start) largest_ = std::max(largest_, size_of(path.state));
  }

  bool has_run_away = false;

 protected:
  Paths run_loop(const Context& context, std::size_t loop, Paths paths) override {
    if (summary(loop).kind != Summary::Kind::Chain)
      return Executor::run_loop(context, loop, std::move(paths));
    const Loop& source = model().problem().loops[loop];
    std::set<State> seen;
    std::set<std::pair<Rational, State>> pending;
    Paths ends;
    const auto visit = [&](Paths found) {
      for (Path& path : found) {
        for (const std::size_t counter : summary(loop).counters) path.state[counter] = 0;
        if (!std::ranges::all_of(path.state, &Poly::is_constant))
          throw Unsupported("a state is not concrete");
        if (seen.insert(path.state).second) pending.emplace(size_of(path.state), path.state);
      }
    };
    for (visit(std::move(paths)); !pending.empty() && !has_run_away;) {
      auto [size, state] = pending.extract(std::prev(pending.end())).value();
      has_run_away = size > 4 * largest_ + kMargin;
      if (guard_holds(model(), context, loop, state)) {
        visit(run(context, source.body, {{1, std::move(state), {}}}));
      } else {
        ends.push_back({1, std::move(state), {}});
      }
      Budget::spend(static_cast<long>(model().variables().size()));
    }
    return has_run_away ? Paths() : ends;
  }

 private:
  static Rational size_of(const State& state) {
    Rational size;
    for (const Poly& value : state) size = std::max(size, value.constant_term());
    return size;
  }

  Rational largest_;
};

bool looks_infinite(const Draft& draft) {
  return succeeds_within(kLittleWork, [&] {
    const std::vector<Point> samples = parameter_samples(draft);
    if (samples.empty()) return false;
    const Context context = context_at(draft, samples[0]);
    Paths start = input_paths(draft.model(), context, start_of(draft.model(), draft.certificate.claim));
    Probe probe(draft, start);
    probe.run(context, draft.problem().body, std::move(start));
    return probe.has_run_away;
  });
}

}  // namespace

bool looks_finite(const Draft& draft, std::size_t loop) {
  const Problem& problem = draft.problem();
  std::set<std::size_t> growing;
  for_each_command(problem, problem.loops[loop].body, [&](const Command& command) {
    if (command.assigns() && can_grow(*command.term)) growing.insert(command.index);
  });
  return std::ranges::all_of(growing, [&](std::size_t variable) {
    return problem.variables[variable].low ||
           std::ranges::count(draft.summaries[loop].counters, variable) > 0 ||
           guard_stops(draft, loop, variable);
  });
}

long work_for_chains(const Draft& draft) {
  for (std::size_t loop = 0; loop < draft.summaries.size(); ++loop) {
    if (draft.summaries[loop].kind == Summary::Kind::Chain && !looks_finite(draft, loop)) {
      return looks_infinite(draft) ? 2 * kLittleWork : 3 * kAmpleWork;
    }
  }
  return kAnyWork;
}

}  // namespace pgf
