// Internal. Closed forms as text in the invariant language.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "semantics/algebra/expr.hpp"

namespace pgf {

struct Spelling {
  /// The user's names, which hide the built-in ones.
  std::set<std::string> taken;
  /// Factored, with plain names for bound variables. Otherwise expanded, as a proof spells it.
  bool for_reading = false;
};

std::string to_string(const Expr& value, const Spelling& spelling = {{}, true});

std::string atom_text(Symbol::Kind kind, const std::vector<Expr>& args, std::optional<Symbol> bound,
                      const Spelling& spelling);

}  // namespace pgf
