// Guesses bounds from the first states that runs reach, and drops those that some leg can break, until the
// rest are inductive (Houdini; Flanagan and Leino, FME 2001).
#include "certify/intervals/regions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "frontend/parse.hpp"
#include "semantics/execution/invariant.hpp"
#include "semantics/obligations/rounds.hpp"

namespace pgf::intervals {
namespace {

constexpr std::size_t kSamples = 200;
constexpr long kSampledDepth = 3;

struct Bound {
  std::size_t variable;
  Rational value;
  bool is_upper;
  bool is_broken = false;
};
using Bounds = std::vector<Bound>;

/// In breadth-first order, for each loop.
std::vector<std::vector<Cell>> first_states(const Task& task) {
  const Folding plain(task.context, {});
  std::vector<Cell> cells;
  std::set<Cell> seen;
  const auto add = [&](Leg leg) {
    for (const Leg::Arrival& arrival : plain.listed(std::move(leg.arrivals), kSampledDepth)) {
      const Folding::Place place = plain.place_of(arrival);
      if (!place.misfit && seen.insert(place.cell).second) cells.push_back(place.cell);
    }
  };
  succeeds_within(kAmpleWork, [&] {
    add(task.legs.first(task.context, task.input));
    for (std::size_t i = 0; i < std::min(cells.size(), kSamples); ++i) {
      if (std::ranges::any_of(cells[i].values, [](const Rational& value) { return !value.to_long(); }))
        continue;
      add(task.legs.from(task.context, cells[i].loop, plain.state_of(cells[i])));
    }
    return true;
  });
  std::vector<std::vector<Cell>> by_loop(task.model.problem().loops.size());
  for (Cell& cell : cells) by_loop[cell.loop].push_back(std::move(cell));
  return by_loop;
}

Bounds guess_bounds(const Problem& problem, const std::vector<Cell>& cells) {
  Bounds bounds;
  for (std::size_t variable = 0; variable < problem.variables.size() && !cells.empty(); ++variable) {
    if (problem.variables[variable].hidden) continue;
    const auto value = [&](const Cell& cell) { return cell.values[variable]; };
    const Rational least = value(*std::ranges::min_element(cells, {}, value));
    const Rational most = value(*std::ranges::max_element(cells, {}, value));
    if (least > 0) bounds.push_back({variable, least, false});
    bounds.push_back({variable, most, true});
  }
  return bounds;
}

std::string condition_of(const Problem& problem, const Bounds& bounds) {
  std::vector<std::string> parts;
  for (const Bound& bound : bounds) {
    parts.push_back(problem.variables[bound.variable].name + (bound.is_upper ? " <= " : " >= ") +
                    bound.value.str());
  }
  return fmt::format("{}", fmt::join(parts, " & "));
}

void mark_broken(const Context& context, const Leg& leg, std::vector<Bounds>& bounds) {
  for (const Leg::Arrival& arrival : leg.arrivals) {
    for (Bound& bound : bounds[arrival.loop]) {
      if (bound.is_broken) continue;
      for_each_piece(context, arrival.path, [&](const Context& inner, Path& piece) {
        const Poly excess = piece.state[bound.variable] - bound.value;
        bound.is_broken |= !inner.holds(Constraint(bound.is_upper ? -excess : excess));
      });
    }
  }
}

}  // namespace

std::vector<Region> regions_of(const Draft& draft, const Task& task) {
  const Model& model = task.model;
  std::vector<Bounds> bounds;
  for (const std::vector<Cell>& cells : first_states(task))
    bounds.push_back(guess_bounds(model.problem(), cells));
  mark_broken(task.context, task.legs.first(task.context, task.input), bounds);
  std::vector<Region> regions(bounds.size());
  const auto has_broken = [](const Bounds& own) { return std::ranges::any_of(own, &Bound::is_broken); };
  do {
    for (std::size_t loop = 0; loop < bounds.size(); ++loop) {
      std::erase_if(bounds[loop], [](const Bound& bound) { return bound.is_broken; });
      const std::string& text = regions[loop].condition = condition_of(model.problem(), bounds[loop]);
      const TermPtr region = text.empty() ? nullptr : parse_condition(model.problem(), text);
      const auto visit = [&](const Context& at) {
        const State state = model.state_in(at);
        if (is_covered(model, at, loop, region, state) && guard_holds(model, at, loop, state))
          mark_broken(at, task.legs.from(at, loop, state), bounds);
      };
      if (!draft.prover().prove(visit).succeeded()) return std::vector<Region>(bounds.size());
    }
  } while (std::ranges::any_of(bounds, has_broken));

  for (std::size_t loop = 0; loop < bounds.size(); ++loop) {
    std::map<std::size_t, Rational> least;
    for (const Bound& bound : bounds[loop]) {
      if (!bound.is_upper) least[bound.variable] = bound.value;
      if (bound.is_upper && least[bound.variable] == bound.value) regions[loop].fixed.insert(bound.variable);
    }
  }
  return regions;
}

}  // namespace pgf::intervals
