#include "cli/suite/judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>
#include <sstream>

#include "cli/suite/formulas.hpp"
#include "cli/text.hpp"

namespace pgf::cli {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::size_t kMaxValueInTable = 20;
constexpr std::string_view kProvided = " provided ";

/// Null if absent.
const Json& member(const Json& object, const char* key) {
  static const Json absent;
  const auto found = object.find(key);
  return found == object.end() ? absent : *found;
}

std::string text_of(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.is_null() ? "" : value.dump();
}

double number_or_infinity(const Json& value) {
  return value.is_number() ? value.get<double>() : std::numeric_limits<double>::infinity();
}

std::string found_fact(const std::string& key, const Json& report) {
  const Json& counterexample = member(report, "counterexample");
  if (key == "obligation") return text_of(member(counterexample, "obligation"));
  if (key == "mass") return text_of(member(member(report, "witness"), "mass"));
  if (key != "state") return text_of(member(report, key.c_str()));
  const Json& state = member(counterexample.is_null() ? member(report, "witness") : counterexample, "state");
  std::vector<std::string> parts;
  for (const auto& entry : state.items()) parts.push_back(entry.key() + "=" + text_of(entry.value()));
  return join(parts, ",");
}

bool holds(const ExpectedFact& fact, const std::string& found) {
  if (fact.key == "message") return found.find(fact.value) != std::string::npos;
  if (fact.key == "mass") return is_same_formula(found, fact.value);
  if (fact.key != "state") return without_spaces(found) == without_spaces(fact.value);
  std::istringstream parts(without_spaces(fact.value));
  for (std::string part; std::getline(parts, part, ',');)
    if (part.empty() || fmt::format(",{},", found).find(fmt::format(",{},", part)) == std::string::npos)
      return false;
  return true;
}

/// A value that holds only for some parameters is never shown or matched without its condition.
std::string value_of(const Json& answer) {
  const std::string provided = text_of(member(answer, "provided"));
  return text_of(member(answer, "value")) + (provided.empty() ? "" : std::string(kProvided) + provided);
}

std::string shown(const Json& answer) {
  const std::string query = text_of(member(answer, "query"));
  const std::string relation = text_of(member(answer, "relation"));
  if (relation == "unknown") return query + " unknown";
  if (relation != "in") return fmt::format("{} {} {}", query, relation, value_of(answer));
  return fmt::format("{} in [{}, {}]", query, number_or_infinity(member(answer, "lower")),
                     number_or_infinity(member(answer, "upper")));
}

/// For a table, which has no room for a long fraction.
std::string abridged(const Json& answer) {
  const Json& decimal = member(answer, "decimal");
  if (member(answer, "relation") != "=" || !decimal.is_number() || answer.contains("provided") ||
      value_of(answer).size() <= kMaxValueInTable)
    return shown(answer);
  return fmt::format("{} is about {:.6g}", text_of(member(answer, "query")), decimal.get<double>());
}

bool holds(const ExpectedAnswer& expected, const Json& answer) {
  const std::string relation = text_of(member(answer, "relation"));
  if (expected.kind != ExpectedAnswer::Kind::Within) {
    const std::size_t split = std::min(expected.value.find(kProvided), expected.value.size());
    const std::string condition =
        expected.value.substr(std::min(split + kProvided.size(), expected.value.size()));
    return relation == (expected.kind == ExpectedAnswer::Kind::Equal ? "=" : "<=") &&
           without_spaces(text_of(member(answer, "provided"))) == without_spaces(condition) &&
           is_same_formula(text_of(member(answer, "value")), expected.value.substr(0, split));
  }
  const auto is_inside = [&](const char* key) {
    return is_within(text_of(member(answer, key)), expected.lower, expected.upper);
  };
  if (answer.contains("provided")) return false;
  return relation == "in" ? is_inside("exact_lower") && is_inside("exact_upper")
                          : relation == "=" && is_inside("value");
}

void judge_answers(const Case& test, const Json& answers, std::vector<std::string>& failures) {
  for (const ExpectedAnswer& expected : test.answers) {
    const auto found = std::find_if(answers.begin(), answers.end(), [&](const Json& answer) {
      return without_spaces(text_of(member(answer, "query"))) == without_spaces(expected.query);
    });
    if (found == answers.end() || !holds(expected, *found))
      failures.push_back(fmt::format("expected {}, got {}", expected.text,
                                     found == answers.end() ? "no answer" : shown(*found)));
  }
}

}  // namespace

CaseResult judge(const Case& test, const std::string& report) {
  const Json json = Json::parse(report);
  CaseResult result{.name = test.name,
                    .shows = test.shows,
                    .verdict = found_fact("verdict", json),
                    .relation = found_fact("relation", json),
                    .termination = found_fact("termination", json),
                    .report = report};
  for (const Json& answer : member(json, "queries")) result.answers.push_back(abridged(answer));
  for (const ExpectedFact& fact : test.facts) {
    const std::string found = found_fact(fact.key, json);
    if (holds(fact, found)) continue;
    if (fact.key == "verdict") {  // The other failures would only follow from this one.
      result.failures = {
          fmt::format("expected {}, got {}: {}", fact.value, found, found_fact("message", json))};
      return result;
    }
    result.failures.push_back(
        fmt::format("expected {} {}, got {}", fact.key, fact.value, found.empty() ? "none" : found));
  }
  judge_answers(test, member(json, "queries"), result.failures);
  return result;
}

}  // namespace pgf::cli
