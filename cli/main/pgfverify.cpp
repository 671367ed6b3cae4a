#include <csignal>

#include "cli/commands.hpp"
#include "pgfverify/verify.hpp"

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit is reported like a full disk.
  return pgf::cli::pgfverify_main({argv + 1, argv + argc}, pgf::verify, pgf::version,
                                  pgf::cli::standard_console());
}
