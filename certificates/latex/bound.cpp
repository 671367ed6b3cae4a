// The proof that an invariant bounds its loop: it is nonnegative, and inductive.
#include "semantics/obligations/bound.hpp"

#include <algorithm>

#include "certificates/latex/reasons.hpp"
#include "certificates/latex/sections.hpp"
#include "frontend/walk.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/evaluate.hpp"
#include "semantics/execution/invariant.hpp"

namespace pgf::latex {
namespace {

// The kinds of cases that get no calculation of their own.
constexpr int kUnclaimed = -1;
constexpr int kFinal = -2;

Row at_least_zero(bool is_number) { return {{}, is_number ? "\\ge" : "\\succeq", number("0")}; }

class BoundProof {
 public:
  BoundProof(const Notation& notation, std::size_t loop)
      : notation_(notation),
        model_(notation.model),
        loop_(loop),
        invariant_(notation.problem.loops[loop].invariant.value()),
        terms_(notation.terms(loop)),
        f_(notation.invariant(loop)),
        image_(call(notation.transformer(loop), {f_})) {}

  [[nodiscard]] std::string nonnegative(const Tree& tree) const {
    if (invariant_.program) return "As the output of a program, " + f_.inlined() + " is nonnegative.\n";
    const auto cases = merged_cases(model_, tree, [&](const Context& at) { return value_at(at); });
    const std::string text = case_by_case(cases, [&](const MergedCase& entry) { return write_value(entry); });
    if (invariant_.post)
      return text + "Where the guard fails, " +
             related(terms_.post(), at_least_zero(!mentions(*invariant_.post, Op::Indeterminate)).sign,
                     number("0"))
                 .inlined() +
             ".\n";
    if (!has(cases, kFinal)) return text;
    return text + (text.empty() ? "Each value of " : "At the other states, ") + f_.inlined() +
           " is a monomial.\n";
  }

  [[nodiscard]] std::string inductive(const Tree& tree) const {
    auto cases = merged_cases(
        model_, tree, [&](const Context& at) { return round_at(at); },
        std::bind_front(&BoundProof::surplus, this));
    const auto is_shown = [](const MergedCase& entry) { return entry.calculation.kind >= 0; };
    const auto only = std::ranges::find_if(cases, is_shown);
    if (std::ranges::count_if(cases, is_shown) == 1 && !has(cases, kUnclaimed) &&
        !only->calculation.values.empty())
      only->condition = terms_.of(*notation_.problem.loops[loop_].guard);
    std::string text;
    if (has(cases, kFinal)) {
      const bool everywhere = std::ranges::none_of(cases, [&](const MergedCase& entry) {
        return is_shown(entry) && entry.calculation.values.empty();
      });
      text = std::string("Where the guard fails, ") + (everywhere ? "" : "and no case below applies, ") +
             "both sides are " + notation_.final_value(loop_) + ".\n";
    }
    return text + case_by_case(cases, [&](const MergedCase& entry) { return write_round(entry); });
  }

 private:
  static bool has(const std::vector<MergedCase>& cases, int kind) {
    return std::ranges::any_of(cases,
                               [&](const MergedCase& entry) { return entry.calculation.kind == kind; });
  }

  /// The index of the invariant's case for a state; their number if there is none.
  [[nodiscard]] std::size_t piece_at(const Context& context, const State& state) const {
    Evaluator evaluator(model_, context, state, invariant_.post);
    const auto found = std::ranges::find_if(invariant_.cases,
                                            [&](const Case& entry) { return evaluator.holds(*entry.guard); });
    return static_cast<std::size_t>(found - invariant_.cases.begin());
  }

  [[nodiscard]] Math piece(const Terms& there, std::size_t index) const {
    return index < invariant_.cases.size() ? there.of(*invariant_.cases[index].value) : there.post();
  }

  /// A formula often gives the right value at the boundary of its case too.
  [[nodiscard]] std::optional<Expr> surplus(const Context& context, const State& state, std::size_t general,
                                            std::optional<std::size_t> special) const {
    if (!special || general == invariant_.cases.size()) return std::nullopt;
    const Expr value =
        Evaluator(model_, context, state, invariant_.post).value(*invariant_.cases[general].value);
    return is_zero(context, value - invariant_at(model_, context, loop_, state)) ? std::optional(Expr())
                                                                                 : std::nullopt;
  }

  [[nodiscard]] std::optional<Calculation> value_at(const Context& context) const {
    if (!model_.admits(context, model_.state_in(context))) return std::nullopt;
    const auto state = claimed_state(model_, context, loop_);
    if (!state) return Calculation{kUnclaimed};
    const std::size_t index = piece_at(context, *state);
    if (index == invariant_.cases.size()) return Calculation{kFinal};
    return Calculation{.kind = static_cast<int>(index),
                       .nonnegative = {invariant_at(model_, context, loop_, *state)}};
  }

  [[nodiscard]] std::string write_value(const MergedCase& entry) const {
    const Context& context = entry.leaf.context;
    const Terms here = terms_.at(Formulas(notation_.letters, &context), context, model_.state_in(context));
    const Expr& series = entry.calculation.nonnegative[0];
    const Math written = piece(here, static_cast<std::size_t>(entry.calculation.kind));
    const Reason reason = reason_for(notation_, entry.leaf, series);
    const bool is_plain = written.written().find('-') == std::string::npos && reason.notes.empty() &&
                          context.has_nonnegative_coefficients(series);
    return display({{here.applied(f_), "=", written},
                    {{}, "=", is_plain ? written : reason.formula},
                    at_least_zero(series.is_scalar())}) +
           reason.notes;
  }

  /// The values are empty at a final state. Otherwise they are the chance of rejection, and then the value
  /// after a round if it cannot be written by substitution.
  [[nodiscard]] std::optional<Calculation> round_at(const Context& context) const {
    if (!model_.admits(context, model_.state_in(context))) return std::nullopt;
    const auto state = claimed_state(model_, context, loop_);
    if (!state) return Calculation{kUnclaimed};
    const Sides sides = sides_at(model_, notation_.theorem.summaries(), context, loop_, *state);
    const Expr slack = aligned(context, sides.given - sides.needed);
    Calculation result{static_cast<int>(piece_at(context, *state))};
    if (!simplified(context, slack).is_zero()) result.nonnegative = {slack};
    if (!guard_holds(model_, context, loop_, *state))
      return result.nonnegative.empty() ? Calculation{kFinal} : result;

    Executor executor(model_, notation_.theorem.summaries());
    bool is_plain = true;
    for (Path& path : executor.run(context, notation_.problem.loops[loop_].body, {{1, *state, {}}})) {
      is_plain = is_plain && path.draws.empty();
      const std::size_t index = path.draws.empty() ? piece_at(context, path.state) : 0;
      result.outcomes.push_back({std::move(path), index});
    }
    result.values = {invariant_.post ? 0 : executor.rejected(context)};
    if (invariant_.program || (!is_plain && !result.nonnegative.empty()))
      result.values.push_back(result.nonnegative.empty() ? sides.given : sides.needed);
    return result;
  }

  [[nodiscard]] std::string write_round(const MergedCase& entry) const {
    const Context& context = entry.leaf.context;
    const Calculation& round = entry.calculation;
    const Formulas formulas(notation_.letters, &context);
    const Terms here = terms_.at(formulas, context, model_.state_in(context));
    const auto after = [&](const std::function<Math(const Terms&, std::size_t)>& value) {
      const Math continuing =
          expected(formulas, round.outcomes, [&](const Formulas& inner, const Calculation::Outcome& next) {
            return value(terms_.at(inner, context, next.path.state), next.piece);
          });
      return sum({continuing, formulas.of(round.values[0] * model_.reject())});
    };
    std::vector<Row> rows{{here.applied(image_), "=", here.post()}};
    if (!round.values.empty()) {
      rows[0].right = after([&](const Terms& there, std::size_t) { return there.applied(f_); });
      if (round.values.size() > 1) {
        rows.push_back({{}, "=", formulas.of(round.values[1])});
      } else if (std::ranges::all_of(round.outcomes,
                                     [](const auto& next) { return next.path.draws.empty(); })) {
        rows.push_back(
            {{}, "=", after([&](const Terms& there, std::size_t index) { return piece(there, index); })});
      }
    }
    const std::string boundary =
        entry.is_extended && rows.size() > 1 && round.values.size() == 1
            ? notation_.once("The formula that is substituted for " + f_.inlined() +
                             " also gives its value at the boundary states that a round can reach.\n")
            : "";
    if (round.nonnegative.empty()) {
      if (!invariant_.program) rows.push_back({{}, "=", piece(here, static_cast<std::size_t>(round.kind))});
      rows.push_back({{}, "=", here.applied(f_)});
      return display(rows) + boundary;
    }
    const Reason reason = reason_for(notation_, entry.leaf, round.nonnegative[0]);
    return display(rows, ",") + "and the slack is\n" +
           display({{sum({here.applied(f_), negated(here.applied(image_))}), "=",
                     formulas.of(round.nonnegative[0])},
                    {{}, "=", reason.formula},
                    at_least_zero(round.nonnegative[0].is_scalar())}) +
           boundary + reason.notes;
  }

  const Notation& notation_;
  const Model& model_;
  std::size_t loop_;
  const Invariant& invariant_;
  Terms terms_;
  Math f_;
  Math image_;
};

/// What stands in for the loops inside the body.
std::string inner_loops(const Notation& notation, std::size_t loop) {
  std::string text;
  for (std::size_t inner = 0; inner < notation.problem.loops.size(); ++inner) {
    if (notation.problem.loops[inner].parent != loop || !notation.problem.loops[inner].invariant) continue;
    text += "In the body, " + notation.invariant(inner).inlined() + " stands in for " +
            notation.loop(inner).inlined() +
            (notation.theorem.summaries()[inner].kind == Summary::Kind::Exact
                 ? ".\n"
                 : ", which can only increase " + notation.transformer(loop).inlined() + ".\n");
  }
  return text;
}

}  // namespace

std::string bound_proof(const Notation& notation, std::size_t loop) {
  const LoopProof& proof = notation.proof.loops[loop];
  const BoundProof writer(notation, loop);
  const Math f = notation.invariant(loop);
  const Math image = call(notation.transformer(loop), {f});
  const std::string of = notation.problem.loops.size() == 1 ? "" : " of " + f.inlined();
  std::string text =
      step("Nonnegativity" + of) + if_feasible([&] { return writer.nonnegative(proof.nonnegative); },
                                               left_to_certificate(proof.nonnegative));
  text += about_notation(notation, text);
  text += step("Inductivity" + of) + "We show " +
          related(image, proof.least ? "=" : "\\preceq", f).inlined() + ".\n" + inner_loops(notation, loop);
  const std::string rounds =
      if_feasible([&] { return writer.inductive(proof.inductive); }, left_to_certificate(proof.inductive));

  return text + rounds + about_notation(notation, rounds) + "Hence " +
         related(meaning(notation.loop(loop)), "\\preceq", f).inlined() + ".\n";
}

}  // namespace pgf::latex
