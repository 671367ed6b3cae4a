// Finds values for the unknowns of a user's invariant. Every nonnegative fixed point is above the loop's
// output, so the smallest at the sample states is the one that can be exact.
#include <fmt/format.h>

#include <algorithm>

#include "certify/coefficients.hpp"
#include "certify/refutation/defects.hpp"
#include "certify/samples.hpp"
#include "certify/synthesis/shape.hpp"
#include "certify/synthesis/synthesis.hpp"
#include "certify/synthesis/writer.hpp"
#include "certify/termination/distances.hpp"
#include "frontend/cursor.hpp"
#include "semantics/algebra/ball.hpp"
#include "semantics/execution/invariant.hpp"
#include "semantics/obligations/bound.hpp"

namespace pgf {
namespace {

constexpr std::size_t kStatesToCompare = 12;
constexpr long kOrder = 8;

/// The file with a value in place of each use of an unknown.
File filled_in(const File& file, const std::map<std::string, std::string, std::less<>>& values) {
  const Cursor cursor(decode(file));
  File result{synthesis::solved_name(file.name), ""};
  Token last{"", TokenKind::End, 1, 1};
  bool declares = false;
  bool is_changed = false;
  for (const Token& token : cursor.tokens()) {
    const bool has_gap = token.column > last.column + std::ssize(last.text) ||
                         (token.kind == TokenKind::Name && last.kind == TokenKind::Name);
    result.contents.append(static_cast<std::size_t>(token.line > last.line ? token.line - last.line : 0),
                           '\n');
    if (token.line == last.line && has_gap) result.contents += ' ';
    declares = is_word(last, "unknown") || is_word(last, "rparam") || is_word(last, "nparam") ||
               (declares && (token.kind == TokenKind::Comma || last.kind == TokenKind::Comma));
    const auto value = token.kind == TokenKind::Name && !declares ? values.find(token.text) : values.end();
    result.contents += value == values.end() ? std::string(token.text) : "(" + value->second + ")";
    is_changed = is_changed || value != values.end();
    last = token;
  }
  return is_changed ? result : file;
}

// An assumption keeps the user's file as it is. But a proof can only put a polynomial for a parameter, and
// the proofs that exist know nothing of a new assumption.
Draft with_values(const Draft& draft, const Substitution& values) {
  std::map<std::string, std::string, std::less<>> texts;
  std::vector<std::string> equations;
  const bool has_proofs =
      std::ranges::count(draft.certificate.proof.loops, LoopProof::Method::Invariant, &LoopProof::method) > 0;
  bool is_plain = !has_proofs;
  for (const auto& [unknown, value] : values) {
    texts.emplace(unknown.name(), draft.model().show(value));
    equations.push_back(fmt::format("{} = {}", unknown.name(), draft.model().show(value)));
    is_plain = is_plain && value.is_constant();
  }
  std::ranges::sort(equations);
  if (is_plain) return draft.with_assumptions(equations);
  Certificate sources = draft.certificate;
  for (File& file : sources.invariants) file = filled_in(file, texts);
  // The old conditions stay, since the proofs that exist may rest on them.
  for (const std::string& condition : draft.certificate.claim.assumptions) {
    const std::string text = filled_in({"--assume", condition}, texts).contents;
    if (text != condition) sources.claim.assumptions.push_back(text);
  }
  for (const TermPtr& condition : draft.problem().assumptions) {
    const std::string text = proof_text(*condition);
    if (has_proofs && filled_in({"assume", text}, texts).contents != text)
      sources.claim.assumptions.push_back(text);
  }
  if (!sources.claim.input.empty())
    sources.claim.input = filled_in({"--input", sources.claim.input}, texts).contents;
  Draft result(std::move(sources), draft.prover().solver(), draft.may_trust());
  result.summaries = draft.summaries;
  result.terminating = draft.terminating;
  return result;
}

/// The sum of the first coefficients at some states. Empty if the values are out of range or make no bound.
std::optional<double> size_of(const Draft& draft, std::size_t loop, const std::vector<Point>& states) {
  const Model& model = draft.model();
  std::vector<Point> parameters = parameter_samples(draft);
  if (parameters.empty()) return std::nullopt;
  parameters.resize(std::min<std::size_t>(parameters.size(), 3));
  std::optional<double> size;
  for (const Point& values : parameters) {
    std::optional<double> sum = 0;
    for (std::size_t i = 0; i < states.size() && sum; i += 1 + states.size() / kStatesToCompare) {
      Point point = states[i];
      point.insert(values.begin(), values.end());
      const Context context = context_at(draft, point);
      const auto add = [&] {
        const auto state = claimed_state(model, context, loop);
        if (!state) return true;
        if (defect_at(draft, loop, Premise::Nonnegative, point, kOrder)) return false;
        const Expr prefix = prefix_of(context, invariant_at(model, context, loop, *state), kOrder);
        for (const auto& [monomial, part] : prefix.numerator().collect(std::not_fn(&Symbol::is_scalar)))
          *sum += to_double({part, prefix.denominator()}).value_or(0);
        return true;
      };
      if (!succeeds_within(kAmpleWork, add)) sum.reset();
    }
    if (sum) size = size.value_or(0) + *sum;
  }
  return size;
}

/// The smallest that is proved to be a bound. Failing that, the smallest, whose fault the user can be shown.
std::optional<Draft> least_of(const Draft& draft, std::size_t loop, const synthesis::Shape& shape,
                              const std::vector<Substitution>& solutions, bool must_hold) {
  std::multimap<double, Draft> by_size;
  for (const Substitution& values : solutions) {
    try {
      Draft solved = with_values(draft, values);
      if (const auto size = size_of(solved, loop, shape.states())) by_size.emplace(*size, std::move(solved));
    } catch (const InputError&) {  // The file's language has no way to say this value.
    }
  }
  for (const auto& [size, solved] : by_size) {
    if (by_size.size() == 1 && !must_hold) break;
    Draft trial = solved;
    if (succeeds_within(kAmpleWork, [&] { return prove_bound(trial, loop).failed.empty(); })) return solved;
  }
  return by_size.empty() || must_hold ? std::nullopt : std::optional(by_size.begin()->second);
}

}  // namespace

Solution solve_unknowns(const Draft& draft, std::size_t loop) {
  const synthesis::Shape shape(draft, loop);
  if (shape.unknowns().empty()) return {draft, ""};
  std::optional<Draft> solved;
  std::vector<Substitution> solutions;
  const auto is_output = [&] {
    solutions = shape.fixed_points();
    solved = least_of(draft, loop, shape, solutions, false);
    Draft trial = solved.value_or(draft);
    return solved && prove_bound(trial, loop).is_fixed_point && prove_least(trial, loop, Need::Optional);
  };
  // A bound of this shape may be smaller than all its fixed points.
  const auto with_bounds = [&] {
    std::ranges::move(shape.bounds(), std::back_inserter(solutions));
    if (auto bound = least_of(draft, loop, shape, solutions, true)) solved = std::move(bound);
    return true;
  };
  if (!succeeds_within(kMuchWork, is_output)) succeeds_within(2 * kAmpleWork, with_bounds);
  if (solved) return {std::move(solved), ""};
  std::vector<std::string> names;
  for (const Symbol unknown : shape.unknowns()) names.push_back(unknown.name());
  return {
      std::nullopt,
      fmt::format("No values of {} that were tried make the invariant of loop {} a fixed point or a bound.",
                  fmt::join(names, ", "), loop + 1)};
}

}  // namespace pgf
