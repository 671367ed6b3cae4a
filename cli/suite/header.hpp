// Internal. The comments in which a suite's case states its options and what it expects.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cli/options.hpp"
#include "semantics/algebra/rational.hpp"

namespace pgf::cli {

/// `expect KEY: VALUE`. A bare `expect:` has the key "verdict".
struct ExpectedFact {
  std::string key;
  std::string value;
};

/// `expect QUERY = VALUE` and its kin.
struct ExpectedAnswer {
  enum class Kind : std::uint8_t { Equal, AtMost, Within };
  std::string text;  ///< As written, for messages.
  std::string query;
  Kind kind = Kind::Equal;
  std::string value;              ///< Equal, AtMost.
  Rational lower;                 ///< Within.
  std::optional<Rational> upper;  ///< Empty for inf.
};

struct Case {
  std::string name;  ///< The path from the suite's folder.
  std::string shows;
  std::string written_options;
  VerifyOptions options;  ///< With a query for each expected answer.
  std::vector<ExpectedFact> facts;
  std::vector<ExpectedAnswer> answers;
  std::vector<std::string> mistakes;  ///< In the header. A case with any fails without being run.
};

/// Reads the header of `program`, whose name is its path.
Case read_header(const File& program, Limits defaults);

/// The cases under `folder`, sorted by name. Throws UserError if there are none.
std::vector<Case> find_cases(const std::string& folder, Limits defaults);

}  // namespace pgf::cli
