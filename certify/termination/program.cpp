#include "certify/termination/program.hpp"

#include <algorithm>

#include "certificates/claims.hpp"
#include "certify/samples.hpp"
#include "frontend/walk.hpp"
#include "semantics/algebra/ball.hpp"
#include "semantics/obligations/output.hpp"

namespace pgf {
namespace {

constexpr std::size_t kFewStates = 12;
constexpr std::size_t kManyStates = 200;

bool is_witness(Draft& draft, const Point& point) {
  const Model& model = draft.model();
  Claim claim = draft.certificate.claim;
  const std::optional<Input> given = input_of(model, claim);
  Witness& witness = claim.witness.emplace(
      Witness{given ? Valuation() : state_of(model, point), parameters_of(model, point)});
  const auto [context, input] = place_of(model, draft.prover().everywhere(), claim, witness);
  bool found = false;
  Evidence evidence = draft.prover().record([&, &context = context, &input = input] {
    Output output(model, draft.summaries, context, input, 0);
    const Expr mass = output.terminating_mass();
    found = context.is_positive(output.input_mass() - mass);
    if (!found) return;
    witness.mass = claim_text(model, mass);
    witness.decimal = to_double(mass).value_or(0);
    const State state = given && !given->series ? input_paths(model, context, input)[0].state : State();
    for (std::size_t i = 0; i < state.size(); ++i) {
      const Variable& variable = model.problem().variables[i];
      if (!variable.hidden) witness.state.emplace_back(variable.name, model.show(state[i]));
    }
    check_witness(model, draft.summaries, draft.prover().everywhere(), claim);
  });
  if (!found) return false;
  claim.termination = Termination::NonAst;
  draft.certificate.claim = std::move(claim);
  draft.certificate.proof.termination = Tree{{.evidence = std::move(evidence)}};
  return true;
}

Obligation termination_of(const Draft& draft) {
  return [&draft, input = input_of(draft.model(), draft.certificate.claim)](const Context& context) {
    check_program_terminates(draft.model(), draft.summaries, draft.terminating, context, input);
  };
}

/// Where the proof of termination fails, and each case of each loop's round.
std::vector<Point> suspicious_points(const Draft& draft) {
  std::vector<Point> points;
  succeeds_within(kLittleWork, [&] {
    for (const OpenCase& open : draft.prover().prove(termination_of(draft), {.max_open = kFewStates}).open) {
      std::ranges::move(points_in(draft, open.context, {1, 5, 50}), std::back_inserter(points));
    }
    return true;
  });
  for (std::size_t loop = 0; loop < draft.summaries.size() && draft.certificate.claim.input.empty(); ++loop) {
    succeeds_within(kLittleWork, [&] {
      return std::ranges::move(round_samples(draft, loop), std::back_inserter(points)), true;
    });
  }
  return points;
}

}  // namespace

std::string prove_terminating(Draft& draft, long work) {
  const Budget budget(work);
  Search search = draft.prover().prove(termination_of(draft), {.may_trust = draft.may_trust()});
  if (!search.succeeded()) return search.open[0].reason;
  draft.certificate.claim.termination = Termination::Ast;
  draft.certificate.proof.termination = std::move(search.tree);
  return "";
}

bool start_decides(const Draft& draft) {
  if (!draft.certificate.claim.input.empty()) return true;
  const Problem& problem = draft.problem();
  std::set<std::size_t> assigned;
  bool decides = true;
  for_each_command(problem, problem.body, [&](const Command& command) {
    if (command.assigns()) assigned.insert(command.index);
    if (command.kind != Command::Kind::While) return;
    decides = decides && std::ranges::includes(assigned, variables_in(*problem.loops[command.index].guard));
  });
  return decides;
}

bool start_terminates(const Draft& draft, long work) {
  const Input input = start_of(draft.model(), draft.certificate.claim);
  return succeeds_within(work, [&] {
    return draft.prover()
        .prove([&](const Context& context) {
          check_program_terminates(draft.model(), draft.summaries, draft.terminating, context, input);
        })
        .succeeded();
  });
}

void add_round_bounds(Draft& draft, long work) {
  Draft richer = draft;
  bool is_richer = false;
  for (std::size_t loop = draft.summaries.size(); loop-- > 0;) {
    if (draft.problem().loops[loop].invariant) is_richer = bound_rounds(richer, loop) || is_richer;
  }
  if (is_richer && prove_terminating(richer, work).empty()) draft = std::move(richer);
}

bool prove_terminating_by_loops(Draft& draft, Need need, long work) {
  const auto improves = [&](std::size_t loop, const std::string& region) {
    Draft trial = draft;
    const bool proved = prove_loop_terminates(trial, loop, need, region);
    draft.tried = trial.tried;
    // An exactness proof rests on the region that it was made with.
    if (!proved || (draft.certificate.proof.loops[loop].least && draft.certificate.proof.loops[loop].rounds &&
                    !draft.certificate.proof.loops[loop].rounds->region.empty())) {
      return false;
    }
    draft = std::move(trial);
    return true;
  };
  bool improved = false;
  for (std::size_t loop = draft.summaries.size(); loop-- > 0;) {
    if (!draft.terminating[loop]) improved = improves(loop, "") || improved;
  }
  if (improved && prove_terminating(draft, work).empty()) return true;
  const Block& body = draft.problem().body;
  if (body.size() == 1 && draft.summaries.size() == 1 && body[0].kind == Command::Kind::While &&
      draft.certificate.claim.input.empty()) {
    return false;
  }
  improved = false;
  for (std::size_t loop = draft.summaries.size(); loop-- > 0;) {
    if (draft.terminating[loop]) continue;
    for (const std::string& region : likely_regions(draft, loop)) {
      if (!improves(loop, region)) continue;
      improved = true;
      break;
    }
  }
  // With its inner loop settled, an outer one may now be too.
  for (std::size_t loop = draft.summaries.size(); improved && loop-- > 0;) {
    LoopProof& proof = draft.certificate.proof.loops[loop];
    if (draft.terminating[loop] || !proof.rounds) continue;
    const TermPtr region = measures_of(draft.model(), *proof.rounds).region;
    succeeds_within(work, [&] {
      proof.body_terminates = draft.prove([&](const Context& at) {
        check_body_terminates(draft.model(), draft.summaries, draft.terminating, at, loop, region);
      });
      if (proof.body_terminates) draft.terminating[loop] = region;
      return true;
    });
  }
  return improved && prove_terminating(draft, work).empty();
}

bool find_witness_at_corners(Draft& draft) {
  const std::vector<Symbol>& parameters = draft.model().parameters();
  if (parameters.empty() || draft.summaries.empty()) return false;
  const std::size_t states = draft.certificate.claim.input.empty() ? 2 : 1;
  for (const long end : {0, 1}) {
    Point corner;
    for (const Symbol parameter : parameters) corner.emplace(parameter, end);
    for (const Point& point : small_states(draft, corner, states)) {
      if (succeeds_within(kLittleWork / 8, [&] { return is_witness(draft, point); })) return true;
    }
  }
  return false;
}

bool find_witness(Draft& draft, Need need, long work) {
  const Problem& problem = draft.problem();
  if (problem.loops.empty() && !contains(problem, problem.body, Command::Kind::Abort)) return false;
  const bool is_given = !draft.certificate.claim.input.empty();
  std::set<Point> seen;
  const auto try_all = [&](std::vector<Point> points) {
    return std::ranges::any_of(points, [&](Point& point) {
      Budget::spend(1);
      for (const Symbol variable : is_given ? draft.model().variables() : std::vector<Symbol>())
        point.erase(variable);
      return seen.insert(point).second && succeeds_within(work, [&] { return is_witness(draft, point); });
    });
  };
  const auto try_small = [&](std::size_t count) {
    return std::ranges::any_of(parameter_samples(draft), [&](const Point& parameters) {
      return try_all(small_states(draft, parameters, is_given ? 1 : count));
    });
  };
  const long share = work + (need == Need::Required ? kMuchWork / 8 : 2 * kLittleWork);
  return succeeds_within(share, [&] { return try_small(kFewStates); }) ||
         succeeds_within(share, [&] { return try_all(suspicious_points(draft)); }) ||
         (need == Need::Required && succeeds_within(share, [&] { return try_small(kManyStates); }));
}

}  // namespace pgf
