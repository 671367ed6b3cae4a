// Internal. The probability mass functions of the reference semantics.
#pragma once

#include <map>

#include "tests/support/evaluator.hpp"

namespace pgf::reference {

/// Each value with its probability. What is missing from 1 was cut off.
struct Draws {
  std::map<Rational, Real> values;
  bool is_complete = true;
};

/// Keeps the values below `limit` where there are infinitely many. Throws Meaningless for bad arguments.
Draws draws_of(Evaluator& evaluator, const Term& distribution, const State& state, long limit);

/// Throws Meaningless outside [0, 1].
Real probability_of(Evaluator& evaluator, const TermPtr& term, const State& state);

}  // namespace pgf::reference
