// Internal. Chooses how to cut a case.
#pragma once

#include "certify/prover.hpp"

namespace pgf {

/// A branch for each residue of a natural number.
Step residue_step(const Context& context, Symbol variable, long modulus);

/// Eliminates a variable that an equation fixes, or shifts one so that it counts from 0. Then most signs
/// are evident. Shifts by more than `max_shift` would expand large powers, and are left out.
std::optional<Step> simplifying_step(const Model& model, const Context& context, const Rational& max_shift,
                                     bool keep_parameters);

/// A step that brings an open question closer to its answer.
std::optional<Step> deciding_step(const Model& model, const Context& context, const Undecided& open);

/// Sets the least value of a variable apart, or halves a parameter's interval. `turn` picks among them.
std::optional<Step> speculative_step(const Model& model, const Context& context,
                                     const std::vector<Symbol>& variables, int turn);

/// The largest value of a natural number that the hypotheses evidently allow, if there is one.
std::optional<Rational> upper_bound(const Context& context, Symbol variable);

}  // namespace pgf
