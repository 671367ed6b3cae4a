// Internal. A proof writes the case x >= 1 as x = x'1 + 1. A reader wants x back.
#pragma once

#include <map>

#include "semantics/context.hpp"

namespace pgf::latex {

class Coordinates {
 public:
  /// For formulas that are in the user's names already.
  Coordinates() = default;
  explicit Coordinates(const Context& context);

  /// The polynomial in the user's names. Atoms stay as they are.
  [[nodiscard]] Poly in_user_names(Poly poly) const;
  /// The other way.
  [[nodiscard]] Poly in_case_names(const Poly& poly) const;
  /// The values that the case's variables have in another case, where they may be negative or fractions.
  [[nodiscard]] Substitution at(const Context& other) const;
  /// The user's variables and parameters that are constant in this case.
  [[nodiscard]] const std::map<Symbol, Rational>& constants() const { return constants_; }

 private:
  std::map<Symbol, Poly> values_;   // Of each of the user's names.
  std::map<Symbol, Poly> inverse_;  // Of each variable of the case.
  std::map<Symbol, Rational> constants_;
};

}  // namespace pgf::latex
