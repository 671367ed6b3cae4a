// Internal. The command lines of both programs. Mistakes throw UserError.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "cli/limits.hpp"
#include "pgfverify/verify.hpp"

namespace pgf::cli {

using Arguments = std::vector<std::string>;

struct CommonOptions {
  bool help = false;
  bool version = false;
  bool json = false;
  std::string program;
  std::vector<std::string> invariants;
  std::string latex;
  Limits limits;
};

/// A path that is empty was not asked for.
struct VerifyOptions : CommonOptions {
  Request request;  ///< Without the files.
  std::string certificate;
  std::string plot;
  std::string smt2;
  std::string emit_invariant;

  std::string suite;
  std::string junit;
  std::string certificate_folder;
  std::size_t jobs = 0;  ///< 0 for one a core.
};

struct CheckOptions : CommonOptions {
  std::vector<std::string> certificates;
};

VerifyOptions parse_verify_options(const Arguments& arguments);
CheckOptions parse_check_options(const Arguments& arguments);

/// The options of a suite's case, quoted as for a shell. Only those that say what to prove are allowed.
VerifyOptions parse_case_options(const std::string& line, Limits defaults);

/// The value of --timeout.
double parse_seconds(const std::string& text);

/// Works on arguments that do not parse, so that their error can be given as JSON.
bool asks_for_json(const Arguments& arguments);

std::string verify_help();
std::string check_help();

/// The libraries that the command line adds, with their versions.
std::string library_versions();

}  // namespace pgf::cli
