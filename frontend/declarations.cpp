// The declarations at the top of a program or a function.
#include <utility>

#include "frontend/expression.hpp"
#include "frontend/program.hpp"

namespace pgf {
namespace {

using enum TokenKind;

bool is_integer(const Term& term) {
  return term.op == Op::Number && term.text.find('/') == std::string::npos;
}

bool exceeds(const Term& left, const Term& right) {
  return is_integer(left) && is_integer(right) &&
         std::pair(left.text.size(), left.text) > std::pair(right.text.size(), right.text);
}

}  // namespace

/// `loop := 1` assigns to a variable, so most keywords remain free as names.
bool ProgramParser::at_keyword(std::string_view word) const {
  return is_word(cursor_.peek(), word) && !cursor_.at(Assign, 1);
}

bool ProgramParser::at_declaration() const {
  if (!cursor_.at(Name) || !cursor_.at(Name, 1)) return false;
  for (const char* word : {"nat", "bool", "real", "const", "rparam", "nparam", "fun"}) {
    if (at_keyword(word)) return true;
  }
  return false;
}

bool ProgramParser::declarations() {
  bool declared = false;
  for (cursor_.skip_semicolons(); at_declaration(); cursor_.skip_semicolons()) {
    declared = declared || !at_keyword("fun");
    declaration();
  }
  return declared;
}

void ProgramParser::declaration() {
  const Token& word = cursor_.next();
  if (is_word(word, "fun")) return skip_function();
  if (is_word(word, "const")) return constant();
  if (is_word(word, "real")) {
    cursor_.fail(word, "variables hold natural numbers, so `real` is not supported",
                 "write `nat`, or `rparam` for a real parameter");
  }
  do {
    if (is_word(word, "nat") || is_word(word, "bool")) {
      variable(is_word(word, "bool"));
    } else {
      scope_.declare_parameter(cursor_, cursor_.expect_new_name(), is_word(word, "nparam"));
    }
  } while (cursor_.accept(Comma));
  if (cursor_.at(Assign) || cursor_.at(Equal)) {
    cursor_.fail(cursor_.peek(), "a declaration gives no value",
                 "assign after the declarations, or use `const`");
  }
}

void ProgramParser::variable(bool boolean) {
  const Token& name = cursor_.expect_new_name();
  TermPtr low;
  TermPtr high;
  if (boolean) {
    low = make_leaf(Op::Number, cursor_.location(name), "0").term;
    high = make_leaf(Op::Number, cursor_.location(name), "1").term;
  } else if (cursor_.accept(LeftBracket)) {
    low = range_limit();
    cursor_.expect(Comma, "`,`", "a range is written `[0, 9]`");
    high = range_limit();
    cursor_.expect(RightBracket, "`]`", "a range is written `[0, 9]`");
    if (high->op == Op::Infinity && low->op == Op::Number && low->text == "0") {
      low = high = nullptr;
    } else if (high->op == Op::Infinity || low->op == Op::Infinity) {
      cursor_.fail(name, "a range needs two finite ends", "leave the range out");
    } else if (exceeds(*low, *high)) {
      cursor_.fail(name, "this variable's range is empty", "write the lower end first");
    }
  }
  scope_.declare_variable(cursor_, name, std::move(low), std::move(high));
}

TermPtr ProgramParser::range_limit() {
  const Phrase limit = ExpressionParser(cursor_, scope_, Arithmetic::Truncated).number_or_infinity();
  refuse(limit.variable, "a variable", "a range");
  refuse(limit.parameter, "a parameter", "a range");
  if (limit.term->op == Op::Number && !is_integer(*limit.term)) {
    throw InputError(limit.term->location, "the ends of a range are natural numbers");
  }
  return limit.term;
}

/// A constant means what its text would mean at each use, so it is read in both kinds of arithmetic.
void ProgramParser::constant() {
  const Token& name = cursor_.expect_new_name();
  if (!cursor_.accept(Equal)) cursor_.expect(Assign, "`:=`", "write `const k := 3`");
  const std::size_t start = cursor_.position();
  const Phrase real = ExpressionParser(cursor_, scope_, Arithmetic::Real).any();
  if (!is_condition(*real.term)) require_number(real);
  const std::size_t end = cursor_.position();
  cursor_.seek(start);
  TermPtr truncated;
  try {
    truncated = ExpressionParser(cursor_, scope_, Arithmetic::Truncated).any().term;
  } catch (const InputError&) {
    // It has a value over the reals only, which is an error at a use that needs the other one.
    cursor_.seek(end);
  }
  scope_.declare_constant(cursor_, name, {std::string(name.text), std::move(truncated), real.term});
}

}  // namespace pgf
