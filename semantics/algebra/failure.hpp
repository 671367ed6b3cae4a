// Internal. The ways in which a computation ends without a result.
#pragma once

#include <chrono>
#include <stdexcept>
#include <string>

namespace pgf {

/// Base of everything that makes one proof attempt fail and leaves others possible.
class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The value may exist, but we have no closed form for it.
class Unsupported : public Failure {
 public:
  using Failure::Failure;
  std::string where;  ///< The command that was running, if any.
  [[nodiscard]] std::string located() const { return (where.empty() ? "" : where + ": ") + what(); }
};

/// Going on would take memory in proportion to an exponent or a constant.
class TooLarge : public Unsupported {
 public:
  using Unsupported::Unsupported;
};

class OutOfTime : public std::runtime_error {
 public:
  OutOfTime() : std::runtime_error("out of time") {}
};

/// Limits the work of this thread while it lives. Limits nest, and the tightest counts.
class Budget {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Budget(Clock::time_point deadline);
  /// A limit that is the same on every machine. Running out of it is Unsupported.
  explicit Budget(long work);
  ~Budget();
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

  /// One unit is about one operation on one term of a polynomial.
  static void spend(long work);
  /// All the work of this thread so far.
  static long total();
  static Clock::time_point deadline();

 private:
  Clock::time_point outer_deadline_;
  long outer_limit_;
};

}  // namespace pgf
