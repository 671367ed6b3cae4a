// Operands: numbers, names, brackets and the built-in functions.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "frontend/distribution.hpp"
#include "frontend/expression.hpp"
#include "frontend/text.hpp"
#include "frontend/wording/names.hpp"

namespace pgf {
namespace {

using enum TokenKind;

struct Function {
  std::string_view name;
  Op op;  ///< Less and LessEqual stand for min and max.
  std::string_view usage;
};

constexpr auto kFunctions = std::to_array<Function>({
    {"sqrt", Op::Sqrt, "write `sqrt(value)`"},
    {"exp", Op::Exp, "write `exp(value)`"},
    {"log", Op::Log, "write `log(value)`; the base is e"},
    {"binom", Op::Binomial, "write `binom(n, k)`"},
    {"sum", Op::Sum, "write `sum(k, low, high, term)`"},
    {"prod", Op::Product, "write `prod(k, low, high, term)`"},
    {"fix", Op::Fix, "write `fix(T, series in T)`"},
    {"min", Op::Less, "write `min(a, b)`"},
    {"max", Op::LessEqual, "write `max(a, b)`"},
});

/// A certificate writes `'e` for the built-in `e`.
std::string_view unprimed(std::string_view name) { return name.substr(name.starts_with('\'') ? 1 : 0); }

const Function* find_function(std::string_view name) {
  for (const Function& function : kFunctions) {
    if (equal_ignoring_case(function.name, unprimed(name))) return &function;
  }
  return nullptr;
}

std::string without_leading_zeros(std::string_view digits) {
  return std::string(digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1)));
}

std::string number_text(std::string_view written) {
  const std::size_t point = written.find('.');
  if (point == std::string_view::npos) return without_leading_zeros(written);
  std::string_view decimals = written.substr(point + 1);
  decimals = decimals.substr(0, decimals.find_last_not_of('0') + 1);
  std::string text = without_leading_zeros(fmt::format("0{}{}", written.substr(0, point), decimals));
  return decimals.empty() ? text : text + "/1" + std::string(decimals.size(), '0');
}

}  // namespace

Phrase ExpressionParser::operand() {
  const Token& token = cursor_.peek();
  if (token.kind == Name) return named();
  if (cursor_.accept(Number)) return make_leaf(Op::Number, cursor_.location(token), number_text(token.text));
  if (cursor_.accept(Infinity)) return make_leaf(Op::Infinity, cursor_.location(token), "inf");
  if (cursor_.accept(At)) return scope_.indeterminate(cursor_, cursor_.expect(Name, "a variable after `@`"));
  if (cursor_.accept(LeftParen)) {
    Phrase inner = any();
    cursor_.expect(RightParen, "an operator or `)`");
    return inner;
  }
  if (cursor_.accept(LeftBracket)) {
    Phrase guard = condition();
    cursor_.expect(RightBracket, "an operator or `]`");
    return make_node(Op::Iverson, cursor_.location(token), std::move(guard));
  }
  cursor_.unexpected("an expression", token.kind == Bang ? "write `not` to negate a condition" : "");
}

bool ExpressionParser::knows(std::string_view name) const {
  return std::ranges::any_of(bindings_, [name](const Binding& b) { return b.name == name; }) ||
         scope_.knows(name);
}

std::optional<Phrase> ExpressionParser::bound(const Token& name) const {
  for (std::size_t i = bindings_.size(); i-- > 0;) {
    if (bindings_[i].name != name.text) continue;
    Phrase phrase = make_leaf(Op::Local, cursor_.location(name), name.text);
    if (bindings_[i].series) {
      phrase.fix_name = phrase.term.get();
      phrase.binder = i;
    }
    return phrase;
  }
  return std::nullopt;
}

std::optional<Phrase> ExpressionParser::built_in_constant(const Token& name) const {
  const std::string word = lower_case(unprimed(name.text));
  if (word != "e" && word != "inf") return std::nullopt;
  // Beside a parameter `e`, the spelling `E` is more likely a slip than Euler's number.
  if (!name.text.starts_with('\'') && knows(word)) return std::nullopt;
  return make_leaf(word == "e" ? Op::Euler : Op::Infinity, cursor_.location(name), word);
}

Phrase ExpressionParser::named() {
  const Token& name = cursor_.peek();
  if (at_keyword("true")) return make_leaf(Op::True, cursor_.location(cursor_.next()));
  if (at_keyword("false")) return make_leaf(Op::False, cursor_.location(cursor_.next()));
  if (is_reserved(name.text)) cursor_.unexpected("an expression");
  if (cursor_.at(Assign, 1)) {
    if (cursor_.at_line_start()) cursor_.fail(name, "expected an expression but found the next assignment");
    cursor_.fail(cursor_.peek(1), "`:=` cannot occur inside an expression", "write `=` to compare");
  }
  cursor_.next();
  if (cursor_.at(LeftParen)) {
    if (std::optional<Phrase> phrase = call(name)) return std::move(*phrase);
  }
  if (std::optional<Phrase> phrase = bound(name)) return std::move(*phrase);
  if (std::optional<Phrase> phrase = scope_.find(cursor_, name, arithmetic_)) return std::move(*phrase);
  if (std::optional<Phrase> phrase = built_in_constant(name)) return std::move(*phrase);
  if (name.text.find('\'') != std::string_view::npos)
    return make_leaf(Op::Local, cursor_.location(name), name.text);
  if (const Function* function = find_function(name.text)) {
    cursor_.fail(name, quote(name.text) + " needs arguments in brackets", function->usage);
  }
  if (is_word(name, "case") || is_word(name, "otherwise") || is_word(name, "let")) {
    cursor_.fail(name, "expected an expression but found " + quote(name.text),
                 "finish the expression before it");
  }
  cursor_.fail(name, "unknown name " + quote(name.text), scope_.advice(name.text));
}

void ExpressionParser::fail_unknown_function(const Token& name) const {
  if (is_distribution_name(name.text)) {
    cursor_.fail(name, "a distribution must be the whole right-hand side of an assignment",
                 is_word(name, "binomial") ? "sample into a variable first; the coefficient is `binom(n, k)`"
                                           : "sample into a variable first");
  }
  std::vector<std::string> names = distribution_names();
  for (const Function& function : kFunctions) names.emplace_back(function.name);
  cursor_.fail(name, "unknown function " + quote(name.text),
               is_word(name, "ln") ? "write `log`" : suggest(name.text, names, "a product needs `*`"));
}

/// Nothing if the name is a value, so that the bracket belongs to whatever follows.
std::optional<Phrase> ExpressionParser::call(const Token& name) {
  const Function* function = find_function(name.text);
  if (scope_.is_function(name.text)) return std::nullopt;
  if (knows(name.text)) {
    // A user's variable `sum` cannot be called, so `sum(` on one line is still the built-in.
    if (function == nullptr || function->name != name.text || cursor_.at_line_start()) return std::nullopt;
  } else if (function == nullptr) {
    if (cursor_.at_line_start()) return std::nullopt;
    fail_unknown_function(name);
  }
  cursor_.next();
  Phrase result;
  if (function->op == Op::Sum || function->op == Op::Product) {
    result = iterated(function->op, name);
  } else if (function->op == Op::Fix) {
    result = fixed_point(name);
  } else if (function->op == Op::Less || function->op == Op::LessEqual) {
    result = extremum(name, function->op == Op::Less);
  } else if (function->op == Op::Binomial) {
    Phrase top = scalar("`binom`");
    cursor_.expect(Comma, "`,`", function->usage);
    result = make_node(Op::Binomial, cursor_.location(name), std::move(top), scalar("`binom`"));
  } else {
    result = make_node(function->op, cursor_.location(name), number());
  }
  cursor_.expect(RightParen, "`)`", function->usage);
  return result;
}

Phrase ExpressionParser::scalar(std::string_view place) {
  Phrase phrase = number();
  require_scalar(phrase, place);
  return phrase;
}

Phrase ExpressionParser::number_binding(Binding binding) {
  bindings_.push_back(binding);
  Phrase body = number();
  bindings_.pop_back();
  if (body.binder >= bindings_.size()) {
    body.binder = Phrase::kNoBinder;
    body.fix_name = nullptr;
  }
  return body;
}

Phrase ExpressionParser::iterated(Op op, const Token& name) {
  const std::string_view usage = find_function(name.text)->usage;
  const std::string_view place = op == Op::Sum ? "the limits of a sum" : "the limits of a product";
  if (!cursor_.at(Name)) cursor_.unexpected("the name of the index", usage);
  const std::string_view index = cursor_.expect_new_name().text;
  std::vector<Phrase> args;
  cursor_.expect(Comma, "`,`", usage);
  args.push_back(scalar(place));
  cursor_.expect(Comma, "`,`", usage);
  args.push_back(op == Op::Sum ? number_or_infinity() : number());
  require_scalar(args.back(), place);
  cursor_.expect(Comma, "`,`", usage);
  args.push_back(number_binding({index, false}));
  return make_node(op, cursor_.location(name), std::move(args), index);
}

Phrase ExpressionParser::fixed_point(const Token& name) {
  if (arithmetic_ == Arithmetic::Truncated) cursor_.fail(name, "`fix` cannot occur where `-` stops at 0");
  const std::string_view unknown = cursor_.expect_new_name().text;
  cursor_.expect(Comma, "`,`", find_function(name.text)->usage);
  return make_node(Op::Fix, cursor_.location(name), std::vector{number_binding({unknown, true})}, unknown);
}

/// min(a, b) is [a <= b]*a + [b < a]*b.
Phrase ExpressionParser::extremum(const Token& name, bool minimum) {
  const Location location = cursor_.location(name);
  const std::string_view place = minimum ? "`min`" : "`max`";
  const auto weighted = [&](Op order, const Phrase& low, const Phrase& high) {
    Phrase chosen = make_node(Op::Iverson, location, make_node(order, location, low, high));
    return make_node(Op::Multiply, location, std::move(chosen), minimum ? low : high);
  };
  Phrase result = scalar(place);
  cursor_.expect(Comma, "`,`", find_function(name.text)->usage);
  do {
    const Phrase other = scalar(place);
    cursor_.count_expansion(name, 2 * (result.size + other.size));
    result = make_node(Op::Add, location, weighted(Op::LessEqual, result, other),
                       weighted(Op::Less, other, result));
  } while (cursor_.accept(Comma));
  return result;
}

}  // namespace pgf
