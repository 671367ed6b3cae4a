// Internal. What is wrong with an invariant at one state, by exact evaluation there.
#pragma once

#include "certify/draft.hpp"

namespace pgf {

/// In the order in which they are blamed.
enum class Premise : std::uint8_t { Defined, Nonnegative, Inductive };

struct Defect {
  Premise premise = Premise::Defined;
  Point point;
  std::string reason;  ///< For Defined, and wherever the coefficients do not say it all.
  Location location;
  std::string monomial;
  std::string needed;
  std::string given;
};

/// Looks at the coefficients of the lowest `order` degrees. Inductive needs a nonnegative invariant where an
/// inner loop is only bounded. Empty means that nothing was found.
std::optional<Defect> defect_at(const Draft& draft, std::size_t loop, Premise premise, const Point& point,
                                long order);

/// A monomial at which the invariant is above its value after one more round, so that it is not the output.
std::optional<Defect> slack_at(const Draft& draft, std::size_t loop, const Point& point);

/// The number of rounds after which the loop's output from the point exceeds the invariant, if any was seen.
std::optional<long> rounds_to_exceed(const Draft& draft, std::size_t loop, const Point& point, long order);

}  // namespace pgf
