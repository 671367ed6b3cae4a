#include "cli/child.hpp"

#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <exception>
#include <new>

#ifdef __linux__
#include <sys/prctl.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace pgf::cli {
namespace {

constexpr std::size_t kMegabyte = std::size_t{1} << 20U;
constexpr std::size_t kStackBytes = 512 * kMegabyte;
[[maybe_unused]] constexpr int kKeptBytes = 16 * kMegabyte;

struct Task {
  const Job& job;
  const Channel& channel;
};

void* run_task(void* argument) {
  const Task& task = *static_cast<const Task*>(argument);
  try {
    errno = 0;
    task.channel.send({Message::Kind::Result, task.job(task.channel)});
  } catch (const std::bad_alloc&) {
    std::_Exit(kOutOfMemoryStatus);
  } catch (const std::exception& error) {
    task.channel.send({Message::Kind::Exception, {.report = error.what()}});
  } catch (...) {
    task.channel.send({Message::Kind::Exception, {.report = "an exception of unknown type"}});
  }
  std::_Exit(EXIT_SUCCESS);
}

/// GMP and FLINT abort straight after a failed malloc, which has left ENOMEM in errno.
void on_abort(int /*signal*/) {
  if (errno == ENOMEM) std::_Exit(kOutOfMemoryStatus);
}

/// The parent watches resident memory. This looser bound on reserved memory stops one huge allocation.
void limit_allocation([[maybe_unused]] Limits limits) {
#ifndef PGF_SANITIZE  // The sanitizers reserve terabytes.
  rlimit data{};
  if (::getrlimit(RLIMIT_DATA, &data) != 0) return;
  data.rlim_cur = std::min<rlim_t>(data.rlim_cur, kStackBytes + (2 * limits.megabytes + 64) * kMegabyte);
  ::setrlimit(RLIMIT_DATA, &data);
#endif
}

}  // namespace

void run_child(const Job& job, const Channel& channel, Limits limits, pid_t parent) noexcept {
#ifdef __linux__
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (::getppid() != parent) std::_Exit(EXIT_FAILURE);
#ifdef __GLIBC__
  ::mallopt(M_ARENA_MAX, 1);  // A thread's own arena grows by a system call a page.
                              // Memory that is given back costs a page fault when it is needed again.
  ::mallopt(M_MMAP_THRESHOLD, kKeptBytes);
  ::mallopt(M_TRIM_THRESHOLD, kKeptBytes);
#endif
  ::dup2(STDERR_FILENO, STDOUT_FILENO);  // FLINT complains on standard output, which is the report's.
  std::signal(SIGABRT, on_abort);
  limit_allocation(limits);

  Task task{job, channel};
  pthread_attr_t attributes;
  pthread_t thread{};
  if (::pthread_attr_init(&attributes) == 0 && ::pthread_attr_setstacksize(&attributes, kStackBytes) == 0 &&
      ::pthread_create(&thread, &attributes, run_task, &task) == 0) {
    ::pthread_join(thread, nullptr);
  } else {
    run_task(&task);  // Under a tight `ulimit -v`, the ordinary stack is better than none.
  }
  std::_Exit(EXIT_FAILURE);
}

}  // namespace pgf::cli
