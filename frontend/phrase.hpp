// Internal. Terms under construction, with the facts that the parser's checks need.
#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/syntax.hpp"

namespace pgf {

/// Each pointer is a node inside `term` that an error can point at, or null if there is none of its kind.
struct Phrase {
  static constexpr std::size_t kNoBinder = std::numeric_limits<std::size_t>::max();

  TermPtr term;
  std::size_t depth = 1;
  std::size_t size = 1;  ///< Nodes, with a let counted as one.
  const Term* series = nullptr;
  const Term* variable = nullptr;
  const Term* parameter = nullptr;
  const Term* real_parameter = nullptr;
  const Term* post = nullptr;
  const Term* fix_name = nullptr;  ///< The outermost free name of a `fix`,
  std::size_t binder = kNoBinder;  ///< and how many bound names enclose that `fix`.
};

bool is_condition(const Term& term);

Phrase make_leaf(Op op, Location location, std::string_view text = "", std::size_t index = 0);
Phrase make_parameter(const Problem& problem, std::size_t index, Location location);
/// Refuses a term past the depth limit.
Phrase make_node(Op op, Location location, std::vector<Phrase> args, std::string_view text = "");
Phrase make_node(Op op, Location location, Phrase only);
Phrase make_node(Op op, Location location, Phrase left, Phrase right, std::string_view text = "");
/// One use of a let. Errors about what it contains point at this use.
Phrase make_let(std::string_view name, const Phrase& definition, Location location);
/// A constant's term, placed at its use.
Phrase substitute(const Problem& problem, const Term& term, const Location& location);

/// Refuses a condition, and `inf`.
void require_number(const Phrase& phrase);
/// Refuses indeterminates. `place` completes "cannot occur in".
void require_scalar(const Phrase& phrase, std::string_view place, std::string_view fix = "");
/// Refuses `node` unless it is null. `what` completes "is" or "contains".
void refuse(const Term* node, std::string_view what, std::string_view place, std::string_view fix = "");

}  // namespace pgf
