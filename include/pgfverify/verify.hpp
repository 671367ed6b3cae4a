// Public API: verify a program and produce a certificate.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "pgfverify/claim.hpp"

namespace pgf {

enum class Verdict : std::uint8_t { Verified, Refuted, Error, Unknown };

struct Counterexample {
  /// "defined", "nonnegative" or "inductive"; or the goal that is false: "exact", "ast" or "non-ast".
  std::string obligation;
  int loop = 0;  ///< From 1 in source order; 0 if the whole program is meant.
  Valuation state;
  Valuation parameters;
  std::string monomial;  ///< This and the two coefficients are empty where they do not apply.
  std::string needed;
  std::string given;
  std::optional<bool> bound_is_false;  ///< True if unrolling the loop exceeds the bound.
};

/// Where an input error is.
struct Position {
  std::string file;
  int line = 0;
  int column = 0;
};

/// The first coefficients of one variable's marginal. For display only.
struct Histogram {
  std::string variable;
  std::vector<double> values;  ///< Indexed by the variable's value.
  std::vector<double> lower;   ///< From unrolling; set only if `values` is an upper bound.
};

struct Report {
  Verdict verdict = Verdict::Unknown;
  std::string message;               ///< One line.
  std::vector<std::string> details;  ///< Further lines: the source line with a caret, hints, open cases.
  std::vector<std::string> warnings;
  std::optional<Position> position;
  std::optional<Counterexample> counterexample;

  /// Set once the checker has accepted a certificate. The verdict is still Unknown if a goal is open.
  std::optional<Claim> claim;
  Statement statement;
  std::string certificate;
  int trusted_steps = 0;

  std::string found_invariant;  ///< An invariant file with every loop that has one, if any was found.
  std::string skeleton;         ///< An invariant file to fill in, if none was found.
  std::string trace;
  std::string latex;
  std::vector<File> smt2;
  std::vector<Histogram> histograms;
};

struct Request {
  File program;
  std::vector<File> invariants;
  bool prove_exact = false;
  bool prove_ast = false;
  bool prove_non_ast = false;
  std::string input;                     ///< "x=3,c=0" or a generating function.
  std::vector<std::string> parameters;   ///< Each "p=1/3".
  std::vector<std::string> assumptions;  ///< Each a condition such as "a + b > 0".
  std::vector<std::string> queries;
  std::string precision = "0.000001";  ///< The width that intervals should reach.
  bool trust_solver = false;

  bool invariant = false;  ///< Look for one even where a finite chain answers the queries.
  bool trace = false;
  bool latex = false;
  bool smt2 = false;
  bool histograms = false;  ///< Also without a `!Plot` in the program.

  /// Search stops near this time. A single call into FLINT can overrun it.
  double timeout_seconds = 60;
  /// Told what is being worked on.
  std::function<void(const std::string&)> on_progress;
  /// Given each checked result that further work may still strengthen.
  std::function<void(const Report&)> on_interim;
};

[[nodiscard]] Report verify(const Request& request);

/// The version of this library and of those that it uses.
[[nodiscard]] std::string version();

}  // namespace pgf
