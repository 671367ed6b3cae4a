// Internal. Source texts, places in them, and errors that point there.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "pgfverify/claim.hpp"

namespace pgf {

/// Valid UTF-8 with "\n" line ends.
struct Source {
  std::string name;
  std::string text;
};
using SourcePtr = std::shared_ptr<const Source>;

/// The one place where saved bytes become text. Decoding its own result changes nothing.
SourcePtr decode(const File& file);

struct Location {
  SourcePtr source;  ///< Null if there is no place to point at.
  int line = 0;      ///< From 1.
  int column = 0;    ///< From 1, in characters.
};

/// "file:line:column", or "" without a source.
std::string to_string(const Location& location);

class InputError : public std::runtime_error {
 public:
  InputError(Location location, const std::string& message, std::string fix = "");

  [[nodiscard]] const Location& location() const { return location_; }
  /// "file:line:column: message".
  [[nodiscard]] std::string headline() const;
  /// The source line, a caret, and the likely fix.
  [[nodiscard]] std::vector<std::string> details() const;

 private:
  Location location_;
  std::string fix_;
};

}  // namespace pgf
