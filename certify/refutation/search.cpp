// Looks for a defect at small states first, then at points of the open cases, ever farther and deeper.
#include <algorithm>

#include "certify/coefficients.hpp"
#include "certify/refutation/refutation.hpp"
#include "certify/samples.hpp"
#include "frontend/walk.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/execution/invariant.hpp"
#include "semantics/obligations/bound.hpp"
#include "smt/points.hpp"

namespace pgf {
namespace {

constexpr std::size_t kMaxOpen = 12;
constexpr std::size_t kSmallStates = 40;
constexpr std::size_t kDeepPoints = 4;
constexpr std::size_t kMaxCoefficients = 12;
constexpr long kFirstOrder = 16;
constexpr long kLastOrder = 4096;
constexpr long kSymbolicOrder = 4;

/// Points at which Z3 makes a low coefficient of the open series negative.
std::vector<Point> solver_points(const Draft& draft, const OpenCase& open) {
  std::vector<Point> points;
  succeeds_within(kAmpleWork, [&] {
    const Expr& series = open.series.value();
    const Poly shift = series.numerator().monomial_content().collect(&Symbol::is_monomial).front().first;
    const Expr prefix =
        series.denominator().is_scalar() ? series : prefix_of(open.context, series / shift, kSymbolicOrder);
    std::size_t asked = 0;
    for (const auto& [monomial, coefficient] : prefix.numerator().collect(std::not_fn(&Symbol::is_scalar))) {
      // Powers are positive, and the solver would only be misled by them.
      const Poly powers = coefficient.monomial_content().collect(&Symbol::is_atom).front().first;
      const Poly sign = coefficient.divided_by(powers).value() * prefix.denominator();
      if (sign.is_constant() || ++asked > kMaxCoefficients) continue;
      const Context negative = open.context.with(Constraint(-sign, true));
      std::ranges::move(points_in(draft, negative, {}), std::back_inserter(points));
    }
    return true;
  });
  return points;
}

class DefectSearch {
 public:
  DefectSearch(const Draft& draft, std::size_t loop) : draft_(draft), model_(draft.model()), loop_(loop) {}

  /// The cases in which `obligation` fails in the way that `Kind` names.
  template <typename Kind>
  std::vector<OpenCase> cases_with(const Obligation& obligation) const {
    const auto only_kind = [&](const Context& at) {
      try {
        obligation(at);
      } catch (const Undecided&) {
        throw;
      } catch (const Kind&) {
        throw;
      } catch (const Failure&) {  // A later pass looks at this.
      }
    };
    const Budget budget(kAmpleWork);
    return draft_.prover().prove(only_kind, {.max_open = kMaxOpen}).open;
  }

  void report_errors() const {
    const Loop& source = model_.problem().loops[loop_];
    const Obligation run_round = [&](const Context& at) {
      const auto state = claimed_state(model_, at, loop_);
      if (!state || !guard_holds(model_, at, loop_, *state)) return;
      Executor(model_, draft_.summaries).run(at, source.body, {{1, *state, {}}});
    };
    const Obligation has_case = [&](const Context& at) {
      if (const auto state = claimed_state(model_, at, loop_)) invariant_at(model_, at, loop_, *state);
    };
    for (const Obligation& obligation : {run_round, has_case}) {
      for (const OpenCase& open : cases_with<Fault>(obligation))
        report_fault(draft_, open.context, obligation, true);
    }
  }

  [[nodiscard]] Obligation evaluation() const {
    return [this](const Context& at) {
      const auto state = claimed_state(model_, at, loop_);
      if (state) require_power_series(at, invariant_at(model_, at, loop_, *state));
    };
  }

  [[nodiscard]] std::optional<Defect> find_nearby(Premise premise, const std::vector<OpenCase>& cases) const {
    std::vector<Point> points = near_points(cases);
    if (!points.empty()) append_points(points, small_states(draft_, points.front(), kSmallStates));
    std::ranges::stable_sort(points, {}, [&](const Point& point) { return size_of(point); });
    return first_defect(premise, points, kFirstOrder);
  }

  [[nodiscard]] std::optional<Defect> find(Premise premise, const std::vector<OpenCase>& cases) const {
    if (cases.empty()) return std::nullopt;
    if (auto found = find_nearby(premise, cases)) return found;

    std::vector<Point> far;
    for (const OpenCase& open : cases) {
      append_points(far, points_in(draft_, open.context, {5, 10, 30, 100}));
      if (open.series) append_points(far, solver_points(draft_, open));
    }
    if (auto found = first_defect(premise, far, kFirstOrder)) return found;
    std::vector<Point> near = near_points(cases);
    if (near.size() > kDeepPoints) near.resize(kDeepPoints);
    for (long order = 4 * kFirstOrder, distance = 400; order <= kLastOrder; order *= 4, distance *= 8) {
      if (auto found = first_defect(premise, near, order)) return found;
      if (auto found = first_defect(premise, points_in(draft_, cases[0].context, {distance}), kFirstOrder))
        return found;
    }
    return std::nullopt;
  }

 private:
  static void append_points(std::vector<Point>& points, const std::vector<Point>& more) {
    for (const Point& point : more) {
      if (std::ranges::count(points, point) == 0) points.push_back(point);
    }
  }

  [[nodiscard]] std::vector<Point> near_points(const std::vector<OpenCase>& cases) const {
    std::vector<Point> points;
    for (const OpenCase& open : cases) append_points(points, points_in(draft_, open.context, {1, 2, 3}));
    std::ranges::stable_sort(points, {}, [&](const Point& point) { return size_of(point); });
    return points;
  }

  [[nodiscard]] Rational size_of(const Point& point) const {
    Rational sum;
    for (const Symbol variable : model_.variables())
      sum = sum + (point.contains(variable) ? point.at(variable) : 0);
    return sum;
  }

  [[nodiscard]] std::optional<Defect> first_defect(Premise premise, const std::vector<Point>& points,
                                                   long order) const {
    for (const Point& point : points) {
      if (auto found = defect_at(draft_, loop_, premise, point, order))
        return shrunk(std::move(*found), order);
    }
    return std::nullopt;
  }

  /// Lowers each variable by bisection, for as long as the defect stays.
  [[nodiscard]] Defect shrunk(Defect defect, long order) const {
    for (const Symbol variable : model_.variables()) {
      if (!defect.point.contains(variable)) continue;
      for (Rational low = 0; low < defect.point.at(variable);) {
        Point smaller = defect.point;
        smaller[variable] = low.is_zero() ? 0 : ((low + smaller[variable]) / 2).floor();
        auto found = defect_at(draft_, loop_, defect.premise, smaller, order);
        if (found && found->premise == defect.premise) {
          defect = std::move(*found);
        } else {
          low = smaller[variable] + 1;
        }
      }
    }
    return defect;
  }

  const Draft& draft_;
  const Model& model_;
  std::size_t loop_;
};

}  // namespace

std::optional<Defect> find_defect(const Draft& draft, std::size_t loop, const BoundSearch& search) {
  const DefectSearch defects(draft, loop);
  const auto inductive_cases = [&] {
    const Budget budget(kAmpleWork);
    const auto obligation = [&](const Context& at) {
      const Budget share(kLittleWork);
      check_inductive(draft.model(), draft.summaries, at, loop);
    };
    return draft.prover().prove(obligation, {.max_open = kMaxOpen}).open;
  };
  defects.report_errors();
  if (search.failed == "inductive") {
    if (auto found = defects.find_nearby(Premise::Inductive, search.open)) return found;
    // The first open case may be true, and only hard to prove.
    std::vector<OpenCase> cases = search.open;
    std::ranges::move(inductive_cases(), std::back_inserter(cases));
    return defects.find(Premise::Inductive, cases);
  }
  if (auto found = defects.find_nearby(Premise::Defined, search.open)) return found;
  if (auto found = defects.find(Premise::Defined, defects.cases_with<Undefined>(defects.evaluation())))
    return found;
  if (auto found = defects.find(Premise::Nonnegative, search.open)) return found;
  // Unrolling an inner loop gives a lower bound only for an invariant that is nonnegative.
  const bool has_inner_loop =
      contains(draft.problem(), draft.problem().loops[loop].body, Command::Kind::While);
  return has_inner_loop ? std::nullopt : defects.find(Premise::Inductive, inductive_cases());
}

std::optional<Defect> find_slack(const Draft& draft, std::size_t loop) {
  const auto is_loose = [&](const Context& at) {
    return !check_inductive(draft.model(), draft.summaries, at, loop);
  };
  for (const Context& context : cases_where(draft, is_loose)) {
    for (const Point& point : points_in(draft, context, {1, 3})) {
      if (auto found = slack_at(draft, loop, point)) return found;
    }
  }
  return std::nullopt;
}

}  // namespace pgf
