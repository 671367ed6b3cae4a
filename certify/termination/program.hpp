// Internal. Whether the whole program terminates almost surely. Each function enters what it proves.
#pragma once

#include "certify/loops.hpp"

namespace pgf {

/// From what is already known about the loops. Returns what is in the way, or "" on success.
std::string prove_terminating(Draft& draft, long work);

/// Whether it appears not to matter where the program starts, or an input says where.
bool start_decides(const Draft& draft);

/// Whether the program is proved to terminate from the start of its queries. Enters nothing.
bool start_terminates(const Draft& draft, long work);

/// Adds to a proof of termination the supermartingales that are cheap to find. They bound the running time.
void add_round_bounds(Draft& draft, long work);

/// Proves more about the loops, for all their states or for a region that the program does not leave.
bool prove_terminating_by_loops(Draft& draft, Need need, long work);

/// Looks for an input and parameter values from which the output has too little mass. Each gets `work`.
bool find_witness(Draft& draft, Need need, long work);

/// Tries only the smallest states, with all parameters at 0 or all at 1.
bool find_witness_at_corners(Draft& draft);

/// Conditions that held at the loop's guard in trial runs, and that may keep it from its bad states.
std::vector<std::string> likely_regions(const Draft& draft, std::size_t loop);

}  // namespace pgf
