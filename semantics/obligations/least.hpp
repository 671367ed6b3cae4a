// Internal. Why a fixed point is the least one, and so the loop's output.
//
// The excess d of a fixed point over the least one is nonnegative, 0 at final states, and equal to its own
// expected value after a round. Each rule shows that d is 0. A state at which d is known to be 0, as where
// the invariant is 0, can count as final, and needs no premise.
#pragma once

#include "semantics/obligations/rounds.hpp"

namespace pgf {

/// The invariant is divisible by the counters' monomial. Each round raises their sum, or keeps it and
/// lowers the variant. A coefficient of d that is not 0 would stay so along an endless run, and there is
/// none.
void check_counter(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop,
                   const Measures& measures);

/// The invariant's mass is at most the potential, which no round raises, and the state is in the region.
/// The caller must have proved that from there the loop runs for finitely many rounds.
void check_bounded(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop,
                   const Measures& measures);

/// The invariant's mass tends to 0 as the potential grows, and each set on which that is bounded is left.
/// In the region, if there is one, d is 0 for another reason: the mass is at most 1, and the loop ends.
void check_vanishing(const Model& model, const Summaries& summaries, const Context& context, std::size_t loop,
                     const Measures& measures);

}  // namespace pgf
