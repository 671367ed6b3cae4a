// Internal. Linear algebra over closed forms.
#pragma once

#include "semantics/context.hpp"

namespace pgf::synthesis {

/// Symbols that no context knows. The stem keeps those of different systems apart.
Symbol unknown(const std::string& stem, std::size_t number);
std::vector<Symbol> unknowns(const std::string& stem, std::size_t count);

bool is_about_parameters(const Context& context, const Undecided& open);

/// Throws Undecided where that depends on the real parameters. Other variables are taken to be generic.
bool vanishes(const Context& context, const Expr& value);

/// Like `replace`, for a fraction.
Expr replaced(const Expr& value, const Substitution& values);

/// Values at which each of the linear formulas is 0. The i-th is solved for the i-th unknown where possible,
/// and free unknowns are 0. For x = A*x + b with probabilities in A, that gives the least solution.
std::optional<Substitution> solve_linear(const Context& context, const std::vector<Expr>& equations,
                                         const std::vector<Symbol>& unknowns);

Expr determinant(std::vector<std::vector<Expr>> matrix);

}  // namespace pgf::synthesis
