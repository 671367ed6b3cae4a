// Internal. The rule that encloses an answer in an interval. docs/intervals.md states and justifies it.
#pragma once

#include "certificates/certificate.hpp"
#include "semantics/obligations/reward.hpp"

namespace pgf {

struct Interval {
  Rational lower;
  std::optional<Rational> upper;  ///< Empty for infinity.
};

std::vector<Remainder> remainders_of(const Model& model, const std::vector<Enclosure::Remainder>& texts);

/// Where the answer lies, if each enclosure holds for its reward in rewards_of.
Interval interval_of(const std::vector<Reward>& rewards, const std::vector<Enclosure>& enclosures);

/// Proves that the answer's interval, exact and rounded, holds the true value, or throws a Failure. Returns
/// the number of trusted steps.
int check_interval(const Model& model, const Input& input, const Answer& answer,
                   const std::vector<Enclosure>& enclosures);

}  // namespace pgf
