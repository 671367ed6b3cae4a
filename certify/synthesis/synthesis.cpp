#include "certify/synthesis/synthesis.hpp"

namespace pgf {

Solution solve_loop(const Draft& /*draft*/, std::size_t /*loop*/, Need /*need*/) {
  return {std::nullopt, "no method for infinitely many states applies"};
}

std::optional<Draft> bound_escape(const Draft& /*draft*/, std::size_t /*loop*/) { return std::nullopt; }

Solution solve_unknowns(const Draft& draft, std::size_t /*loop*/) { return {draft, ""}; }

std::string found_invariant(const Draft& /*draft*/) { return ""; }

std::string skeleton(const Draft& /*draft*/) { return ""; }

}  // namespace pgf
