#include <fmt/format.h>

#include "certify/display/display.hpp"
#include "smt/points.hpp"

namespace pgf {
namespace {

constexpr std::size_t kMaxFiles = 500;

}  // namespace

std::vector<File> smt2_files(const Draft& draft) {
  std::vector<File> files;
  for (const std::vector<Constraint>& hypotheses : draft.prover().questions()) {
    if (files.size() == kMaxFiles) break;
    Context context(no_judge(), {});
    for (const Constraint& hypothesis : hypotheses) context = context.with(hypothesis);
    const std::vector<Constraint> facts = facts_of(context);
    const Solver::Answer answer = draft.prover().solver().check(facts);
    const char* status = answer == Solver::Answer::Unknown
                             ? "unknown"
                             : (answer == Solver::Answer::Satisfiable ? "sat" : "unsat");
    files.push_back({fmt::format("query-{:03}.smt2", files.size() + 1),
                     to_smt2(facts, "does this case have a point?", status)});
  }
  return files;
}

}  // namespace pgf
