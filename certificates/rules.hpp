// Internal. The rules that build series with nonnegative coefficients. docs/nonnegativity.md says why
// each is sound.
#pragma once

#include "certificates/certificate.hpp"
#include "semantics/model.hpp"

namespace pgf {

/// The series that the derivation builds. It is a power series with nonnegative coefficients at every
/// point of the context. Throws if a rule does not apply.
Expr derive(const Model& model, const Context& context, const Derivation& derivation);

/// The value of a formula of a proof, which may name the context's variables.
Expr read_formula(const Model& model, const Context& context, const std::string& text);

}  // namespace pgf
