// Internal. The limits on input. docs/programs.md states them.
#pragma once

#include <cstddef>

namespace pgf::limits {

inline constexpr std::size_t kFileBytes = std::size_t{16} << 20U;
inline constexpr std::size_t kDigits = 100'000;
inline constexpr std::size_t kNameLength = 1000;
/// Variables, parameters, constants and functions of one program, or lets of one invariant file.
inline constexpr std::size_t kNames = 10'000;

/// Open brackets and braces at one place.
inline constexpr std::size_t kBrackets = 1000;
/// Brackets, signs and exponents inside one another in one expression.
inline constexpr std::size_t kExpressionNesting = 500;

// With two frames of 1 KB a level, the deepest term in the deepest block takes 7 MB of stack.
/// The height of a term, through lets and constants.
inline constexpr std::size_t kTermDepth = 1000;
/// Blocks inside one another, through calls. Each `else if` is one level.
inline constexpr std::size_t kBlockDepth = 2500;

/// Tokens that calls, constants, min and max may copy in one file.
inline constexpr std::size_t kExpansion = 1'000'000;

}  // namespace pgf::limits
