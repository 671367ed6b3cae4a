// Internal. Finds invariants. They are texts, and go through the same checker as a user's.
#pragma once

#include "certify/loops.hpp"

namespace pgf {

struct Solution {
  std::optional<Draft> draft;  ///< With the invariant as one more source, and its proofs.
  std::string obstacle;        ///< Otherwise, the feature of the loop that is in the way.
};

/// An invariant that is proved to be the loop's output from every state. The draft has the inner loops.
Solution solve_loop(const Draft& draft, std::size_t loop, Need need);

/// An invariant that is proved to be a bound, and whose mass is below 1 at some states.
std::optional<Draft> bound_escape(const Draft& draft, std::size_t loop);

/// The draft with the least values for the unknowns of the loop's invariant, with nothing proved about that
/// loop yet. Without unknowns it is the draft itself.
Solution solve_unknowns(const Draft& draft, std::size_t loop);

/// An invariant file with every loop that has an invariant, found or solved for. It verifies as it stands.
std::string found_invariant(const Draft& draft);

/// An invariant file with the cases of each loop that has none, for the user to fill in.
std::string skeleton(const Draft& draft);

}  // namespace pgf
