// Internal. The messages that a worker process sends to its parent.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/descriptor.hpp"
#include "cli/outcome.hpp"

namespace pgf::cli {

struct Message {
  enum class Kind : std::uint8_t { Progress, Interim, Result, Exception };
  Kind kind = Kind::Progress;
  Outcome outcome;  ///< For Progress and Exception, only `report` is set.
};

std::string encode(const Message& message);

/// Removes the first message from `received`, if all of it has arrived.
std::optional<Message> take_message(std::string& received);

/// The worker's end.
class Channel {
 public:
  explicit Channel(Descriptor pipe) : pipe_(std::move(pipe)) {}

  void progress(const std::string& activity) const { send({Message::Kind::Progress, {.report = activity}}); }
  /// What to report if the job is stopped at a limit.
  void interim(Outcome outcome) const { send({Message::Kind::Interim, std::move(outcome)}); }
  void send(const Message& message) const;

 private:
  Descriptor pipe_;
};

}  // namespace pgf::cli
