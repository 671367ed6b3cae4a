#include "frontend/phrase.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "frontend/limits.hpp"
#include "frontend/wording/names.hpp"

namespace pgf {
namespace {

constexpr std::array kMarks = {&Phrase::series, &Phrase::variable, &Phrase::parameter,
                               &Phrase::real_parameter, &Phrase::post};

}  // namespace

bool is_condition(const Term& term) { return term.op >= Op::True && term.op <= Op::Or; }

Phrase make_leaf(Op op, Location location, std::string_view text, std::size_t index) {
  Phrase phrase;
  phrase.term = std::make_shared<const Term>(Term{op, std::string(text), index, {}, std::move(location)});
  if (op == Op::Indeterminate || op == Op::Reject || op == Op::Post) phrase.series = phrase.term.get();
  if (op == Op::Variable) phrase.variable = phrase.term.get();
  if (op == Op::Post) phrase.post = phrase.term.get();
  return phrase;
}

Phrase make_parameter(const Problem& problem, std::size_t index, Location location) {
  const Parameter& parameter = problem.parameters[index];
  Phrase phrase = make_leaf(Op::Parameter, std::move(location), parameter.name, index);
  phrase.parameter = phrase.term.get();
  if (!parameter.natural) phrase.real_parameter = phrase.parameter;
  return phrase;
}

Phrase make_node(Op op, Location location, std::vector<Phrase> args, std::string_view text) {
  Phrase phrase;
  std::vector<TermPtr> terms;
  terms.reserve(args.size());
  for (Phrase& arg : args) {
    phrase.depth = std::max(phrase.depth, arg.depth + 1);
    phrase.size += arg.size;
    for (const auto mark : kMarks) {
      if (phrase.*mark == nullptr) phrase.*mark = arg.*mark;
    }
    if (arg.binder < phrase.binder) {
      phrase.binder = arg.binder;
      phrase.fix_name = arg.fix_name;
    }
    terms.push_back(std::move(arg.term));
  }
  if (phrase.depth > limits::kTermDepth) {
    throw InputError(std::move(location), fmt::format("this expression is deeper than the limit of {} levels",
                                                      limits::kTermDepth));
  }
  phrase.term =
      std::make_shared<const Term>(Term{op, std::string(text), 0, std::move(terms), std::move(location)});
  return phrase;
}

Phrase make_node(Op op, Location location, Phrase only) {
  std::vector<Phrase> args;
  args.push_back(std::move(only));
  return make_node(op, std::move(location), std::move(args));
}

Phrase make_node(Op op, Location location, Phrase left, Phrase right, std::string_view text) {
  std::vector<Phrase> args;
  args.reserve(2);
  args.push_back(std::move(left));
  args.push_back(std::move(right));
  return make_node(op, std::move(location), std::move(args), text);
}

Phrase make_let(std::string_view name, const Phrase& definition, Location location) {
  Phrase phrase = make_node(Op::Let, std::move(location), std::vector{definition}, name);
  phrase.size = 1;
  for (const auto mark : kMarks) {
    if (phrase.*mark != nullptr) phrase.*mark = phrase.term.get();
  }
  return phrase;
}

Phrase substitute(const Problem& problem, const Term& term, const Location& location) {
  if (term.op == Op::Parameter) return make_parameter(problem, term.index, location);
  if (term.args.empty()) return make_leaf(term.op, location, term.text, term.index);
  std::vector<Phrase> args;
  args.reserve(term.args.size());
  for (const TermPtr& arg : term.args) args.push_back(substitute(problem, *arg, location));
  return make_node(term.op, location, std::move(args), term.text);
}

void require_number(const Phrase& phrase) {
  const Term& term = *phrase.term;
  if (is_condition(term)) {
    throw InputError(term.location, "expected a number but found a condition",
                     "`[condition]` is 1 where the condition holds and 0 elsewhere");
  }
  if (term.op == Op::Infinity) {
    throw InputError(term.location, "`inf` can only be a whole case or the upper limit of a sum");
  }
}

void require_scalar(const Phrase& phrase, std::string_view place, std::string_view fix) {
  const Term* node = phrase.series != nullptr ? phrase.series : phrase.fix_name;
  if (node == nullptr) return;
  if (node->op == Op::Indeterminate) {
    refuse(node, "an indeterminate", place,
           fix.empty() ? "the variable's own name stands for its value" : fix);
  }
  refuse(node, node->op == Op::Let || node->op == Op::Reject ? "an indeterminate" : "a series", place, fix);
}

void refuse(const Term* node, std::string_view what, std::string_view place, std::string_view fix) {
  if (node == nullptr) return;
  throw InputError(node->location,
                   fmt::format("{} {} {}, which cannot occur in {}", quote(node->text),
                               node->op == Op::Let ? "contains" : "is", what, place),
                   std::string(fix));
}

}  // namespace pgf
