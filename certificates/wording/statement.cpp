#include "certificates/wording/statement.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "frontend/walk.hpp"
#include "frontend/wording/print.hpp"

namespace pgf {
namespace {

constexpr std::size_t kLongestBound = 60;

std::string why_least(const Argument& argument) {
  if (argument.rule == "bounded")
    return "its mass is at most " + argument.potential + " and there are finitely many rounds almost surely";
  if (argument.rule == "vanishing") {
    return "its mass tends to 0 as " + argument.potential + " grows" +
           (argument.region.empty()
                ? ""
                : ", except where " + argument.region + " and there are finitely many rounds almost surely");
  }
  const std::string unless = "while it is not 0, ";
  if (argument.counters.empty()) {
    return unless + (argument.variant.empty() ? "the loop runs at most once"
                                              : argument.variant + " falls in every round");
  }
  return fmt::format("{}{} grows without bound on every endless run", unless,
                     fmt::join(argument.counters, " + "));
}

std::string why_it_ends(const Argument& argument, bool partial) {
  std::vector<std::string> conditions;
  if (argument.rule == "ranking") conditions.emplace_back("the guard holds");
  if (partial) conditions.emplace_back("the invariant is not inf");
  if (!argument.region.empty()) conditions.push_back("(" + argument.region + ")");
  const std::string where =
      conditions.empty() ? "" : fmt::format("where {}, ", fmt::join(conditions, " and "));
  if (argument.rule == "ranking") {
    return fmt::format("{}the expected number of rounds is at most {} (a ranking supermartingale)", where,
                       argument.potential);
  }
  return fmt::format(
      "{}there are finitely many rounds almost surely: {} is a supermartingale, and the variant {} has a "
      "chance to fall",
      where, argument.potential, argument.variant);
}

void describe_loop(const Theorem& theorem, std::size_t index, std::vector<std::string>& lines) {
  const Problem& problem = theorem.model().problem();
  const Loop& loop = problem.loops[index];
  const LoopProof& proof = theorem.certificate().proof.loops[index];
  const std::string name = problem.loops.size() == 1 ? "The loop" : fmt::format("Loop {}", index + 1);
  const std::string lead = fmt::format("{} (line {}): ", name, loop.location.line);
  const bool partial = has_infinite_case(loop);
  if (loop.invariant) {
    const std::string states = partial ? "from every state where it is not inf" : "from every state";
    const std::string output =
        loop.invariant->post ? "the expected value of " + written_out(*loop.invariant->post) : "the output";
    lines.push_back(proof.least
                        ? fmt::format("{}the invariant is exactly {}, {}.", lead, output, states)
                        : fmt::format("{}the invariant bounds {} from above, in every coefficient and {}.",
                                      lead, output, states));
    if (proof.least)
      lines.push_back("  It is the least fixed point, because " + why_least(*proof.least) + ".");
  } else if (proof.method == LoopProof::Method::Chain) {
    std::vector<std::string> counters;
    std::vector<std::string> bounded;
    for (const std::size_t variable : changed_variables(problem, loop.body)) {
      const Variable& declared = problem.variables[variable];
      if (!declared.hidden)
        (std::ranges::count(proof.counters, declared.name) > 0 ? counters : bounded).push_back(declared.name);
    }
    const auto list = [](const std::vector<std::string>& names) {
      return names.empty() ? "none" : fmt::format("{}", fmt::join(names, ", "));
    };
    // The rounds of an outer loop that a proof covers need not be those of a run from the start.
    const char* scope = loop.parent ? "only where this proof enters it" : "for the start only";
    lines.push_back(fmt::format("{}solved as a finite chain, {}. Bounded: {}. Counters: {}.", lead, scope,
                                list(bounded), list(counters)));
  } else {
    lines.push_back(lead + "no closed form for its output is claimed.");
  }
  if (proof.rounds) {
    std::string reason = why_it_ends(*proof.rounds, partial);
    reason[0] = static_cast<char>(std::toupper(reason[0]));
    lines.push_back("  " + reason + ".");
  }
}

}  // namespace

std::string remark_on(const Term& condition) {
  bool branches = false;
  bool divides = false;
  for_each_term(condition, [&](const Term& part) {
    branches = branches || part.op == Op::Or || part.op == Op::Not || part.op == Op::Iverson;
    if (part.op != Op::Divide && part.op != Op::Power) return;
    divides =
        divides || part.args[1]->op != Op::Number || (part.op == Op::Divide && part.args[1]->text == "0");
  });
  return branches && divides ? " (read from the left, and false if that divides by zero)" : "";
}

std::string parameter_range(const Model& model) {
  std::vector<std::string> conditions;
  const std::vector<TermPtr>& range = model.range();
  for (std::size_t i = 0; i < range.size(); ++i) {
    const auto is_bound = [](const Term& term) { return term.op == Op::Less || term.op == Op::LessEqual; };
    std::string text = written_out(*range[i]);
    if (i + 1 < range.size() && is_bound(*range[i]) && is_bound(*range[i + 1]) &&
        range[i]->args[1] == range[i + 1]->args[0]) {
      ++i;
      text += (range[i]->op == Op::Less ? " < " : " <= ") + written_out(*range[i]->args[1]);
    }
    conditions.push_back(text + remark_on(*range[i]));
  }
  for (std::size_t i = 0; i < model.parameters().size(); ++i) {
    bool constrained = false;
    for (const TermPtr& condition : range) {
      for_each_term(*condition,
                    [&](const Term& term) { constrained |= term.op == Op::Parameter && term.index == i; });
    }
    const Symbol parameter = model.parameters()[i];
    if (!constrained)
      conditions.push_back(parameter.name() +
                           (parameter.is_natural() ? " any natural number" : " any real number"));
  }
  return fmt::format("{}", fmt::join(conditions, ", "));
}

Statement statement_of(const Theorem& theorem) {
  const Claim& claim = theorem.certificate().claim;
  Statement statement{{}, parameter_range(theorem.model())};
  for (std::size_t loop = 0; loop < theorem.summaries().size(); ++loop)
    describe_loop(theorem, loop, statement.lines);
  const std::string from = claim.input.empty() ? "from every input" : "from the input " + claim.input;
  if (claim.termination == Termination::Ast) {
    const auto& loops = theorem.certificate().proof.loops;
    const bool by_mass =
        std::ranges::any_of(loops, [](const LoopProof& loop) { return loop.least && !loop.body_terminates; });
    statement.lines.push_back("The program terminates almost surely " + from +
                              (by_mass ? ": the exact output has mass 1." : "."));
  } else if (claim.termination == Termination::NonAst) {
    statement.lines.emplace_back(
        "The program does not terminate almost surely: from the witness, the mass of its output is too "
        "small.");
  }
  for (const IntervalProof& proof : theorem.certificate().proof.intervals) {
    const Enclosure& own = proof.enclosures[0];
    std::string line = fmt::format("{} is enclosed by a table of {} states",
                                   claim.answers[proof.answer].query, own.rows.size());
    if (own.remainders.size() == 1 && own.remainders[0].bound.size() <= kLongestBound)
      line += "; beyond it, " + own.remainders[0].bound + " bounds the rest";
    statement.lines.push_back(line + ".");
  }
  if (!claim.answers.empty()) {
    statement.lines.push_back(claim.input.empty() ? "Queries start with every variable at 0."
                                                  : "Queries start " + from + ".");
  }
  return statement;
}

}  // namespace pgf
