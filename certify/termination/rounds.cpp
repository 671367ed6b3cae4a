#include "certify/termination/rounds.hpp"

#include <algorithm>

#include "certify/samples.hpp"
#include "certify/termination/distances.hpp"
#include "frontend/parse.hpp"
#include "frontend/walk.hpp"
#include "semantics/algebra/ball.hpp"
#include "smt/points.hpp"

namespace pgf {
namespace {

constexpr const char* kScaleForConstants = "1000000000000";

/// By how much a function falls in a round, in expectation.
struct Drift {
  std::optional<Rational> least;  // Over the samples.
  std::vector<Expr> formulas;     // Those that depend on parameters alone.
};

Drift drift_of(const Draft& draft, std::size_t loop, const TermPtr& region, const std::string& text) {
  const Model& model = draft.model();
  const TermPtr function = parse_formula(model.problem(), text);
  Drift drift;
  cases_where(draft, [&](const Context& context) {
    const auto round = Round::from(model, draft.summaries, context, loop, region);
    if (!round) return false;
    const Expr fall = round->before(*function) - round->after(*function);
    const std::vector<Symbol> variables = fall.variables();
    if (!variables.empty() && round->state_variables(fall).empty()) drift.formulas.push_back(fall);
    for (const long far : {0, 100}) {
      Point wanted;
      for (const Symbol variable : variables) {
        if (variable.is_natural()) wanted.emplace(variable, far);
      }
      auto point = find_point(context.hypotheses(), wanted);
      if (!point) point = find_point(context.hypotheses());
      if (!point) continue;
      point->insert(wanted.begin(), wanted.end());
      const auto value = value_at(fall, *point).value_or(0).constant();
      if (value) drift.least = std::min(drift.least.value_or(*value), *value);
    }
    return false;
  });
  return drift;
}

std::string scaled(const Model& model, const std::string& function, const Expr& divisor) {
  const Expr factor = Expr(1) / divisor;
  if (function == "1") return model.show(factor);
  if (factor.is_one()) return function;
  const auto grouped = [](const std::string& text) {
    return text.find(' ') == std::string::npos ? text : "(" + text + ")";
  };
  return grouped(model.show(factor)) + "*" + grouped(function);
}

}  // namespace

std::optional<Argument> proved_rounds(const Draft& draft, std::size_t loop, Argument argument) {
  auto cases = draft.prove(rounds_obligation(draft.model(), draft.summaries, loop, argument));
  if (!cases) return std::nullopt;
  argument.cases = std::move(*cases);
  return argument;
}

std::optional<Argument> suggested_rounds(const Draft& draft, std::size_t loop, const std::string& region) {
  const Model& model = draft.model();
  const Loop& source = model.problem().loops[loop];
  const TermPtr within = region.empty() ? nullptr : parse_condition(model.problem(), region);
  const std::vector<std::string> distances = distances_of(*source.guard);
  std::vector<std::string> functions = distances;
  if (source.invariant && source.invariant->rank) {
    functions.insert(functions.begin(), proof_text(*source.invariant->rank));
  }

  std::vector<std::string> supermartingales;
  for (const std::string& function : functions) {
    const Drift drift = drift_of(draft, loop, within, function);
    if (drift.least.value_or(0) < 0) continue;
    supermartingales.push_back(function);
    std::vector<Expr> divisors = drift.formulas;
    divisors.emplace_back(drift.least.value_or(1));
    for (const Expr& divisor : divisors) {
      if (divisor.is_zero()) continue;
      if (auto found = proved_rounds(draft, loop, {"ranking", region, scaled(model, function, divisor)})) {
        return found;
      }
    }
  }

  std::erase(supermartingales, "1");
  std::vector<std::string> potentials = supermartingales;
  for (const std::string& size : sizes_of(model.problem(), *source.guard)) {
    if (std::ranges::count(functions, size) == 0) potentials.push_back(size);
  }
  potentials.emplace_back("0");
  for (const long rounds : {1, 2, 4, 8}) {
    for (const std::string& potential : potentials) {
      const bool is_own_variant = std::ranges::count(supermartingales, potential) > 0;
      if (rounds > 1 && !is_own_variant && potential != "0") continue;
      std::vector<std::string> variants =
          rounds > 1 && potential == "0" ? std::vector<std::string>{"1"} : functions;
      if (is_own_variant)
        std::stable_partition(variants.begin(), variants.end(),
                              [&](const auto& v) { return v == potential; });
      for (const std::string& variant : variants) {
        const Argument argument{
            "variant", region, potential, variant, kScaleForConstants, rounds > 1 ? rounds : 0};
        std::optional<Argument> found;
        const auto attempt = [&] { return (found = proved_rounds(draft, loop, argument)).has_value(); };
        if (succeeds_within(rounds > 1 ? kLittleWork : kAnyWork, attempt)) return found;
      }
    }
  }
  return std::nullopt;
}

}  // namespace pgf
