#include "frontend/distribution.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "frontend/expression.hpp"
#include "frontend/text.hpp"

namespace pgf {
namespace {

struct Distribution {
  std::string_view name;
  Op op;
  std::string_view arguments;  ///< One letter each: natural, real or distribution.
  std::string_view usage;
};

constexpr auto kDistributions = std::to_array<Distribution>({
    {"bernoulli", Op::Bernoulli, "r", "write `bernoulli(p)`"},
    {"unif", Op::Uniform, "nn", "write `unif(low, high)`"},
    {"unif_d", Op::Uniform, "nn", "write `unif(low, high)`"},
    {"binomial", Op::BinomialDraw, "nr", "write `binomial(n, p)`"},
    {"geometric", Op::Geometric, "r", "write `geometric(p)`"},
    {"poisson", Op::Poisson, "r", "write `poisson(rate)`"},
    {"logdist", Op::LogDraw, "r", "write `logdist(p)`"},
    {"iid", Op::Iid, "dn", "write `iid(distribution, count)`"},
});

const Distribution* find_distribution(std::string_view name) {
  for (const Distribution& distribution : kDistributions) {
    if (equal_ignoring_case(distribution.name, name)) return &distribution;
  }
  return nullptr;
}

Phrase closed_form(Cursor& cursor, ProgramScope& scope) {
  const Location location = cursor.location();
  Phrase formula = ExpressionParser(cursor, scope, Arithmetic::Series).number();
  const std::string name = scope.take_series_name();
  return make_node(Op::Series, location, std::vector{std::move(formula)}, name.empty() ? "t" : name);
}

Phrase argument(Cursor& cursor, ProgramScope& scope, char kind) {
  if (kind == 'd')
    return at_distribution(cursor) ? parse_distribution(cursor, scope) : closed_form(cursor, scope);
  if (kind == 'r') return ExpressionParser(cursor, scope, Arithmetic::Real).number();
  return without_real_parameters(ExpressionParser(cursor, scope, Arithmetic::Truncated).number(),
                                 "a distribution's count or bounds");
}

}  // namespace

bool is_distribution_name(std::string_view name) { return find_distribution(name) != nullptr; }

std::vector<std::string> distribution_names() {
  std::vector<std::string> names;
  names.reserve(kDistributions.size());
  for (const Distribution& distribution : kDistributions) names.emplace_back(distribution.name);
  return names;
}

std::string_view distribution_name(Op op) {
  for (const Distribution& distribution : kDistributions) {
    if (distribution.op == op) return distribution.name;
  }
  return "";
}

bool at_distribution(const Cursor& cursor) {
  return cursor.at(TokenKind::Name) && cursor.at(TokenKind::LeftParen, 1) &&
         is_distribution_name(cursor.peek().text);
}

Phrase parse_distribution(Cursor& cursor, ProgramScope& scope) {
  const Token& name = cursor.next();
  const Distribution& distribution = *find_distribution(name.text);
  cursor.next();
  std::vector<Phrase> args;
  for (const char kind : distribution.arguments) {
    if (!args.empty()) cursor.expect(TokenKind::Comma, "`,`", distribution.usage);
    args.push_back(argument(cursor, scope, kind));
  }
  cursor.expect(TokenKind::RightParen, "`)`", distribution.usage);
  return make_node(distribution.op, cursor.location(name), std::move(args));
}

Phrase without_real_parameters(Phrase phrase, std::string_view place) {
  refuse(phrase.real_parameter, "a real parameter", place,
         "declare it with `nparam` if it is a natural number");
  return phrase;
}

}  // namespace pgf
