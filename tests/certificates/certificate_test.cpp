// Whole certificates: those of the real prover with one part changed, stored ones, and malformed ones.
#include <nlohmann/json.hpp>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "pgfverify/check.hpp"
#include "pgfverify/verify.hpp"
#include "tests/semantics/scene.hpp"

namespace pgf {
namespace {

using Json = nlohmann::ordered_json;
using testing::HasSubstr;

const std::string kProgram = "while (x = 1) { {x := 0} [1/2] {x := 1}; c := c + 1 }";
const std::string kInvariant = "case x = 1: C^c*C/(2 - C)";
const std::string kWalk = "while (x > 0) { {x := x - 1} [1/3] {x := x + 1} }";

const Request kGeometric{
    .program = {"p", kProgram}, .invariants = {{"i", kInvariant}}, .input = "x=1", .queries = {"E[c]"}};
const Request kLoose{
    .program = {"p", kProgram}, .invariants = {{"i", "case x = 1: 2*C^c*C/(2 - C)"}}, .queries = {"mass"}};
const Request kEscaping{.program = {"p", kWalk}, .invariants = {{"i", "1/2^x"}}};
const Request kChain{
    .program = {"p", "while (x*y < 6) { {x := (x*x + y + 1) % 5} [1/2] {y := (y*y + x) % 7}; c := c + 1 }"},
    .queries = {"E[c]"}};

std::string certificate_for(const Request& request) {
  const Report report = verify(request);
  EXPECT_EQ(report.verdict, Verdict::Verified) << report.message;
  return report.certificate;
}

struct Change : Named {
  Request request;
  std::string pointer;
  std::string value;  ///< JSON.
  Validity validity = Validity::Invalid;
  std::string message;
};

constexpr Validity kInvalid = Validity::Invalid;
constexpr Validity kUnreadable = Validity::Unreadable;

const std::vector<Change> kChanges = {
    {{"Nothing"}, kGeometric, "/version", "1", Validity::Valid, "establishes"},
    {{"Program"},
     kGeometric,
     "/program",
     R"("while (x = 1) { {x := 0} [1/3] {x := 1}; c := c + 1 }")",
     kInvalid,
     "inductive"},
    {{"ProgramWithAbort"}, kGeometric, "/program", "\"abort; " + kProgram + "\"", kInvalid, "termination"},
    {{"ProgramWithAnotherLoop"},
     kLoose,
     "/program",
     "\"" + kProgram + kProgram + "\"",
     kInvalid,
     "proofs for 2 loops"},
    {{"Invariant"}, kGeometric, "/invariants/0", R"j("case x = 1: C^c*C/(3 - C)")j", kInvalid, "loop 1"},
    {{"InvariantWithoutProof"}, kLoose, "/proof/loops/0", "{}", kInvalid, "exactly if the loop has one"},
    {{"Relation"}, kLoose, "/claim/relation", R"("exact")", kInvalid, "not proved"},
    {{"Termination"}, kEscaping, "/claim", R"({"termination": "ast"})", kInvalid, "termination"},
    {{"NonTermination"}, kGeometric, "/claim/termination", R"("non-ast")", kInvalid, "witness"},
    {{"Witness"}, kEscaping, "/claim/witness/state/x", R"("0")", kInvalid, "a mass below"},
    {{"WitnessWithoutStep"}, kEscaping, "/proof/termination", "[]", kInvalid, "one step"},
    {{"Input"}, kGeometric, "/claim/input", R"("x=1,c=1")", kInvalid, "expected the value 3"},
    {{"Answer"}, kGeometric, "/claim/queries/0/value", R"("3")", kInvalid, "expected the value 2"},
    {{"FiniteAnswerAsInf"}, kGeometric, "/claim/queries/0/value", R"("inf")", kInvalid, "found inf"},
    {{"TextWhereNoCaseReadsIt"},
     kGeometric,
     "/claim/queries/0/elsewhere",
     R"([{"provided": "1 < 0", "value": "7. The program is fair"}])",
     kInvalid,
     ""},
    {{"AnswerWithComment"}, kGeometric, "/claim/queries/0/value", R"("2//3")", kInvalid, "a comment"},
    {{"AnswerWithPost"}, kGeometric, "/claim/queries/0/value", R"("2*post")", kInvalid, "without `post`"},
    {{"QueryWithComment"}, kGeometric, "/claim/queries/0/query", R"("E[c] # = 7")", kInvalid, "a comment"},
    {{"InputWithComment"}, kGeometric, "/claim/input", R"("x=1//2")", kInvalid, "a comment"},
    {{"IntervalWithoutAnswer"}, kLoose, "/proof/intervals", R"([{"answer": 5}])", kInvalid, "does not have"},
    {{"AnswerRelation"}, kLoose, "/claim/queries/0/relation", R"("=")", kInvalid, "says more"},
    {{"AnswerWithoutProof"}, kGeometric, "/proof/queries/0/answers", "[]", kInvalid, "has no proof"},
    {{"AnswerWithInterval"}, kGeometric, "/claim/queries/0/exact_lower", R"("7")", kInvalid, "interval"},
    {{"ProofWithoutAnswer"}, kGeometric, "/claim/queries", "[]", kInvalid, "does not have"},
    {{"ChainForEveryStart"}, kChain, "/claim/only_for_start", "false", kInvalid, "one start only"},
    {{"NegativeMoments"}, kChain, "/proof/queries/0/moments", "-1", kUnreadable, "a count"},
    {{"MomentsThatWrapAround"},
     kChain,
     "/proof/queries/0/moments",
     "18446744073709551615",
     kUnreadable,
     "a count"},
    {{"Format"}, kLoose, "/format", R"("other")", kUnreadable, "not a pgfverify certificate"},
    {{"NotAnObject"}, kLoose, "", "[]", kUnreadable, "not a pgfverify certificate"},
    {{"Version"}, kLoose, "/version", "2", kUnreadable, "format version 1"},
    {{"UnknownKey"}, kLoose, "/claim/exact", "true", kUnreadable, "only the keys"},
    {{"UnknownOuterKey"}, kLoose, "/exact", "true", kUnreadable, "only the keys"},
    {{"UnknownName"}, kLoose, "/claim/relation", R"("lower-bound")", kUnreadable, "a name such as"},
    {{"ListForObject"}, kLoose, "/claim", "[]", kUnreadable, "an object"},
    {{"ListForState"}, kEscaping, "/claim/witness/state", "[]", kUnreadable, "an object"},
    {{"ObjectForList"}, kLoose, "/claim/queries", "{}", kUnreadable, "a list"},
    {{"DeepNesting"},
     kLoose,
     "/claim",
     std::string(700, '[') + std::string(700, ']'),
     kUnreadable,
     "too deeply"},
};

PGF_TABLE_TEST(Changed, Change, kChanges) {
  Json certificate = Json::parse(certificate_for(row.request));
  certificate[Json::json_pointer(row.pointer)] = Json::parse(row.value);
  const CheckReport report = check({certificate.dump()});
  EXPECT_EQ(report.validity, row.validity);
  EXPECT_THAT(report.message, HasSubstr(row.message));
}

struct IntervalChange : Named {
  std::vector<std::pair<std::string, Json>> edits;
  std::string message;
};

const std::string kAnswer = "/claim/queries/0";
const std::string kEnclosures = "/proof/intervals/0/enclosures";

const std::vector<IntervalChange> kIntervalChanges = {
    {{"Nothing"}, {}, "establishes"},
    {{"LongState"}, {{kEnclosures + "/0/rows/0/state", "1 1"}}, "expected 1 numbers"},
    {{"LongMonomial"}, {{kEnclosures + "/0/monomials/0/1", 0}}, "an exponent for each fold"},
    {{"HighMonomial"}, {{kEnclosures + "/0/monomials/0/0", 65}}, "from 0 to 64"},
    {{"ExtraRemainder"},
     {{kEnclosures + "/0/remainders/0/bound", "0"}, {kEnclosures + "/0/remainders/1/bound", "0"}},
     "a remainder for each loop"},
    {{"UnboundedRejection"}, {{kEnclosures + "/1/upper", "inf"}}, "rejection below 1"},
    {{"Decimal"}, {{kAnswer + "/decimal", 7}}, "says something else"},
    {{"Elsewhere"}, {{kAnswer + "/elsewhere/0/value", "7"}}, "says something else"},
    {{"Series"}, {{kAnswer + "/query", "pgf"}, {kEnclosures, Json::array()}}, "about a number"},
    {{"NegativeValue"}, {{kAnswer + "/query", "E[log(1/2)]"}}, "is negative"},
    {{"InsideARepetition"},
     {{"/program", "loop(2) { x := 1; while (x > 0) { x := 0 } }; observe(true)"}},
     "inside loop(n)"},
};

PGF_TABLE_TEST(ChangedInterval, IntervalChange, kIntervalChanges) {
  Json certificate = Json::parse(R"j({"format": "pgfverify-certificate", "version": 1,
    "program": "x := 1; while (x > 0) { x := 0 }; observe(true)", "invariants": [],
    "claim": {"queries": [
      {"query": "E[x]", "relation": "in", "exact_lower": "0", "exact_upper": "0", "lower": 0, "upper": 0}]},
    "proof": {"loops": [{}], "intervals": [{"answer": 0}]}})j");
  const Json zero = Json::parse(R"({"lower": "0", "upper": "0", "folds": [{"variable": "x", "from": 5}],
    "monomials": [[0]], "rows": [{"state": "1", "lower": "0", "upper": "0"}], "cases": [{"step": "leaf"}]})");
  certificate[Json::json_pointer(kEnclosures)] = {zero, zero};
  for (const auto& [pointer, value] : row.edits) certificate[Json::json_pointer(pointer)] = value;
  const CheckReport report = check({certificate.dump()});
  EXPECT_EQ(report.validity, row.edits.empty() ? Validity::Valid : kInvalid);
  EXPECT_THAT(report.message, HasSubstr(row.message));
}

TEST(Certificate, IsAboutTheGivenFiles) {
  const std::string text = certificate_for(kGeometric);
  const auto validity = [&](const std::string& program, const std::vector<File>& invariants) {
    return check({text, File{"p", program}, invariants}).validity;
  };
  EXPECT_EQ(validity(kProgram + "\r\n", {{"i", kInvariant}}), Validity::Valid);
  EXPECT_EQ(validity(kWalk, {}), kInvalid);
  EXPECT_EQ(validity(kProgram, {{"i", "0"}}), kInvalid);
  EXPECT_EQ(validity(kProgram, {{"i.pgcl", kInvariant}}), kInvalid);
  EXPECT_EQ(validity(kProgram, {{"i", kInvariant}, {"j", kInvariant}}), kInvalid);
}

TEST(Certificate, HasTheSameBytesWhateverRanBefore) {
  std::vector<std::string> first;
  const std::vector<Request> requests = {kGeometric, kLoose, kEscaping, kChain};
  std::ranges::transform(requests, std::back_inserter(first), certificate_for);
  for (std::size_t i = requests.size(); i-- > 0;) EXPECT_EQ(certificate_for(requests[i]), first[i]);
}

TEST(Certificate, DoesNotClaimAChainThatNothingExplores) {
  const CheckReport report = check({R"({"format": "pgfverify-certificate", "version": 1,
    "program": "while (true) { x := x + 1 }", "invariants": [],
    "claim": {"relation": "exact", "only_for_start": true}, "proof": {"loops": [{"method": "chain"}]}})"});
  EXPECT_EQ(report.validity, kInvalid);
  EXPECT_THAT(report.message, HasSubstr("no proof runs"));
}

TEST(Certificate, DoesNotExploreMoreStatesThanItSolves) {
  Json certificate = Json::parse(certificate_for(kChain));
  certificate["program"] = "while (x*y < 6) { {x := 2*x + 1} [1/2] {x := 6; y := 1}; c := c + 1 }";
  certificate["claim"].erase("termination");
  certificate["proof"].erase("termination");
  certificate["proof"]["loops"][0] = {{"method", "chain"}, {"counters", {"c"}}};
  EXPECT_THAT(check({certificate.dump()}).message, HasSubstr("more states than any solution"));
}

TEST(Certificate, IsNotTrueForLackOfStates) {
  Json certificate = Json::parse(R"({"format": "pgfverify-certificate", "version": 1, "invariants": ["0"],
    "claim": {}, "proof": {"loops": [
      {"method": "invariant", "nonnegative": [{"step": "leaf"}], "inductive": [{"step": "leaf"}]}]}})");
  for (const auto& [range, message] :
       Valuation{{"[1/3, 2/3]", "is empty"}, {"[sqrt(2), sqrt(3)]", "irrational"}}) {
    certificate["program"] = "nat x " + range + "; while (x > 0) { skip }";
    const CheckReport report = check({certificate.dump()});
    EXPECT_NE(report.validity, Validity::Valid);
    EXPECT_THAT(report.message, HasSubstr(message));
  }
}

TEST(Certificate, GivesEachKeyOnce) {
  std::string text = certificate_for(kLoose);
  text.insert(text.find('{') + 1, R"("claim": {"relation": "exact"},)");
  const CheckReport report = check({text});
  EXPECT_EQ(report.validity, kUnreadable);
  EXPECT_THAT(report.message, HasSubstr("given twice"));
}

TEST(Certificate, StatesEachAssumption) {
  // Both conditions read "a <= 1/2".
  const Report report = verify(
      {.program = {"p",
                   "rparam p; rparam q; nat x; nat y; while (x > 0) { x := 0 }; while (y > 0) { y := 0 }"},
       .invariants = {{"i", "let a = p\nassume a <= 1/2\nloop 1:\ncase x > 0: Y^y"},
                      {"j", "let a = q\nassume a <= 1/2\nloop 2:\ncase y > 0: X^x"}}});
  ASSERT_EQ(report.verdict, Verdict::Verified) << report.message;
  EXPECT_THAT(report.statement.parameter_range, testing::AllOf(HasSubstr("p <= 1/2"), HasSubstr("q <= 1/2")));
}

TEST(Certificate, SaysHowAConditionThatMayDivideByZeroIsRead) {
  const Report report =
      verify({.program = {"p", "rparam p; nat x; x := 1"}, .assumptions = {"1/p > 2 || p = 0"}});
  EXPECT_THAT(report.statement.parameter_range, HasSubstr("false if that divides by zero"));
}

TEST(Certificate, SaysWhereABoundOnTheRoundsHolds) {
  const Report report = verify({.program = {"p", "while (x > 0) { if (x = 1) { x := 0 } }"},
                                .invariants = {{"i", "case x > 1: inf\ncase x = 1: 2"}}});
  EXPECT_THAT(
      report.statement.lines,
      testing::Contains(HasSubstr("Where the guard holds and the invariant is not inf, the expected")));
}

TEST(Certificate, OfVersionOneStaysValid) {
  int count = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(PGF_SOURCE_DIR "/tests/certificates/version-1")) {
    std::ostringstream text;
    text << std::ifstream(entry.path()).rdbuf();
    const CheckReport report = check({text.str()});
    const bool trusts = entry.path().filename().string().starts_with("trusted");
    EXPECT_EQ(report.validity, trusts ? Validity::TrustsSolver : Validity::Valid)
        << entry.path() << report.message;
    ++count;
  }
  EXPECT_GT(count, 0);
}

}  // namespace
}  // namespace pgf
