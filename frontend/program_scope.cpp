#include "frontend/program_scope.hpp"

#include <fmt/core.h>

#include <utility>

#include "frontend/limits.hpp"
#include "frontend/wording/names.hpp"

namespace pgf {
namespace {

/// Stands for a name whose meaning the survey has yet to settle.
constexpr std::size_t kUnsettled = static_cast<std::size_t>(-1);

void check_count(const Cursor& cursor, const Token& name, std::size_t count) {
  if (count < limits::kNames) return;
  cursor.fail(name, fmt::format("the program has more names than the limit of {}", limits::kNames));
}

}  // namespace

ProgramScope::ProgramScope(Problem& problem, std::string prefix)
    : Scope(problem), target_(problem), prefix_(std::move(prefix)), constants_(problem.constants) {
  for (std::size_t i = 0; i < problem.variables.size(); ++i) {
    if (!problem.variables[i].hidden) entries_[problem.variables[i].name] = {Kind::Variable, i, true};
  }
  for (std::size_t i = 0; i < problem.parameters.size(); ++i) {
    entries_[problem.parameters[i].name] = {Kind::Parameter, i, true};
  }
  for (std::size_t i = 0; i < constants_.size(); ++i)
    entries_[constants_[i].name] = {Kind::Constant, i, true};
}

std::optional<ProgramScope::Entry> ProgramScope::lookup(std::string_view name) const {
  for (std::size_t i = 0; frame_ != nullptr && i < frame_->names.size(); ++i) {
    if (frame_->names[i] == name) return Entry{Kind::Variable, frame_->variables[i]};
  }
  const auto entry = entries_.find(name);
  return entry == entries_.end() ? std::nullopt : std::optional(entry->second);
}

bool ProgramScope::knows(std::string_view name) const { return lookup(name) || assigned_.contains(name); }

bool ProgramScope::is_function(std::string_view name) const {
  const std::optional<Entry> entry = lookup(name);
  return entry && entry->kind == Kind::Function;
}

void ProgramScope::refuse_outer_variable(const Cursor& cursor, const Token& name, const Entry& entry) const {
  if (frame_ == nullptr || entry.kind != Kind::Variable) return;
  if (std::ranges::find(frame_->names, name.text) != frame_->names.end()) return;
  cursor.fail(name,
              fmt::format("a function sees only its own variables, and {} is not one", quote(name.text)),
              fmt::format("declare `nat {}` in the function and pass it as an argument", name.text));
}

std::optional<Phrase> ProgramScope::find(Cursor& cursor, const Token& name, Arithmetic arithmetic) {
  const std::optional<Entry> entry = lookup(name.text);
  if (arithmetic == Arithmetic::Series && (!entry || entry->kind == Kind::Variable)) {
    if (!knows(name.text) && (name.text == "e" || name.text == "inf")) return std::nullopt;
    return series_variable(cursor, name);
  }
  if (!entry) {
    const bool variable = arithmetic == Arithmetic::Truncated;
    if (!surveying_ || (frame_ != nullptr && variable)) return std::nullopt;
    sight(cursor, name, variable);
    return make_leaf(Op::Variable, cursor.location(name), name.text, kUnsettled);
  }
  refuse_outer_variable(cursor, name, *entry);
  if (entry->kind == Kind::Function) {
    cursor.fail(name, "a call must be the whole right-hand side of an assignment",
                fmt::format("write `t := {}(...)` first, and use `t` here", name.text));
  }
  if (entry->kind == Kind::Parameter) return make_parameter(target_, entry->index, cursor.location(name));
  if (entry->kind == Kind::Variable) {
    return make_leaf(Op::Variable, cursor.location(name), target_.variables[entry->index].name, entry->index);
  }
  Phrase constant = use_constant(cursor, name, constants_[entry->index], arithmetic);
  if (frame_ != nullptr) refuse(constant.variable, "a variable of the program", "a function");
  if (arithmetic == Arithmetic::Series) refuse(constant.variable, "a variable", "a closed form's constants");
  return constant;
}

std::optional<Phrase> ProgramScope::series_variable(const Cursor& cursor, const Token& name) {
  Phrase phrase = make_leaf(Op::Local, cursor.location(name), name.text);
  if (surveying_) return phrase;
  if (!series_name_.empty() && series_name_ != name.text) {
    cursor.fail(name,
                fmt::format("a closed form is written in one name, but this one has {} and {}",
                            quote(series_name_), quote(name.text)),
                "declare a parameter with `rparam`; a closed form cannot depend on the state");
  }
  series_name_ = name.text;
  phrase.series = phrase.term.get();
  return phrase;
}

std::string ProgramScope::take_series_name() { return std::exchange(series_name_, ""); }

Phrase ProgramScope::indeterminate(Cursor& cursor, const Token& name) {
  cursor.fail(name, "an indeterminate cannot occur in a program", "remove the `@`");
}

std::size_t ProgramScope::target(const Cursor& cursor, const Token& name) {
  const std::optional<Entry> entry = lookup(name.text);
  if (!entry) {
    if (!surveying_ || frame_ != nullptr)
      cursor.fail(name, "unknown name " + quote(name.text), advice(name.text));
    sight(cursor, name, true);
    return kUnsettled;
  }
  if (entry->kind != Kind::Variable) {
    const char* what = entry->kind == Kind::Parameter  ? "parameter"
                       : entry->kind == Kind::Constant ? "constant"
                                                       : "function";
    cursor.fail(name, fmt::format("{} is a {} and cannot be assigned", quote(name.text), what),
                "a variable is declared with `nat`");
  }
  refuse_outer_variable(cursor, name, *entry);
  return entry->index;
}

bool ProgramScope::claim(const Cursor& cursor, const Token& name, Kind kind, std::size_t index) {
  check_count(cursor, name, entries_.size());
  const auto [place, added] = entries_.try_emplace(std::string(name.text), Entry{kind, index});
  if (added) return true;
  Entry& entry = place->second;
  if (!entry.inherited) cursor.fail(name, quote(name.text) + " is declared twice", "rename or remove one");
  entry.inherited = false;
  if (kind == Kind::Constant && entry.kind == kind) entry.index = index;
  if (entry.kind == kind) return false;
  cursor.fail(name, quote(name.text) + " is another kind of name in the main program",
              "declare it in the same way, or rename it");
}

std::size_t ProgramScope::add_hidden(const Cursor& cursor, const Token& name, const std::string& full_name,
                                     TermPtr low, TermPtr high) {
  check_count(cursor, name, target_.variables.size());
  if (low && low->text != "0") {
    cursor.fail(name, quote(name.text) + " is local and starts at 0, so its range must start at 0");
  }
  std::string unique = full_name;
  while (index_of(target_.variables, unique)) unique += '_';
  target_.variables.push_back({unique, "@" + unique, std::move(low), std::move(high), true});
  return target_.variables.size() - 1;
}

void ProgramScope::declare_variable(const Cursor& cursor, const Token& name, TermPtr low, TermPtr high) {
  if (frame_ != nullptr) {
    if (std::ranges::find(frame_->names, name.text) != frame_->names.end()) {
      cursor.fail(name, quote(name.text) + " is declared twice", "rename or remove one");
    }
    const std::string full_name = fmt::format("{}{}.{}", prefix_, frame_->function, name.text);
    frame_->variables.push_back(add_hidden(cursor, name, full_name, std::move(low), std::move(high)));
    frame_->names.push_back(name.text);
    return;
  }
  if (!claim(cursor, name, Kind::Variable, target_.variables.size())) return;
  if (prefix_.empty()) {
    target_.variables.push_back({std::string(name.text), "", std::move(low), std::move(high)});
  } else {
    scratch_.push_back(
        add_hidden(cursor, name, prefix_ + std::string(name.text), std::move(low), std::move(high)));
  }
}

void ProgramScope::declare_parameter(const Cursor& cursor, const Token& name, bool natural) {
  if (claim(cursor, name, Kind::Parameter, target_.parameters.size())) {
    target_.parameters.push_back({std::string(name.text), natural});
  }
}

void ProgramScope::declare_constant(const Cursor& cursor, const Token& name, Constant constant) {
  claim(cursor, name, Kind::Constant, constants_.size());
  if (prefix_.empty()) target_.constants.push_back(constant);
  constants_.push_back(std::move(constant));
}

void ProgramScope::declare_function(const Cursor& cursor, const Token& name) {
  claim(cursor, name, Kind::Function, 0);
}

ProgramScope::Frame* ProgramScope::enter(Frame* frame) { return std::exchange(frame_, frame); }

void ProgramScope::start_survey(const Cursor& cursor) {
  surveying_ = true;
  const std::vector<Token>& tokens = cursor.tokens();
  for (std::size_t i = 1; i < tokens.size(); ++i) {
    if (tokens[i].kind == TokenKind::Assign) assigned_.insert(tokens[i - 1].text);
  }
}

void ProgramScope::sight(const Cursor& cursor, const Token& name, bool variable) {
  if (name.text.find('.') != std::string_view::npos) {
    cursor.fail(name, quote(name.text) + " is not a name", "names consist of ASCII letters, digits and `_`");
  }
  const auto [place, added] = sighted_.try_emplace(name.text, sightings_.size());
  if (added) {
    check_count(cursor, name, sightings_.size());
    sightings_.push_back({&name, variable});
  }
  if (variable) sightings_[place->second].variable = true;
}

}  // namespace pgf
