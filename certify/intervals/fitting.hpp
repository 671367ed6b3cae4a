// Internal. Finds remainders as combinations of given functions, by linear programming.
#pragma once

#include "certify/intervals/regions.hpp"

namespace pgf::intervals {

using Remainders = std::vector<Enclosure::Remainder>;
/// Formulas, for each loop.
using Basis = std::vector<std::vector<std::string>>;

/// The combination that meets the premises of a remainder, and is least at the frontier. It has no cases yet.
std::optional<Remainders> fit_remainders(const Draft& draft, const Task& task,
                                         const std::vector<Region>& regions, const Basis& basis,
                                         const std::vector<Leg::Arrival>& frontier);

/// The sum of the bounds over the frontier.
Real value_at(const Task& task, const Remainders& remainders, const std::vector<Leg::Arrival>& frontier);

/// Adds the cases. Returns whether all were found.
bool prove_remainders(const Draft& draft, const Task& task, Remainders& remainders);

}  // namespace pgf::intervals
