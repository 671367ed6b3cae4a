// The parts of solver.hpp that build a question, and need no Z3.
#include <algorithm>
#include <set>

#include "smt/solver.hpp"

namespace pgf {

std::size_t LinearProgram::add_unknown(bool nonnegative) {
  if (nonnegative) rows.push_back({{{unknowns, 1}}, 0});
  return unknowns++;
}

std::vector<Constraint> facts_of(const Context& context) {
  std::vector<Constraint> facts = context.hypotheses();
  std::set<Symbol> seen;
  const auto add = [&](const Constraint& fact) {
    if (std::ranges::count(facts, fact) == 0) facts.push_back(fact);
  };
  for (const Constraint& hypothesis : context.hypotheses()) {
    for (const Symbol symbol : hypothesis.poly().symbols()) {
      if (!seen.insert(symbol).second || symbol.kind() == Symbol::Kind::Real) continue;
      for (const Constraint& sign : {Constraint(symbol, true), Constraint(symbol)}) {
        if (!context.is_evident(sign)) continue;
        add(sign);
        break;
      }
    }
  }
  return facts;
}

}  // namespace pgf
