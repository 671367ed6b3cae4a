// Internal. Points of a context, found by trying small values and those near its bounds.
#pragma once

#include "smt/solver.hpp"

namespace pgf {

/// A judge without evidence.
Judge& no_judge();

/// The formula with the point's values put in. Empty if it has no value there, or none in closed form.
std::optional<Expr> value_at(const Expr& formula, const Point& point);
bool satisfies(const Point& point, const Constraint& constraint);

/// Values for the constraints' variables that agree with `fixed`. Empty does not mean that there are none.
std::optional<Point> find_point(const std::vector<Constraint>& constraints, const Point& fixed = {});

/// The constraints in groups that share no variable.
std::vector<std::vector<Constraint>> independent_parts(const std::vector<Constraint>& constraints);

/// The bound that a constraint puts on its only variable, and whether it is a lower bound.
std::optional<std::pair<Rational, bool>> bound_in(const Constraint& constraint, Symbol variable);

}  // namespace pgf
