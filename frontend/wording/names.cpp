#include "frontend/wording/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "frontend/program_scope.hpp"
#include "frontend/text.hpp"

namespace pgf {
namespace {

constexpr std::size_t kLongestQuote = 40;
constexpr std::size_t kMostNamesListed = 12;

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::array<std::array<std::size_t, kLongestQuote + 1>, kLongestQuote + 1> cost{};
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      const std::size_t replace = a[i - 1] == b[j - 1] ? 0 : 1;
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + replace});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

std::string listed(const std::vector<std::string>& names) {
  if (names.empty() || names.size() > kMostNamesListed) return "";
  std::string text = "the names here are";
  for (const std::string& name : names)
    text += fmt::format("{} {}", &name == names.data() ? "" : ",", quote(name));
  return text;
}

}  // namespace

std::string quote(std::string_view text) {
  if (text.size() <= kLongestQuote) return fmt::format("`{}`", text);
  return fmt::format("`{}...`", text.substr(0, kLongestQuote));
}

std::string suggest(std::string_view name, const std::vector<std::string>& candidates,
                    const std::string& otherwise) {
  if (name.size() > kLongestQuote) return otherwise;
  const std::string* best = nullptr;
  std::size_t bound = (name.size() < 2 ? 0 : name.size() < 6 ? 1 : 2) + 1;
  for (const std::string& candidate : candidates) {
    if (candidate.size() > kLongestQuote || candidate == name) continue;
    const std::size_t distance = edit_distance(lower_case(name), lower_case(candidate));
    if (distance < bound) {
      best = &candidate;
      bound = distance;
    }
  }
  return best != nullptr ? fmt::format("did you mean `{}`?", *best) : otherwise;
}

std::string ProblemScope::advice(std::string_view name) const {
  std::vector<std::string> names;
  for (const Variable& variable : problem().variables) {
    if (variable.hidden) continue;
    if (variable.indeterminate.starts_with('@') && upper_case(variable.name) == name) {
      return fmt::format("the indeterminate of `{0}` is `@{0}`", variable.name);
    }
    names.push_back(variable.name);
    if (use_ == Use::Invariant) names.push_back(variable.indeterminate);
  }
  for (const Parameter& parameter : problem().parameters) names.push_back(parameter.name);
  for (const Constant& constant : problem().constants) names.push_back(constant.name);
  for (const auto& let : lets_) names.push_back(let.first);
  return suggest(name, names, listed(names));
}

std::string ProgramScope::advice(std::string_view name) const {
  std::vector<std::string> names;
  if (frame_ != nullptr) names.assign(frame_->names.begin(), frame_->names.end());
  for (const auto& [known, entry] : entries_) {
    if (frame_ == nullptr || entry.kind != Kind::Variable) names.push_back(known);
  }
  return suggest(name, names,
                 frame_ != nullptr
                     ? fmt::format("declare it in the function: `nat {}`", name)
                     : fmt::format("declare it: `nat {0}`, or `rparam {0}` for a parameter", name));
}

void ProblemScope::fail_not_a_variable(const Cursor& cursor, const Token& name) const {
  std::vector<std::string> names;
  for (const Variable& variable : problem().variables) {
    if (!variable.hidden) names.push_back(variable.name);
  }
  const bool parameter = index_of(problem().parameters, name.text).has_value();
  cursor.fail(name,
              quote(name.text) +
                  (parameter ? " is a parameter, not a variable" : " is not a variable of the program"),
              suggest(name.text, names, listed(names)));
}

}  // namespace pgf
