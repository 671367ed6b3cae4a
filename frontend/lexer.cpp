#include "frontend/lexer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "frontend/limits.hpp"
#include "frontend/text.hpp"
#include "frontend/wording/slips.hpp"

namespace pgf {
namespace {

using enum TokenKind;

/// A longer symbol comes before its prefix.
constexpr auto kSymbols = std::to_array<std::pair<std::string_view, TokenKind>>({
    {"(", LeftParen}, {")", RightParen}, {";", Semicolon},  {":=", Assign},     {"/", Slash},
    {"==", Equal},    {"=", Equal},      {"+", Plus},       {"-", Minus},       {"*", Star},
    {"^", Caret},     {"{", LeftBrace},  {"}", RightBrace}, {"[", LeftBracket}, {"]", RightBracket},
    {",", Comma},     {":", Colon},      {"?", Question},   {"!=", NotEqual},   {"!", Bang},
    {"@", At},        {"%", Percent},    {"<=", LessEqual}, {"<", Less},        {">=", GreaterEqual},
    {">", Greater},   {"&&", And},       {"&", And},        {"||", Or},         {"\\infty", Infinity},
});

/// Symbols of other languages, with what to do about them.
constexpr auto kSlips = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"**", "write `^` for a power"},
    {"/*", "a comment starts with `#` or `//` and ends with its line"},
    {"<>", "write `!=`"},
    {"=<", "write `<=`"},
    {"=>", "write `>=` to compare; a case is written `case GUARD: VALUE`"},
    {"++", "write `x := x + 1`"},
    {"+=", "write `x := x + ...`"},
    {"-=", "write `x := x - ...`"},
    {"*=", "write `x := x * ...`"},
});

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool opens(TokenKind kind) { return kind == LeftParen || kind == LeftBracket || kind == LeftBrace; }
bool closes(TokenKind kind) { return kind == RightParen || kind == RightBracket || kind == RightBrace; }
std::string_view closer(TokenKind kind) { return kind == LeftParen ? ")" : kind == LeftBracket ? "]" : "}"; }

class Lexer {
 public:
  Lexer(const SourcePtr& source, std::string_view text, std::span<const int> columns, Primes primes)
      : source_(source), text_(text), columns_(columns), primes_(primes == Primes::Allowed) {}

  std::vector<Token> run() {
    tokens_.reserve(text_.size() / 3 + 4);
    Token end{{}, End, 1, 1};
    while (skip_blanks()) {
      const std::size_t start = offset_;
      Token token{{}, End, line_, column()};
      token.kind = scan(token);
      token.text = text_.substr(start, offset_ - start);
      pair_brackets(token);
      tokens_.push_back(token);
      end.line = line_;
      end.column = column();
    }
    if (!open_.empty()) fail_unclosed();
    tokens_.push_back(end);
    return std::move(tokens_);
  }

 private:
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return offset_ + ahead < text_.size() ? text_[offset_ + ahead] : '\0';
  }
  [[nodiscard]] int column() const {
    return columns_.empty() ? static_cast<int>(offset_ - line_start_) + 1 : columns_[offset_];
  }
  [[nodiscard]] bool starts_name(char c) const { return is_letter(c) || (primes_ && c == '\''); }
  [[nodiscard]] bool looking_at(std::string_view symbol) const {
    return symbol[0] == text_[offset_] && text_.substr(offset_).starts_with(symbol);
  }

  [[noreturn]] void fail(const Token& token, const std::string& message, const std::string& fix = "") const {
    throw InputError({source_, token.line, token.column}, message, fix);
  }

  /// Returns whether a token follows.
  bool skip_blanks() {
    while (offset_ < text_.size()) {
      const char c = text_[offset_];
      if (c == '\n') {
        ++line_;
        line_start_ = ++offset_;
      } else if (c == ' ' || c == '\t' || c == '\f' || c == '\v') {
        ++offset_;
      } else if (c == '#' || (c == '/' && peek(1) == '/')) {
        offset_ = std::min(text_.find('\n', offset_), text_.size());
      } else {
        return true;
      }
    }
    return false;
  }

  TokenKind scan(const Token& token) {
    if (starts_name(peek())) return scan_name(token);
    if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) return scan_number(token);
    for (const auto& [slip, fix] : kSlips) {
      if (looking_at(slip)) fail(token, fmt::format("there is no operator `{}`", slip), std::string(fix));
    }
    for (const auto& [symbol, kind] : kSymbols) {
      if (!looking_at(symbol)) continue;
      offset_ += symbol.size();
      return kind;
    }
    const char32_t character = characters_of_line(source_->text, token.line).at(token.column - 1);
    const std::string shown = character > U' ' && character < 0x7F
                                  ? fmt::format("`{}`", static_cast<char>(character))
                                  : fmt::format("U+{:04X}", static_cast<std::uint32_t>(character));
    fail(token, "unexpected character " + shown, advice_on(character));
  }

  /// The dot belongs to the names of hidden variables, such as `f.a`.
  TokenKind scan_name(const Token& token) {
    const std::size_t start = offset_;
    while (starts_name(peek()) || is_digit(peek()) || (peek() == '.' && is_letter(peek(1)))) ++offset_;
    // A proof builds its names from the user's, so they may be longer.
    if (!primes_ && offset_ - start > limits::kNameLength) {
      fail(token, fmt::format("this name is longer than the limit of {} characters", limits::kNameLength));
    }
    return Name;
  }

  TokenKind scan_number(const Token& token) {
    std::size_t digits = 0;
    for (; is_digit(peek()); ++offset_) ++digits;
    if (peek() == '.' && is_digit(peek(1))) {
      for (++offset_; is_digit(peek()); ++offset_) ++digits;
    }
    if (digits > limits::kDigits) {
      fail(token, fmt::format("this number is longer than the limit of {} digits", limits::kDigits));
    }
    const bool has_sign = peek(1) == '-' || peek(1) == '+';
    if ((peek() == 'e' || peek() == 'E') && is_digit(peek(has_sign ? 2 : 1))) {
      fail(token, "numbers have no exponent part", "write `1e-3` as `0.001` or `1/10^3`");
    }
    return Number;
  }

  void pair_brackets(const Token& token) {
    if (opens(token.kind)) {
      if (open_.size() == limits::kBrackets) {
        fail(token, fmt::format("brackets are nested deeper than the limit of {}", limits::kBrackets));
      }
      open_.push_back(tokens_.size());
    } else if (closes(token.kind)) {
      if (open_.empty()) {
        fail(token, fmt::format("this `{}` closes nothing", token.text), "remove it, or add the opening one");
      }
      Token& opener = tokens_[open_.back()];
      if (token.text != closer(opener.kind)) {
        fail(token, fmt::format("expected `{}` but found `{}`", closer(opener.kind), token.text),
             fmt::format("the `{}` at line {}, column {} is still open", opener.text, opener.line,
                         opener.column));
      }
      opener.partner = static_cast<std::uint32_t>(tokens_.size());
      open_.pop_back();
    }
  }

  [[noreturn]] void fail_unclosed() const {
    const Token& opener = tokens_[open_.back()];
    std::string fix = fmt::format("add the missing `{}`", closer(opener.kind));
    if (opener.kind == LeftBrace) fix += advice_on_brace(tokens_, open_.back());
    fail(opener, fmt::format("this `{}` is never closed", opener.text), fix);
  }

  const SourcePtr& source_;
  std::string_view text_;
  std::span<const int> columns_;
  bool primes_;
  std::size_t offset_ = 0;
  std::size_t line_start_ = 0;
  int line_ = 1;
  std::vector<Token> tokens_;
  std::vector<std::size_t> open_;
};

}  // namespace

std::vector<Token> lex(const SourcePtr& source, std::string_view ascii, std::span<const int> columns,
                       Primes primes) {
  return Lexer(source, ascii, columns, primes).run();
}

}  // namespace pgf
