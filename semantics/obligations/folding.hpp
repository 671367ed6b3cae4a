// Internal. Lets one row of a table stand for all large values of a counter.
#pragma once

#include "semantics/execution/legs.hpp"

namespace pgf {

/// A row's value v of this variable, if it is at least `from`, stands for v + period*n with any natural n.
struct Fold {
  std::size_t variable = 0;
  long from = 0;
  long period = 1;
};

/// The name of a row.
struct Cell {
  std::size_t loop = 0;
  std::vector<Rational> values;
  friend auto operator<=>(const Cell&, const Cell&) = default;
};

class Folding {
 public:
  Folding(Context context, std::vector<Fold> folds);

  /// It knows the n of each fold.
  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] const std::vector<Symbol>& symbols() const { return symbols_; }
  [[nodiscard]] State state_of(const Cell& cell) const;

  /// The cell and the natural value of each n for which state_of gives the arrival's state.
  struct Place {
    Cell cell;
    Substitution counts;
    std::optional<Poly> misfit;  ///< If set there is no such cell, because of this value.
  };
  [[nodiscard]] Place place_of(const Leg::Arrival& arrival) const;

  /// The same arrivals, with the first `depth` values of what is sampled listed one by one.
  [[nodiscard]] std::vector<Leg::Arrival> listed(std::vector<Leg::Arrival> arrivals, long depth) const;

 private:
  Context context_;
  std::vector<Fold> folds_;
  std::vector<Symbol> symbols_;
};

}  // namespace pgf
