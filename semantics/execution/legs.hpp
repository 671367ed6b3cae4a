// Internal. A run, cut into legs at the start of each round of each loop. A leg needs no invariant.
#pragma once

#include <optional>

#include "semantics/execution/executor.hpp"

namespace pgf {

/// Where the runs stand after one leg. Those that abort are left out.
struct Leg {
  struct Arrival {
    std::size_t loop;  ///< Its guard holds, and its body is next.
    Path path;
  };
  std::vector<Arrival> arrivals;
  Paths finished;
  Paths rejected;
};

class Legs {
 public:
  explicit Legs(const Model& model);

  /// From the start of the program.
  [[nodiscard]] Leg first(const Context& context, Paths input) const;
  /// From the start of a loop's body.
  [[nodiscard]] Leg from(const Context& context, std::size_t loop, State state) const;

 private:
  /// The commands that are left to run, the last one first.
  using Rest = std::vector<const Command*>;

  void find_loops(const Block& block, Rest rest);
  [[nodiscard]] Leg run(const Context& context, const Block& block, const Rest& rest, Paths paths) const;

  const Model* model_;
  /// After each loop's body. Empty inside `loop(n)` and `query`, where the state does not tell what is left.
  std::vector<Rest> rests_;
};

}  // namespace pgf
