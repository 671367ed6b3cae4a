#include "cli/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options.hpp>
#include <boost/version.hpp>
#include <cmath>
#include <filesystem>
#include <functional>
#include <sstream>

#include "cli/files.hpp"
#include "cli/outcome.hpp"
#include "cli/text.hpp"
#include "frontend/text.hpp"

namespace pgf::cli {
namespace {

namespace po = boost::program_options;
using Group = po::options_description;

constexpr unsigned kHelpColumns = 100;
constexpr double kLargestNumber = 1e9;
constexpr Limits kCheckLimits{.seconds = 300};

/// An option with one value, which `use` reads.
po::value_semantic* with_value(const char* name, const std::function<void(const std::string&)>& use) {
  return po::value<std::string>()->value_name(name)->notifier(use);
}

po::value_semantic* text(const char* name, std::string& target) {
  return with_value(name, [name, &target](const std::string& value) {
    if (value.empty()) throw UserError(fmt::format("an empty argument was given as {}", name));
    target = value;
  });
}

po::value_semantic* count(const char* name, const char* option, std::size_t& target) {
  return with_value(name, [option, &target](const std::string& value) {
    const double number = parse_number(value).value_or(0);
    if (number < 1 || number > kLargestNumber || number != std::floor(number))
      throw UserError(fmt::format("{} needs a whole number from 1 to 10^9, not '{}'", option, value));
    target = static_cast<std::size_t>(number);
  });
}

po::typed_value<Arguments>* repeated(const char* name, Arguments* target) {
  return po::value(target)->value_name(name);
}

void set_goals(Request& request, const Arguments& goals) {
  for (const std::string& goal : goals) {
    const std::string name = lower_case(goal);
    if (name != "exact" && name != "ast" && name != "non-ast")
      throw UserError(fmt::format("--prove takes exact, ast or non-ast, not '{}'", goal));
    (name == "exact" ? request.prove_exact
     : name == "ast" ? request.prove_ast
                     : request.prove_non_ast) = true;
  }
}

Group claim_group(VerifyOptions& options) {
  Request& request = options.request;
  const auto goals = [&request](const Arguments& given) { set_goals(request, given); };
  Group group("What to prove", kHelpColumns);
  auto add = group.add_options();
  add("invariant,i", repeated("FILE", &options.invariants), "an invariant; repeat it for one file a loop");
  add("prove", repeated("WHAT", nullptr)->notifier(goals), "also require exact, ast or non-ast; repeatable");
  add("input", text("STATE", request.input), "start from 'x=3,c=0' or from a generating function");
  add("param", repeated("NAME=VALUE", &request.parameters), "fix a parameter, as in p=1/3; repeatable");
  add("assume", repeated("CONDITION", &request.assumptions), "narrow the parameters' range; repeatable");
  add("query,q", repeated("QUERY", &request.queries),
      "pgf, mass, Pr[g], E[e], Var[e], marginal[x, ...] or independent[x, y]; repeatable");
  add("precision", text("WIDTH", request.precision), "the width that intervals should reach (0.000001)");
  add("trust-solver", po::bool_switch(&request.trust_solver), "accept steps that only Z3 vouches for");
  return group;
}

Group output_group(VerifyOptions& options) {
  Group group("Output of one run", kHelpColumns);
  auto add = group.add_options();
  add("certificate,o", text("FILE", options.certificate), "where the certificate goes (PROGRAM.cert.json)");
  add("no-certificate", "write no certificate");
  add("plot", text("FILE", options.plot), "draw marginal distributions as SVG");
  add("smt2", text("DIR", options.smt2), "write the solver's queries as SMT-LIB");
  add("emit-invariant", text("FILE", options.emit_invariant), "write the invariant that was found");
  add("trace", po::bool_switch(&options.request.trace), "add a trace of the program to the report");
  return group;
}

Group suite_group(VerifyOptions& options) {
  Group group("Suites", kHelpColumns);
  auto add = group.add_options();
  add("suite", text("DIR", options.suite), "run the programs under DIR against their header comments");
  add("jobs", count("N", "--jobs", options.jobs), "cases to run at once (one a core)");
  add("junit", text("FILE", options.junit), "write the results as JUnit XML");
  add("certificates", text("DIR", options.certificate_folder), "keep the certificates of the verified cases");
  return group;
}

Group limit_group(Limits& limits) {
  const auto seconds = [&limits](const std::string& value) { limits.seconds = parse_seconds(value); };
  Group group("Limits", kHelpColumns);
  auto add = group.add_options();
  add("timeout", with_value("SECONDS", seconds),
      fmt::format("give up after this time ({:g})", limits.seconds).c_str());
  add("memory", count("MB", "--memory", limits.megabytes),
      fmt::format("give up at this much memory ({})", limits.megabytes).c_str());
  return group;
}

Group general_group(CommonOptions& options, const char* latex_help) {
  Group group("General", kHelpColumns);
  auto add = group.add_options();
  add("latex", text("FILE", options.latex), latex_help);
  add("json", po::bool_switch(&options.json), "print the report as one JSON object");
  add("help,h", po::bool_switch(&options.help), "show this help");
  add("version", po::bool_switch(&options.version), "show the version and the libraries");
  return group;
}

Group verify_groups(VerifyOptions& options) {
  Group all(kHelpColumns);
  all.add(claim_group(options)).add(output_group(options)).add(suite_group(options));
  all.add(limit_group(options.limits));
  return all.add(general_group(options, "write the proof, or a suite's results table, as LaTeX"));
}

Group check_groups(CheckOptions& options) {
  Group sources("Sources", kHelpColumns);
  auto add = sources.add_options();
  add("program", text("FILE", options.program), "require that the certificate is about this program");
  add("invariant,i", repeated("FILE", &options.invariants), "and about this invariant; repeatable");
  Group all(kHelpColumns);
  all.add(sources).add(limit_group(options.limits));
  return all.add(general_group(options, "write the checked proof as LaTeX"));
}

struct Parsed {
  Arguments names;  ///< Of the options that were given.
  Arguments operands;

  [[nodiscard]] bool has(const char* name) const { return std::ranges::count(names, name) > 0; }

  void refuse(const Group& group, const char* why) const {
    for (const std::string& name : names)
      if (group.find_nothrow(name, false) != nullptr) throw UserError(fmt::format("--{} {}", name, why));
  }
};

/// Names the option that shares the longest start with a misspelt one.
std::string advice_on(const std::string& typed, const Group& group) {
  std::string advice = "see --help";
  std::ptrdiff_t best = 4;  // Two dashes and two letters are not enough.
  for (const auto& option : group.options()) {
    const std::string known = "--" + option->long_name();
    const std::ptrdiff_t shared = std::ranges::mismatch(known, typed).in1 - known.begin();
    if (shared > best) advice = fmt::format("did you mean {}?", known);
    best = std::max(best, shared);
  }
  return advice;
}

Parsed parse(const Arguments& arguments, const Group& group) {
  try {
    // Abbreviations would break scripts whenever an option is added.
    const int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
    const po::parsed_options found = po::command_line_parser(arguments).options(group).style(style).run();
    po::variables_map values;
    po::store(found, values);
    po::notify(values);
    Parsed result{.operands = po::collect_unrecognized(found.options, po::include_positional)};
    for (const po::option& option : found.options)
      if (!option.string_key.empty()) result.names.push_back(option.string_key);
    return result;
  } catch (const po::unknown_option& error) {
    throw UserError(fmt::format("{}; {}", error.what(), advice_on(error.get_option_name(), group)));
  } catch (const po::error& error) {
    throw UserError(fmt::format("{}; see --help", error.what()));
  }
}

void check_streams(const CommonOptions& options, Arguments inputs, const Arguments& outputs) {
  inputs.push_back(options.program);
  inputs.insert(inputs.end(), options.invariants.begin(), options.invariants.end());
  if (std::ranges::count(inputs, "-") > 1) throw UserError("only one file can come from standard input");
  if (std::ranges::count_if(outputs, is_standard_output) + (options.json ? 1 : 0) > 1)
    throw UserError("only one output can go to standard output, and --json is one");
}

void choose_program(VerifyOptions& options, const Parsed& parsed) {
  if (parsed.operands.empty()) throw UserError("no program was given; see --help");
  if (parsed.operands.size() > 1)
    throw UserError(fmt::format("expected one program but got '{}'; an invariant needs --invariant before it",
                                join(parsed.operands, "', '")));
  options.program = parsed.operands.front();
  if (std::error_code absent; std::filesystem::is_directory(options.program, absent))
    throw UserError(fmt::format("'{}' is a folder; --suite runs the programs in one", options.program));
  if (parsed.has("no-certificate")) {
    if (parsed.has("certificate")) throw UserError("--certificate and --no-certificate exclude each other");
  } else if (options.certificate.empty()) {
    const std::string stem = options.program == "-" ? "stdin" : std::filesystem::path(options.program).stem();
    options.certificate = stem + ".cert.json";
  }
}

std::string described(const Group& group) {
  std::ostringstream text;
  text << group;
  return text.str();
}

}  // namespace

VerifyOptions parse_verify_options(const Arguments& arguments) {
  VerifyOptions options;
  const Parsed parsed = parse(arguments, verify_groups(options));
  if (options.help || options.version) return options;
  if (options.suite.empty()) {
    parsed.refuse(suite_group(options), "needs --suite");
    choose_program(options, parsed);
  } else {
    parsed.refuse(claim_group(options), "belongs in a case's 'options:' line, not beside --suite");
    parsed.refuse(output_group(options), "does not go with --suite");
    if (!parsed.operands.empty()) throw UserError("--suite takes one folder and no program");
  }
  check_streams(options, {},
                {options.certificate, options.latex, options.plot, options.emit_invariant, options.junit});
  options.request.latex = !options.latex.empty();
  options.request.smt2 = !options.smt2.empty();
  options.request.histograms = !options.plot.empty();
  return options;
}

CheckOptions parse_check_options(const Arguments& arguments) {
  CheckOptions options;
  options.limits = kCheckLimits;
  options.certificates = parse(arguments, check_groups(options)).operands;
  if (options.help || options.version) return options;
  if (options.certificates.empty()) throw UserError("no certificate was given; see --help");
  check_streams(options, options.certificates, {options.latex});
  return options;
}

VerifyOptions parse_case_options(const std::string& line, Limits defaults) {
  VerifyOptions options;
  options.limits = defaults;
  Arguments arguments;
  try {
    arguments = po::split_unix(line);
  } catch (const std::runtime_error& error) {
    throw UserError(fmt::format("cannot split the options: {}", error.what()));
  }
  const Parsed parsed = parse(arguments, verify_groups(options));
  for (const Group& group : {output_group(options), suite_group(options), general_group(options, "")})
    parsed.refuse(group, "is not allowed in a case");
  if (!parsed.operands.empty())
    throw UserError(fmt::format("'{}' belongs to no option; put quotes round spaces", parsed.operands[0]));
  return options;
}

double parse_seconds(const std::string& text) {
  const double seconds = parse_number(text).value_or(0);
  if (seconds <= 0 || seconds > kLargestNumber)
    throw UserError(fmt::format("a timeout is a positive number of seconds up to 10^9, not '{}'", text));
  return seconds;
}

bool asks_for_json(const Arguments& arguments) {
  const auto end = std::ranges::find(arguments, "--");
  return std::find(arguments.begin(), end, "--json") != end;
}

std::string verify_help() {
  VerifyOptions unused;
  return fmt::format(R"(Usage: pgfverify [OPTIONS] PROGRAM.pgcl
       pgfverify --suite DIR [--jobs N] [--junit FILE] [--latex FILE]

Proves bounds on the output distribution of a probabilistic program, and writes a certificate
that pgfcheck confirms without a solver. The file name - means standard input or output.
{}
Examples:
  pgfverify -i geometric.inv geometric.pgcl           check an invariant at all states
  pgfverify --input x=1 -q 'E[c]' geometric.pgcl      solve the loop and answer a query
  pgfverify -i walk.inv --prove ast --latex proof.tex walk.pgcl
  pgfverify --suite examples --junit results.xml

Exit codes: 0 verified, 1 refuted, 2 error, 3 unknown, 4 internal fault.
)",
                     described(verify_groups(unused)));
}

std::string check_help() {
  CheckOptions unused;
  unused.limits = kCheckLimits;
  return fmt::format(R"(Usage: pgfcheck [OPTIONS] CERTIFICATE|FOLDER...

Replays certificates from pgfverify with exact arithmetic and no solver, and prints the claims
that they prove. A folder stands for every *.cert.json under it, and - for standard input.
{}
Examples:
  pgfcheck geometric.cert.json
  pgfcheck --program geometric.pgcl --invariant geometric.inv geometric.cert.json
  pgfcheck --latex proof.tex geometric.cert.json
  pgfcheck --json certificates/

Exit codes: 0 valid, 1 invalid, 2 unreadable, 3 depends on solver steps or a limit was reached,
4 internal fault.
)",
                     described(check_groups(unused)));
}

std::string library_versions() {
  return fmt::format("Boost.Program_options {}.{}, nlohmann/json {}, {{fmt}} {}.{}", BOOST_VERSION / 100000,
                     BOOST_VERSION / 100 % 1000, PGF_JSON_VERSION, FMT_VERSION / 10000,
                     FMT_VERSION / 100 % 100);
}

}  // namespace pgf::cli
