// Internal. The user's own formulas as mathematics, in the shape in which they were written.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "certificates/latex/formulas.hpp"

namespace pgf::latex {

/// Prints terms with values in place of the variables and parameters.
class Terms {
 public:
  /// At the general state. A `let` is printed by name only within an invariant, where it is defined.
  explicit Terms(const Model& model, const Invariant* invariant = nullptr);
  /// At a state of a case, in which some parameters may be fixed. `formulas` belongs to that case.
  [[nodiscard]] Terms at(const Formulas& formulas, const Context& context, const State& state) const;

  /// For terms that the tool wrote: each polynomial is simplified, not only those with a changed variable.
  [[nodiscard]] Terms tidied() const;

  [[nodiscard]] Math of(const Term& term) const;
  /// The value of a final state.
  [[nodiscard]] Math post() const;
  /// A function of the state, applied to it. With many variables, only those are listed that differ from
  /// the general state.
  [[nodiscard]] Math applied(const Math& function) const;

 private:
  [[nodiscard]] Terms flat() const;
  [[nodiscard]] std::vector<Math> each(const Term& term) const;
  [[nodiscard]] std::optional<Poly> polynomial(const Term& term) const;
  [[nodiscard]] bool is_changed(const Term& term) const;
  [[nodiscard]] Math of_sum(const Term& term) const;
  [[nodiscard]] Math of_quotient(const Term& term) const;
  [[nodiscard]] Math of_definition(const Term& let) const;
  [[nodiscard]] Math of_binder(const Term& term) const;
  [[nodiscard]] Math of_comparison(const Term& term) const;
  [[nodiscard]] Math of_conjunction(const Term& term) const;
  [[nodiscard]] Math of_indicator(const Term& condition) const;

  const Model* model_;
  const Invariant* invariant_;
  Formulas formulas_;
  State state_;
  std::vector<Poly> parameters_;
  std::map<std::string, Math> bound_;
  bool tidies_ = false;
};

/// The variables that are part of the state, as opposed to those local to a function.
std::vector<std::size_t> visible_variables(const Model& model);

}  // namespace pgf::latex
