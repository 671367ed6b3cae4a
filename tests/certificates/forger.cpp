#include "tests/certificates/forger.hpp"

#include "certify/draft.hpp"
#include "frontend/parse.hpp"
#include "semantics/obligations/bound.hpp"

namespace pgf {
namespace {

/// The evidence for as much of the action as succeeds.
Step best_leaf(const Draft& draft, const std::function<void()>& action) {
  return {.evidence =
              draft.prover().record([&] { succeeds_within(kAmpleWork, [&] { return action(), true; }); })};
}

Tree best_tree(const Draft& draft, const Obligation& obligation) {
  const Budget budget(kMuchWork);
  Search search = draft.prover().prove(obligation);
  for (const OpenCase& open : search.open)
    search.tree.push_back(best_leaf(draft, [&] { check_step(draft.model(), open.context, {}, obligation); }));
  return search.tree;
}

void forge_loop(Draft& draft, std::size_t loop) {
  const Model& model = draft.model();
  const Summaries& summaries = draft.summaries;
  LoopProof& proof = draft.certificate.proof.loops[loop];
  if (proof.method == LoopProof::Method::Chain) {
    draft.summaries[loop] = {Summary::Kind::Chain, variables_named(model, proof.counters)};
  } else if (model.problem().loops[loop].invariant) {
    proof.method = LoopProof::Method::Invariant;
    proof.nonnegative = best_tree(draft, [&](const Context& at) { check_nonnegative(model, at, loop); });
    proof.inductive =
        best_tree(draft, [&](const Context& at) { check_inductive(model, summaries, at, loop); });
    draft.summaries[loop].kind = Summary::Kind::Bound;
  }
  if (proof.rounds)
    proof.rounds->cases = best_tree(draft, rounds_obligation(model, summaries, loop, *proof.rounds));
  if (proof.body_terminates && proof.rounds) {
    const TermPtr region = measures_of(model, *proof.rounds).region;
    proof.body_terminates = best_tree(draft, [&](const Context& at) {
      check_body_terminates(model, summaries, draft.terminating, at, loop, region);
    });
    draft.terminating[loop] = region;
  }
  if (proof.least) {
    proof.least->cases =
        best_tree(draft, least_obligation(model, summaries, loop, *proof.least, proof.rounds));
    draft.summaries[loop].kind = Summary::Kind::Exact;
  }
}

void forge(Draft& draft) {
  for (std::size_t loop = draft.summaries.size(); loop-- > 0;) forge_loop(draft, loop);
  const Model& model = draft.model();
  const Claim& claim = draft.certificate.claim;
  const std::optional<Input> input = input_of(model, claim);
  Proof& proof = draft.certificate.proof;
  if (claim.termination == Termination::Ast) {
    proof.termination = best_tree(draft, [&](const Context& at) {
      check_program_terminates(model, draft.summaries, draft.terminating, at, input);
    });
  } else if (claim.termination == Termination::NonAst) {
    const auto check = [&] { check_witness(model, draft.summaries, draft.prover().everywhere(), claim); };
    proof.termination = Tree{best_leaf(draft, check)};
  }
  for (QueryProof& run : proof.queries) {
    run.cases = best_tree(draft, [&](const Context& at) {
      Output output(model, draft.summaries, at, input.value_or(Input()), run.moments);
      for (const std::size_t index : run.answers) {
        const Answer& answer = claim.answers.at(index);
        const Query query = parse_query(model.problem(), {"query", answer.query});
        check_answer(model, at, answer, output.is_exact(), [&] { return output.answer(query); });
      }
    });
  }
}

}  // namespace

Certificate forged(Certificate outline) {
  Solver solver;
  Draft draft(std::move(outline), solver, false);
  // A rule that cannot even be set up is left for the checker to reject.
  succeeds_within(kAnyWork, [&] { return forge(draft), true; });
  return draft.certificate;
}

}  // namespace pgf
