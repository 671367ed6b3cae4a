#include "frontend/scope.hpp"

#include <fmt/core.h>

#include "frontend/text.hpp"

namespace pgf {
namespace {

constexpr std::size_t kMostNamesListed = 12;

/// `Flips` for `flips`.
bool is_capitalised(std::string_view spelling, std::string_view name) {
  return spelling.size() == name.size() && name[0] >= 'a' && name[0] <= 'z' &&
         spelling[0] == name[0] - 'a' + 'A' && spelling.substr(1) == name.substr(1);
}

std::string listed(const std::vector<std::string>& names) {
  if (names.empty() || names.size() > kMostNamesListed) return "";
  std::string text = "the names here are";
  for (const std::string& name : names)
    text += fmt::format("{} {}", &name == names.data() ? "" : ",", quote(name));
  return text;
}

}  // namespace

Phrase Scope::use_constant(Cursor& cursor, const Token& name, const Constant& constant,
                           Arithmetic arithmetic) const {
  const TermPtr& term = arithmetic == Arithmetic::Truncated ? constant.truncated : constant.real;
  if (!term) cursor.fail(name, quote(name.text) + " has a minus sign, but here `-` stops at 0");
  Phrase phrase = substitute(problem_, *term, cursor.location(name));
  cursor.count_expansion(name, phrase.size - 1);
  return phrase;
}

std::optional<std::size_t> ProblemScope::variable(std::string_view name) const {
  const std::optional<std::size_t> index = index_of(problem().variables, name);
  if (index && use_ == Use::CommandLine && problem().variables[*index].hidden) return std::nullopt;
  return index;
}

std::optional<std::size_t> ProblemScope::variable_of_indeterminate(std::string_view name) const {
  const std::vector<Variable>& variables = problem().variables;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (variables[i].indeterminate.starts_with('@')) continue;
    if (variables[i].indeterminate == name || is_capitalised(name, variables[i].name)) return i;
  }
  return std::nullopt;
}

bool ProblemScope::knows(std::string_view name) const {
  return lets_.contains(name) || variable(name) || index_of(problem().parameters, name) ||
         index_of(problem().constants, name) || variable_of_indeterminate(name);
}

std::optional<Phrase> ProblemScope::find(Cursor& cursor, const Token& name, Arithmetic arithmetic) {
  const Location location = cursor.location(name);
  if (const auto let = lets_.find(name.text); let != lets_.end()) {
    return make_let(name.text, let->second, location);
  }
  if (const auto index = variable(name.text)) return make_leaf(Op::Variable, location, name.text, *index);
  if (const auto index = index_of(problem().parameters, name.text)) {
    return make_parameter(problem(), *index, location);
  }
  if (const auto index = index_of(problem().constants, name.text)) {
    return use_constant(cursor, name, problem().constants[*index], arithmetic);
  }
  if (const auto index = variable_of_indeterminate(name.text)) {
    return make_leaf(Op::Indeterminate, location, problem().variables[*index].indeterminate, *index);
  }
  if (use_ == Use::Invariant) {
    if (is_word(name, "post") || name.text == "'post") return make_leaf(Op::Post, location, "post");
    const bool reject = is_word(name, "reject") || name.text == "'REJECT" || name.text == "'reject";
    if (reject) return make_leaf(Op::Reject, location, "REJECT");
  }
  return std::nullopt;
}

Phrase ProblemScope::indeterminate(Cursor& cursor, const Token& name) {
  return make_leaf(Op::Indeterminate, cursor.location(name), fmt::format("@{}", name.text),
                   require_variable(cursor, name));
}

std::size_t ProblemScope::expect_variable(Cursor& cursor) const {
  return require_variable(cursor, cursor.expect(TokenKind::Name, "a variable"));
}

std::size_t ProblemScope::require_variable(const Cursor& cursor, const Token& name) const {
  if (const auto index = variable(name.text)) return *index;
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

}  // namespace pgf
