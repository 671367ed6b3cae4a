#include <csignal>

#include "cli/commands.hpp"
#include "pgfverify/check.hpp"

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit is reported like a full disk.
  return pgf::cli::pgfcheck_main({argv + 1, argv + argc}, pgf::check, pgf::cli::standard_console());
}
