#include "certificates/checker.hpp"

#include <algorithm>

#include "certificates/claims.hpp"
#include "certificates/intervals.hpp"
#include "certificates/judge.hpp"
#include "frontend/parse.hpp"
#include "semantics/obligations/bound.hpp"

namespace pgf {

Theorem::Theorem(Certificate certificate)
    : certificate_(std::move(certificate)),
      model_(model_of(certificate_)),
      summaries_(model_.problem().loops.size()),
      terminating_(summaries_.size()) {
  if (certificate_.proof.loops.size() != summaries_.size()) {
    throw Failure("expected proofs for " + std::to_string(summaries_.size()) + " loops, found " +
                  std::to_string(certificate_.proof.loops.size()));
  }
  // An inner loop comes later in the source, and is checked before anything relies on it.
  for (std::size_t loop = summaries_.size(); loop-- > 0;) check_loop(loop);
  check_relation();
  check_termination();
  check_answers();
}

void Theorem::replay(const Tree& tree, const std::string& name, const Obligation& obligation) {
  trusted_steps_ += check_tree(model_, tree, name, obligation);
}

void Theorem::check_loop(std::size_t loop) {
  const LoopProof& proof = certificate_.proof.loops[loop];
  const std::string name = "loop " + std::to_string(loop + 1) + ", ";
  if ((proof.method == LoopProof::Method::Invariant) != model_.problem().loops[loop].invariant.has_value()) {
    throw Failure(name + "expected a proof for an invariant exactly if the loop has one");
  }
  bool is_fixed_point = proof.method == LoopProof::Method::Invariant;
  if (proof.method == LoopProof::Method::Invariant) {
    replay(proof.nonnegative, name + "nonnegative",
           [&](const Context& at) { check_nonnegative(model_, at, loop); });
    replay(proof.inductive, name + "inductive",
           [&](const Context& at) { is_fixed_point &= check_inductive(model_, summaries_, at, loop); });
    summaries_[loop].kind = Summary::Kind::Bound;
  } else if (proof.method == LoopProof::Method::Chain) {
    summaries_[loop] = {Summary::Kind::Chain, variables_named(model_, proof.counters)};
  }
  if (proof.rounds) {
    replay(proof.rounds->cases, name + "rule '" + proof.rounds->rule + "'",
           rounds_obligation(model_, summaries_, loop, *proof.rounds));
  }
  if (proof.body_terminates) {
    if (!proof.rounds)
      throw Failure(name + "expected a proof that there are finitely many rounds, found none");
    const TermPtr region = measures_of(model_, *proof.rounds).region;
    replay(*proof.body_terminates, name + "termination of the body", [&](const Context& at) {
      check_body_terminates(model_, summaries_, terminating_, at, loop, region);
    });
    terminating_[loop] = region;
  }
  if (proof.least) {
    if (!is_fixed_point) throw Failure(name + "exactness: expected a fixed point, found only a bound");
    replay(proof.least->cases, name + "rule '" + proof.least->rule + "'",
           least_obligation(model_, summaries_, loop, *proof.least, proof.rounds));
    summaries_[loop].kind = Summary::Kind::Exact;
  }
}

void Theorem::check_relation() const {
  const Claim& claim = certificate_.claim;
  // A chain is explored only where some obligation meets it: in a run from a start, or in an outer round.
  const auto is_run = [&](std::size_t loop) {
    const std::vector<Loop>& loops = model_.problem().loops;
    for (auto outer = loops[loop].parent; outer; outer = loops[*outer].parent) {
      if (loops[*outer].invariant || certificate_.proof.loops[*outer].rounds) return true;
    }
    return !certificate_.proof.queries.empty() || claim.witness ||
           (claim.termination == Termination::Ast && !terminating_[loop]);
  };
  for (std::size_t loop = 0; loop < summaries_.size(); ++loop) {
    const Summary::Kind kind = summaries_[loop].kind;
    const std::string name = "loop " + std::to_string(loop + 1);
    if (kind == Summary::Kind::Chain && !claim.only_for_start) {
      throw Failure(name + " is solved for one start only, and the claim does not say so");
    }
    if (kind == Summary::Kind::Chain && !is_run(loop)) {
      throw Failure(name + " is said to be a finite chain, but no proof runs it");
    }
    if (claim.relation == Relation::Exact && kind != Summary::Kind::Exact && kind != Summary::Kind::Chain) {
      throw Failure("the claim is 'exact', but that is not proved for " + name);
    }
  }
}

void Theorem::check_termination() {
  const Claim& claim = certificate_.claim;
  if (claim.witness && claim.termination != Termination::NonAst)
    throw Failure("the claim has a witness that it does not use");
  if (claim.termination == Termination::Unknown) return;
  const Tree tree = certificate_.proof.termination.value_or(Tree());
  const std::optional<Input> input = input_of(model_, claim);
  if (claim.termination == Termination::Ast) {
    replay(tree, "termination",
           [&](const Context& at) { check_program_terminates(model_, summaries_, terminating_, at, input); });
    return;
  }
  // A witness is one point. In a tree of cases it could be skipped as out of range.
  if (tree.size() != 1) throw Failure("expected one step for the witness");
  EvidenceJudge judge(model_, tree[0].evidence);
  check_witness(model_, summaries_, model_.everywhere(judge), claim);
  trusted_steps_ += judge.trusted_steps();
}

void Theorem::check_answers() {
  const Claim& claim = certificate_.claim;
  const Input input = start_of(model_, claim);
  std::vector<bool> settled(claim.answers.size());
  for (const QueryProof& proof : certificate_.proof.queries) {
    std::vector<Query> queries;
    for (const std::size_t index : proof.answers) {
      if (index >= settled.size()) throw Failure("a proof is about a query that the claim does not have");
      queries.push_back(parse_query(model_.problem(), {"query", claim.answers[index].query}));
      settled[index] = true;
    }
    replay(proof.cases, "queries", [&](const Context& at) {
      Output output(model_, summaries_, at, input, proof.moments);
      for (std::size_t i = 0; i < queries.size(); ++i) {
        check_answer(model_, at, claim.answers[proof.answers[i]], output.is_exact(),
                     [&] { return output.answer(queries[i]); });
      }
    });
  }
  for (const IntervalProof& proof : certificate_.proof.intervals) {
    if (proof.answer >= settled.size())
      throw Failure("a proof is about a query that the claim does not have");
    trusted_steps_ += check_interval(model_, input, claim.answers[proof.answer], proof.enclosures);
    settled[proof.answer] = true;
  }
  for (std::size_t i = 0; i < settled.size(); ++i) {
    const Answer& answer = claim.answers[i];
    require_readable(model_, answer);
    const bool says_nothing = answer.kind == Answer::Kind::Unknown && answer.value.empty() &&
                              !answer.decimal && answer.elsewhere.empty();
    if (!settled[i] && !says_nothing) throw Failure("the answer to " + answer.query + " has no proof");
    if (answer.kind != Answer::Kind::Interval && !(answer.exact_lower + answer.exact_upper).empty()) {
      throw Failure("the answer to " + answer.query + " has an interval without a proof");
    }
  }
}

}  // namespace pgf
