// Internal. The words and exit codes for verdicts and claims.
#pragma once

#include <array>
#include <cstddef>

#include "cli/outcome.hpp"
#include "pgfverify/check.hpp"
#include "pgfverify/verify.hpp"

namespace pgf::cli {

inline ExitCode exit_code(Verdict verdict) {
  if (verdict == Verdict::Verified) return ExitCode::Success;
  if (verdict == Verdict::Refuted) return ExitCode::Refuted;
  return verdict == Verdict::Error ? ExitCode::Error : ExitCode::Unknown;
}

inline ExitCode exit_code(Validity validity) {
  if (validity == Validity::Valid) return ExitCode::Success;
  if (validity == Validity::Invalid) return ExitCode::Refuted;
  return validity == Validity::Unreadable ? ExitCode::Error : ExitCode::Unknown;
}

inline const char* verify_word(ExitCode code) {
  return std::array{"verified", "refuted", "error", "unknown", "fault"}.at(static_cast<std::size_t>(code));
}

inline const char* check_word(ExitCode code) {
  return std::array{"valid", "invalid", "unreadable", "unknown", "fault"}.at(static_cast<std::size_t>(code));
}

inline const char* word(Relation relation) { return relation == Relation::Exact ? "exact" : "upper-bound"; }

inline const char* word(Termination termination) {
  if (termination == Termination::Unknown) return "unknown";
  return termination == Termination::Ast ? "ast" : "non-ast";
}

inline const char* word(Answer::Kind kind) {
  if (kind == Answer::Kind::Equal) return "=";
  if (kind == Answer::Kind::AtMost) return "<=";
  return kind == Answer::Kind::Interval ? "in" : "unknown";
}

/// Not by number: an invalid certificate must not hide behind one that merely ran out of time.
inline ExitCode worse(ExitCode a, ExitCode b) {
  constexpr std::array kSeverity{0, 3, 2, 1, 4};
  return kSeverity.at(static_cast<std::size_t>(a)) >= kSeverity.at(static_cast<std::size_t>(b)) ? a : b;
}

}  // namespace pgf::cli
