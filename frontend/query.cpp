#include "frontend/query.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/expression.hpp"
#include "frontend/parse.hpp"
#include "frontend/wording/names.hpp"

namespace pgf {
namespace {

using enum TokenKind;
using Kind = Query::Kind;

constexpr std::string_view kForms =
    "the queries are pgf, mass, Pr[g], E[e], Var[e], marginal[x, ...] and independent[x, y]";

class QueryParser {
 public:
  QueryParser(Cursor& cursor, const Problem& problem)
      : cursor_(cursor), scope_(problem, ProblemScope::Use::CommandLine) {}

  Query question() {
    if (cursor_.accept_word("pgf")) return plain(Kind::Pgf, "pgf");
    if (cursor_.accept_word("mass")) return plain(Kind::Mass, "mass");
    if (cursor_.accept_word("pr") || cursor_.accept_word("p")) return probability();
    if (cursor_.accept_word("e") || cursor_.accept_word("ex")) return about_term(Kind::Expectation, "E");
    if (cursor_.accept_word("var")) return about_term(Kind::Variance, "Var");
    if (cursor_.accept_word("marginal")) return about_variables(Kind::Marginal, false);
    if (cursor_.accept_word("independent")) return about_variables(Kind::Independent, false);
    cursor_.unexpected("a query", suggest(cursor_.peek().text, {"pgf", "mass", "marginal", "independent"},
                                          std::string(kForms)));
  }

  Query order() {
    if (cursor_.accept_word("print")) return plain(Kind::Pgf, "pgf");
    if (cursor_.accept_word("plot")) return about_variables(Kind::Marginal, true);
    cursor_.unexpected("`Print` or `Plot` after `!`");
  }

 private:
  static Query plain(Kind kind, const std::string& text) {
    Query query;
    query.kind = kind;
    query.text = text;
    return query;
  }

  void open() {
    if (cursor_.accept(LeftBracket)) return;
    cursor_.fail(cursor_.peek(), "expected `[`", "a query takes square brackets, as in `Pr[x = 0]`");
  }

  Query probability() {
    if (cursor_.at(RightBracket, 2) && scope_.variable(cursor_.peek(1).text)) {
      return about_variables(Kind::Marginal, false);
    }
    return about_term(Kind::Probability, "Pr");
  }

  Query about_term(Kind kind, std::string_view name) {
    const std::size_t start = cursor_.position();
    open();
    ExpressionParser parser(cursor_, scope_, Arithmetic::Truncated);
    const Phrase phrase = kind == Kind::Probability ? parser.condition() : parser.number_or_truth_value();
    require_scalar(phrase, "a query");
    Query query = plain(kind, fmt::format("{}[{}]", name, cursor_.text_between(start, cursor_.position())));
    cursor_.expect(RightBracket, "an operator or `]`", cursor_.at(Comma) ? "join conditions with `&`" : "");
    query.term = phrase.term;
    return query;
  }

  Query about_variables(Kind kind, bool plot) {
    const Token& start = cursor_.peek();
    open();
    Query query = plain(kind, kind == Kind::Marginal ? "marginal[" : "independent[");
    query.plot = plot;
    do {
      if (plot && !query.variables.empty() && accept_plot_extent()) continue;
      const Token& name = cursor_.peek();
      const std::size_t variable = scope_.expect_variable(cursor_);
      if (kind == Kind::Marginal && std::ranges::count(query.variables, variable) > 0) {
        cursor_.fail(name, quote(name.text) + " is listed twice");
      }
      query.text += fmt::format("{}{}", query.variables.empty() ? "" : ", ", name.text);
      query.variables.push_back(variable);
    } while (cursor_.accept(Comma));
    cursor_.expect(RightBracket, "`,` or `]`");
    query.text += ']';
    if (kind == Kind::Independent && query.variables.size() != 2) {
      cursor_.fail(start, "`independent` takes two variables", "write `independent[x, y]`");
    }
    return query;
  }

  /// How much of the distribution to draw, which is chosen automatically.
  bool accept_plot_extent() {
    if (cursor_.accept(Number)) {
      if (cursor_.accept(Slash)) cursor_.expect(Number, "a number");
      return true;
    }
    return cursor_.accept(Infinity) || (!scope_.knows(cursor_.peek().text) && cursor_.accept_word("inf"));
  }

  Cursor& cursor_;
  ProblemScope scope_;
};

/// Returns the `?` or `!`, or End.
TokenKind start_trailing_query(Cursor& cursor) {
  cursor.skip_semicolons();
  if (!cursor.at(End) && !cursor.at(Question) && !cursor.at(Bang)) {
    cursor.unexpected("a query or the end of the program", "queries come after the last command");
  }
  return cursor.next().kind;
}

}  // namespace

std::vector<Query> parse_trailing_queries(Cursor& cursor, const Problem& problem) {
  QueryParser parser(cursor, problem);
  std::vector<Query> queries;
  for (TokenKind mark{}; (mark = start_trailing_query(cursor)) != End;) {
    queries.push_back(mark == Question ? parser.question() : parser.order());
  }
  return queries;
}

void skip_trailing_queries(Cursor& cursor) {
  while (start_trailing_query(cursor) != End) {
    cursor.expect(Name, "a query");
    if (cursor.at(LeftBracket)) cursor.seek(cursor.peek().partner + 1);
  }
}

Query parse_query(const Problem& problem, const File& text) {
  const SourcePtr source = decode(text);
  Cursor cursor(source);
  cursor.refuse_comments();
  QueryParser parser(cursor, problem);
  cursor.accept(Question);
  Query query = cursor.accept(Bang) ? parser.order() : parser.question();
  cursor.expect(End, "the end of the query", "give each query its own --query");
  query.text = source->text;
  return query;
}

}  // namespace pgf
