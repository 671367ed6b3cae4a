#include "support.hpp"

#include <array>

namespace pgf::testing_frontend {

Problem parse(const std::string& program, const std::vector<std::string>& invariants) {
  std::vector<File> files;
  files.reserve(invariants.size());
  for (const std::string& text : invariants) files.push_back({"i.txt", text});
  return parse_problem({"p.pgcl", program}, files);
}

std::string tree(const TermPtr& term) {
  static constexpr auto kNames = std::to_array<const char*>(
      {"",        "",          "@",      "$",         "_",        "Let",          "Post",      "Reject",
       "Euler",   "Infinity",  "Negate", "Add",       "Multiply", "Monus",        "Divide",    "Modulo",
       "Power",   "Factorial", "Sqrt",   "Exp",       "Log",      "Binomial",     "Iverson",   "Sum",
       "Product", "Fix",       "True",   "False",     "Equal",    "NotEqual",     "Less",      "LessEqual",
       "Not",     "And",       "Or",     "Bernoulli", "Uniform",  "BinomialDraw", "Geometric", "Poisson",
       "LogDraw", "Iid",       "Series"});
  static_assert(kNames.size() == static_cast<std::size_t>(Op::Series) + 1);
  if (!term) return "null";
  std::string text = kNames[static_cast<std::size_t>(term->op)];
  if (term->args.empty()) return term->op <= Op::Local ? text + term->text : text;
  for (const TermPtr& arg : term->args) text += " " + tree(arg);
  return "(" + text + ")";
}

std::string outline(const Problem& problem, const Block& block) {
  std::string text;
  for (const Command& command : block) {
    text += (text.empty() ? "" : "; ") + headline(problem, command);
    const Block& first =
        command.kind == Command::Kind::While ? problem.loops[command.index].body : command.first;
    if (!first.empty()) text += " {" + outline(problem, first) + "}";
    if (!command.second.empty()) text += " else {" + outline(problem, command.second) + "}";
  }
  return text;
}

std::string outline(const std::string& program) {
  const Problem problem = parse(program);
  return outline(problem, problem.body);
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    std::string report = error.headline();
    for (const std::string& line : error.details()) report += "\n" + line;
    return report;
  }
  return "no error";
}

std::string error_in(const std::string& program, const std::vector<std::string>& invariants) {
  return error_of([&] { parse(program, invariants); });
}

std::string repeat(const std::string& text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i) result += text;
  return result;
}

void expect_reports(const std::vector<Slip>& slips, const std::function<void(const std::string&)>& read) {
  for (const Slip& slip : slips) {
    EXPECT_THAT(error_of([&] { read(slip.text); }), testing::HasSubstr(slip.report))
        << slip.text.substr(0, 200);
  }
}

}  // namespace pgf::testing_frontend
