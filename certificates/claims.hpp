// Internal. The obligations behind the texts of a certificate. The prover meets the very same ones.
#pragma once

#include "certificates/tree.hpp"
#include "semantics/obligations/output.hpp"
#include "semantics/obligations/termination.hpp"

namespace pgf {

/// The problem that the sources and the claim's assumptions describe.
Model model_of(const Certificate& certificate);
/// The claim's input, if it names one.
std::optional<Input> input_of(const Model& model, const Claim& claim);
/// Where queries start: that input, or else with every variable at 0.
Input start_of(const Model& model, const Claim& claim);
std::vector<std::size_t> variables_named(const Model& model, const std::vector<std::string>& names);
Measures measures_of(const Model& model, const Argument& argument);

/// The premises of a rule for finitely many rounds, or for the least fixed point. The references must
/// outlive the result.
Obligation rounds_obligation(const Model& model, const Summaries& summaries, std::size_t loop,
                             const Argument& argument);
Obligation least_obligation(const Model& model, const Summaries& summaries, std::size_t loop,
                            const Argument& argument, const std::optional<Argument>& rounds);

/// The context in which each parameter has the witness's value, which must be in range, and its input.
std::pair<Context, Input> place_of(const Model& model, const Context& context, const Claim& claim,
                                   const Witness& witness);
/// The bound on the terminating mass is the witness's, and is below the input's mass.
void check_witness(const Model& model, const Summaries& summaries, const Context& context,
                   const Claim& claim);

/// Each text of the answer is what it stands for, also where no proof reads it. Any other could mislead.
void require_readable(const Model& model, const Answer& answer);

/// The answer states the value that is computed for this context, or has no case for it.
void check_answer(const Model& model, const Context& context, const Answer& answer, bool is_exact,
                  const std::function<Value()>& compute);

}  // namespace pgf
