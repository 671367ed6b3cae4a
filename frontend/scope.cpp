#include "frontend/scope.hpp"

#include <fmt/core.h>

#include "frontend/wording/names.hpp"

namespace pgf {
namespace {

/// `Flips` for `flips`.
bool is_capitalised(std::string_view spelling, std::string_view name) {
  return spelling.size() == name.size() && name[0] >= 'a' && name[0] <= 'z' &&
         spelling[0] == name[0] - 'a' + 'A' && spelling.substr(1) == name.substr(1);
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
  fail_not_a_variable(cursor, name);
}

}  // namespace pgf
