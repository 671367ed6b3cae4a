// Invariant files for the user: what was found, and a start for what was not.
#include <fmt/format.h>

#include <algorithm>

#include "certify/samples.hpp"
#include "certify/synthesis/guesses.hpp"
#include "certify/synthesis/synthesis.hpp"
#include "certify/synthesis/writer.hpp"
#include "certify/termination/distances.hpp"
#include "frontend/walk.hpp"
#include "frontend/wording/print.hpp"
#include "semantics/execution/invariant.hpp"

namespace pgf {
namespace {

constexpr std::size_t kMaxSkeletonCases = 24;

/// Each definition before its first use.
void add_lets(const Term& term, std::set<std::string>& known, std::string& text) {
  if (term.op == Op::Let && !known.insert(term.text).second) return;
  for (const TermPtr& part : term.args) add_lets(*part, known, text);
  if (term.op == Op::Let) text += fmt::format("  let {} = {}\n", term.text, to_string(*term.args[0]));
}

std::string section_of(const Invariant& invariant, std::size_t loop) {
  std::string text = fmt::format("loop {}:\n", loop + 1);
  std::set<std::string> known;
  std::string items;
  const auto show = [&](const Term& term) { return add_lets(term, known, text), to_string(term); };
  if (invariant.post) items += fmt::format("  post {}\n", show(*invariant.post));
  if (invariant.rank) items += fmt::format("  rank {}\n", show(*invariant.rank));
  for (const Case& entry : invariant.cases) {
    const std::string head = entry.guard->op == Op::True ? "otherwise" : "case " + show(*entry.guard);
    items += fmt::format("  {}: {}\n", head, show(*entry.value));
  }
  return text + items;
}

/// A program's output, case by case.
std::string section_of_program(const Draft& draft, std::size_t loop) {
  const Model& model = draft.model();
  std::vector<std::pair<std::string, std::string>> cases;
  std::vector<std::size_t> ends;
  const std::vector<std::string> parts =
      synthesis::in_each_parameter_case(draft, [&](const Context& parameters) {
        synthesis::Grid grid(model, parameters, {});
        const auto restart = [&] { cases.resize(ends.empty() ? 0 : ends.back()); };
        restart();
        synthesis::in_each_cell(
            grid, restart, [&](const synthesis::Cell& cell, const synthesis::Place& place) {
              const Expr value = invariant_at(model, place.context, loop, place.state);
              if (guard_holds(model, place.context, loop, place.state) ||
                  value != model.monomial(place.context, place.state))
                cases.emplace_back(grid.condition(cell),
                                   model.show(synthesis::rewritten(value, grid.indices_in(cell))));
            });
        ends.push_back(cases.size());
      });
  synthesis::Writer writer(model);
  for (std::size_t i = 0, part = 0; i < cases.size(); ++i) {
    while (i >= ends[part]) ++part;
    writer.add_case(parts[part], cases[i].first, cases[i].second);
  }
  return writer.text(loop);
}

/// The conditions under which the invariants were proved. Some give the values of unknowns.
std::string preamble_of(const Draft& draft) {
  std::set<std::string> unknowns;
  for (const TermPtr& condition : draft.model().range()) {
    for_each_term(*condition, [&](const Term& term) {
      if (term.op == Op::Parameter && draft.problem().parameters[term.index].unknown)
        unknowns.insert(term.text);
    });
  }
  for (const Loop& loop : draft.problem().loops) {
    if (!loop.invariant) continue;
    for (const std::size_t i : unknowns_in(draft.problem(), *loop.invariant))
      unknowns.insert(draft.problem().parameters[i].name);
  }
  std::string text = unknowns.empty() ? "" : fmt::format("unknown {}\n", fmt::join(unknowns, ", "));
  for (const TermPtr& condition : draft.problem().assumptions)
    text += fmt::format("assume {}\n", proof_text(*condition));
  for (const std::string& condition : draft.certificate.claim.assumptions)
    text += fmt::format("assume {}\n", condition);
  return text;
}

bool is_found(const Problem& problem, std::size_t loop) {
  const std::optional<Invariant>& invariant = problem.loops[loop].invariant;
  if (!invariant) return false;
  const std::string& name = invariant->location.source->name;
  return name == synthesis::found_name(loop) || name.starts_with(synthesis::solved_name(""));
}

}  // namespace

std::string found_invariant(const Draft& draft) {
  const Problem& problem = draft.problem();
  bool is_new = std::ranges::any_of(problem.parameters, &Parameter::unknown);
  for (std::size_t loop = 0; loop < problem.loops.size(); ++loop) is_new = is_new || is_found(problem, loop);
  if (!is_new) return "";
  std::string text = preamble_of(draft);
  for (std::size_t loop = 0; loop < problem.loops.size(); ++loop) {
    const std::optional<Invariant>& invariant = problem.loops[loop].invariant;
    if (!invariant) continue;
    if (!invariant->program) {
      text += section_of(*invariant, loop);
    } else if (!succeeds_within(kAmpleWork, [&] { return text += section_of_program(draft, loop), true; })) {
      text += fmt::format("# The program for loop {} has no closed form in cases.\n", loop + 1);
    }
  }
  return text;
}

std::string skeleton(const Draft& draft) {
  std::vector<std::string> factors;
  for (const Variable& variable : draft.problem().variables) {
    if (!variable.hidden) factors.push_back(variable.indeterminate + "^" + variable.name);
  }
  std::string text = fmt::format(
      "# Replace each inf by a series that bounds the loop's output from the states of its case.\n"
      "# A final state needs no case. Its value is {}.\n",
      factors.empty() ? "1" : fmt::format("{}", fmt::join(factors, " * ")));
  for (std::size_t loop = 0; loop < draft.problem().loops.size(); ++loop) {
    const Loop& source = draft.problem().loops[loop];
    if (source.invariant) continue;
    std::vector<std::string> conditions;
    succeeds_within(kLittleWork, [&] {
      for (const Context& parameters : cases_where(draft, [](const Context&) { return true; })) {
        const synthesis::Survey survey = synthesis::survey(draft, loop, parameters);
        for (const synthesis::Cell& cell : survey.running) conditions.push_back(survey.grid.condition(cell));
        break;
      }
      return true;
    });
    if (conditions.size() <= 1 || conditions.size() > kMaxSkeletonCases)
      conditions = {proof_text(*source.guard)};
    text += fmt::format("loop {}:\n", loop + 1);
    for (const std::string& condition : conditions) text += fmt::format("  case {}: inf\n", condition);
  }
  return text;
}

}  // namespace pgf
