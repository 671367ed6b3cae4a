// Whole programs: implicit declarations, the numbering of loops, and the spelling of indeterminates.
#include "frontend/program.hpp"

#include <fmt/core.h>

#include <utility>

#include "frontend/query.hpp"
#include "frontend/text.hpp"

namespace pgf {
namespace {

/// Whether a name is a parameter depends on all its uses, so a first reading of the program collects them.
void declare_implicitly(Cursor& cursor, ProgramScope& scope, const std::string& prefix) {
  Problem scratch;
  scratch.variables = scope.problem().variables;
  scratch.parameters = scope.problem().parameters;
  scratch.constants = scope.problem().constants;
  ProgramScope survey(scratch, prefix);
  survey.start_survey(cursor);
  const std::size_t start = cursor.position();
  cursor.seek(0);
  ProgramParser parser(cursor, survey);
  parser.declarations();
  parser.body();
  cursor.seek(start);
  cursor.forget_expansion();
  for (const ProgramScope::Sighting& sighting : survey.sightings()) {
    if (sighting.variable) {
      scope.declare_variable(cursor, *sighting.name, nullptr, nullptr);
    } else {
      scope.declare_parameter(cursor, *sighting.name, false);
    }
  }
}

/// Gives each While its own entry in `loops`, outer loops first.
void number_loops(Block& block, const std::vector<Loop>& written, std::optional<std::size_t> parent,
                  std::vector<Loop>& loops) {
  for (Command& command : block) {
    number_loops(command.first, written, parent, loops);
    number_loops(command.second, written, parent, loops);
    if (command.kind != Command::Kind::While) continue;
    const std::size_t index = loops.size();
    loops.push_back(written[command.index]);
    loops[index].parent = parent;
    command.index = index;
    Block body = std::move(loops[index].body);
    number_loops(body, written, index, loops);
    loops[index].body = std::move(body);
  }
}

void name_indeterminates(Problem& problem) {
  std::map<std::string, int> claims = {{"REJECT", 1}};
  for (const Parameter& parameter : problem.parameters) ++claims[parameter.name];
  for (const Constant& constant : problem.constants) ++claims[constant.name];
  for (const Variable& variable : problem.variables) {
    ++claims[variable.name];
    ++claims[upper_case(variable.name)];
  }
  for (Variable& variable : problem.variables) {
    const std::string upper = upper_case(variable.name);
    variable.indeterminate = !variable.hidden && claims[upper] == 1 ? upper : "@" + variable.name;
  }
}

}  // namespace

void parse_program(Problem& problem) {
  Cursor cursor(problem.source);
  if (cursor.at(TokenKind::End)) cursor.fail(cursor.peek(), "the program is empty", "write at least `skip`");
  ProgramScope scope(problem, "");
  ProgramParser parser(cursor, scope);
  if (!parser.declarations()) declare_implicitly(cursor, scope, "");
  problem.body = parser.body();
  number_loops(problem.body, parser.loops(), std::nullopt, problem.loops);
  name_indeterminates(problem);
  problem.queries = parse_trailing_queries(cursor, problem);
}

Block parse_invariant_program(Problem& problem, const SourcePtr& source, std::size_t loop) {
  Cursor cursor(source);
  if (cursor.at(TokenKind::End)) cursor.fail(cursor.peek(), "the program is empty", "write at least `skip`");
  const std::string prefix = fmt::format("loop{}.", loop + 1);
  ProgramScope scope(problem, prefix);
  ProgramParser parser(cursor, scope);
  if (!parser.declarations()) declare_implicitly(cursor, scope, prefix);
  Block block = parser.body();
  skip_trailing_queries(cursor);

  std::vector<Loop> loops;
  number_loops(block, parser.loops(), std::nullopt, loops);
  if (!loops.empty()) {
    throw InputError(loops[0].location, "a program that stands for an invariant cannot contain `while`",
                     "describe the loop's effect with distributions, or check the order of the files");
  }
  const Location end = cursor.location();
  const TermPtr zero = make_leaf(Op::Number, end, "0").term;
  for (const std::size_t variable : scope.scratch_variables()) {
    block.push_back({Command::Kind::Assign, variable, zero, {}, {}, end});
  }
  // A new parameter may have taken the spelling of an indeterminate.
  name_indeterminates(problem);
  return block;
}

}  // namespace pgf
