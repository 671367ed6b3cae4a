#include "certify/synthesis/solution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "certify/synthesis/linear.hpp"

namespace pgf::synthesis {
namespace {

/// The nodes in groups that no step of the tail joins.
std::vector<std::vector<std::size_t>> components_of(const std::vector<Node>& nodes, Symbol block) {
  std::vector<std::size_t> group(nodes.size());
  std::iota(group.begin(), group.end(), 0);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const auto join = [&](std::size_t j) {
      std::ranges::replace(group, std::size_t{group[j]}, std::size_t{group[i]});
    };
    for (const auto& [target, weight] : nodes[i].tail.relative) join(target);
    for (const auto& [target, weight] : nodes[i].tail.absolute) {
      if (!terms_of(weight) && weight.depends_on(block)) join(target);
    }
  }
  std::vector<std::vector<std::size_t>> components(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) components[group[i]].push_back(i);
  std::erase_if(components, [](const auto& members) { return members.empty(); });
  return components;
}

class NodeSolver {
 public:
  NodeSolver(const Sites& sites, const std::vector<Node>& nodes)
      : sites_(sites), grid_(sites.grid), nodes_(nodes), values_(nodes.size()) {}

  void run(Solved& result) && {
    if (grid_.level()) {
      for (const auto& members : components_of(nodes_, block())) solve_tail(members);
    }
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      for (const auto& entry : nodes_[node].blocks)
        values_[node].blocks[entry.first] = before(node, entry.first);
    }
    std::vector<Expr> equations;
    // Writing an equation may add unknowns.
    while (equations.size() < wanted_.size()) {
      const auto [node, weight] = wanted_[equations.size()];
      result.unknowns.push_back(unknown("u", equations.size()));
      const auto known = deferred_.find(equations.size());
      result.right_sides.push_back(known == deferred_.end() ? right_side(node, weight) : known->second);
      equations.push_back(result.unknowns.back() - result.right_sides.back());
    }
    const auto solution = solve_linear(grid_.context(), equations, result.unknowns);
    if (!solution) throw Obstacle("the equations for its first values have no solution");
    result.values = with_unknowns(values_, *solution);
    result.open = std::move(values_);
  }

 private:
  [[nodiscard]] Symbol block() const { return grid_.axes()[grid_.level()->axis].index; }

  [[nodiscard]] Recurrence empty_recurrence(std::size_t node) const {
    const auto is_tail = [&](const Site& site) { return site.mode == nodes_[node].mode && !site.block; };
    const auto site = std::ranges::find_if(sites_.sites, is_tail);
    return {site == sites_.sites.end() ? grid_.context() : site->place.context, block()};
  }

  /// Stands for the node's values, weighted by block.
  Expr unknown_for(std::size_t node, const Expr& weight) {
    const auto [entry, added] = numbers_.try_emplace({node, weight}, wanted_.size());
    if (added) wanted_.push_back(entry->first);
    return unknown("u", entry->second);
  }

  Expr before(std::size_t node, long block) {
    return block < 0 && !nodes_[node].blocks.contains(block) ? 0 : unknown_for(node, Expr(step()).pow(block));
  }

  std::vector<Expr> defer(const std::vector<Weights>& weights, const std::vector<Expr>& constants) {
    const std::size_t first = wanted_.size();
    wanted_.resize(first + weights.size());
    const auto symbol = [&](std::size_t i) { return Expr(unknown("u", first + i)); };
    std::vector<Expr> symbols;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      deferred_.emplace(first + i, constants[i] + mixture(weights[i], symbol));
      symbols.push_back(symbol(i));
    }
    return symbols;
  }

  Expr after_jump(std::size_t node, const Expr& weight) {
    const auto all = terms_of(weight);
    const auto [terms, rest] = all ? std::pair(*all, Expr()) : split_at_zero(grid_.context(), weight);
    Expr sum = rest.is_zero() ? 0 : unknown_for(node, rest);
    for (const auto& [block, part] : terms) sum = sum + part * before(node, block);
    return sum;
  }

  Expr right_side(std::size_t node, const Expr& weight) {
    const auto terms = terms_of(weight);
    if (terms && terms->begin()->first < 0) {
      const Equation& equation = nodes_[node].blocks.at(terms->begin()->first);
      Expr sum = equation.source;
      for (const auto& [target, jump] : equation.absolute) sum = sum + after_jump(target, jump);
      return sum;
    }
    const Recurrence recurrence = empty_recurrence(node);
    if (terms) return recurrence.value_at(values_[node].tail, terms->begin()->first);
    Expr sum;
    for (const auto& [base, factor] : values_[node].tail)
      sum = sum + recurrence.value_at({{1, recurrence.applied(weight, base, factor)}}, 0);
    return sum;
  }

  void solve_tail(const std::vector<std::size_t>& members) {
    const auto local = [&](std::size_t node) {
      return static_cast<std::size_t>(std::ranges::find(members, node) - members.begin());
    };
    Recurrence recurrence = empty_recurrence(members[0]);
    recurrence.before = [&](std::size_t node, long block) { return before(members[node], block); };
    recurrence.deferred = [&](const auto& weights, const auto& constants) {
      return defer(weights, constants);
    };
    std::vector<Weights> jumps(members.size());
    bool branches = false;
    for (const std::size_t node : members) {
      const Equation& tail = nodes_[node].tail;
      Weights& steps = recurrence.steps.emplace_back();
      for (const auto& [target, weight] : tail.relative) steps.emplace(local(target), weight);
      Expr source = tail.source;
      for (const auto& [target, weight] : tail.absolute) {
        const bool scales = !terms_of(weight) && weight.depends_on(block());
        if (scales) jumps[local(node)].emplace(local(target), weight);
        if (!scales) source = source + after_jump(target, weight);
        branches = branches || scales;
      }
      recurrence.sources.push_back(std::move(source));
    }
    Sequences found = branches ? by_generations(recurrence, jumps) : std::nullopt;
    for (const auto technique : {by_first_passage, by_roots, by_products, by_birth_and_death}) {
      try {
        if (!found && !branches) found = technique(recurrence);
      } catch (const Unsupported&) {  // Another may apply.
      } catch (const Undefined&) {
      } catch (const Undecided& open) {
        if (!is_about_parameters(recurrence.context, open)) continue;
        if (std::ranges::any_of(open.poly.symbols(), &Symbol::is_atom))
          throw Obstacle("its chance of ending is an irrational function of the parameters");
        throw;
      }
    }
    if (!found) throw Obstacle(obstacle_of(recurrence, branches));
    for (std::size_t i = 0; i < members.size(); ++i) values_[members[i]].tail = std::move((*found)[i]);
  }

  [[nodiscard]] std::string obstacle_of(const Recurrence& recurrence, bool branches) const {
    const std::string name = grid_.model().show(grid_.axes()[grid_.level()->axis].form);
    if (branches) return fmt::format("the steps of {} grow with its value", name);
    if (!recurrence.has_constant_steps()) {
      return fmt::format(
          "its probabilities or increments depend on {}, and that recurrence has no closed form here", name);
    }
    return fmt::format(
        "{} can fall by more than one step or into different modes, and the roots of that recurrence have no "
        "closed form",
        name);
  }

  const Sites& sites_;
  const Grid& grid_;
  const std::vector<Node>& nodes_;
  std::vector<Values> values_;
  std::vector<std::pair<std::size_t, Expr>> wanted_;
  std::map<std::pair<std::size_t, Expr>, std::size_t> numbers_;
  std::map<std::size_t, Expr> deferred_;  // The right sides of unknowns that are no node's values.
};

}  // namespace

Solved solved(Sites sites) {
  Solved result{std::move(sites)};
  result.nodes = equations_of(result.sites);
  NodeSolver(result.sites, result.nodes).run(result);
  return result;
}

std::vector<Values> with_unknowns(std::vector<Values> values, const Substitution& unknowns) {
  for (Values& node : values) {
    for (auto& entry : node.blocks) entry.second = replaced(entry.second, unknowns);
    for (auto& entry : node.tail) entry.second = replaced(entry.second, unknowns);
    std::erase_if(node.tail, [](const auto& entry) { return entry.second.is_zero(); });
  }
  return values;
}

}  // namespace pgf::synthesis
