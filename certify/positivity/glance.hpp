// Internal. The first coefficients of a series in floating point, to tell the search what is not worth
// trying.
#pragma once

#include <optional>

#include "smt/solver.hpp"

namespace pgf {

struct Glance {
  /// The least total degree from which on no coefficient was seen to be negative. 0 if none was.
  long nonnegative_from = 0;
  /// Whether the negative ones seem to come to an end.
  bool recovers = true;
};

/// The point has a value for each scalar variable. Empty for a series that has no such expansion here, as
/// with `fix` or a denominator without a constant term.
std::optional<Glance> glance_at(const Expr& series, const Point& point);

}  // namespace pgf
