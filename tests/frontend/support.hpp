// Internal. Short ways to parse text and to compare trees and errors.
#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <string>
#include <vector>

#include "frontend/parse.hpp"
#include "frontend/wording/print.hpp"

namespace pgf::testing_frontend {

/// The program is "p.pgcl" and every invariant "i.txt".
Problem parse(const std::string& program, const std::vector<std::string>& invariants = {});

/// With every node spelled out, as in "(Add (Negate x) 1)". A parameter is "$p", an indeterminate "@X"
/// and a local "_k".
std::string tree(const TermPtr& term);
/// All commands on one line.
std::string outline(const Problem& problem, const Block& block);
std::string outline(const std::string& program);

/// The headline and the details on separate lines, or "no error".
std::string error_of(const std::function<void()>& action);
std::string error_in(const std::string& program, const std::vector<std::string>& invariants = {});

std::string repeat(const std::string& text, std::size_t count);

/// Bad text, and a part of the report that it must get.
struct Slip {
  std::string text;
  std::string report;
};
void expect_reports(const std::vector<Slip>& slips, const std::function<void(const std::string&)>& read);

}  // namespace pgf::testing_frontend
