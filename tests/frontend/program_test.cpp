#include "frontend/walk.hpp"
#include "support.hpp"

namespace pgf::testing_frontend {
namespace {

std::string last_term(const std::string& program) { return tree(parse(program).body.back().term); }

std::string names(const Problem& problem) {
  std::string text;
  for (const Variable& v : problem.variables)
    text += v.name + "/" + v.indeterminate + (v.hidden ? "/hidden " : " ");
  for (const Parameter& p : problem.parameters) text += "$" + p.name + " ";
  return text;
}

TEST(Program, SubtractionStopsAtZeroExceptInProbabilities) {
  EXPECT_EQ(last_term("x := a - b + c + d - 1"), "(Monus (Add (Monus a b) c d) 1)");
  EXPECT_EQ(last_term("observe(x - 1 > 0)"), "(Less 0 (Monus x 1))");
  EXPECT_EQ(last_term("loop(x - 1) {}"), "(Monus x 1)");
  EXPECT_EQ(last_term("{} [1 - p - q] {}"), "(Add 1 (Negate $p) (Negate $q))");
  EXPECT_EQ(last_term("x := binomial(n - 1, 1 - p)"), "(BinomialDraw (Monus n 1) (Add 1 (Negate $p)))");
  EXPECT_EQ(last_term("x := iid(unif(a - 1, 2), n - 1)"), "(Iid (Uniform (Monus a 1) 2) (Monus n 1))");
}

TEST(Program, OperatorsBindAsDocumented) {
  EXPECT_EQ(last_term("x := a*b/c*d % 2"), "(Modulo (Multiply (Divide (Multiply a b) c) d) 2)");
  EXPECT_EQ(last_term("x := 2^3^n!"), "(Power 2 (Power 3 (Factorial n)))");
  EXPECT_EQ(last_term("x := 2^-1"), "(Power 2 (Negate 1))");
  EXPECT_EQ(last_term("observe(not a = 1 and n != 3 or n! >= 2)"),
            "(Or (And (Not (Equal a 1)) (NotEqual n 3)) (LessEqual 2 (Factorial n)))");
  EXPECT_EQ(last_term("{} [00.250 + .5 + 010 + 1.0] {}"), "(Add 25/100 5/10 10 1)");
}

TEST(Program, UndeclaredNamesAreClassifiedByAllTheirUses) {
  EXPECT_EQ(names(parse("{ x := poisson(r) } [p/y] { skip }; z := y")), "x/X y/Y z/Z $r $p ");
  EXPECT_EQ(names(parse("{} [1/e] {}")), "$e ");
  EXPECT_EQ(last_term("nat x; {} [1/e] {}"), "(Divide 1 Euler)");
}

TEST(Program, AnIndeterminateAvoidsTakenNames) {
  EXPECT_EQ(names(parse("nat flips, c, C, ab, Ab, p, reject; rparam P")),
            "flips/FLIPS c/@c C/@C ab/@ab Ab/@Ab p/@p reject/@reject $P ");
}

TEST(Program, DeclarationsGiveRangesAndKinds) {
  const Problem problem = parse("bool b nat x [2, 9] nat y [0, \\infty] nparam n rparam p x := n");
  EXPECT_EQ(tree(problem.variables[0].high), "1");
  EXPECT_EQ(tree(problem.variables[1].low) + tree(problem.variables[1].high), "29");
  EXPECT_EQ(tree(problem.variables[2].high), "null");
  EXPECT_TRUE(problem.parameters[0].natural);
  EXPECT_FALSE(problem.parameters[1].natural);
}

TEST(Program, AConstantIsReadInTheArithmeticOfItsUse) {
  EXPECT_EQ(last_term("nat x; const k := 3 - 1; x := 2*k"), "(Multiply 2 (Monus 3 1))");
  EXPECT_EQ(last_term("rparam p; const q := 1 - p; {} [q] {}"), "(Add 1 (Negate $p))");
}

TEST(Program, BooleansAndConditionsConvert) {
  EXPECT_EQ(outline("bool b; nat x; b := true; b := x > 0; if (b & not b) {}; observe(b = false)"),
            "b := 1; b := [x > 0]; if (b != 0 & not b != 0); observe(b = 0)");
}

TEST(Program, BranchesTakeEveryForm) {
  EXPECT_EQ(outline("if (x = 0) {skip} {abort}"), "if (x = 0) {skip} else {abort}");
  EXPECT_EQ(outline("if (x = 0) {skip} {abort} [1/2] {}"),
            "if (x = 0) {skip}; { ... } [1/2] { ... } {abort}");
  EXPECT_EQ(outline("if (x = 0) {}; else if (x = 1) {skip} else {abort} x := 1"),
            "if (x = 0) else {if (x = 1) {skip} else {abort}}; x := 1");
  EXPECT_EQ(outline("query { loop(2) { x := x + 1 } }"), "query {loop(2) {x := x + 1}}");
}

TEST(Program, UserNamesShadowWords) {
  EXPECT_EQ(outline("e := 2 sum := e loop := sum query := loop inf := query nat := inf TRUE := 1 OR := TRUE"),
            "e := 2; sum := e; loop := sum; query := loop; inf := query; nat := inf; TRUE := 1; OR := TRUE");
}

TEST(Program, LoopsAreNumberedInSourceOrder) {
  const Problem problem = parse("while (a > 0) { if (a = 1) { while (b > 0) {} } } while (c > 0) {}");
  ASSERT_EQ(problem.loops.size(), 3U);
  EXPECT_EQ(to_string(*problem.loops[1].guard), "b > 0");
  EXPECT_EQ(problem.loops[1].parent, 0U);
  EXPECT_EQ(problem.loops[2].parent, std::nullopt);
  EXPECT_EQ(problem.body[1].index, 2U);
  EXPECT_TRUE(contains(problem, problem.body, Command::Kind::If));
  EXPECT_FALSE(contains(problem, problem.body, Command::Kind::Choice));
}

TEST(Program, AClosedFormBindsItsOneName) {
  EXPECT_EQ(last_term("nat c; rparam p; c := iid(1 - p + p*c, c)"),
            "(Iid (Series (Add 1 (Negate $p) (Multiply $p _c))) c)");
  const Problem problem = parse("x := iid(z, 2); x := iid(w^2, 1)");
  EXPECT_EQ(names(problem), "x/X ");
  EXPECT_EQ(problem.body[1].term->args[0]->text, "w");
}

TEST(Function, ACallIsSpelledOut) {
  const std::string f = "fun f := { nat a; nat b; a := a + b; return a } ";
  EXPECT_EQ(outline(f + "a := f(a, 2)"),
            "f.a := a; f.b := 2; f.a := f.a + f.b; a := f.a; f.a := 0; f.b := 0");
  EXPECT_EQ(outline(f + "x := f(b := 1)"), "f.b := 1; f.a := f.a + f.b; x := f.a; f.a := 0; f.b := 0");
  EXPECT_EQ(names(parse(f + "nat x; x := f()")), "x/X f.a/@f.a/hidden f.b/@f.b/hidden ");
}

TEST(Function, MayCallALaterOneAndReturnADraw) {
  EXPECT_EQ(outline("fun f := { nat a; a := g(); return a } fun g := { return bernoulli(p) } x := f()"),
            "f.a := bernoulli(p); x := f.a; f.a := 0");
}

TEST(Function, EachCallHasItsOwnLoop) {
  const Problem problem = parse(
      "fun f := { nat a; while (a > 0) { a := a - 1 } return a } x := f(1); while (x > 0) { x := f(x) }");
  ASSERT_EQ(problem.loops.size(), 3U);
  EXPECT_EQ(problem.loops[0].parent, std::nullopt);
  EXPECT_EQ(problem.loops[2].parent, 1U);
  EXPECT_EQ(outline(problem, problem.loops[2].body), "f.a := f.a - 1");
}

TEST(ProgramError, ShowsPlaceLineCaretAndFix) {
  EXPECT_EQ(error_in("nat count;\ncount := cuont + 1"),
            "p.pgcl:2:10: unknown name `cuont`\ncount := cuont + 1\n         ^\nfix: did you mean `count`?");
}

TEST(ProgramError, NamesTheSlip) {
  expect_reports({{"", "the program is empty"},
                  {"x = 1", "`x := ...`"},
                  {"if (x := 1) {}", "write `=` to compare"},
                  {"{} [0,5] {}", "not a comma: `0.5`"},
                  {"x := bernoulli(0,5)", "not a comma: `0.5`"},
                  {"x := 2x", "`2*x`"},
                  {"x := 2(x + 1)", "a product needs `*`"},
                  {"x := x**2", "write `^`"},
                  {"{} [1e-3] {}", "no exponent part"},
                  {"whlie (x > 0) {}", "did you mean `while`?"},
                  {"x := geometirc(1/2)", "did you mean `geometric`?"},
                  {"while (x > 0) { {} [1/2] {}", "1:15: this `{` is never closed"},
                  {"while (x > 0) {\n  if (x = 1) {\n    skip\n}", "the `{` at line 2, column 14"},
                  {"{ x := (1 }", "the `(` at line 1, column 8 is still open"},
                  {"skip }", "closes nothing"},
                  {"x :=\ny := 1", "found the next assignment"},
                  {"if (0 < x < n) {}", "`0 < x & x < ...`"},
                  {"if (x) {}", "`x > 0`"},
                  {"if (x > 0) skip", "needs braces"},
                  {"x := (y > 0) + 1", "expected a number but found a condition"},
                  {"x := -1", "no negative numbers"},
                  {"x := geometric(1/2) + 1", "whole right-hand side"},
                  {"x := 1 + geometric(1/2)", "whole right-hand side"},
                  {"x := unif(1)", "`unif(low, high)`"},
                  {"x := iid(a*b, 2)", "has `a` and `b`"},
                  {"x := iid(2^t, 2)", "cannot occur in an exponent"},
                  {"{} [] {}", "nondeterministic"},
                  {"{} [1/2] {} [1/2] {}", "a choice has two blocks"},
                  {"a.b := 1", "is not a name"},
                  {"while := 1", "is a keyword"},
                  {"?Pr[true] skip", "queries come after the last command"}},
                 [](const std::string& text) { parse(text); });
}

TEST(ProgramError, DeclarationsAreEnforced) {
  expect_reports({{"real x", "`real` is not supported"},
                  {"nat x; y := 1", "declare it: `nat y`"},
                  {"nat x; bool x", "declared twice"},
                  {"nat x; skip; nat y", "declarations come before"},
                  {"nat x [10, 9]", "range is empty"},
                  {"nat y; nat x [0, y]", "cannot occur in a range"},
                  {"nat x; x := inf", "`inf` can only be"},
                  {"rparam p; p := 1", "cannot be assigned"},
                  {"rparam p; nat x; x := p", "cannot occur in an assignment"},
                  {"rparam p; const k := p; nat x; x := k", "1:37: `p` is a real parameter"},
                  {"rparam p; while (p > 0) {}", "cannot occur in a program's guard"},
                  {"rparam p; loop(p) {}", "the count of a loop"},
                  {"rparam p; nat x; x := unif(0, p)", "count or bounds"},
                  {"const k := -1; nat x; x := k", "has a minus sign"}},
                 [](const std::string& text) { parse(text); });
}

TEST(ProgramError, CallsAreChecked) {
  const std::string f = "fun f := { nat a; return a } ";
  expect_reports(
      {{"fun f := { nat a; a := f(); return a }", "recursion"},
       {"fun f := { nat a; a := g(); return a } fun g := { nat a; a := f(); return a }", "recursion"},
       {"fun f := { return x } nat x; x := f()", "sees only its own variables"},
       {"fun f := { return bernoulli(1/x) } x := f()", "sees only its own variables"},
       {"fun f := { nat a }", "ends with `return"},
       {"fun f := { nat a [1, 2]; return a }", "must start at 0"},
       {f + "x := f(1, 2)", "too many arguments"},
       {f + "x := f(1, a := 2)", "given twice"},
       {f + "x := f(b := 2)", "has no variable `b`"},
       {f + "x := f(f(1))", "whole right-hand side"},
       {f + "x := 1 + f(1)", "whole right-hand side"}},
      [](const std::string& text) { parse(text); });
}

}  // namespace
}  // namespace pgf::testing_frontend
