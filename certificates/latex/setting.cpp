// The program, the notation and the invariants.
#include <algorithm>
#include <set>
#include <sstream>

#include "certificates/latex/sections.hpp"
#include "certificates/latex/text.hpp"
#include "frontend/walk.hpp"

namespace pgf::latex {
namespace {

constexpr std::size_t kMaxRowsInBraces = 12;
constexpr double kMaxWidthInBraces = 31;
constexpr double kMaxInlineWidth = 7;

/// The comments that tell a suite how to run the file are of no interest to a reader.
std::string without_suite_header(const std::string& source) {
  std::istringstream lines(source);
  std::string kept;
  for (std::string line; std::getline(lines, line);) {
    const std::size_t start = std::min(line.find_first_not_of("/# \t"), line.size());
    const bool is_comment = line.find_first_of("/#") < start;
    const auto starts = [&](const char* word) {
      return std::string_view(line).substr(start).starts_with(word);
    };
    if (is_comment && (starts("shows:") || starts("options:") || starts("timeout:") || starts("expect:") ||
                       starts("expect ")))
      continue;
    if (!kept.empty() || !line.empty()) kept += line + "\n";
  }
  return kept;
}

std::string notation_text(const Notation& notation) {
  const Terms terms(notation.model);
  const Problem& problem = notation.problem;
  std::string text;
  if (!visible_variables(notation.model).empty()) {
    std::vector<Math> names;
    for (const std::size_t i : visible_variables(notation.model))
      names.push_back(name(problem.variables[i].name));
    if (terms.post().width <= kMaxInlineWidth) {
      text += "A state " +
              related(symbol("\\sigma"), "=", names.size() == 1 ? names[0] : call(Math(), names)).inlined() +
              " is written as the monomial " + terms.post().inlined() +
              ", and a distribution as a power series.\n";
    } else if (names.size() <= kMaxRowsInBraces) {
      text += "A distribution is written as a power series, and a state " +
              related(symbol("\\sigma"), "=", call(Math(), names)).inlined() + " as a monomial:\n" +
              display({{symbol("\\sigma"), "\\mapsto", terms.post()}});
    } else {
      text +=
          "A state $\\sigma$ is written as a monomial, with an indeterminate for each variable, and a "
          "distribution as a power series.\n";
    }
  }
  text +=
      "The order $\\preceq$ compares series in each coefficient, and the mass $|\\cdot|$ of a series is the "
      "sum of its coefficients.\n";
  if (contains(problem, problem.body, Command::Kind::Observe))
    text += "A run that fails an observation ends with the monomial " +
            name(notation.model.reject().name()).inlined() + ".\n";
  std::vector<std::string> loops;
  for (std::size_t i = 0; i < problem.loops.size(); ++i) loops.push_back(notation.loop(i).inlined());
  const bool is_one_loop = !loops.empty() && loops[0] == notation.program.inlined();
  if (!is_one_loop)
    text += "Call the program " + notation.program.inlined() + (loops.empty() ? ".\n" : ", and its ");
  if (loops.size() == 1) text += (is_one_loop ? "Call the loop " : "loop ") + loops[0] + ".\n";
  if (loops.size() > 1)
    text +=
        (is_one_loop ? "Call the " : "") + ("loops " + enumerated(loops)) + ", in the order of the text.\n";
  return text + "We write " + call(meaning(notation.program), {symbol("\\sigma")}).inlined() +
         " for the distribution of the final states" +
         (loops.size() > (is_one_loop ? 1 : 0) ? ", and likewise for a loop.\n" : ".\n");
}

std::string definitions(const Invariant& invariant, const Terms& terms) {
  std::vector<Row> rows;
  std::vector<std::string> least;
  for (const Term* let : lets_of(invariant)) {
    const Term& value = *let->args[0];
    const Math left = terms.of(*let);
    const bool is_equation = value.op == Op::Fix && left.tex == name(value.text).tex;
    if (is_equation) least.push_back(left.inlined());
    rows.push_back({left, "=", terms.of(is_equation ? *value.args[0] : value)});
  }
  if (rows.empty()) return "";
  return "where\n" + display(rows) +
         (least.empty()
              ? ""
              : "For " + enumerated(least) + ", take the least solution with nonnegative coefficients.\n");
}

std::string case_distinction(const Notation& notation, std::size_t loop, const std::string& end) {
  const Invariant& invariant = notation.problem.loops[loop].invariant.value();
  const Terms terms = notation.terms(loop);
  const Math left = terms.applied(notation.invariant(loop));
  std::vector<std::pair<Math, Math>> rows;
  for (const Case& entry : invariant.cases)
    rows.emplace_back(terms.of(*entry.value), entry.guard->op == Op::True ? Math() : terms.of(*entry.guard));
  if (rows.empty() || !rows.back().second.tex.empty()) rows.emplace_back(terms.post(), Math());
  if (rows.size() == 1) return "Let\n" + display({{left, "=", rows[0].first}}, end);

  double values = 0;
  double guards = 0;
  for (const auto& [value, guard] : rows) {
    values = std::max(values, value.width);
    guards = std::max(guards, guard.width);
  }
  if (rows.size() > kMaxRowsInBraces || left.width + values + std::max(guards, 4.0) > kMaxWidthInBraces) {
    std::string list;
    for (const auto& [value, guard] : rows) {
      const bool is_last = guard.tex.empty();
      list += (is_last ? "Otherwise" : (list.empty() ? "If " : "Else if ") + guard.inlined()) + ", let\n" +
              display({{left, "=", value}}, is_last ? end : ".");
    }
    return list;
  }
  std::string text = rows.size() > 2 ? "With the first case that applies, let\n" : "Let\n";
  text += "\\[\n  " + left.tex + " = \\begin{cases}\n";
  for (const auto& [value, guard] : rows) {
    text += "    \\displaystyle " + value.written() +
            (guard.tex.empty()
                 ? " & \\text{otherwise" + end + "}\n"
                 : " & \\text{if } " + guard.tex + (value.height > 1 ? ", \\\\[2ex]\n" : ", \\\\\n"));
  }
  return text + "  \\end{cases}\n\\]\n";
}

std::string invariant_text(const Notation& notation, std::size_t loop) {
  const Invariant& invariant = notation.problem.loops[loop].invariant.value();
  const Terms terms = notation.terms(loop);
  const std::string applied = terms.applied(notation.invariant(loop)).inlined();
  std::string text = step(
      notation.problem.loops.size() == 1 ? "Invariant" : "Invariant of " + notation.loop(loop).inlined());
  if (invariant.program) {
    return text + "Let " + applied + " be the output of this program, which has no \\texttt{while} loop:\n" +
           listing(without_suite_header(invariant.location.source->text));
  }
  if (invariant.post) {
    text += "For this loop, " + call(meaning(notation.loop(loop)), {symbol("\\sigma")}).inlined() +
            " stands for the expected final value of " + terms.post().inlined() +
            ", where a run that diverges or is rejected counts as $0$.\n";
  }
  const std::string where = definitions(invariant, terms);
  text += case_distinction(notation, loop, where.empty() ? "." : ",") + where;
  return text + about_notation(notation, text);
}

}  // namespace

std::string setting(const Notation& notation) {
  std::string text = step("Program") + listing(without_suite_header(notation.problem.source->text)) +
                     notation_text(notation);
  for (std::size_t loop = 0; loop < notation.problem.loops.size(); ++loop) {
    if (!notation.problem.loops[loop].invariant) continue;
    text += if_feasible(
        [&] { return invariant_text(notation, loop); },
        step("Invariant") + "The certificate defines " + notation.invariant(loop).inlined() + ".\n");
  }
  return text;
}

}  // namespace pgf::latex
