// The only place that says "verified", and only of a Theorem made from the certificate's own text.
#include <fmt/format.h>

#include <algorithm>

#include "certificates/checker.hpp"
#include "certificates/json.hpp"
#include "certificates/latex.hpp"
#include "certificates/wording/statement.hpp"
#include "certify/strategy.hpp"
#include "certify/synthesis/synthesis.hpp"
#include "frontend/parse.hpp"

namespace pgf {
namespace {

using Kind = Summary::Kind;

bool is_open(const Answer& answer) { return answer.kind == Answer::Kind::Unknown; }

Certificate certificate_of(const Findings& findings) {
  const Draft& draft = findings.draft;
  Certificate certificate = draft.certificate;
  certificate.claim.relation =
      draft.has(Kind::None) || draft.has(Kind::Bound) ? Relation::UpperBound : Relation::Exact;
  certificate.claim.only_for_start = draft.has(Kind::Chain);
  if (findings.has_own_query) std::erase_if(certificate.claim.answers, is_open);
  return certificate;
}

std::string summary_of(const Request& request, const Draft& draft, const Claim& claim) {
  const bool several = draft.summaries.size() > 1;
  std::vector<std::string> facts;
  if (!request.invariants.empty()) {
    const bool exact = !draft.has(Kind::Bound);
    facts.push_back(several ? (exact ? "the invariants are exact" : "the invariants are upper bounds")
                            : (exact ? "the invariant is exact" : "the invariant is an upper bound"));
  } else if (claim.relation == Relation::Exact) {
    facts.emplace_back("the output is exact");
  } else if (!std::ranges::all_of(claim.answers, is_open)) {
    facts.emplace_back("the answers are bounded");
  }
  if (claim.termination == Termination::Ast) facts.emplace_back("the program terminates almost surely");
  if (claim.termination == Termination::NonAst)
    facts.emplace_back("the program does not terminate almost surely");
  return fmt::format("{}", fmt::join(facts, ", and "));
}

/// The question without an answer that keeps a run from being a success, if any.
const Answer* missing_answer(const Request& request, const Findings& findings) {
  const std::vector<Answer>& answers = findings.draft.certificate.claim.answers;
  const bool has_goal = request.prove_exact || request.prove_ast || request.prove_non_ast;
  if (!request.invariants.empty() || answers.empty()) return nullptr;
  for (const Answer& answer : answers) {
    if (is_open(answer) && std::ranges::count(request.queries, answer.query) > 0) return &answer;
  }
  const bool is_solved =
      findings.has_own_query && !findings.draft.summaries.empty() && !findings.draft.has(Kind::None);
  return std::ranges::all_of(answers, is_open) && !is_solved && !has_goal ? answers.data() : nullptr;
}

/// Sets the verdict if the claim contradicts a goal or leaves one open.
void weigh_goals(const Request& request, const Findings& findings, Report& report) {
  const Claim& claim = report.claim.value();
  const auto unknown = [&](const std::string& message, const std::vector<std::string>& details) {
    report.verdict = Verdict::Unknown;
    report.message = message;
    std::ranges::copy_if(details, std::back_inserter(report.details), std::not_fn(&std::string::empty));
  };
  const bool needs_trust = report.trusted_steps > 0 && !request.trust_solver;
  const bool can_refute = !needs_trust && !findings.is_range_guessed;
  if (findings.failure) {
    report.verdict = findings.failure->verdict;
    report.message = findings.failure->message;
    report.counterexample = findings.failure->counterexample;
    if (!report.counterexample) report.details = findings.failure->details;
  } else if (can_refute && request.prove_ast && claim.termination == Termination::NonAst) {
    report.verdict = Verdict::Refuted;
    report.message = "the program does not terminate almost surely";
    report.counterexample =
        Counterexample{"ast", 0, claim.witness.value().state, claim.witness.value().parameters};
  } else if (can_refute && request.prove_non_ast && claim.termination == Termination::Ast) {
    report.verdict = Verdict::Refuted;
    report.message = "the program terminates almost surely";
    report.counterexample = Counterexample{"non-ast"};
  } else if (request.prove_exact && claim.relation != Relation::Exact) {
    unknown("could not prove exactness",
            {findings.why_not_exact, findings.draft.has(Kind::None) ? findings.obstacle : ""});
  } else if (request.prove_ast && claim.termination != Termination::Ast) {
    unknown("could not prove almost-sure termination",
            {findings.why_no_termination,
             "A line `rank E` in the invariant, with an E that does not grow in expectation, may help."});
  } else if (request.prove_non_ast && claim.termination != Termination::NonAst) {
    unknown("found no input from which the program diverges",
            {"An invariant whose mass is below 1 at some state would do; --input names where to look."});
  } else if (const Answer* missing = missing_answer(request, findings)) {
    unknown(findings.has_own_query ? "could not compute the output" : "could not answer " + missing->query,
            {findings.draft.has(Kind::None) ? findings.obstacle : "",
             findings.has_own_query ? missing->reason : ""});
  } else if (report.message.empty()) {
    unknown("could not compute the output", {findings.obstacle});
  } else if (needs_trust) {
    unknown("the proof has steps that only the solver vouches for", {"--trust-solver accepts them."});
  } else if (claim.relation != Relation::Exact && !findings.why_not_exact.empty()) {
    report.details.push_back(findings.why_not_exact);
  }
  if (report.verdict == Verdict::Verified && claim.termination == Termination::Unknown) {
    report.details.emplace_back(
        "Termination is open. --prove ast or --prove non-ast tries harder, and `rank E` gives a hint.");
  }
}

}  // namespace

Report conclusion(const Request& request, const Findings& findings) {
  if (!findings.has_bounds) return findings.failure.value_or(Report{.message = "out of time"});
  Report report;
  const std::string text = write_certificate(certificate_of(findings));
  try {
    const Theorem theorem(read_certificate(text));
    report.claim = theorem.certificate().claim;
    report.statement = statement_of(theorem);
    report.trusted_steps = theorem.trusted_steps();
    if (request.latex) report.latex = latex_of(theorem);
  } catch (const Failure& reason) {
    return findings.failure.value_or(Report{.message = "the checker rejected the proof that was found",
                                            .details = {reason.what(), "This is a bug in pgfverify."}});
  }
  report.verdict = Verdict::Verified;
  report.certificate = text;
  const Draft& draft = findings.draft;
  for (std::size_t i = 0; i < report.claim->answers.size(); ++i) {
    Answer& answer = report.claim->answers[i];
    if (is_open(answer)) answer.reason = draft.certificate.claim.answers[i].reason;
  }
  report.message = summary_of(request, draft, *report.claim);
  weigh_goals(request, findings, report);
  report.found_invariant = found_invariant(draft);
  if (report.verdict == Verdict::Unknown && draft.has(Kind::None)) report.skeleton = skeleton(draft);
  return report;
}

}  // namespace pgf
