#include <unistd.h>

#include <csignal>
#include <list>

#include "cli/text.hpp"
#include "tests/cli/fixture.hpp"

namespace pgf::cli {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

Report verified(const Request& /*request*/ = {}) {
  return {.verdict = Verdict::Verified, .message = "it holds", .claim = Claim{}, .certificate = "proof"};
}

[[noreturn]] Report hang(const Request& /*request*/ = {}) {
  while (true) ::pause();
}

class VerifyCommand : public InFolder {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    save("in/my prog.pgcl", "skip");
  }

  static Printed run(Arguments arguments, const Verifier& verifier = verified) {
    arguments.emplace_back("in/my prog.pgcl");
    return pgfverify(arguments, verifier);
  }
};

TEST_F(VerifyCommand, TheCertificateGoesToTheCurrentFolder) {
  const Printed printed = run({});
  EXPECT_EQ(printed.code, 0);
  EXPECT_EQ(printed.out, "verified: it holds\ncertificate: my prog.cert.json\n");
  EXPECT_EQ(load("my prog.cert.json"), "proof");
}

TEST_F(VerifyCommand, OnlyVerifiedWritesACertificate) {
  for (const auto& expected : {std::pair{Verdict::Refuted, 1}, {Verdict::Error, 2}, {Verdict::Unknown, 3}}) {
    const Printed printed = run({}, [&](const Request&) {
      Report report = verified();
      report.verdict = expected.first;
      return report;
    });
    EXPECT_EQ(printed.code, expected.second);
    EXPECT_THAT(printed.out, Not(HasSubstr("certificate")));
  }
  EXPECT_EQ(run({"--no-certificate"}).code, 0);
  EXPECT_EQ(listing(), Names{"in"});
}

TEST_F(VerifyCommand, OptionsReachTheRequest) {
  save("a.inv", "A");
  save("b.inv", "B");
  const auto echo = [](const Request& r) {
    const bool flags = r.prove_exact && !r.prove_ast && r.prove_non_ast && r.trust_solver && r.trace;
    return Report{.message =
                      join({r.program.contents, r.invariants.at(0).contents, r.invariants.at(1).contents,
                            r.input, r.parameters.at(0), r.assumptions.at(0), join(r.queries, ";"),
                            r.precision, std::to_string(r.timeout_seconds), flags ? "flags" : ""},
                           "|")};
  };
  EXPECT_EQ(run({"-i",
                 "a.inv",
                 "--invariant=b.inv",
                 "--prove",
                 "exact",
                 "--prove",
                 "non-ast",
                 "--input",
                 "x=3",
                 "--param",
                 "p=1/3",
                 "--assume",
                 "-p < 0",
                 "-q",
                 "E[c]",
                 "--query",
                 "mass",
                 "--precision",
                 "0.1",
                 "--timeout",
                 "5",
                 "--trust-solver",
                 "--trace"},
                echo)
                .out,
            "unknown: skip|A|B|x=3|p=1/3|-p < 0|E[c];mass|0.1|4.500000|flags\n");
}

TEST_F(VerifyCommand, UsageErrorsAreExitTwoAndJsonIfAsked) {
  for (Arguments arguments : std::vector<Arguments>{{"--frobnicate"},
                                                    {"--prove", "all"},
                                                    {"--timeout", "0"},
                                                    {"--timeout", "nan"},
                                                    {"--timeout", "0,5"},
                                                    {"--memory", "-1"},
                                                    {"--jobs", "2"},
                                                    {"--suite", "in"},
                                                    {"-o", "a", "--no-certificate"},
                                                    {"-o", ""},
                                                    {"-i", "absent"},
                                                    {"second.pgcl"},
                                                    {"-i", "-", "-i", "-"},
                                                    {"-o", "in/my prog.pgcl"},
                                                    {"-o", "a", "--latex", "a"},
                                                    {"-o", "absent/a"}}) {
    SCOPED_TRACE(join(arguments, " "));
    EXPECT_THAT(run(arguments).err, StartsWith("error: "));
    arguments.emplace_back("--json");
    const Printed printed = run(arguments);
    EXPECT_EQ(printed.code, 2);
    EXPECT_THAT(printed.out, StartsWith("{\n  \"verdict\": \"error\""));
  }
  EXPECT_EQ(load("in/my prog.pgcl"), "skip");
  EXPECT_EQ(listing(), Names{"in"});
}

TEST_F(VerifyCommand, WritesEachRequestedFile) {
  const auto verifier = [](const Request& request) {
    Report report = verified();
    report.found_invariant = "found";
    if (request.latex) report.latex = "tex";
    if (request.smt2) report.smt2 = {{"1.smt2", "(check-sat)"}};
    if (request.histograms) report.histograms = {{"c", {0.5}, {}}};
    return report;
  };
  EXPECT_EQ(run({"--latex", "l", "--smt2", "d/e", "--plot", "p", "--emit-invariant", "i"}, verifier).code, 0);
  EXPECT_EQ(load("l"), "tex");
  EXPECT_EQ(load("d/e/1.smt2"), "(check-sat)");
  EXPECT_EQ(load("i"), "found");
  EXPECT_THAT(load("p"), HasSubstr("<svg"));
  EXPECT_THAT(run({"--latex", "none"}).err, HasSubstr("'none' was not written"));
}

TEST_F(VerifyCommand, AFileOnStandardOutputHasItToItself) {
  const Printed printed = run({"-o", "-"});
  EXPECT_EQ(printed.out, "proof");
  EXPECT_THAT(printed.err, StartsWith("verified"));
}

TEST_F(VerifyCommand, AHangIsUnknown) {
  const Printed printed = run({"--timeout", "0.05"}, hang);
  EXPECT_EQ(printed.code, 3);
  EXPECT_THAT(printed.out, StartsWith("unknown: out of time"));
}

TEST_F(VerifyCommand, AtALimitTheInterimResultCounts) {
  const Printed printed = run({}, [](const Request& request) -> Report {
    Report report = verified();
    report.certificate = std::string(300000, 'p');  // More than a pipe holds.
    request.on_interim(report);
    throw std::bad_alloc();
  });
  EXPECT_EQ(printed.code, 0);
  EXPECT_THAT(printed.err, HasSubstr("limit"));
  EXPECT_EQ(load("my prog.cert.json"), std::string(300000, 'p'));
}

TEST_F(VerifyCommand, GrowingPastTheMemoryLimitIsUnknown) {
  const Printed printed = run({"--memory", "50"}, [](const Request&) {
    const std::list<std::string> blocks(80, std::string(1U << 20U, 'x'));
    return hang();
  });
  EXPECT_EQ(printed.code, 3);
  EXPECT_THAT(printed.out, StartsWith("unknown: out of memory"));
}

#ifndef PGF_SANITIZE  // The sanitizers stop the process at such an allocation.
TEST_F(VerifyCommand, AbortingAfterAFailedAllocationIsUnknown) {
  const Printed printed = run({"--memory", "50"}, [](const Request&) {
    void* volatile block = std::malloc(std::size_t{2} << 30U);
    if (block == nullptr) std::abort();
    return verified();
  });
  EXPECT_EQ(printed.code, 3);
  EXPECT_THAT(printed.out, StartsWith("unknown: out of memory"));
}
#endif

TEST_F(VerifyCommand, ACrashIsAFaultEvenAfterAnInterimResult) {
  const std::vector<std::function<void()>> crashes{[] { std::abort(); }, [] { std::raise(SIGSEGV); },
                                                   [] { std::_Exit(0); },
                                                   [] { throw std::logic_error("bug"); }};
  for (const auto& crash : crashes) {
    const Printed printed = run({"--json"}, [&](const Request& request) {
      request.on_interim(verified());
      crash();
      return verified();
    });
    EXPECT_EQ(printed.code, 4);
    EXPECT_THAT(printed.out, StartsWith("{\n  \"verdict\": \"fault\""));
  }
  EXPECT_EQ(listing(), Names{"in"});
}

int descend(int depth) {
  volatile char frame[4096] = {};
  return depth == 0 ? 0 : descend(depth - 1) + frame[depth % 4096];
}

TEST_F(VerifyCommand, DeepRecursionHasRoom) {
  EXPECT_EQ(run({}, [](const Request&) { return descend(8000) == 0 ? verified() : Report{}; }).code, 0);
}

TEST_F(VerifyCommand, TheManualsNameEveryOption) {
  for (const auto& [help, page] : {std::pair{verify_help(), "pgfverify.1"}, {check_help(), "pgfcheck.1"}}) {
    std::string man = load(std::string(PGF_SOURCE_DIR "/man/") + page);
    std::erase(man, '\\');
    const std::string docs = load(PGF_SOURCE_DIR "/docs/command-line.md");
    std::istringstream words(help);
    for (std::string word; words >> word;) {
      if (!word.starts_with("--")) continue;
      EXPECT_NE(man.find(word), std::string::npos) << word << " in " << page;
      EXPECT_NE(docs.find(word), std::string::npos) << word;
    }
  }
}

TEST_F(VerifyCommand, HelpAndVersionNeedNoProgram) {
  EXPECT_THAT(pgfverify({"--help"}, hang).out, HasSubstr("Examples:"));
  EXPECT_THAT(pgfverify({"--version"}, hang).out, StartsWith("pgfverify 9.9\n"));
  EXPECT_EQ(pgfverify({}, hang).code, 2);
}

}  // namespace
}  // namespace pgf::cli
