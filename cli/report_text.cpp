#include "cli/report_text.hpp"

#include <fmt/core.h>

#include "cli/console.hpp"
#include "cli/plot.hpp"
#include "cli/text.hpp"
#include "cli/verdicts.hpp"

namespace pgf::cli {
namespace {

std::string listed(const Valuation& valuation) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : valuation) parts.push_back(fmt::format("{} = {}", name, value));
  return join(parts, ", ");
}

std::string labelled(const char* label, const std::string& text) {
  return text.empty() ? "" : fmt::format("  {}: {}\n", label, on_one_line(text));
}

/// A formula, with its decimal unless that says nothing new.
std::string with_decimal(const std::string& value, std::optional<double> decimal) {
  if (!decimal || parse_number(value)) return value;
  return fmt::format("{} (about {:.10g})", value, *decimal);
}

std::string witness_text(const Witness& witness, const std::string& input) {
  std::string from = witness.state.empty() ? input : listed(witness.state);
  if (from.empty()) from = "the start";
  if (!witness.parameters.empty()) from += " with " + listed(witness.parameters);
  return labelled("witness", fmt::format("from {}, the terminating mass is at most {}", from,
                                         with_decimal(witness.mass, witness.decimal)));
}

std::string answer_text(const Answer& answer) {
  if (answer.kind == Answer::Kind::Unknown)
    return fmt::format("  {} is unknown{}{}\n", on_one_line(answer.query), answer.reason.empty() ? "" : ": ",
                       answer.reason);
  // Interval ends are printed in full, since rounding them could move them inward.
  const std::string value = answer.kind == Answer::Kind::Interval
                                ? fmt::format("[{}, {}]", answer.lower, answer.upper)
                                : with_decimal(answer.value, answer.decimal);
  const auto line = [&](const std::string& shown, const std::string& condition) {
    return "  " +
           on_one_line(fmt::format("{} {} {}{}", trim(answer.query), word(answer.kind), shown, condition)) +
           "\n";
  };
  std::string text = line(value, answer.provided.empty() ? "" : ", provided " + answer.provided);
  for (const Answer::Case& other : answer.elsewhere)
    text += line(other.value, other.provided.empty() ? ", otherwise" : ", else if " + other.provided);
  return text;
}

std::string claim_text(const Claim& claim, const Statement& statement, int trusted_steps) {
  // A certificate must not be able to add lines of its own.
  std::string text;
  for (const std::string& line : statement.lines) text += indented(on_one_line(line), 2);
  const bool names_input = text.find("input " + claim.input) != std::string::npos;
  const bool names_start = text.find("start only") != std::string::npos;
  text += labelled("parameters", statement.parameter_range);
  if (!names_input) text += labelled("input", claim.input);
  if (claim.only_for_start && !names_start) text += "  note: a loop was solved for this start only\n";
  if (claim.witness) text += witness_text(*claim.witness, claim.input);
  for (const Answer& answer : claim.answers) text += answer_text(answer);
  if (trusted_steps > 0) text += labelled("steps that rest on the solver", std::to_string(trusted_steps));
  return text;
}

std::string counterexample_text(const Counterexample& found) {
  const std::string loop = found.loop > 0 ? fmt::format(" (loop {})", found.loop) : "";
  return labelled("obligation", found.obligation + loop) + labelled("state", listed(found.state)) +
         labelled("parameters", listed(found.parameters)) + labelled("monomial", found.monomial) +
         labelled("needed", found.needed) + labelled("given", found.given);
}

std::string section(const char* title, const std::string& body) {
  return body.empty() ? "" : fmt::format("\n{}:\n{}", title, indented(body, 2));
}

std::string headline(const char* verdict, ExitCode code, const std::string& message, bool colour) {
  return fmt::format("{}{}{}\n", paint(verdict, code, colour), message.empty() ? "" : ": ", message);
}

}  // namespace

std::string report_text(const Report& report, ExitCode code, const std::string& certificate, bool colour) {
  std::string text = headline(verify_word(code), code, report.message, colour);
  const std::string proved =
      report.claim ? claim_text(*report.claim, report.statement, report.trusted_steps) : "";
  if (code == ExitCode::Success) text += proved;
  if (report.counterexample) text += counterexample_text(*report.counterexample);
  text += indented(join(report.details, "\n"), 2);
  if (code != ExitCode::Success && !proved.empty()) text += "established so far:\n" + proved;
  std::string sections = section("trace", report.trace);
  for (const Histogram& histogram : report.histograms) sections += "\n" + histogram_text(histogram);
  sections += section("invariant found", report.found_invariant);
  sections += section("an invariant to fill in and pass with --invariant", report.skeleton);
  text += sections;
  if (!certificate.empty())
    text += fmt::format("{}certificate: {}\n", sections.empty() ? "" : "\n", certificate);
  return text;
}

std::string check_text(const CheckReport& report, ExitCode code, const std::string& file, bool colour) {
  const std::string message =
      file.empty() || report.message.empty() ? file + report.message : file + ": " + report.message;
  std::string text = headline(check_word(code), code, on_one_line(message), colour);
  if (report.validity == Validity::Valid || report.validity == Validity::TrustsSolver) {
    text += claim_text(report.claim, report.statement, report.trusted_steps);
  }
  return text;
}

}  // namespace pgf::cli
