// The theorem: what the claim says, one item a fact.
#include <fmt/core.h>

#include <algorithm>

#include "certificates/claims.hpp"
#include "certificates/latex/sections.hpp"
#include "certificates/wording/statement.hpp"
#include "frontend/parse.hpp"
#include "frontend/walk.hpp"

namespace pgf::latex {
namespace {

constexpr long kDecimals = 9;

/// Rounded outward, down for -1 and up for 1.
Math decimal(const std::string& exact, int direction) {
  if (exact == "inf") return symbol("\\infty");
  const Rational scaled = Rational::parse(exact) * Rational(10).pow(kDecimals);
  const Rational rounded = direction < 0 ? scaled.floor() : -(-scaled).floor();
  std::string digits = rounded.abs().str();
  digits.insert(0, std::max(0L, kDecimals + 1 - static_cast<long>(digits.size())), '0');
  digits.insert(digits.size() - kDecimals, ".");
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.ends_with('.')) digits.pop_back();
  return rounded < 0 ? negated(number(digits)) : number(digits);
}

/// A short whole number or fraction needs no decimal.
Math with_decimal(const Math& value, std::optional<double> approximate) {
  if (!approximate || (value.width <= 2.5 && value.tex.find("\\mathrm") == std::string::npos)) return value;
  const std::string text = fmt::format("{:.6g}", *approximate);
  const std::size_t e = text.find('e');
  if (text == value.tex) return value;
  return related(
      value, "\\allowbreak{}\\approx\\nobreak",
      e == std::string::npos
          ? number(text)
          : symbol(fmt::format("{} \\cdot 10^{{{}}}", text.substr(0, e), std::stoi(text.substr(e + 1))), 6));
}

std::string independence(const Notation& notation, const Query& query, const Answer& answer) {
  std::vector<std::string> names;
  for (const std::size_t i : query.variables)
    names.push_back(name(notation.problem.variables[i].name).inlined());
  return "The final values of " + enumerated(names) +
         (answer.value == "true" ? " are independent" : " are not independent") +
         (answer.provided.empty() ? "" : " if " + notation.condition(answer.provided).inlined()) + ".\n";
}

std::string answers(const Notation& notation) {
  std::vector<Row> rows;
  std::string sentences;
  for (const Answer& answer : notation.claim.answers) {
    if (answer.kind == Answer::Kind::Unknown) continue;
    const Query query = parse_query(notation.problem, {"query", answer.query});
    if (query.kind == Query::Kind::Independent) {
      sentences += independence(notation, query, answer);
      continue;
    }
    const Math left = asked(notation, query);
    if (answer.kind == Answer::Kind::Interval) {
      const Math ends =
          joined({decimal(answer.exact_lower, -1), decimal(answer.exact_upper, 1)}, ",\\,", Math::Level::Sum);
      rows.push_back({left, "\\in", bracketed(ends, "[", "]")});
      continue;
    }
    const bool is_series = query.kind == Query::Kind::Pgf || query.kind == Query::Kind::Marginal;
    const std::string sign = answer.kind == Answer::Kind::Equal ? "=" : (is_series ? "\\preceq" : "\\le");
    const auto add = [&](const std::string& text, std::optional<double> approximate,
                         const std::string& provided, const std::string& word) {
      Math value = text == "inf" ? symbol("\\infty") : with_decimal(notation.formula(text), approximate);
      if (!is_printable(value) && approximate && sign == "=")
        value = with_decimal(symbol("\\cdots", 3), approximate);
      if (!word.empty())
        value = related(
            value, "\\allowbreak\\quad\\text{" + word + "}",
            provided.empty() ? Math() : notation.condition(provided).with_level(Math::Level::Relation));
      rows.push_back({left, sign, value});
    };
    add(answer.value, answer.decimal, answer.provided, answer.provided.empty() ? "" : "if ");
    for (const Answer::Case& other : answer.elsewhere)
      add(other.value, std::nullopt, other.provided, other.provided.empty() ? "otherwise" : "else if ");
  }
  if (rows.empty() && sentences.empty()) return "";
  const bool observes = contains(notation.problem, notation.problem.body, Command::Kind::Observe);
  const std::string lead = "Run " + notation.program.inlined() + " from " + start_of(notation, nullptr) +
                           (observes ? ", and condition on no observation failing.\n" : ".\n");
  const bool ends = notation.claim.termination == Termination::Ast;
  return lead +
         (rows.empty()
              ? ""
              : (ends ? "Then, in the final state,\n" : "Then, summed over the runs that terminate,\n") +
                    display(rows)) +
         sentences;
}

std::string range(const Notation& notation) {
  const Terms terms(notation.model);
  const std::vector<TermPtr>& all = notation.model.range();
  std::vector<std::string> conditions;
  const auto is_bound = [](const Term& term) {
    return (term.op == Op::Less || term.op == Op::LessEqual) && !term.text.starts_with('>');
  };
  // A parameter that is fixed needs no bounds.
  const auto is_fixed = [&](const TermPtr& side) {
    return side->op == Op::Parameter && std::ranges::any_of(all, [&](const TermPtr& other) {
             return other->op == Op::Equal && other->args[0]->op == Op::Parameter &&
                    other->args[0]->index == side->index && !mentions(*other->args[1], Op::Parameter);
           });
  };
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (is_bound(*all[i]) && std::ranges::any_of(all[i]->args, is_fixed) &&
        std::ranges::any_of(all[i]->args, [](const TermPtr& side) { return side->op == Op::Number; }))
      continue;
    Math text = terms.of(*all[i]);
    if (i + 1 < all.size() && is_bound(*all[i]) && is_bound(*all[i + 1]) &&
        all[i]->args[1] == all[i + 1]->args[0]) {
      ++i;
      text = related(text, all[i]->op == Op::Less ? "<" : "\\le", terms.of(*all[i]->args[1]));
    }
    conditions.push_back(text.inlined() + remark_on(*all[i]));
  }
  std::vector<std::string> names;
  for (const bool natural : {true, false}) {
    std::vector<Math> list;
    for (const Symbol parameter : notation.model.parameters())
      if (parameter.is_natural() == natural) list.push_back(name(parameter.name()));
    if (!list.empty())
      names.push_back(related(joined(list, ",", Math::Level::Sum), "\\in",
                              symbol(natural ? "\\mathbb{N}" : "\\mathbb{R}"))
                          .inlined());
  }
  return names.empty() ? ""
                       : "Let " + enumerated(names) +
                             (conditions.empty() ? "" : " with " + enumerated(conditions)) + ".\n";
}

std::string loop_item(const Notation& notation, std::size_t index) {
  const Loop& loop = notation.problem.loops[index];
  if (!loop.invariant) return "";
  const Math sigma = symbol("\\sigma");
  const Math bound = call(notation.invariant(index), {sigma});
  const std::string covered = notation.covered_states(index, nullptr);
  const bool is_exact = notation.theorem.summaries()[index].kind == Summary::Kind::Exact;
  return related(call(meaning(notation.loop(index)), {sigma}), is_exact ? "=" : "\\preceq", bound).inlined() +
         " for every state $\\sigma$" + (covered.empty() ? "" : " with " + covered) + ".\n";
}

std::string termination_item(const Notation& notation) {
  const Claim& claim = notation.claim;
  const std::string program = notation.program.inlined();
  if (claim.termination == Termination::Ast)
    return program + " terminates almost surely from " +
           (claim.input.empty() ? "every state" : start_of(notation, nullptr)) + ".\n";
  if (!claim.witness) return "";
  return program + " does not terminate almost surely: from " + start_of(notation, &*claim.witness) +
         ", it terminates with probability " + (claim.relation == Relation::Exact ? "" : "at most ") +
         with_decimal(notation.formula(claim.witness->mass), claim.witness->decimal).inlined() + ".\n";
}

}  // namespace

Math asked(const Notation& notation, const Query& query) {
  const Terms terms(notation.model);
  const auto of = [](const char* word, const Math& argument) {
    const Math inner = bracketed(argument, "[", "]");
    return symbol(word + inner.tex, inner.width + 1.2);
  };
  std::vector<Math> factors;
  for (const std::size_t i : query.variables)
    factors.push_back(
        raised(name(notation.problem.variables[i].indeterminate), name(notation.problem.variables[i].name)));
  switch (query.kind) {
    case Query::Kind::Probability:
      return of("\\Pr", terms.of(*query.term));
    case Query::Kind::Expectation:
      return of("\\mathrm{E}", terms.of(*query.term));
    case Query::Kind::Variance:
      return of("\\mathrm{Var}", terms.of(*query.term));
    case Query::Kind::Mass:
      return of("\\Pr", symbol("\\text{termination}", 5));
    case Query::Kind::Pgf:
      return of("\\mathrm{E}", terms.post());
    default:
      return of("\\mathrm{E}", product(factors));
  }
}

std::string start_of(const Notation& notation, const Witness* witness) {
  const std::optional<Input> input = input_of(notation.model, notation.claim);
  const Terms terms(notation.model);
  const auto equation = [](const std::string& left, const Math& right) {
    return related(name(left), "=", right).inlined();
  };
  std::vector<std::string> values;
  const std::vector<std::size_t> variables = visible_variables(notation.model);
  std::size_t zeros = 0;
  for (const std::size_t i : variables) {
    const std::string& variable = notation.problem.variables[i].name;
    Math value = input && !input->series && input->state[i] ? terms.of(*input->state[i]) : number("0");
    for (const auto& [given, text] : witness != nullptr ? witness->state : Valuation())
      if (given == variable) value = notation.formula(text);
    if (value.is("0") && variables.size() > 3) {
      ++zeros;
    } else {
      values.push_back(equation(variable, value));
    }
  }
  if (zeros > 0) values.emplace_back("all other variables $0$");
  std::string text =
      zeros == variables.size() ? "the state in which every variable is $0$" : enumerated(values);
  if (input && input->series) text = "the distribution " + terms.of(*input->series).inlined();
  std::vector<std::string> parameters;
  for (const auto& [parameter, value] : witness != nullptr ? witness->parameters : Valuation())
    parameters.push_back(equation(parameter, notation.formula(value)));
  return text + (parameters.empty() ? "" : ", with " + enumerated(parameters));
}

std::string theorem_statement(const Notation& notation) {
  std::vector<std::string> items;
  for (std::size_t loop = 0; loop < notation.problem.loops.size(); ++loop)
    items.push_back(loop_item(notation, loop));
  items.push_back(termination_item(notation));
  items.push_back(
      if_feasible([&] { return answers(notation); }, "The answers are those of the certificate.\n"));
  std::erase(items, "");
  std::string text =
      step("Theorem") + "{\\itshape\n" +
      if_feasible([&] { return range(notation); }, "Let the parameters be in the certificate's range.\n");
  if (items.size() <= 1)
    return text + (items.empty() ? "Nothing is claimed about the output.\n" : items[0]) + "\\par}\n";
  text += "The following hold.\n\\begin{enumerate}\n";
  for (const std::string& item : items) text += "\\item " + item;
  return text + "\\end{enumerate}}\n";
}

}  // namespace pgf::latex
