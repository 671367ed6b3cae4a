// Starts with the monomials of the final states, and pulls each monomial back through the moves that lead to
// its mode. Counters, untouched variables, resets and copies all need no more than that.
#include "certify/synthesis/equations.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "semantics/closed_form/functions.hpp"
#include "semantics/closed_form/series.hpp"

namespace pgf::synthesis {
namespace {

constexpr std::size_t kMaxMonomialsInMode = 12;

/// The terms that mention one of the symbols.
Poly part_with(const Poly& poly, const std::vector<Symbol>& symbols) {
  std::vector<Poly> terms;
  for (const Poly::Term& term : poly.terms()) {
    Poly single(term);
    if (std::ranges::any_of(symbols, [&](Symbol symbol) { return single.depends_on(symbol); }))
      terms.push_back(std::move(single));
  }
  return Poly::sum(std::move(terms));
}

class Builder {
 public:
  explicit Builder(const Sites& sites) : sites_(sites.sites), grid_(sites.grid), model_(grid_.model()) {
    for (std::size_t i = 0; i < grid_.axes().size(); ++i) {
      if (grid_.level() && grid_.level()->axis == i) {
        level_ = grid_.axes()[i].index;
      } else {
        indices_.push_back(grid_.axes()[i].index);
      }
    }
  }

  std::vector<Node> run(bool mass_only) && {
    std::multimap<std::size_t, std::pair<const Site*, const Move*>> arrivals;
    for (const Site& site : sites_) {
      for (const Move& move : site.moves) {
        if (move.kind == Move::Kind::Continues) {
          arrivals.emplace(move.target.cell, std::pair(&site, &move));
          continue;
        }
        const bool ends = move.kind == Move::Kind::Ends;
        auto [equation, weight] =
            pulled(site, move.path, ends && !mass_only ? move.path.state : State(move.path.state.size()), 0);
        equation->source = equation->source + (ends ? weight : weight * model_.reject());
      }
    }
    for (std::size_t target = 0; target < nodes_.size(); ++target) {
      for (auto [entry, end] = arrivals.equal_range(nodes_[target].mode); entry != end; ++entry)
        add_edge(*entry->second.first, *entry->second.second, target);
    }
    return std::move(nodes_);
  }

 private:
  void add_edge(const Site& site, const Move& move, std::size_t target) {
    State exponents = nodes_[target].exponents;
    for (Poly& exponent : exponents) exponent = replace(exponent, move.target.indices).numerator();
    Poly block = level_ ? move.target.indices.at(*level_).numerator() : -1;
    const auto scales_draw = [&](Symbol s) { return s.is_atom() && s.depends_on(*level_) && !s.is_scalar(); };
    const bool relative = level_ && block.derivative(*level_).is_one() &&
                          std::ranges::none_of(move.path.weight.symbols(), scales_draw);
    if (relative) block = block - *level_;
    for (const Symbol symbol : block.symbols()) {
      if (symbol.name().starts_with('\'')) continue;
      throw Obstacle(fmt::format("{} jumps by an amount that depends on {}", level_name(), symbol.name()));
    }
    auto [equation, weight] = pulled(site, move.path, std::move(exponents), block);
    Expr& sum = (relative ? equation->relative : equation->absolute)[target];
    sum = sum + weight;
  }

  /// The equation to which the path contributes, and the generating function of what it adds to the
  /// exponents.
  std::pair<Equation*, Expr> pulled(const Site& site, const Path& path, State exponents, const Poly& block) {
    const Context context = context_with_draws(site.place.context, path);
    std::vector<Symbol> draws;
    for (const Draw& draw : path.draws) draws.push_back(draw.value);
    Expr certain = 1;
    Expr drawn = 1;
    const auto add_power = [&](Symbol base, const Poly& exponent) {
      const Poly random = part_with(exponent, draws);
      drawn = drawn * power(context, base, random);
      certain = certain * power(context, base, exponent - random);
    };
    if (!part_with(block, indices_).is_zero())
      throw Obstacle("another unbounded variable is added to " + level_name());
    add_power(step(), block);
    for (std::size_t v = 0; v < exponents.size(); ++v) {
      const Poly linear = part_with(exponents[v], indices_);
      const auto is_index = [&](Symbol symbol) { return std::ranges::count(indices_, symbol) > 0; };
      if (linear.total_degree() > 1 || !std::ranges::all_of(linear.symbols(), is_index)) refuse(v);
      add_power(model_.indeterminates()[v], exponents[v] - linear);
      exponents[v] = linear;
    }
    Node& node = node_for(site.mode, std::move(exponents));
    return {site.block ? &node.blocks[*site.block] : &node.tail,
            certain * total(context, weighed(context, path, drawn))};
  }

  Node& node_for(std::size_t mode, State exponents) {
    std::map<State, std::size_t>& known = known_[mode];
    const auto [entry, added] = known.try_emplace(exponents, nodes_.size());
    if (known.size() > kMaxMonomialsInMode) {
      const State& other = (entry == known.begin() ? std::next(entry) : known.begin())->first;
      refuse(static_cast<std::size_t>(std::ranges::mismatch(exponents, other).in1 - exponents.begin()));
    }
    if (added) nodes_.push_back({mode, std::move(exponents)});
    return nodes_[entry->second];
  }

  [[nodiscard]] std::string level_name() const { return model_.show(grid_.axes()[grid_.level()->axis].form); }

  [[noreturn]] void refuse(std::size_t variable) const {
    throw Obstacle(model_.variables()[variable].name() +
                   " is no plain counter: what a round adds to it depends on unbounded variables");
  }

  const std::vector<Site>& sites_;
  const Grid& grid_;
  const Model& model_;
  std::optional<Symbol> level_;
  std::vector<Symbol> indices_;  // Of the other axes.
  std::vector<Node> nodes_;
  std::map<std::size_t, std::map<State, std::size_t>> known_;
};

}  // namespace

Symbol step() { return Symbol::variable(Symbol::Kind::Indeterminate, "'U"); }

std::vector<Node> equations_of(const Sites& sites, bool mass_only) { return Builder(sites).run(mass_only); }

std::optional<std::map<long, Expr>> terms_of(const Expr& weight) {
  const auto bottom = weight.denominator().coefficients(step());
  if (!weight.is_rational_in(step()) || bottom.size() != 1) return std::nullopt;
  std::map<long, Expr> terms;
  for (const auto& [exponent, part] : weight.numerator().coefficients(step()))
    terms.emplace(exponent - bottom.begin()->first, Expr(part, bottom.begin()->second));
  return terms;
}

std::pair<std::map<long, Expr>, Expr> split_at_zero(const Context& context, const Expr& weight) {
  const auto all = terms_of(weight);
  std::map<long, Expr> below = all ? *all : expand(context, weight, step(), 0);
  std::erase_if(below, [](const auto& term) { return term.first >= 0 || term.second.is_zero(); });
  Expr rest = weight;
  for (const auto& [exponent, part] : below) rest = rest - part * Expr(step()).pow(exponent);
  return {std::move(below), std::move(rest)};
}

}  // namespace pgf::synthesis
