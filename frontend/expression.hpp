// Internal. The parser of expressions and conditions, which all the languages share.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "frontend/cursor.hpp"
#include "frontend/phrase.hpp"
#include "frontend/scope.hpp"

namespace pgf {

/// Reads the longest expression at the cursor. Operators are in expression.cpp, operands in operand.cpp.
class ExpressionParser {
 public:
  ExpressionParser(Cursor& cursor, Scope& scope, Arithmetic arithmetic)
      : cursor_(cursor), scope_(scope), arithmetic_(arithmetic) {}

  Phrase number();
  Phrase number_or_infinity();
  Phrase condition();
  /// A number, or a condition as 1 or 0.
  Phrase number_or_truth_value();
  /// A number, a condition or `inf`.
  Phrase any();

 private:
  struct Binding {
    std::string_view name;
    bool series = false;
  };
  class Nesting;

  Phrase junction(Op op);
  Phrase negation();
  Phrase comparison();
  Phrase compare(Phrase left, const Token& relation, Phrase right);
  Phrase sum();
  Phrase product();
  Phrase signed_power(bool exponent);
  Phrase power();
  bool accept_connective(Op op);
  [[nodiscard]] bool at_keyword(std::string_view word) const;
  [[nodiscard]] bool at_factorial() const;
  [[nodiscard]] bool is_boolean(const Term& term) const;
  [[nodiscard]] Phrase as_condition(Phrase phrase) const;

  Phrase operand();
  Phrase named();
  [[nodiscard]] bool knows(std::string_view name) const;
  [[nodiscard]] std::optional<Phrase> bound(const Token& name) const;
  [[nodiscard]] std::optional<Phrase> built_in_constant(const Token& name) const;
  std::optional<Phrase> call(const Token& name);
  Phrase iterated(Op op, const Token& name);
  Phrase fixed_point(const Token& name);
  Phrase extremum(const Token& name, bool minimum);
  Phrase scalar(std::string_view place);
  Phrase number_binding(Binding binding);
  [[noreturn]] void fail_unknown_function(const Token& name) const;

  Cursor& cursor_;
  Scope& scope_;
  Arithmetic arithmetic_;
  std::size_t nesting_ = 0;
  std::vector<Binding> bindings_;
};

}  // namespace pgf
