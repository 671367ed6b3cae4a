// Says what is wrong or open, in the user's names.
#include <fmt/format.h>

#include <algorithm>

#include "certify/refutation/refutation.hpp"
#include "certify/samples.hpp"
#include "frontend/walk.hpp"
#include "semantics/execution/invariant.hpp"

namespace pgf {
namespace {

constexpr long kOrder = 64;
constexpr int kBisections = 40;

std::string abridged(const std::string& text) {
  constexpr std::size_t kLongest = 2000;
  return text.size() <= kLongest
             ? text
             : fmt::format("{} ... ({} characters)", text.substr(0, text.rfind(' ', kLongest)), text.size());
}

std::string invariant_name(const Problem& problem, std::size_t loop) {
  return problem.loops.size() == 1 ? "the invariant" : fmt::format("the invariant of loop {}", loop + 1);
}

/// An invariant must keep the power of a variable that the loop never lowers.
void hint_at_factors(const Draft& draft, std::size_t loop, const Defect& defect,
                     std::vector<std::string>& hints) {
  const Model& model = draft.model();
  const Loop& source = model.problem().loops[loop];
  if (source.invariant.value().post || source.invariant->program) return;
  const std::vector<std::size_t> changed = changed_variables(model.problem(), source.body);
  const std::set<std::size_t> in_guard = variables_in(*source.guard);
  for (std::size_t i = 0; i < model.variables().size(); ++i) {
    const Symbol variable = model.variables()[i];
    const Symbol indeterminate = model.indeterminates()[i];
    if (!defect.point.contains(variable)) continue;
    const bool is_untouched = std::ranges::count(changed, i) == 0;
    const bool is_ignored = succeeds_within(kLittleWork, [&] {
      Point raised = defect.point;
      raised[variable] = raised[variable] + 1;
      const auto value = [&](const Point& point) {
        const Context at = context_at(draft, point);
        return invariant_at(model, at, loop, model.state_in(at));
      };
      if (is_untouched)
        return defect.point.at(variable) > 0 && !value(defect.point).depends_on(indeterminate);
      return !in_guard.contains(i) && defect.monomial.find(indeterminate.name()) != std::string::npos &&
             value(raised) == value(defect.point);
    });
    if (!is_ignored) continue;
    hints.push_back(fmt::format("hint: {}. Is a factor {}^{} missing?",
                                is_untouched
                                    ? "the loop leaves " + variable.name() + " as it is"
                                    : "the invariant ignores the value of " + variable.name() + " on entry",
                                indeterminate.name(), variable.name()));
  }
}

/// The fraction with the least denominator in a closed interval.
Rational simplest_between(const Rational& low, const Rational& high) {
  const Rational whole = low.floor();
  if (low == whole) return whole;
  if (whole + 1 <= high) return whole + 1;
  return whole + Rational(1) / simplest_between(Rational(1) / (high - whole), Rational(1) / (low - whole));
}

/// The condition that keeps one parameter on the side where this state has no defect.
std::optional<std::string> excluding_condition(const Draft& draft, std::size_t loop, const Defect& defect,
                                               Symbol parameter) {
  const Rational failing = defect.point.at(parameter);
  const auto at = [&](const Rational& value) {
    Point point = defect.point;
    point[parameter] = value;
    return point;
  };
  const auto in_range = [&](const Rational& value) {
    return (!parameter.is_natural() || (value >= 0 && value.is_integer())) &&
           succeeds_within(kLittleWork,
                           [&] { return draft.model().is_in_range(context_at(draft, at(value))); });
  };
  const auto passes = [&](const Rational& value) {
    return in_range(value) && !defect_at(draft, loop, defect.premise, at(value), kOrder / 4);
  };
  const Rational step = parameter.is_natural() ? Rational(1) : Rational(1, 1L << 30);
  const bool below = passes(failing - step);
  const bool above = passes(failing + step);
  if (below || above) {
    return fmt::format("{} {} {}", parameter.name(), below && above ? "!=" : (below ? "<" : ">"),
                       failing.str());
  }
  for (const Point& sample : parameter.is_natural() ? std::vector<Point>() : parameter_samples(draft)) {
    Rational good = sample.at(parameter);
    Rational bad = failing;
    if (!passes(good)) continue;
    for (int i = 0; i < kBisections; ++i) (passes((good + bad) / 2) ? good : bad) = (good + bad) / 2;
    const Rational edge = simplest_between(std::min(good, bad), std::max(good, bad));
    return fmt::format("{} {}{} {}", parameter.name(), good < bad ? "<" : ">", passes(edge) ? "=" : "",
                       edge.str());
  }
  return std::nullopt;
}

std::vector<std::string> hints_for(const Draft& draft, std::size_t loop, const Defect& defect) {
  std::vector<std::string> hints;
  const Invariant& invariant = draft.problem().loops[loop].invariant.value();
  const bool has_root =
      std::ranges::any_of(invariant.cases, [](const Case& c) { return mentions(*c.value, Op::Sqrt); });
  if (has_root && defect.reason.find("negative power") != std::string::npos) {
    hints.emplace_back(
        "hint: of the two roots of a quadratic equation, only one is a power series. Try the other sign of "
        "sqrt.");
  }
  if (defect.premise == Premise::Inductive) hint_at_factors(draft, loop, defect, hints);
  for (const Symbol parameter : draft.model().parameters()) {
    if (const auto condition = excluding_condition(draft, loop, defect, parameter)) {
      hints.push_back(fmt::format("hint: `assume {}` excludes this counterexample.", *condition));
    }
  }
  return hints;
}

}  // namespace

Report refuted_report(const Draft& draft, std::size_t loop, const Defect& defect) {
  const Model& model = draft.model();
  const std::string name = invariant_name(model.problem(), loop);
  Counterexample found{"",
                       static_cast<int>(loop + 1),
                       state_of(model, defect.point),
                       parameters_of(model, defect.point),
                       defect.monomial,
                       defect.needed,
                       defect.given};
  const std::string place = describe(model, defect.point);
  Report report{.verdict = Verdict::Refuted};
  if (defect.premise == Premise::Defined) {
    found.obligation = "defined";
    report.message = fmt::format("{} is not a power series at {}", name, place);
    report.details = InputError(defect.location, defect.reason).details();
    report.details.insert(report.details.begin(), InputError(defect.location, defect.reason).headline());
  } else if (defect.premise == Premise::Nonnegative) {
    found.obligation = "nonnegative";
    report.message = fmt::format("{} has a negative coefficient at {}", name, place);
    if (!defect.reason.empty()) report.details.push_back(defect.reason);
  } else {
    found.obligation = "inductive";
    report.message = fmt::format("{} is not inductive at {}", name, place);
    if (!defect.reason.empty()) report.details.push_back(defect.reason);
    auto rounds = rounds_to_exceed(draft, loop, defect.point, kOrder);
    if (!rounds && defect.monomial.find('^') != std::string::npos)
      rounds = rounds_to_exceed(draft, loop, defect.point, 8 * kOrder);
    found.bound_is_false = rounds.has_value();
    report.details.push_back(
        rounds ? fmt::format(
                     "The bound itself is false: the output from this state exceeds it within {} round{}.",
                     *rounds, *rounds == 1 ? "" : "s")
               : "Unrolling the loop from this state did not exceed the bound, so it may be true and only "
                 "not inductive.");
  }
  std::ranges::move(hints_for(draft, loop, defect), std::back_inserter(report.details));
  report.counterexample = std::move(found);
  return report;
}

Report loose_report(const Draft& draft, std::size_t loop, const Defect& slack) {
  const Model& model = draft.model();
  return {.verdict = Verdict::Refuted,
          .message = fmt::format("{} is an upper bound, but is above the output at {}",
                                 invariant_name(model.problem(), loop), describe(model, slack.point)),
          .counterexample =
              Counterexample{"exact", static_cast<int>(loop + 1), state_of(model, slack.point),
                             parameters_of(model, slack.point), slack.monomial, slack.needed, slack.given}};
}

std::string describe(const Model& model, const Context& context) {
  std::vector<std::string> conditions;
  for (const auto* symbols : {&model.variables(), &model.parameters()}) {
    for (const Symbol symbol : *symbols) {
      if (context.is_replaced(symbol))
        conditions.push_back(symbol.name() + " = " + model.show(context.value(symbol)));
    }
  }
  for (const Constraint& hypothesis : context.hypotheses())
    conditions.push_back(condition_text(model, hypothesis));
  return conditions.empty() ? "every state" : fmt::format("{}", fmt::join(conditions, ", "));
}

Report open_report(const Draft& draft, std::size_t loop, const BoundSearch& search) {
  const Model& model = draft.model();
  const OpenCase& open = search.open.front();
  Report report{.message = fmt::format("could not prove that {} is {}, and found no counterexample",
                                       invariant_name(model.problem(), loop), search.failed)};
  const std::string conditions = describe(model, open.context);
  const bool has_fresh = conditions.find('\'') != std::string::npos;
  report.details.push_back("case: " + conditions + (has_fresh ? " (primed names are natural numbers)" : ""));
  report.details.push_back(open.series ? "open: whether all coefficients are nonnegative in " +
                                             abridged(model.show(*open.series))
                                       : "open: " + abridged(open.reason));
  for (std::size_t inner = loop + 1; inner < draft.summaries.size() && search.failed == "inductive";
       ++inner) {
    if (model.problem().loops[inner].parent == loop && draft.summaries[inner].kind != Summary::Kind::Exact) {
      report.details.push_back(fmt::format("An exact invariant for loop {} may help.", inner + 1));
    }
  }
  return report;
}

}  // namespace pgf
