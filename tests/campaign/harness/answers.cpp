// Judges the answers to queries.
#include <algorithm>
#include <cmath>

#include "frontend/walk.hpp"
#include "tests/campaign/harness/oracle.hpp"

namespace pgf::campaign {
namespace {

constexpr long kRounds = 24;

using Kind = Query::Kind;

/// Where the true value lies. The upper end is absent if unknown.
struct Range {
  Real low;
  std::optional<Real> high;
  bool is_certain = true;  ///< False if the ends rest on a guess at the tail of an expectation.
};

/// An outcome, divided by the probability of not being rejected.
class Posterior {
 public:
  Posterior(const Outcome& outcome, bool can_reject)
      : final_(outcome.final),
        open_(reference::mass_of(outcome.unresolved)),
        most_(1 - outcome.rejected),
        least_(can_reject ? most_ - open_ : most_) {
    if (most_.is_zero()) throw Meaningless("every run is rejected");
    if (!is_below(0, least_)) throw Undecided("every run may be rejected");
  }

  [[nodiscard]] Real sum(const std::function<Real(const State&)>& f) const {
    Real total;
    for (const auto& [state, mass] : final_) total += mass * f(state);
    return total;
  }
  [[nodiscard]] Range probability(const Real& mass) const { return {mass / most_, (mass + open_) / least_}; }

  [[nodiscard]] Range expectation(const std::function<Real(const State&)>& f) const {
    Rational largest = 1;
    const Real known = sum([&](const State& state) {
      Real value = f(state);
      largest = std::max(largest, value.upper());
      return value;
    });
    if (open_.is_zero()) return {known / most_, known / most_};
    if (!is_below(open_, Rational(1, 500))) return {known / most_, std::nullopt, false};
    return {known / most_, (known + open_ * largest * 100 + Rational(1, 100)) / least_, false};
  }

  [[nodiscard]] Series marginal(const std::vector<std::size_t>& variables) const {
    Series result;
    for (const auto& [state, mass] : final_) {
      State kept(state.size());
      for (const std::size_t i : variables) kept[i] = state[i];
      result.add(Monomial::of_state(kept), mass);
    }
    return result;
  }

  [[nodiscard]] Series lower(const Series& series) const { return series * Series(1 / most_); }
  [[nodiscard]] Partial upper(const Series& series) const {
    return {series * Series(1 / least_), open_ / least_};
  }

 private:
  const Distribution& final_;
  Real open_;
  Real most_;
  Real least_;
};

Rational exactly(double value) {
  int exponent = 0;
  const double fraction = std::frexp(value, &exponent);
  return Rational(std::lround(std::ldexp(fraction, 53))) * Rational(2).pow(exponent - 53);
}

}  // namespace

void Oracle::judge_answers(const Input& input, const std::vector<Answer>& answers) {
  std::vector<std::pair<Query, Answer>> claims;
  std::optional<std::set<std::size_t>> observed = std::set<std::size_t>();
  const auto applies = [&](const std::string& text) {
    return text.empty() || evaluator_.holds(parse_condition(problem_, text));
  };
  for (Answer answer : answers) {
    if (answer.kind == Answer::Kind::Unknown) continue;
    if (!applies(answer.provided)) {
      const auto other = std::ranges::find_if(answer.elsewhere, applies, &Answer::Case::provided);
      if (other == answer.elsewhere.end()) continue;
      answer.value = other->value;
      answer.decimal.reset();
    }
    const Query query = parse_query(problem_, {"query", answer.query});
    if (query.kind == Kind::Pgf) observed.reset();
    if (observed) observed->insert(query.variables.begin(), query.variables.end());
    if (observed && query.term) observed->merge(variables_in(*query.term));
    claims.emplace_back(query, std::move(answer));
  }
  if (claims.empty()) return;
  const Outcome outcome = interpreter(kRounds, observed).run(input);
  for (const auto& [query, answer] : claims) judge_answer(outcome, query, answer);
}

void Oracle::judge_answer(const Outcome& outcome, const Query& query, const Answer& answer) {
  const std::string name =
      "wrong answer: " + answer.query + " is said to be " + answer.value.substr(0, 200) + place({});
  const Posterior posterior(outcome, contains(problem_, problem_.body, Command::Kind::Observe));
  const bool is_equal = answer.kind == Answer::Kind::Equal;

  if (query.kind == Kind::Independent) {
    // Only a whole distribution has one agreed notion of independence.
    if (is_below(*posterior.probability(reference::mass_of(outcome.final)).high, 1)) return;
    const Partial joint = posterior.upper(posterior.marginal(query.variables));
    Series product(1);
    for (const std::size_t variable : query.variables)
      product = product * posterior.lower(posterior.marginal({variable}));
    if (answer.value == "true") return require_at_most(product, joint, name);
    ++comparisons_;
    if (outcome.unresolved.empty() && (joint.known - product).terms().empty()) throw Objection(name);
    return;
  }
  if (answer.value == "inf" && !is_equal) return;
  if (query.kind == Kind::Pgf || query.kind == Kind::Marginal) {
    std::vector<std::size_t> variables = query.variables;
    for (std::size_t i = 0; query.kind == Kind::Pgf && i < problem_.variables.size(); ++i)
      variables.push_back(i);
    const Series truth = posterior.marginal(variables);
    const Series said = evaluator_.series(parse_formula(problem_, answer.value));
    require_at_most(posterior.lower(truth), {said, 0}, name);
    if (is_equal) require_at_most(said, posterior.upper(truth), name);
    return;
  }

  const auto value = [&](const State& state) -> Real {
    if (query.kind == Kind::Mass) return 1;
    return query.kind == Kind::Probability ? Real(evaluator_.holds(query.term, state) ? 1 : 0)
                                           : evaluator_.number(query.term, state);
  };
  const bool is_probability = query.kind == Kind::Mass || query.kind == Kind::Probability;
  Range range = is_probability ? posterior.probability(posterior.sum(value)) : posterior.expectation(value);
  if (query.kind == Kind::Variance) {
    const Range square = posterior.expectation([&](const State& state) { return pow(value(state), 2); });
    if (!range.high) return;
    range = {square.low - pow(*range.high, 2), *square.high - pow(range.low, 2), range.is_certain};
  }
  const bool is_low_certain = range.is_certain || query.kind != Kind::Variance;

  if (answer.kind == Answer::Kind::Interval) {
    const std::string interval = name + " in [" + answer.exact_lower + ", " + answer.exact_upper + "]";
    if (range.high) require_at_most(number(answer.exact_lower), *range.high, interval, range.is_certain);
    require_at_most(exactly(answer.lower), number(answer.exact_lower), interval + ", rounded");
    if (answer.exact_upper == "inf") return;
    require_at_most(range.low, number(answer.exact_upper), interval, is_low_certain);
    return;
  }
  if (answer.value == "inf") {
    ++comparisons_;
    if (range.high && is_below(*range.high, range.low + 1)) throw Objection(name, range.is_certain);
    return;
  }
  const Real said = number(answer.value);
  require_at_most(range.low, said, name, is_low_certain);
  if (is_equal && range.high) require_at_most(said, *range.high, name, range.is_certain);
  if (answer.decimal && differ(said, Real(exactly(*answer.decimal), said.middle().abs() / 1000000000)))
    throw Objection(name + ", with a wrong decimal");
}

}  // namespace pgf::campaign
