// Internal. A case is one line of options, with texts in place of files: see grammar.txt.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "pgfverify/verify.hpp"
#include "tests/campaign/harness/random.hpp"

namespace pgf::campaign {

struct Case {
  /// In the line, `\n` stands for a line break.
  static Case parse(const std::string& line);
  [[nodiscard]] std::string line() const;
  /// The text of the first such option, or "".
  [[nodiscard]] std::string option(const std::string& name) const;
  void remove(const std::string& name);
  [[nodiscard]] Request request() const;

  std::vector<std::pair<std::string, std::string>> options;
};

/// Names, numbers, operators and runs of spaces. Together they are the text.
std::vector<std::string> tokens_of(const std::string& text);

/// The text with one token changed to another of its kind.
std::string mutated(const std::string& text, Random& random);
/// The case with a small change to its program or an invariant, which most often makes the invariant false.
Case mutated(Case original, Random& random);

/// From a rule of the grammar. About half of those with an invariant are mutated.
Case random_case(Random& random, const std::string& rule);

/// A smaller case that still fails, found by deleting options and runs of tokens.
Case shrunk(Case failing, const std::function<bool(const Case&)>& fails);

}  // namespace pgf::campaign
