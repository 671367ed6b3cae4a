#include "cli/suite/formulas.hpp"

#include <algorithm>
#include <cctype>
#include <set>

#include "certificates/judge.hpp"
#include "certificates/rules.hpp"
#include "cli/text.hpp"
#include "frontend/parse.hpp"
#include "frontend/wording/print.hpp"
#include "semantics/algebra/expr.hpp"
#include "semantics/algebra/failure.hpp"

namespace pgf::cli {
namespace {

constexpr long kWork = 1000000;

/// A program that declares each word of the text that is not called like a function.
Problem problem_with_names(const std::string& text) {
  const auto is_in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  std::set<std::string> names;
  for (auto start = text.begin(); (start = std::find_if(start, text.end(), is_in_name)) != text.end();) {
    const auto end = std::find_if_not(start, text.end(), is_in_name);
    if (std::isdigit(static_cast<unsigned char>(*start)) == 0 && (end == text.end() || *end != '('))
      names.emplace(start, end);
    start = end;
  }
  std::string program;
  for (const std::string& name : names) program += "rparam " + name + "\n";
  return parse_problem({"names", program + "skip"}, {});
}

Expr value_of(const Term& term) {
  if (term.op == Op::Number) return Rational::parse(term.text);
  std::vector<Expr> parts;
  for (const TermPtr& part : term.args) parts.push_back(value_of(*part));
  if (term.op == Op::Negate) return -parts[0];
  if (term.op == Op::Add) return Expr::sum(parts);
  if (term.op == Op::Multiply) return Expr::product(parts);
  if (term.op == Op::Divide && !parts[1].is_zero()) return parts[0] / parts[1];
  if (term.op == Op::Power && !parts[0].is_zero() && parts[1].is_constant()) {
    if (const auto exponent = parts[1].constant()->to_long()) return parts[0].pow(*exponent);
  }
  return Symbol::variable(Symbol::Kind::Real, to_string(term));
}

}  // namespace

bool is_same_formula(const std::string& a, const std::string& b) {
  if (without_spaces(a) == without_spaces(b)) return true;
  // Nothing can be cancelled against infinity.
  if (a == "inf" || b == "inf") return false;
  try {
    const Budget budget(kWork);
    const Problem problem = problem_with_names(a + " + " + b);
    return value_of(*parse_formula(problem, a)) == value_of(*parse_formula(problem, b));
  } catch (const InputError&) {
    return false;
  } catch (const Failure&) {
    return false;
  }
}

std::optional<Rational> exact_decimal(std::string_view text) {
  if (!parse_number(text)) return std::nullopt;
  const std::size_t e = std::min(text.find_first_of("eE"), text.size());
  std::string digits(text.substr(0, e));
  const std::size_t point = std::min(digits.find('.'), digits.size());
  digits.erase(point, 1);
  const Rational number =
      Rational::parse(digits) / Rational(10).pow(static_cast<long>(digits.size() - point));
  // Any other number with a huge exponent is beyond a double, and was refused above.
  if (e == text.size() || number.is_zero()) return number;
  return number * Rational(10).pow(std::stol(std::string(text.substr(e + 1))));
}

bool is_within(const std::string& constant, const Rational& lower, const std::optional<Rational>& upper) {
  if (constant == "inf") return !upper;
  try {
    const Model model(parse_problem({"constant", "skip"}, {}), {});
    const Evidence none;
    EvidenceJudge judge(model, none);
    const Context context = model.everywhere(judge);
    const Expr value = read_formula(model, context, constant);
    return context.is_nonnegative(value - lower) && (!upper || context.is_nonnegative(*upper - value));
  } catch (const InputError&) {
    return false;
  } catch (const Failure&) {
    return false;
  }
}

}  // namespace pgf::cli
