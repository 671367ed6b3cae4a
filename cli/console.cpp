#include "cli/console.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <utility>

namespace pgf::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::size_t terminal_columns() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Console standard_console() {
  const bool capable = environment("TERM") != "dumb";
  return {.out = std::cout,
          .err = std::cerr,
          .colour = capable && ::isatty(STDOUT_FILENO) != 0 && environment("NO_COLOR").empty(),
          .progress = capable && ::isatty(STDERR_FILENO) != 0};
}

std::string paint(std::string_view text, ExitCode code, bool colour) {
  if (!colour) return std::string(text);
  const char* hue = code == ExitCode::Success ? "32" : code == ExitCode::Unknown ? "33" : "31";
  return fmt::format("\x1b[1;{}m{}\x1b[0m", hue, text);
}

int finish(const Console& console, ExitCode code) {
  if (!console.out.flush()) {
    console.err << "error: cannot write to standard output\n";
    if (code == ExitCode::Success) code = ExitCode::Error;
  }
  return static_cast<int>(code);
}

void ProgressLine::show(std::string text) {
  if (!console_.progress) return;
  // A line that wraps cannot be erased. Cut before a whole character.
  std::size_t end = std::min({text.find('\n'), text.size(), terminal_columns() - 1});
  while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) --end;
  text.resize(end);
  if (text == shown_) return;
  shown_ = std::move(text);
  console_.err << kEraseLine << shown_ << std::flush;
}

void ProgressLine::clear() {
  if (!std::exchange(shown_, "").empty()) console_.err << kEraseLine << std::flush;
}

}  // namespace pgf::cli
