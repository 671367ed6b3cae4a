#include "cli/suite/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "certificates/latex/text.hpp"
#include "cli/console.hpp"
#include "cli/text.hpp"

namespace pgf::cli {
namespace {

std::size_t count_passed(const SuiteResults& results) {
  return static_cast<std::size_t>(std::ranges::count_if(results, &CaseResult::passed));
}

std::string summary(const SuiteResults& results) {
  return fmt::format("{} passed, {} failed", count_passed(results), results.size() - count_passed(results));
}

std::string or_dash(const std::string& text) { return text.empty() ? "-" : text; }

/// Paths and formulas may have no spaces at which a line could break.
std::string breakable(const std::string& text, std::string_view after) {
  std::string result;
  for (const char c : latex::escape(text))
    result.append(1, c).append(after.find(c) != std::string_view::npos ? "\\allowbreak{}" : "");
  return result;
}

std::string latex_row(const CaseResult& result) {
  std::vector<std::string> outcome{result.verdict};
  if (!result.relation.empty()) outcome.emplace_back(result.relation == "exact" ? "exact" : "upper bound");
  if (result.termination == "ast") outcome.emplace_back("AST");
  if (result.termination == "non-ast") outcome.emplace_back("not AST");
  std::vector<std::string> lines{join(outcome, ", ") + (result.passed() ? "" : " \\textbf{(failed)}")};
  for (const std::string& answer : result.answers)
    lines.push_back(fmt::format("\\texttt{{\\footnotesize {}}}", breakable(answer, "/*")));
  const std::string name = breakable(result.name.substr(0, result.name.rfind('.')), "/_");
  return fmt::format("\\raggedright {} & \\raggedright {} & \\raggedright {} & {:.2f} \\tabularnewline\n",
                     name, latex::escape(result.shows), join(lines, "\\newline "), result.seconds);
}

}  // namespace

std::string suite_text(const SuiteResults& results, bool colour) {
  std::size_t width = 4;
  for (const CaseResult& result : results) width = std::max(width, result.name.size());
  const auto row = [width](const std::string& mark, const std::string& name, const std::string& verdict,
                           const std::string& relation, const std::string& termination,
                           const std::string& time) {
    return fmt::format("{}  {:<{}}  {:<8}  {:<11}  {:<11}  {:>7}\n", mark, name, width, verdict, relation,
                       termination, time);
  };
  std::string text = row("    ", "case", "verdict", "relation", "termination", "seconds");
  std::string failures;
  for (const CaseResult& result : results) {
    const std::string mark =
        result.passed() ? paint("pass", ExitCode::Success, colour) : paint("FAIL", ExitCode::Refuted, colour);
    text += row(mark, result.name, result.verdict, or_dash(result.relation), or_dash(result.termination),
                fmt::format("{:.2f}", result.seconds));
    if (!result.passed())
      failures += fmt::format("\n{}:\n{}", result.name, indented(join(result.failures, "\n"), 2));
  }
  return fmt::format("{}{}\n{}\n", text, failures, summary(results));
}

std::string suite_json(const SuiteResults& results) {
  using Json = nlohmann::ordered_json;
  Json object;
  object["verdict"] = count_passed(results) == results.size() ? "passed" : "failed";
  object["message"] = summary(results);
  object["passed"] = count_passed(results);
  object["failed"] = results.size() - count_passed(results);
  for (const CaseResult& result : results) {
    Json& entry = object["cases"].emplace_back();
    entry["name"] = result.name;
    if (!result.shows.empty()) entry["shows"] = result.shows;
    entry["passed"] = result.passed();
    entry["seconds"] = result.seconds;
    if (!result.passed()) entry["failures"] = result.failures;
    if (!result.report.empty()) entry["report"] = Json::parse(result.report);
  }
  return object.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string suite_junit(const SuiteResults& results, const std::string& suite_name) {
  std::string cases;
  std::size_t failures = 0;
  std::size_t errors = 0;
  double seconds = 0;
  for (const CaseResult& result : results) {
    seconds += result.seconds;
    cases += fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")", escape_xml(suite_name),
                         escape_xml(result.name), result.seconds);
    if (result.passed()) {
      cases += "/>\n";
      continue;
    }
    const bool error = result.crashed() || result.report.empty();
    ++(error ? errors : failures);
    cases += fmt::format(">\n      <{0} message=\"{1}\">{2}\n{3}</{0}>\n    </testcase>\n",
                         error ? "error" : "failure", escape_xml(result.failures.front()),
                         escape_xml(join(result.failures, "\n")), escape_xml(result.report));
  }
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="{}" tests="{}" failures="{}" errors="{}" time="{:.3f}">
{}  </testsuite>
</testsuites>
)",
                     escape_xml(suite_name), results.size(), failures, errors, seconds, cases);
}

std::string suite_latex(const SuiteResults& results) {
  std::string text =
      R"(% Compiles on its own. A paper can \input it after loading longtable and booktabs.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\pgfverifyend{}
\else
  \documentclass{article}
  \usepackage[T1]{fontenc}
  \usepackage[margin=2cm]{geometry}
  \usepackage{lmodern,longtable,booktabs}
  \def\pgfverifyend{\end{document}}
  \begin{document}
\fi
\begin{longtable}{@{}p{0.2\linewidth}p{0.33\linewidth}p{0.28\linewidth}r@{}}
\toprule
Program & What it shows & Result & Time (s) \\
\midrule
\endhead
\bottomrule
\endfoot
)";
  for (const CaseResult& result : results) text += latex_row(result) + "\\addlinespace\n";
  return text + "\\end{longtable}\n\\pgfverifyend\n";
}

}  // namespace pgf::cli
