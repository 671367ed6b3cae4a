// Internal. The inside of a worker process.
#pragma once

#include "cli/worker.hpp"

namespace pgf::cli {

/// The exit status of a worker in which an allocation failed.
inline constexpr int kOutOfMemoryStatus = 101;

/// Sets up a freshly forked process, runs `job` and sends its result.
[[noreturn]] void run_child(const Job& job, const Channel& channel, Limits limits, pid_t parent) noexcept;

}  // namespace pgf::cli
