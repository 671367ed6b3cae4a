// Internal. The names of a program while it is being read.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/scope.hpp"

namespace pgf {

/// Adds what a program declares to the problem. A program that stands for an invariant also sees the names
/// that the problem already has.
class ProgramScope final : public Scope {
 public:
  /// The variables of the function that is being read, in order.
  struct Frame {
    std::string function;
    std::vector<std::string_view> names;
    std::vector<std::size_t> variables;
  };
  /// A name that a program without declarations uses.
  struct Sighting {
    const Token* name = nullptr;
    bool variable = false;
  };

  /// `prefix` is empty for the main program. Otherwise new variables are hidden and named with it.
  ProgramScope(Problem& problem, std::string prefix);

  [[nodiscard]] bool knows(std::string_view name) const override;
  [[nodiscard]] bool is_function(std::string_view name) const override;
  std::optional<Phrase> find(Cursor& cursor, const Token& name, Arithmetic arithmetic) override;
  Phrase indeterminate(Cursor& cursor, const Token& name) override;
  [[nodiscard]] std::string advice(std::string_view name) const override;

  void declare_variable(const Cursor& cursor, const Token& name, TermPtr low, TermPtr high);
  void declare_parameter(const Cursor& cursor, const Token& name, bool natural);
  void declare_constant(const Cursor& cursor, const Token& name, Constant constant);
  void declare_function(const Cursor& cursor, const Token& name);
  /// The variable that an assignment sets.
  std::size_t target(const Cursor& cursor, const Token& name);

  /// From now on, undeclared names are noted instead of refused, and the terms built are worthless.
  void start_survey(const Cursor& cursor);
  [[nodiscard]] const std::vector<Sighting>& sightings() const { return sightings_; }

  /// Switches to a function's variables, or with null to the program's. Returns the earlier frame.
  Frame* enter(Frame* frame);
  /// The name that the closed form read last was written in. The next one may use another.
  std::string take_series_name();
  /// The hidden variables that this program declares outside functions.
  [[nodiscard]] const std::vector<std::size_t>& scratch_variables() const { return scratch_; }

 private:
  enum class Kind : std::uint8_t { Variable, Parameter, Constant, Function };
  struct Entry {
    Kind kind = Kind::Variable;
    std::size_t index = 0;
    bool inherited = false;  ///< From the main program, and not declared here so far.
  };

  [[nodiscard]] std::optional<Entry> lookup(std::string_view name) const;
  /// Returns whether the name is new, and not one of the main program's that is declared again.
  bool claim(const Cursor& cursor, const Token& name, Kind kind, std::size_t index);
  std::size_t add_hidden(const Cursor& cursor, const Token& name, const std::string& full_name, TermPtr low,
                         TermPtr high);
  void sight(const Cursor& cursor, const Token& name, bool variable);
  std::optional<Phrase> series_variable(const Cursor& cursor, const Token& name);
  void refuse_outer_variable(const Cursor& cursor, const Token& name, const Entry& entry) const;

  Problem& target_;
  std::string prefix_;
  std::map<std::string, Entry, std::less<>> entries_;
  std::vector<Constant> constants_;
  std::vector<std::size_t> scratch_;
  Frame* frame_ = nullptr;
  std::string series_name_;

  bool surveying_ = false;
  std::set<std::string_view> assigned_;
  std::map<std::string_view, std::size_t> sighted_;
  std::vector<Sighting> sightings_;
};

}  // namespace pgf
