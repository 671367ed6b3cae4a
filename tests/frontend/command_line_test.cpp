#include "support.hpp"

namespace pgf::testing_frontend {
namespace {

using Kind = Query::Kind;
using Indices = std::vector<std::size_t>;

const Problem& problem() {
  static const Problem parsed =
      parse("fun f := { nat a; return a } nat x, c; rparam p; const k := 4; x := f()");
  return parsed;
}
Query query(const std::string& text) { return parse_query(problem(), {"--query", text}); }
Input input(const std::string& text) { return parse_input(problem(), {"--input", text}); }

TEST(Query, TakesEveryForm) {
  EXPECT_EQ(query("pgf").kind, Kind::Pgf);
  EXPECT_EQ(query("MASS").kind, Kind::Mass);
  EXPECT_EQ(query("Pr[x = 1]").kind, Kind::Probability);
  EXPECT_EQ(query("Pr[c]").kind, Kind::Marginal);
  EXPECT_EQ(query("Ex[x]").kind, Kind::Expectation);
  EXPECT_EQ(query("Var[x]").kind, Kind::Variance);
  EXPECT_EQ(query("independent[x, c]").kind, Kind::Independent);
  EXPECT_EQ(query("marginal[c, x]").variables, (Indices{1, 0}));
  EXPECT_EQ(tree(query("E[x - k]").term), "(Monus x 4)");
  EXPECT_EQ(query(" Pr[ x≥1 ]").text, " Pr[ x≥1 ]");
}

TEST(Query, InAProgramGetsItsCommandLineSpelling) {
  const Problem read =
      parse("x := n !Print ?Ex[x*n] ?Pr[x] ?Pr[x =\n# why\n1]; !Plot[n, x, \\infty] !Plot[x, 0.99]");
  std::string texts;
  for (const Query& one : read.queries) {
    texts += one.text + (one.plot ? "! " : " ");
    EXPECT_EQ(parse_query(read, {"q", one.text}).kind, one.kind);
  }
  EXPECT_EQ(texts, "pgf E[x*n] marginal[x] Pr[x = 1] marginal[n, x]! marginal[x]! ");
  EXPECT_EQ(tree(read.body[0].term), "n");
}

TEST(Query, IsChecked) {
  expect_reports({{"", "expected a query"},
                  {"E(x)", "square brackets"},
                  {"E[X]", "cannot occur in a query"},
                  {"E[f.a]", "unknown name"},
                  {"Pr[x + 1]", "expected a condition"},
                  {"marginal[p]", "is a parameter"},
                  {"marginal[x, x]", "listed twice"},
                  {"independent[x]", "two variables"},
                  {"pgf mass", "--query:1:5: expected the end"}},
                 [](const std::string& text) { query(text); });
}

TEST(Input, IsAStateOrASeries) {
  const Input state = input("c=2^70 + k");
  EXPECT_EQ(tree(state.state.at(0)) + tree(state.state.at(1)) + tree(state.series),
            "null(Add (Power 2 70) 4)null");
  EXPECT_EQ(state.state.size(), problem().variables.size());
  const Input series = input("p/(2 - X)");
  EXPECT_TRUE(series.state.empty());
  EXPECT_EQ(tree(series.series), "(Divide $p (Add 2 (Negate @X)))");
}

TEST(Input, IsChecked) {
  expect_reports({{"x=1,x=2", "given twice"},
                  {"y=1", "not a variable"},
                  {"f.a=1", "not a variable"},
                  {"x=c", "cannot occur in an input state"},
                  {"x=-1", "natural numbers"},
                  {"x=0.5", "natural numbers"},
                  {"x=1,000", "without separators"},
                  {"x=1 c=2", "expected `,`"},
                  {"X^x", "cannot occur in an input series"},
                  {"REJECT", "unknown name"}},
                 [](const std::string& text) { input(text); });
}

TEST(Assumption, SpeaksOfParametersOnly) {
  EXPECT_EQ(tree(parse_assumption(problem(), {"a", "1 - p > 0"})), "(Less 0 (Add 1 (Negate $p)))");
  expect_reports({{"x > 0", "cannot occur in an assumption"}, {"p", "expected a condition"}},
                 [](const std::string& text) {
                   parse_assumption(problem(), {"a", text});
                 });
}

TEST(Formula, PrimesGiveLocalsAndBuiltIns) {
  const Problem shadowing = parse("nat e, inf, sum, sqrt, REJECT");
  EXPECT_EQ(tree(parse_formula(shadowing, "'e * e * 'sum(k'1, x'2, 'inf, 'sqrt(k'1)) * 'REJECT")),
            "(Multiply Euler e (Sum _x'2 Infinity (Sqrt _k'1)) Reject)");
  EXPECT_EQ(tree(parse_formula(shadowing, "'inf")), "Infinity");
  EXPECT_EQ(tree(parse_condition(problem(), "f.a - x'1 >= 0")), "(LessEqual 0 (Add f.a (Negate _x'1)))");
  expect_reports(
      {{"x = 1", "expected a number"}, {"x x", "the end of the formula"}, {"", "expected an expression"}},
      [](const std::string& text) { parse_formula(problem(), text); });
}

}  // namespace
}  // namespace pgf::testing_frontend
