// Internal. A distribution over states, as a sum of paths.
//
// A path has a symbolic state in which some natural numbers, its draws, are random. Its weight is their
// joint generating function: the coefficient of Z^z is the probability of this path with the draw at z.
// Weights are series with nonnegative coefficients. A path without draws is one state and its probability.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "semantics/model.hpp"

namespace pgf {

struct Draw {
  Symbol value;
  Symbol indeterminate;
  std::optional<Poly> bound;  ///< The value is at most this.
  long stride = 1;            ///< The value z stands at Z^(stride * z).
  /// The weight is a stand-in that agrees with the true one only in its low derivatives at Z = 1. It is
  /// good for moments, and for nothing else.
  bool moments_only = false;

  friend auto operator<=>(const Draw&, const Draw&) = default;
};

/// More of a `moments_only` draw is needed than its weight tells.
class TooFewMoments : public Unsupported {
 public:
  using Unsupported::Unsupported;
};

struct Path {
  Expr weight;
  State state;
  std::vector<Draw> draws;
  long moments = 0;  ///< The total order up to which the derivatives for `moments_only` draws are right.
};

using Paths = std::vector<Path>;

/// The context that also knows the path's draws.
Context context_with_draws(const Context& context, const Path& path);
/// A draw whose symbols the context and the path do not use.
Draw new_draw(const Context& context, const Path& path);

/// Splits the path on its draws until `visit` can decide all it asks, and calls it for each piece. A call
/// that throws must leave no trace. A piece that is undefined is skipped if its weight is 0.
void for_each_piece(const Context& context, Path path,
                    const std::function<void(const Context&, Path&)>& visit);

/// Multiplies the probability of each value of the draws by a factor that may depend on them.
Path weighed(const Context& context, Path path, const Expr& factor);
/// The sum of the weight over all values of the draws.
Expr total(const Context& context, const Path& path);

/// The expected value of a function of the state. Its values must be nonnegative.
Expr expectation(const Context& context, const Paths& paths,
                 const std::function<Expr(const Context&, const State&)>& function);
Expr mass(const Context& context, const Paths& paths);

/// The same distribution in fewer and simpler paths.
Paths merged(const Context& context, Paths paths);

/// Continues a path with a nonnegative series in the program's indeterminates, whose exponents are added to
/// the state. With `moments`, the series is a stand-in of that order in the given variables.
Path continued(const Model& model, const Context& context, Path path, Expr series,
               const std::vector<std::size_t>& moment_variables = {}, long moments = 0);

}  // namespace pgf
