#include <unistd.h>

#include "tests/cli/fixture.hpp"

namespace pgf::cli {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

/// Does what the certificate's text says.
CheckReport obey(const CheckRequest& request) {
  const std::string& text = request.certificate;
  if (text == "crash") std::abort();
  if (text == "hang") ::pause();
  if (text == "lines")
    return {.validity = Validity::Valid, .statement = {.lines = {"one\n  two\u2028three"}}};
  if (text == "invalid" || (request.program && request.program->contents != "right"))
    return {.validity = Validity::Invalid, .message = "step 1 fails"};
  return {.validity = text == "trusting" ? Validity::TrustsSolver : Validity::Valid,
          .statement = {.lines = {"the claim"}},
          .latex = request.latex ? "tex" : ""};
}

class CheckCommand : public InFolder {
 protected:
  void SetUp() override {
    InFolder::SetUp();
    for (const char* name : {"valid", "invalid", "trusting", "crash", "hang"}) save(name, name);
  }
};

TEST_F(CheckCommand, PrintsTheClaimOnlyIfItWasChecked) {
  EXPECT_EQ(pgfcheck({"valid"}, obey).out, "valid: valid\n  the claim\n");
  EXPECT_EQ(pgfcheck({"invalid"}, obey).out, "invalid: invalid: step 1 fails\n");
  EXPECT_THAT(pgfcheck({"--json", "valid"}, obey).out, HasSubstr("\"relation\""));
  EXPECT_THAT(pgfcheck({"--json", "invalid"}, obey).out, Not(HasSubstr("\"relation\"")));
}

TEST_F(CheckCommand, ACertificateAddsNoLinesOfItsOwn) {
  save("lines", "lines");
  EXPECT_EQ(pgfcheck({"lines"}, obey).out, "valid: lines\n  one two three\n");
}

TEST_F(CheckCommand, TheWorstResultDecides) {
  EXPECT_EQ(pgfcheck({"valid", "valid"}, obey).code, 0);
  EXPECT_EQ(pgfcheck({"trusting", "valid"}, obey).code, 3);
  EXPECT_EQ(pgfcheck({"trusting", "absent"}, obey).code, 2);
  EXPECT_EQ(pgfcheck({"invalid", "absent", "trusting", "valid"}, obey).code, 1);
  const Printed printed = pgfcheck({"crash", "invalid", "valid"}, obey);
  EXPECT_EQ(printed.code, 4);
  EXPECT_THAT(printed.out, EndsWith("1 of 3 certificates are valid\n"));
}

TEST_F(CheckCommand, AHangIsNotValid) { EXPECT_EQ(pgfcheck({"--timeout", "0.05", "hang"}, obey).code, 3); }

TEST_F(CheckCommand, FoldersAreSearchedAndMustNotBeEmpty) {
  save("my proofs/notes.json", "invalid");
  EXPECT_EQ(pgfcheck({"my proofs"}, obey).code, 2);
  save("my proofs/deep/a.cert.json", "valid");
  const Printed printed = pgfcheck({"--json", "my proofs"}, obey);
  EXPECT_EQ(printed.code, 0);
  EXPECT_THAT(printed.out, HasSubstr("\"certificates\": ["));
}

TEST_F(CheckCommand, PassesTheProgramOn) {
  save("right", "right");
  EXPECT_EQ(pgfcheck({"--program", "right", "valid"}, obey).code, 0);
  EXPECT_EQ(pgfcheck({"--program", "hang", "valid"}, obey).code, 1);
  EXPECT_THAT(pgfcheck({"--program", "absent", "valid"}, obey).err, StartsWith("error: cannot read"));
}

TEST_F(CheckCommand, LatexNeedsOneCheckedCertificateAndSparesIt) {
  EXPECT_EQ(pgfcheck({"--latex", "valid", "valid"}, obey).code, 2);
  EXPECT_EQ(pgfcheck({"--latex", "out", "valid", "trusting"}, obey).code, 2);
  EXPECT_EQ(pgfcheck({"--latex", "out", "invalid"}, obey).code, 1);
  EXPECT_FALSE(listing().contains("out"));
  EXPECT_EQ(pgfcheck({"--latex", "out", "valid"}, obey).code, 0);
  EXPECT_EQ(load("out"), "tex");
}

}  // namespace
}  // namespace pgf::cli
