// Internal. Chooses the shapes in which a remainder is sought.
#pragma once

#include "certify/intervals/fitting.hpp"

namespace pgf::intervals {

class RemainderSearch {
 public:
  RemainderSearch(const Draft& draft, const Task& task);

  /// Proved remainders that are polynomials in the state, perhaps piecewise.
  std::optional<Remainders> polynomial(const std::vector<Leg::Arrival>& frontier);
  /// Those that fall exponentially with the distance from the exit, for runs that drift away.
  std::optional<Remainders> falling(const std::vector<Leg::Arrival>& frontier);
  /// Those that grow exponentially with it, for rewards that do.
  std::optional<Remainders> growing(const std::vector<Leg::Arrival>& frontier);

 private:
  enum class Pieces : std::uint8_t { One, ByComparisons, AlsoSmallValues };
  struct Shape {
    long degree = 0;
    Pieces pieces = Pieces::One;
    std::string base;  // Of the exponential factors, if any.
  };

  [[nodiscard]] std::vector<std::string> functions(std::size_t loop, const Shape& shape) const;
  std::optional<Remainders> fitted(const Shape& shape, const std::vector<Leg::Arrival>& frontier);
  [[nodiscard]] bool is_proved(std::optional<Remainders>& remainders) const;

  const Draft& draft_;
  const Task& task_;
  std::vector<Region> regions_;
  long degree_;  // Of the reward.
  std::set<Basis> failed_;
};

}  // namespace pgf::intervals
