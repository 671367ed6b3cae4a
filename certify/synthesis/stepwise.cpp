// Eliminates one unknown after the other, and names each quotient with `let`. The text then has no minus sign
// but those of 1/(1 - N), which is how a proof can see that it is nonnegative.
#include <fmt/format.h>

#include <algorithm>

#include "certify/synthesis/writer.hpp"

namespace pgf::synthesis {

bool has_hidden_signs(const Solved& solved) {
  constexpr long kMaxDegreeWithParameters = 3;
  const auto is_hard = [&](const Expr& value) {
    return std::ranges::any_of(value.denominator().factor().factors, [&](const auto& entry) {
      const Poly& factor = entry.first;
      const auto groups = factor.collect(std::not_fn(&Symbol::is_scalar));
      if (factor.is_scalar() || factor.size() == 1) return false;
      if (std::ranges::any_of(factor.symbols(), &Symbol::is_scalar))
        return std::ssize(groups) > kMaxDegreeWithParameters + 1;
      const auto has_sign_of_first = [&](const auto& group) {
        return group.second.constant_term().sign() == groups[0].second.constant_term().sign();
      };
      return groups.size() > 2 && std::ranges::count_if(groups, has_sign_of_first) > 1;
    });
  };
  return std::ranges::any_of(solved.values, [&](const Values& values) {
    return std::ranges::any_of(values.blocks, [&](const auto& entry) { return is_hard(entry.second); });
  });
}

std::string Writer::sum_of_names(const Expr& value) {
  std::vector<std::string> terms;
  for (const auto& [names, rest] : value.numerator().collect([&](Symbol s) { return steps_.contains(s); })) {
    const Expr weight(rest, value.denominator());
    if (names.is_one() || weight.is_one()) {
      terms.push_back(show(weight * names));
    } else {
      terms.push_back(fmt::format("({})*{}", show(weight), show(names)));
    }
  }
  return fmt::format("{}", fmt::join(terms, " + "));
}

long Writer::size_of(const Expr& value) const {
  constexpr long kMaxSize = 1L << 30;
  long size = 0;
  for (const auto& [names, rest] : value.numerator().collect([&](Symbol s) { return steps_.contains(s); })) {
    ++size;
    for (const Symbol name : names.symbols()) size += steps_.at(name);
  }
  return std::min(size, kMaxSize);
}

Substitution Writer::in_steps(const Solved& solved) {
  const std::vector<Symbol>& unknowns = solved.unknowns;
  const auto named = [&](const Expr& weight, const Expr& loop) {
    const std::string text = loop.is_zero()
                                 ? sum_of_names(weight)
                                 : fmt::format("({})/(1 - ({}))", sum_of_names(weight), sum_of_names(loop));
    return steps_.emplace(define("A", text), size_of(weight) + size_of(loop)).first->first;
  };
  const auto has_names = [&](const Expr& value) {
    return std::ranges::any_of(value.symbols(), [&](Symbol s) { return steps_.contains(s); });
  };
  const auto part = [](const Expr& value, Symbol unknown, long degree) {
    return Expr(value.numerator().coefficient(unknown, degree), value.denominator());
  };
  Substitution rows;
  for (std::size_t k = 0; k < unknowns.size(); ++k) {
    Expr row = solved.right_sides[k];
    for (std::size_t j = 0; j < k; ++j)
      row = part(row, unknowns[j], 0) + part(row, unknowns[j], 1) * rows.at(unknowns[j]);
    const Expr loop = part(row, unknowns[k], 1);
    row = loop.is_one() ? 0 : part(row, unknowns[k], 0);
    const auto leaving = [&](const Expr& weight) -> Expr {
      if (weight.is_zero()) return 0;
      if (loop.is_scalar()) return has_names(weight) ? named(weight / (1 - loop), 0) : weight / (1 - loop);
      return named(weight, loop);
    };
    Expr& result = rows[unknowns[k]];
    for (std::size_t j = k + 1; j < unknowns.size(); ++j) {
      result = result + leaving(part(row, unknowns[j], 1)) * unknowns[j];
      row = part(row, unknowns[j], 0);
    }
    result = result + leaving(row);
  }
  Substitution values;
  for (auto unknown = unknowns.rbegin(); unknown != unknowns.rend(); ++unknown) {
    const Expr value = replace(rows.at(*unknown).numerator(), values) / rows.at(*unknown).denominator();
    values.emplace(*unknown, has_names(value) && value.numerator().size() > 1 ? named(value, 0) : value);
    size_ += size_of(value);
  }
  return values;
}

}  // namespace pgf::synthesis
