#include "certificates/judge.hpp"

#include <algorithm>

#include "certificates/rules.hpp"
#include "certificates/smt2.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/execution/linear_system.hpp"

namespace pgf {
namespace {

constexpr std::size_t kMaxNestedEvidence = 6;

class InUse {
 public:
  InUse(std::set<const void*>& set, const void* item)
      : set_(set), item_(item), is_new_(set.size() < kMaxNestedEvidence && set.insert(item).second) {}
  ~InUse() {
    if (is_new_) set_.erase(item_);
  }
  InUse(const InUse&) = delete;
  InUse& operator=(const InUse&) = delete;
  [[nodiscard]] bool is_new() const { return is_new_; }

 private:
  std::set<const void*>& set_;
  const void* item_;
  bool is_new_;
};

}  // namespace

Poly EvidenceJudge::polynomial(const Context& context, const std::string& text) {
  if (const auto known = polynomials_.find(text); known != polynomials_.end()) return known->second;
  const Expr value = read_formula(model_, context, text);
  if (!value.is_polynomial() || !value.is_scalar()) throw Failure(text + " is not a polynomial in numbers");
  // An atom has a value only in the context in which it was built.
  if (std::ranges::none_of(value.symbols(), &Symbol::is_atom)) polynomials_.emplace(text, value.numerator());
  return value.numerator();
}

bool EvidenceJudge::refutes(const Context& context, const Refutation& refutation) {
  const auto is_evident = [&](const std::string& text, bool strict) {
    return context.is_evident(Constraint(polynomial(context, text), strict));
  };
  if (refutation.is_trusted()) {
    std::vector<Constraint> facts;
    for (const bool strict : {false, true}) {
      for (const std::string& text : strict ? refutation.positive : refutation.nonnegative) {
        if (!is_evident(text, strict)) return false;
        facts.emplace_back(polynomial(context, text), strict);
      }
    }
    // Whoever runs the script to discharge the step must be asking about these very facts.
    const std::string script = to_smt2(std::move(facts), "a case without points", "unsat");
    if (refutation.smt2 != script) return false;
    trusted_.insert(&refutation);
    return true;
  }
  std::vector<Poly> products;
  bool has_positive = false;
  for (const Refutation::Summand& summand : refutation.summands) {
    Poly product = Rational::parse(summand.coefficient);
    if (product.constant_term() <= 0) return false;
    bool positive = summand.square.empty();
    for (const std::string& factor : summand.factors) {
      if (!is_evident(factor, false)) return false;
      positive = positive && is_evident(factor, true);
      product = product * polynomial(context, factor);
    }
    products.push_back(summand.square.empty() ? product
                                              : product * polynomial(context, summand.square).pow(2));
    has_positive = has_positive || positive;
  }
  return context.is_evident(Constraint(-Expr(Poly::sum(std::move(products))).numerator(), !has_positive));
}

bool EvidenceJudge::is_empty(const Context& context) {
  // Those that need no trust come first, so that a trusted step counts only if it is needed.
  for (const bool trusted : {false, true}) {
    for (const Refutation& refutation : evidence_.refutations) {
      const InUse guard(in_use_, &refutation);
      try {
        if (refutation.is_trusted() == trusted && guard.is_new() && refutes(context, refutation)) return true;
      } catch (const Failure&) {
        continue;  // It belongs to another question.
      }
    }
  }
  return false;
}

const Derivation& EvidenceJudge::derivation_of(const Context& context, const Expr& series) {
  std::string found = "no derivation";
  for (const Derivation& derivation : evidence_.derivations) {
    const InUse guard(in_use_, &derivation);
    if (!guard.is_new()) continue;
    try {
      const Expr built = derive(model_, context, derivation);
      if (built == series || is_zero(context, built - series)) return derivation;
      found = "one of " + model_.show(built);
    } catch (const Failure& reason) {
      found = std::string("one that fails: ") + reason.what();
    }
  }
  throw Failure("expected a derivation that " + model_.show(series) + " is nonnegative, found " + found);
}

void EvidenceJudge::require_nonnegative(const Context& context, const Expr& series) {
  derivation_of(context, series);
}

std::size_t EvidenceJudge::most_unknowns() const {
  std::size_t most = 0;
  for (const std::vector<std::string>& solution : evidence_.solutions) most = std::max(most, solution.size());
  return most;
}

std::vector<Expr> EvidenceJudge::solve(const Context& context, const LinearSystem& system) {
  const std::size_t count = evidence_.solutions.size();
  for (std::size_t tried = 0; tried < count; ++tried) {
    const std::vector<std::string>& texts = evidence_.solutions[next_solution_++ % count];
    if (texts.size() != system.start.size()) continue;
    try {
      std::vector<Expr> values;
      values.reserve(texts.size());
      for (const std::string& text : texts) values.push_back(read_formula(model_, context, text));
      if (system.is_solved_by(context, values)) return values;
    } catch (const Failure&) {
      continue;
    }
  }
  throw Failure("expected a solution for a chain of " + std::to_string(system.start.size()) +
                " states, found none");
}

}  // namespace pgf
