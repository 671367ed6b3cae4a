#include "cli/verify_job.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "cli/files.hpp"
#include "cli/plot.hpp"
#include "cli/report_json.hpp"
#include "cli/report_text.hpp"
#include "cli/suite/header.hpp"
#include "cli/verdicts.hpp"

namespace pgf::cli {
namespace {

/// Moves what the options ask for from the report into files.
std::vector<File> take_files(Report& report, const VerifyOptions& options) {
  std::vector<File> files;
  const auto add = [&](const std::string& path, std::string contents, const char* why_empty) {
    if (path.empty()) return;
    if (!contents.empty()) {
      files.push_back({path, std::move(contents)});
    } else if (report.verdict != Verdict::Error) {
      report.warnings.push_back(fmt::format("'{}' was not written: {}", path, why_empty));
    }
  };
  if (report.verdict == Verdict::Verified)
    add(options.certificate, std::move(report.certificate), "there is no certificate");
  add(options.latex, std::move(report.latex), "there is no checked proof");
  add(options.emit_invariant, report.found_invariant, "no invariant was found");
  if (!options.plot.empty()) {
    const std::vector<Histogram> histograms = std::exchange(report.histograms, {});
    add(options.plot, histograms.empty() ? "" : histograms_svg(histograms),
        "there is no distribution to draw");
  }
  if (!options.smt2.empty()) {
    if (report.smt2.empty()) add(options.smt2, "", "there were no solver queries");
    for (File& query : report.smt2)
      files.push_back({std::filesystem::path(options.smt2) / query.name, std::move(query.contents)});
  }
  return files;
}

Outcome outcome_of(Report report, const VerifyOptions& options, bool colour) {
  const bool certified = report.verdict == Verdict::Verified && !report.certificate.empty();
  const std::string certificate = certified ? options.certificate : "";
  Outcome outcome{.code = exit_code(report.verdict), .files = take_files(report, options)};
  if (options.json) {
    outcome.report = report_json(report, outcome.code, certificate);
    return outcome;
  }
  outcome.report = report_text(report, outcome.code, certificate, colour);
  for (const std::string& warning : report.warnings)
    outcome.warnings += fmt::format("warning: {}\n", warning);
  return outcome;
}

/// Someone who runs a suite's case by itself may expect its header to apply.
void mention_unused_header(const Request& request, Report& report) {
  const bool is_bare = request.invariants.empty() && request.input.empty() && request.queries.empty() &&
                       request.parameters.empty() && request.assumptions.empty() && !request.prove_exact &&
                       !request.prove_ast && !request.prove_non_ast;
  const std::string written = is_bare ? read_header(request.program, {}).written_options : "";
  if (!written.empty())
    report.warnings.push_back("only --suite applies the options in the program's header: " + written);
}

}  // namespace

Job verify_job(const VerifyOptions& options, const Verifier& verifier, bool colour) {
  Request request = options.request;
  request.invariant = !options.emit_invariant.empty();
  request.program = read_file(options.program);
  for (const std::string& path : options.invariants) request.invariants.push_back(read_file(path));
  // A search that stops by itself can say what is still open; one that is killed cannot.
  request.timeout_seconds = options.limits.seconds - std::min(options.limits.seconds / 10, 1.0);

  return [request = std::move(request), options, verifier, colour](const Channel& channel) mutable {
    request.on_progress = [&](const std::string& activity) { channel.progress(activity); };
    request.on_interim = [&](Report report) {
      report.warnings.emplace_back("stopped at the time or memory limit; more of either may prove more");
      channel.interim(outcome_of(std::move(report), options, colour));
    };
    Report report = verifier(request);
    if (report.verdict != Verdict::Error) mention_unused_header(request, report);
    return outcome_of(std::move(report), options, colour);
  };
}

Outcome verify_outcome(Ending ending, bool json, bool colour) {
  if (ending.outcome) return std::move(*ending.outcome);
  if (ending.kind != Ending::Kind::Crashed)
    return bare_outcome(ExitCode::Unknown, ending.cause, json, colour);
  return bare_outcome(ExitCode::Fault, "a bug in pgfverify: " + ending.cause, json, colour);
}

Outcome bare_outcome(ExitCode code, const std::string& message, bool json, bool colour) {
  const Report report{.message = message};
  return {.code = code,
          .report = json ? report_json(report, code, "") : report_text(report, code, "", colour)};
}

}  // namespace pgf::cli
