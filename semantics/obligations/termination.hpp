// Internal. Almost-sure termination of whole blocks, from what is known about their loops.
#pragma once

#include "semantics/obligations/rounds.hpp"

namespace pgf {

/// For each loop that is proved to terminate almost surely, the region from which it does.
using Terminating = std::vector<std::optional<TermPtr>>;

/// The loop's body terminates almost surely from each state of the region in which the guard holds.
void check_body_terminates(const Model& model, const Summaries& summaries, const Terminating& terminating,
                           const Context& context, std::size_t loop, const TermPtr& region);

/// The program terminates almost surely from the input, or else from the states of the context.
void check_program_terminates(const Model& model, const Summaries& summaries, const Terminating& terminating,
                              const Context& context, const std::optional<Input>& input);

/// The variables that a block may change.
std::vector<std::size_t> changed_variables(const Problem& problem, const Block& block);

}  // namespace pgf
