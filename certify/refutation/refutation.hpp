// Internal. Turns a failed proof into a counterexample, an input error, or an account of what is open.
#pragma once

#include "certify/loops.hpp"
#include "certify/refutation/defects.hpp"
#include "pgfverify/verify.hpp"

namespace pgf {

/// The smallest defect found near the open cases. Throws InputError if the program or a missing case is to
/// blame.
std::optional<Defect> find_defect(const Draft& draft, std::size_t loop, const BoundSearch& search);

/// A state at which a proved bound is not a fixed point.
std::optional<Defect> find_slack(const Draft& draft, std::size_t loop);

/// The verdict "refuted", with hints for the usual slips.
Report refuted_report(const Draft& draft, std::size_t loop, const Defect& defect);

/// The verdict "refuted" for the goal "exact".
Report loose_report(const Draft& draft, std::size_t loop, const Defect& slack);

/// The verdict "unknown", with the open case.
Report open_report(const Draft& draft, std::size_t loop, const BoundSearch& search);

/// A case's conditions, in terms of the user's names and of natural numbers that stand for any excess.
std::string describe(const Model& model, const Context& context);

}  // namespace pgf
