#include <unistd.h>

#include "cli/suite/results.hpp"
#include "cli/text.hpp"
#include "tests/cli/fixture.hpp"

namespace pgf::cli {
namespace {

using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

Case header(const std::string& text) { return read_header({"dir/a.pgcl", text}, {}); }

TEST(SuiteHeader, ReadsEveryDirective) {
  const Case found = header(
      "\xEF\xBB\xBF// shows: a loop\r\n# Options: -i 'my file.inv' --prove exact\r\n// options: -q 'E[ c "
      "]'\r\n"
      "// Expected running time: prose\r\n// timeout: 7\r\n// EXPECT:\u00A0Verified\r\n"
      "// expect E[c] = 2\r\n// expect Pr[c <= 1] <= 1/2\r\nskip");
  EXPECT_THAT(found.mistakes, IsEmpty());
  EXPECT_EQ(found.shows, "a loop");
  EXPECT_EQ(found.options.limits.seconds, 7);
  EXPECT_TRUE(found.options.request.prove_exact);
  EXPECT_THAT(found.options.invariants, ElementsAre("dir/my file.inv"));
  EXPECT_THAT(found.options.request.queries, ElementsAre("E[ c ]", "Pr[c <= 1]"));
}

TEST(SuiteHeader, MistakesAreNotIgnored) {
  EXPECT_THAT(header("// expect E[c] = 2").mistakes, ElementsAre(HasSubstr("no expected verdict")));
  for (const char* line : {"expect: fault", "expect verified", "expect relatoin: exact", "expect message:",
                           "expect E[c] =", "expect E[c] ~ two", "expect E[c] in [1]", "timeout: soon",
                           "options: --bogus", "options: --latex a.tex", "options: --input x = 1"})
    EXPECT_EQ(header(std::string("// expect: error\n// ") + line).mistakes.size(), 1U) << line;
}

bool meets(const std::string& expectation) {
  const Case test = header("// expect: verified\n// expect " + expectation);
  EXPECT_THAT(test.mistakes, IsEmpty());
  return judge(test, R"({"verdict": "verified", "message": "it holds", "relation": "exact",
    "witness": {"state": {"x": 31, "c": 0}, "mass": "1 - 2/e"},
    "queries": [{"query": "E[a]", "relation": "=", "value": "1/3", "decimal": 0.33333},
                {"query": "E[b]", "relation": "<=", "value": "2", "decimal": 2},
                {"query": "E[c]", "relation": "in", "exact_lower": "499/1000", "exact_upper": "501/1000"},
                {"query": "E[d]", "relation": "in", "exact_lower": "1", "exact_upper": "inf"},
                {"query": "E[f]", "relation": "=", "value": "1 - 1/2^60", "decimal": 1},
                {"query": "E[g]", "relation": "=", "value": "1 - 2/e", "decimal": 0.264},
                {"query": "E[h]", "relation": "=", "value": "inf"},
                {"query": "E[i]", "relation": "=", "value": "11/5", "decimal": 2.2},
                {"query": "Pr[notx = 1]", "relation": "=", "value": "0", "decimal": 0},
                {"query": "E[e]", "relation": "=", "value": "1/p", "provided": "p > 0"}]})")
      .passed();
}

TEST(SuiteJudge, AcceptsWhatWasReported) {
  for (const char* expectation :
       {"relation: exact", "state: c = 0, x = 31", "mass: 1-2/e", "mass: (e - 2)/e", "E[a] = 2/6",
        "E[a] = 0.5 - 1/6", "E[e] = (1 + p)/(p + p^2) provided p > 0", "message: holds", "E[a] = 1 / 3",
        "E[a] ~ 0.333", "E[b] <= 2", "E[c] ~ 0.50", "E[d] in [1, inf]", "E[e] = 1/p provided p > 0",
        "E[f] in [.5, 1e0]", "E[f] in [-2.5E+1, 1.]", "E[g] ~ 0.264241117657115356809", "E[h] in [1, inf]",
        "E[i] ~ 2.1"})
    EXPECT_TRUE(meets(expectation)) << expectation;
}

TEST(SuiteJudge, RejectsNearMisses) {
  for (const char* expectation : {": refuted",
                                  "relation: upper-bound",
                                  "termination: ast",
                                  "obligation: defined",
                                  "state: x = 3",
                                  "mass: 1",
                                  "mass: 1 - 2/f",
                                  "E[a] = 0.33333",
                                  "E[a] = 1/0",
                                  "E[a] = 9^9^9^9",
                                  "E[a] = (",
                                  "E[a] = true",
                                  "E[a] = 1/3 provided p > 0",
                                  "E[e] = 1/p provided p > 1",
                                  "message: fails",
                                  "E[a] = 1/2",
                                  "E[a] ~ 0.335",
                                  "E[b] = 2",
                                  "E[b] ~ 2.0",
                                  "E[c] ~ 0.5000",
                                  "E[d] in [1, 1000]",
                                  "E[e] = 1/p",
                                  "E[f] in [1, 1]",
                                  "E[a] ~ 0.333333333333333319999",
                                  "E[g] ~ 0.264241117657115356819",
                                  "E[h] in [1, 1e300]",
                                  "E[i] = 1 1/5",
                                  "Pr[not x = 1] = 0",
                                  "state: ,",
                                  "E[z] = 0"})
    EXPECT_FALSE(meets(expectation)) << expectation;
}

/// Does what the program's last line says.
Report obey(const Request& request) {
  const std::string& text = request.program.contents;
  if (text.ends_with("crash")) std::abort();
  if (text.ends_with("hang")) ::pause();
  return {.verdict = text.ends_with("bad") ? Verdict::Error : Verdict::Verified, .certificate = "proof"};
}

using Suite = InFolder;

TEST_F(Suite, RunsCasesButNotTheirInvariants) {
  save("my suite/sub dir/a b.pgcl", "// expect: verified\n// options: -i '../the summary.pgcl'\n");
  save("my suite/the summary.pgcl", "skip");
  save("my suite/bad.pgcl", "// expect: error\nbad");
  save("my suite/slow.pgcl", "// expect: unknown\n// timeout: 0.05\nhang");
  const Printed printed = pgfverify({"--suite", "my suite/", "--jobs", "2"}, obey);
  EXPECT_EQ(printed.code, 0);
  EXPECT_THAT(printed.out, HasSubstr("pass  sub dir/a b.pgcl"));
  EXPECT_THAT(printed.out, EndsWith("\n3 passed, 0 failed\n"));
  EXPECT_EQ(listing(), Names{"my suite"});
}

TEST_F(Suite, KeepsTheCertificatesOfVerifiedCases) {
  save("s/sub/a.b.pgcl", "// expect: verified");
  save("s/bad.pgcl", "// expect: error\nbad");
  EXPECT_EQ(pgfverify({"--suite", "s", "--certificates", "out"}, obey).code, 0);
  EXPECT_EQ(load("out/sub/a.b.cert.json"), "proof");
  EXPECT_FALSE(std::filesystem::exists("out/bad.cert.json"));
  EXPECT_EQ(pgfverify({"--suite", "s", "--certificates", "s/bad.pgcl"}, obey).code, 2);
}

TEST_F(Suite, ACaseRunAloneSaysThatItsHeaderIsNotApplied) {
  save("a.pgcl", "// options: --input x=1\nskip");
  EXPECT_THAT(pgfverify({"a.pgcl"}, obey).err, HasSubstr("header: --input x=1"));
  EXPECT_THAT(pgfverify({"a.pgcl", "--input", "x=2"}, obey).err, IsEmpty());
}

TEST_F(Suite, SilenceAndMissingFilesFail) {
  save("s/silent.pgcl", "skip");
  save("s/lost.pgcl", "// expect: error\n// options: -i absent.inv\n");
  const Printed printed = pgfverify({"--suite", "s"}, obey);
  EXPECT_EQ(printed.code, 1);
  EXPECT_THAT(printed.out, EndsWith("\n0 passed, 2 failed\n"));
}

TEST_F(Suite, ACrashSatisfiesNothingAndStopsNoOtherCase) {
  for (const std::string verdict : {"refuted", "error", "unknown"})
    save("s/" + verdict + ".pgcl", "// expect: " + verdict + "\ncrash");
  save("s/z<&>.pgcl", "// expect: verified");
  const Printed printed = pgfverify({"--suite", "s", "--json", "--junit", "junit.xml"}, obey);
  EXPECT_EQ(printed.code, 4);
  EXPECT_THAT(without_spaces(printed.out), HasSubstr(R"("passed":1,"failed":3)"));
  EXPECT_THAT(load("junit.xml"), HasSubstr(R"(tests="4" failures="0" errors="3")"));
  EXPECT_THAT(load("junit.xml"), HasSubstr(R"(name="z&lt;&amp;&gt;.pgcl")"));
}

TEST_F(Suite, NoCasesIsAnErrorAndCasesAreNotOverwritten) {
  EXPECT_EQ(pgfverify({"--suite", "."}, obey).code, 2);
  EXPECT_EQ(pgfverify({"--suite", "absent"}, obey).code, 2);
  save("a.pgcl", "// expect: verified");
  EXPECT_EQ(pgfverify({"--suite", ".", "--junit", "a.pgcl"}, obey).code, 2);
}

TEST_F(Suite, TheLatexTableCompilesAloneAndInAPaper) {
  if (std::system("command -v pdflatex > /dev/null") != 0) GTEST_SKIP() << "pdflatex is not installed";
  const std::string nasty = R"([a_b % {\bad <&> #1 ^~$ é ≤ λ)";
  save("table.tex", suite_latex({{.name = nasty + ".pgcl", .shows = nasty, .answers = {nasty}}}));
  save("paper.tex", R"(\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern,longtable,booktabs}
                       \begin{document}\input{table}\typeout{AFTER THE TABLE}\end{document})");
  EXPECT_EQ(std::system("pdflatex -halt-on-error table.tex < /dev/null > out"), 0) << load("out");
  EXPECT_EQ(std::system("pdflatex -halt-on-error paper.tex < /dev/null > out"), 0) << load("out");
  EXPECT_THAT(load("out"), HasSubstr("AFTER THE TABLE"));
  EXPECT_THAT(load("out"), Not(HasSubstr("Missing character")));
}

}  // namespace
}  // namespace pgf::cli
