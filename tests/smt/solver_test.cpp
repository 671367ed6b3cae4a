// Z3 behind our types, the multipliers that the checker verifies, and the SMT-LIB files in real solvers.
#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <fstream>

#include "certificates/judge.hpp"
#include "pgfverify/verify.hpp"
#include "smt/multipliers.hpp"
#include "tests/semantics/scene.hpp"

namespace pgf {
namespace {

struct Row : Named {
  std::vector<std::string> hypotheses;
  bool is_empty = false;
};

const std::vector<Row> kCases = {
    {{"LinearPoint"}, {"x - y >= 0", "y - 2 >= 0"}},
    {{"LinearCycle"}, {"x - y > 0", "y - c > 0", "c - x >= 0"}, true},
    {{"NaturalsAreNotNegative"}, {"p - x - y >= 0", "-p - c > 0"}, true},
    {{"RealsMayBeNegative"}, {"p - q >= 0", "-p > 0"}},
    {{"OnlyTheBoundary"}, {"p - q >= 0", "q - p >= 0"}},
    {{"Strict"}, {"p - q > 0", "q - p >= 0"}, true},
    {{"Box"}, {"p >= 0", "1 - p >= 0", "q >= 0", "1 - q >= 0", "p*q - p > 0"}, true},
    {{"Square"}, {"p - p^2 - 1/4 > 0"}, true},
    {{"SquareTouches"}, {"p - p^2 - 1/4 >= 0"}},
    {{"IrrationalPoint"}, {"p^2 - 2 >= 0", "2 - p^2 >= 0"}},
    {{"ProductsOfNaturals"}, {"x*y - 6 >= 0", "5 - x - y >= 0"}},
    {{"Atom"}, {"-2^x - y >= 0"}, true},
};

std::string output_of(const std::string& program, const std::string& script) {
  const auto path =
      std::filesystem::temp_directory_path() / ("pgfverify-" + std::to_string(getpid()) + ".smt2");
  std::ofstream(path) << script;
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> pipe(
      popen((program + " '" + path.string() + "' 2>&1").c_str(), "r"), pclose);
  std::string output;
  for (int c = 0; pipe && (c = std::fgetc(pipe.get())) != EOF;) output += static_cast<char>(c);
  std::filesystem::remove(path);
  return output;
}

PGF_TABLE_TEST(Cases, Row, kCases) {
  Scene scene(row.hypotheses);
  const std::vector<Constraint> facts = facts_of(scene.context);
  EXPECT_EQ(scene.solver.check(facts),
            row.is_empty ? Solver::Answer::Unsatisfiable : Solver::Answer::Satisfiable);
  EXPECT_EQ(output_of("z3", to_smt2(facts, "a comment\n(assert false)", "unknown")),
            row.is_empty ? "unsat\n" : "sat\n");

  const std::optional<Refutation> refutation = find_refutation(scene.model, scene.solver, scene.context);
  ASSERT_EQ(refutation.has_value(), row.is_empty);
  const Evidence none;
  EvidenceJudge judge(scene.model, none);
  EXPECT_TRUE(!refutation || judge.refutes(scene.context.with(judge), *refutation));
  EXPECT_EQ(judge.trusted_steps(), 0);
}

TEST(Solver, SaysUnknownBeyondItsLimits) {
  Scene scene({"p^301 - q > 0"});
  EXPECT_EQ(scene.solver.check(facts_of(scene.context)), Solver::Answer::Unknown);
}

TEST(Solver, SolvesLinearProgramsExactly) {
  Solver solver;
  LinearProgram program;
  const std::size_t a = program.add_unknown(true);
  program.rows.push_back({{{a, 3}}, -1});
  program.minimise[a] = 1;
  EXPECT_EQ(solver.solve(program), std::vector{Rational(1, 3)});
  program.rows.push_back({{{a, -4}}, 1});
  EXPECT_EQ(solver.solve(program), std::nullopt);
}

TEST(SmtLib, FilesRunInZ3AndCvc5) {
  // The names are words of SMT-LIB, and the cases mix integers, reals and products.
  const Report report = verify(
      {.program = {"p", "while (assert > mod & mod + assert < 9) { {assert := mod} [ite] {skip} }"},
       .invariants = {{"i", "case assert > mod & mod + assert < 9: (ASSERT*MOD)^mod*(1 + ite*(1 - ite))"}},
       .smt2 = true});
  EXPECT_EQ(report.verdict, Verdict::Verified) << report.message;
  ASSERT_FALSE(report.smt2.empty());
  for (std::size_t i = 0; i < report.smt2.size(); i += 1 + report.smt2.size() / 12) {
    const std::string& script = report.smt2[i].contents;
    const std::size_t start = script.find(":status ") + 8;
    const std::string status = script.substr(start, script.find(')', start) - start) + "\n";
    EXPECT_EQ(output_of("z3", script), status) << script;
    EXPECT_EQ(output_of("cvc5", script), status) << script;
  }
}

}  // namespace
}  // namespace pgf
