#include "semantics/execution/executor.hpp"

#include <algorithm>
#include <utility>

#include "frontend/walk.hpp"
#include "frontend/wording/print.hpp"
#include "semantics/closed_form/integers.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/execution/invariant.hpp"
#include "semantics/execution/sampling.hpp"

namespace pgf {
namespace {

constexpr long kMaxRepetitions = 10000000;
constexpr long kLongBits = 256;

bool is_long_number(const Expr& value) {
  return value.is_constant() && value.numerator().constant_term().bits() > kLongBits;
}

/// Adds to an error in a term the values of the variables that it reads.
auto naming_state(const Model& model, const Term& term, const State& state, const auto& evaluate) {
  try {
    return evaluate();
  } catch (const Undefined& reason) {
    std::string values;
    for (const std::size_t variable : variables_in(term)) {
      if (!state[variable].is_constant()) throw;
      values += (values.empty() ? " when " : " and ") + model.variables()[variable].name() + " is " +
                state[variable].constant_term().str();
    }
    Undefined named(reason.what() + values);
    named.location = reason.location;
    throw named;  // NOLINT(misc-throw-by-value-catch-by-reference)
  }
}

}  // namespace

void append(Paths& to, Paths more) {
  if (to.empty()) {
    to = std::move(more);
  } else {
    std::ranges::move(more, std::back_inserter(to));
  }
}

Paths Executor::run(const Context& context, const Block& block, Paths paths) {
  // Commands are linear in the weight. So if nothing else sees it, a long number can wait until the end.
  const bool is_unseen = !keeps_rejected && !observer && model_.problem().loops.empty();
  std::vector<Expr> set_aside;
  for (const Command& command : block) {
    if (paths.empty()) break;
    if (is_unseen && paths.size() == 1 && is_long_number(paths[0].weight))
      set_aside.push_back(std::exchange(paths[0].weight, 1));
    paths = run(context, command, std::move(paths));
  }
  if (set_aside.empty()) return paths;
  const Expr factor = Expr::product(std::move(set_aside));
  for (Path& path : paths) path.weight = path.weight * factor;
  return paths;
}

Paths Executor::run(const Context& context, const Command& command, Paths paths) {
  try {
    paths = step(context, command, std::move(paths));
  } catch (const Violated&) {
    throw;
  } catch (const Undefined& reason) {
    if (runs_invariant) throw;
    // After a mere bound, the state need not be reachable.
    if (!exact_) throw Unsupported(std::string("a state that a bound allows has an error: ") + reason.what());
    throw Fault(reason.what(), reason.location.source ? reason.location : command.location);
  } catch (Unsupported& reason) {
    if (reason.where.empty())
      reason.where = to_string(command.location) + ": " + headline(model_.problem(), command);
    throw;
  }
  if (observer) observer(context, command, paths);
  return paths;
}

std::pair<Paths, Paths> Executor::split(const Context& context, const Term& guard, Paths paths) const {
  std::pair<Paths, Paths> result;
  for (Path& path : paths) {
    for_each_piece(context, std::move(path), [&](const Context& inner, Path& piece) {
      const bool holds = Evaluator(model_, inner, piece.state).holds(guard);
      (holds ? result.first : result.second).push_back(std::move(piece));
    });
  }
  return result;
}

void Executor::reject(Paths paths) {
  if (keeps_rejected) append(rejected_, std::move(paths));
}

Paths Executor::step(const Context& context, const Command& command, Paths paths) {
  using Kind = Command::Kind;
  switch (command.kind) {
    case Kind::Skip:
      return paths;
    case Kind::Abort:
      diverge(context, paths);
      return {};
    case Kind::Assign:
    case Kind::Sample:
      return merged(context, assign(context, command, std::move(paths)));
    case Kind::Observe: {
      auto [passed, failed] = split(context, *command.term, std::move(paths));
      reject(std::move(failed));
      return std::move(passed);
    }
    case Kind::If: {
      auto [yes, no] = split(context, *command.term, std::move(paths));
      Paths result = run(context, command.first, std::move(yes));
      append(result, run(context, command.second, std::move(no)));
      return merged(context, std::move(result));
    }
    case Kind::Choice:
      return merged(context, choose(context, command, std::move(paths)));
    case Kind::Repeat:
      return repeat(context, command, std::move(paths));
    case Kind::Normalise:
      return merged(context, normalise(context, command, std::move(paths)));
    case Kind::While:
      return merged(context, run_loop(context, command.index, std::move(paths)));
  }
  throw std::logic_error("unknown command");
}

Paths Executor::assign(const Context& context, const Command& command, Paths paths) const {
  const Variable& target = model_.problem().variables[command.index];
  Paths result;
  result.reserve(paths.size());
  const std::string what = command.kind == Command::Kind::Assign ? "the value for " + target.name : "";
  for (Path& path : paths) {
    for_each_piece(context, std::move(path), [&](const Context& inner, Path& piece) {
      if (command.kind == Command::Kind::Sample) {
        const auto draw = [&] { return sampled(model_, inner, piece, command.index, *command.term); };
        std::ranges::move(naming_state(model_, *command.term, piece.state, draw), std::back_inserter(result));
        return;
      }
      const Expr value = Evaluator(model_, inner, piece.state).value(*command.term);
      piece.state[command.index] = require_natural(inner, value, what);
      result.push_back(std::move(piece));
    });
  }
  if (!target.low) return result;
  for (const Path& path : result) {
    for_each_piece(context, path, [&](const Context& inner, Path& piece) {
      if (model_.admits(inner, command.index, piece.state[command.index])) return;
      throw Undefined(target.name + " gets a value outside its declared range");
    });
  }
  return result;
}

Paths Executor::choose(const Context& context, const Command& command, Paths paths) {
  Paths left;
  Paths right;
  for (Path& path : paths) {
    for_each_piece(context, std::move(path), [&](const Context& inner, Path& piece) {
      Evaluator evaluator(model_, inner, piece.state);
      const Expr p = naming_state(model_, *command.term, piece.state,
                                  [&] { return probability(evaluator, *command.term); });
      Path first = weighed(inner, piece, p);
      Path second = weighed(inner, piece, 1 - p);
      if (!first.weight.is_zero()) left.push_back(std::move(first));
      if (!second.weight.is_zero()) right.push_back(std::move(second));
    });
  }
  Paths result = run(context, command.first, std::move(left));
  append(result, run(context, command.second, std::move(right)));
  return result;
}

Paths Executor::repeat(const Context& context, const Command& command, Paths paths) {
  std::map<long, Paths> by_count;
  for (Path& path : paths) {
    for_each_piece(context, std::move(path), [&](const Context& inner, Path& piece) {
      const Poly count =
          require_natural(inner, Evaluator(model_, inner, piece.state).value(*command.term), "the count");
      if (!count.is_constant()) throw Unsupported("the number of repetitions is not a constant");
      if (count.constant_term() > kMaxRepetitions)
        throw TooLarge("there are more than 10,000,000 repetitions");
      by_count[*count.constant_term().to_long()].push_back(std::move(piece));
    });
  }
  Paths result;
  for (auto& [count, current] : by_count) {
    for (long round = 0; round < count && !current.empty(); ++round) {
      Budget::spend(1);
      current = run(context, command.first, std::move(current));
    }
    append(result, std::move(current));
  }
  return merged(context, std::move(result));
}

// The block runs from each state alone, with the outer draws as ordinary unknowns.
Paths Executor::normalise(const Context& context, const Command& command, Paths paths) {
  Paths result;
  for (Path& path : paths) {
    for_each_piece(context, std::move(path), [&](const Context& inner, Path& piece) {
      Executor alone(model_, summaries_);
      alone.runs_invariant = runs_invariant;
      const Paths ends = alone.run(inner, command.first, {{1, piece.state, {}}});
      if (!alone.exact_) throw Unsupported("a query block needs exact results for its loops");
      const Expr accepted = 1 - alone.rejected(inner);
      if (is_zero(inner, accepted)) throw Undefined("every run of this query block is rejected");
      Paths scaled;
      for (const Path& end : ends) {
        Path joined{piece.weight, end.state, piece.draws, piece.moments};
        for (Draw draw : end.draws) {
          draw.bound.reset();
          joined.draws.push_back(draw);
        }
        scaled.push_back(weighed(inner, std::move(joined), end.weight / accepted));
      }
      if (!is_zero(inner, mass(inner, ends) - accepted)) diverge(inner, {piece});
      append(result, std::move(scaled));
    });
  }
  return result;
}

Paths Executor::run_loop(const Context& context, std::size_t loop, Paths paths) {
  if (summaries_[loop].kind == Summary::Kind::Chain) return run_chain(context, loop, std::move(paths));
  if (summaries_[loop].kind == Summary::Kind::None)
    throw Unsupported("nothing is known about this loop's output");
  if (model_.problem().loops[loop].invariant->post)
    throw Unsupported("an invariant with post does not give the output");
  if (summaries_[loop].kind == Summary::Kind::Bound) exact_ = false;
  auto [ends, rejected] = through_invariant(model_, context, loop, std::move(paths));
  reject(std::move(rejected));
  return admitted(context, std::move(ends));
}

// A bound may put weight on states that cannot occur, and at which no invariant was checked.
Paths Executor::admitted(const Context& context, Paths paths) const {
  Paths result;
  for (Path& path : paths) {
    for_each_piece(context, std::move(path), [&](const Context& inner, Path& piece) {
      if (model_.admits(inner, piece.state)) result.push_back(std::move(piece));
    });
  }
  return result;
}

}  // namespace pgf
