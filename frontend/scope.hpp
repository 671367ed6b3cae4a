// Internal. What the names in an expression mean.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/cursor.hpp"
#include "frontend/phrase.hpp"

namespace pgf {

enum class Arithmetic : std::uint8_t {
  Truncated,  ///< `-` stops at 0.
  Real,
  Series,  ///< Real, and with power series as values.
};

class Scope {
 public:
  explicit Scope(const Problem& problem) : problem_(problem) {}
  virtual ~Scope() = default;

  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// Whether this spelling is the user's, and so no keyword or built-in.
  [[nodiscard]] virtual bool knows(std::string_view name) const = 0;
  [[nodiscard]] virtual bool is_function(std::string_view /*name*/) const { return false; }
  virtual std::optional<Phrase> find(Cursor& cursor, const Token& name, Arithmetic arithmetic) = 0;
  /// `@name`.
  virtual Phrase indeterminate(Cursor& cursor, const Token& name) = 0;
  /// A likely fix for a name that `find` does not know.
  [[nodiscard]] virtual std::string advice(std::string_view name) const = 0;

 protected:
  Phrase use_constant(Cursor& cursor, const Token& name, const Constant& constant,
                      Arithmetic arithmetic) const;

 private:
  const Problem& problem_;
};

/// The names of a finished program. It builds no table, so that it costs nothing to make.
class ProblemScope final : public Scope {
 public:
  enum class Use : std::uint8_t {
    CommandLine,  ///< No hidden variables and no `post`.
    Invariant,
  };
  ProblemScope(const Problem& problem, Use use) : Scope(problem), use_(use) {}

  [[nodiscard]] bool knows(std::string_view name) const override;
  std::optional<Phrase> find(Cursor& cursor, const Token& name, Arithmetic arithmetic) override;
  Phrase indeterminate(Cursor& cursor, const Token& name) override;
  [[nodiscard]] std::string advice(std::string_view name) const override;

  /// Reads a variable's name.
  std::size_t expect_variable(Cursor& cursor) const;
  [[nodiscard]] std::optional<std::size_t> variable(std::string_view name) const;
  [[nodiscard]] std::optional<std::size_t> variable_of_indeterminate(std::string_view name) const;

  std::map<std::string, Phrase, std::less<>>& lets() { return lets_; }

 private:
  [[nodiscard]] std::size_t require_variable(const Cursor& cursor, const Token& name) const;

  [[noreturn]] void fail_not_a_variable(const Cursor& cursor, const Token& name) const;

  Use use_;
  std::map<std::string, Phrase, std::less<>> lets_;
};

/// The position of the variable, parameter or constant with this name.
template <typename Named>
std::optional<std::size_t> index_of(const std::vector<Named>& items, std::string_view name) {
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items[i].name == name) return i;
  }
  return std::nullopt;
}

}  // namespace pgf
