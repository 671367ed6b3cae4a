#include "tests/campaign/harness/grammar.hpp"

#include <cctype>
#include <fstream>
#include <map>
#include <stdexcept>
#include <vector>

namespace pgf::campaign {
namespace {

constexpr int kMaxDepth = 9;

/// An alternative of weight w is listed w times.
using Rules = std::map<std::string, std::vector<std::string>>;
using Parts = std::vector<std::string>;

Rules read_rules() {
  std::ifstream file(PGF_SOURCE_DIR "/tests/campaign/grammar.txt");
  if (!file) throw std::runtime_error("cannot read grammar.txt");
  Rules rules;
  std::string name;
  std::size_t weight = 0;
  for (std::string line; std::getline(file, line);) {
    if (line.empty() || line[0] == '#') continue;
    if (line[0] != ' ') {
      name = line.substr(0, line.find(':'));
      continue;
    }
    auto& alternatives = rules[name];
    if (line.starts_with("    ")) {
      for (std::size_t i = 1; i <= weight; ++i) alternatives.at(alternatives.size() - i) += line.substr(3);
      continue;
    }
    const bool is_weighted = line[2] == '[' && std::isdigit(line[3]) != 0;
    weight = is_weighted ? std::stoul(line.substr(3)) : 1;
    const std::size_t start = is_weighted ? line.find(']') + 2 : 2;
    alternatives.insert(alternatives.end(), weight, start < line.size() ? line.substr(start) : "");
  }
  return rules;
}

Parts expand(const std::string& pattern, Random& random, int depth) {
  static const Rules rules = read_rules();
  std::map<std::string, Parts> named;
  Parts parts(1);
  for (std::size_t at = 0; at < pattern.size();) {
    if (pattern.compare(at, 4, " ;; ") == 0) {
      parts.emplace_back();
      at += 4;
      continue;
    }
    if (pattern[at] != '$') {
      parts.back() += pattern[at++];
      continue;
    }
    std::string rule;
    for (++at; std::islower(pattern[at]) != 0; ++at) rule += pattern[at];
    if (!rules.contains(rule)) throw std::runtime_error("the grammar has no rule " + rule);
    const std::string name = std::isdigit(pattern[at]) != 0 ? rule + pattern[at++] : "";
    if (name.empty() || !named.contains(name)) {
      // First alternatives lead to no recursion, so deep expansions end.
      const auto& alternatives = rules.at(rule);
      named[name] =
          expand(depth < kMaxDepth ? random.pick(alternatives) : alternatives[0], random, depth + 1);
    }
    const bool has_part = pattern[at] == '.';
    parts.back() += named[name].at(has_part ? pattern[at + 1] - '0' : 0);
    at += has_part ? 2 : 0;
  }
  return parts;
}

}  // namespace

std::string generate(const std::string& pattern, Random& random) { return expand(pattern, random, 0)[0]; }

}  // namespace pgf::campaign
