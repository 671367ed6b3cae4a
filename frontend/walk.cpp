#include "frontend/walk.hpp"

#include <algorithm>
#include <unordered_set>

namespace pgf {
namespace {

void visit_terms(const Term& term, const std::function<void(const Term&)>& visit,
                 std::unordered_set<const Term*>& definitions) {
  visit(term);
  for (const TermPtr& arg : term.args) {
    if (term.op != Op::Let || definitions.insert(arg.get()).second) visit_terms(*arg, visit, definitions);
  }
}

}  // namespace

void for_each_term(const Term& term, const std::function<void(const Term&)>& visit) {
  std::unordered_set<const Term*> definitions;
  visit_terms(term, visit, definitions);
}

void for_each_command(const Problem& problem, const Block& block,
                      const std::function<void(const Command&)>& visit) {
  for (const Command& command : block) {
    visit(command);
    if (command.kind == Command::Kind::While)
      for_each_command(problem, problem.loops[command.index].body, visit);
    for_each_command(problem, command.first, visit);
    for_each_command(problem, command.second, visit);
  }
}

const Term& expanded(const Term& term) { return term.op == Op::Let ? expanded(*term.args[0]) : term; }

bool is_same(const Term& left, const Term& right) {
  const Term& a = expanded(left);
  const Term& b = expanded(right);
  return a.op == b.op && a.text == b.text &&
         std::ranges::equal(a.args, b.args,
                            [](const TermPtr& x, const TermPtr& y) { return is_same(*x, *y); });
}

const TermPtr& term_of(const Problem& problem, const Command& command) {
  return command.kind == Command::Kind::While ? problem.loops[command.index].guard : command.term;
}

bool has_infinite_case(const Loop& loop) {
  return loop.invariant && std::ranges::any_of(loop.invariant->cases, [](const Case& entry) {
           return entry.value->op == Op::Infinity;
         });
}

bool mentions(const Term& term, Op op) {
  bool found = false;
  for_each_term(term, [&](const Term& part) { found = found || part.op == op; });
  return found;
}

std::set<std::size_t> variables_in(const Term& term) {
  std::set<std::size_t> variables;
  for_each_term(term, [&](const Term& part) {
    if (part.op == Op::Variable) variables.insert(part.index);
  });
  return variables;
}

bool contains(const Problem& problem, const Block& block, Command::Kind kind) {
  bool found = false;
  for_each_command(problem, block, [&](const Command& command) { found = found || command.kind == kind; });
  return found;
}

}  // namespace pgf
