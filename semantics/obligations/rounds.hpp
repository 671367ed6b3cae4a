// Internal. Why a loop runs for finitely many rounds, almost surely.
#pragma once

#include "semantics/execution/executor.hpp"

namespace pgf {

/// The functions of the state that a termination or exactness rule is given. Each rule uses some of them.
struct Measures {
  TermPtr region;     ///< A condition that no round leaves; null for all states.
  TermPtr potential;  ///< At least 0.
  TermPtr variant;    ///< It falls.
  Rational scale = 1;
  long rounds = 1;  ///< The variant is compared after this many rounds.
  std::vector<std::size_t> counters;
};

/// The value of a function of the state, which must not be a series.
Expr number_at(const Model& model, const Context& context, const State& state, const Term& function);

/// Whether the state is in the region, and the invariant makes a claim there.
bool is_covered(const Model& model, const Context& context, std::size_t loop, const TermPtr& region,
                const State& state);

/// One round from a state of the region in which the guard holds.
class Round {
 public:
  /// Empty if the context's states are not such states. Proves that the round stays in the region.
  static std::optional<Round> from(const Model& model, const Summaries& summaries, const Context& context,
                                   std::size_t loop, const TermPtr& region);

  [[nodiscard]] const State& start() const { return start_; }
  /// The paths on which the guard holds again.
  [[nodiscard]] const Paths& continuing() const { return continuing_; }
  /// A function's value at the start.
  [[nodiscard]] Expr before(const Term& function) const { return at(*context_, start_, function); }
  /// Its expected value after the round, with 0 for the runs that end. It must not be negative anywhere.
  [[nodiscard]] Expr after(const Term& function) const;
  [[nodiscard]] Expr at(const Context& context, const State& state, const Term& function) const {
    return number_at(*model_, context, state, function);
  }

  /// Each set on which the potential is bounded is left almost surely: there the variant takes finitely
  /// many values, and so does the positive chance that it falls or that the run ends.
  void require_leaving(const Measures& measures) const;
  /// The natural numbers in a formula that differ from state to state.
  [[nodiscard]] std::vector<Symbol> state_variables(const Expr& value) const;

 private:
  Round(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop)
      : model_(&model),
        summaries_(&summaries),
        context_(&context),
        loop_(loop),
        start_(model.state_in(context)) {}

  [[nodiscard]] Paths advanced(Paths paths) const;

  const Model* model_;
  const Summaries* summaries_;
  const Context* context_;
  std::size_t loop_;
  State start_;
  Paths continuing_;
};

/// The potential falls by at least 1 in expectation, so it bounds the expected number of rounds.
void check_ranking(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop,
                   const Measures& measures);
/// The potential does not grow in expectation, and the loop leaves each set on which it is bounded.
void check_variant(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop,
                   const Measures& measures);

}  // namespace pgf
