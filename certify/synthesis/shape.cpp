#include "certify/synthesis/shape.hpp"

#include <algorithm>

#include "certify/coefficients.hpp"
#include "certify/samples.hpp"
#include "certify/synthesis/polynomial_system.hpp"
#include "frontend/walk.hpp"
#include "semantics/algebra/ball.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/evaluate.hpp"
#include "semantics/obligations/bound.hpp"
#include "smt/points.hpp"

namespace pgf::synthesis {
namespace {

constexpr std::size_t kSmallStates = 24;
constexpr std::size_t kMaxStates = 160;
constexpr long kMaxDegreeToExpand = 8;
constexpr long kOrder = 6;
constexpr int kMaxQuestions = 60;
constexpr int kBisections = 10;

bool is_series(Symbol symbol) { return !symbol.is_scalar(); }

long degree_of(const Point& state) {
  Rational sum;
  for (const auto& entry : state) sum = sum + entry.second;
  return sum.to_long().value_or(kMaxDegreeToExpand + 1);
}

std::set<std::size_t> parameters_in(const Problem& problem, const Invariant& invariant) {
  std::set<std::size_t> found;
  const auto collect = [&](const TermPtr& root) {
    if (!root) return;
    for_each_term(*root, [&](const Term& term) {
      if (term.op == Op::Parameter) found.insert(term.index);
    });
  };
  for (const Case& entry : invariant.cases) collect(entry.value);
  if (invariant.program)
    for_each_command(problem, *invariant.program, [&](const Command& command) { collect(command.term); });
  return found;
}

std::vector<Point> states_for(const Draft& draft, std::size_t loop) {
  const Model& model = draft.model();
  std::vector<Point> points = small_states(draft, {}, kSmallStates);
  std::ranges::move(round_samples(draft, loop), std::back_inserter(points));
  const auto has_case = [&](const Context& context) {
    const State state = model.state_in(context);
    return std::ranges::any_of(draft.problem().loops[loop].invariant.value().cases, [&](const Case& entry) {
      return Evaluator(model, context, state).holds(*entry.guard);
    });
  };
  for (const Context& context : cases_where(draft, has_case))
    std::ranges::move(points_in(draft, context, {1, 2}), std::back_inserter(points));
  for (Point& point : points) {
    for (const Symbol parameter : model.parameters()) point.erase(parameter);
  }
  std::ranges::sort(points, {}, [](const Point& point) { return std::pair(degree_of(point), point); });
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() > kMaxStates) points.resize(kMaxStates);
  return points;
}

/// The part of the context in which an open sign is what it is at a point near the guess.
Context settled(const Context& context, const Poly& question, const Point& guess) {
  std::vector<Constraint> inside;
  for (const Constraint& hypothesis : context.hypotheses()) inside.emplace_back(hypothesis.poly(), true);
  std::optional<Point> point = find_point(inside, guess);
  if (!point) point = find_point(inside);
  if (point) point->insert(guess.begin(), guess.end());
  const auto value = point ? value_at(question, *point) : std::nullopt;
  const bool is_negative = (value && constant_sign(*value) == -1) || context.holds(Constraint(-question));
  return context.with(Constraint(is_negative ? -question : question, true));
}

}  // namespace

Shape::Shape(const Draft& draft, std::size_t loop) : draft_(draft), loop_(loop) {
  for (const std::size_t index :
       parameters_in(draft.problem(), draft.problem().loops[loop].invariant.value())) {
    if (draft.problem().parameters[index].unknown) unknowns_.push_back(draft.model().parameters()[index]);
  }
  if (unknowns_.empty()) return;
  const std::vector<Context> ranges = cases_where(draft, [](const Context&) { return true; });
  const auto fixed = [](const Context& context) {
    return std::ranges::count_if(context.variables(), [&](Symbol s) { return context.is_replaced(s); });
  };
  if (!ranges.empty()) parameters_ = *std::ranges::min_element(ranges, {}, fixed);
  std::erase_if(unknowns_, [&](Symbol unknown) { return !parameters_ || parameters_->is_replaced(unknown); });
  if (unknowns_.empty()) return;
  states_ = states_for(draft, loop);
  for (const Point& state : states_) {
    for (const Rational& seed : {Rational(1, 3), Rational(1, 37), Rational(5, 7), Rational(7, 2)}) {
      const auto add = [&] {
        if (auto sample = sample_at(state, seed)) samples_.push_back(std::move(*sample));
        return true;
      };
      if (succeeds_within(kLittleWork, add)) break;
    }
  }
}

// Questions about the unknowns get the answers of a generic point. The formulas hold beyond it.
std::optional<Shape::Sample> Shape::sample_at(const Point& state, const Rational& seed) const {
  Point guess;
  for (const Symbol unknown : unknowns_) {
    const long number = std::ssize(guess);
    guess.emplace(unknown,
                  unknown.is_natural() ? Rational(number + 2) : seed * Rational(11, 11 + 2 * number));
  }
  Context context = parameters_.value();
  for (const auto& [variable, value] : state) context = context.replacing(variable, value);
  for (int questions = 0;; ++questions) {
    try {
      const auto start = claimed_state(draft_.model(), context, loop_);
      if (!start) return std::nullopt;
      const Sides sides = sides_at(draft_.model(), draft_.summaries, context, loop_, *start);
      return Sample{context, sides.given, simplified(context, sides.given - sides.needed), degree_of(state)};
    } catch (const Undecided& open) {
      if (open.modulus != 0 || questions == kMaxQuestions) throw;
      context = settled(context, open.poly, guess);
    }
  }
}

std::vector<Substitution> Shape::fixed_points() const {
  const auto hides_unknown = [&](Symbol symbol) {
    return symbol.is_atom() && std::ranges::any_of(unknowns_, [&](Symbol u) { return symbol.depends_on(u); });
  };
  std::set<Poly> equations;
  for (const Sample& sample : samples_) {
    Expr slack = sample.slack;
    const auto expand = [&] {
      return slack = prefix_of(sample.context, slack, sample.degree + kOrder), true;
    };
    if (std::ranges::any_of(slack.symbols(), hides_unknown) &&
        (sample.degree > kMaxDegreeToExpand || !succeeds_within(kLittleWork, expand))) {
      continue;
    }
    for (const auto& [monomial, part] : slack.numerator().collect(is_series)) {
      const Poly atoms = part.monomial_content().collect(hides_unknown).front().first;
      const Poly equation = part.divided_by(atoms).value();
      if (std::ranges::none_of(equation.symbols(), hides_unknown))
        equations.insert(equation * (Rational(equation.last_coefficient().sign()) / equation.content()));
    }
  }
  return solve_polynomials(parameters_.value(), {equations.begin(), equations.end()}, unknowns_);
}

std::vector<Substitution> Shape::bounds() const {
  std::vector<Constraint> demands = parameters_.value().hypotheses();
  Expr size;
  for (const Sample& sample : samples_) {
    if (sample.degree > kMaxDegreeToExpand) continue;
    for (const bool is_given : {true, false}) {
      const Expr prefix =
          prefix_of(sample.context, is_given ? sample.given : sample.slack, sample.degree + kOrder);
      for (const auto& [monomial, part] : prefix.numerator().collect(is_series)) {
        demands.emplace_back(part * prefix.denominator());
        if (is_given && prefix.is_polynomial()) size = size + part;
      }
      if (!prefix.is_polynomial()) demands.emplace_back(prefix.denominator().pow(2), true);
    }
  }
  std::vector<Substitution> found;
  Rational low = 0;
  std::optional<Rational> high;
  for (int round = 0; round <= kBisections && (round == 0 || high); ++round) {
    const Rational middle = (low + high.value_or(0)) / 2;
    std::vector<Constraint> tighter = demands;
    if (high) tighter.emplace_back(middle - size.numerator());
    Point point;
    if (draft_.prover().solver().check(tighter, &point) != Solver::Answer::Satisfiable) {
      low = middle;
      continue;
    }
    Substitution& values = *found.emplace(found.begin());
    for (const Symbol unknown : unknowns_) values.emplace(unknown, point[unknown]);
    high = value_at(size, point).value_or(size).constant();
  }
  return found;
}

}  // namespace pgf::synthesis
