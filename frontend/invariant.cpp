#include "frontend/invariant.hpp"

#include <fmt/core.h>

#include <array>
#include <optional>
#include <set>
#include <utility>

#include "frontend/expression.hpp"
#include "frontend/limits.hpp"
#include "frontend/parse.hpp"
#include "frontend/program.hpp"
#include "frontend/text.hpp"
#include "frontend/walk.hpp"
#include "frontend/wording/names.hpp"

namespace pgf {
namespace {

using enum TokenKind;

constexpr auto kKeywords = std::to_array<std::string_view>(
    {"case", "otherwise", "let", "assume", "unknown", "post", "rank", "loop"});

void collect_parameters(const Term& root, std::set<std::size_t>& found) {
  for_each_term(root, [&](const Term& term) {
    if (term.op == Op::Parameter) found.insert(term.index);
  });
}

std::set<std::size_t> parameters_in(const Problem& problem, const Block& block) {
  std::set<std::size_t> found;
  for_each_command(problem, block, [&](const Command& command) {
    if (const TermPtr& term = term_of(problem, command)) collect_parameters(*term, found);
  });
  return found;
}

std::string count_of_loops(const Problem& problem) {
  const std::size_t count = problem.loops.size();
  return count == 0 ? "no `while` loop" : fmt::format("only {} `while` loop{}", count, count == 1 ? "" : "s");
}

/// What the files share: which loop is next, and which parameters the program itself uses.
class Assignment {
 public:
  explicit Assignment(Problem& problem) : problem_(problem), used_(parameters_in(problem, problem.body)) {
    for (const Query& query : problem.queries) {
      if (query.term) collect_parameters(*query.term, used_);
    }
  }

  [[nodiscard]] Problem& problem() const { return problem_; }
  [[nodiscard]] bool program_uses(std::size_t parameter) const { return used_.contains(parameter); }

  void pass_over_loop() { ++next_; }
  std::size_t next_loop(const Location& location) {
    if (next_ < problem_.loops.size()) return next_++;
    throw InputError(location,
                     "no loop is left for this invariant: the program has " + count_of_loops(problem_),
                     "give one invariant file for each loop");
  }

  [[nodiscard]] std::optional<std::size_t> final_loop() const {
    if (problem_.body.empty() || problem_.body.back().kind != Command::Kind::While) return std::nullopt;
    return problem_.body.back().index;
  }

  void give(std::size_t index, Invariant invariant) {
    std::optional<Invariant>& slot = problem_.loops[index].invariant;
    if (slot) {
      throw InputError(
          invariant.location,
          fmt::format("loop {} already has the invariant at {}", index + 1, to_string(slot->location)),
          "files without `loop N:` go to the loops in order, starting with the first");
    }
    if (invariant.post && final_loop() != index) {
      throw InputError(invariant.post->location, "`post` applies only to a loop that ends the program",
                       "remove `post`, and give the whole series");
    }
    slot = std::move(invariant);
  }

 private:
  Problem& problem_;
  std::set<std::size_t> used_;
  std::size_t next_ = 0;
};

class InvariantParser {
 public:
  InvariantParser(Assignment& assignment, const SourcePtr& source)
      : assignment_(assignment),
        problem_(assignment.problem()),
        cursor_(source),
        scope_(problem_, ProblemScope::Use::Invariant) {}

  void run() {
    const std::size_t assumptions = problem_.assumptions.size();
    Invariant head = items();
    if (!cursor_.at(End)) return sections(head);
    const bool only_assumes = head.cases.empty() && !head.post && !head.rank && scope_.lets().empty() &&
                              problem_.assumptions.size() > assumptions;
    if (only_assumes) return assignment_.pass_over_loop();
    require_cases(head);
    const std::size_t loop = assignment_.next_loop(head.location);
    assignment_.give(loop, std::move(head));
  }

 private:
  ExpressionParser expression() { return {cursor_, scope_, Arithmetic::Series}; }

  /// A word that also names a value is a keyword only if an operand follows it on its line.
  [[nodiscard]] bool at_keyword(std::string_view word) const {
    const Token& token = cursor_.peek();
    if (!is_word(token, word)) return false;
    if (word != "post" && !scope_.knows(token.text)) return true;
    const Token& after = cursor_.peek(1);
    if (word == "otherwise") return after.kind == Colon;
    const bool operand = after.kind == Name || after.kind == Number || after.kind == LeftParen ||
                         after.kind == LeftBracket || after.kind == At;
    return operand && after.line == token.line;
  }

  [[nodiscard]] bool at_any_keyword() const {
    return std::ranges::any_of(kKeywords, [&](std::string_view word) { return at_keyword(word); });
  }

  void require_cases(const Invariant& invariant) const {
    if (!invariant.cases.empty()) return;
    throw InputError(invariant.location, "this invariant has no cases",
                     "add `case GUARD: VALUE` or `otherwise: VALUE`; a line that starts with an operator "
                     "continues the line before it");
  }

  void sections(const Invariant& head) {
    if (!head.cases.empty() || head.rank) {
      throw InputError(head.rank ? head.rank->location : head.cases[0].guard->location,
                       "this stands before the first `loop N:`, so it belongs to no loop",
                       "move it into a section");
    }
    const auto shared_lets = scope_.lets();
    bool post_is_used = false;
    while (!cursor_.at(End)) {
      const Location location = cursor_.location(cursor_.next());
      const std::size_t loop = loop_number();
      cursor_.expect(Colon, "`:`", "a section starts with `loop 1:`");
      Invariant invariant = items();
      invariant.location = location;
      require_cases(invariant);
      if (head.post && assignment_.final_loop() == loop) {
        if (invariant.post) throw InputError(invariant.post->location, "`post` is given twice");
        invariant.post = head.post;
        post_is_used = true;
      }
      assignment_.give(loop, std::move(invariant));
      scope_.lets() = shared_lets;
    }
    if (head.post && !post_is_used) {
      throw InputError(head.post->location, "`post` applies only to a loop that ends the program",
                       "this file has no section for such a loop");
    }
  }

  std::size_t loop_number() {
    const Token& number = cursor_.expect(Number, "the number of a loop", "a section starts with `loop 1:`");
    const bool small = number.text.size() <= 9 && number.text.find('.') == std::string_view::npos;
    const std::size_t value = small ? std::stoul(std::string(number.text)) : 0;
    if (value == 0 || value > problem_.loops.size()) {
      cursor_.fail(number,
                   fmt::format("there is no loop {}: the program has {}", quote(number.text),
                               count_of_loops(problem_)),
                   "loops are numbered from 1 in source order");
    }
    return value - 1;
  }

  /// Up to the next section or the end.
  Invariant items() {
    Invariant invariant;
    invariant.location = cursor_.location();
    for (cursor_.skip_semicolons(); !cursor_.at(End) && !at_keyword("loop"); cursor_.skip_semicolons()) {
      item(invariant);
      const bool ended =
          cursor_.at(End) || cursor_.at(Semicolon) || cursor_.at_line_start() || at_any_keyword();
      if (!ended) cursor_.unexpected("an operator or the end of the line", "a product needs `*`");
    }
    return invariant;
  }

  void item(Invariant& invariant) {
    if (!at_any_keyword()) return bare_expression(invariant);
    const Token& word = cursor_.next();
    if (is_word(word, "let")) return let();
    if (is_word(word, "unknown")) return unknowns();
    if (is_word(word, "assume"))
      return problem_.assumptions.push_back(parse_parameter_condition(cursor_, scope_));
    if (is_word(word, "case") || is_word(word, "otherwise")) return add_case(invariant, word);
    const bool post = is_word(word, "post");
    TermPtr& slot = post ? invariant.post : invariant.rank;
    if (slot) cursor_.fail(word, quote(word.text) + " is given twice");
    const Phrase value = expression().number();
    if (post) refuse(value.post, "the value of a final state", "its own definition");
    if (!post) require_scalar(value, "a rank");
    slot = value.term;
  }

  void add_case(Invariant& invariant, const Token& word) {
    if (!invariant.cases.empty() && invariant.cases.back().guard->op == Op::True) {
      cursor_.fail(word, "this case is never reached, since the one before it matches every state",
                   "`otherwise` comes last, and a line that continues an expression needs an operator");
    }
    TermPtr guard = is_word(word, "case") ? expression().condition().term
                                          : make_leaf(Op::True, cursor_.location(word)).term;
    cursor_.expect(Colon, "`:`",
                   "write `case GUARD: VALUE` or `otherwise: VALUE`, and join conditions with `&`");
    invariant.cases.push_back({std::move(guard), expression().number_or_infinity().term});
  }

  void bare_expression(Invariant& invariant) {
    const Token& start = cursor_.peek();
    if (start.kind == Name && !scope_.knows(start.text) && !cursor_.at(LeftParen, 1)) {
      const std::string fix = is_word(start, "else") || is_word(start, "default")
                                  ? "write `otherwise:`"
                                  : suggest(start.text, {kKeywords.begin(), kKeywords.end()});
      if (!fix.empty() && !is_word(start, "post")) cursor_.unexpected("a keyword or an expression", fix);
    }
    if (cursor_.at(Assign, 1) || is_word(start, "nat") || is_word(start, "if") || is_word(start, "while")) {
      if (!scope_.knows(start.text) || cursor_.at(Assign, 1)) {
        cursor_.fail(start, "this looks like a program",
                     "name the file `*.pgcl` to use a program as an invariant");
      }
    }
    if (!invariant.cases.empty()) {
      cursor_.unexpected(
          "an operator, `case` or `otherwise`",
          "start a new case with `case` or `otherwise:`, or continue this one with an operator");
    }
    const Phrase value = expression().any();
    if (is_condition(*value.term)) {
      cursor_.fail(start, "expected a series but found a condition",
                   "write `case GUARD: VALUE` or `let NAME = VALUE`");
    }
    invariant.cases.push_back({make_leaf(Op::True, cursor_.location(start)).term, value.term});
  }

  void require_free(const Token& name) {
    if (scope_.lets().contains(name.text) || scope_.variable(name.text) ||
        index_of(problem_.constants, name.text) || index_of(problem_.parameters, name.text)) {
      cursor_.fail(name, "the name " + quote(name.text) + " is taken", "choose another name");
    }
    if (scope_.lets().size() >= limits::kNames || problem_.parameters.size() >= limits::kNames) {
      cursor_.fail(name, fmt::format("the file has more names than the limit of {}", limits::kNames));
    }
  }

  void let() {
    const Token& name = cursor_.expect_new_name();
    require_free(name);
    if (!cursor_.accept(Assign))
      cursor_.expect(Equal, "`=`", "write `let NAME = VALUE`; a let takes no arguments");
    Phrase definition = expression().number();
    scope_.lets().emplace(name.text, std::move(definition));
  }

  void unknowns() {
    do {
      const Token& name = cursor_.expect_new_name();
      if (const auto index = index_of(problem_.parameters, name.text)) {
        if (assignment_.program_uses(*index)) {
          cursor_.fail(name, quote(name.text) + " is a parameter of the program", "choose another name");
        }
        problem_.parameters[*index].unknown = true;
        continue;
      }
      require_free(name);
      if (scope_.variable_of_indeterminate(name.text)) {
        cursor_.fail(name, quote(name.text) + " is an indeterminate", "choose another name");
      }
      problem_.parameters.push_back({std::string(name.text), false, true});
    } while (cursor_.accept(Comma));
  }

  Assignment& assignment_;
  Problem& problem_;
  Cursor cursor_;
  ProblemScope scope_;
};

void add_program(Assignment& assignment, const SourcePtr& source) {
  Problem& problem = assignment.problem();
  Invariant invariant;
  invariant.location = {source, 1, 1};
  const std::size_t loop = assignment.next_loop(invariant.location);
  invariant.program = parse_invariant_program(problem, source, loop);
  for (const std::size_t parameter : parameters_in(problem, *invariant.program)) {
    if (!assignment.program_uses(parameter)) problem.parameters[parameter].unknown = true;
  }
  assignment.give(loop, std::move(invariant));
}

}  // namespace

TermPtr parse_parameter_condition(Cursor& cursor, Scope& scope) {
  const Phrase condition = ExpressionParser(cursor, scope, Arithmetic::Real).condition();
  refuse(condition.variable, "a variable", "an assumption",
         "assume speaks of parameters; to leave states out, give them a case with the value `inf`");
  return condition.term;
}

void parse_invariants(Problem& problem, const std::vector<File>& files) {
  if (files.empty()) return;
  Assignment assignment(problem);
  for (const File& file : files) {
    const SourcePtr source = decode(file);
    problem.invariant_sources.push_back(source);
    if (is_program_name(file.name)) {
      add_program(assignment, source);
    } else {
      InvariantParser(assignment, source).run();
    }
  }
}

bool is_program_name(const std::string& name) { return lower_case(name).ends_with(".pgcl"); }

}  // namespace pgf
