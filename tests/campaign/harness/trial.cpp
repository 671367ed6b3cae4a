#include "tests/campaign/harness/trial.hpp"

#include <algorithm>
#include <chrono>

#include "certificates/json.hpp"
#include "pgfverify/check.hpp"
#include "semantics/algebra/failure.hpp"
#include "tests/campaign/harness/oracle.hpp"

namespace pgf::campaign {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kCheckerTime(300);

std::string summary_of(const Claim& claim) {
  std::string text = claim.relation == Relation::Exact ? " exact" : " bound";
  if (claim.termination != Termination::Unknown)
    text += claim.termination == Termination::Ast ? " ast" : " non-ast";
  for (const Answer& answer : claim.answers)
    text += std::array{" ?", " =", " <=", " in"}.at(static_cast<std::size_t>(answer.kind));
  return text;
}

/// Runs a judge, and records its objection as a finding of this kind.
void consult(Finding& finding, const std::string& kind, const std::function<long()>& judge) {
  if (finding.is_failure()) return;
  try {
    finding.comparisons += judge();
  } catch (const Objection& objection) {
    finding.kind = objection.is_certain ? kind : "doubt";
    finding.what = objection.what();
  } catch (const Undecided&) {
  } catch (const TooLarge&) {
  }
}

/// The claim must be about what was asked, and contain what had to be proved.
void require_match(const Request& request, const Report& report, const Certificate& certificate) {
  const Claim& claim = report.claim.value();
  if (certificate.program.contents != request.program.contents)
    throw Objection("the certificate is about another program");
  if (summary_of(claim) != summary_of(certificate.claim))
    throw Objection("the report and the certificate differ");
  if (report.verdict != Verdict::Verified) return;
  if ((request.prove_exact && claim.relation != Relation::Exact) ||
      (request.prove_ast && claim.termination != Termination::Ast) ||
      (request.prove_non_ast && claim.termination != Termination::NonAst) || report.trusted_steps > 0) {
    throw Objection("verified with a goal open");
  }
}

/// Measures the oracle: would it have objected, had this refuted invariant been verified?
bool would_object(const Request& request) {
  Finding finding;
  consult(finding, "false-claim", [&] {
    return judge_claim(request.program, request.invariants, {.assumptions = request.assumptions});
  });
  return finding.is_failure();
}

void judge_report(const Case& given, const Request& request, const Report& report, Finding& finding) {
  finding.verdict =
      std::array{"verified", "refuted", "error", "unknown"}.at(static_cast<std::size_t>(report.verdict));
  finding.what = report.message;
  if (report.verdict == Verdict::Verified && !report.claim) finding.kind = "false-claim";
  // With a solver that lies, a rejection is the checker doing its job.
  if (report.message.find("checker rejected") != std::string::npos &&
      version().find("stand-in") == std::string::npos)
    finding.kind = "fault";
  // Steps that rest on the solver's word make no claim.
  if (report.claim && (report.trusted_steps == 0 || report.verdict == Verdict::Verified)) {
    finding.verdict += summary_of(*report.claim);
    consult(finding, "false-claim", [&] {
      const Certificate certificate = read_certificate(report.certificate);
      require_match(request, report, certificate);
      return judge_claim(certificate.program, certificate.invariants, *report.claim);
    });
  }
  if (report.verdict == Verdict::Refuted) {
    const Counterexample& found = report.counterexample.value();
    finding.verdict += " " + found.obligation;
    consult(finding, "false-refutation", [&] { return judge_counterexample(request, found); });
    if (!found.obligation.ends_with("ast") && found.obligation != "exact") {
      finding.verdict += would_object(request) ? " seen" : " unseen";
    }
  }
  if (report.verdict == Verdict::Error && !given.option("expect").empty()) {
    consult(finding, "false-refutation", [&] { return judge_error(request, report.message); });
  }
  if (finding.is_failure()) return;
  const bool is_bound_open =
      !report.claim || (request.invariants.empty() && report.verdict == Verdict::Unknown);
  if (report.verdict == Verdict::Unknown && is_bound_open && given.option("expect") == "proved") {
    finding.kind = "gap";
  } else if (finding.comparisons == 0) {
    finding.kind = "unjudged";
  }
}

}  // namespace

Finding try_case(const Case& given, Report* report) {
  const Request request = given.request();
  Finding finding;
  try {
    const auto start = Clock::now();
    const Report result = verify(request);
    const bool is_slow = Clock::now() - start >= std::chrono::duration<double>(request.timeout_seconds);
    judge_report(given, request, result, finding);
    if (is_slow && !finding.is_failure()) finding.kind = "slow";
    if (report != nullptr) *report = result;
  } catch (const std::exception& error) {
    finding = {"fault", finding.verdict.empty() ? "fault" : finding.verdict, error.what()};
  }
  return finding;
}

Finding try_certificate(const std::string& certificate) {
  Finding finding;
  try {
    const CheckReport report = [&] {
      const Budget budget(Clock::now() + kCheckerTime);
      return check({certificate});
    }();
    finding.verdict = std::array{"valid", "invalid", "unreadable", "trusts-solver"}.at(
        static_cast<std::size_t>(report.validity));
    finding.what = report.message;
    if (report.validity != Validity::Valid) return finding;
    const Certificate read = read_certificate(certificate);
    consult(finding, "false-claim", [&] { return judge_claim(read.program, read.invariants, report.claim); });
    if (finding.kind == "ok" && finding.comparisons == 0) finding.kind = "unjudged";
  } catch (const OutOfTime&) {
    finding = {"slow", "none", "the checker was stopped"};
  } catch (const std::exception& error) {
    finding = {"fault", finding.verdict.empty() ? "fault" : finding.verdict, error.what()};
  }
  return finding;
}

}  // namespace pgf::campaign
