// Internal. Whether an expected formula is the one that was reported.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "semantics/algebra/rational.hpp"

namespace pgf::cli {

/// True if the texts are equal but for spaces, or are the same rational function of their names. A root, a
/// power with a name in its exponent and the like count as names, and must be written alike.
bool is_same_formula(const std::string& a, const std::string& b);

/// The value of a number such as 0.25 or 1e-9.
std::optional<Rational> exact_decimal(std::string_view text);

/// Whether a reported constant, which may be `inf`, is proved to lie between the ends. No upper end is `inf`.
bool is_within(const std::string& constant, const Rational& lower, const std::optional<Rational>& upper);

}  // namespace pgf::cli
