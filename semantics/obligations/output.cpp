#include "semantics/obligations/output.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "frontend/walk.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/integers.hpp"
#include "semantics/closed_form/limit.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/evaluate.hpp"
#include "semantics/execution/invariant.hpp"

namespace pgf {
namespace {

using Kind = Command::Kind;

bool is_one(const Term& term) {
  return expanded(term).op == Op::Number && Rational::parse(expanded(term).text).is_one();
}

/// Adds the variables of a `post` such as C^c * D^d, and says whether it is of that form.
bool is_marginal(const Term& written, std::set<std::size_t>& variables) {
  const Term& post = expanded(written);
  if (post.op == Op::Multiply) {
    return std::ranges::all_of(post.args, [&](const TermPtr& part) { return is_marginal(*part, variables); });
  }
  return is_one(post) ||
         (post.op == Op::Power && post.args[0]->op == Op::Indeterminate && post.args[1]->op == Op::Variable &&
          post.args[0]->index == post.args[1]->index && variables.insert(post.args[0]->index).second);
}

bool is_about(const Query& query, const Term& post) {
  if (query.kind == Query::Kind::Expectation) return is_same(*query.term, post);
  return query.kind == Query::Kind::Probability && expanded(post).op == Op::Iverson &&
         is_same(*query.term, *expanded(post).args[0]);
}

Paths series_paths(const Model& model, const Context& context, const Term& formula) {
  const State zeros(model.variables().size());
  const State none;
  const Expr series = Evaluator(model, context, none).value(formula);
  if (series.depends_on(model.reject())) throw Undefined("an input cannot contain REJECT");
  context.require_nonnegative(series);
  try {
    const Expr sum = limit_at_one(context, series, series.indeterminates());
    if (!context.is_nonnegative(1 - sum))
      throw Undefined("the input has the mass " + model.show(sum) + ", above 1");
  } catch (const Diverges& reason) {
    if (reason.certain) throw Undefined("the input has infinite mass");
    throw;
  }
  return merged(context, {continued(model, context, {1, zeros, {}}, series)});
}

}  // namespace

Paths input_paths(const Model& model, const Context& context, const Input& input) {
  try {
    const State none;
    State state(model.variables().size());
    for (std::size_t i = 0; i < input.state.size(); ++i) {
      if (input.state[i])
        state[i] = require_natural(context, Evaluator(model, context, none).value(*input.state[i]),
                                   "an input value");
    }
    Paths paths = input.series ? series_paths(model, context, *input.series) : Paths{{1, state, {}}};
    for (const Path& path : paths) {
      for_each_piece(context, path, [&](const Context& inner, Path& piece) {
        if (!model.admits(inner, piece.state))
          throw Undefined(std::string("the input is outside a variable's declared range") +
                          (input.series ? "" : "; a variable that it does not name starts at 0"));
      });
    }
    return paths;
  } catch (const Undefined& reason) {
    throw Fault(reason.what(),
                reason.location.source || !input.series ? reason.location : input.series->location);
  }
}

bool mass_is_termination(const Problem& problem, std::size_t loop) {
  const TermPtr& post = problem.loops[loop].invariant.value().post;
  return !post || (is_one(*post) && !contains(problem, problem.loops[loop].body, Kind::Observe));
}

Output::Output(const Model& model, const Summaries& summaries, const Context& context, const Input& input,
               std::optional<long> moments)
    : model_(model),
      context_(context),
      executor_(model, summaries),
      paths_(input_paths(model, context, input)) {
  const Problem& problem = model.problem();
  input_mass_ = mass(context, paths_);
  executor_.moments = moments;
  executor_.keeps_rejected = !problem.loops.empty() || contains(problem, problem.body, Kind::Abort);
  for (const Command& command : problem.body) {
    const Summary::Kind known =
        command.kind == Kind::While ? summaries[command.index].kind : Summary::Kind::None;
    if (&command == &problem.body.back() &&
        (known == Summary::Kind::Bound || known == Summary::Kind::Exact) &&
        problem.loops[command.index].invariant->post) {
      post_loop_ = command.index;
      exact_ = known == Summary::Kind::Exact;
    } else {
      paths_ = executor_.run(context, command, std::move(paths_));
    }
  }
  exact_ = exact_ && executor_.is_exact();
}

Expr Output::rejected() {
  const Problem& problem = model_.problem();
  if (rejected_) return *rejected_;
  if (!contains(problem, problem.body, Kind::Observe)) return *(rejected_ = 0);
  if (post_loop_ && contains(problem, problem.loops[*post_loop_].body, Kind::Observe)) {
    throw Unsupported("an invariant with post does not say how often the loop's runs are rejected");
  }
  // Without loops and abort, every run that does not reach the end was rejected.
  return *(rejected_ = executor_.keeps_rejected ? executor_.rejected(context_)
                                                : input_mass_ - mass(context_, paths_));
}

Expr Output::terminating_mass() {
  if (!post_loop_) return mass(context_, paths_) + rejected();
  if (!mass_is_termination(model_.problem(), *post_loop_)) {
    throw Unsupported("an invariant with this post says nothing about termination");
  }
  const Expr bound = expected_invariant(model_, context_, *post_loop_, paths_);
  return constant_term(context_, bound) + rejected();
}

Value Output::normalised(const std::function<Expr()>& sum) {
  try {
    const Expr accepted = 1 - rejected();
    if (context_.is_positive(accepted)) return {Value::Kind::Finite, aligned(context_, sum() / accepted)};
    if (exact_) throw Fault("every run is rejected, so a query has no answer", {});
    return {Value::Kind::Infinite, {}, true};
  } catch (const Diverges& reason) {
    if (exact_ && !reason.certain) throw;
  }
  return {Value::Kind::Infinite, {}};
}

Value Output::expected(const Query& query, const Function& function) {
  if (!post_loop_) return normalised([&] { return expectation(context_, paths_, function); });
  const Term& post = *model_.problem().loops[*post_loop_].invariant->post;
  if (is_about(query, post)) {
    return normalised(
        [&] { return constant_term(context_, expected_invariant(model_, context_, *post_loop_, paths_)); });
  }
  std::set<std::size_t> asked =
      query.term ? variables_in(*query.term) : std::set(query.variables.begin(), query.variables.end());
  for (std::size_t i = 0; i < model_.variables().size() && query.kind == Query::Kind::Pgf; ++i)
    asked.insert(i);
  std::set<std::size_t> kept;
  if (!is_marginal(post, kept) || !std::ranges::includes(kept, asked)) {
    throw Unsupported("the invariant's post is about something else");
  }
  return normalised([&] {
    return expectation(context_, through_invariant(model_, context_, *post_loop_, paths_).first, function);
  });
}

Value Output::moment(const Query& query, long order) {
  return expected(query, [&](const Context& context, const State& state) {
    try {
      Evaluator evaluator(model_, context, state);
      if (query.kind == Query::Kind::Probability) return Expr(evaluator.holds(*query.term) ? 1 : 0);
      const Expr value = evaluator.value(*query.term);
      if (!context.is_nonnegative(value)) throw Undefined("the value of the query's expression is negative");
      return value.pow(order);
    } catch (const Undefined& reason) {
      if (!exact_) throw Unsupported(std::string("at a state that the bound allows: ") + reason.what());
      throw Fault(reason.what(), reason.location.source ? reason.location : query.term->location);
    }
  });
}

Value Output::marginal(const Query& query, const std::vector<std::size_t>& variables) {
  return expected(query, [&](const Context& context, const State& state) {
    State kept(state.size());
    for (const std::size_t variable : variables) kept[variable] = state[variable];
    return model_.monomial(context, kept);
  });
}

Value Output::answer(const Query& query) {
  if (!exact_ && (query.kind == Query::Kind::Variance || query.kind == Query::Kind::Independent)) {
    throw Unsupported("an upper bound does not settle this");
  }
  switch (query.kind) {
    case Query::Kind::Pgf: {
      std::vector<std::size_t> all(model_.variables().size());
      std::iota(all.begin(), all.end(), 0);
      return marginal(query, all);
    }
    case Query::Kind::Mass:
    case Query::Kind::Marginal:
      return marginal(query, query.variables);
    case Query::Kind::Probability:
    case Query::Kind::Expectation:
      return moment(query, 1);
    case Query::Kind::Variance: {
      Value second = moment(query, 2);
      if (second.kind == Value::Kind::Finite)
        second.formula = second.formula - moment(query, 1).formula.pow(2);
      return second;
    }
    case Query::Kind::Independent: {
      // Among the terminating runs: each marginal is divided by their mass.
      const Expr whole = marginal(query, {}).formula;
      Expr joint =
          marginal(query, query.variables).formula * whole.pow(static_cast<long>(query.variables.size()));
      Expr product = whole;
      for (const std::size_t variable : query.variables)
        product = product * marginal(query, {variable}).formula;
      if (std::set(query.variables.begin(), query.variables.end()).size() < query.variables.size()) {
        throw Unsupported("a variable is named twice");
      }
      return {is_zero(context_, joint - product) ? Value::Kind::True : Value::Kind::False, {}};
    }
  }
  throw std::logic_error("unknown query");
}

}  // namespace pgf
