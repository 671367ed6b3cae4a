// Internal. Turns "these hypotheses contradict each other" into a sum that the checker can add up.
#pragma once

#include "certificates/certificate.hpp"
#include "semantics/model.hpp"
#include "smt/solver.hpp"

namespace pgf {

/// Tries, in turn: a point that shows there is nothing to find; the Bernstein form over the parameters'
/// box; and a linear program over products of hypotheses (Farkas, Handelman) and completed squares.
std::optional<Refutation> find_refutation(const Model& model, Solver& solver, const Context& context);

/// Pairs of a product of the distances to the ends of the parameters' intervals, and its coefficient.
std::vector<std::pair<std::vector<Poly>, Poly>> bernstein_form(const std::vector<Constraint>& bounds,
                                                               const Poly& poly);

}  // namespace pgf
