#include "cli/report_json.hpp"

#include <charconv>
#include <cstdint>
#include <nlohmann/json.hpp>

#include "cli/verdicts.hpp"

namespace pgf::cli {
namespace {

using Json = nlohmann::ordered_json;

/// File names need not be UTF-8. Infinite numbers come out as null.
std::string dumped(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

template <typename Value>
void put_unless_empty(Json& object, const char* key, const Value& value) {
  if (!value.empty()) object[key] = value;
}

Json parameters_json(const Valuation& parameters) {
  Json object = Json::object();
  for (const auto& [name, value] : parameters) object[name] = value;
  return object;
}

/// Values are numbers, or strings of digits where 64 bits cannot hold them.
Json state_json(const Valuation& state) {
  Json object = Json::object();
  for (const auto& [name, value] : state) {
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
    object[name] = error == std::errc() && end == value.data() + value.size() ? Json(number) : Json(value);
  }
  return object;
}

Json answer_json(const Answer& answer) {
  Json object;
  object["query"] = answer.query;
  object["relation"] = word(answer.kind);
  put_unless_empty(object, "value", answer.value);
  object["decimal"] = answer.decimal ? Json(*answer.decimal) : Json();
  if (answer.kind == Answer::Kind::Interval) {
    object["lower"] = answer.lower;
    object["upper"] = answer.upper;
    put_unless_empty(object, "exact_lower", answer.exact_lower);
    put_unless_empty(object, "exact_upper", answer.exact_upper);
  }
  put_unless_empty(object, "provided", answer.provided);
  for (const Answer::Case& other : answer.elsewhere) {
    Json& entry = object["elsewhere"].emplace_back();
    put_unless_empty(entry, "provided", other.provided);
    entry["value"] = other.value;
  }
  put_unless_empty(object, "reason", answer.reason);
  return object;
}

void put_claim(Json& object, const Claim& claim, const Statement& statement) {
  object["relation"] = word(claim.relation);
  object["termination"] = word(claim.termination);
  put_unless_empty(object, "statement", statement.lines);
  put_unless_empty(object, "parameter_range", statement.parameter_range);
  put_unless_empty(object, "assumptions", claim.assumptions);
  put_unless_empty(object, "input", claim.input);
  if (claim.only_for_start) object["only_for_start"] = true;
  if (claim.witness) {
    Json& witness = object["witness"];
    witness["state"] = state_json(claim.witness->state);
    witness["parameters"] = parameters_json(claim.witness->parameters);
    witness["mass"] = claim.witness->mass;
    witness["decimal"] = claim.witness->decimal;
  }
  for (const Answer& answer : claim.answers) object["queries"].push_back(answer_json(answer));
}

Json counterexample_json(const Counterexample& found) {
  Json object;
  object["obligation"] = found.obligation;
  if (found.loop > 0) object["loop"] = found.loop;
  object["state"] = state_json(found.state);
  object["parameters"] = parameters_json(found.parameters);
  put_unless_empty(object, "monomial", found.monomial);
  put_unless_empty(object, "needed", found.needed);
  put_unless_empty(object, "given", found.given);
  if (found.bound_is_false) object["bound_is_false"] = *found.bound_is_false;
  return object;
}

Json headed(const char* verdict, const std::string& message) {
  Json object;
  object["verdict"] = verdict;
  object["message"] = message;
  return object;
}

}  // namespace

std::string report_json(const Report& report, ExitCode code, const std::string& certificate) {
  Json object = headed(verify_word(code), report.message);
  if (report.claim) put_claim(object, *report.claim, report.statement);
  if (report.claim || code == ExitCode::Success) object["trusted_steps"] = report.trusted_steps;
  put_unless_empty(object, "certificate", certificate);
  if (report.counterexample) object["counterexample"] = counterexample_json(*report.counterexample);
  if (report.position) {
    Json& position = object["position"];
    position["file"] = report.position->file;
    position["line"] = report.position->line;
    position["column"] = report.position->column;
  }
  put_unless_empty(object, "details", report.details);
  put_unless_empty(object, "warnings", report.warnings);
  put_unless_empty(object, "found_invariant", report.found_invariant);
  put_unless_empty(object, "skeleton", report.skeleton);
  put_unless_empty(object, "trace", report.trace);
  for (const Histogram& histogram : report.histograms) {
    Json& entry = object["histograms"].emplace_back();
    entry["variable"] = histogram.variable;
    entry["values"] = histogram.values;
    put_unless_empty(entry, "lower", histogram.lower);
  }
  return dumped(object);
}

std::string check_json(const CheckReport& report, ExitCode code, const std::string& file) {
  Json object = headed(check_word(code), report.message);
  put_unless_empty(object, "certificate", file);
  if (report.validity == Validity::Valid || report.validity == Validity::TrustsSolver) {
    put_claim(object, report.claim, report.statement);
    object["trusted_steps"] = report.trusted_steps;
  }
  return dumped(object);
}

std::string checks_json(const std::vector<std::string>& checks, ExitCode code, const std::string& message) {
  Json object = headed(check_word(code), message);
  for (const std::string& check : checks) object["certificates"].push_back(Json::parse(check));
  return dumped(object);
}

}  // namespace pgf::cli
