// Each type lists its keys once, for both directions. A key with an empty value is left out.
#include "certificates/json.hpp"

#include <nlohmann/json.hpp>

#include <array>
#include <limits>
#include <type_traits>

#include "frontend/parse.hpp"

namespace pgf {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kVersion = 1;
constexpr int kMaxDepth = 600;
constexpr std::uint64_t kMaxCount = 1ULL << 40;
constexpr const char* kFormat = "pgfverify-certificate";

constexpr auto names_of(Relation) { return std::array{"upper-bound", "exact"}; }
constexpr auto names_of(Termination) { return std::array{"unknown", "ast", "non-ast"}; }
constexpr auto names_of(Answer::Kind) { return std::array{"unknown", "=", "<=", "in"}; }
constexpr auto names_of(Step::Kind) { return std::array{"split", "residue", "replace", "absurd", "leaf"}; }
constexpr auto names_of(LoopProof::Method) { return std::array{"none", "invariant", "chain"}; }

void keys(Witness& v, auto&& key) {
  key("state", v.state);
  key("parameters", v.parameters);
  key("mass", v.mass);
  key("decimal", v.decimal);
}

void keys(Answer::Case& v, auto&& key) {
  key("provided", v.provided);
  key("value", v.value);
}

void keys(Answer& v, auto&& key) {
  key("query", v.query);
  key("relation", v.kind);
  key("value", v.value);
  key("decimal", v.decimal);
  key("provided", v.provided);
  key("elsewhere", v.elsewhere);
  key("exact_lower", v.exact_lower);
  key("exact_upper", v.exact_upper);
  if (v.kind != Answer::Kind::Interval) return;
  key("lower", v.lower);
  key("upper", v.upper);
}

void keys(Claim& v, auto&& key) {
  key("relation", v.relation);
  key("termination", v.termination);
  key("input", v.input);
  key("only_for_start", v.only_for_start);
  key("assumptions", v.assumptions);
  key("witness", v.witness);
  key("queries", v.answers);
}

void keys(Refutation::Summand& v, auto&& key) {
  key("coefficient", v.coefficient);
  key("factors", v.factors);
  key("square", v.square);
}

void keys(Refutation& v, auto&& key) {
  key("sum", v.summands);
  key("nonnegative", v.nonnegative);
  key("positive", v.positive);
  key("smt2", v.smt2);
}

void keys(Derivation& v, auto&& key) {
  key("rule", v.rule);
  key("variable", v.variable);
  key("formula", v.formula);
  key("at", v.at);
  key("parts", v.parts);
}

void keys(Step& v, auto&& key) {
  key("step", v.kind);
  key("variable", v.variable);
  key("formula", v.formula);
  key("modulus", v.modulus);
  key("fresh", v.fresh);
  key("refutations", v.evidence.refutations);
  key("derivations", v.evidence.derivations);
  key("solutions", v.evidence.solutions);
}

void keys(Argument& v, auto&& key) {
  key("rule", v.rule);
  key("region", v.region);
  key("potential", v.potential);
  key("variant", v.variant);
  key("scale", v.scale);
  key("rounds", v.rounds);
  key("counters", v.counters);
  key("cases", v.cases);
}

void keys(LoopProof& v, auto&& key) {
  key("method", v.method);
  key("counters", v.counters);
  key("nonnegative", v.nonnegative);
  key("inductive", v.inductive);
  key("rounds", v.rounds);
  key("body_terminates", v.body_terminates);
  key("least", v.least);
}

void keys(QueryProof& v, auto&& key) {
  key("answers", v.answers);
  key("moments", v.moments);
  key("cases", v.cases);
}

void keys(Enclosure::Fold& v, auto&& key) {
  key("variable", v.variable);
  key("from", v.from);
  key("period", v.period);
}

void keys(Enclosure::Remainder& v, auto&& key) {
  key("region", v.region);
  key("bound", v.bound);
  key("cases", v.cases);
}

void keys(Enclosure::Row& v, auto&& key) {
  key("loop", v.loop);
  key("state", v.state);
  key("lower", v.lower);
  key("upper", v.upper);
}

void keys(Enclosure& v, auto&& key) {
  key("lower", v.lower);
  key("upper", v.upper);
  key("folds", v.folds);
  key("monomials", v.monomials);
  key("depth", v.depth);
  key("remainders", v.remainders);
  key("rows", v.rows);
  key("cases", v.cases);
}

void keys(IntervalProof& v, auto&& key) {
  key("answer", v.answer);
  key("enclosures", v.enclosures);
}

void keys(Proof& v, auto&& key) {
  key("loops", v.loops);
  key("termination", v.termination);
  key("queries", v.queries);
  key("intervals", v.intervals);
}

template <typename T, template <typename...> typename Template>
constexpr bool kIs = false;
template <template <typename...> typename Template, typename... Args>
constexpr bool kIs<Template<Args...>, Template> = true;

template <typename T>
Json encode(T& value) {
  Json result = Json::object();
  if constexpr (std::is_enum_v<T>) {
    result = names_of(value).at(static_cast<std::size_t>(value));
  } else if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) {
    result = value;
  } else if constexpr (std::is_same_v<T, Valuation>) {
    for (const auto& [name, text] : value) result[name] = text;
  } else if constexpr (kIs<T, std::vector>) {
    result = Json::array();
    for (auto& item : value) result.push_back(encode(item));
  } else {
    keys(value, [&]<typename Field>(const char* name, Field& field) {
      if constexpr (kIs<Field, std::optional>) {
        if (field) result[name] = encode(*field);
      } else if constexpr (requires { field.empty(); }) {
        if (!field.empty()) result[name] = encode(field);
      } else if (!std::is_integral_v<Field> || field != Field()) {
        result[name] = encode(field);
      }
    });
  }
  return result;
}

void expect(bool holds, const Json& json, const std::string& what) {
  if (!holds) throw Unreadable("expected " + what + ", found " + json.dump().substr(0, 40));
}

template <typename T>
void decode(const Json& json, T& value) {
  if constexpr (std::is_enum_v<T>) {
    const auto names = names_of(value);
    const auto found = std::ranges::find(names, json.get<std::string>());
    expect(found != names.end(), json, std::string("a name such as ") + names.back());
    value = static_cast<T>(found - names.begin());
  } else if constexpr (std::is_floating_point_v<T>) {
    value = json.is_null() ? std::numeric_limits<T>::infinity() : json.get<T>();
  } else if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) {
    // The library's own comparison would read 2^64 - 1 as -1.
    const bool is_count = json.is_number_unsigned() && json.get<std::uint64_t>() < kMaxCount;
    expect(!std::is_integral_v<T> || json.is_boolean() || is_count, json, "a count");
    value = json.get<T>();
  } else if constexpr (std::is_same_v<T, Valuation>) {
    expect(json.is_object(), json, "an object");
    for (const auto& item : json.items()) value.emplace_back(item.key(), item.value().get<std::string>());
  } else if constexpr (kIs<T, std::vector>) {
    expect(json.is_array(), json, "a list");
    for (const Json& item : json) decode(item, value.emplace_back());
  } else if constexpr (kIs<T, std::optional>) {
    if (!json.is_null()) decode(json, value.emplace());
  } else {
    expect(json.is_object(), json, "an object");
    std::size_t known = 0;
    keys(value, [&](const char* name, auto& field) {
      if (!json.contains(name)) return;
      decode(json[name], field);
      ++known;
    });
    // A key that is not checked could say anything to a reader of the file.
    expect(known == json.size(), json, "only the keys of the format");
  }
}

std::size_t keys_in(const Json& json) {
  if (!json.is_structured()) return 0;
  std::size_t count = json.is_object() ? json.size() : 0;
  for (const Json& part : json) count += keys_in(part);
  return count;
}

/// The parser and the functions above recurse, so nesting is bounded first. Returns the number of keys.
std::size_t require_shallow(const std::string& text) {
  std::size_t keys = 0;
  int depth = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (quoted && c == '\\') ++i;
    if (c == '"') quoted = !quoted;
    if (!quoted && (c == '[' || c == '{') && ++depth > kMaxDepth)
      throw Unreadable("the JSON is nested too deeply");
    if (!quoted && (c == ']' || c == '}')) --depth;
    if (!quoted && c == ':') ++keys;
  }
  return keys;
}

}  // namespace

std::string write_certificate(const Certificate& certificate) {
  Certificate copy = certificate;
  Json json = {{"format", kFormat}, {"version", kVersion}, {"program", copy.program.contents}};
  json["invariants"] = Json::array();
  json["invariant_languages"] = Json::array();
  for (const File& file : copy.invariants) {
    json["invariants"].push_back(file.contents);
    json["invariant_languages"].push_back(is_program_name(file.name) ? "program" : "formula");
  }
  json["claim"] = encode(copy.claim);
  if (copy.claim.answers.empty()) json["claim"]["queries"] = Json::array();
  json["proof"] = encode(copy.proof);
  return json.dump(1) + "\n";
}

Certificate read_certificate(const std::string& text) {
  const std::size_t written_keys = require_shallow(text);
  try {
    const Json json = Json::parse(text);
    if (keys_in(json) != written_keys)
      throw Unreadable("a key is given twice, and only one would be checked");
    if (!json.is_object() || json.value("format", "") != kFormat)
      throw Unreadable("this is not a pgfverify certificate");
    expect(json.at("version") == kVersion, json.at("version"), "format version " + std::to_string(kVersion));
    expect(json.size() == (json.contains("invariant_languages") ? 7 : 6), json,
           "only the keys of the format");
    Certificate certificate;
    certificate.program = {"program", json.at("program").get<std::string>()};
    const auto languages = json.value("invariant_languages", std::vector<std::string>());
    for (const std::string& source : json.at("invariants").get<std::vector<std::string>>()) {
      const std::size_t index = certificate.invariants.size();
      const bool is_program = index < languages.size() && languages[index] == "program";
      certificate.invariants.push_back(
          {"invariant-" + std::to_string(index + 1) + (is_program ? ".pgcl" : ""), source});
    }
    decode(json.at("claim"), certificate.claim);
    decode(json.at("proof"), certificate.proof);
    return certificate;
  } catch (const Json::exception& error) {
    throw Unreadable(std::string("this is not a well-formed certificate: ") + error.what());
  }
}

}  // namespace pgf
