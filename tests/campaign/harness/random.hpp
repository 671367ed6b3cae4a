// Internal. Random choices that are the same on every platform.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>

namespace pgf::campaign {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::size_t below(std::size_t bound) { return engine_() % bound; }
  bool one_in(std::size_t n) { return below(n) == 0; }
  template <typename List>
  auto pick(const List& list) {
    return list[below(list.size())];
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace pgf::campaign
