#include "certificates/latex/coordinates.hpp"

#include <algorithm>
#include <utility>

namespace pgf::latex {
namespace {

bool is_fresh(Symbol variable) {
  return !variable.is_atom() && variable.name().find('\'') != std::string::npos;
}

}  // namespace

Coordinates::Coordinates(const Context& context) {
  for (const Symbol variable : context.variables()) {
    if (is_fresh(variable)) continue;
    const Poly& value = values_[variable] = context.value(variable);
    if (value.is_constant()) constants_.emplace(variable, value.constant_term());
    if (!context.is_replaced(variable)) inverse_.emplace(variable, variable);
  }
  // Each fresh variable is solved for in the value of the variable that it is named after, if possible.
  for (bool progress = true, namesake = true; progress || std::exchange(namesake, false);) {
    progress = false;
    for (const auto& [variable, value] : values_) {
      const Poly rest = in_user_names(value);
      if (std::ranges::count_if(rest.symbols(), is_fresh) != 1) continue;
      const Symbol fresh = *std::ranges::find_if(rest.symbols(), is_fresh);
      const Poly slope = rest.coefficient(fresh, 1);
      if (rest.degree(fresh) != 1 || !slope.is_constant()) continue;
      if (namesake && !fresh.name().starts_with(variable.name() + "'")) continue;
      inverse_.emplace(fresh,
                       (variable - rest.coefficient(fresh, 0)) * (Rational(1) / slope.constant_term()));
      progress = true;
    }
  }
}

Poly Coordinates::in_user_names(Poly poly) const {
  for (const Symbol variable : std::vector(poly.symbols())) {
    const auto found = inverse_.find(variable);
    if (found != inverse_.end() && is_fresh(variable)) poly = poly.replace(variable, found->second);
  }
  return poly;
}

Poly Coordinates::in_case_names(const Poly& poly) const {
  return replace(poly, {values_.begin(), values_.end()}).numerator();
}

Substitution Coordinates::at(const Context& other) const {
  Substitution there;
  for (const auto& entry : values_) there.emplace(entry.first, other.value(entry.first));
  Substitution result;
  for (const auto& [variable, value] : inverse_) result.emplace(variable, replace(value, there));
  return result;
}

}  // namespace pgf::latex
