#include "cli/suite/header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <sstream>
#include <string_view>

#include "cli/files.hpp"
#include "cli/outcome.hpp"
#include "cli/suite/formulas.hpp"
#include "cli/text.hpp"
#include "frontend/source.hpp"
#include "frontend/text.hpp"

namespace pgf::cli {
namespace {

namespace fs = std::filesystem;
constexpr std::size_t kAbsent = std::string_view::npos;

/// Each key with its possible values; none means any text.
const std::map<std::string, std::vector<std::string>>& fact_keys() {
  static const std::map<std::string, std::vector<std::string>> keys{
      {"verdict", {"verified", "refuted", "error", "unknown"}},
      {"relation", {"exact", "upper-bound"}},
      {"termination", {"ast", "non-ast", "unknown"}},
      {"obligation", {"defined", "nonnegative", "inductive", "exact", "ast", "non-ast"}},
      {"state", {}},
      {"mass", {}},
      {"message", {}},
  };
  return keys;
}

ExpectedFact parse_fact(std::string_view written_key, std::string_view value) {
  const std::string key = written_key.empty() ? "verdict" : lower_case(written_key);
  const auto known = fact_keys().find(key);
  if (known == fact_keys().end())
    throw UserError(fmt::format(
        "cannot expect '{}': use relation, termination, obligation, state, mass or message", written_key));
  if (value.empty()) throw UserError(fmt::format("the expected {} is missing", key));
  if (known->second.empty()) return {key, std::string(value)};
  if (std::ranges::count(known->second, lower_case(value)) == 0)
    throw UserError(fmt::format("the {} is one of {}, not '{}'", key, join(known->second, ", "), value));
  return {key, lower_case(value)};
}

/// `~ 0.26` allows one unit in the last place.
void set_near(ExpectedAnswer& answer, std::string_view decimal) {
  const std::optional<Rational> number = exact_decimal(decimal);
  if (!number || decimal.find_first_of("eE") != kAbsent)
    throw UserError(fmt::format("'~' needs a decimal such as 0.264, not '{}'", decimal));
  const std::size_t point = decimal.find('.');
  const Rational unit = Rational(1, 10).pow(point == kAbsent ? 0 : std::ssize(decimal.substr(point + 1)));
  answer.lower = *number - unit;
  answer.upper = *number + unit;
}

void set_range(ExpectedAnswer& answer, const std::string& range) {
  const std::size_t comma = range.find(',');
  std::optional<Rational> lower;
  if (range.starts_with('[') && range.ends_with(']') && comma != kAbsent) {
    lower = exact_decimal(range.substr(1, comma - 1));
    answer.upper = exact_decimal(range.substr(comma + 1, range.size() - comma - 2));
  }
  if (!lower || (!answer.upper && range.substr(comma) != ",inf]"))
    throw UserError(fmt::format("'in' needs decimals such as [0.2, 0.3], not '{}'", range));
  answer.lower = *lower;
}

/// The query ends at the first relation outside brackets.
ExpectedAnswer parse_answer(std::string_view text) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    depth += text[at] == '[' ? 1 : text[at] == ']' ? -1 : 0;
    for (const std::string_view relation : {"<=", "≤", "=", "~", " in "}) {
      if (depth != 0 || at == 0 || !text.substr(at).starts_with(relation)) continue;
      ExpectedAnswer answer{.text = std::string(text),
                            .query = std::string(trim(text.substr(0, at))),
                            .kind = ExpectedAnswer::Kind::Within,
                            .value = std::string(trim(text.substr(at + relation.size())))};
      if (answer.value.empty()) throw UserError("the expected value is missing");
      if (relation == "~") {
        set_near(answer, answer.value);
      } else if (relation == " in ") {
        set_range(answer, without_spaces(answer.value));
      } else {
        answer.kind = relation == "=" ? ExpectedAnswer::Kind::Equal : ExpectedAnswer::Kind::AtMost;
      }
      return answer;
    }
  }
  throw UserError("write 'expect: VERDICT', 'expect KEY: VALUE' or 'expect QUERY = VALUE'");
}

/// The text of a line that is only a comment, with no-break spaces made plain.
std::string comment_text(std::string line) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  for (std::size_t at = 0; (at = line.find(kNoBreakSpace, at)) != kAbsent;)
    line.replace(at, kNoBreakSpace.size(), " ");
  const std::string_view text = trim(line);
  if (!text.starts_with("//") && !text.starts_with('#')) return "";
  return std::string(trim(text.substr(std::min(text.find_first_not_of("/#"), text.size()))));
}

void read_directive(std::string_view comment, Case& result, std::string& options) {
  const std::string word = lower_case(comment.substr(0, comment.find_first_of(": \t")));
  const std::string_view rest = trim(comment.substr(word.size()));
  const std::size_t colon = rest.find(':');
  const std::string_view value = colon == kAbsent ? "" : trim(rest.substr(colon + 1));
  if (word == "expect" && colon == kAbsent) {
    result.answers.push_back(parse_answer(rest));
  } else if (word == "expect") {
    result.facts.push_back(parse_fact(trim(rest.substr(0, colon)), value));
  } else if (word == "options" && colon == 0) {
    options.append(" ").append(value);
  } else if (word == "timeout" && colon == 0) {
    result.options.limits.seconds = parse_seconds(std::string(value));
  } else if (word == "shows" && colon == 0) {
    result.shows.append(result.shows.empty() ? "" : " ").append(value);
  }
}

void complete_options(Case& result, const std::string& path) {
  VerifyOptions& options = result.options;
  options.json = true;
  options.program = path;
  const fs::path folder = fs::path(path).parent_path();
  for (std::string& invariant : options.invariants) invariant = folder / invariant;
  std::vector<std::string>& queries = options.request.queries;
  for (const ExpectedAnswer& answer : result.answers)
    if (std::ranges::count(queries, without_spaces(answer.query), without_spaces) == 0)
      queries.push_back(answer.query);
}

fs::path identity(const std::string& path) {
  std::error_code error;
  const fs::path canonical = fs::weakly_canonical(path, error);
  return error ? fs::path(path) : canonical;
}

}  // namespace

Case read_header(const File& program, Limits defaults) {
  Case result;
  result.options.limits = defaults;
  std::string options;
  std::istringstream lines(decode(program)->text);
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    try {
      read_directive(comment_text(line), result, options);
    } catch (const UserError& error) {
      result.mistakes.push_back(fmt::format("line {}: {}", number, error.what()));
    }
  }
  result.written_options = trim(options);
  try {
    result.options = parse_case_options(options, result.options.limits);
  } catch (const UserError& error) {
    result.mistakes.push_back(fmt::format("options: {}", error.what()));
  }
  if (result.mistakes.empty() && std::ranges::count(result.facts, "verdict", &ExpectedFact::key) == 0)
    result.mistakes.emplace_back("no expected verdict; add a comment such as '// expect: verified'");
  complete_options(result, program.name);
  return result;
}

std::vector<Case> find_cases(const std::string& folder, Limits defaults) {
  std::vector<Case> cases;
  std::set<fs::path> invariants;
  for (const std::string& path : find_files(folder, ".pgcl")) {
    Case& found = cases.emplace_back();
    try {
      found = read_header(read_file(path), defaults);
    } catch (const std::runtime_error& error) {  // It cannot be read, or is not text.
      found.mistakes.emplace_back(error.what());
    }
    found.name = fs::path(path).lexically_relative(folder);
    found.options.program = path;
    for (const std::string& invariant : found.options.invariants)
      if (identity(invariant) != identity(path)) invariants.insert(identity(invariant));
  }
  std::erase_if(cases, [&](const Case& found) {
    return found.facts.empty() && found.answers.empty() &&
           invariants.contains(identity(found.options.program));
  });
  if (cases.empty()) throw UserError(fmt::format("there is no case (*.pgcl) under '{}'", folder));
  return cases;
}

}  // namespace pgf::cli
