#include "frontend/parse.hpp"

#include "frontend/expression.hpp"
#include "frontend/invariant.hpp"
#include "frontend/program.hpp"
#include "frontend/wording/names.hpp"

namespace pgf {
namespace {

using enum TokenKind;

std::vector<TermPtr> parse_state(Cursor& cursor, ProblemScope& scope) {
  std::vector<TermPtr> state(scope.problem().variables.size());
  do {
    const Token& name = cursor.peek();
    TermPtr& slot = state[scope.expect_variable(cursor)];
    if (slot) cursor.fail(name, quote(name.text) + " is given twice");
    if (!cursor.accept(Assign)) cursor.expect(Equal, "`=`", "a state is written `x=3,c=0`");
    const Phrase value = ExpressionParser(cursor, scope, Arithmetic::Real).number();
    require_scalar(value, "an input state", "give a number");
    refuse(value.variable, "a variable", "an input state", "give a number");
    refuse(value.parameter, "a parameter", "an input state", "give a number");
    const Term& term = *value.term;
    if (term.op == Op::Negate || (term.op == Op::Number && term.text.find('/') != std::string::npos)) {
      throw InputError(term.location, "variables hold natural numbers");
    }
    slot = value.term;
    if (cursor.at(Comma) && cursor.at(Number, 1)) cursor.unexpected("a natural number without separators");
  } while ((cursor.accept(Comma) || cursor.accept(Semicolon)) && !cursor.at(End));
  cursor.expect(End, "`,` or the end of the input", "a state is written `x=3,c=0`");
  return state;
}

TermPtr parse_certificate_text(const Problem& problem, const std::string& text,
                               Phrase (ExpressionParser::*read)()) {
  Cursor cursor(decode({"formula", text}), Primes::Allowed);
  cursor.refuse_comments();
  ProblemScope scope(problem, ProblemScope::Use::Invariant);
  ExpressionParser parser(cursor, scope, Arithmetic::Series);
  TermPtr term = (parser.*read)().term;
  cursor.expect(End, "an operator or the end of the formula");
  return term;
}

}  // namespace

Problem parse_problem(const File& program, const std::vector<File>& invariants) {
  Problem problem;
  problem.source = decode(program);
  parse_program(problem);
  parse_invariants(problem, invariants);
  return problem;
}

TermPtr parse_assumption(const Problem& problem, const File& text) {
  Cursor cursor(decode(text));
  cursor.refuse_comments();
  ProblemScope scope(problem, ProblemScope::Use::CommandLine);
  TermPtr condition = parse_parameter_condition(cursor, scope);
  cursor.expect(End, "an operator or the end of the assumption", "join conditions with `&`");
  return condition;
}

Input parse_input(const Problem& problem, const File& text) {
  Cursor cursor(decode(text));
  cursor.refuse_comments();
  ProblemScope scope(problem, ProblemScope::Use::CommandLine);
  if (cursor.at(Name) && (cursor.at(Equal, 1) || cursor.at(Assign, 1)))
    return {parse_state(cursor, scope), nullptr};
  const Phrase series = ExpressionParser(cursor, scope, Arithmetic::Series).number();
  refuse(series.variable, "a variable", "an input series",
         "write a state such as `x=3`, or a series in indeterminates such as `1/(2 - X)`");
  cursor.expect(End, "an operator or the end of the input");
  return {{}, series.term};
}

TermPtr parse_formula(const Problem& problem, const std::string& text) {
  return parse_certificate_text(problem, text, &ExpressionParser::number_or_infinity);
}

TermPtr parse_condition(const Problem& problem, const std::string& text) {
  return parse_certificate_text(problem, text, &ExpressionParser::condition);
}

}  // namespace pgf
