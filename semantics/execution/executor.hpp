// Internal. Runs commands on a symbolic distribution. The prover and the checker use the same executor.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "semantics/execution/path.hpp"

namespace pgf {

/// The program itself is in error at every point of the context.
class Fault : public Undefined {
 public:
  Fault(const std::string& message, Location where) : Undefined(message) { location = std::move(where); }
};

/// A premise of a proof rule is false at every point of the context.
class Violated : public Undefined {
 public:
  using Undefined::Undefined;
};

/// A state is reached at which an invariant is `inf`.
class NoClaim : public Violated {
 public:
  NoClaim() : Violated("a state is reached for which the invariant is inf") {}
};

/// What stands in for a loop when it is met. The caller must have proved what is stated here.
struct Summary {
  enum class Kind : std::uint8_t {
    None,
    Bound,  ///< The loop's invariant bounds its output.
    Exact,  ///< The loop's invariant is its output.
    Chain,  ///< Nothing is assumed: the loop is solved from the states in which it is entered.
  };
  Kind kind = Kind::None;
  std::vector<std::size_t> counters;  ///< Chain: the variables that the loop only adds to.
};
using Summaries = std::vector<Summary>;

class Executor {
 public:
  Executor(const Model& model, const Summaries& summaries) : model_(model), summaries_(summaries) {}
  virtual ~Executor() = default;

  /// The paths that run to the end of the block.
  Paths run(const Context& context, const Block& block, Paths paths);
  Paths run(const Context& context, const Command& command, Paths paths);
  /// The parts of the paths on which the guard holds, and those on which it fails.
  std::pair<Paths, Paths> split(const Context& context, const Term& guard, Paths paths) const;

  /// The probability of the runs that were rejected so far.
  [[nodiscard]] Expr rejected(const Context& context) const { return mass(context, rejected_); }
  [[nodiscard]] const Paths& rejected_paths() const { return rejected_; }
  /// False once a loop was replaced by a mere bound. Then all weights are upper bounds.
  [[nodiscard]] bool is_exact() const { return exact_; }
  [[nodiscard]] const Model& model() const { return model_; }

  /// Solve outermost chains only for moments up to this order, and not for their generating function.
  std::optional<long> moments;
  /// Whether to keep rejected paths; without them, `rejected` is of no use.
  bool keeps_rejected = true;
  /// The commands are an invariant, so an error in them is not a Fault.
  bool runs_invariant = false;
  /// Told the distribution after each command.
  std::function<void(const Context&, const Command&, const Paths&)> observer;

 protected:
  /// Called for paths that never end.
  virtual void diverge(const Context& /*context*/, const Paths& /*paths*/) {}
  virtual Paths run_loop(const Context& context, std::size_t loop, Paths paths);
  void mark_as_bound() { exact_ = false; }
  [[nodiscard]] const Summary& summary(std::size_t loop) const { return summaries_[loop]; }
  [[nodiscard]] Paths admitted(const Context& context, Paths paths) const;
  /// Explores a loop's chains from paths on which its guard holds, and reports divergence in them.
  std::vector<std::shared_ptr<const Chain>> chains_from(const Context& context, std::size_t loop,
                                                        const Paths& paths,
                                                        std::size_t most_ending = SIZE_MAX);

 private:
  Paths step(const Context& context, const Command& command, Paths paths);
  Paths assign(const Context& context, const Command& command, Paths paths) const;
  Paths choose(const Context& context, const Command& command, Paths paths);
  Paths repeat(const Context& context, const Command& command, Paths paths);
  Paths normalise(const Context& context, const Command& command, Paths paths);
  Paths run_chain(const Context& context, std::size_t loop, Paths paths);
  void reject(Paths paths);

  const Model& model_;
  const Summaries& summaries_;
  Paths rejected_;
  bool exact_ = true;
};

void append(Paths& to, Paths more);

}  // namespace pgf
