// Internal. The standard streams, colour and the progress line.
#pragma once

#include <ostream>
#include <string>
#include <string_view>

#include "cli/outcome.hpp"

namespace pgf::cli {

struct Console {
  std::ostream& out;
  std::ostream& err;
  bool colour = false;    ///< On `out`.
  bool progress = false;  ///< On `err`.
};

/// The process's own streams, with colour and progress only on a terminal. Respects NO_COLOR.
Console standard_console();

/// `text` in the colour that goes with `code`, if `colour` is set.
std::string paint(std::string_view text, ExitCode code, bool colour);

/// Flushes the output. A report that could not be delivered turns success into an error.
int finish(const Console& console, ExitCode code);

/// One line on the terminal that is overwritten in place and leaves nothing behind.
class ProgressLine {
 public:
  explicit ProgressLine(const Console& console) : console_(console) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  void show(std::string text);
  void clear();

 private:
  const Console& console_;
  std::string shown_;
};

}  // namespace pgf::cli
