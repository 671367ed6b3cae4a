// Public API: what a certificate claims. Shared by verify.hpp and check.hpp.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace pgf {

/// A file's contents as saved, in any encoding that the manual lists. The name appears in messages, and an
/// invariant whose name ends in ".pgcl" is read as a program.
struct File {
  std::string name;
  std::string contents;
};

/// Names with exact values, in declaration order.
using Valuation = std::vector<std::pair<std::string, std::string>>;

enum class Relation : std::uint8_t { UpperBound, Exact };
enum class Termination : std::uint8_t { Unknown, Ast, NonAst };

/// An input from which the program diverges with positive probability.
struct Witness {
  Valuation state;  ///< Empty if the input is a generating function: see Claim::input.
  Valuation parameters;
  std::string mass;  ///< At least the probability of terminating, and below the input's mass.
  double decimal = 0;
};

struct Answer {
  enum class Kind : std::uint8_t { Unknown, Equal, AtMost, Interval };
  struct Case {
    std::string provided;
    std::string value;
  };

  std::string query;
  Kind kind = Kind::Unknown;
  std::string value;              ///< Equal, AtMost: a formula, "inf", "true" or "false".
  std::optional<double> decimal;  ///< Set if the value is a finite number.
  std::string provided;           ///< The parameter values for which `value` holds; empty for all.
  std::vector<Case> elsewhere;    ///< The values where `provided` fails. The first match counts.
  std::string exact_lower;        ///< Interval: a rational.
  std::string exact_upper;        ///< Interval: a rational or "inf".
  double lower = 0;               ///< Interval: rounded down.
  double upper = 0;               ///< Interval: rounded up, possibly infinite.
  std::string reason;             ///< Unknown: what is missing.
};

struct Claim {
  Relation relation = Relation::UpperBound;
  Termination termination = Termination::Unknown;
  std::string input;            ///< Where queries start and termination is claimed; empty if not given.
  bool only_for_start = false;  ///< A loop was solved from that start alone.
  std::vector<std::string> assumptions;  ///< Conditions on the parameters beyond those in the sources.
  std::optional<Witness> witness;
  std::vector<Answer> answers;
};

/// A claim that the checker accepted, in words for a person.
struct Statement {
  std::vector<std::string> lines;  ///< One fact a line, each with the rule that gave it.
  std::string parameter_range;     ///< Empty without parameters.
};

}  // namespace pgf
