// Internal. Computes the answers to the claim's queries, and enters them with their proofs.
#pragma once

#include "certify/draft.hpp"

namespace pgf {

/// Settles each answer that is still unknown, or says why not. Running the program and each query get the
/// given work. Throws InputError if the run meets an error of the program.
void answer_queries(Draft& draft, long work);

/// Makes every answer unknown again.
void forget_answers(Draft& draft);

/// Throws InputError if a short run from the start meets an error of the program or of the input.
void check_start(const Draft& draft);

}  // namespace pgf
