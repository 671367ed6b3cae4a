#include "certificates/claims.hpp"

#include <algorithm>
#include <cmath>

#include "frontend/parse.hpp"
#include "frontend/walk.hpp"
#include "semantics/algebra/ball.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/evaluate.hpp"
#include "semantics/obligations/least.hpp"

namespace pgf {
namespace {

/// A formula of the claim. It has no state, and cannot name the variables of a proof.
Expr claimed_value(const Model& model, const Context& context, const std::string& text) {
  const State none;
  const TermPtr term = parse_formula(model.problem(), text);
  if (mentions(*term, Op::Post)) throw Failure("expected a value without `post`, found " + text);
  return Evaluator(model, context, none).value(*term);
}

void require_value(const Model& model, const Context& context, const std::string& text, const Expr& value) {
  if (!is_zero(context, claimed_value(model, context, text) - value)) {
    throw Failure("expected the value " + model.show(value) + ", found " + text);
  }
}

/// A decimal is only shown, but a wrong one would mislead.
void require_decimal(const std::optional<double>& shown, const std::optional<double>& truth) {
  if (shown && !(truth && std::abs(*shown - *truth) <= 1e-12 * std::abs(*truth))) {
    throw Failure("a decimal does not match its exact value");
  }
}

Obligation with_measures(auto check, const Model& model, const Summaries& summaries, std::size_t loop,
                         Measures measures) {
  return [check, &model, &summaries, loop, measures = std::move(measures)](const Context& context) {
    check(model, summaries, context, loop, measures);
  };
}

}  // namespace

Model model_of(const Certificate& certificate) {
  Problem problem = parse_problem(certificate.program, certificate.invariants);
  std::vector<TermPtr> assumptions;
  for (const std::string& text : certificate.claim.assumptions)
    assumptions.push_back(parse_assumption(problem, {"assumption", text}));
  return {std::move(problem), assumptions};
}

std::optional<Input> input_of(const Model& model, const Claim& claim) {
  if (claim.input.empty()) return std::nullopt;
  return parse_input(model.problem(), {"--input", claim.input});
}

Input start_of(const Model& model, const Claim& claim) { return input_of(model, claim).value_or(Input()); }

std::vector<std::size_t> variables_named(const Model& model, const std::vector<std::string>& names) {
  const std::vector<Variable>& variables = model.problem().variables;
  std::vector<std::size_t> indices;
  std::vector<bool> seen(variables.size());
  for (const std::string& name : names) {
    const auto index =
        static_cast<std::size_t>(std::ranges::find(variables, name, &Variable::name) - variables.begin());
    if (index == variables.size() || seen[index])
      throw Failure("expected each variable once, found '" + name + "'");
    seen[index] = true;
    indices.push_back(index);
  }
  return indices;
}

Measures measures_of(const Model& model, const Argument& argument) {
  const auto function = [&](const std::string& text) {
    return text.empty() ? nullptr : parse_formula(model.problem(), text);
  };
  return {argument.region.empty() ? nullptr : parse_condition(model.problem(), argument.region),
          function(argument.potential),
          function(argument.variant),
          argument.scale.empty() ? 1 : Rational::parse(argument.scale),
          std::max(1L, argument.rounds),
          variables_named(model, argument.counters)};
}

Obligation rounds_obligation(const Model& model, const Summaries& summaries, std::size_t loop,
                             const Argument& argument) {
  if (argument.rule != "ranking" && argument.rule != "variant")
    throw Failure("there is no termination rule '" + argument.rule + "'");
  return with_measures(argument.rule == "ranking" ? check_ranking : check_variant, model, summaries, loop,
                       measures_of(model, argument));
}

Obligation least_obligation(const Model& model, const Summaries& summaries, std::size_t loop,
                            const Argument& argument, const std::optional<Argument>& rounds) {
  Measures measures = measures_of(model, argument);
  if (argument.rule == "counter") return with_measures(check_counter, model, summaries, loop, measures);
  if (argument.rule == "vanishing") return with_measures(check_vanishing, model, summaries, loop, measures);
  if (argument.rule != "bounded") throw Failure("there is no exactness rule '" + argument.rule + "'");
  if (!rounds) throw Failure("rule 'bounded' expected a proof that the loop ends, found none");
  measures.region = measures_of(model, *rounds).region;
  return with_measures(check_bounded, model, summaries, loop, measures);
}

std::pair<Context, Input> place_of(const Model& model, const Context& context, const Claim& claim,
                                   const Witness& witness) {
  if (!std::ranges::equal(witness.parameters, model.parameters(), {}, &Valuation::value_type::first,
                          &Symbol::name)) {
    throw Failure("expected a witness with a value for each parameter");
  }
  Context point = model.everywhere(context.judge());
  for (std::size_t i = 0; i < witness.parameters.size(); ++i) {
    point = point.replacing(model.parameters()[i], Rational::parse(witness.parameters[i].second));
    const Rational value = point.value(model.parameters()[i]).constant_term();
    if (model.parameters()[i].is_natural() && (value < 0 || !value.is_integer()))
      throw Failure("expected a natural number");
  }
  if (!model.is_in_range(point)) throw Failure("the witness's parameters are outside their range");

  const std::optional<Input> given = input_of(model, claim);
  if (given && witness.state.empty()) return {point, *given};
  Input input{std::vector<TermPtr>(model.variables().size()), nullptr};
  for (const auto& [name, text] : witness.state) {
    const std::size_t variable = variables_named(model, {name})[0];
    if (model.problem().variables[variable].hidden) throw Failure(name + " is not an input of the program");
    input.state[variable] = parse_formula(model.problem(), text);
  }
  if (given && (given->series ||
                input_paths(model, point, *given)[0].state != input_paths(model, point, input)[0].state)) {
    throw Failure("the witness is not the claim's input");
  }
  return {point, input};
}

void check_witness(const Model& model, const Summaries& summaries, const Context& context,
                   const Claim& claim) {
  if (!claim.witness) throw Failure("expected a witness of non-termination, found none");
  const auto [point, input] = place_of(model, context, claim, *claim.witness);
  Output output(model, summaries, point, input, 0);
  const Expr mass = output.terminating_mass();
  if (!point.is_positive(output.input_mass() - mass)) {
    throw Failure("expected a mass below the input's, found " + model.show(mass));
  }
  require_value(model, point, claim.witness->mass, mass);
  require_decimal(claim.witness->decimal, to_double(mass).value_or(0));
}

void require_readable(const Model& model, const Answer& answer) {
  parse_query(model.problem(), {"query", answer.query});
  std::vector<Answer::Case> cases = answer.elsewhere;
  cases.push_back({answer.provided, answer.value});
  for (const auto& [provided, value] : cases) {
    if (!provided.empty()) parse_condition(model.problem(), provided);
    // Only where a condition never holds is its value not read anyway.
    if (cases.size() > 1 || !provided.empty()) {
      if (value != "true" && value != "false") parse_formula(model.problem(), value);
    }
  }
}

void check_answer(const Model& model, const Context& context, const Answer& answer, bool is_exact,
                  const std::function<Value()>& compute) {
  if (answer.kind != Answer::Kind::AtMost && !(answer.kind == Answer::Kind::Equal && is_exact)) {
    throw Failure(answer.query + ": the proof gives an upper bound, and the claim says more");
  }
  const State none;
  const auto applies = [&](const std::string& provided) {
    return provided.empty() ||
           Evaluator(model, context, none).holds(*parse_condition(model.problem(), provided));
  };
  const bool is_main = applies(answer.provided);
  const auto other = is_main ? answer.elsewhere.end()
                             : std::ranges::find_if(answer.elsewhere, applies, &Answer::Case::provided);
  if (!is_main && other == answer.elsewhere.end()) return;
  const std::string& text = is_main ? answer.value : other->value;
  const Value value = compute();
  if (value.kind == Value::Kind::Finite) {
    if (text == "inf") throw Failure(answer.query + ": expected a finite value, found inf");
    require_value(model, context, text, value.formula);
  } else if (const char* word = value.kind == Value::Kind::Infinite
                                    ? "inf"
                                    : (value.kind == Value::Kind::True ? "true" : "false");
             text != word) {
    throw Failure(answer.query + ": expected " + word + ", found " + text);
  }
  if (is_main)
    require_decimal(answer.decimal,
                    value.kind == Value::Kind::Finite ? to_double(value.formula) : std::nullopt);
}

}  // namespace pgf
