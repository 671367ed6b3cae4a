// Internal. Questions about syntax trees.
#pragma once

#include <cstddef>
#include <functional>
#include <set>

#include "frontend/syntax.hpp"

namespace pgf {

/// Visits the term and all below it; a node shared through Let is visited once.
void for_each_term(const Term& term, const std::function<void(const Term&)>& visit);
/// Visits commands in source order, those in nested blocks and loop bodies included.
void for_each_command(const Problem& problem, const Block& block,
                      const std::function<void(const Command&)>& visit);

/// What the term stands for, if it is a Let.
const Term& expanded(const Term& term);
/// The same tree, whatever its parts are called.
bool is_same(const Term& left, const Term& right);

/// The term that a command reads: for a While, its guard. May be null.
const TermPtr& term_of(const Problem& problem, const Command& command);
/// Whether the loop has an invariant with a case `inf`.
bool has_infinite_case(const Loop& loop);

bool mentions(const Term& term, Op op);
std::set<std::size_t> variables_in(const Term& term);
bool contains(const Problem& problem, const Block& block, Command::Kind kind);

}  // namespace pgf
