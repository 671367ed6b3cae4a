#include "certificates/latex/sections.hpp"

#include <algorithm>

#include "certificates/rules.hpp"
#include "frontend/parse.hpp"
#include "frontend/walk.hpp"

namespace pgf::latex {
namespace {

constexpr std::size_t kMaxPrintedCases = 12;
constexpr long kWorkPerPart = 20000000;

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
  return Terms(model, given ? given->post : nullptr);
}

Math Notation::formula(const std::string& text) const {
  const TermPtr term = parse_formula(problem, text);
  if (mentions(*term, Op::Variable) || mentions(*term, Op::Parameter) || mentions(*term, Op::Indeterminate) ||
      !mentions(*term, Op::Euler))
    return Terms(model).tidied().of(*term);
  const Evidence none;
  EvidenceJudge judge(model, none);
  return Formulas(letters).of(read_formula(model, model.everywhere(judge), text));
}
Math Notation::condition(const std::string& text) const {
  return Terms(model).of(*parse_condition(problem, text));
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

std::string about_coefficients(const Notation& notation, const std::string& text) {
  if (text.find("\\ge 0}^{}") == std::string::npos) return "";
  return notation.once("A monomial in square brackets picks that coefficient of the series after it.\n");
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
