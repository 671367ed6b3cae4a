// Finds a supermartingale as a combination of given functions. A linear program fits it to sample states,
// and each case in which the proof then fails gives more samples.
#include <fmt/format.h>

#include <algorithm>

#include "certify/samples.hpp"
#include "certify/termination/distances.hpp"
#include "certify/termination/rounds.hpp"
#include "frontend/parse.hpp"
#include "semantics/algebra/ball.hpp"
#include "semantics/evaluate.hpp"

namespace pgf {
namespace {

constexpr int kRefinements = 5;
constexpr std::size_t kMaxFunctions = 60;
constexpr std::size_t kMaxSamples = 400;

/// Exact where that is short. The fit is only a guess.
Rational approximately(const Expr& value) {
  constexpr long kResolution = 1L << 30;
  constexpr long kMaxBits = 4096;
  if (const auto number = value.constant()) {
    return number->denominator().bits() <= kMaxBits ? *number : (*number * kResolution).floor() / kResolution;
  }
  const auto near = to_double(value * kResolution);
  if (!near || std::abs(*near) > 1e18) throw Unsupported("a sample has no numeric value");
  return {static_cast<long>(*near), kResolution};
}

std::vector<std::vector<std::string>> bases_for(const Model& model, const Loop& loop) {
  const std::set<Symbol> unread = unread_variables(model, loop.body, loop.guard);
  std::vector<std::string> linear{"1"};
  for (std::size_t i = 0; i < model.variables().size(); ++i) {
    const Variable& variable = model.problem().variables[i];
    if (!variable.hidden && !unread.contains(model.variables()[i])) linear.push_back(variable.name);
  }
  for (const Symbol parameter : model.parameters()) {
    if (parameter.is_natural()) linear.push_back(parameter.name());
  }
  std::vector<std::string> stepped = linear;
  std::vector<std::string> piecewise = linear;
  for (const std::string& condition : comparisons_of(model.problem(), loop)) {
    if (condition.find('.') != std::string::npos) continue;  // It is about a function's own variable.
    stepped.push_back("[" + condition + "]");
    for (const std::string& name : linear)
      piecewise.push_back(stepped.back() + (name == "1" ? "" : "*" + name));
  }
  std::vector<std::string> quadratic = stepped;
  for (std::size_t i = 1; i < linear.size(); ++i) {
    for (std::size_t j = i; j < linear.size(); ++j) quadratic.push_back(linear[i] + "*" + linear[j]);
  }
  return {linear, stepped, piecewise, quadratic};
}

class Fit {
 public:
  Fit(const Draft& draft, std::size_t loop, TermPtr region, std::vector<std::string> basis)
      : draft_(draft), loop_(loop), region_(std::move(region)), basis_(std::move(basis)) {
    for (const std::string& text : basis_) functions_.push_back(parse_formula(draft.problem(), text));
  }

  void add(const std::vector<Point>& points) {
    for (const Point& point : points) {
      if (samples_.size() < kMaxSamples && seen_.insert(point).second) {
        succeeds_within(kLittleWork, [&] { return add(point), true; });
      }
    }
  }

  /// A ranking function, or with a variant a supermartingale that is at least that variant.
  std::optional<std::string> solve(const TermPtr& variant) const {
    LinearProgram program;
    program.unknowns = basis_.size();
    for (const Sample& sample : samples_) {
      const Rational floor = variant ? approximately(value_at(sample.point, *variant)) : Rational(1);
      program.rows.push_back({sample.value, -floor});
      program.rows.push_back({sample.fall, variant ? 0 : -1});
      for (const auto& [unknown, value] : sample.value) {
        program.minimise[unknown] = program.minimise[unknown] + value;
      }
    }
    const auto solution = draft_.prover().solver().solve(program);
    if (!solution) return std::nullopt;
    std::string text;
    for (std::size_t i = 0; i < basis_.size(); ++i) {
      const Rational& weight = (*solution)[i];
      if (weight.is_zero()) continue;
      text += weight < 0 ? (text.empty() ? "-" : " - ") : (text.empty() ? "" : " + ");
      if (i == 0 || !weight.abs().is_one()) text += weight.abs().str() + (i == 0 ? "" : "*");
      if (i > 0) text += basis_[i];
    }
    return text.empty() ? "0" : text;
  }

 private:
  struct Sample {
    Point point;
    LinearProgram::Form value;
    LinearProgram::Form fall;
  };

  [[nodiscard]] Expr value_at(const Point& point, const Term& function) const {
    const Context context = context_at(draft_, point);
    const State state = draft_.model().state_in(context);
    return Evaluator(draft_.model(), context, state).value(function);
  }

  void add(const Point& point) {
    const Context context = context_at(draft_, point);
    const auto round = Round::from(draft_.model(), draft_.summaries, context, loop_, region_);
    if (!round) return;
    Sample sample{point, {}, {}};
    for (std::size_t i = 0; i < functions_.size(); ++i) {
      const Expr before = round->before(*functions_[i]);
      sample.value[i] = approximately(before);
      sample.fall[i] = approximately(before - round->after(*functions_[i]));
    }
    samples_.push_back(std::move(sample));
  }

  const Draft& draft_;
  std::size_t loop_;
  TermPtr region_;
  std::vector<std::string> basis_;
  std::vector<TermPtr> functions_;
  std::set<Point> seen_;
  std::vector<Sample> samples_;
};

/// `argument` has all but its potential.
std::optional<Argument> refine(const Draft& draft, std::size_t loop, Fit& fit, Argument argument) {
  const Loop& source = draft.problem().loops[loop];
  const std::set<Symbol> idle = unread_variables(draft.model(), source.body, source.guard);
  const TermPtr variant =
      argument.variant.empty() ? nullptr : parse_formula(draft.problem(), argument.variant);
  for (int round = 0; round < kRefinements; ++round) {
    const auto potential = fit.solve(variant);
    if (!potential || *potential == argument.potential) break;
    argument.potential = *potential;
    const Search search = draft.prover().prove(
        rounds_obligation(draft.model(), draft.summaries, loop, argument), {.max_open = 4});
    if (search.succeeded()) return argument.cases = search.tree, argument;
    for (const OpenCase& open : search.open) fit.add(points_in(draft, open.context, {1, 7, 1000000}, idle));
    if (round + 1 < kRefinements && fit.solve(variant) != potential) continue;
    // The samples have nothing against it.
    if (auto found = proved_rounds(draft, loop, argument)) return found;
    // Room to spare makes up for samples that are only far, and not infinitely far.
    if (!variant) return argument.potential = "2*(" + *potential + ")", proved_rounds(draft, loop, argument);
    for (const long rounds : {2, 4}) {
      argument.rounds = rounds;
      if (auto found = proved_rounds(draft, loop, argument)) return found;
    }
    break;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Argument> fitted_rounds(const Draft& draft, std::size_t loop, const std::string& region) {
  const Loop& source = draft.problem().loops[loop];
  const TermPtr within = region.empty() ? nullptr : parse_condition(draft.problem(), region);
  const std::vector<Point> samples = round_samples(draft, loop, within);
  const std::string variant = distances_of(*source.guard).front();
  std::vector<std::string> previous;
  for (const std::vector<std::string>& basis : bases_for(draft.model(), source)) {
    if (basis.size() > kMaxFunctions || std::exchange(previous, basis) == basis) continue;
    Fit fit(draft, loop, within, basis);
    fit.add(samples);
    if (auto found = refine(draft, loop, fit, {"ranking", region})) return found;
    if (auto found = refine(draft, loop, fit, {"variant", region, "", variant})) return found;
  }
  return std::nullopt;
}

}  // namespace pgf
