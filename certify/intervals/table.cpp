// Grows the table: best first, by the expected visits to a state times the bound on its value.
#include "certify/intervals/table.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "certify/intervals/numbers.hpp"

namespace pgf::intervals {
namespace {

/// Stands in for each n, where a polynomial's size is needed.
constexpr long kTypicalCount = 20;
constexpr std::size_t kMaxMonomials = 60;
/// Keeps the visits to a cycle finite that is never left.
constexpr Real kLeak = 1e-9;
constexpr long kMaxBits = 4096;

}  // namespace

Table::Table(const Task& task, Folding folding, long depth, std::vector<Remainder> remainders)
    : task_(task), folding_(std::move(folding)), depth_(depth), remainders_(std::move(remainders)) {
  nodes_.emplace_back().visits = 1;
  add_row(0);
}

std::size_t Table::monomial_index(const Poly& monomial) {
  const auto index = static_cast<std::size_t>(std::ranges::find(monomials_, monomial) - monomials_.begin());
  if (index >= kMaxMonomials) throw Misfit(monomial);
  if (index == monomials_.size()) monomials_.push_back(monomial);
  return index;
}

Table::Polynomial Table::polynomial_of(const Expr& value) {
  const auto is_count = [&](Symbol symbol) { return std::ranges::count(folding_.symbols(), symbol) > 0; };
  Polynomial result;
  for (const auto& [monomial, part] : value.numerator().collect(is_count)) {
    const Expr coefficient(part, value.denominator());
    if (std::ranges::any_of(coefficient.variables(), is_count)) throw Misfit(coefficient);
    if (!coefficient.is_zero()) result.emplace_back(monomial_index(monomial), to_real(coefficient));
  }
  return result;
}

void Table::bound(Node& node) {
  const Context& context = folding_.context();
  const std::vector<Leg::Arrival> itself{
      {node.cell.loop, {1, node.row ? State() : folding_.state_of(node.cell), {}}}};
  Expr sum;
  for (const Leg::Arrival& arrival : node.row ? node.tails : itself) {
    sum = sum + (remainders_.empty() ? mass(context, {arrival.path})
                                     : remaining(task_.model, context, remainders_[arrival.loop], arrival));
  }
  node.bound = polynomial_of(sum);
  std::erase_if(node.bound, [](const auto& term) { return term.second < 0; });
  node.stake = 0;
  for (const auto& [monomial, coefficient] : node.bound)
    node.stake += coefficient * std::pow(Real{kTypicalCount}, monomials_[monomial].total_degree());
}

void Table::set_remainders(std::vector<Remainder> remainders) {
  remainders_ = std::move(remainders);
  for (Node& node : nodes_) bound(node);
}

std::size_t Table::node_at(const Cell& cell) {
  const auto [entry, added] = indices_.try_emplace(cell, nodes_.size());
  if (added) {
    nodes_.emplace_back().cell = cell;
    bound(nodes_.back());
  }
  return entry->second;
}

void Table::add_row(std::size_t index) {
  const Context& context = folding_.context();
  Node& node = nodes_[index];
  Leg leg = index == 0 ? task_.legs.first(context, task_.input)
                       : task_.legs.from(context, node.cell.loop, folding_.state_of(node.cell));
  const Expr reward = earned(task_.model, context, task_.reward, leg);
  node.earned = polynomial_of(reward);
  if (std::ranges::any_of(node.earned, [](const auto& term) { return term.second < 0; }))
    throw Misfit(reward);
  for (Leg::Arrival& arrival : folding_.listed(std::move(leg.arrivals), depth_)) {
    if (!arrival.path.draws.empty()) {
      node.tails.push_back(std::move(arrival));
      continue;
    }
    const Folding::Place place = folding_.place_of(arrival);
    if (place.misfit) throw Misfit(*place.misfit);
    if (!arrival.path.weight.variables().empty()) throw Misfit(arrival.path.weight);
    for (const auto& [symbol, count] : place.counts) {
      if (count.numerator().total_degree() > 1 || std::ranges::any_of(count.symbols(), &Symbol::is_atom))
        throw Misfit(count);
    }
    const Move move{node_at(place.cell), counts_.try_emplace(place.counts, counts_.size()).first->second,
                    to_real(arrival.path.weight)};
    if (!nodes_[move.target].row) nodes_[move.target].visits += node.visits * move.weight;
    node.moves.push_back(move);
  }
  node.row = rows_.size();
  rows_.push_back(index);
  bound(node);
}

void Table::grow_to(std::size_t rows) {
  std::priority_queue<std::pair<Real, std::size_t>> queue;
  const auto offer = [&](std::size_t index) {
    const Node& node = nodes_[index];
    const bool is_huge =
        std::ranges::any_of(node.cell.values, [](const Rational& v) { return v.bits() > kMaxBits; });
    if (!node.row && node.visits * node.stake > 0 && !is_huge) queue.emplace(node.visits * node.stake, index);
  };
  for (std::size_t index = 0; index < nodes_.size(); ++index) offer(index);
  while (size() < rows && !queue.empty()) {
    const std::size_t index = queue.top().second;
    queue.pop();
    if (nodes_[index].row) continue;
    add_row(index);
    for (const Move& move : nodes_[index].moves) offer(move.target);
  }
  count_visits();
}

void Table::count_visits() {
  Matrix inflow(rows_.size());
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    for (const Move& move : nodes_[rows_[row]].moves) {
      if (const auto target = nodes_[move.target].row) inflow[*target].emplace_back(row, move.weight);
    }
  }
  Vector start{1};
  start.resize(rows_.size());
  const auto visits = solve_with_margin(inflow, start, -kLeak);
  if (!visits) throw TooLarge("the equations for the unrolled states are too hard");
  for (Node& node : nodes_) node.visits = node.row ? (*visits)[*node.row] : 0;
  for (const std::size_t index : rows_) {
    for (const Move& move : nodes_[index].moves) {
      if (!nodes_[move.target].row) nodes_[move.target].visits += nodes_[index].visits * move.weight;
    }
  }
}

Real Table::frontier_gap() const {
  Real gap = 0;
  for (const Node& node : nodes_) gap += node.row ? 0 : node.visits * node.stake;
  return gap;
}

Real Table::tail_gap() const {
  Real gap = 0;
  for (const Node& node : nodes_) gap += node.row ? node.visits * node.stake : 0;
  return gap;
}

std::vector<Leg::Arrival> Table::frontier(std::size_t count) const {
  std::vector<const Node*> open;
  for (const Node& node : nodes_) {
    if (!node.row) open.push_back(&node);
  }
  std::ranges::stable_sort(open, std::greater<>(), &Node::visits);
  open.resize(std::min(count, open.size()));
  std::vector<Leg::Arrival> result;
  for (const Node* node : open) {
    State state = folding_.state_of(node->cell);
    for (Poly& value : state) {
      for (const Symbol symbol : folding_.symbols()) value = value.replace(symbol, kTypicalCount);
    }
    result.push_back({node->cell.loop, {to_rational(node->visits), std::move(state), {}}});
  }
  return result;
}

}  // namespace pgf::intervals
