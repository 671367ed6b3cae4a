// Internal. A context to evaluate formulas in, and helpers for tables of cases.
#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "certificates/rules.hpp"
#include "certify/prover.hpp"
#include "frontend/parse.hpp"
#include "semantics/closed_form/series.hpp"

namespace pgf {

/// The variables x, y and c, the real parameters p and q, and the natural parameter n.
class Scene {
 public:
  /// Each hypothesis ends in " >= 0" or " > 0".
  explicit Scene(const std::vector<std::string>& hypotheses = {}) {
    for (const std::string& text : hypotheses) context = context.with(constraint(text));
  }

  [[nodiscard]] Expr read(const std::string& text) const { return read_formula(model, context, text); }
  [[nodiscard]] Symbol symbol(const std::string& name) const { return read(name).symbols().at(0); }
  [[nodiscard]] Constraint constraint(const std::string& text) const {
    return Constraint(read(text.substr(0, text.rfind(" >"))).numerator(), text.ends_with(" > 0"));
  }

  /// Checks that the action gives the expected formula or, if that starts with "!", fails with these words.
  void expect(const std::function<Expr()>& action, const std::string& expected) const {
    Expr value;
    try {
      value = action();
    } catch (const Failure& failure) {
      ASSERT_TRUE(expected.starts_with('!')) << failure.what();
      EXPECT_THAT(failure.what(), testing::HasSubstr(expected.substr(1)));
      return;
    }
    ASSERT_FALSE(expected.starts_with('!')) << "accepted, with the value " << model.show(value);
    EXPECT_TRUE(is_zero(context, value - read(expected))) << model.show(value);
  }

  Model model{parse_problem({"scene", "nat x; nat y; nat c; rparam p; rparam q; nparam n; skip"}, {}), {}};
  Solver solver;
  Prover prover{model, solver};
  Context context = prover.everywhere();
};

/// A row of a table. Each row is a test of its own, so that scripts/mutate can run it alone.
struct Named {
  std::string name;
  friend std::ostream& operator<<(std::ostream& out, const Named& row) { return out << row.name; }
};

template <typename Row>
class Table : public testing::TestWithParam<Row> {};

// NOLINTBEGIN(bugprone-macro-parentheses)
/// Defines a test whose body sees each element of `rows` as `row`.
#define PGF_TABLE_TEST(Suite, Row, rows)                                                                    \
  void check_##Suite(const Row& row);                                                                       \
  class Suite : public Table<Row> {};                                                                       \
  TEST_P(Suite, Holds) { check_##Suite(GetParam()); }                                                       \
  INSTANTIATE_TEST_SUITE_P(, Suite, testing::ValuesIn(rows), [](const auto& at) { return at.param.name; }); \
  void check_##Suite(const Row& row)
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace pgf
