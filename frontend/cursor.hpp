// Internal. A position in one file's tokens, and the errors of syntax that all parsers share.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/lexer.hpp"
#include "frontend/source.hpp"

namespace pgf {

/// Whether nothing stands between the two.
bool touch(const Token& left, const Token& right);
/// Whether the token is this keyword, in any letter case.
bool is_word(const Token& token, std::string_view word);
/// Whether the word can never be a user's name.
bool is_reserved(std::string_view word);

class Cursor {
 public:
  explicit Cursor(SourcePtr source, Primes primes = Primes::Refused);
  // Tokens point into the cursor's own text.
  Cursor(const Cursor&) = delete;
  Cursor& operator=(const Cursor&) = delete;

  [[nodiscard]] const std::vector<Token>& tokens() const { return tokens_; }
  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(position_ + ahead, tokens_.size() - 1)];
  }
  [[nodiscard]] bool at(TokenKind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
  [[nodiscard]] bool at_line_start() const {
    return position_ == 0 || tokens_[position_ - 1].line != peek().line;
  }
  [[nodiscard]] std::size_t position() const { return position_; }
  void seek(std::size_t position) { position_ = position; }

  const Token& next();
  bool accept(TokenKind kind);
  bool accept_word(std::string_view word);
  void skip_semicolons();
  /// `expected` describes the token for the error message.
  const Token& expect(TokenKind kind, std::string_view expected, std::string_view fix = "");
  /// A name that the user introduces.
  const Token& expect_new_name();

  [[nodiscard]] Location location(const Token& token) const { return {source_, token.line, token.column}; }
  [[nodiscard]] Location location() const { return location(peek()); }
  /// The tokens strictly between two positions, on one line and without comments.
  [[nodiscard]] std::string text_between(std::size_t open, std::size_t close) const;

  [[noreturn]] void fail(const Token& token, std::string_view message, std::string_view fix = "") const;
  /// Fails at the next token. A fix for a recognised slip takes the place of the given one.
  [[noreturn]] void unexpected(std::string_view expected, std::string_view fix = "") const;

  /// For a text that is shown as part of a claim: there `1//3` must not stand for 1.
  void refuse_comments() const;

  /// Counts what substitution copies, so that a short file cannot stand for a huge tree.
  void count_expansion(const Token& token, std::size_t nodes);
  /// For reading the file a second time.
  void forget_expansion() { expansion_ = 0; }

 private:
  [[nodiscard]] std::string likely_slip() const;

  SourcePtr source_;
  std::string ascii_;
  std::vector<Token> tokens_;
  std::size_t position_ = 0;
  std::size_t expansion_ = 0;
};

}  // namespace pgf
