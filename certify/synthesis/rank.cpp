// The rank is slope * level + an offset for each mode. The least offsets for which each site has a move that
// lowers it are those of an energy game, and raising them one by one finds them.
#include <fmt/format.h>

#include <algorithm>

#include "certify/synthesis/solution.hpp"

namespace pgf::synthesis {
namespace {

/// The loop's output from there is 0, so no rule asks anything of it.
bool is_trap(const Solved& solved, const Site& site) {
  for (std::size_t i = 0; i < solved.nodes.size(); ++i) {
    const Values& values = solved.values[i];
    if (solved.nodes[i].mode != site.mode) continue;
    if (site.block ? values.blocks.contains(*site.block) && !values.blocks.at(*site.block).is_zero()
                   : !values.tail.empty())
      return false;
  }
  return true;
}

/// By how many blocks a move goes up when its draws are 0. Empty if that depends on the level.
std::optional<long> climb(const Grid& grid, const Site& site, const Move& move) {
  if (!grid.level()) return 0;
  const Symbol block = grid.axes()[grid.level()->axis].index;
  const Poly change =
      move.target.indices.at(block).numerator() - (site.block ? Poly(*site.block) : Poly(block));
  return change.depends_on(block) ? std::nullopt : change.constant_term().to_long();
}

}  // namespace

std::string rank_of(const Solved& solved) {
  const Grid& grid = solved.sites.grid;
  const std::vector<Site>& sites = solved.sites.sites;
  const long slope = std::ssize(sites);
  std::map<std::size_t, long> offsets;
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Site& site : sites) {
      std::optional<long> needed;
      for (const Move& move : site.moves) {
        const bool continues = move.kind == Move::Kind::Continues;
        const auto blocks = continues ? climb(grid, site, move) : 0;
        if (!blocks) continue;
        const long value = continues ? slope * *blocks + offsets[move.target.cell] + 1 : 0;
        needed = std::min(needed.value_or(value), value);
      }
      if (!needed || *needed <= offsets[site.mode] || is_trap(solved, site)) continue;
      constexpr long kMaxClimb = 64;
      if (*needed > kMaxClimb * slope * slope) return "";
      offsets[site.mode] = *needed;
      changed = true;
    }
  }
  long depth = 0;
  for (const Site& site : sites) depth = std::max(depth, -site.block.value_or(0));
  std::vector<Cell> cells = grid.cells();
  std::vector<std::string> terms;
  for (const auto& [mode, offset] : offsets) {
    Expr value = offset;
    if (grid.level()) {
      const std::size_t axis = grid.level()->axis;
      Range& range = cells[mode][axis];
      range = {range.first - depth * range.step, range.step, std::nullopt};
      value = value + grid.indices_in(cells[mode]).at(grid.axes()[axis].index) * slope;
    }
    const std::string condition = grid.condition(cells[mode]);
    const std::string text = grid.model().spell(value);
    if (!value.is_zero())
      terms.push_back(fmt::format("[{}]*({})", condition.empty() ? "true" : condition, text));
  }
  return fmt::format("{}", fmt::join(terms, " + "));
}

}  // namespace pgf::synthesis
