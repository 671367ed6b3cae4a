#include "certify/termination/distances.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certify/tools.hpp"
#include "frontend/walk.hpp"
#include "frontend/wording/print.hpp"

namespace pgf {
namespace {

constexpr std::size_t kMaxDistances = 6;

TermPtr without_lets(const Term& term) {
  if (term.op == Op::Let) return without_lets(*term.args[0]);
  Term copy = term;
  for (TermPtr& part : copy.args) part = without_lets(*part);
  return std::make_shared<const Term>(std::move(copy));
}

std::string operand(const Term& term) {
  return term.args.empty() ? proof_text(term) : "(" + proof_text(term) + ")";
}

/// high - low + offset
std::string gap(const Term& high, const Term& low, bool plus_one) {
  const std::string top = proof_text(high);
  if (low.op == Op::Number && low.text == (plus_one ? "1" : "0")) return top;
  return top + (low.op == Op::Number && low.text == "0" ? "" : " - " + operand(low)) +
         (plus_one ? " + 1" : "");
}

std::vector<std::string> distances(const Term& guard, bool negated);

/// All parts must fail, so their distances add up.
std::vector<std::string> of_disjunction(const Term& guard, bool negated) {
  std::vector<std::string> parts;
  for (const TermPtr& part : guard.args) {
    const std::string distance = distances(*part, negated).front();
    const std::string holds = fmt::format(fmt::runtime(negated ? "[not ({})]" : "[{}]"), proof_text(*part));
    const bool is_variable = std::ranges::any_of(
        part->args, [&](const TermPtr& side) { return side->op == Op::Variable && side->text == distance; });
    parts.push_back(is_variable ? distance : (distance == "1" ? holds : holds + "*(" + distance + ")"));
  }
  return {fmt::format("{}", fmt::join(parts, " + "))};
}

/// One part must fail. The product is the expected time of a walk between two barriers.
std::vector<std::string> of_conjunction(const Term& guard, bool negated) {
  std::vector<std::string> all;
  for (const TermPtr& part : guard.args) {
    for (const std::string& distance : distances(*part, negated)) add_once(all, distance);
  }
  std::erase(all, "1");
  if (all.size() > kMaxDistances) all.resize(kMaxDistances);
  if (all.size() > 1) {
    const std::string sum = fmt::format("{}", fmt::join(all, " + "));
    if (all.size() == 2) all.push_back(fmt::format("({})*({})", all[0], all[1]));
    all.push_back(sum);
  }
  all.emplace_back("1");
  return all;
}

std::vector<std::string> distances(const Term& guard, bool negated) {
  switch (guard.op) {
    case Op::Not:
      return distances(*guard.args[0], !negated);
    case Op::And:
    case Op::Or:
      return (guard.op == Op::And) != negated ? of_conjunction(guard, negated)
                                              : of_disjunction(guard, negated);
    case Op::Less:
    case Op::LessEqual:
      return {
          gap(*guard.args[negated ? 0 : 1], *guard.args[negated ? 1 : 0], (guard.op == Op::Less) == negated)};
    case Op::Equal:
    case Op::NotEqual: {
      if ((guard.op == Op::Equal) != negated) return {"1"};
      const Term& a = *guard.args[0];
      const Term& b = *guard.args[1];
      if (b.op == Op::Number && b.text == "0") return {proof_text(a)};
      return {fmt::format("[{0} < {1}]*({1} - {0}) + [{1} < {0}]*({0} - {1})", operand(a), operand(b))};
    }
    default:
      return {"1"};
  }
}

}  // namespace

std::string proof_text(const Term& term) { return to_string(*without_lets(term)); }

std::vector<std::string> distances_of(const Term& guard) {
  std::vector<std::string> result = distances(guard, false);
  add_once(result, "1");
  return result;
}

std::vector<std::string> sizes_of(const Problem& problem, const Term& guard) {
  std::vector<std::string> sizes;
  for (const std::size_t variable : variables_in(guard)) sizes.push_back(problem.variables[variable].name);
  if (sizes.size() <= 1) return sizes;
  const std::string sum = fmt::format("{}", fmt::join(sizes, " + "));
  if (sizes.size() > kMaxDistances) sizes.clear();
  sizes.push_back(sum);
  return sizes;
}

std::vector<std::string> comparisons_of(const Problem& problem, const Loop& loop) {
  std::vector<std::string> result;
  const auto collect = [&](const Term& term) {
    if (term.op >= Op::Equal && term.op <= Op::LessEqual) add_once(result, proof_text(term));
  };
  for_each_term(*loop.guard, collect);
  for_each_command(problem, loop.body, [&](const Command& command) {
    if (command.kind == Command::Kind::If) for_each_term(*command.term, collect);
  });
  return result;
}

}  // namespace pgf
