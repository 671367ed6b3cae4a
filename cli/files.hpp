// Internal. Reading inputs, and writing outputs whole or not at all. Failures throw UserError.
#pragma once

#include <cstddef>
#include <ostream>
#include <string>
#include <vector>

#include "pgfverify/claim.hpp"

namespace pgf::cli {

inline constexpr std::size_t kSourceMegabytes = 64;
inline constexpr std::size_t kCertificateMegabytes = 512;

/// Reads `path`, or standard input for "-".
File read_file(const std::string& path, std::size_t max_megabytes = kSourceMegabytes);

/// The files under `folder` whose names end in `suffix` in any letter case, sorted. Hidden ones are left out.
std::vector<std::string> find_files(const std::string& folder, const std::string& suffix);

bool is_standard_output(const std::string& path);

/// Refuses outputs that would replace an input or each other.
void check_distinct(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

/// Refuses a path that plainly cannot be written, so that the user need not wait to learn it.
void check_writable(const std::string& path);

/// With its parents. It may exist already.
void create_folder(const std::string& path);

/// Replaces no file until all new contents are on disk. Devices and pipes are written in place.
void write_files(const std::vector<File>& files, std::ostream& standard_output);

}  // namespace pgf::cli
