#include "frontend/source.hpp"

#include <fmt/core.h>

#include <utility>

namespace pgf {

std::string to_string(const Location& location) {
  if (!location.source) return "";
  return fmt::format("{}:{}:{}", location.source->name, location.line, location.column);
}

InputError::InputError(Location location, const std::string& message, std::string fix)
    : std::runtime_error(message), location_(std::move(location)), fix_(std::move(fix)) {}

std::string InputError::headline() const {
  return location_.source ? fmt::format("{}: {}", to_string(location_), what()) : what();
}

}  // namespace pgf
