// The built programs, run through a shell as a user runs them.
#include <sys/wait.h>

#include <tuple>

#include "tests/cli/fixture.hpp"

namespace pgf::cli {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class Programs : public InFolder {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    save("geo.pgcl", "while (x = 1) { { x := 0 } [1/2] { x := 1 }; c := c + 1 }\n");
    save("geo.inv", "case x = 1: C^c * C / (2 - C)\n");
  }

  static Printed shell(const std::string& command) {
    const std::string line = "PATH='" PGF_PROGRAM_DIR "':$PATH; (" + command + ") > out 2> err";
    const int status = std::system(line.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, load("out"), load("err")};
  }
};

TEST_F(Programs, VerifyThenCheck) {
  const Printed verified = shell("pgfverify -i geo.inv geo.pgcl");
  EXPECT_EQ(verified.code, 0);
  EXPECT_THAT(verified.out, StartsWith("verified"));
  const Printed checked = shell("pgfcheck --program geo.pgcl -i geo.inv geo.cert.json");
  EXPECT_EQ(checked.code, 0);
  EXPECT_THAT(checked.out, StartsWith("valid"));
  EXPECT_EQ(shell("echo skip | pgfcheck --program - geo.cert.json").code, 1);
  EXPECT_EQ(shell("head -c 50 geo.cert.json | pgfcheck -").code, 2);
}

TEST_F(Programs, WorkInAPipeline) {
  EXPECT_EQ(shell("cat geo.pgcl | pgfverify -i geo.inv -o /dev/stdout - | pgfcheck -").code, 0);
}

TEST_F(Programs, AWrongInvariantIsRefuted) {
  const Printed printed = shell("echo 'case x = 1: 0' | pgfverify --json -i - geo.pgcl");
  EXPECT_EQ(printed.code, 1);
  EXPECT_THAT(printed.out, HasSubstr("\"obligation\": \"inductive\""));
}

TEST_F(Programs, ASyntaxErrorNamesItsPlace) {
  save("bad.pgcl", "skip\nx := := 1\n");
  const Printed printed = shell("pgfverify bad.pgcl");
  EXPECT_EQ(printed.code, 2);
  EXPECT_THAT(printed.out, HasSubstr("bad.pgcl:2:6"));
}

TEST_F(Programs, NoRoomOnDiskHarmsNoEarlierCertificate) {
  save("geo.cert.json", "earlier");
  EXPECT_EQ(shell("ulimit -f 0; pgfverify -i geo.inv geo.pgcl").code, 2);
  EXPECT_EQ(load("geo.cert.json"), "earlier");
  EXPECT_EQ(listing(), (Names{"err", "geo.cert.json", "geo.inv", "geo.pgcl", "out"}));
}

TEST_F(Programs, ACertificateMayBeSavedAsUtf16) {
  EXPECT_EQ(shell("pgfverify -i geo.inv -o - geo.pgcl | iconv -f UTF-8 -t UTF-16 | pgfcheck -").code, 0);
}

TEST_F(Programs, SlipsOnTheCommandLineGetAdvice) {
  EXPECT_THAT(shell("pgfverify --invarient geo.inv geo.pgcl").err, HasSubstr("did you mean --invariant?"));
  EXPECT_THAT(shell("pgfverify --bogus geo.pgcl").err, HasSubstr("see --help"));
  EXPECT_THAT(shell("pgfverify .").err, HasSubstr("--suite"));
}

TEST_F(Programs, InputPastALimitIsRefusedOrUnknown) {
  const std::string nested = "x := " + std::string(200000, '(') + "1" + std::string(200000, ')');
  for (const auto& [program, code, cause] :
       {std::tuple{nested.c_str(), 2, "nested deeper"},
        {"x := 9^9^9^9 ?Ex[x]", 3, "bits"},
        {"loop(10^12) { { x := x + 1 } [1/(x + 2)] { skip } } ?Ex[x]", 3, "repetitions"}}) {
    save("big.pgcl", program);
    const Printed printed = shell("pgfverify big.pgcl");
    EXPECT_EQ(printed.code, code) << cause;
    EXPECT_THAT(printed.out, HasSubstr(cause));
  }
}

TEST_F(Programs, RunASuite) {
  save("geo.pgcl",
       "// options: -i geo.inv --input x=1 --prove exact\n// expect: verified\n// expect E[c] = 2\n" +
           load("geo.pgcl"));
  const Printed printed = shell("pgfverify --suite .");
  EXPECT_EQ(printed.code, 0) << printed.out;
}

}  // namespace
}  // namespace pgf::cli
