// Internal. What a report shows beside the claim. None of it is certified.
#pragma once

#include "certify/draft.hpp"
#include "pgfverify/verify.hpp"

namespace pgf {

/// The program with the generating function between its statements.
std::string trace_of(const Draft& draft);

/// For each `!Plot`; without one, and if `always`, for the variables that the queries suggest.
std::vector<Histogram> histograms_of(const Draft& draft, bool always, std::vector<std::string>& warnings);

/// The arithmetic questions of the proof search, as SMT-LIB scripts.
std::vector<File> smt2_files(const Draft& draft);

/// One for each subtraction in a guard that can stop at 0.
std::vector<std::string> subtraction_warnings(const Draft& draft);

}  // namespace pgf
