#include "tests/campaign/harness/case.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <stdexcept>

#include "tests/campaign/harness/grammar.hpp"

namespace pgf::campaign {
namespace {

constexpr double kTimeout = 10;
constexpr std::size_t kLongestCut = 48;

std::string joined(const std::vector<std::string>& tokens) {
  return std::accumulate(tokens.begin(), tokens.end(), std::string());
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

std::string variant_of(const std::string& token, Random& random) {
  static const std::vector<std::vector<std::string>> kinds = {{"+", "-"},
                                                              {"*", "/"},
                                                              {"<", "<=", "=", "!=", ">", ">="},
                                                              {"x", "c", "x", "c", "y"},
                                                              {"X", "C"},
                                                              {"skip", "abort"},
                                                              {"&", "or"},
                                                              {"sum", "prod"},
                                                              {"sqrt", "exp", "log"},
                                                              {"true", "false"},
                                                              {"p", "(1 - p)", "(1/2)"},
                                                              {"REJECT", "0", "1"},
                                                              {"inf", "0", "9"}};
  if (std::isdigit(token[0]) != 0) {
    if (token.size() > 9 || token.find('.') != std::string::npos) return token + "1";
    const long n = std::stol(token);
    if (random.one_in(6)) return token + ".001";
    return std::to_string(n > 0 && random.one_in(2) ? n - 1 : n + 1);
  }
  for (const auto& kind : kinds) {
    if (std::ranges::count(kind, token) > 0) return random.pick(kind);
  }
  return token;
}

void declare_parameters(Case& fresh) {
  const std::vector<std::string> tokens = tokens_of(fresh.line());
  for (auto& [name, text] : fresh.options) {
    for (const std::string declaration : {"rparam p", "rparam q", "nparam m"}) {
      if (name == "program" && std::ranges::count(tokens, declaration.substr(7)) > 0)
        text.insert(0, declaration + "; ");
    }
  }
}

bool is_balanced(const std::string& text) {
  return std::ranges::count_if(text, [](char c) { return c == '(' || c == '[' || c == '{'; }) ==
         std::ranges::count_if(text, [](char c) { return c == ')' || c == ']' || c == '}'; });
}

}  // namespace

Case Case::parse(const std::string& line) {
  Case result;
  const std::string padded = " " + line + " ";
  for (std::size_t at = padded.find(" --"); at != std::string::npos;) {
    const std::size_t gap = padded.find(' ', at + 1);
    const std::size_t next = padded.find(" --", gap);
    std::string text = padded.substr(gap, next - gap);
    text.erase(text.find_last_not_of(' ') + 1);
    text.erase(0, text.find_first_not_of(' '));
    result.options.emplace_back(padded.substr(at + 3, gap - at - 3), replaced(text, "\\n", "\n"));
    at = next;
  }
  return result;
}

std::string Case::line() const {
  std::string text;
  for (const auto& [name, value] : options) text += (text.empty() ? "--" : " --") + name + " " + value;
  return replaced(text, "\n", "\\n");
}

std::string Case::option(const std::string& name) const {
  const auto found = std::ranges::find_if(options, [&](const auto& option) { return option.first == name; });
  return found == options.end() ? "" : found->second;
}

void Case::remove(const std::string& name) {
  std::erase_if(options, [&](const auto& option) { return option.first == name; });
}

Request Case::request() const {
  Request request{.timeout_seconds = kTimeout};
  for (const auto& [name, text] : options) {
    if (name == "program") {
      request.program = {"program.pgcl", text};
    } else if (name == "invariant" || name == "invariant-program") {
      request.invariants.push_back({name == "invariant" ? "invariant" : "invariant.pgcl", text});
    } else if (name == "prove") {
      request.prove_exact |= text == "exact";
      request.prove_ast |= text == "ast";
      request.prove_non_ast |= text == "non-ast";
    } else if (name == "input" || name == "precision") {
      (name == "input" ? request.input : request.precision) = text;
    } else if (name == "query" || name == "param" || name == "assume") {
      (name == "query" ? request.queries : (name == "param" ? request.parameters : request.assumptions))
          .push_back(text);
    } else if (name == "timeout") {
      request.timeout_seconds = std::stod(text);
    } else if (name != "family" && name != "expect") {
      throw std::runtime_error("a case has the option --" + name);
    }
  }
  return request;
}

std::vector<std::string> tokens_of(const std::string& text) {
  const auto kind = [](unsigned char c) {
    if (std::isalnum(c) != 0 || c == '.' || c == '\'' || c == '_') return 1;
    if (c == '<' || c == '>' || c == '=' || c == '!' || c == ':') return 2;
    return c == ' ' ? 3 : 0;
  };
  std::vector<std::string> tokens;
  for (const char c : text) {
    if (tokens.empty() || kind(c) == 0 || kind(c) != kind(tokens.back()[0])) tokens.emplace_back();
    tokens.back() += c;
  }
  return tokens;
}

std::string mutated(const std::string& text, Random& random) {
  std::vector<std::string> tokens = tokens_of(text);
  for (int attempt = 0; attempt < 100 && !tokens.empty(); ++attempt) {
    const std::size_t at = random.below(tokens.size());
    // A changed declaration is only ever an error.
    if (at >= 2 && (tokens[at - 2] == "," || tokens[at - 2] == "nat" || tokens[at - 2] == "rparam") &&
        std::isalpha(tokens[at][0]) != 0)
      continue;
    const std::string other = variant_of(tokens[at], random);
    if (other == tokens[at] || (other == "y" && std::ranges::count(tokens, other) == 0)) continue;
    tokens[at] = other;
    break;
  }
  return joined(tokens);
}

Case mutated(Case original, Random& random) {
  original.remove("expect");
  const bool in_program = random.one_in(3);
  for (auto& [name, text] : original.options) {
    if (in_program ? name != "program" : !name.starts_with("invariant")) continue;
    text =
        name == "invariant" && random.one_in(3) ? text + generate(" $tweak", random) : mutated(text, random);
  }
  return original;
}

Case random_case(Random& random, const std::string& rule) {
  Case fresh = Case::parse(generate("$" + rule, random));
  declare_parameters(fresh);
  if (fresh.request().invariants.empty() || random.one_in(2)) return fresh;
  return mutated(std::move(fresh), random);
}

Case shrunk(Case failing, const std::function<bool(const Case&)>& fails) {
  const auto accept = [&](const Case& smaller) { return fails(smaller) && (failing = smaller, true); };
  for (std::string before; before != failing.line();) {
    before = failing.line();
    for (std::size_t i = failing.options.size(); i-- > 0;) {
      Case smaller = failing;
      smaller.options.erase(smaller.options.begin() + static_cast<long>(i));
      if (accept(smaller) || failing.options[i].first == "family") continue;
      for (std::size_t at = 0; at < tokens_of(failing.options[i].second).size(); ++at) {
        const std::vector<std::string> tokens = tokens_of(failing.options[i].second);
        for (std::size_t end = std::min(tokens.size(), at + kLongestCut); end > at && tokens[at] != " ";
             --end) {
          const auto first = tokens.begin() + static_cast<long>(at);
          const auto last = tokens.begin() + static_cast<long>(end);
          if (!is_balanced(joined({first, last}))) continue;
          smaller = failing;
          smaller.options[i].second = joined({tokens.begin(), first}) + joined({last, tokens.end()});
          if (accept(smaller)) break;
        }
      }
    }
  }
  return failing;
}

}  // namespace pgf::campaign
