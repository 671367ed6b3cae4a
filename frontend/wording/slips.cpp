#include "frontend/wording/slips.hpp"

#include <fmt/core.h>

#include "frontend/program.hpp"
#include "frontend/wording/names.hpp"

namespace pgf {
namespace {

using enum TokenKind;

/// A brace whose partner starts a line further left than its own has likely taken an outer brace's.
const Token* badly_indented_brace(const std::vector<Token>& tokens, std::size_t open) {
  const Token* found = nullptr;
  int indent = 0;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    if (i == 0 || tokens[i - 1].line != token.line) indent = token.column;
    if (i <= open || token.kind != LeftBrace) continue;
    const Token& partner = tokens[token.partner];
    const bool starts_line = tokens[token.partner - 1].line != partner.line;
    if (starts_line && partner.column < indent && (found == nullptr || token.partner < found->partner)) {
      found = &token;
    }
  }
  return found;
}

}  // namespace

std::string advice_on(char32_t character) {
  if (character == U'|') return "write `||` for \"or\"";
  if (character == U'~') return "write `not` to negate, and `x := D` to sample";
  if (character == U'.') return "a decimal point needs a digit after it";
  if (character == U'\\') return "LaTeX commands are not read; write `*`, `/`, `<=` and `sqrt(...)`";
  if (character >= 0x80 || character == U'\'') return "names consist of ASCII letters, digits and `_`";
  return "remove it";
}

std::string advice_on_brace(const std::vector<Token>& tokens, std::size_t open) {
  const Token* brace = badly_indented_brace(tokens, open);
  if (brace == nullptr) return "";
  return fmt::format("; by the indentation, it belongs to the `{{` at line {}, column {}", brace->line,
                     brace->column);
}

std::string Cursor::likely_slip() const {
  if (position_ == 0) return "";
  const Token& before = tokens_[position_ - 1];
  const Token& token = peek();
  if (before.kind == Number && token.kind == Comma && at(Number, 1) && touch(before, token) &&
      touch(token, peek(1))) {
    return "a decimal is written with a point, not a comma: " +
           quote(fmt::format("{}.{}", before.text, peek(1).text));
  }
  if (at_line_start()) return "";
  if (before.kind == Number && token.kind == Number)
    return "write a number without spaces, or add an operator";
  if (before.kind == Caret && token.kind == LeftBrace) return "an exponent takes round brackets: `C^(c + 1)`";
  if (is_word(token, "mod")) return "write `%` for the remainder";
  const bool ends_value = before.kind == Number || before.kind == Name || before.kind == RightParen;
  const bool starts_value = token.kind == Number || token.kind == LeftParen || token.kind == At ||
                            (token.kind == Name && !is_reserved(token.text) && !at(Assign, 1));
  if (ends_value && starts_value && (before.kind == Number || touch(before, token))) {
    return "a product needs `*`: " + quote(fmt::format("{}*{}", before.text, token.text));
  }
  return "";
}

void ProgramParser::fail_not_a_command() const {
  const Token& token = cursor_.peek();
  if (at_declaration()) cursor_.fail(token, "declarations come before the first command", "move this one up");
  if (at_keyword("else")) cursor_.fail(token, "this `else` follows no `if`");
  if (cursor_.at(LeftBracket)) {
    cursor_.unexpected("a command", "a choice has two blocks: `{ A } [p] { { B } [q] { C } }`");
  }
  if (!cursor_.at(Name)) cursor_.unexpected("a command");
  if (cursor_.at(Equal, 1) || cursor_.at(Colon, 1) || (cursor_.at(Less, 1) && cursor_.at(Minus, 2))) {
    cursor_.fail(cursor_.peek(1), "expected `:=` but found " + quote(cursor_.peek(1).text),
                 fmt::format("an assignment is written `{} := ...`", token.text));
  }
  if (functions_.contains(token.text)) {
    cursor_.unexpected("a command", fmt::format("assign the result: `x := {}(...)`", token.text));
  }
  if (is_word(token, "elif") || is_word(token, "elseif")) cursor_.unexpected("a command", "write `else if`");
  if (is_word(token, "int")) cursor_.unexpected("a command", "a variable is declared with `nat`");
  cursor_.unexpected("a command",
                     suggest(token.text, {"skip", "abort", "if", "else", "while", "loop", "observe", "query",
                                          "nat", "bool", "const", "rparam", "nparam", "fun"}));
}

}  // namespace pgf
