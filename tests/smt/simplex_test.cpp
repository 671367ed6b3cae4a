#include "smt/simplex.hpp"

#include <gtest/gtest.h>

#include <random>

namespace pgf {
namespace {

Rational value_of(const LinearProgram::Form& form, const std::vector<Rational>& values) {
  Rational sum;
  for (const auto& [unknown, factor] : form) sum = sum + factor * values[unknown];
  return sum;
}

/// Degenerate, and bounded by a box. `scale` spreads the sizes of the numbers.
LinearProgram random_program(std::mt19937& random, long scale) {
  const auto pick = [&](long low, long high) { return low + static_cast<long>(random() % (high - low + 1)); };
  LinearProgram program;
  for (long i = pick(1, 6); i > 0; --i) {
    const std::size_t unknown = program.add_unknown(pick(0, 1) == 0);
    program.rows.push_back({{{unknown, 1}}, 9});
    program.rows.push_back({{{unknown, -1}}, 9});
    program.minimise[unknown] = pick(-3, 3);
  }
  for (long i = pick(1, 8); i > 0; --i) {
    LinearProgram::Row& row = program.rows.emplace_back();
    for (std::size_t unknown = 0; unknown < program.unknowns; ++unknown)
      row.form[unknown] = Rational(pick(-2, 2) * (pick(0, 2) == 0 ? scale : 1), pick(1, 3));
    row.constant = pick(-2, 1) * pick(0, 1);
    row.is_equation = pick(0, 5) == 0;
  }
  return program;
}

TEST(Simplex, AgreesWithZ3) {
  std::mt19937 random(1);
  Solver solver;
  int solved = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const bool is_tame = trial % 2 == 0;
    LinearProgram program = random_program(random, is_tame ? 1 : 1000000000000);
    const auto solution = solve_by_simplex(program, is_tame ? Infeasibility::Rounded : Infeasibility::Exact);
    const LinearProgram::Form objective = std::exchange(program.minimise, {});
    ASSERT_EQ(solution.has_value(), solver.solve(program).has_value()) << "trial " << trial;
    if (!solution) continue;
    ++solved;
    for (const LinearProgram::Row& row : program.rows) {
      const int sign = (value_of(row.form, *solution) + row.constant).sign();
      EXPECT_TRUE(row.is_equation ? sign == 0 : sign >= 0) << "trial " << trial;
    }
    if (!is_tame) continue;
    LinearProgram::Row& better = program.rows.emplace_back();
    for (const auto& [unknown, factor] : objective) better.form[unknown] = -factor;
    better.constant = value_of(objective, *solution) - Rational(1, 1000000);
    EXPECT_FALSE(solver.solve(program)) << "trial " << trial << " is not optimal";
  }
  EXPECT_GT(solved, 100);
  EXPECT_LT(solved, 280);
}

}  // namespace
}  // namespace pgf
