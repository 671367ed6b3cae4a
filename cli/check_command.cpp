#include <fmt/core.h>

#include <filesystem>
#include <utility>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/report_json.hpp"
#include "cli/report_text.hpp"
#include "cli/verdicts.hpp"
#include "frontend/source.hpp"

namespace pgf::cli {
namespace {

struct Format {
  bool json = false;
  bool colour = false;

  [[nodiscard]] Outcome outcome(const CheckReport& report, ExitCode code, const std::string& file) const {
    return {.code = code,
            .report = json ? check_json(report, code, file) : check_text(report, code, file, colour)};
  }
};

Arguments expand_folders(const Arguments& operands) {
  Arguments paths;
  for (const std::string& operand : operands) {
    std::error_code absent;
    const bool folder = operand != "-" && std::filesystem::is_directory(operand, absent);
    const Arguments found = folder ? find_files(operand, ".cert.json") : Arguments{operand};
    if (found.empty()) throw UserError(fmt::format("there is no *.cert.json file under '{}'", operand));
    paths.insert(paths.end(), found.begin(), found.end());
  }
  return paths;
}

CheckRequest read_sources(const CheckOptions& options) {
  CheckRequest request{.latex = !options.latex.empty()};
  if (!options.program.empty()) request.program = read_file(options.program);
  for (const std::string& path : options.invariants) request.invariants.push_back(read_file(path));
  return request;
}

Outcome check_one(const std::string& path, CheckRequest request, const CheckOptions& options,
                  const Checker& checker, Format format, const Console& console) {
  try {
    File file = read_file(path, kCertificateMegabytes);
    // A redirection in Windows PowerShell saves UTF-16.
    const bool is_wide = file.contents.starts_with("\xFF\xFE") || file.contents.starts_with("\xFE\xFF");
    if (is_wide) file.contents = decode(file)->text;
    request.certificate = std::move(file.contents);
  } catch (const std::runtime_error& error) {
    return format.outcome({.message = error.what()}, ExitCode::Error, format.json ? path : "");
  }
  const Job job = [&](const Channel& channel) {
    channel.progress("checking " + path);
    CheckReport report = checker(request);
    Outcome outcome = format.outcome(report, exit_code(report.validity), path);
    if (request.latex && !report.latex.empty())
      outcome.files.push_back({options.latex, std::move(report.latex)});
    return outcome;
  };
  Ending ending = supervise(job, options.limits, console);
  if (ending.outcome) return std::move(*ending.outcome);
  const bool crashed = ending.kind == Ending::Kind::Crashed;
  return format.outcome({.message = (crashed ? "a bug in pgfcheck: " : "") + ending.cause},
                        crashed ? ExitCode::Fault : ExitCode::Unknown, path);
}

void check_latex_target(const CheckOptions& options, Arguments inputs) {
  if (inputs.size() > 1) throw UserError("--latex needs a single certificate");
  inputs.push_back(options.program);
  inputs.insert(inputs.end(), options.invariants.begin(), options.invariants.end());
  check_distinct({options.latex}, inputs);
  check_writable(options.latex);
}

ExitCode check_all(const CheckOptions& options, const Checker& checker, const Console& console) {
  const Arguments paths = expand_folders(options.certificates);
  if (!options.latex.empty()) check_latex_target(options, paths);
  const CheckRequest request = read_sources(options);
  const bool piped = is_standard_output(options.latex);
  const Format format{.json = options.json, .colour = console.colour && !piped};
  std::ostream& out = piped ? console.err : console.out;

  ExitCode worst = ExitCode::Success;
  std::size_t valid = 0;
  std::vector<std::string> reports;
  for (const std::string& path : paths) {
    Outcome outcome = check_one(path, request, options, checker, format, console);
    write_files(outcome.files, console.out);
    worst = worse(worst, outcome.code);
    if (outcome.code == ExitCode::Success) ++valid;
    if (!options.json) out << outcome.report << std::flush;
    reports.push_back(std::move(outcome.report));
  }
  // The shape follows the arguments, so a script sees a list even if its folder holds one certificate.
  const bool single = paths.size() == 1 && paths == options.certificates;
  const std::string summary = fmt::format("{} of {} certificates are valid", valid, paths.size());
  if (options.json) {
    out << (single ? reports.front() : checks_json(reports, worst, summary));
  } else if (!single) {
    out << summary << "\n";
  }
  return worst;
}

ExitCode report_failure(ExitCode code, const char* message, bool json, const Console& console) {
  if (json) {
    console.out << check_json({.message = message}, code, "");
  } else {
    console.err << verify_word(code) << ": " << message << "\n";
  }
  return code;
}

}  // namespace

int pgfcheck_main(const Arguments& arguments, const Checker& checker, const Console& console) {
  ExitCode code = ExitCode::Success;
  try {
    const CheckOptions options = parse_check_options(arguments);
    if (options.help) {
      console.out << check_help();
    } else if (options.version) {
      console.out << fmt::format("pgfcheck {} (built with FLINT {} and Arb; no solver)\ncommand line: {}\n",
                                 PGF_VERSION, PGF_FLINT_VERSION, library_versions());
    } else {
      code = check_all(options, checker, console);
    }
  } catch (const UserError& error) {
    code = report_failure(ExitCode::Error, error.what(), asks_for_json(arguments), console);
  } catch (const std::exception& error) {
    code = report_failure(ExitCode::Fault, error.what(), asks_for_json(arguments), console);
  }
  return finish(console, code);
}

}  // namespace pgf::cli
