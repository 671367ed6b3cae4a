// Internal. A short condition that tells some leaves of a proof tree from the others.
#pragma once

#include <map>
#include <vector>

#include "certificates/latex/math.hpp"
#include "semantics/model.hpp"

namespace pgf::latex {

/// A bound on a polynomial without a constant term, or its residue.
struct Literal {
  Poly form;
  Rational value;
  int direction = 0;  ///< 1 for form >= value, -1 for form <= value, 0 for a residue.
  bool strict = false;
  Rational modulus;
  friend bool operator==(const Literal&, const Literal&) = default;
};
using Conjunction = std::vector<Literal>;

Literal bound_literal(const Constraint& constraint);
/// For a polynomial with whole values.
Literal residue_literal(const Poly& whole, long modulus, long residue);

/// Holds on each conjunction inside, and on none outside. `constants` hold on all those inside.
Math condition(const Model& model, const std::vector<Conjunction>& inside,
               const std::vector<Conjunction>& outside, const std::map<Symbol, Rational>& constants);

}  // namespace pgf::latex
