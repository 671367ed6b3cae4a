// A solver that calls everything unsatisfiable. Linked before the library, it takes the place of
// smt/solver.cpp.
#include "smt/solver.hpp"

namespace pgf {

struct Solver::Session {};

Solver::Solver() = default;
Solver::~Solver() = default;

Solver::Answer Solver::check(const std::vector<Constraint>& /*constraints*/, Point* /*model*/,
                             bool /*relaxed*/) {
  return Answer::Unsatisfiable;
}

std::optional<std::vector<Rational>> Solver::solve(const LinearProgram& /*program*/) { return std::nullopt; }

std::string Solver::version() { return "a stand-in that always answers unsat"; }

}  // namespace pgf
