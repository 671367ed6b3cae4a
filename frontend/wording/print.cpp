#include "frontend/wording/print.hpp"

#include <fmt/core.h>

#include <cstdint>
#include <string_view>
#include <utility>

#include "frontend/distribution.hpp"

namespace pgf {
namespace {

enum class Level : std::uint8_t { Or, And, Not, Comparison, Sum, Product, Sign, Power, Factorial, Atom };

/// "25/100" came from "0.25", and is printed so. Other text is returned as it is.
std::string number_text(const std::string& text) {
  const std::size_t slash = text.find("/1");
  if (slash == std::string::npos || text.find_first_not_of('0', slash + 2) != std::string::npos) return text;
  const std::size_t decimals = text.size() - slash - 2;
  std::string digits = text.substr(0, slash);
  if (digits.size() <= decimals) digits.insert(0, decimals + 1 - digits.size(), '0');
  return decimals == 0 ? digits : digits.insert(digits.size() - decimals, ".");
}

Level level_of(const Term& term) {
  switch (term.op) {
    case Op::Or:
      return Level::Or;
    case Op::And:
      return Level::And;
    case Op::Not:
      return Level::Not;
    case Op::Equal:
    case Op::NotEqual:
    case Op::Less:
    case Op::LessEqual:
      return Level::Comparison;
    case Op::Add:
    case Op::Monus:
      return Level::Sum;
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo:
      return Level::Product;
    case Op::Negate:
      return Level::Sign;
    case Op::Power:
      return Level::Power;
    case Op::Factorial:
      return Level::Factorial;
    case Op::Number:
      return number_text(term.text).find('/') == std::string::npos ? Level::Atom : Level::Product;
    default:
      return Level::Atom;
  }
}

constexpr std::size_t kLongestWrittenOut = 2000;

class Printer {
 public:
  explicit Printer(bool writes_out) : writes_out_(writes_out) {}
  std::string take() { return std::move(text_); }

  /// In brackets if the term binds more loosely than `least`.
  void print(const Term& term, Level least = Level::Or) {
    if (writes_out_ && term.op == Op::Let && text_.size() < kLongestWrittenOut)
      return print(*term.args[0], least);
    if (writes_out_ && term.op == Op::Monus) {
      word("max(");
      bare(term);
      return word(", 0)");
    }
    const bool brackets = level_of(term) < least;
    if (brackets) text_ += '(';
    bare(term);
    if (brackets) text_ += ')';
  }

 private:
  void infix(const Term& term, std::string_view symbol, Level first, Level rest) {
    print(*term.args[0], first);
    for (std::size_t i = 1; i < term.args.size(); ++i) {
      const Term& arg = *term.args[i];
      const bool subtracts = term.op == Op::Add && arg.op == Op::Negate;
      text_ += subtracts ? " - " : symbol;
      print(subtracts ? *arg.args[0] : arg, rest);
    }
  }

  void comparison(const Term& term, std::string_view symbol) {
    const bool mirrored = term.text.starts_with('>');
    print(*term.args[mirrored ? 1 : 0], Level::Sum);
    text_.append(" ").append(mirrored ? term.text : symbol).append(" ");
    print(*term.args[mirrored ? 0 : 1], Level::Sum);
  }

  void around(std::string_view before, const Term& term, Level least, std::string_view after) {
    text_ += before;
    print(*term.args[0], least);
    text_ += after;
  }

  void call(std::string_view name, const Term& term) {
    text_.append(name).append("(");
    if (term.op == Op::Sum || term.op == Op::Product || term.op == Op::Fix)
      text_.append(bound_name(term)).append(", ");
    infix(term, ", ", Level::Or, Level::Or);
    text_ += ')';
  }

  /// A definition that is written out may have the same name free.
  [[nodiscard]] std::string bound_name(const Term& term) const {
    return term.text + (writes_out_ ? "'" : "");
  }

  void word(std::string_view text) { text_ += text; }

  void bare(const Term& term) {
    switch (term.op) {
      case Op::Number:
        return word(number_text(term.text));
      case Op::Variable:
      case Op::Indeterminate:
      case Op::Parameter:
      case Op::Let:
        return word(term.text);
      case Op::Local:
        return word(bound_name(term));
      case Op::Post:
        return word("post");
      case Op::Reject:
        return word("REJECT");
      case Op::Euler:
        return word(writes_out_ ? "exp(1)" : "e");
      case Op::Infinity:
        return word("inf");
      case Op::True:
        return word("true");
      case Op::False:
        return word("false");
      case Op::Negate:
        return around("-", term, Level::Sign, "");
      case Op::Add:
        return infix(term, " + ", Level::Sum, Level::Product);
      case Op::Monus:
        return infix(term, " - ", Level::Sum, Level::Product);
      case Op::Multiply:
        return infix(term, "*", Level::Product, Level::Sign);
      case Op::Divide:
        return infix(term, "/", Level::Product, Level::Sign);
      case Op::Modulo:
        return infix(term, " % ", Level::Product, Level::Sign);
      case Op::Power:
        return infix(term, "^", Level::Factorial, Level::Sign);
      case Op::Factorial:
        return around("", term, Level::Atom, "!");
      case Op::Sqrt:
        return call("sqrt", term);
      case Op::Exp:
        return call("exp", term);
      case Op::Log:
        return call("log", term);
      case Op::Binomial:
        return call("binom", term);
      case Op::Sum:
        return call("sum", term);
      case Op::Product:
        return call("prod", term);
      case Op::Fix:
        return call("fix", term);
      case Op::Iverson:
        return around("[", term, Level::Or, "]");
      case Op::Equal:
        return comparison(term, "=");
      case Op::NotEqual:
        return comparison(term, "!=");
      case Op::Less:
        return comparison(term, "<");
      case Op::LessEqual:
        return comparison(term, "<=");
      case Op::Not:
        return around("not ", term, Level::Not, "");
      case Op::And:
        return infix(term, " & ", Level::And, Level::And);
      case Op::Or:
        return infix(term, " || ", Level::Or, Level::Or);
      case Op::Series:
        return print(*term.args[0]);
      case Op::Bernoulli:
      case Op::Uniform:
      case Op::BinomialDraw:
      case Op::Geometric:
      case Op::Poisson:
      case Op::LogDraw:
      case Op::Iid:
        return call(distribution_name(term.op), term);
    }
  }

  bool writes_out_;
  std::string text_;
};

}  // namespace

std::string written_out(const Term& term) {
  Printer printer(true);
  printer.print(term);
  return printer.take();
}

std::string to_string(const Term& term) {
  Printer printer(false);
  printer.print(term);
  return printer.take();
}

std::string headline(const Problem& problem, const Command& command) {
  switch (command.kind) {
    case Command::Kind::Skip:
      return "skip";
    case Command::Kind::Abort:
      return "abort";
    case Command::Kind::Assign:
    case Command::Kind::Sample:
      return fmt::format("{} := {}", problem.variables[command.index].name, to_string(*command.term));
    case Command::Kind::If:
      return fmt::format("if ({})", to_string(*command.term));
    case Command::Kind::Choice:
      return fmt::format("{{ ... }} [{}] {{ ... }}", to_string(*command.term));
    case Command::Kind::While:
      return fmt::format("while ({})", to_string(*problem.loops[command.index].guard));
    case Command::Kind::Repeat:
      return fmt::format("loop({})", to_string(*command.term));
    case Command::Kind::Observe:
      return fmt::format("observe({})", to_string(*command.term));
    case Command::Kind::Normalise:
      return "query";
  }
  return "";
}

}  // namespace pgf
