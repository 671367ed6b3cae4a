// Internal. The program's output from one input, and what can be read off it.
#pragma once

#include <optional>

#include "semantics/execution/executor.hpp"

namespace pgf {

/// Proves that the input is a distribution over admitted states, or throws Fault.
Paths input_paths(const Model& model, const Context& context, const Input& input);

/// Whether the mass of the loop's invariant is about termination: there is no `post`, or it is `post 1` and
/// nothing in the loop can be rejected.
bool mass_is_termination(const Problem& problem, std::size_t loop);

struct Value {
  enum class Kind : std::uint8_t { Finite, Infinite, True, False };
  Kind kind = Kind::Finite;
  Expr formula;
  bool may_be_undefined = false;  ///< Infinite only because a bound allows every run to be rejected.
};

class Output {
 public:
  /// Runs the program. With `moments`, its outermost chains are solved only for moments up to that order.
  Output(const Model& model, const Summaries& summaries, const Context& context, const Input& input,
         std::optional<long> moments);

  /// Otherwise each value is an upper bound.
  [[nodiscard]] bool is_exact() const { return exact_; }
  [[nodiscard]] const Expr& input_mass() const { return input_mass_; }
  /// The probability of ending, by rejection too.
  [[nodiscard]] Expr terminating_mass();
  [[nodiscard]] Value answer(const Query& query);
  /// The paths at the end, or at the entry of a last loop whose invariant has a `post`.
  [[nodiscard]] const Paths& paths() const { return paths_; }

 private:
  using Function = std::function<Expr(const Context&, const State&)>;

  Expr rejected();
  Value normalised(const std::function<Expr()>& sum);
  Value expected(const Query& query, const Function& function);
  Value moment(const Query& query, long order);
  Value marginal(const Query& query, const std::vector<std::size_t>& variables);

  const Model& model_;
  const Context& context_;
  Executor executor_;
  Expr input_mass_;
  Paths paths_;
  std::optional<std::size_t> post_loop_;
  std::optional<Expr> rejected_;
  bool exact_ = true;
};

}  // namespace pgf
