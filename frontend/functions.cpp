// Function definitions, and calls spelled out in place.
#include <fmt/core.h>

#include <utility>

#include "frontend/limits.hpp"
#include "frontend/program.hpp"
#include "frontend/wording/names.hpp"

namespace pgf {

using enum TokenKind;

/// A body is read at its first call, so that functions may be defined in any order.
void ProgramParser::skip_function() {
  const Token& name = cursor_.expect_new_name();
  scope_.declare_function(cursor_, name);
  constexpr std::string_view kUsage = "write `fun f := { nat a; ...; return a }`";
  cursor_.expect(Assign, "`:=`", kUsage);
  Function& function = functions_[name.text];
  function.frame.function = name.text;
  function.start = cursor_.position();
  cursor_.seek(cursor_.expect(LeftBrace, "`{`", kUsage).partner + 1);
}

void ProgramParser::read(Function& function) {
  if (++recursion_ > limits::kBrackets) {
    cursor_.fail(cursor_.peek(),
                 fmt::format("calls are nested deeper than the limit of {}", limits::kBrackets));
  }
  function.state = Function::State::Reading;
  const std::size_t position = cursor_.position();
  ProgramScope::Frame* const caller = scope_.enter(&function.frame);
  const std::size_t depth = std::exchange(depth_, 0);
  const std::size_t deepest = std::exchange(deepest_, 0);
  const std::size_t size = std::exchange(size_, 0);

  cursor_.seek(function.start + 1);
  for (cursor_.skip_semicolons(); at_declaration(); cursor_.skip_semicolons()) {
    if (!at_keyword("nat") && !at_keyword("bool") && !at_keyword("real")) {
      cursor_.fail(cursor_.peek(), "a function can only declare variables", "move this out of the function");
    }
    declaration();
  }
  commands(function.body);
  if (!cursor_.accept_word("return")) cursor_.unexpected("`return`", "a function ends with `return value`");
  function.result = value_or_sample(0, cursor_.location());
  cursor_.skip_semicolons();
  cursor_.expect(RightBrace, "`}`", "`return` is the last command of a function");

  function.size = cursor_.position() - function.start + std::exchange(size_, size);
  function.depth = std::exchange(deepest_, deepest);
  depth_ = depth;
  scope_.enter(caller);
  cursor_.seek(position);
  function.state = Function::State::Read;
  --recursion_;
}

ProgramParser::Function* ProgramParser::called_function() {
  if (!cursor_.at(LeftParen, 1)) return nullptr;
  const auto function = functions_.find(cursor_.peek().text);
  return function == functions_.end() ? nullptr : &function->second;
}

void ProgramParser::call(Function& function, std::size_t target, const Location& location, Block& block) {
  const Token& name = cursor_.peek();
  if (function.state == Function::State::Reading) {
    cursor_.fail(name, fmt::format("{} calls itself, and recursion is not supported", quote(name.text)),
                 "use a `while` loop");
  }
  if (function.state == Function::State::Unread) read(function);
  cursor_.count_expansion(name, function.size);
  size_ += function.size;
  reach_depth(depth_ + function.depth);

  cursor_.next();
  arguments(function, block);
  block.insert(block.end(), function.body.begin(), function.body.end());
  block.push_back({function.result.kind, target, function.result.term, {}, {}, location});
  const TermPtr zero = make_leaf(Op::Number, location, "0").term;
  for (const std::size_t variable : function.frame.variables) {
    block.push_back({Command::Kind::Assign, variable, zero, {}, {}, location});
  }
}

void ProgramParser::arguments(const Function& function, Block& block) {
  const ProgramScope::Frame& frame = function.frame;
  std::vector<bool> given(frame.names.size());
  bool named = false;
  cursor_.next();
  for (std::size_t count = 0; !cursor_.accept(RightParen); ++count) {
    if (count > 0) cursor_.expect(Comma, "`,` or `)`");
    const Token& start = cursor_.peek();
    std::size_t slot = count;
    if (cursor_.at(Name) && cursor_.at(Assign, 1)) {
      named = true;
      slot = std::ranges::find(frame.names, start.text) - frame.names.begin();
      if (slot == given.size()) {
        cursor_.fail(start, fmt::format("{} has no variable {}", quote(frame.function), quote(start.text)),
                     suggest(start.text, {frame.names.begin(), frame.names.end()}));
      }
      cursor_.seek(cursor_.position() + 2);
    } else if (named) {
      cursor_.fail(start, "an argument by position cannot follow one by name", "name this one too");
    } else if (slot >= given.size()) {
      cursor_.fail(start,
                   fmt::format("too many arguments: {} takes {}", quote(frame.function), given.size()));
    }
    if (given[slot]) cursor_.fail(start, quote(start.text) + " is given twice");
    given[slot] = true;
    block.push_back(value_or_sample(frame.variables[slot], cursor_.location(start)));
  }
}

}  // namespace pgf
