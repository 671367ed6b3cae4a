// A loop's output from the expected visits to the states of its chain. Every state in the system can reach
// an end, so the powers of its matrix tend to 0, and the system has exactly one solution.
#include <algorithm>

#include "semantics/closed_form/substitute.hpp"
#include "semantics/execution/chain.hpp"
#include "semantics/execution/invariant.hpp"

namespace pgf {
namespace {

/// Paths that enter together: they differ only in the chain's state, and have no draws. Or a single path.
struct Entry {
  Path base;  // With the counters' values, and 0 elsewhere.
  std::map<State, Expr> starts;
};

std::vector<Entry> entries_of(const Paths& paths, const std::vector<std::size_t>& counters) {
  std::vector<Entry> entries;
  std::map<State, std::size_t> shared;
  for (const Path& path : paths) {
    State start = path.state;
    State values(start.size());
    for (const std::size_t counter : counters) std::swap(start[counter], values[counter]);
    for (const Draw& draw : path.draws) {
      if (std::ranges::any_of(start, [&](const Poly& value) { return value.depends_on(draw.value); })) {
        throw Unsupported("the loop is entered in infinitely many states");
      }
    }
    if (!path.draws.empty()) {
      entries.push_back({{path.weight, values, path.draws, path.moments}, {{start, 1}}});
      continue;
    }
    const auto [found, added] = shared.try_emplace(values, entries.size());
    if (added) entries.push_back({{1, values, {}}, {}});
    Expr& weight = entries[found->second].starts[start];
    weight = weight + path.weight;
  }
  return entries;
}

/// Rewrites weights in powers of X - 1 for each counter's X, if only moments are wanted.
class Moments {
 public:
  Moments(const Model& model, const Context& context, const Chain& chain, std::optional<long> order)
      : context_(context) {
    for (const Chain::Node& node : chain.nodes) {
      for (const auto& edge : node.edges) shifted_.try_emplace(edge.second);
    }
    for (std::size_t i = 0; i < model.indeterminates().size(); ++i) {
      const Symbol x = model.indeterminates()[i];
      if (std::ranges::none_of(shifted_, [&](const auto& entry) { return entry.first.depends_on(x); }))
        continue;
      if (!std::ranges::all_of(shifted_, [&](const auto& entry) { return entry.first.is_polynomial_in(x); }))
        order.reset();
      changed.push_back(i);
      system.small.push_back(x);
    }
    if (!order) {
      changed.clear();
      system.small.clear();
    }
    system.order = order.value_or(0);
    for (auto& [weight, image] : shifted_) image = around_one(weight);
  }

  [[nodiscard]] const Expr& of(const Expr& weight) const { return shifted_.at(weight); }

  [[nodiscard]] Expr moved(const Expr& value, long by) const {
    Substitution shift;
    for (const Symbol x : system.small) shift.emplace(x, Expr(x) + by);
    return substitute(context_, value, shift);
  }

  std::vector<std::size_t> changed;
  LinearSystem system;

 private:
  /// By Taylor's formula, so that a large increment is not expanded.
  [[nodiscard]] Expr around_one(const Expr& weight) const {
    Poly result = weight.numerator();
    for (const Symbol x : system.small) {
      std::vector<Poly> terms;
      for (long k = 0; k <= system.order && !result.is_zero(); ++k) {
        terms.push_back(result.replace(x, 1) * Poly(x).pow(k));
        result = result.derivative(x) * Rational(1, k + 1);
      }
      result = Poly::sum(std::move(terms));
    }
    return system.truncated({result, weight.denominator()});
  }

  const Context& context_;
  std::map<Expr, Expr> shifted_;
};

}  // namespace

std::vector<std::shared_ptr<const Chain>> Executor::chains_from(const Context& context, std::size_t loop,
                                                                const Paths& paths, std::size_t most_ending) {
  std::vector<std::shared_ptr<const Chain>> chains;
  for (const Entry& entry : entries_of(paths, summaries_[loop].counters)) {
    std::vector<State> starts;
    for (const auto& start : entry.starts) starts.push_back(start.first);
    chains.push_back(explore_chain(model_, summaries_, context, loop, starts, most_ending));
    const auto may_not_end = [](const Chain::Node& node) { return !node.can_end || node.aborts; };
    if (std::ranges::any_of(chains.back()->nodes, may_not_end)) diverge(context, {entry.base});
  }
  return chains;
}

Paths Executor::run_chain(const Context& context, std::size_t loop, Paths paths) {
  auto [entering, result] = split(context, *model_.problem().loops[loop].guard, std::move(paths));
  const auto chains = chains_from(context, loop, entering, context.judge().most_unknowns());
  auto next_chain = chains.begin();
  for (const Entry& entry : entries_of(entering, summaries_[loop].counters)) {
    const std::vector<Chain::Node>& nodes = (*next_chain)->nodes;
    Moments counting(model_, context, **next_chain++, moments);
    LinearSystem& system = counting.system;
    std::vector<std::size_t> rows(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (!nodes[i].can_end) continue;
      rows[i] = system.start.size();
      const auto start = entry.starts.find(nodes[i].state);
      system.start.push_back(start == entry.starts.end() ? Expr() : start->second);
    }
    for (const Chain::Node& node : nodes) {
      if (!node.can_end) continue;
      LinearSystem::Edges& edges = system.edges.emplace_back();
      for (const auto& [target, weight] : node.edges) {
        if (nodes[target].can_end) edges.emplace_back(rows[target], counting.of(weight));
      }
    }
    const std::vector<Expr> visits = context.judge().solve(context, system);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (!nodes[i].is_final && nodes[i].rejected.is_zero()) continue;
      Path from = entry.base;
      for (std::size_t v = 0; v < from.state.size(); ++v) from.state[v] = from.state[v] + nodes[i].state[v];
      const Expr series = counting.moved(visits[rows[i]], -1) * (nodes[i].is_final ? 1 : nodes[i].rejected);
      Paths ends{continued(model_, context, std::move(from), series, counting.changed, system.order)};
      if (nodes[i].is_final) {
        append(result, std::move(ends));
      } else {
        reject(std::move(ends));
      }
    }
  }
  return std::move(result);
}

}  // namespace pgf
