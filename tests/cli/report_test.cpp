#include <gmock/gmock.h>

#include <limits>

#include "cli/plot.hpp"
#include "cli/report_json.hpp"
#include "cli/report_text.hpp"
#include "cli/text.hpp"

namespace pgf::cli {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

Report rich_report() {
  using Kind = Answer::Kind;
  const Claim claim{
      .relation = Relation::Exact,
      .termination = Termination::NonAst,
      .witness = Witness{{{"x", "3"}}, {{"p", "1/3"}}, "1 - 2/e", 0.25},
      .answers = {{.query = "E[c]", .kind = Kind::Equal, .value = "2", .decimal = 2},
                  {.query = "E[d]",
                   .kind = Kind::AtMost,
                   .value = "1/p",
                   .provided = "p > 0",
                   .elsewhere = {{"", "inf"}}},
                  {.query = "E[x]", .kind = Kind::Interval, .lower = 0.1234567890123, .upper = kInfinity},
                  {.query = "mass", .reason = "too hard"}}};
  return {.message = "it holds", .claim = claim, .statement = {{"a fact"}, "0 <= p <= 1"}};
}

Report refutation() {
  return {.message = "no",
          .details = {"a hint"},
          .counterexample = Counterexample{
              "inductive", 1, {{"x", "1"}, {"c", "99999999999999999999"}}, {}, "C", "1/2", "0", {}}};
}

TEST(ReportText, GivesTheVerdictThenTheClaim) {
  EXPECT_EQ(report_text(rich_report(), ExitCode::Success, "a.cert.json", false), R"(verified: it holds
  a fact
  parameters: 0 <= p <= 1
  witness: from x = 3 with p = 1/3, the terminating mass is at most 1 - 2/e (about 0.25)
  E[c] = 2
  E[d] <= 1/p, provided p > 0
  E[d] <= inf, otherwise
  E[x] in [0.1234567890123, inf]
  mass is unknown: too hard
certificate: a.cert.json
)");
}

TEST(ReportText, ShowsACounterexample) {
  EXPECT_EQ(report_text(refutation(), ExitCode::Refuted, "", false), R"(refuted: no
  obligation: inductive (loop 1)
  state: x = 1, c = 99999999999999999999
  monomial: C
  needed: 1/2
  given: 0
  a hint
)");
}

TEST(ReportText, ColoursTheVerdict) {
  EXPECT_EQ(report_text({.message = "m"}, ExitCode::Unknown, "", true), "\x1b[1;33munknown\x1b[0m: m\n");
}

TEST(ReportJson, HasTheKeysOfAClaim) {
  EXPECT_EQ(without_spaces(report_json(rich_report(), ExitCode::Success, "a.cert.json")), without_spaces(R"(
    {"verdict": "verified", "message": "it holds", "relation": "exact", "termination": "non-ast",
     "statement": ["a fact"], "parameter_range": "0 <= p <= 1",
     "witness": {"state": {"x": 3}, "parameters": {"p": "1/3"}, "mass": "1 - 2/e", "decimal": 0.25},
     "queries": [
       {"query": "E[c]", "relation": "=", "value": "2", "decimal": 2.0},
       {"query": "E[d]", "relation": "<=", "value": "1/p", "decimal": null, "provided": "p > 0",
        "elsewhere": [{"value": "inf"}]},
       {"query": "E[x]", "relation": "in", "decimal": null, "lower": 0.1234567890123, "upper": null},
       {"query": "mass", "relation": "unknown", "decimal": null, "reason": "too hard"}],
     "trusted_steps": 0, "certificate": "a.cert.json"})"));
}

TEST(ReportJson, KeepsLargeStatesExact) {
  EXPECT_EQ(without_spaces(report_json(refutation(), ExitCode::Refuted, "")), without_spaces(R"(
    {"verdict": "refuted", "message": "no",
     "counterexample": {"obligation": "inductive", "loop": 1, "state": {"x": 1, "c": "99999999999999999999"},
                        "parameters": {}, "monomial": "C", "needed": "1/2", "given": "0"},
     "details": ["a hint"]})"));
}

TEST(ReportJson, SurvivesANameThatIsNotUtf8) {
  EXPECT_THAT(report_json({.message = "caf\xE9.pgcl"}, ExitCode::Error, ""), HasSubstr("caf\uFFFD.pgcl"));
}

TEST(ReportText, ShowsNoSpaceWhereTheParserReadsNone) {
  EXPECT_EQ(on_one_line("Pr[x!\u200B=1] = 1\u200D2"), "Pr[x!=1] = 12");
  EXPECT_EQ(on_one_line(std::string({'1', 0, '2'})), "1\uFFFD2");
  EXPECT_EQ(on_one_line("x!\u200A\n=1"), "x! =1");
}

TEST(Plot, TextBarsAreToScale) {
  EXPECT_EQ(histogram_text({"c", {0, 0.5, 0.05}, {}}), "distribution of c:\n  0  0.000000\n  1  0.500000  " +
                                                           std::string(40, '#') + "\n  2  0.050000  ####\n");
  EXPECT_THAT(histogram_text({"c", {1, 0.1}, {1, 0.05}}), HasSubstr("0.050000 to 0.100000  ##--\n"));
}

TEST(Plot, BoundsAreRoundedOutward) {
  const Histogram thirds{"c", {1.0 / 3, 2.0 / 3, 1e-9 / 3}, {1.0 / 3, 2.0 / 3, 0}};
  for (const char* range : {"0.333333 to 0.333334", "0.666666 to 0.666667", "0.000000 to 0.000001"})
    EXPECT_THAT(histogram_text(thirds), HasSubstr(range));
  for (const char* bound : {"≥ 0.333333<", "≤ 0.333334<", "≥ 0.666666<", "≤ 0.666667<", "≤ 3.33334e-10<"})
    EXPECT_THAT(histograms_svg({thirds}), HasSubstr(bound));
}

TEST(Plot, SvgEscapesNamesAndLabelsBounds) {
  const std::string svg = histograms_svg({{"a<b&", {0.5, 0.5}, {0.5, 0.25}}});
  EXPECT_THAT(svg, HasSubstr("final value of a&lt;b&amp;"));
  EXPECT_THAT(svg, Not(HasSubstr("a<b")));
  EXPECT_THAT(svg, HasSubstr("upper bound"));
  EXPECT_THAT(histograms_svg({{"c", {1}, {}}}), Not(HasSubstr("upper bound")));
}

TEST(Plot, SvgCoordinatesStayFinite) {
  const std::string svg = histograms_svg({{"a", {}, {}}, {"b", {0, 0}, {}}, {"c", {kInfinity}, {0}}});
  EXPECT_THAT(svg, StartsWith("<?xml"));
  EXPECT_THAT(svg, Not(testing::ContainsRegex("[\"ML-](nan|inf)")));
}

}  // namespace
}  // namespace pgf::cli
