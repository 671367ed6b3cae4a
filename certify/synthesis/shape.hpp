// Internal. What an invariant with unknowns demands of them at sample states.
#pragma once

#include "certify/draft.hpp"

namespace pgf::synthesis {

class Shape {
 public:
  Shape(const Draft& draft, std::size_t loop);

  /// Those that the invariant mentions and that no assumption fixes.
  [[nodiscard]] const std::vector<Symbol>& unknowns() const { return unknowns_; }
  /// States without parameter values, the smallest first.
  [[nodiscard]] const std::vector<Point>& states() const { return states_; }

  /// Values that make the invariant a fixed point at the sample states.
  [[nodiscard]] std::vector<Substitution> fixed_points() const;
  /// Values that make its first coefficients inductive at the sample states, the smaller ones first.
  [[nodiscard]] std::vector<Substitution> bounds() const;

 private:
  struct Sample {
    Context context;
    Expr given;
    Expr slack;
    long degree;  // Of the state's monomial.
  };

  [[nodiscard]] std::optional<Sample> sample_at(const Point& state, const Rational& seed) const;

  const Draft& draft_;
  std::size_t loop_;
  std::optional<Context> parameters_;
  std::vector<Symbol> unknowns_;
  std::vector<Point> states_;
  std::vector<Sample> samples_;
};

}  // namespace pgf::synthesis
