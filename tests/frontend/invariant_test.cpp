#include "frontend/walk.hpp"
#include "support.hpp"

namespace pgf::testing_frontend {
namespace {

using testing::HasSubstr;

constexpr const char* kOneLoop = "nat x, c, t, flips; rparam p; while (x > 0) { {} [p] {} }";
constexpr const char* kTwoLoops = "while (x > 0) {} while (c > 0) {}";

Invariant invariant(const std::string& text, const std::string& program = kOneLoop) {
  return parse(program, {text}).loops[0].invariant.value();
}
std::string value(const std::string& text, const std::string& program = kOneLoop) {
  return tree(invariant(text, program).cases.back().value);
}
std::string value_of_loop(const Problem& problem, std::size_t loop) {
  return tree(problem.loops[loop].invariant.value().cases[0].value);
}

TEST(Invariant, CasesUseRealArithmetic) {
  const Invariant read = invariant("case x - 1 = 0: -C^2\n  + 1\ncase x > 5: (inf); otherwise: post");
  ASSERT_EQ(read.cases.size(), 3U);
  EXPECT_EQ(tree(read.cases[0].guard), "(Equal (Add x (Negate 1)) 0)");
  EXPECT_EQ(tree(read.cases[0].value), "(Add (Negate (Power @C 2)) 1)");
  EXPECT_EQ(tree(read.cases[1].value), "Infinity");
  EXPECT_EQ(tree(read.cases[2].guard) + tree(read.cases[2].value), "TruePost");
  EXPECT_EQ(read.post, nullptr);
}

TEST(Invariant, IndeterminatesHaveThreeSpellings) {
  EXPECT_EQ(value("FLIPS * Flips * @flips * REJECT"), "(Multiply @FLIPS @FLIPS @@flips Reject)");
  EXPECT_EQ(invariant("@flips").cases[0].value->index, 3U);
}

TEST(Invariant, BoundNamesAndLetsShadow) {
  EXPECT_EQ(value("sum(x, x, inf, x * prod(C, 1, x, C))"),
            "(Sum x Infinity (Multiply _x (Product 1 _x _C)))");
  EXPECT_EQ(value("let T = fix(T, C*T)\nT * @t"), "(Multiply (Let (Fix (Multiply @C _T))) @@t)");
  EXPECT_EQ(value("C^fix(T, T/2)"), "(Power @C (Fix (Divide _T 2)))");
}

TEST(Invariant, ALetIsSharedAndVisitedOnce) {
  std::string text = "let a0 = x\n";
  for (int i = 0; i < 100; ++i) {
    const std::string last = "a" + std::to_string(i);
    text += "let a" + std::to_string(i + 1) + " = " + last + " + " + last + "\n";
  }
  const TermPtr term = invariant(text + "a100").cases[0].value;
  int visits = 0;
  for_each_term(*term, [&](const Term& part) { visits += part.op == Op::Variable ? 1 : 0; });
  EXPECT_EQ(visits, 1);
  EXPECT_EQ(variables_in(*term), std::set<std::size_t>{0});
  EXPECT_FALSE(mentions(*term, Op::Indeterminate));
}

TEST(Invariant, AnItemEndsWhereItsExpressionDoes) {
  const Invariant read = invariant("rank x\npost C^c\n(C/2)^x");
  EXPECT_EQ(tree(read.rank) + tree(read.post), "x(Power @C c)");
  EXPECT_EQ(tree(read.cases[0].value), "(Power (Divide @C 2) x)");
  EXPECT_EQ(value("post e\n(x)"), "x");
  EXPECT_EQ(value("post [x = 0]\npost / 2"), "(Divide Post 2)");
}

TEST(Invariant, UserNamesShadowWords) {
  const std::string program = "nat e, sum, inf, post, rank, loop, case; while (e > 0) {}";
  EXPECT_EQ(value("loop * E^e * SUM^sum * inf * exp(1)", program),
            "(Multiply loop (Power @E e) (Power @SUM sum) inf (Exp 1))");
  EXPECT_EQ(value("loop 1: rank rank\npost post\ncase case = 0: post + rank", program), "(Add post rank)");
  EXPECT_EQ(value("sum(k, 0, ∞, sum)", program), "(Sum 0 Infinity sum)");
  EXPECT_EQ(value("CASE x = 0 AND TRUE: SQRT(E)"), "(Sqrt Euler)");
}

TEST(Invariant, MinAndMaxAreSumsOfCases) {
  EXPECT_EQ(to_string(*invariant("min(x, 2)").cases[0].value), "[x <= 2]*x + [2 < x]*2");
  EXPECT_EQ(to_string(*invariant("max(x, 2)").cases[0].value), "[x <= 2]*2 + [2 < x]*x");
}

TEST(Invariant, AssumptionsAndUnknownsJoinTheProblem) {
  const Problem problem = parse(kOneLoop, {"unknown u, v\nassume p - u < 1\nu*v"});
  ASSERT_EQ(problem.parameters.size(), 3U);
  EXPECT_FALSE(problem.parameters[0].unknown);
  EXPECT_TRUE(problem.parameters[2].unknown);
  EXPECT_EQ(tree(problem.assumptions.at(0)), "(Less (Add $p (Negate $u)) 1)");
  EXPECT_FALSE(parse(kOneLoop, {"assume p > 0"}).loops[0].invariant.has_value());
}

TEST(Invariant, FilesAndSectionsFindTheirLoops) {
  const Problem in_order = parse(kTwoLoops, {"1", "2"});
  EXPECT_EQ(value_of_loop(in_order, 0) + value_of_loop(in_order, 1), "12");
  const Problem mixed = parse(kTwoLoops, {"loop 2: 2", "1"});
  EXPECT_EQ(value_of_loop(mixed, 0) + value_of_loop(mixed, 1), "12");
  const Problem shared = parse(kTwoLoops, {"let A = 3\npost c\nloop 2: let B = 2\nB\nloop 1: let B = A\nB"});
  EXPECT_EQ(value_of_loop(shared, 0) + value_of_loop(shared, 1), "(Let (Let 3))(Let 2)");
  EXPECT_EQ(tree(shared.loops[0].invariant->post) + tree(shared.loops[1].invariant->post), "nullc");
  EXPECT_THAT(error_in(kTwoLoops, {"1", "loop 1: 2"}), HasSubstr("loop 1 already has"));
  EXPECT_THAT(error_in(kTwoLoops, {"1", "2", "3"}), HasSubstr("no loop is left"));
}

TEST(Invariant, PostNeedsTheLoopThatEndsTheProgram) {
  for (const char* program : {kTwoLoops, "while (x > 0) {} skip", "if (x > 0) { while (x > 0) {} }"}) {
    for (const char* text : {"post x\n1", "post x\nloop 1: 1", "loop 1: post x\n1"}) {
      EXPECT_THAT(error_in(program, {text}), HasSubstr("a loop that ends the program")) << program << text;
    }
  }
}

TEST(InvariantError, SeriesStayOutOfScalarPlaces) {
  for (const std::string series : {"C", "REJECT", "post", "L"}) {
    for (std::string text :
         {"case #>0: 1", "[#=0]", "2^#", "sum(k,#,1,1)", "prod(k,0,#,1)", "#!", "binom(#,1)", "binom(1,#)",
          "#%2", "2%#", "assume #>0", "rank 1+#", "min(#,1)"}) {
      text.replace(text.find('#'), 1, series);
      EXPECT_THAT(error_in(kOneLoop, {"let L = 1 + C\n" + text}), HasSubstr("cannot occur in")) << text;
    }
  }
}

TEST(InvariantError, NamesTheSlip) {
  expect_reports({{"", "has no cases"},
                  {"let A = 1\n-A", "unknown name `A`"},
                  {"post c\n-x", "continues the line before"},
                  {"case x = 1: C^c\nC/2", "continue this one with an operator"},
                  {"case x = 1: C +\notherwise: 1", "found `otherwise`"},
                  {"case x = 1 C", "expected `:`"},
                  {"otherwise: 1\ncase x = 0: 2", "never reached"},
                  {"otherwize: 1", "did you mean `otherwise`?"},
                  {"FLIP", "did you mean `flips`?"},
                  {"C^{c}", "round brackets"},
                  {"2 C", "`2*C`"},
                  {"C(1 - C)", "a product needs `*`"},
                  {"e^C", "write `exp(...)`"},
                  {"fix(T, 2^T)", "cannot occur in an exponent"},
                  {"fix(T, 2^fix(U, U*T))", "`T` is a series"},
                  {"2 * inf", "`inf` can only be"},
                  {"let A = inf\nA", "`inf` can only be"},
                  {"prod(k, 0, inf, 1)", "`inf` can only be"},
                  {"let A = x\nassume A > 0\n1", "`A` contains a variable"},
                  {"let x = 1\n1", "is taken"},
                  {"unknown p\n1", "a parameter of the program"},
                  {"unknown C\n1", "is an indeterminate"},
                  {"post 2*post\n1", "its own definition"},
                  {"post 1\npost 2\n1", "given twice"},
                  {"loop 2: 1", "there is no loop `2`"},
                  {"1\nloop 1: 1", "belongs to no loop"},
                  {"x := 0", "name the file `*.pgcl`"},
                  {"x'1", "unexpected character `'`"}},
                 [](const std::string& text) { parse(kOneLoop, {text}); });
}

Problem with_program(const std::string& text) {
  return parse_problem({"p.pgcl", "nat x, c; rparam p, q; while (x > 0) { {} [p] {} }"}, {{"i.pgcl", text}});
}

TEST(InvariantProgram, SharesVariablesByNameAndHidesTheRest) {
  for (const std::string declarations : {"", "nat t, c, x;"}) {
    const Problem problem = with_program(declarations + "t := x; c := t ?Pr[t = 0] !Print");
    EXPECT_EQ(outline(problem, *problem.loops[0].invariant->program),
              "loop1.t := x; c := loop1.t; loop1.t := 0");
    EXPECT_TRUE(problem.variables.at(2).hidden);
    EXPECT_TRUE(problem.queries.empty());
  }
}

TEST(InvariantProgram, ParametersThatOnlyItUsesAreUnknown) {
  const Problem problem = with_program("rparam r, q, p, idle; loop(2) { {} [p*q*r] {} }");
  std::string unknown;
  for (const Parameter& parameter : problem.parameters) unknown += parameter.unknown ? parameter.name : "-";
  EXPECT_EQ(unknown, "-qr-");
}

TEST(InvariantProgram, IsChecked) {
  expect_reports({{"skip; while (x > 0) {}", "i.pgcl:1:7: a program that stands for an invariant cannot"},
                  {"rparam x", "another kind of name"},
                  {"!Print x := 1", "queries come after"}},
                 [](const std::string& text) { with_program(text); });
}

}  // namespace
}  // namespace pgf::testing_frontend
