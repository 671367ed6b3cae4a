#include "cli/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <list>
#include <set>

#include "cli/descriptor.hpp"
#include "cli/outcome.hpp"
#include "cli/text.hpp"
#include "frontend/text.hpp"

namespace pgf::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const char* verb, const std::string& path, int error = errno) {
  throw UserError(fmt::format("cannot {} '{}': {}", verb, path, std::strerror(error)));
}

/// True for what renaming cannot or must not replace.
bool is_stream(const std::string& path) {
  std::error_code ignored;
  return is_standard_output(path) || path == "/dev/stderr" || path.starts_with("/dev/fd/") ||
         path.starts_with("/proc/self/fd/") || fs::is_other(path, ignored);
}

/// The file that `path` leads to, whether or not it exists yet.
fs::path destination(const std::string& path) {
  constexpr int kMaxLinks = 40;
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  for (int links = 0; fs::is_symlink(target, error); ++links) {
    if (links == kMaxLinks) fail("write", path, ELOOP);
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  const fs::path canonical = fs::weakly_canonical(target, error);
  return error ? target : canonical;
}

/// Holds back Ctrl-C and its kin while temporary files exist.
class SignalsHeld {
 public:
  SignalsHeld() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;
  ~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

/// New contents beside their destination, removed again unless committed.
class StagedFile {
 public:
  explicit StagedFile(const std::string& path) : path_(path), target_(destination(path)) {}
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile() {
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
  }

  void write(const std::string& contents) {
    std::string name = target_.parent_path() / ".pgfverify-XXXXXX";
    Descriptor file(::mkstemp(name.data()));
    if (!file) fail("write", path_);
    temporary_ = name;
    ::fchmod(file.number(), permissions());  // Some file systems have none.
    if (!file.write(contents) || !file.close()) fail("write", path_);
  }

  void commit() {
    if (::rename(temporary_.c_str(), target_.c_str()) != 0) fail("write", path_);
    temporary_.clear();
  }

 private:
  [[nodiscard]] mode_t permissions() const {
    struct stat earlier {};
    if (::stat(target_.c_str(), &earlier) == 0) return earlier.st_mode & 0777U;
    const mode_t mask = ::umask(0);
    ::umask(mask);
    return 0666U & ~mask;
  }

  std::string path_;
  fs::path target_;
  std::string temporary_;
};

void write_stream(const File& file, std::ostream& standard_output) {
  if (is_standard_output(file.name)) {
    if (!(standard_output << file.contents).flush()) fail("write", file.name);
    return;
  }
  Descriptor stream(::open(file.name.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  if (!stream || !stream.write(file.contents) || !stream.close()) fail("write", file.name);
}

}  // namespace

File read_file(const std::string& path, std::size_t max_megabytes) {
  File result{.name = path == "-" ? "<stdin>" : path};
  const Descriptor file(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) fail("read", result.name);
  const auto check_size = [&](std::size_t size) {
    if (size > max_megabytes << 20U)
      throw UserError(fmt::format("'{}' is larger than the limit of {} MB", result.name, max_megabytes));
  };
  struct stat status {};
  if (::fstat(file.number(), &status) == 0) check_size(static_cast<std::size_t>(status.st_size));
  std::array<char, 16384> buffer{};
  while (const ssize_t count = ::read(file.number(), buffer.data(), buffer.size())) {
    if (count < 0 && errno != EINTR) fail("read", result.name);
    if (count > 0) result.contents.append(buffer.data(), static_cast<std::size_t>(count));
    check_size(result.contents.size());
  }
  return result;
}

std::vector<std::string> find_files(const std::string& folder, const std::string& suffix) {
  std::vector<std::string> found;
  try {
    for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
      const std::string name = entry->path().filename();
      std::error_code broken_link;
      if (name.starts_with('.')) {
        entry.disable_recursion_pending();
      } else if (lower_case(name).ends_with(suffix) && !entry->is_directory(broken_link)) {
        found.push_back(entry->path());
      }
    }
  } catch (const fs::filesystem_error& error) {
    fail("list", error.path1().empty() ? folder : error.path1().string(), error.code().value());
  }
  std::ranges::sort(found);
  return found;
}

bool is_standard_output(const std::string& path) {
  return path == "-" || path == "/dev/stdout" || path == "/dev/fd/1" || path == "/proc/self/fd/1";
}

void check_distinct(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs) {
  std::set<fs::path> taken;
  for (const std::string& output : outputs) {
    if (is_stream(output)) continue;
    for (const std::string& input : inputs) {
      std::error_code absent;
      if (fs::equivalent(output, input == "-" ? "/dev/stdin" : input, absent))
        throw UserError(fmt::format("will not write '{}': it is an input of this run", output));
    }
    if (!taken.insert(destination(output)).second)
      throw UserError(fmt::format("two outputs would both go to '{}'", output));
  }
}

void create_folder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throw UserError(fmt::format("cannot create '{}': {}", path, error.message()));
}

void check_writable(const std::string& path) {
  if (is_stream(path)) return;
  const fs::path target = destination(path);
  std::error_code ignored;
  if (path.ends_with('/') || fs::is_directory(target, ignored)) fail("write", path, EISDIR);
  if (::access(target.c_str(), W_OK) != 0 && errno != ENOENT) fail("write", path);
  if (::access(target.parent_path().c_str(), W_OK) != 0) fail("write", path);
}

void write_files(const std::vector<File>& files, std::ostream& standard_output) {
  for (const File& file : files) check_writable(file.name);
  // Streams come first because they can block, which must not happen while signals are held.
  for (const File& file : files)
    if (is_stream(file.name)) write_stream(file, standard_output);
  const SignalsHeld held;
  std::list<StagedFile> staged;
  for (const File& file : files)
    if (!is_stream(file.name)) staged.emplace_back(file.name).write(file.contents);
  for (StagedFile& file : staged) file.commit();
}

}  // namespace pgf::cli
