// A short campaign. scripts/campaign runs the long one.
#include <gtest/gtest.h>

#include <fstream>
#include <map>

#include "tests/campaign/harness/forgery.hpp"
#include "tests/campaign/harness/trial.hpp"

namespace pgf::campaign {
namespace {

TEST(Campaign, RandomCasesGetVerdictsThatTheReferenceConfirms) {
  std::map<std::string, int> confirmed;
  for (int seed = 1; seed <= 200; ++seed) {
    Random random(seed);
    const Case given = random_case(random, "quick");
    const Finding finding = try_case(given);
    EXPECT_FALSE(finding.is_failure()) << finding.kind << ": " << finding.what << "\n" << given.line();
    if (finding.kind == "ok") ++confirmed[tokens_of(finding.verdict).at(0)];
  }
  EXPECT_GE(confirmed["verified"], 70);
  EXPECT_GE(confirmed["refuted"], 12);
}

TEST(Campaign, NoForgeryWithAFalseClaimIsValid) {
  std::map<std::string, int> verdicts;
  std::string donor;
  for (int seed = 1; seed <= 60; ++seed) {
    Random random(seed);
    const std::string certificate = verify(random_case(random, "loops").request()).certificate;
    if (certificate.empty()) continue;
    for (int i = 0; i < 12; ++i) {
      const std::string forgery = forged(certificate, donor.empty() ? certificate : donor, random);
      const Finding finding = try_certificate(forgery);
      EXPECT_FALSE(finding.is_failure()) << finding.kind << ": " << finding.what << "\n" << forgery;
      ++verdicts[finding.verdict];
    }
    donor = certificate;
  }
  EXPECT_GE(verdicts["invalid"], 100);
  EXPECT_GE(verdicts["valid"], 10);
}

TEST(Campaign, EarlierFailuresStayFixed) {
  std::ifstream file(PGF_SOURCE_DIR "/tests/campaign/regressions.txt");
  ASSERT_TRUE(file);
  for (std::string line; std::getline(file, line);) {
    if (line.empty() || line[0] == '#') continue;
    const Finding finding = line[0] == '{' ? try_certificate(line) : try_case(Case::parse(line));
    EXPECT_FALSE(finding.is_failure()) << finding.kind << ": " << finding.what << "\n" << line;
    EXPECT_NE(finding.verdict, "error") << finding.what;
  }
}

}  // namespace
}  // namespace pgf::campaign
