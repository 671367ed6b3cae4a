#include "cli/worker.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <system_error>
#include <utility>

#include "cli/child.hpp"

namespace pgf::cli {
namespace {

constexpr int kCheckMilliseconds = 10;

/// Zero where the system does not tell.
std::size_t resident_megabytes(pid_t process) {
  std::size_t reserved_pages = 0;
  std::size_t resident_pages = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process)) >> reserved_pages >> resident_pages;
  return resident_pages * static_cast<std::size_t>(::sysconf(_SC_PAGESIZE)) >> 20U;
}

int reap(pid_t process) {
  int status = 0;
  while (::waitpid(process, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

[[noreturn]] void cannot_start() {
  throw std::system_error(errno, std::generic_category(), "cannot start a worker process");
}

}  // namespace

Worker::Worker(const Job& job, Limits limits) : limits_(limits) {
  std::array<int, 2> ends{};
  if (::pipe(ends.data()) != 0) cannot_start();
  pipe_ = Descriptor(ends[0]);
  const Channel channel{Descriptor(ends[1])};
  ::fcntl(pipe_.number(), F_SETFL, O_NONBLOCK);
  std::signal(SIGCHLD, SIG_DFL);  // If our caller ignores it, exit statuses are discarded.
  std::fflush(nullptr);           // Or the child could print buffered output a second time.
  const pid_t parent = ::getpid();
  process_ = ::fork();
  if (process_ < 0) cannot_start();
  if (process_ == 0) {
    pipe_.close();
    run_child(job, channel, limits, parent);
  }
}

Worker::~Worker() {
  if (process_ <= 0) return;
  ::kill(process_, SIGKILL);
  reap(process_);
}

void Worker::wait_for_any(const std::vector<const Worker*>& workers) {
  std::vector<pollfd> pipes;
  pipes.reserve(workers.size());
  for (const Worker* worker : workers) pipes.push_back({.fd = worker->pipe_.number(), .events = POLLIN});
  ::poll(pipes.data(), pipes.size(), kCheckMilliseconds);
}

std::optional<Ending> Worker::poll() {
  if (std::optional<Ending> ending = read_messages()) return ending;
  if (seconds() >= limits_.seconds) return at_limit(Ending::Kind::OutOfTime);
  if (seconds() >= next_memory_check_) {
    next_memory_check_ = seconds() + kCheckMilliseconds / 2000.0;  // Early enough for the next wake-up.
    if (resident_megabytes(process_) >= limits_.megabytes) return at_limit(Ending::Kind::OutOfMemory);
  }
  return std::nullopt;
}

double Worker::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

std::optional<Ending> Worker::read_messages() {
  std::array<char, 65536> buffer;
  const ssize_t count = ::read(pipe_.number(), buffer.data(), buffer.size());
  if (count == 0) return ending_without_result();
  if (count > 0) received_.append(buffer.data(), static_cast<std::size_t>(count));
  while (std::optional<Message> message = take_message(received_)) {
    switch (message->kind) {
      case Message::Kind::Progress:
        activity_ = std::move(message->outcome.report);
        break;
      case Message::Kind::Interim:
        interim_ = std::move(message->outcome);
        break;
      case Message::Kind::Result:
        return Ending{.kind = Ending::Kind::Finished, .outcome = std::move(message->outcome)};
      case Message::Kind::Exception:
        return crashed(message->outcome.report);
    }
  }
  return std::nullopt;
}

Ending Worker::ending_without_result() {
  const int status = reap(std::exchange(process_, -1));
  if (WIFSIGNALED(status))
    return crashed(fmt::format("signal {}, {}", WTERMSIG(status), ::strsignal(WTERMSIG(status))));
  if (WEXITSTATUS(status) == kOutOfMemoryStatus) return at_limit(Ending::Kind::OutOfMemory);
  return crashed(fmt::format("exit status {} without a result", WEXITSTATUS(status)));
}

Ending Worker::at_limit(Ending::Kind kind) {
  const std::string cause = kind == Ending::Kind::OutOfTime
                                ? fmt::format("out of time at --timeout {:g}", limits_.seconds)
                                : fmt::format("out of memory at --memory {}", limits_.megabytes);
  return {kind, std::move(interim_), cause + last_activity()};
}

Ending Worker::crashed(const std::string& cause) const {
  return {Ending::Kind::Crashed, std::nullopt, cause + last_activity()};
}

std::string Worker::last_activity() const {
  return activity_.empty() ? "" : fmt::format(" (last step: {})", activity_);
}

Ending supervise(const Job& job, Limits limits, const Console& console) {
  Worker worker(job, limits);
  ProgressLine progress(console);
  while (true) {
    Worker::wait_for_any({&worker});
    if (std::optional<Ending> ending = worker.poll()) return std::move(*ending);
    if (worker.seconds() >= 1)
      progress.show(fmt::format("[{:.0f} s] {}", worker.seconds(), worker.activity()));
  }
}

}  // namespace pgf::cli
