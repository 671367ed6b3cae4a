#include "frontend/cursor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "frontend/limits.hpp"
#include "frontend/symbols.hpp"
#include "frontend/text.hpp"
#include "frontend/wording/names.hpp"

namespace pgf {

using enum TokenKind;

bool touch(const Token& left, const Token& right) {
  return left.text.data() + left.text.size() == right.text.data();
}

bool is_word(const Token& token, std::string_view word) {
  return token.kind == Name && token.text.size() == word.size() && equal_ignoring_case(token.text, word);
}

bool is_reserved(std::string_view word) {
  constexpr auto kReserved = std::to_array<std::string_view>(
      {"abort", "and", "else", "false", "if", "not", "or", "skip", "true", "while"});
  return std::ranges::find(kReserved, word) != kReserved.end();
}

Cursor::Cursor(SourcePtr source, Primes primes) : source_(std::move(source)) {
  if (std::ranges::all_of(source_->text, [](char c) { return static_cast<unsigned char>(c) < 0x80; })) {
    tokens_ = lex(source_, source_->text, {}, primes);
    return;
  }
  AsciiText ascii = to_ascii(source_->text);
  ascii_ = std::move(ascii.text);
  tokens_ = lex(source_, ascii_, ascii.columns, primes);
}

const Token& Cursor::next() {
  const Token& token = peek();
  if (token.kind != End) ++position_;
  return token;
}

bool Cursor::accept(TokenKind kind) {
  if (!at(kind)) return false;
  next();
  return true;
}

bool Cursor::accept_word(std::string_view word) {
  if (!is_word(peek(), word)) return false;
  next();
  return true;
}

void Cursor::skip_semicolons() {
  while (at(Semicolon)) next();
}

const Token& Cursor::expect(TokenKind kind, std::string_view expected, std::string_view fix) {
  if (!at(kind)) unexpected(expected, fix);
  return next();
}

const Token& Cursor::expect_new_name() {
  const Token& name = expect(Name, "a name");
  if (is_reserved(name.text)) fail(name, quote(name.text) + " is a keyword", "choose another name");
  if (name.text.find('.') != std::string_view::npos) {
    fail(name, quote(name.text) + " is not a name", "names consist of ASCII letters, digits and `_`");
  }
  return name;
}

void Cursor::refuse_comments() const {
  const std::string_view text = ascii_.empty() ? source_->text : ascii_;
  const std::size_t start = std::min(text.find('#'), text.find("//"));
  if (start == std::string::npos) return;
  const AsciiText ascii = to_ascii(source_->text);
  const auto line = 1 + std::ranges::count(std::string_view(ascii.text).substr(0, start), '\n');
  throw InputError({source_, static_cast<int>(line), ascii.columns[start]}, "a comment cannot stand here",
                   "remove it, or write `/` to divide");
}

std::string Cursor::text_between(std::size_t open, std::size_t close) const {
  std::string text;
  for (std::size_t i = open + 1; i < close; ++i) {
    if (!text.empty() && !touch(tokens_[i - 1], tokens_[i])) text += ' ';
    text += tokens_[i].text;
  }
  return text;
}

void Cursor::fail(const Token& token, std::string_view message, std::string_view fix) const {
  throw InputError(location(token), std::string(message), std::string(fix));
}

void Cursor::unexpected(std::string_view expected, std::string_view fix) const {
  const std::string found = at(End) ? "the end of the text" : quote(peek().text);
  const std::string slip = likely_slip();
  fail(peek(), fmt::format("expected {} but found {}", expected, found), slip.empty() ? fix : slip);
}

void Cursor::count_expansion(const Token& token, std::size_t nodes) {
  expansion_ += nodes;
  if (expansion_ <= limits::kExpansion) return;
  fail(token, fmt::format("spelling out {} goes past the limit of {} copied tokens", quote(token.text),
                          limits::kExpansion));
}

}  // namespace pgf
