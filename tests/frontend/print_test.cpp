#include <array>
#include <random>

#include "support.hpp"

namespace pgf::testing_frontend {
namespace {

TEST(Print, KeepsOnlyTheBracketsThatMatter) {
  const Problem problem = parse("nat x, y");
  for (const std::string text :
       {"x - (y - 1)", "x/(y*2)", "(x^2)^3", "x^2^3", "(-x)^2", "-x^2", "2^-x", "(x + 1)!", "-(x*y)",
        "0.05^x", "[not (x > 0 || y <= 1) & x != 2]", "sum(k, 0, inf, X^k/k!)", "fix(T, X*T)"}) {
    EXPECT_EQ(to_string(*parse_formula(problem, text)), text);
  }
  EXPECT_EQ(to_string(*parse_formula(problem, "((x*y)) + (2^(x))")), "x*y + 2^x");
  EXPECT_EQ(outline("x := (x - 1) + (y - 2); y := iid(t/2 + 1/2, x)"),
            "x := x - 1 + (y - 2); y := iid(t/2 + 1/2, x)");
}

TEST(Print, WritesDefinitionsOutWithoutCapturingAName) {
  const Problem problem =
      parse("rparam k; nat x; while (x > 0) {}", {"let a = k\nassume sum(k, 1, 2, a*k) < e\n1"});
  EXPECT_EQ(written_out(*problem.assumptions.at(0)), "sum(k', 1, 2, k*k') < exp(1)");
}

TEST(Parse, ASuperscriptEndsItsPower) {
  EXPECT_THAT(error_in("x := x²!"), ::testing::HasSubstr("ambiguous after a superscript"));
  EXPECT_THAT(error_in("x := x²^3"), ::testing::HasSubstr("ambiguous after a superscript"));
  EXPECT_EQ(outline("x := (x²)!"), "x := (x^2)!");
}

/// Fully bracketed. No sum starts a sum and no product a product, since printing would merge them.
std::string random_formula(std::mt19937& random, int depth, char not_op = ' ') {
  if (depth == 0) return std::array{"x", "2", "0.5", "e"}[random() % 4];
  char op = not_op;
  while (op == not_op) op = "+*/%^!-["[random() % 8];
  const std::string left = "(" + random_formula(random, depth - 1, op) + ")";
  if (op == '!') return left + "!";
  if (op == '-') return "-" + left;
  const std::string right = "(" + random_formula(random, static_cast<int>(random() % depth)) + ")";
  return op == '[' ? "[not " + left + " >= " + right + "]" : left + op + right;
}

TEST(Print, ReadsBackAsTheSameTree) {
  const Problem problem = parse("nat x");
  std::mt19937 random(2);
  for (int round = 0; round < 1000; ++round) {
    const TermPtr term = parse_formula(problem, random_formula(random, 4));
    ASSERT_EQ(tree(parse_formula(problem, to_string(*term))), tree(term)) << to_string(*term);
  }
}

TEST(Parse, DamagedFilesGiveATreeOrALocatedError) {
  const std::array<std::string, 2> files = {
      "fun f := { nat a; return a } nat x [0, 9]; const k := 2; rparam p; x := f(a := k); x := iid(t^2, x)\n"
      "while (x > 0) { if (x = 1) { {skip} [p] {abort} } else if (true) {} } ?Pr[x] !Plot[x, 3]",
      "unknown u; let T = fix(T, X*T)\npost X\nloop 1: case x % 2 = 0: sum(k, 0, inf, @x^k/k!) otherwise: "
      "min(x, u)"};
  ASSERT_EQ(error_in(files[0], {files[1]}), "no error");
  std::mt19937 random(3);
  for (int round = 0; round < 3000; ++round) {
    std::array<std::string, 2> damaged = files;
    std::string& text = damaged[random() % 2];
    const std::size_t at = random() % text.size();
    const std::size_t removed = random() % 5;
    const std::size_t from = random() % text.size();
    text.replace(at, removed, text.substr(from, random() % 5));
    const std::string report = error_in(damaged[0], {damaged[1]});
    ASSERT_TRUE(report == "no error" || report.starts_with("p.pgcl:") || report.starts_with("i.txt:"))
        << report;
  }
}

}  // namespace
}  // namespace pgf::testing_frontend
