// Internal. Loops that reach finitely many states, if their counters are left out.
#pragma once

#include <memory>

#include "semantics/execution/executor.hpp"
#include "semantics/execution/linear_system.hpp"

namespace pgf {

/// The states have 0 for each counter, and are in increasing order. An edge's weight is the generating
/// function of what the round adds to the counters, and is not zero.
struct Chain {
  struct Node {
    State state;
    bool is_final = false;  ///< The guard fails.
    LinearSystem::Edges edges;
    Expr rejected;
    bool can_end = false;  ///< A final state or a rejection can be reached.
    bool aborts = false;   ///< A round from here has a chance not to end.
  };
  std::vector<Node> nodes;
};

/// Finds the chain that the loop reaches from these states. May give up if more than `most_ending` can end.
std::shared_ptr<const Chain> explore_chain(const Model& model, const Summaries& summaries,
                                           const Context& context, std::size_t loop,
                                           const std::vector<State>& starts, std::size_t most_ending);

}  // namespace pgf
