// In each case of a leg, both premises are linear in the unknown weights. The linear program asks that each
// of their coefficients in the case's variables is at least 0, after taking away multiples of the case's
// hypotheses.
#include "certify/intervals/fitting.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "certificates/intervals.hpp"
#include "certify/intervals/numbers.hpp"
#include "certify/steps.hpp"
#include "frontend/parse.hpp"
#include "semantics/evaluate.hpp"
#include "semantics/execution/invariant.hpp"
#include "semantics/obligations/rounds.hpp"
#include "smt/simplex.hpp"

namespace pgf::intervals {
namespace {

constexpr long kMaxListedValues = 24;
constexpr int kIrrationalBits = 30;

/// Splits a case until no variable is left with just a few values.
void require_wide(const Context& context) {
  for (const Symbol variable : context.variables()) {
    if (!variable.is_natural() || context.is_replaced(variable)) continue;
    const auto most = upper_bound(context, variable);
    if (most && *most > 0 && *most <= kMaxListedValues) static_cast<void>(context.is_positive(variable));
  }
}

class Fit {
 public:
  Fit(const Task& task, const std::vector<Region>& regions, const Basis& basis) : task_(task) {
    const Problem& problem = task.model.problem();
    one_ = program_.add_unknown(false);
    program_.rows.push_back({{{one_, 1}}, -1, true});
    for (std::size_t loop = 0; loop < basis.size(); ++loop) {
      const std::string& region = regions[loop].condition;
      regions_.push_back(region.empty() ? nullptr : parse_condition(problem, region));
      functions_.emplace_back();
      for (const std::string& text : basis[loop])
        functions_[loop].push_back({program_.add_unknown(false), text, parse_formula(problem, text)});
    }
  }

  void add_case(const Context& context, std::size_t loop) {
    const Model& model = task_.model;
    const State state = model.state_in(context);
    if (!is_covered(model, context, loop, regions_[loop], state) || !guard_holds(model, context, loop, state))
      return;
    const Leg leg = task_.legs.from(context, loop, state);
    require_wide(context);
    const Combination before = expected(context, {loop, {1, state, {}}});
    Combination slack = before;
    slack[one_] = -earned(model, context, task_.reward, leg);
    for (const Leg::Arrival& arrival : leg.arrivals) {
      for (const auto& [unknown, value] : expected(context, arrival)) slack[unknown] = slack[unknown] - value;
    }
    // Nothing is added before the last question that could split the case.
    const std::array cleared{without_denominators(context, before), without_denominators(context, slack)};
    for (const Combination& premise : cleared) require_nonnegative(context, premise);
  }

  void minimise_at(const std::vector<Leg::Arrival>& frontier) {
    std::map<std::size_t, Real> sums;
    for (const Leg::Arrival& arrival : frontier) {
      for (const auto& [unknown, value] : expected(task_.context, arrival)) sums[unknown] += to_real(value);
    }
    for (const auto& [unknown, sum] : sums) program_.minimise[unknown] = to_rational(sum);
  }

  [[nodiscard]] const LinearProgram& program() const { return program_; }

  [[nodiscard]] std::string formula(std::size_t loop, const std::vector<Rational>& solution) const {
    std::string text;
    for (const Function& function : functions_[loop]) {
      const Rational& weight = solution[function.unknown];
      if (weight.is_zero()) continue;
      text += weight < 0 ? (text.empty() ? "-" : " - ") : (text.empty() ? "" : " + ");
      if (function.text == "1") {
        text += weight.abs().str();
      } else {
        text += (weight.abs().is_one() ? "" : weight.abs().str() + "*") + function.text;
      }
    }
    return text.empty() ? "0" : text;
  }

 private:
  struct Function {
    std::size_t unknown;
    std::string text;
    TermPtr term;
  };
  /// The factor of each unknown.
  using Combination = std::map<std::size_t, Expr>;

  [[nodiscard]] Combination expected(const Context& context, const Leg::Arrival& arrival) const {
    Combination result;
    for (const Function& function : functions_[arrival.loop]) {
      result[function.unknown] =
          expectation(context, {arrival.path}, [&](const Context& inner, const State& state) {
            return Evaluator(task_.model, inner, state).value(*function.term);
          });
    }
    return result;
  }

  static Combination without_denominators(const Context& context, Combination combination) {
    Poly common = 1;
    for (const auto& entry : combination) common = common * (entry.second * common).denominator();
    if (!context.is_nonnegative(common)) common = -common;
    for (auto& entry : combination) entry.second = entry.second * common;
    return combination;
  }

  void require_nonnegative(const Context& context, const Combination& premise) {
    std::map<Poly, LinearProgram::Form> forms;
    const auto varies = [](Symbol symbol) { return !symbol.variables().empty(); };
    for (const auto& [unknown, value] : premise) {
      for (const auto& [monomial, number] : value.numerator().collect(varies))
        add(forms[monomial], unknown, number);
    }
    for (const Constraint& hypothesis : context.hypotheses()) {
      std::set<Poly> factors;
      for (const auto& entry : forms) {
        for (const Symbol symbol : hypothesis.poly().symbols()) {
          if (const auto factor = entry.first.divided_by(symbol)) factors.insert(*factor);
        }
      }
      for (const Poly& factor : factors) {
        const std::size_t multiple = program_.add_unknown(true);
        for (const auto& [monomial, number] : (hypothesis.poly() * factor).collect(varies))
          add(forms[monomial], multiple, -number);
      }
    }
    for (auto& entry : forms) {
      if (!entry.second.empty() && seen_.insert(entry.second).second)
        program_.rows.push_back({entry.second, 0});
    }
  }

  /// An irrational number is rounded, and the worst that this can do is taken away.
  void add(LinearProgram::Form& form, std::size_t unknown, const Poly& number) {
    if (number.is_constant()) {
      if (!number.is_zero()) form[unknown] = number.constant_term();
      return;
    }
    const Real near = to_real(number);
    form[unknown] = to_rational(near, kIrrationalBits);
    const auto [size, added] = sizes_.try_emplace(unknown, program_.unknowns);
    if (added) {
      program_.add_unknown(false);
      for (const long sign : {-1, 1}) program_.rows.push_back({{{size->second, 1}, {unknown, sign}}, 0});
    }
    form[size->second] = -to_rational(std::ldexp(std::abs(near), 3 - kIrrationalBits), 1);
  }

  const Task& task_;
  std::vector<TermPtr> regions_;
  std::vector<std::vector<Function>> functions_;
  LinearProgram program_;
  std::size_t one_ = 0;
  std::map<std::size_t, std::size_t> sizes_;  // Unknowns that are at least another's absolute value.
  std::set<LinearProgram::Form> seen_;
};

}  // namespace

std::optional<Remainders> fit_remainders(const Draft& draft, const Task& task,
                                         const std::vector<Region>& regions, const Basis& basis,
                                         const std::vector<Leg::Arrival>& frontier) {
  Fit fit(task, regions, basis);
  for (std::size_t loop = 0; loop < basis.size(); ++loop) {
    if (!draft.prover().prove([&](const Context& at) { fit.add_case(at, loop); }).succeeded())
      return std::nullopt;
  }
  fit.minimise_at(frontier);
  const auto solution = solve_by_simplex(fit.program(), Infeasibility::Rounded);
  if (!solution) return std::nullopt;
  Remainders remainders;
  for (std::size_t loop = 0; loop < basis.size(); ++loop)
    remainders.push_back({regions[loop].condition, fit.formula(loop, *solution), {}});
  return remainders;
}

Real value_at(const Task& task, const Remainders& remainders, const std::vector<Leg::Arrival>& frontier) {
  const std::vector<Remainder> parsed = remainders_of(task.model, remainders);
  Real sum = 0;
  for (const Leg::Arrival& arrival : frontier) {
    sum += to_real(parsed.empty() ? arrival.path.weight
                                  : remaining(task.model, task.context, parsed[arrival.loop], arrival));
  }
  return sum;
}

bool prove_remainders(const Draft& draft, const Task& task, Remainders& remainders) {
  const std::vector<Remainder> parsed = remainders_of(task.model, remainders);
  for (std::size_t loop = 0; loop < remainders.size(); ++loop) {
    auto cases = draft.prove(
        [&](const Context& at) { check_remainder(task.model, task.legs, at, task.reward, parsed, loop); });
    if (!cases) return false;
    remainders[loop].cases = std::move(*cases);
  }
  return true;
}

}  // namespace pgf::intervals
