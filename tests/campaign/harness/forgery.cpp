// Works on the JSON, so that it follows the format without knowing its keys.
#include "tests/campaign/harness/forgery.hpp"

#include <nlohmann/json.hpp>

#include <vector>

#include "tests/campaign/harness/case.hpp"
#include "tests/campaign/harness/grammar.hpp"

namespace pgf::campaign {
namespace {

using Json = nlohmann::ordered_json;
using Texts = std::vector<std::string>;

struct Node {
  std::string key;  ///< Of the member that it is or that lists it.
  Json* value;
};

void collect(Json& json, const std::string& key, std::vector<Node>& nodes) {
  nodes.push_back({key, &json});
  if (!json.is_structured()) return;
  for (auto item = json.begin(); item != json.end(); ++item)
    collect(*item, json.is_object() ? item.key() : key, nodes);
}

std::vector<Node> nodes_of(Json& json) {
  std::vector<Node> nodes;
  collect(json, "", nodes);
  return nodes;
}

void change(Json& json, Random& random) {
  static const Texts extremes = {"0",
                                 "1",
                                 "-1",
                                 "",
                                 "inf",
                                 "1/0",
                                 "x",
                                 "C",
                                 "x'1",
                                 "true",
                                 "false",
                                 "2^(2^40)",
                                 "(1 + x + c)^9999",
                                 "1/(1 - 2*C)",
                                 "99999999!",
                                 "fix(T, 1 + 2*T)",
                                 "sum(k, 0, 10^12, k^k)",
                                 "(1 + C)^(10^9)"};
  if (json.is_string()) {
    const std::string text = json;
    // The last two are names that the checker gives to indices of its own.
    static const Texts additions = {" - 1", " + 1", "*2", "*(-1)", " + 'k0", "*(1 - 'k0)"};
    const std::size_t way = random.below(6);
    json =
        way == 0 ? random.pick(extremes) : (way == 1 ? text + random.pick(additions) : mutated(text, random));
  } else if (json.is_boolean()) {
    json = !json.get<bool>();
  } else if (json.is_number_unsigned()) {
    json = random.pick(
        std::vector<unsigned long>{0, 1, json.get<unsigned long>() + 1, 1000, 1UL << 39, 1UL << 63, ~0UL});
  } else if (json.is_number()) {
    json = json.get<double>() + 0.25;
  } else if (!json.empty()) {
    const auto item = std::next(json.begin(), static_cast<long>(random.below(json.size())));
    const std::size_t way = json.is_array() ? random.below(4) : 0;
    if (way == 0) json.erase(item);
    if (way == 1) json.push_back(Json(*item));
    if (way == 2) std::swap(*item, json.back());
    if (way == 3) json.erase(item, json.end());
  }
}

/// Changes one node, or replaces it with a node of the donor that has the same key and type.
void change_below(Json& root, Json donor, Random& random) {
  const Node node = random.pick(nodes_of(root));
  std::vector<Node> grafts = nodes_of(donor);
  std::erase_if(grafts, [&](const Node& other) {
    return other.key != node.key || other.value->type() != node.value->type() || *other.value == *node.value;
  });
  if (!grafts.empty() && random.one_in(3)) {
    *node.value = *random.pick(grafts).value;
  } else if (node.value != &root) {
    change(*node.value, random);
  }
}

/// Says more than the original, with the donor's arguments where it has none.
void strengthen(Json& certificate, const Json& donor, Random& random) {
  Json& claim = certificate["claim"];
  Json& proof = certificate["proof"];
  const std::size_t way = random.below(6);
  if (way == 0) claim["relation"] = "exact";
  if (way == 1) claim["termination"] = "ast", claim.erase("witness");
  if (way == 2)
    claim["termination"] = "non-ast", claim["witness"] = donor["claim"].value("witness", Json{{"mass", "0"}});
  if (way == 3) claim.erase(random.pick(Texts{"input", "assumptions", "only_for_start"}));
  for (Json& answer : claim["queries"]) {
    if (way == 4 && answer.is_object())
      answer["relation"] = "=", answer.erase("provided"), answer.erase("elsewhere");
    if (way == 5 && answer.is_object())
      answer.erase("decimal"), answer["value"] = mutated(answer.value("value", "0"), random);
  }
  if (way > 2) return;
  for (const auto& item : donor["proof"].items()) proof.emplace(item.key(), Json(item.value()));
  if (!proof.contains("loops") || !donor["proof"].contains("loops")) return;
  for (Json& loop : proof["loops"]) {
    for (const auto& item : donor["proof"]["loops"][0].items()) {
      if (loop.is_object()) loop.emplace(item.key(), Json(item.value()));
    }
  }
}

}  // namespace

std::string forged(const std::string& certificate, const std::string& donor, Random& random) {
  Json json = Json::parse(certificate);
  const Json other = Json::parse(donor);
  Json& invariants = json["invariants"];
  const std::size_t way = random.below(8);
  if (way < 2 && !invariants.empty()) {
    Json& source = invariants[random.below(invariants.size())];
    const std::string text = source;
    source = random.one_in(3) ? text + generate(" $tweak", random) : mutated(text, random);
  } else if (way < 4) {
    json["program"] = mutated(json["program"].get<std::string>(), random);
  } else if (way < 6) {
    strengthen(json, other, random);
  } else if (way == 6) {
    change_below(json["claim"], other["claim"], random);
  }
  for (std::size_t changes = way == 7 ? 1 + random.below(3) : random.below(3); changes > 0; --changes) {
    change_below(json["proof"], random.one_in(2) ? other["proof"] : json["proof"], random);
  }
  return json.dump();
}

}  // namespace pgf::campaign
