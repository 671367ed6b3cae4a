// Operators, from the loosest to the tightest.
#include "frontend/expression.hpp"

#include <fmt/core.h>

#include <utility>

#include "frontend/limits.hpp"
#include "frontend/wording/names.hpp"
#include "frontend/wording/print.hpp"

namespace pgf {
namespace {

using enum TokenKind;

bool is_relation(TokenKind kind) { return kind >= Equal && kind <= GreaterEqual; }
bool is_truth_value(const Term& term) { return term.op == Op::True || term.op == Op::False; }

Phrase as_number(Phrase phrase) {
  const Location location = phrase.term->location;
  if (is_truth_value(*phrase.term))
    return make_leaf(Op::Number, location, phrase.term->op == Op::True ? "1" : "0");
  if (is_condition(*phrase.term)) return make_node(Op::Iverson, location, std::move(phrase));
  require_number(phrase);
  return phrase;
}

/// The operands of one n-ary node, which an operator of another kind may close at any point.
class Chain {
 public:
  Chain(Op op, Phrase first) : op_(op), location_(first.term->location) { add(std::move(first)); }

  void add(Phrase operand) { operands_.push_back(std::move(operand)); }
  Phrase close() {
    std::vector<Phrase> operands = std::exchange(operands_, {});
    return operands.size() == 1 ? std::move(operands[0]) : make_node(op_, location_, std::move(operands));
  }

 private:
  Op op_;
  Location location_;
  std::vector<Phrase> operands_;
};

}  // namespace

/// Bounds the parser's own recursion.
class ExpressionParser::Nesting {
 public:
  explicit Nesting(ExpressionParser& parser) : depth_(parser.nesting_) {
    if (depth_ > limits::kExpressionNesting) fail(parser.cursor_);
    ++depth_;
  }
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  [[noreturn]] static void fail(const Cursor& cursor) {
    cursor.fail(cursor.peek(), fmt::format("this expression is nested deeper than the limit of {}",
                                           limits::kExpressionNesting));
  }
  std::size_t& depth_;
};

Phrase ExpressionParser::any() { return junction(Op::Or); }

Phrase ExpressionParser::number() {
  Phrase phrase = any();
  require_number(phrase);
  return phrase;
}

Phrase ExpressionParser::number_or_infinity() {
  Phrase phrase = any();
  if (phrase.term->op != Op::Infinity) require_number(phrase);
  return phrase;
}

Phrase ExpressionParser::condition() { return as_condition(any()); }

Phrase ExpressionParser::number_or_truth_value() { return as_number(any()); }

bool ExpressionParser::is_boolean(const Term& term) const {
  if (term.op != Op::Variable || term.index >= scope_.problem().variables.size()) return false;
  const TermPtr& high = scope_.problem().variables[term.index].high;
  return high && high->op == Op::Number && high->text == "1";
}

Phrase ExpressionParser::as_condition(Phrase phrase) const {
  if (is_condition(*phrase.term)) return phrase;
  const Location location = phrase.term->location;
  if (is_boolean(*phrase.term)) {
    return make_node(Op::NotEqual, location, std::move(phrase), make_leaf(Op::Number, location, "0"));
  }
  if (cursor_.at(Comma) && cursor_.at(Number, 1)) cursor_.unexpected("a comparison");
  if (cursor_.at(Name) && !cursor_.at_line_start()) cursor_.unexpected("a comparison");
  throw InputError(location, "expected a condition but found a number",
                   "compare it with something, as in " + quote(to_string(*phrase.term) + " > 0"));
}

bool ExpressionParser::at_keyword(std::string_view word) const {
  const Token& token = cursor_.peek();
  return is_word(token, word) && !cursor_.at(Assign, 1) && (token.text == word || !knows(token.text));
}

bool ExpressionParser::accept_connective(Op op) {
  if (!cursor_.at(op == Op::Or ? Or : And) && !at_keyword(op == Op::Or ? "or" : "and")) return false;
  cursor_.next();
  return true;
}

Phrase ExpressionParser::junction(Op op) {
  const auto tighter = [&] { return op == Op::Or ? junction(Op::And) : negation(); };
  Phrase first = tighter();
  if (!accept_connective(op)) return first;
  Chain chain(op, as_condition(std::move(first)));
  do {
    chain.add(as_condition(tighter()));
  } while (accept_connective(op));
  return chain.close();
}

Phrase ExpressionParser::negation() {
  if (!at_keyword("not")) return comparison();
  const Nesting nesting(*this);
  const Token& word = cursor_.next();
  return make_node(Op::Not, cursor_.location(word), as_condition(negation()));
}

Phrase ExpressionParser::comparison() {
  Phrase left = sum();
  if (!is_relation(cursor_.peek().kind)) return left;
  const Token& relation = cursor_.next();
  return compare(std::move(left), relation, sum());
}

Phrase ExpressionParser::compare(Phrase left, const Token& relation, Phrase right) {
  if (is_relation(cursor_.peek().kind)) {
    cursor_.fail(cursor_.peek(), "comparisons cannot be chained",
                 "write " + quote(fmt::format("{0} {1} {2} & {2} {3} ...", to_string(*left.term),
                                              relation.text, to_string(*right.term), cursor_.peek().text)));
  }
  const auto truth = [&](const Phrase& p) { return is_condition(*p.term) || is_boolean(*p.term); };
  const bool equality = relation.kind == Equal || relation.kind == NotEqual;
  const bool both_truths = truth(left) && truth(right);
  for (Phrase* side : {&left, &right}) {
    if (equality && (both_truths || is_truth_value(*side->term))) *side = as_number(std::move(*side));
    require_number(*side);
    require_scalar(*side, "a condition");
  }
  Location location = left.term->location;
  const bool strict = relation.kind == Less || relation.kind == Greater;
  const Op order = strict ? Op::Less : Op::LessEqual;
  if (relation.kind == Greater || relation.kind == GreaterEqual) {
    return make_node(order, std::move(location), std::move(right), std::move(left), relation.text);
  }
  const Op op = !equality ? order : relation.kind == Equal ? Op::Equal : Op::NotEqual;
  return make_node(op, std::move(location), std::move(left), std::move(right));
}

Phrase ExpressionParser::sum() {
  Phrase first = product();
  if (!cursor_.at(Plus) && !cursor_.at(Minus)) return first;
  require_number(first);
  Chain chain(Op::Add, std::move(first));
  while (cursor_.at(Plus) || cursor_.at(Minus)) {
    const Token& sign = cursor_.next();
    Phrase right = product();
    require_number(right);
    if (sign.kind == Plus) {
      chain.add(std::move(right));
    } else if (arithmetic_ == Arithmetic::Truncated) {
      chain.add(make_node(Op::Monus, cursor_.location(sign), chain.close(), std::move(right)));
    } else {
      chain.add(make_node(Op::Negate, cursor_.location(sign), std::move(right)));
    }
  }
  return chain.close();
}

Phrase ExpressionParser::product() {
  const auto at_operator = [&] { return cursor_.at(Star) || cursor_.at(Slash) || cursor_.at(Percent); };
  Phrase first = signed_power(false);
  if (!at_operator()) return first;
  require_number(first);
  Chain chain(Op::Multiply, std::move(first));
  while (at_operator()) {
    const Token& symbol = cursor_.next();
    Phrase right = signed_power(false);
    require_number(right);
    if (symbol.kind != Star) {
      const Op op = symbol.kind == Slash ? Op::Divide : Op::Modulo;
      right = make_node(op, cursor_.location(symbol), chain.close(), std::move(right));
      if (op == Op::Modulo) require_scalar(right, "a remainder");
    }
    chain.add(std::move(right));
  }
  return chain.close();
}

Phrase ExpressionParser::signed_power(bool exponent) {
  const Nesting nesting(*this);
  if (!cursor_.at(Minus)) return power();
  const Token& sign = cursor_.next();
  if (arithmetic_ == Arithmetic::Truncated && !exponent) {
    cursor_.fail(sign, "there are no negative numbers here, since `-` stops at 0",
                 "subtract from a number, or divide by a power");
  }
  Phrase value = signed_power(false);
  require_number(value);
  return make_node(Op::Negate, cursor_.location(sign), std::move(value));
}

/// Semicolons are optional, so a `!` after an expression may start `!Print` or `!Plot`.
bool ExpressionParser::at_factorial() const {
  if (!cursor_.at(Bang)) return false;
  const bool command = is_word(cursor_.peek(1), "print") || is_word(cursor_.peek(1), "plot");
  return !cursor_.at_line_start() && !(command && !cursor_.at(Assign, 2));
}

Phrase ExpressionParser::power() {
  Phrase base = operand();
  if (at_factorial()) {
    require_number(base);
    require_scalar(base, "a factorial");
    base = make_node(Op::Factorial, cursor_.location(cursor_.next()), std::move(base));
    if (at_factorial()) cursor_.fail(cursor_.peek(), "`!!` is ambiguous", "write `(n!)!`, or use `prod`");
  }
  if (!cursor_.at(Caret)) return base;
  const Token& caret = cursor_.next();
  require_number(base);
  // The caret and the bracket that spell a superscript both have its place.
  const bool is_superscript = cursor_.peek().line == caret.line && cursor_.peek().column == caret.column;
  Phrase exponent = is_superscript ? operand() : signed_power(true);
  if (is_superscript && (at_factorial() || cursor_.at(Caret)))
    cursor_.fail(cursor_.peek(), "this is ambiguous after a superscript", "put the power in brackets");
  require_number(exponent);
  require_scalar(exponent, "an exponent", base.term->op == Op::Euler ? "write `exp(...)`" : "");
  return make_node(Op::Power, cursor_.location(caret), std::move(base), std::move(exponent));
}

}  // namespace pgf
