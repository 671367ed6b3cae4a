#include "certify/loops.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certify/refutation/defects.hpp"
#include "certify/samples.hpp"
#include "certify/termination/distances.hpp"
#include "certify/termination/rounds.hpp"
#include "frontend/walk.hpp"
#include "semantics/algebra/ball.hpp"
#include "semantics/execution/invariant.hpp"
#include "semantics/obligations/bound.hpp"

namespace pgf {
namespace {

constexpr int kSpareSplits = 12;
constexpr long kQuickOrder = 16;
constexpr std::size_t kMaxSingleCounters = 4;

long work_for(Need need) { return need == Need::Required ? kMuchWork : kAmpleWork; }

/// Those that no command can lower, by its looks.
std::vector<std::string> rising_variables(const Problem& problem, const Block& body) {
  std::set<std::size_t> falling;
  for_each_command(problem, body, [&](const Command& command) {
    if (!command.assigns()) return;
    const Term& value = *command.term;
    const bool adds = value.op == Op::Add || value.op == Op::Multiply;
    const auto is_target = [&](const TermPtr& part) {
      return part->op == Op::Variable && part->index == command.index;
    };
    if (!adds || std::ranges::none_of(value.args, is_target)) falling.insert(command.index);
  });
  std::vector<std::string> names;
  for (const std::size_t variable : changed_variables(problem, body)) {
    if (!falling.contains(variable)) names.push_back(problem.variables[variable].name);
  }
  return names;
}

bool try_least(Draft& draft, std::size_t loop, Argument argument) {
  LoopProof& proof = draft.certificate.proof.loops[loop];
  auto cases = draft.prove(least_obligation(draft.model(), draft.summaries, loop, argument, proof.rounds));
  if (!cases) return false;
  argument.cases = std::move(*cases);
  proof.least = std::move(argument);
  draft.summaries[loop].kind = Summary::Kind::Exact;
  return true;
}

bool least_by_counter(Draft& draft, std::size_t loop) {
  const Loop& source = draft.problem().loops[loop];
  const std::vector<std::string> rising = rising_variables(draft.problem(), source.body);
  std::vector<std::vector<std::string>> choices{rising};
  for (std::size_t i = 0; rising.size() > 1 && i < std::min(rising.size(), kMaxSingleCounters); ++i) {
    choices.push_back({rising[i]});
  }
  if (!rising.empty()) choices.emplace_back();
  std::vector<std::string> variants = distances_of(*source.guard);
  std::erase(variants, "1");
  variants.insert(variants.begin(), "");
  for (const std::string& variant : variants) {
    for (const std::vector<std::string>& counters : choices) {
      if (try_least(draft, loop, {.rule = "counter", .variant = variant, .counters = counters})) return true;
    }
  }
  return false;
}

/// The invariant's mass at sample states, rounded.
std::vector<double> sample_masses(const Draft& draft, std::size_t loop) {
  std::vector<double> masses;
  for (const Point& point : round_samples(draft, loop)) {
    succeeds_within(kLittleWork, [&] {
      const Context at = context_at(draft, point);
      const auto mass = to_double(invariant_mass(draft.model(), at, loop, draft.model().state_in(at)));
      if (mass) masses.push_back(*mass);
      return true;
    });
  }
  return masses;
}

bool least_by_bound(Draft& draft, std::size_t loop) {
  if (!draft.certificate.proof.loops[loop].rounds || !draft.tried.emplace(loop, "bounded").second)
    return false;
  if (try_least(draft, loop, {.rule = "bounded", .potential = "1"})) return true;
  const Loop& source = draft.problem().loops[loop];
  if (!source.invariant.value().post) return false;  // An output has no more mass than that.
  const std::vector<double> masses = sample_masses(draft, loop);
  const double largest = masses.empty() ? 1 : std::clamp(std::ranges::max(masses), 1.0, 1e12);
  const std::string constant = std::to_string(2 * static_cast<long>(largest + 1));
  if (try_least(draft, loop, {.rule = "bounded", .potential = constant})) return true;
  for (const char* exponent : {"", "^2"}) {
    for (const std::string& size : sizes_of(draft.problem(), *source.guard)) {
      const std::string bound = std::string("(").append(size).append(" + 1)").append(exponent);
      if (try_least(draft, loop, {.rule = "bounded", .potential = bound})) return true;
    }
  }
  return false;
}

/// The parameter values at which the invariant's mass is 1, as a condition. Empty if there are none.
std::string where_mass_is_one(const Draft& draft, std::size_t loop) {
  const Model& model = draft.model();
  if (model.parameters().empty()) return "";
  const auto is_one = [&](const Context& at) {
    const auto round = Round::from(model, draft.summaries, at, loop, nullptr);
    return round && invariant_mass(model, at, loop, round->start()).is_one();
  };
  std::set<std::string> cases;
  for (const Context& context : cases_where(draft, is_one)) {
    std::vector<std::string> parts{"true"};
    for (const Symbol parameter : model.parameters()) {
      if (!parameter.is_natural() && context.is_replaced(parameter))
        parts.push_back(parameter.name() + " = " + model.show(context.value(parameter)));
    }
    for (const Constraint& hypothesis : context.hypotheses()) {
      if (std::ranges::none_of(Expr(hypothesis.poly()).variables(), &Symbol::is_natural))
        parts.push_back(condition_text(model, hypothesis));
    }
    cases.insert(
        fmt::format("{}", fmt::join(parts.begin() + (parts.size() > 1 ? 1 : 0), parts.end(), " & ")));
  }
  return fmt::format("{}", fmt::join(cases, " || "));
}

bool least_by_vanishing(Draft& draft, std::size_t loop) {
  const Loop& source = draft.problem().loops[loop];
  std::vector<std::string> distances = distances_of(*source.guard);
  if (source.invariant.value().rank) distances.insert(distances.begin(), proof_text(*source.invariant->rank));
  std::vector<std::string> measures = distances;
  const std::set<Symbol> unread = unread_variables(draft.model(), source.body, source.guard);
  for (const std::size_t variable : changed_variables(draft.problem(), source.body)) {
    const Symbol symbol = draft.model().variables()[variable];
    const bool is_new = !unread.contains(symbol) && std::ranges::count(measures, symbol.name()) == 0;
    if (is_new && !draft.problem().variables[variable].hidden) measures.push_back(symbol.name());
  }
  const std::string region = where_mass_is_one(draft, loop);
  for (const long rounds : {0, 2, 4}) {
    for (const std::string& measure : measures) {
      for (const std::string& variant : distances) {
        const Argument argument{"vanishing", region, measure, variant, "1000000000000", rounds};
        if (succeeds_within(rounds == 0 ? kAnyWork : kLittleWork,
                            [&] { return try_least(draft, loop, argument); })) {
          return true;
        }
        if (rounds == 0 && !region.empty() &&
            try_least(draft, loop, {"vanishing", "", measure, variant, "1000000"}))
          return true;
      }
    }
  }
  return false;
}

/// Then a loop whose body always ends has endless runs, and no search for a supermartingale can succeed.
bool visibly_escapes(const Draft& draft, std::size_t loop) {
  const Problem& problem = draft.problem();
  const Loop& source = problem.loops[loop];
  return source.invariant && mass_is_termination(problem, loop) &&
         !contains(problem, source.body, Command::Kind::Abort) &&
         !contains(problem, source.body, Command::Kind::While) &&
         std::ranges::any_of(sample_masses(draft, loop), [](double mass) { return mass < 1 - 1e-9; });
}

/// Enters a reason for finitely many rounds, and the termination of the body if that can be proved too.
bool prove_rounds(Draft& draft, std::size_t loop, bool by_fitting, const std::string& region) {
  LoopProof& proof = draft.certificate.proof.loops[loop];
  if (proof.rounds && (proof.rounds->region.empty() || proof.rounds->region == region)) return true;
  if (!draft.tried.emplace(loop, (by_fitting ? "fitted " : "suggested ") + region).second) return false;
  if (region.empty() && draft.certificate.claim.termination != Termination::Ast &&
      visibly_escapes(draft, loop))
    return false;
  auto rounds = by_fitting ? fitted_rounds(draft, loop, region) : suggested_rounds(draft, loop, region);
  if (!rounds) return false;
  const TermPtr within = measures_of(draft.model(), *rounds).region;
  auto body = draft.prove([&](const Context& at) {
    check_body_terminates(draft.model(), draft.summaries, draft.terminating, at, loop, within);
  });
  draft.terminating[loop] = body ? std::optional(within) : std::nullopt;
  proof.rounds = std::move(rounds);
  proof.body_terminates = std::move(body);
  return true;
}

}  // namespace

BoundSearch prove_bound(Draft& draft, std::size_t loop) {
  const Model& model = draft.model();
  const auto prove = [&](Premise premise, const Obligation& obligation) {
    const auto is_hopeless = [&](const OpenCase& open) {
      return std::ranges::any_of(points_in(draft, open.context, {1, 3, 30}), [&](const Point& point) {
        return defect_at(draft, loop, premise, point, kQuickOrder).has_value();
      });
    };
    return draft.prover().prove(
        obligation, {.spare_splits = kSpareSplits, .may_trust = true, .is_hopeless = is_hopeless});
  };
  Search nonnegative =
      prove(Premise::Nonnegative, [&](const Context& at) { check_nonnegative(model, at, loop); });
  if (!nonnegative.succeeded()) return {"nonnegative", std::move(nonnegative.open)};
  bool is_fixed_point = true;
  Search inductive = prove(Premise::Inductive, [&](const Context& at) {
    is_fixed_point &= check_inductive(model, draft.summaries, at, loop);
  });
  if (!inductive.succeeded()) return {"inductive", std::move(inductive.open)};
  draft.certificate.proof.loops[loop] = {
      LoopProof::Method::Invariant, {}, std::move(nonnegative.tree), std::move(inductive.tree)};
  draft.summaries[loop] = {Summary::Kind::Bound, {}};
  draft.terminating[loop].reset();
  return {"", {}, is_fixed_point};
}

bool prove_least(Draft& draft, std::size_t loop, Need need) {
  const auto attempt = [&](const std::function<bool()>& search) {
    return succeeds_within(work_for(need), search);
  };
  return attempt([&] { return least_by_counter(draft, loop); }) ||
         attempt([&] { return prove_rounds(draft, loop, false, "") && least_by_bound(draft, loop); }) ||
         attempt([&] { return least_by_vanishing(draft, loop); }) ||
         attempt([&] { return prove_rounds(draft, loop, true, "") && least_by_bound(draft, loop); });
}

bool bound_rounds(Draft& draft, std::size_t loop) {
  return !draft.certificate.proof.loops[loop].rounds &&
         succeeds_within(kLittleWork / 16, [&] { return prove_rounds(draft, loop, false, ""); });
}

bool prove_loop_terminates(Draft& draft, std::size_t loop, Need need, const std::string& region) {
  for (const bool by_fitting : {false, true}) {
    if (succeeds_within(work_for(need), [&] { return prove_rounds(draft, loop, by_fitting, region); })) break;
  }
  return draft.terminating[loop].has_value();
}

}  // namespace pgf
