// Internal. Proves what can be proved about one loop. Its inner loops must have had their turn.
#pragma once

#include "certify/draft.hpp"

namespace pgf {

/// How much work a fact is worth.
enum class Need : std::uint8_t { Optional, Required };

struct BoundSearch {
  std::string failed;  ///< Empty, "nonnegative" or "inductive".
  std::vector<OpenCase> open;
  bool is_fixed_point = false;
};

/// Tries to prove that the loop's invariant bounds its output, and enters the proof in the draft.
BoundSearch prove_bound(Draft& draft, std::size_t loop);

/// For a fixed point. Also proves that the loop terminates, where that is the reason.
bool prove_least(Draft& draft, std::size_t loop, Need need);

/// Enters a supermartingale that the guard suggests, if the loop has none yet and that is cheap.
bool bound_rounds(Draft& draft, std::size_t loop);

/// Tries to prove that the loop terminates almost surely from each state of a region (empty for all).
bool prove_loop_terminates(Draft& draft, std::size_t loop, Need need, const std::string& region = "");

}  // namespace pgf
