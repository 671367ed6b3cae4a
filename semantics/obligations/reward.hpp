// Internal. The expected reward of a run, and upper bounds on what is still to come. See docs/intervals.md.
#pragma once

#include "semantics/execution/legs.hpp"

namespace pgf {

/// What a run earns when it ends. A run that does not end earns nothing.
struct Reward {
  enum class Kind : std::uint8_t {
    Ending,     ///< 1, unless it is rejected.
    Rejection,  ///< 1 if it is rejected.
    Condition,  ///< 1 if the term holds.
    Value,      ///< The term.
    Square,     ///< Its square.
  };
  Kind kind = Kind::Ending;
  TermPtr term;

  [[nodiscard]] bool is_probability() const { return kind <= Kind::Condition; }
};

/// Those whose expectations settle the query: its own, then the square for a variance, then rejection if
/// the program observes. Empty if the answer is not a number.
std::vector<Reward> rewards_of(const Problem& problem, const Query& query);

/// Whether the reward's form shows that it is at least 0 at every state where it has a value.
bool is_never_negative(const Model& model, const Context& context, const Reward& reward);

/// The expected reward of the runs that end in this leg.
Expr earned(const Model& model, const Context& context, const Reward& reward, const Leg& leg);

/// At least the expected reward from the start of a loop's body, at each state of the region.
struct Remainder {
  TermPtr region;  ///< Null for all states.
  TermPtr bound;
};

/// The expected value of the bound on arrival. Proves that the arrival is in the region.
Expr remaining(const Model& model, const Context& context, const Remainder& remainder,
               const Leg::Arrival& arrival);

/// The loop's bound is at least 0, and at least what one leg earns plus the bound where it arrives.
void check_remainder(const Model& model, const Legs& legs, const Context& context, const Reward& reward,
                     const std::vector<Remainder>& remainders, std::size_t loop);

}  // namespace pgf
