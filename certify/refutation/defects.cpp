#include "certify/refutation/defects.hpp"

#include <algorithm>

#include "certify/coefficients.hpp"
#include "certify/samples.hpp"
#include "certify/unroller.hpp"
#include "semantics/algebra/ball.hpp"
#include "semantics/closed_form/identities.hpp"
#include "semantics/closed_form/limit.hpp"
#include "semantics/closed_form/series.hpp"
#include "semantics/evaluate.hpp"
#include "semantics/execution/invariant.hpp"
#include "semantics/obligations/bound.hpp"

namespace pgf {
namespace {

constexpr long kInnerRounds = 24;
constexpr long kSlackOrder = 64;
constexpr long kMaxUnrolling = 256;

/// A loop's invariant at one point.
class Inspection {
 public:
  Inspection(const Draft& draft, std::size_t loop, const Point& point, long order)
      : draft_(draft),
        model_(draft.model()),
        loop_(loop),
        point_(point),
        context_(context_at(draft, point)),
        order_(order) {}

  /// Runs `look` if the invariant makes a claim at the point.
  template <typename Look>
  auto operator()(Look look) {
    decltype(look(*this)) result;
    succeeds_within(kAmpleWork + 2000 * order_, [&] {
      auto state = model_.is_in_range(context_) ? claimed_state(model_, context_, loop_) : std::nullopt;
      if (state) state_ = std::move(*state), result = look(*this);
      return true;
    });
    return result;
  }

  [[nodiscard]] std::optional<Defect> undefined() const {
    try {
      const Expr series = invariant_at(model_, context_, loop_, state_);
      try {
        require_power_series(context_, series);
      } catch (const Unsupported&) {
        first_negative(context_, series, order_);
      }
    } catch (const Fault&) {
      throw;
    } catch (const Undefined& reason) {
      return Defect{Premise::Defined, point_, reason.what(), reason.location};
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Defect> negative() const {
    if (auto found = undefined()) return found;
    if (auto found = shortfall(Premise::Nonnegative, invariant_at(model_, context_, loop_, state_), 0))
      return found;
    if (!post() || guard_holds(model_, context_, loop_, state_)) return std::nullopt;
    auto found = shortfall(Premise::Nonnegative, Evaluator(model_, context_, state_, post()).post_value(), 0);
    if (found) found->reason = "post is negative at this final state";
    return found;
  }

  [[nodiscard]] std::optional<Defect> not_inductive() const {
    try {
      const Sides sides = sides_at(model_, draft_.summaries, context_, loop_, state_);
      if (sides.is_exact) return shortfall(Premise::Inductive, sides.given, sides.needed);
    } catch (const NoClaim&) {  // Decided below, where only real runs count.
    } catch (const Unsupported&) {
    }
    Unroller unroller(model_, draft_.summaries, kInnerRounds);
    if (!guard_holds(model_, context_, loop_, state_)) return std::nullopt;
    const Paths ends = unroller.run(context_, source().body, {{1, state_, {}}});
    try {
      const Expr needed = expected_invariant(model_, context_, loop_, ends) + rejected(unroller);
      auto found = shortfall(Premise::Inductive, invariant_at(model_, context_, loop_, state_), needed);
      if (found) found->reason = "The needed coefficient is a lower bound, from unrolling the inner loops.";
      return found;
    } catch (const NoClaim&) {
      return infinite("A round from this state can reach one for which the invariant is inf.");
    } catch (const Diverges& reason) {
      if (!reason.certain) throw;
      return infinite("The invariant's expected value after a round from this state is infinite.");
    }
  }

  [[nodiscard]] std::optional<Defect> loose() const {
    const Sides sides = sides_at(model_, draft_.summaries, context_, loop_, state_);
    auto found = shortfall(Premise::Inductive, sides.needed, sides.given);
    if (found) std::swap(found->needed, found->given);
    return found;
  }

  [[nodiscard]] std::optional<long> exceeded() const {
    const Budget budget(kLittleWork + 1000 * order_);
    const Expr given = invariant_at(model_, context_, loop_, state_);
    for (long rounds = 1; rounds <= kMaxUnrolling; rounds *= 2) {
      Unroller unroller(model_, draft_.summaries, rounds);
      const Paths ends = unroller.run_loop(context_, loop_, {{1, state_, {}}});
      const Expr output = expectation(context_, ends, [&](const Context& at, const State& state) {
        return Evaluator(model_, at, state, post()).post_value();
      });
      if (first_negative(context_, given - output - rejected(unroller), order_)) return rounds;
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] const Loop& source() const { return model_.problem().loops[loop_]; }
  [[nodiscard]] const TermPtr& post() const { return source().invariant.value().post; }
  [[nodiscard]] Expr rejected(const Executor& executor) const {
    return post() ? Expr() : executor.rejected(context_) * model_.reject();
  }

  [[nodiscard]] Defect infinite(const std::string& reason) const {
    return {.premise = Premise::Inductive, .point = point_, .reason = reason, .needed = "inf"};
  }

  [[nodiscard]] std::optional<Defect> shortfall(Premise premise, const Expr& given,
                                                const Expr& needed) const {
    const auto monomial = first_negative(context_, simplified(context_, given - needed), order_);
    if (!monomial) return std::nullopt;
    const Expr wanted = coefficient_at(context_, needed, *monomial);
    const Expr had = coefficient_at(context_, given, *monomial);
    // Two ways of expanding can disagree only on a formula that is no power series.
    if (constant_sign(had - wanted).value_or(-1) >= 0) return std::nullopt;
    return Defect{premise, point_, "", {}, model_.show(*monomial), model_.show(wanted), model_.show(had)};
  }

  const Draft& draft_;
  const Model& model_;
  std::size_t loop_;
  const Point& point_;
  Context context_;
  long order_;
  State state_;
};

}  // namespace

std::optional<Defect> defect_at(const Draft& draft, std::size_t loop, Premise premise, const Point& point,
                                long order) {
  return Inspection(draft, loop, point, order)([&](const Inspection& at) {
    if (premise == Premise::Defined) return at.undefined();
    return premise == Premise::Nonnegative ? at.negative() : at.not_inductive();
  });
}

std::optional<Defect> slack_at(const Draft& draft, std::size_t loop, const Point& point) {
  return Inspection(draft, loop, point, kSlackOrder)([](const Inspection& at) { return at.loose(); });
}

std::optional<long> rounds_to_exceed(const Draft& draft, std::size_t loop, const Point& point, long order) {
  return Inspection(draft, loop, point, order)([](const Inspection& at) { return at.exceeded(); });
}

}  // namespace pgf
