#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/suite/run.hpp"
#include "cli/text.hpp"
#include "cli/verdicts.hpp"

namespace pgf::cli {
namespace {

void write_outputs(const Outcome& outcome, const VerifyOptions& options, const Arguments& inputs,
                   const Console& console) {
  try {
    Arguments paths;
    for (const File& file : outcome.files) paths.push_back(file.name);
    check_distinct(paths, inputs);
    if (!options.smt2.empty() && outcome.code != ExitCode::Error) create_folder(options.smt2);
    write_files(outcome.files, console.out);
  } catch (const UserError& error) {
    throw UserError(fmt::format("{} (the verdict was: {})", error.what(), verify_word(outcome.code)));
  }
}

ExitCode verify_program(const VerifyOptions& options, const Verifier& verifier, const Console& console) {
  Arguments inputs = options.invariants;
  inputs.push_back(options.program);
  Arguments outputs{options.certificate, options.latex, options.plot, options.emit_invariant};
  std::erase(outputs, "");
  check_distinct(outputs, inputs);
  // A run that ends without a certificate must work in a folder that cannot be written to.
  for (const std::string& path : outputs)
    if (path != options.certificate) check_writable(path);

  const bool piped = std::ranges::any_of(outputs, is_standard_output);
  const bool colour = console.colour && !piped;
  const Outcome outcome = verify_outcome(
      supervise(verify_job(options, verifier, colour), options.limits, console), options.json, colour);
  write_outputs(outcome, options, inputs, console);
  (piped ? console.err : console.out) << outcome.report << std::flush;
  console.err << outcome.warnings;
  return outcome.code;
}

ExitCode report_failure(ExitCode code, const char* message, bool json, const Console& console) {
  (json ? console.out : console.err) << bare_outcome(code, message, json, false).report;
  return code;
}

}  // namespace

int pgfverify_main(const Arguments& arguments, const Verifier& verifier,
                   const std::function<std::string()>& version, const Console& console) {
  ExitCode code = ExitCode::Success;
  try {
    const VerifyOptions options = parse_verify_options(arguments);
    if (options.help) {
      console.out << verify_help();
    } else if (options.version) {
      console.out << trim(version()) << "\ncommand line: " << library_versions() << "\n";
    } else {
      code = options.suite.empty() ? verify_program(options, verifier, console)
                                   : run_suite(options, verifier, console);
    }
  } catch (const UserError& error) {
    code = report_failure(ExitCode::Error, error.what(), asks_for_json(arguments), console);
  } catch (const std::exception& error) {
    code = report_failure(ExitCode::Fault, error.what(), asks_for_json(arguments), console);
  }
  return finish(console, code);
}

}  // namespace pgf::cli
