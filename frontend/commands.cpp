// A program's commands.
#include <fmt/core.h>

#include <utility>

#include "frontend/distribution.hpp"
#include "frontend/expression.hpp"
#include "frontend/limits.hpp"
#include "frontend/program.hpp"
#include "frontend/text.hpp"

namespace pgf {

using enum TokenKind;
using Kind = Command::Kind;

Block ProgramParser::body() {
  Block block;
  commands(block);
  if (at_keyword("return")) cursor_.fail(cursor_.peek(), "`return` can only end a function");
  for (auto& [name, function] : functions_) {
    if (function.state == Function::State::Unread) read(function);
  }
  return block;
}

void ProgramParser::commands(Block& block) {
  const auto at_end = [&] {
    return cursor_.at(End) || cursor_.at(RightBrace) || cursor_.at(Question) || cursor_.at(Bang) ||
           at_keyword("return");
  };
  for (cursor_.skip_semicolons(); !at_end(); cursor_.skip_semicolons()) command(block);
}

void ProgramParser::command(Block& block) {
  if (cursor_.at(Name) && cursor_.at(Assign, 1)) return assignment(block);
  Command& command = block.emplace_back();
  command.location = cursor_.location();
  if (cursor_.at(LeftBrace)) {
    choice(command);
  } else if (cursor_.accept_word("if")) {
    conditional(command);
  } else if (cursor_.accept_word("skip")) {
    command.kind = Kind::Skip;
  } else if (cursor_.accept_word("abort")) {
    command.kind = Kind::Abort;
  } else if (cursor_.accept_word("while")) {
    loop(command);
  } else if (cursor_.accept_word("observe")) {
    command.kind = Kind::Observe;
    command.term = guard();
  } else if (cursor_.accept_word("loop")) {
    command.kind = Kind::Repeat;
    ExpressionParser count(cursor_, scope_, Arithmetic::Truncated);
    command.term = without_real_parameters(count.number(), "the count of a loop").term;
    command.first = braced();
  } else if (cursor_.accept_word("query")) {
    command.kind = Kind::Normalise;
    command.first = braced();
  } else {
    fail_not_a_command();
  }
}

void ProgramParser::reach_depth(std::size_t depth) {
  deepest_ = std::max(deepest_, depth);
  if (depth <= limits::kBlockDepth) return;
  cursor_.fail(cursor_.peek(),
               fmt::format("blocks are nested deeper than the limit of {}", limits::kBlockDepth),
               "each `else if` is one level; split the cases into halves with an outer `if`");
}

Block ProgramParser::braced() {
  reach_depth(++depth_);
  ++recursion_;
  cursor_.expect(LeftBrace, "`{`", "a block needs braces, even around one command");
  Block block;
  commands(block);
  if (!cursor_.accept(RightBrace)) {
    cursor_.unexpected("`}`", at_keyword("return")
                                  ? "`return` is the last command of a function, outside any block"
                                  : "queries come at the end of the program");
  }
  --recursion_;
  --depth_;
  return block;
}

TermPtr ProgramParser::guard() {
  ExpressionParser parser(cursor_, scope_, Arithmetic::Truncated);
  return without_real_parameters(parser.condition(), "a program's guard").term;
}

/// A chain of `else if` is read in a loop, so that its length costs the parser no stack.
void ProgramParser::conditional(Command& command) {
  const std::size_t depth = depth_;
  for (Command* link = &command;;) {
    link->kind = Kind::If;
    link->term = guard();
    link->first = braced();
    // In `if (g) {A} {B} [p] {C}`, B starts a choice.
    if (cursor_.at(LeftBrace) && cursor_.tokens()[cursor_.peek().partner + 1].kind != LeftBracket) {
      link->second = braced();
      break;
    }
    cursor_.skip_semicolons();
    if (!at_keyword("else")) break;
    cursor_.next();
    if (!at_keyword("if")) {
      link->second = braced();
      break;
    }
    link = &link->second.emplace_back();
    link->location = cursor_.location(cursor_.next());
    ++depth_;
  }
  depth_ = depth;
}

void ProgramParser::choice(Command& command) {
  command.kind = Kind::Choice;
  command.first = braced();
  cursor_.expect(LeftBracket, "`[`", "a block on its own starts a choice: `{ A } [p] { B }`");
  if (cursor_.at(RightBracket))
    cursor_.unexpected("a probability", "nondeterministic choice is not supported");
  command.term = ExpressionParser(cursor_, scope_, Arithmetic::Real).number().term;
  cursor_.expect(RightBracket, "an operator or `]`");
  command.second = braced();
}

void ProgramParser::loop(Command& command) {
  command.kind = Kind::While;
  TermPtr condition = guard();
  Block body = braced();
  command.index = loops_.size();
  Loop& loop = loops_.emplace_back();
  loop.guard = std::move(condition);
  loop.body = std::move(body);
  loop.location = command.location;
}

void ProgramParser::assignment(Block& block) {
  const Token& name = cursor_.expect_new_name();
  const std::size_t target = scope_.target(cursor_, name);
  cursor_.next();
  Function* function = called_function();
  const bool stands_alone = function != nullptr || at_distribution(cursor_);
  if (function != nullptr) {
    call(*function, target, cursor_.location(name), block);
  } else {
    block.push_back(value_or_sample(target, cursor_.location(name)));
  }
  if (stands_alone && cursor_.peek().kind >= Plus) {
    cursor_.fail(cursor_.peek(),
                 fmt::format("{} must be the whole right-hand side of an assignment",
                             function != nullptr ? "a call" : "a distribution"),
                 "assign it to a variable first, and compute with that");
  }
}

Command ProgramParser::value_or_sample(std::size_t target, Location location) {
  if (called_function() != nullptr) {
    cursor_.fail(cursor_.peek(), "a call must be the whole right-hand side of an assignment",
                 "assign it to a variable first");
  }
  if (at_distribution(cursor_)) {
    return {Kind::Sample, target, parse_distribution(cursor_, scope_).term, {}, {}, std::move(location)};
  }
  Phrase value = ExpressionParser(cursor_, scope_, Arithmetic::Truncated).number_or_truth_value();
  value = without_real_parameters(std::move(value), "an assignment");
  return {Kind::Assign, target, std::move(value.term), {}, {}, std::move(location)};
}

}  // namespace pgf
