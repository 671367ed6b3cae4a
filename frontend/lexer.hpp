// Internal. Text to tokens, with brackets paired.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "frontend/source.hpp"

namespace pgf {

/// Keywords are Names: what a word means depends on where it stands and on the user's own names.
enum class TokenKind : std::uint8_t {
  End,
  Name,
  Number,
  Infinity,
  LeftParen,
  RightParen,
  LeftBracket,
  RightBracket,
  LeftBrace,
  RightBrace,
  Comma,
  Semicolon,
  Colon,
  Assign,
  Question,
  Bang,
  At,
  // Infix operators come last, with the comparisons in one run.
  Plus,
  Minus,
  Star,
  Slash,
  Percent,
  Caret,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  And,
  Or,
};

struct Token {
  std::string_view text;
  TokenKind kind = TokenKind::End;
  int line = 0;
  int column = 0;
  std::uint32_t partner = 0;  ///< For an opening bracket, the position of the closing one.
};

/// Whether names may contain `'`, as those in certificates do.
enum class Primes : std::uint8_t { Refused, Allowed };

/// The tokens of `ascii`, the last one End. `columns` is empty if `ascii` is the source's own text.
std::vector<Token> lex(const SourcePtr& source, std::string_view ascii, std::span<const int> columns,
                       Primes primes);

}  // namespace pgf
