#include <algorithm>

#include "certify/display/display.hpp"
#include "certify/samples.hpp"
#include "frontend/walk.hpp"
#include "frontend/wording/print.hpp"
#include "semantics/evaluate.hpp"

namespace pgf {
namespace {

/// Adds the subtractions that stop at 0, of those that the condition needs in order to be decided.
void add_stopping(Evaluator& evaluator, const Term& term, std::vector<const Term*>& found) {
  for (const TermPtr& part : term.args) {
    add_stopping(evaluator, *part, found);
    if ((term.op == Op::And || term.op == Op::Or) && evaluator.holds(*part) == (term.op == Op::Or)) break;
  }
  if (term.op != Op::Monus || std::ranges::count(found, &term) > 0) return;
  const Expr left = evaluator.value(*term.args[0]);
  if (!evaluator.context().is_nonnegative(left - evaluator.value(*term.args[1]))) found.push_back(&term);
}

}  // namespace

std::vector<std::string> subtraction_warnings(const Draft& draft) {
  const Model& model = draft.model();
  std::vector<const Term*> found;
  for_each_command(model.problem(), model.problem().body, [&](const Command& command) {
    const bool is_test = command.kind == Command::Kind::If || command.kind == Command::Kind::Observe;
    const TermPtr guard = command.kind == Command::Kind::While ? model.problem().loops[command.index].guard
                                                               : (is_test ? command.term : nullptr);
    if (!guard || !mentions(*guard, Op::Monus)) return;
    const Budget budget(kLittleWork);
    cases_where(draft, [&](const Context& context) {
      const State state = model.state_in(context);
      for (const std::size_t variable : variables_in(*guard)) {
        if (!model.admits(context, variable, state[variable])) return false;
      }
      Evaluator evaluator(model, context, state);
      add_stopping(evaluator, *guard, found);
      return false;
    });
  });
  std::vector<std::string> warnings;
  warnings.reserve(found.size());
  for (const Term* term : found) {
    warnings.push_back(to_string(term->location) + ": " + to_string(*term) +
                       " in this guard stops at 0, where Prodigy would let it become negative");
  }
  return warnings;
}

}  // namespace pgf
