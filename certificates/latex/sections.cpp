#include "certificates/latex/sections.hpp"

#include <algorithm>

#include "frontend/parse.hpp"
#include "frontend/walk.hpp"

namespace pgf::latex {
namespace {

constexpr std::size_t kMaxPrintedCases = 12;
constexpr long kWorkPerPart = 20000000;
constexpr double kMaxWidthToFactor = 60;
constexpr double kMaxInlineWidth = 7;
constexpr long kMaxPower = 8;

/// The value of a term that is a rational function of its names and of e.
std::optional<Expr> rational_value(const Model& model, const Term& term) {
  if (term.op == Op::Number) return Rational::parse(term.text);
  if (term.op == Op::Variable) return model.variables()[term.index];
  if (term.op == Op::Parameter) return model.parameters()[term.index];
  if (term.op == Op::Indeterminate) return model.indeterminates()[term.index];
  if (term.op == Op::Euler) return Symbol::atom(Symbol::Kind::Exp, {1});
  std::vector<Expr> parts;
  for (const TermPtr& part : term.args) {
    const auto value = rational_value(model, *part);
    if (!value) return std::nullopt;
    parts.push_back(*value);
  }
  if (term.op == Op::Negate) return -parts[0];
  if (term.op == Op::Add) return Expr::sum(parts);
  if (term.op == Op::Multiply) return Expr::product(parts);
  if (term.op == Op::Divide && !parts[1].is_zero()) return parts[0] / parts[1];
  const long exponent = term.op == Op::Power ? parts[1].constant().value_or(-1).to_long().value_or(-1) : -1;
  if (exponent < 0 || exponent > kMaxPower || parts[0].numerator().size() > kMaxPower) return std::nullopt;
  return parts[0].pow(exponent);
}

}  // namespace

Notation::Notation(const Theorem& proved)
    : theorem(proved),
      model(proved.model()),
      problem(model.problem()),
      claim(proved.certificate().claim),
      proof(proved.certificate().proof),
      letters(problem),
      loop_(letters.take("WLM")),
      invariant_(letters.take("fgh")) {
  const bool is_one_loop = problem.body.size() == 1 && problem.body[0].kind == Command::Kind::While &&
                           !(problem.loops[0].invariant && problem.loops[0].invariant->post);
  program = is_one_loop ? loop(0) : letters.take("PQ");
}

Math Notation::numbered(const Math& letter, std::size_t index) const {
  if (problem.loops.size() == 1) return letter;
  const bool has_index = letter.tex.ends_with('}');
  return symbol((has_index ? "{" + letter.tex + "}" : letter.tex) + "_{" + std::to_string(index + 1) + "}",
                1);
}

Terms Notation::terms(std::size_t index) const {
  const std::optional<Invariant>& given = problem.loops[index].invariant;
  return Terms(model, given ? &*given : nullptr);
}

Math Notation::formula(const std::string& text) const {
  const TermPtr term = parse_formula(problem, text);
  Math written = Terms(model).tidied().of(*term);
  const auto value = written.width <= kMaxWidthToFactor ? rational_value(model, *term) : std::nullopt;
  const Math factored = value ? Formulas(letters).of(*value) : written;
  return factored.width <= written.width + 2 ? factored : written;
}
Math Notation::condition(const std::string& text) const {
  return Terms(model).of(*parse_condition(problem, text));
}

std::string Notation::final_value(std::size_t index) const {
  const Math value = terms(index).post();
  return value.width <= kMaxInlineWidth || problem.loops[index].invariant->post ? value.inlined()
                                                                                : "the state's monomial";
}

std::string Notation::covered_states(std::size_t index, const TermPtr& region) const {
  std::vector<std::string> conditions;
  if (region) conditions.push_back(Terms(model).of(*region).inlined());
  if (has_infinite_case(problem.loops[index])) {
    conditions.push_back(
        related(call(invariant(index), {symbol("\\sigma")}), "\\ne", symbol("\\infty")).inlined());
  }
  return enumerated(conditions);
}

Math meaning(const Math& code) { return symbol("[\\![" + code.tex + "]\\!]", code.width + 1); }

std::string enumerated(const std::vector<std::string>& items) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i)
    text += (i == 0 ? "" : (i + 1 == items.size() ? " and " : ", ")) + items[i];
  return text;
}

std::string step(const std::string& title) { return "\n\\medskip\\noindent\\textbf{" + title + ".}\n"; }

std::string case_by_case(const std::vector<MergedCase>& cases,
                         const std::function<std::string(const MergedCase&)>& write) {
  const auto is_shown = [](const MergedCase& entry) { return entry.calculation.kind >= 0; };
  const auto count = static_cast<std::size_t>(std::ranges::count_if(cases, is_shown));
  // One case more takes no more room than saying that it is left out.
  const std::size_t limit = count > kMaxPrintedCases + 1 ? kMaxPrintedCases : count;
  std::string text;
  std::size_t written = 0;
  for (const MergedCase& entry : cases) {
    if (!is_shown(entry) || written++ >= limit) continue;
    if (entry.condition.tex.empty()) {
      text += "We have\n";
    } else if (!is_printable(entry.condition)) {
      text += "In a further case,\n";
    } else {
      text += (written > 1 && !text.ends_with("}\n") ? "\\par\\noindent If " : "If ") +
              entry.condition.inlined() + ", then\n";
    }
    text += write(entry);
  }
  if (limit < count) text += "The certificate has the other " + std::to_string(count - limit) + " cases.\n";
  return text;
}

Math expected(const Formulas& formulas, const std::vector<Calculation::Outcome>& outcomes,
              const std::function<Math(const Formulas&, const Calculation::Outcome&)>& value) {
  std::vector<Math> terms;
  for (const Calculation::Outcome& outcome : outcomes) {
    const std::vector<Draw>& draws = outcome.path.draws;
    Formulas inner = formulas;
    for (const Draw& draw : draws)
      inner = inner.binding(draw.value, "kjil").binding(draw.indeterminate, "ZYUV");
    std::vector<Math> monomial;
    std::vector<Math> indices;
    for (const Draw& draw : draws) {
      indices.push_back(inner.of(draw.value));
      monomial.push_back(raised(inner.of(draw.indeterminate), inner.of(Poly(draw.value) * draw.stride)));
    }
    const Math weight = inner.of(outcome.path.weight);
    if (draws.empty()) {
      terms.push_back(product({weight, value(inner, outcome)}));
      continue;
    }
    const Math probability = bracketed(product({bracketed(product(monomial), "[", "]"), weight}));
    terms.push_back(big_operator("\\sum",
                                 related(joined(indices, ",", Math::Level::Sum), "\\ge", number("0")), Math(),
                                 product({probability, value(inner, outcome)})));
  }
  return sum(terms);
}

std::string about_notation(const Notation& notation, const std::string& text) {
  const auto explained = [&](const char* sign, const char* sentence) {
    return text.find(sign) == std::string::npos ? "" : notation.once(sentence);
  };
  return explained("\\ge 0}^{}",
                   "A monomial in square brackets picks that coefficient of the series after it.\n") +
         explained("\\mu ", "The binder $\\mu$ denotes the least solution with nonnegative coefficients.\n");
}

std::string if_feasible(const std::function<std::string()>& write, const std::string& otherwise) {
  try {
    const Budget budget(kWorkPerPart);
    return write();
  } catch (const Failure&) {
    return otherwise;
  } catch (const OutOfTime&) {
    return otherwise;
  }
}

std::string left_to_certificate(const Tree& tree) {
  const auto count = std::ranges::count(tree, Step::Kind::Leaf, &Step::kind);
  return "The certificate has the calculation" +
         (count > 1 ? ", in " + std::to_string(count) + " cases" : "") + ".\n";
}

}  // namespace pgf::latex
