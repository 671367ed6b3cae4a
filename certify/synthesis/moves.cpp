#include "certify/synthesis/moves.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certify/samples.hpp"
#include "semantics/execution/invariant.hpp"
#include "smt/points.hpp"

namespace pgf::synthesis {
namespace {

constexpr int kSingleCuts = 3;
constexpr long kMaxBlocks = 16;
constexpr std::size_t kMaxParameterCases = 24;

std::vector<Move> round_from(const Draft& draft, std::size_t loop, const Place& place) {
  Executor executor(draft.model(), draft.summaries);
  std::vector<Move> moves;
  for (Path& path : executor.run(place.context, draft.problem().loops[loop].body, {{1, place.state, {}}}))
    moves.push_back({Move::Kind::Continues, std::move(path)});
  for (const Path& path : executor.rejected_paths()) moves.push_back({Move::Kind::IsRejected, path});
  return moves;
}

class Explorer {
 public:
  Explorer(const Draft& draft, std::size_t loop, const Survey& survey, Grid grid)
      : draft_(draft), loop_(loop), survey_(survey), result_{std::move(grid), {}} {}

  Sites run() && {
    while (!explore()) result_.sites.clear();
    return std::move(result_);
  }

 private:
  [[nodiscard]] const Grid& grid() const { return result_.grid; }
  [[nodiscard]] bool is_level(std::size_t axis) const {
    return grid().level() && grid().level()->axis == axis;
  }

  /// False if the grid had to be cut.
  bool explore() {
    cells_ = grid().cells();
    depth_ = running_depth();
    const auto add_all = [&](std::optional<long> block) {
      for (std::size_t mode = 0; mode < cells_.size(); ++mode) {
        if (!add(mode, block)) return false;
      }
      return true;
    };
    if (!grid().level()) return add_all(-1);
    if (!add_all(std::nullopt)) return false;
    for (long block = -1; block >= -depth_; --block) {
      if (depth_ > kMaxBlocks) {
        throw Obstacle(fmt::format("it treats the values of {} alike only after more than {} of them",
                                   draft_.model().show(grid().axes()[grid().level()->axis].form),
                                   kMaxBlocks));
      }
      if (!add_all(block)) return false;
    }
    return true;
  }

  /// The number of blocks before the tail in which the guard can hold, apart from a tail on the other side.
  [[nodiscard]] long running_depth() const {
    if (!grid().level()) return 1;
    const auto [axis, direction] = *grid().level();
    const Range& tail = cells_[0][axis];
    long depth = 0;
    for (const Cell& cell : survey_.running) {
      const Range& range = cell[axis];
      if (!range.count && range.step * direction < 0) continue;
      for (const long value : {range.first, range.first + range.step * (range.count.value_or(1) - 1)}) {
        const long distance = (tail.first - value) * direction;
        depth = std::max(depth, (distance + std::abs(tail.step) - 1) / std::abs(tail.step));
      }
    }
    return depth;
  }

  /// Whether the guard fails in the mode at every level.
  [[nodiscard]] bool is_always_final(std::size_t mode) const {
    const auto covers = [&](const Cell& coarse) {
      for (std::size_t axis = 0; axis < coarse.size(); ++axis) {
        const Range& range = coarse[axis];
        const Rational index(cells_[mode][axis].first - range.first, range.step);
        const bool inside = index.is_integer() && index >= 0 && (!range.count || index < *range.count);
        if (!inside && !is_level(axis)) return false;
      }
      return true;
    };
    return std::ranges::none_of(survey_.running, covers);
  }

  bool add(std::size_t mode, std::optional<long> block) {
    if (is_always_final(mode)) return true;
    Cell cell = cells_[mode];
    if (block && grid().level()) {
      const Axis& axis = grid().axes()[grid().level()->axis];
      Range& range = cell[grid().level()->axis];
      range = {range.first + range.step * *block, range.step, 1};
      if (range.first < axis.low.value_or(range.first) || range.first > axis.high.value_or(range.first))
        return true;
    }
    const std::optional<Place> place = grid().place(cell);
    if (!place) return true;
    Site site{mode, block, cell, *place};
    try {
      site.is_final = !guard_holds(draft_.model(), place->context, loop_, place->state);
      if (site.is_final) site.moves.push_back({Move::Kind::Ends, {1, place->state, {}}});
      if (!site.is_final) add_moves(site);
    } catch (const Undecided& open) {
      const auto axis = result_.grid.refine(cell, place->context, open);
      if (!axis) throw;
      note_cut(*axis, cell[*axis]);
      return false;
    }
    result_.sites.push_back(std::move(site));
    return true;
  }

  void note_cut(std::size_t axis, const Range& range) {
    if (++cuts_[axis] <= kSingleCuts || (!is_level(axis) && result_.grid.list(axis, range))) return;
    const auto name = [&](std::size_t of) { return draft_.model().show(grid().axes()[of].form); };
    if (!grid().level() || is_level(axis))
      throw Unbounded("its course depends on too many values of " + name(axis), axis);
    throw Obstacle(fmt::format("its course depends on two unbounded counters, {} and {}",
                               name(grid().level()->axis), name(axis)));
  }

  void add_moves(Site& site) {
    auto known = rounds_.find(site.cell);
    if (known == rounds_.end())
      known = rounds_.emplace(site.cell, round_from(draft_, loop_, site.place)).first;
    for (const Move& move : known->second) {
      require_plain(site, move.path);
      if (move.kind == Move::Kind::IsRejected) {
        site.moves.push_back(move);
        continue;
      }
      for_each_piece(site.place.context, move.path,
                     [&](const Context& inner, Path& piece) { site.moves.push_back(located(inner, piece)); });
    }
  }

  /// Asks for a cut if a probability, or for few values another variable, depends on a cell's index.
  void require_plain(const Site& site, const Path& path) const {
    for (std::size_t i = 0; i < site.cell.size(); ++i) {
      if (is_level(i) || !grid().is_indexed(i, site.cell)) continue;
      const Axis& axis = grid().axes()[i];
      bool matters = path.weight.depends_on(axis.index);
      for (std::size_t v = 0; v < path.state.size() && site.cell[i].count; ++v) {
        matters = matters || (path.state[v].depends_on(axis.index) &&
                              !(path.state[v] - site.place.state[v]).is_constant());
      }
      if (matters) throw Undecided(Poly(axis.index) - 1);
    }
  }

  Move located(const Context& context, const Path& path) {
    try {
      if (!guard_holds(draft_.model(), context, loop_, path.state)) return {Move::Kind::Ends, path};
    } catch (const Undecided&) {  // The target's cell decides it.
    }
    Spot target = grid().locate(context, path.state);
    if (is_always_final(target.cell)) return {Move::Kind::Ends, path};
    if (grid().level()) {
      const Expr& block = target.indices.at(grid().axes()[grid().level()->axis].index);
      depth_ =
          std::max(depth_, -block.numerator().constant_term().floor().to_long().value_or(-kMaxBlocks - 1));
    }
    return {Move::Kind::Continues, path, std::move(target)};
  }

  const Draft& draft_;
  std::size_t loop_;
  const Survey& survey_;
  Sites result_;
  std::vector<Cell> cells_;
  long depth_ = 0;
  std::map<std::size_t, int> cuts_;
  std::map<Cell, std::vector<Move>> rounds_;
};

/// What sets a case of the parameters apart from the others.
std::string condition_of(const Model& model, const Context& context, const std::vector<Context>& range) {
  std::vector<std::string> parts;
  for (const Symbol parameter : model.parameters()) {
    if (context.is_replaced(parameter))
      parts.push_back(fmt::format("{} = {}", parameter.name(), model.show(context.value(parameter))));
  }
  for (const Constraint& hypothesis : context.hypotheses()) {
    const auto is_stronger = [&](const Constraint& other) {
      return other != hypothesis &&
             Context(no_judge(), context.variables()).with(other).is_evident(hypothesis);
    };
    const auto has_it = [&](const Context& whole) { return whole.is_evident(hypothesis); };
    if (std::ranges::none_of(context.hypotheses(), is_stronger) && !std::ranges::all_of(range, has_it))
      parts.push_back(condition_text(model, hypothesis));
  }
  return fmt::format("{}", fmt::join(parts, " & "));
}

}  // namespace

bool Survey::runs_without_end(Level level) const {
  return std::ranges::any_of(running, [&](const Cell& cell) {
    return !cell[level.axis].count && cell[level.axis].step * level.direction > 0;
  });
}

std::vector<std::string> in_each_parameter_case(const Draft& draft,
                                                const std::function<void(const Context&)>& action) {
  std::vector<Context> cases;
  const auto visit = [&](const Context& parameters) {
    if (cases.size() >= kMaxParameterCases) throw Obstacle("its parameters have too many special values");
    action(parameters);
    cases.push_back(parameters);
  };
  const Search search = draft.prover().prove(visit, {.keep_parameters = true});
  if (!search.succeeded()) throw Obstacle(search.open[0].reason);
  if (cases.size() == 1) return {""};
  const std::vector<Context> range = cases_where(draft, [](const Context&) { return true; });
  std::vector<std::string> conditions;
  conditions.reserve(cases.size());
  for (const Context& context : cases) conditions.push_back(condition_of(draft.model(), context, range));
  return conditions;
}

void in_each_cell(Grid& grid, const std::function<void()>& restart,
                  const std::function<void(const Cell&, const Place&)>& action) {
  const auto is_decided = [&](const Cell& cell) {
    const std::optional<Place> place = grid.place(cell);
    try {
      if (place) action(cell, *place);
    } catch (const Undecided& open) {
      if (!grid.refine(cell, place->context, open)) throw;
      return false;
    }
    return true;
  };
  while (!std::ranges::all_of(grid.cells(), is_decided)) restart();
}

Survey survey(const Draft& draft, std::size_t loop, const Context& parameters) {
  Survey result{
      {draft.model(), parameters, changed_variables(draft.problem(), draft.problem().loops[loop].body)}, {}};
  in_each_cell(
      result.grid, [&] { result.running.clear(); },
      [&](const Cell& cell, const Place& place) {
        if (!guard_holds(draft.model(), place.context, loop, place.state)) return;
        round_from(draft, loop, place);
        result.running.push_back(cell);
      });
  return result;
}

Sites sites_of(const Draft& draft, std::size_t loop, const Survey& survey, Grid grid) {
  return Explorer(draft, loop, survey, std::move(grid)).run();
}

}  // namespace pgf::synthesis
