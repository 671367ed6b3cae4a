// Internal. The order in which things are tried.
#pragma once

#include "certify/draft.hpp"
#include "pgfverify/verify.hpp"

namespace pgf {

/// What the search has reached. The draft is fit for the checker once `has_bounds` is set.
struct Findings {
  Draft draft;
  bool has_bounds = false;        ///< Every invariant that the user gave is proved to be a bound.
  bool has_own_query = false;     ///< The one answer was not asked for.
  bool is_range_guessed = false;  ///< The values chosen for unknowns may have narrowed the parameters' range.
  std::optional<Report> failure;  ///< An invariant is false or open, or the goal "exact" is false.
  std::string obstacle;           ///< Why a loop without an invariant was not solved for all states.
  std::string why_not_exact;
  std::string why_no_termination;
};

/// Throws InputError and OutOfTime. Calls `on_step` whenever the findings are worth reporting.
void search(const Request& request, Findings& findings, const std::function<void()>& on_step);

/// Has the checker replay the draft, and gives the verdict.
Report conclusion(const Request& request, const Findings& findings);

}  // namespace pgf
