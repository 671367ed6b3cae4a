#include "certify/prover.hpp"

#include <algorithm>

#include "certificates/rules.hpp"
#include "certify/coefficients.hpp"
#include "certify/elimination.hpp"
#include "certify/positivity/finder.hpp"
#include "certify/tools.hpp"
#include "semantics/closed_form/series.hpp"
#include "smt/multipliers.hpp"

namespace pgf {
namespace {

constexpr int kMaxNesting = 4;
constexpr std::size_t kMaxKnownCases = 1000;
constexpr long kQuickOrder = 64;

/// A derivation is read back from text, and may then build the series in a form that the checker cannot
/// match.
bool are_seen_equal(const Context& context, const Expr& built, const Expr& series) {
  try {
    return built == series || is_zero(context, built - series);
  } catch (const Failure&) {
    return false;
  }
}

}  // namespace

bool Prover::has_room_for(std::size_t cases) {
  if (known_cases_ + cases > kMaxKnownCases) return false;
  known_cases_ += cases;
  return true;
}

Evidence Prover::record(const std::function<void()>& action, Evidence evidence) {
  const Recording recording(*this, &evidence);
  action();
  return evidence;
}

std::vector<std::vector<Constraint>> Prover::questions() const {
  std::vector<std::vector<Constraint>> asked;
  asked.reserve(refutations_.size());
  for (const auto& entry : refutations_) asked.push_back(entry.first);
  return asked;
}

bool Prover::is_empty(const Context& context) {
  auto known = refutations_.find(context.hypotheses());
  if (known == refutations_.end()) {
    known = refutations_.emplace(context.hypotheses(), find_refutation(model_, solver_, context)).first;
  }
  if (known->second && evidence_ != nullptr) add_once(evidence_->refutations, *known->second);
  return known->second.has_value();
}

void Prover::require_nonnegative(const Context& context, const Expr& series) {
  const Deeper deeper(nesting_);
  if (nesting_ > kMaxNesting) throw Unsupported("derivations are nested too deeply");
  Finder finder(model_);
  std::optional<Derivation> derivation;
  {
    const Recording silence(*this, nullptr);
    if (nesting_ == 1) derivation = finder.as_written(context, series);
    if (!derivation) derivation = finder.find(context, series);
  }
  // Deriving collects the evidence that the rules need.
  if (derivation && are_seen_equal(context, derive(model_, context, *derivation), series)) {
    if (evidence_ != nullptr) add_once(evidence_->derivations, *derivation);
    return;
  }
  if (series.variables() == series.indeterminates()) {
    if (const auto monomial = first_negative(context, series, kQuickOrder)) {
      throw Undefined(model_.show(series) + " has a negative coefficient, at " + model_.show(*monomial));
    }
  }
  throw NotDerived("no rule shows that " + model_.show(series) + " is nonnegative", series,
                   finder.question());
}

std::vector<Expr> Prover::solve(const Context& context, const LinearSystem& system) {
  std::vector<Expr> values = solve_by_elimination(system);
  if (evidence_ == nullptr) return values;
  std::vector<std::string> texts;
  texts.reserve(values.size());
  for (const Expr& value : values) {
    texts.push_back(model_.spell(value));
    // The checker will have to prove that the denominators are not zero.
    const bool plain = std::ranges::all_of(value.symbols(), &Symbol::is_indeterminate);
    if (!plain) read_formula(model_, context, texts.back());
  }
  add_once(evidence_->solutions, texts);
  return values;
}

}  // namespace pgf
