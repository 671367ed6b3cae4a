// An invariant that names its parts with `let` and divides by 1 - N shows how it is built. Multiplying out
// hides that: the denominator of a long chain has several positive roots, and no multiplier exists.
#include <algorithm>

#include "certify/positivity/finder.hpp"
#include "frontend/walk.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/evaluate.hpp"

namespace pgf {
namespace {

/// The N of a quotient by 1 - N.
const Term* starred(const Term& term) {
  if (term.op != Op::Divide || term.args[1]->op != Op::Add) return nullptr;
  const std::vector<TermPtr>& parts = term.args[1]->args;
  const bool fits =
      parts.size() == 2 && parts[0]->op == Op::Number && parts[0]->text == "1" && parts[1]->op == Op::Negate;
  return fits ? parts[1]->args[0].get() : nullptr;
}

bool has_star(const Term& root) {
  bool found = false;
  for_each_term(root, [&](const Term& term) { found = found || starred(term) != nullptr; });
  return found;
}

}  // namespace

Finder::Found Finder::by_parts(Evaluator& evaluator, const Term& term) {
  constexpr long kWorkPerPart = 20;
  Budget::spend(kWorkPerPart);
  const Context& context = evaluator.context();
  if (term.op == Op::Let) return by_parts(evaluator, *term.args[0]);
  const auto subtracts = [](const TermPtr& part) { return part->op == Op::Negate; };
  const bool is_built = term.op == Op::Add || term.op == Op::Multiply || term.op == Op::Divide;
  if (!is_built || std::ranges::any_of(term.args, subtracts) || !(mentions(term, Op::Let) || has_star(term)))
    return find(context, evaluator.value(term));
  std::vector<Derivation> parts;
  for (const TermPtr& part : term.args) {
    const bool divides = term.op == Op::Divide && !parts.empty();
    const Term* small = divides ? starred(term) : nullptr;
    const Found found = divides && small == nullptr ? find(context, Expr(1) / evaluator.value(*part))
                                                    : by_parts(evaluator, small != nullptr ? *small : *part);
    if (!found) return std::nullopt;
    if (small != nullptr && !context.is_positive(1 - constant_term(context, evaluator.value(*small))))
      return std::nullopt;
    parts.push_back(small != nullptr ? Derivation{"star", "", {*found}} : *found);
  }
  return combined(term.op == Op::Add ? "sum" : "product", std::move(parts));
}

Finder::Found Finder::as_written(const Context& context, const Expr& series) {
  for (const Loop& loop : model_.problem().loops) {
    const auto is_built = [](const Case& entry) {
      return mentions(*entry.value, Op::Let) && has_star(*entry.value);
    };
    if (!loop.invariant || std::ranges::none_of(loop.invariant->cases, is_built)) continue;
    try {
      const State state = model_.state_in(context);
      Evaluator evaluator(model_, context, state, loop.invariant->post);
      const std::vector<Case>& cases = loop.invariant->cases;
      const auto entry =
          std::ranges::find_if(cases, [&](const Case& c) { return evaluator.holds(*c.guard); });
      if (entry != cases.end() && is_built(*entry) && evaluator.value(*entry->value) == series)
        return by_parts(evaluator, *entry->value);
    } catch (const Failure&) {  // The series is not this invariant's.
    }
  }
  return std::nullopt;
}

}  // namespace pgf
