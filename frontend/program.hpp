// Internal. The parser of programs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/cursor.hpp"
#include "frontend/program_scope.hpp"
#include "frontend/syntax.hpp"

namespace pgf {

/// Fills an empty problem from its `source`.
void parse_program(Problem& problem);
/// A loop-free program that stands for the invariant of loop number `loop`, counted from 0.
Block parse_invariant_program(Problem& problem, const SourcePtr& source, std::size_t loop);

/// Reads declarations (declarations.cpp), functions (functions.cpp) and commands (commands.cpp), and stops at
/// the first query. A While's index is a position in loops(), which calls of one function share.
class ProgramParser {
 public:
  ProgramParser(Cursor& cursor, ProgramScope& scope) : cursor_(cursor), scope_(scope) {}

  /// Returns whether anything but functions is declared.
  bool declarations();
  Block body();
  [[nodiscard]] const std::vector<Loop>& loops() const { return loops_; }

 private:
  struct Function {
    enum class State : std::uint8_t { Unread, Reading, Read };
    State state = State::Unread;
    std::size_t start = 0;  ///< The position of its `{`.
    ProgramScope::Frame frame;
    Block body;
    Command result;
    std::size_t size = 0;   ///< In tokens, with those of its calls.
    std::size_t depth = 0;  ///< In blocks.
  };

  [[nodiscard]] bool at_keyword(std::string_view word) const;
  [[nodiscard]] bool at_declaration() const;
  void declaration();
  void variable(bool boolean);
  TermPtr range_limit();
  void constant();

  void skip_function();
  void read(Function& function);
  Function* called_function();
  void call(Function& function, std::size_t target, const Location& location, Block& block);
  void arguments(const Function& function, Block& block);

  void commands(Block& block);
  void command(Block& block);
  Block braced();
  void conditional(Command& command);
  void choice(Command& command);
  void loop(Command& command);
  void assignment(Block& block);
  Command value_or_sample(std::size_t target, Location location);
  TermPtr guard();
  void reach_depth(std::size_t depth);
  [[noreturn]] void fail_not_a_command() const;

  Cursor& cursor_;
  ProgramScope& scope_;
  std::map<std::string_view, Function> functions_;
  std::vector<Loop> loops_;
  std::size_t recursion_ = 0;  ///< Blocks and functions that are being read.
  std::size_t depth_ = 0;      ///< Blocks around the next command, each `else if` included.
  std::size_t deepest_ = 0;
  std::size_t size_ = 0;  ///< Tokens that calls have copied into this function.
};

}  // namespace pgf
