// Eliminates one unknown after the other, and names each quotient with `let`. The text then has no minus sign
// but those of 1/(1 - N), which is how a proof can see that it is nonnegative.
#include <fmt/format.h>

#include <algorithm>

#include "certify/synthesis/writer.hpp"

namespace pgf::synthesis {

bool has_hidden_signs(const Solved& solved) {
  constexpr std::size_t kMaxTermsWithParameters = 3;
  // A numerator should have one sign, and a denominator the form 1 - N.
  const auto is_plain = [&](const Poly& poly, bool is_denominator) {
    const auto groups = poly.collect(std::not_fn(&Symbol::is_scalar));
    if (std::ranges::any_of(poly.symbols(), &Symbol::is_scalar))
      return groups.size() <= kMaxTermsWithParameters;
    const auto like_first = std::ranges::count_if(groups, [&](const auto& group) {
      return group.second.constant_term().sign() == groups[0].second.constant_term().sign();
    });
    return like_first == (is_denominator ? 1 : std::ssize(groups));
  };
  const auto is_hard = [&](const auto& entry) {
    const Poly& bottom = entry.second.denominator();
    const auto is_star = [&](const auto& factor) { return is_plain(factor.first, true); };
    return !bottom.is_scalar() &&
           !(is_plain(entry.second.numerator(), false) &&
             (is_plain(bottom, true) || std::ranges::all_of(bottom.factor().factors, is_star)));
  };
  // A single equation has nothing to build up.
  const auto is_linked = [&](const Expr& side) {
    return std::ranges::any_of(solved.unknowns, [&](Symbol unknown) { return side.depends_on(unknown); });
  };
  return std::ranges::any_of(solved.right_sides, is_linked) &&
         std::ranges::any_of(solved.values, [&](const Values& values) {
           return std::ranges::any_of(values.blocks, is_hard) || std::ranges::any_of(values.tail, is_hard);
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
  for (std::size_t k = unknowns.size(); k-- > 0;) {
    const Expr value = replace(rows.at(unknowns[k]).numerator(), values) / rows.at(unknowns[k]).denominator();
    values.emplace(unknowns[k], has_names(value) && value.numerator().size() > 1 ? named(value, 0) : value);
    size_ += size_of(value);
  }
  return values;
}

}  // namespace pgf::synthesis
