#include "certify/synthesis/guesses.hpp"

#include <algorithm>

#include "frontend/walk.hpp"

namespace pgf {
namespace {

void add_parameters(const TermPtr& root, std::set<std::size_t>& found) {
  if (!root) return;
  for_each_term(*root, [&](const Term& term) {
    if (term.op == Op::Parameter) found.insert(term.index);
  });
}

/// Whether the condition says that the parameter equals a number.
bool fixes(const Term& condition, std::size_t parameter) {
  const auto& sides = condition.args;
  if (condition.op == Op::And)
    return std::ranges::any_of(sides, [&](const TermPtr& part) { return fixes(*part, parameter); });
  return condition.op == Op::Equal && sides[0]->op == Op::Parameter && sides[0]->index == parameter &&
         !mentions(*sides[1], Op::Parameter);
}

bool has_open_unknown(const Model& model, const std::set<std::size_t>& parameters) {
  return std::ranges::any_of(parameters, [&](std::size_t i) {
    return model.problem().parameters[i].unknown &&
           std::ranges::none_of(model.range(),
                                [&](const TermPtr& condition) { return fixes(*condition, i); });
  });
}

}  // namespace

std::set<std::size_t> unknowns_in(const Problem& problem, const Invariant& invariant) {
  std::set<std::size_t> found;
  for (const Case& entry : invariant.cases) {
    add_parameters(entry.guard, found);
    add_parameters(entry.value, found);
  }
  add_parameters(invariant.post, found);
  add_parameters(invariant.rank, found);
  if (invariant.program) {
    for_each_command(problem, *invariant.program,
                     [&](const Command& command) { add_parameters(command.term, found); });
  }
  std::erase_if(found, [&](std::size_t i) { return !problem.parameters[i].unknown; });
  return found;
}

bool range_rests_on_guess(const Model& model) {
  return std::ranges::any_of(model.range(), [&](const TermPtr& condition) {
    std::set<std::size_t> found;
    add_parameters(condition, found);
    return has_open_unknown(model, found) &&
           std::ranges::any_of(found, [&](std::size_t i) { return !model.problem().parameters[i].unknown; });
  });
}

bool rests_on_guess(const Model& model, std::size_t loop) {
  const std::vector<Loop>& loops = model.problem().loops;
  for (std::size_t inner = loop + 1; inner < loops.size(); ++inner) {
    if (loops[inner].parent == loop && rests_on_guess(model, inner)) return true;
  }
  const std::optional<Invariant>& invariant = loops[loop].invariant;
  return range_rests_on_guess(model) ||
         (invariant && has_open_unknown(model, unknowns_in(model.problem(), *invariant)));
}

}  // namespace pgf
