// The proofs that a loop terminates almost surely, and that its invariant is the least fixed point.
#include <algorithm>

#include "certificates/claims.hpp"
#include "certificates/latex/reasons.hpp"
#include "certificates/latex/sections.hpp"
#include "certificates/latex/text.hpp"
#include "frontend/walk.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/evaluate.hpp"
#include "semantics/execution/invariant.hpp"

namespace pgf::latex {
namespace {

std::string of_loop(const Notation& notation, const Math& subject) {
  return notation.problem.loops.size() == 1 ? "" : " of " + subject.inlined();
}

std::string other_rule(const Argument& argument) {
  return "This follows by the certificate's rule ``" + escape(argument.rule) + "''.\n";
}

/// Whether a loop in the body is known only by an upper bound.
bool has_bounded_body(const Notation& notation, std::size_t loop) {
  bool found = false;
  for_each_command(notation.problem, notation.problem.loops[loop].body, [&](const Command& command) {
    found = found || (command.kind == Command::Kind::While &&
                      notation.theorem.summaries()[command.index].kind == Summary::Kind::Bound);
  });
  return found;
}

/// Confines an argument to its states. Empty if it is about all of them.
std::string confinement(const Notation& notation, std::size_t loop, const TermPtr& region) {
  const std::string condition = notation.covered_states(loop, region);
  return condition.empty()
             ? ""
             : "No round leaves the set of states with " + condition + ", and we consider only those.\n";
}

/// By how much the potential falls in one round, case by case.
std::string drift(const Notation& notation, std::size_t loop, const Argument& argument, const Math& letter,
                  long least) {
  const Model& model = notation.model;
  const Measures measures = measures_of(model, argument);
  const bool is_estimate = has_bounded_body(notation, loop);
  const auto calculate = [&](const Context& context) -> std::optional<Calculation> {
    const auto round = Round::from(model, notation.theorem.summaries(), context, loop, measures.region);
    if (!round) return std::nullopt;
    Calculation result;
    std::map<Expr, Expr> chances;
    for (const Path& path : round->continuing()) {
      result.outcomes.push_back({path});
      Expr& chance = chances[path.draws.empty() ? round->at(context, path.state, *measures.potential)
                                                : path.draws[0].value];
      chance = chance + path.weight;
    }
    result.numbers = {round->before(*measures.potential)};
    for (const auto& [value, chance] : chances) result.numbers.insert(result.numbers.end(), {value, chance});
    if (!std::ranges::all_of(result.numbers, &Expr::is_constant)) result.numbers.clear();
    result.nonnegative = {
        aligned(context, round->before(*measures.potential) - least - round->after(*measures.potential))};
    return result;
  };
  const auto write = [&](const MergedCase& entry) {
    const Context& context = entry.leaf.context;
    const Formulas formulas(notation.letters, &context);
    const auto potential = [&](const Formulas& names, const State& state) {
      return notation.terms(loop).at(names, context, state).tidied().of(*measures.potential);
    };
    std::vector<Calculation::Outcome> outcomes;
    for (const Calculation::Outcome& next : entry.calculation.outcomes) {
      const auto same = std::ranges::find_if(outcomes, [&](const Calculation::Outcome& known) {
        return known.path.draws.empty() && next.path.draws.empty() &&
               potential(formulas, known.path.state).written() ==
                   potential(formulas, next.path.state).written();
      });
      if (same == outcomes.end()) {
        outcomes.push_back(next);
      } else {
        same->path.weight = same->path.weight + next.path.weight;
      }
    }
    const Math after =
        expected(formulas, outcomes, [&](const Formulas& inner, const Calculation::Outcome& next) {
          return potential(inner, next.path.state);
        });
    const Expr& slack = entry.calculation.nonnegative[0];
    const Reason reason = reason_for(notation, entry.leaf, slack);
    const Math bound = number(std::to_string(least));
    const Math fall = symbol(letter.tex + " - \\mathrm{E}[" + letter.tex + "']", 4.5);
    std::vector<Row> rows{{fall, entry.is_extended || is_estimate ? "\\ge" : "=",
                           sum({potential(formulas, model.state_in(context)), negated(after)})},
                          {{},
                           "=",
                           slack.is_polynomial() && reason.notes.empty() ? formulas.of(slack + least)
                                                                         : sum({bound, reason.formula})}};
    if (!slack.is_zero()) rows.push_back({{}, "\\ge", bound});
    return display(rows) + reason.notes;
  };
  // A run that ends counts as 0, so a formula that goes on counting it errs on the safe side.
  const auto surplus = [&](const Context& context, const State& state, std::size_t,
                           std::optional<std::size_t>) {
    const Expr value = Evaluator(model, context, state).value(*measures.potential);
    return context.has_nonnegative_coefficients(value) ? std::optional(value) : std::nullopt;
  };
  const std::string text = if_feasible(
      [&] { return case_by_case(merged_cases(model, argument.cases, calculate, surplus), write); },
      left_to_certificate(argument.cases));
  return text + about_notation(notation, text);
}

bool is_number(const std::string& text) {
  return std::ranges::all_of(text, [](char c) { return c == '/' || (c >= '0' && c <= '9'); });
}

/// Why the loop does not stay in a set on which the potential is bounded.
std::string leaving(const Notation& notation, const Argument& argument, const Math& potential) {
  const std::string within =
      argument.rounds > 1 ? "within " + std::to_string(argument.rounds) + " rounds" : "in one round";
  const bool is_one_set = is_number(argument.potential);
  return (is_one_set ? "Where the guard holds"
                     : "On each set $\\{" + potential.written() + " \\le \\kappa\\}$") +
         ", the variant " + notation.formula(argument.variant).inlined() +
         " takes finitely many values, and the probability that it falls or the run ends " + within +
         " is bounded away from $0$. So almost no run " +
         (is_one_set ? "has infinitely many rounds" : "stays in such a set for ever") + ".\n";
}

std::string by_counter(const Notation& notation, std::size_t loop, const Argument& argument) {
  const std::string lowers =
      argument.variant.empty()
          ? ""
          : "lowers " + related(notation.formula(argument.variant), "\\ge", number("0")).inlined();
  if (argument.counters.empty()) {
    return (lowers.empty()
                ? "The loop runs at most once"
                : "Each round " + lowers + " by at least $1$, so the number of rounds is bounded") +
           ", and therefore $\\Delta = 0$.\n";
  }
  std::vector<Math> counters;
  std::vector<Math> powers;
  for (const std::size_t i : variables_named(notation.model, argument.counters)) {
    counters.push_back(name(notation.problem.variables[i].name));
    powers.push_back(raised(name(notation.problem.variables[i].indeterminate), counters.back()));
  }
  return "Where the guard holds, " + notation.invariant(loop).inlined() + " is divisible by " +
         product(powers).inlined() +
         ", and then so is $\\Delta$. Each round that does not end the loop raises " +
         sum(counters).inlined() +
         (lowers.empty() ? "" : ", or keeps it and " + lowers + " by at least $1$") +
         ". A term of $\\Delta$ would therefore persist along an endless run, on which its degree would have "
         "to exceed every bound. So $\\Delta = 0$.\n";
}

std::string masses(const Notation& notation, std::size_t loop, const Argument& argument) {
  const Model& model = notation.model;
  const TermPtr region = measures_of(model, argument).region;
  const auto calculate = [&](const Context& context) -> std::optional<Calculation> {
    const auto round = Round::from(model, notation.theorem.summaries(), context, loop, nullptr);
    if (!round) return std::nullopt;
    if (region && is_covered(model, context, loop, region, round->start())) return Calculation{-1};
    const Expr mass = invariant_mass(model, context, loop, round->start());
    return Calculation{.values = {mass},
                       .numbers = mass.is_constant() ? std::vector{mass} : std::vector<Expr>()};
  };
  const auto write = [&](const MergedCase& entry) {
    const Context& context = entry.leaf.context;
    const Formulas formulas(notation.letters, &context);
    const Terms here = notation.terms(loop).at(formulas, context, model.state_in(context));
    const Math value =
        entry.calculation.numbers.empty() ? here.applied(notation.invariant(loop)) : notation.invariant(loop);
    return display({{bracketed(value, "|", "|"), "=", formulas.of(entry.calculation.values[0])}});
  };
  return if_feasible([&] { return case_by_case(merged_cases(model, argument.cases, calculate), write); }, "");
}

}  // namespace

std::string termination_proof(const Notation& notation, std::size_t loop) {
  const LoopProof& proof = notation.proof.loops[loop];
  const Argument& argument = proof.rounds.value();
  const std::string confined = confinement(notation, loop, measures_of(notation.model, argument).region);
  std::string text = step("Termination" + of_loop(notation, notation.loop(loop))) + confined;
  if (argument.rule != "ranking" && argument.rule != "variant") return text + other_rule(argument);
  const Math v = Letters(notation.letters).take("VRH");
  const bool is_ranking = argument.rule == "ranking";
  if (is_ranking || !is_number(argument.potential)) {
    text += "Let the guard hold, and take " +
            related(v, "=", notation.formula(argument.potential)).inlined() +
            ", which is nonnegative. Let $" + v.tex +
            "'$ be its value after one round, or $0$ if the run ends.\n";
    text += drift(notation, loop, argument, v, is_ranking ? 1 : 0) + "So " + v.inlined() +
            (is_ranking ? " is a ranking supermartingale, and bounds the expected number of rounds.\n"
                        : " is a nonnegative supermartingale, and is bounded on almost every run.\n");
  }
  if (!is_ranking) text += leaving(notation, argument, v);
  if (proof.body_terminates)
    text += "As each round ends almost surely, so does " + notation.loop(loop).inlined() +
            (confined.empty() ? ".\n" : " from those states.\n");
  return text;
}

std::string exactness_proof(const Notation& notation, std::size_t loop) {
  const Argument& argument = notation.proof.loops[loop].least.value();
  const Math f = notation.invariant(loop);
  const std::string mass = bracketed(f, "|", "|").inlined();
  std::string text = step("Exactness" + of_loop(notation, f)) + confinement(notation, loop, nullptr) +
                     "The difference $\\Delta = " + f.tex + " - " + meaning(notation.loop(loop)).tex +
                     "$ of two fixed points is nonnegative, is $0$ where the guard fails, and "
                     "elsewhere equals its own expected value after one round.\n";
  if (argument.rule != "bounded")
    text += "It is also $0$ where " + f.inlined() + " is, so such states count as final.\n";
  if (argument.rule == "counter") return text + by_counter(notation, loop, argument);
  if (argument.rule != "bounded" && argument.rule != "vanishing") return text + other_rule(argument);
  const Math potential = notation.formula(argument.potential);
  if (argument.rule == "bounded") {
    return text + "Where the guard holds, the mass " + mass + " is at most " + potential.inlined() +
           (is_number(argument.potential) ? "" : ", which no round raises") +
           ". So $|\\Delta|$ is at most this bound times the probability that the loop is still running "
           "after any given number of rounds. That tends to $0$, so $\\Delta = 0$.\n";
  }
  if (!argument.region.empty()) {
    text += "So do those with " + notation.condition(argument.region).inlined() + ". No round leaves them, " +
            potential.inlined() + " is a supermartingale there, " +
            notation.formula(argument.variant).inlined() + " can fall, and " + mass +
            " is at most $1$, so there are finitely many rounds almost surely and $\\Delta = 0$.\n";
  }
  return text + "Now let the guard hold.\n" + masses(notation, loop, argument) + "The mass " + mass +
         " is bounded, and tends to $0$ as " + potential.inlined() + " grows.\n" +
         leaving(notation, argument, potential) + "Hence $|\\Delta|$ is at most the supremum of " + mass +
         " on $\\{" + potential.written() + " > \\kappa\\}$ for every $\\kappa$, and $\\Delta = 0$.\n";
}

}  // namespace pgf::latex
