// Markowitz's order keeps the graph sparse. It takes states without predecessors first, so strongly
// connected components are solved one at a time.
#include "certify/elimination.hpp"

#include <map>
#include <set>

namespace pgf {
namespace {

class Elimination {
 public:
  explicit Elimination(const std::vector<LinearSystem::Edges>& edges)
      : out_(edges.size()), in_(edges.size()) {
    for (std::size_t i = 0; i < edges.size(); ++i) {
      for (const auto& [j, weight] : edges[i]) add(i, j, weight);
    }
    std::vector<std::size_t> costs(edges.size());
    std::set<std::pair<std::size_t, std::size_t>> queue;
    for (std::size_t i = 0; i < edges.size(); ++i) queue.emplace(costs[i] = cost(i), i);
    while (!queue.empty()) {
      const std::size_t state = queue.extract(queue.begin()).value().second;
      const Pivot& pivot = eliminate(state);
      for (const auto* neighbours : {&pivot.sources, &pivot.targets}) {
        for (const auto& [other, weight] : *neighbours) {
          queue.erase({costs[other], other});
          queue.emplace(costs[other] = cost(other), other);
        }
      }
    }
  }

  [[nodiscard]] std::vector<Expr> solve(std::vector<Expr> values) const {
    for (const Pivot& pivot : pivots_) {
      if (values[pivot.state].is_zero()) continue;
      for (const auto& [target, weight] : pivot.targets)
        values[target] = values[target] + values[pivot.state] * weight;
    }
    for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
      Expr& value = values[pivot->state];
      for (const auto& [source, weight] : pivot->sources) value = value + values[source] * weight;
      value = value * pivot->returns;
    }
    return values;
  }

 private:
  struct Pivot {
    std::size_t state;
    Expr returns;  // 1/(1 - the weight of its loop)
    LinearSystem::Edges sources;
    LinearSystem::Edges targets;  // Times `returns`.
  };

  void add(std::size_t from, std::size_t to, const Expr& weight) {
    Expr& sum = out_[from][to];
    sum = sum + weight;
    if (from != to) in_[to].insert(from);
  }

  [[nodiscard]] std::size_t cost(std::size_t state) const {
    return in_[state].size() * (out_[state].size() - out_[state].count(state));
  }

  const Pivot& eliminate(std::size_t state) {
    Pivot pivot{state, Expr(1) / (1 - out_[state][state]), {}, {}};
    out_[state].erase(state);
    for (const auto& [target, weight] : std::exchange(out_[state], {})) {
      pivot.targets.emplace_back(target, weight * pivot.returns);
      in_[target].erase(state);
    }
    for (const std::size_t source : std::exchange(in_[state], {})) {
      const Expr weight = out_[source].extract(state).mapped();
      Budget::spend(static_cast<long>(pivot.targets.size()));
      for (const auto& [target, onward] : pivot.targets) add(source, target, weight * onward);
      pivot.sources.emplace_back(source, weight);
    }
    return pivots_.emplace_back(std::move(pivot));
  }

  std::vector<std::map<std::size_t, Expr>> out_;
  std::vector<std::set<std::size_t>> in_;
  std::vector<Pivot> pivots_;
};

}  // namespace

std::vector<Expr> solve_by_elimination(const LinearSystem& system) {
  if (system.small.empty() || system.order == 0) return Elimination(system.edges).solve(system.start);
  // The constant terms are factored once. Each further order is one more solve with them.
  LinearSystem constant_terms = {{}, {}, system.small, 0};
  std::vector<LinearSystem::Edges> constant(system.edges.size());
  std::vector<LinearSystem::Edges> higher(system.edges.size());
  std::map<Expr, std::pair<Expr, Expr>> parts;
  for (std::size_t i = 0; i < system.edges.size(); ++i) {
    for (const auto& [target, weight] : system.edges[i]) {
      const auto [entry, added] = parts.try_emplace(weight);
      if (added)
        entry->second = {constant_terms.truncated(weight), weight - constant_terms.truncated(weight)};
      constant[i].emplace_back(target, entry->second.first);
      if (!entry->second.second.is_zero()) higher[i].emplace_back(target, entry->second.second);
    }
  }
  const Elimination elimination(constant);
  std::vector<Expr> values = elimination.solve(system.start);
  std::vector<Expr> change = values;
  for (long order = 1; order <= system.order; ++order) {
    std::vector<Expr> inflow(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      for (const auto& [target, weight] : higher[i])
        inflow[target] = inflow[target] + system.truncated(change[i] * weight);
    }
    change = elimination.solve(std::move(inflow));
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = values[i] + change[i];
  }
  return values;
}

}  // namespace pgf
