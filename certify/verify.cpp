#include "pgfverify/verify.hpp"

#include <algorithm>

#include "certificates/claims.hpp"
#include "certificates/wording/statement.hpp"
#include "certify/display/display.hpp"
#include "certify/samples.hpp"
#include "certify/strategy.hpp"
#include "frontend/parse.hpp"
#include "semantics/algebra/ball.hpp"

namespace pgf {
namespace {

using Clock = Budget::Clock;

/// Checking a result that will soon be outdated is not worth it early in a run.
constexpr Clock::duration kQuietTime = std::chrono::seconds(3);
constexpr double kLongestRun = 1e9;

File as_text(const File& file) { return {file.name, decode(file)->text}; }

/// Read here first, so that an error names the option.
std::vector<std::string> assumptions_of(const Request& request) {
  if (request.parameters.empty() && request.assumptions.empty()) return {};
  const Problem problem = parse_problem(request.program, request.invariants);
  std::vector<std::string> conditions;
  for (const std::string& text : request.parameters) {
    const TermPtr condition = parse_assumption(problem, {"--param", text});
    if (condition->op != Op::Equal || condition->args[0]->op != Op::Parameter) {
      throw InputError(condition->location, "expected a parameter and its value", "write it as in p=1/3");
    }
    conditions.push_back(text);
  }
  for (const std::string& text : request.assumptions) {
    parse_assumption(problem, {"--assume", text});
    conditions.push_back(text);
  }
  return conditions;
}

Draft draft_of(const Request& request, Solver& solver) {
  Certificate sources{as_text(request.program)};
  for (const File& file : request.invariants) sources.invariants.push_back(as_text(file));
  sources.claim.input = request.input;
  sources.claim.assumptions = assumptions_of(request);
  Draft draft(std::move(sources), solver, request.trust_solver);
  input_of(draft.model(), draft.certificate.claim);
  std::vector<Answer>& answers = draft.certificate.claim.answers;
  const auto ask = [&](const std::string& text) {
    parse_query(draft.problem(), {"--query", text});
    if (std::ranges::count(answers, text, &Answer::query) == 0) answers.push_back({text});
  };
  for (const Query& query : draft.problem().queries) ask(query.text);
  std::ranges::for_each(request.queries, ask);
  return draft;
}

/// A claim about no parameter values at all would be true, and mislead.
void require_parameter_values(const Draft& draft) {
  if (draft.model().range().empty() || !parameter_samples(draft).empty()) return;
  const Obligation nowhere = [](const Context&) { throw Violated("the parameters have a value"); };
  if (!draft.prover().prove(nowhere, {.may_trust = true}).succeeded()) return;
  throw InputError(draft.model().range().back()->location,
                   "no values of the parameters satisfy " + parameter_range(draft.model()));
}

void add_displays(const Request& request, const Draft& draft, Report& report) {
  for (std::string& warning : subtraction_warnings(draft)) report.warnings.push_back(std::move(warning));
  if (request.smt2) report.smt2 = smt2_files(draft);
  if (!report.claim) return;
  if (request.trace) report.trace = trace_of(draft);
  report.histograms = histograms_of(draft, request.histograms, report.warnings);
}

Report run(const Request& request) {
  const Clock::time_point start = Clock::now();
  const Clock::time_point deadline =
      start + std::chrono::duration_cast<Clock::duration>(
                  std::chrono::duration<double>(std::min(request.timeout_seconds, kLongestRun)));
  Solver solver;
  Findings findings{draft_of(request, solver)};
  const Clock::duration quiet = std::min(kQuietTime, (deadline - start) / 4);
  Clock::time_point next_interim = start + quiet;
  const auto on_step = [&] {
    const Clock::time_point now = Clock::now();
    if (!request.on_interim || now < next_interim) return;
    request.on_interim(conclusion(request, findings));
    next_interim = Clock::now() + std::max(quiet, 4 * (Clock::now() - now));
  };
  bool is_late = false;
  try {
    const Budget budget(deadline);
    require_parameter_values(findings.draft);
    search(request, findings, on_step);
  } catch (const OutOfTime&) {
    is_late = true;
  }
  if (request.on_progress) request.on_progress("checking the certificate");
  Report report = conclusion(request, findings);
  if (is_late && (findings.has_bounds || findings.failure))
    report.warnings.emplace_back("the search ran out of time; a longer --timeout may prove more");
  try {
    const Budget budget(deadline);
    add_displays(request, findings.draft, report);
  } catch (const OutOfTime&) {
    if (!is_late)
      report.warnings.emplace_back("there was no time left for the trace, the plot or the SMT-LIB files");
  }
  return report;
}

}  // namespace

Report verify(const Request& request) {
  try {
    return run(request);
  } catch (const InputError& error) {
    Report report{Verdict::Error, error.headline(), error.details()};
    const Location& at = error.location();
    if (at.source) report.position = Position{at.source->name, at.line, at.column};
    return report;
  } catch (const Failure& failure) {
    return {.message = failure.what()};
  }
}

std::string version() {
  return "pgfverify " PGF_VERSION " (" + Solver::version() + ", " + algebra_versions() + ")";
}

}  // namespace pgf
