// Internal. Runs a job in a child process. FLINT cannot be interrupted and aborts when memory runs out, so
// only another process can keep the limits and still report.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/channel.hpp"
#include "cli/console.hpp"
#include "cli/limits.hpp"

namespace pgf::cli {

using Job = std::function<Outcome(const Channel&)>;

struct Ending {
  enum class Kind : std::uint8_t { Finished, OutOfTime, OutOfMemory, Crashed };
  Kind kind = Kind::Crashed;
  std::optional<Outcome> outcome;  ///< The result; at a limit, the last interim one; never after a crash.
  std::string cause;               ///< One line on why the job did not finish.
};

class Worker {
 public:
  /// Starts `job` on a stack of 512 MB. The calling process must have a single thread.
  Worker(const Job& job, Limits limits);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  /// Sleeps until one of `workers` has news, or their limits are due for a check.
  static void wait_for_any(const std::vector<const Worker*>& workers);

  /// Reads the news and enforces the limits, without blocking. Not to be called again after an ending.
  std::optional<Ending> poll();

  [[nodiscard]] double seconds() const;
  [[nodiscard]] const std::string& activity() const { return activity_; }

 private:
  std::optional<Ending> read_messages();
  Ending ending_without_result();
  Ending at_limit(Ending::Kind kind);
  [[nodiscard]] Ending crashed(const std::string& cause) const;
  [[nodiscard]] std::string last_activity() const;

  Limits limits_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  double next_memory_check_ = 0.005;  ///< In seconds. Not at each message: a check costs far more.
  pid_t process_ = -1;
  Descriptor pipe_;
  std::string received_;
  std::string activity_;
  std::optional<Outcome> interim_;
};

/// Runs `job` to its end, showing progress once it has taken a second.
Ending supervise(const Job& job, Limits limits, const Console& console);

}  // namespace pgf::cli
