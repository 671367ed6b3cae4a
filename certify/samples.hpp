// Internal. Concrete states and parameter values, at which guesses are tried and failures confirmed.
// A Point here has a value for each parameter and each variable of the problem, unless said otherwise.
#pragma once

#include "certify/draft.hpp"

namespace pgf {

/// The context of the points that agree with this one, which need not be complete.
Context context_at(const Draft& draft, const Point& point);

/// Points of a case: its smallest first, then others with one or all variables at the given distances from
/// it, and with the parameters at and near their ends. The `idle` variables are not varied.
std::vector<Point> points_in(const Draft& draft, const Context& context, const std::vector<long>& distances,
                             const std::set<Symbol>& idle = {});
/// The variables that a block's commands do not read, and that the guard, if any, does not read either.
std::set<Symbol> unread_variables(const Model& model, const Block& block, const TermPtr& guard);
/// Values of the parameters alone, from all over their range. Empty if none were found.
std::vector<Point> parameter_samples(const Draft& draft);
/// The point of the problem that values for the case's own variables stand for. Missing ones are 0.
std::optional<Point> completed(const Draft& draft, const Context& context, Point values);

/// The cases in which `visit` returns true, once it can decide all that it asks. Parameters are in range.
std::vector<Context> cases_where(const Draft& draft, const std::function<bool(const Context&)>& visit);

/// Points in each case of a loop's round in which the guard and the region hold.
std::vector<Point> round_samples(const Draft& draft, std::size_t loop, const TermPtr& region = nullptr);

/// Copies of a point with the smallest states, in order of their sum.
std::vector<Point> small_states(const Draft& draft, const Point& parameters, std::size_t count);

Valuation state_of(const Model& model, const Point& point);
Valuation parameters_of(const Model& model, const Point& point);
/// Such as "x = 1, c = 0 with p = 1/2".
std::string describe(const Model& model, const Point& point);

/// Such as "2*p <= 1".
std::string condition_text(const Model& model, const Constraint& constraint);
/// The value for a person, unless the user's names hide a function that it needs.
std::string claim_text(const Model& model, const Expr& value);

/// Throws InputError, naming the point, if the obligation meets a Fault at a point of the case.
void report_fault(const Draft& draft, const Context& context, const Obligation& obligation, bool name_state);

}  // namespace pgf
