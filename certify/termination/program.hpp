// Internal. Whether the whole program terminates almost surely. Each function enters what it proves.
#pragma once

#include "certify/loops.hpp"

namespace pgf {

/// From what is already known about the loops. Returns what is in the way, or "" on success.
std::string prove_terminating(Draft& draft, long work);

/// Proves more about the loops, for all their states or for a region that the program does not leave.
bool prove_terminating_by_loops(Draft& draft, Need need, long work);

/// Looks for an input and parameter values from which the output has too little mass. Each gets `work`.
bool find_witness(Draft& draft, Need need, long work);

/// Conditions that held at the loop's guard in trial runs, and that may keep it from its bad states.
std::vector<std::string> likely_regions(const Draft& draft, std::size_t loop);

}  // namespace pgf
