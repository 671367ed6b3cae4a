#include "semantics/execution/chain.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "frontend/walk.hpp"
#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/execution/invariant.hpp"

namespace pgf {
namespace {

constexpr std::size_t kMaxStates = 2000000;

class Explorer {
 public:
  Explorer(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop)
      : model_(model),
        summaries_(summaries),
        loop_(loop),
        counters_(summaries[loop].counters),
        context_(context) {
    for (std::size_t i = 0; i < counters_.size(); ++i) {
      symbols_.push_back(context_.fresh(Symbol::Kind::Natural, "c"));
      context_ = context_.with(symbols_.back());
    }
    const Block& body = model.problem().loops[loop].body;
    may_lose_mass_ = contains(model.problem(), body, Command::Kind::Abort) ||
                     contains(model.problem(), body, Command::Kind::While);
  }

  Chain explore(const std::vector<State>& starts, std::size_t most_ending) {
    for (const State& start : starts) index_of(start);
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      visit(i);
      if (i > most_ending && std::has_single_bit(i) && mark_those_that_can_end() > most_ending)
        throw TooLarge("a chain has more states than any solution of the proof");
    }
    mark_those_that_can_end();
    std::vector<std::size_t> rank(nodes_.size());
    Chain chain;
    for (const auto& entry : indices_) {
      rank[entry.second] = chain.nodes.size();
      chain.nodes.push_back(std::move(nodes_[entry.second]));
    }
    for (Chain::Node& node : chain.nodes) {
      for (auto& edge : node.edges) edge.first = rank[edge.first];
    }
    return chain;
  }

 private:
  std::size_t index_of(const State& state) {
    const auto [entry, added] = indices_.try_emplace(state, nodes_.size());
    if (added) nodes_.emplace_back().state = state;
    if (nodes_.size() > kMaxStates) throw TooLarge("a loop reaches more than 2,000,000 states");
    return entry->second;
  }

  void require_no_counter(const Expr& value) const {
    if (std::ranges::any_of(symbols_, [&](Symbol counter) { return value.depends_on(counter); })) {
      throw Unsupported("a round depends on the value of a counter");
    }
  }

  /// Moves what the path adds to the counters into its weight.
  Expr take_increments(Path& path) const {
    Expr gained = 1;
    const Context inner = context_with_draws(context_, path);
    for (std::size_t i = 0; i < counters_.size(); ++i) {
      const Poly increment = std::exchange(path.state[counters_[i]], 0) - symbols_[i];
      require_no_counter(increment);
      if (!inner.holds(Constraint(increment))) throw Unsupported("a round may lower a counter");
      if (!increment.is_zero())
        gained = gained * power(inner, model_.indeterminates()[counters_[i]], increment);
    }
    for (const Poly& entry : path.state) {
      require_no_counter(entry);
      if (std::ranges::any_of(path.draws, [&](const Draw& draw) { return entry.depends_on(draw.value); })) {
        throw Unsupported("a round leads to infinitely many states");
      }
    }
    require_no_counter(path.weight);
    return total(inner, weighed(inner, path, gained));
  }

  void visit(std::size_t index) {
    State state = nodes_[index].state;
    for (std::size_t i = 0; i < counters_.size(); ++i) state[counters_[i]] = symbols_[i];
    if (!guard_holds(model_, context_, loop_, state)) {
      nodes_[index].is_final = true;
      return;
    }
    Executor executor(model_, summaries_);
    Paths ends = executor.run(context_, model_.problem().loops[loop_].body, {{1, std::move(state), {}}});
    if (!executor.is_exact()) throw Unsupported("a chain needs exact results for its inner loops");
    const Expr rejected = executor.rejected(context_);
    require_no_counter(rejected);
    const bool aborts = may_lose_mass_ && !is_zero(context_, mass(context_, ends) + rejected - 1);
    std::map<State, Expr> targets;
    for (Path& end : ends) {
      const Expr weight = take_increments(end);
      Expr& sum = targets[end.state];
      sum = sum + weight;
    }
    LinearSystem::Edges edges;
    for (auto& [target, weight] : targets) {
      if (!is_zero(context_, weight)) edges.emplace_back(index_of(target), std::move(weight));
    }
    Chain::Node& node = nodes_[index];
    node.edges = std::move(edges);
    node.rejected = is_zero(context_, rejected) ? Expr() : rejected;
    node.aborts = aborts;
  }

  /// Returns their number.
  std::size_t mark_those_that_can_end() {
    std::vector<std::vector<std::size_t>> sources(nodes_.size());
    std::vector<std::size_t> pending;
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      nodes_[i].can_end = false;
      for (const auto& edge : nodes_[i].edges) sources[edge.first].push_back(i);
      if (nodes_[i].is_final || !nodes_[i].rejected.is_zero()) pending.push_back(i);
    }
    while (!pending.empty()) {
      const std::size_t i = pending.back();
      pending.pop_back();
      if (!std::exchange(nodes_[i].can_end, true))
        pending.insert(pending.end(), sources[i].begin(), sources[i].end());
    }
    return static_cast<std::size_t>(std::ranges::count_if(nodes_, &Chain::Node::can_end));
  }

  const Model& model_;
  const Summaries& summaries_;
  std::size_t loop_;
  const std::vector<std::size_t>& counters_;
  Context context_;
  std::vector<Symbol> symbols_;
  bool may_lose_mass_ = false;
  std::vector<Chain::Node> nodes_;
  std::map<State, std::size_t> indices_;
};

/// Then exploring asks the context nothing.
bool is_self_contained(const Model& model, std::size_t loop, const std::vector<State>& starts) {
  bool plain = model.parameters().empty();
  for (const State& start : starts) plain = plain && std::ranges::all_of(start, &Poly::is_constant);
  for_each_command(model.problem(), model.problem().loops[loop].body, [&](const Command& command) {
    plain = plain && command.kind != Command::Kind::While &&
            !(command.term && mentions(*command.term, Op::Series));
  });
  return plain;
}

}  // namespace

std::shared_ptr<const Chain> explore_chain(const Model& model, const Summaries& summaries,
                                           const Context& context, std::size_t loop,
                                           const std::vector<State>& starts, std::size_t most_ending) {
  const auto explore = [&] {
    return std::make_shared<const Chain>(
        Explorer(model, summaries, context, loop).explore(starts, most_ending));
  };
  // In a context with hypotheses, a counter might have been decided by the context's being empty.
  if (!context.hypotheses().empty() || !is_self_contained(model, loop, starts)) return explore();
  auto& known = model.known_chains()[{loop, summaries[loop].counters, starts}];
  if (!known) known = explore();
  return known;
}

}  // namespace pgf
