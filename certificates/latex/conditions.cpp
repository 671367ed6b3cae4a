// Each conjunction loses the literals that it does not need to stay apart from those outside, as in
// two-level logic minimisation. Most of them then coincide.
#include "certificates/latex/conditions.hpp"

#include <algorithm>

#include "certificates/latex/formulas.hpp"

namespace pgf::latex {
namespace {

bool contradict(const Literal& a, const Literal& b) {
  if (a.form != b.form || a.direction != -b.direction) return false;
  if (a.direction == 0) return !((a.value - b.value) / gcd(a.modulus, b.modulus)).is_integer();
  const Rational gap = (a.value - b.value) * a.direction;
  return gap > 0 || (gap.is_zero() && (a.strict || b.strict));
}

bool are_apart(const Conjunction& a, const Conjunction& b) {
  return std::ranges::any_of(a, [&](const Literal& left) {
    return std::ranges::any_of(b, [&](const Literal& right) { return contradict(left, right); });
  });
}

bool implies(const Conjunction& given, const Literal& wanted) {
  return std::ranges::any_of(given, [&](const Literal& known) {
    if (known.form != wanted.form || known.direction != wanted.direction) return false;
    const Rational gap = (known.value - wanted.value) * known.direction;
    return known == wanted || gap > 0 || (known.direction != 0 && gap.is_zero() && known.strict);
  });
}

bool covers(const Conjunction& wide, const Conjunction& narrow) {
  return std::ranges::all_of(wide, [&](const Literal& literal) { return implies(narrow, literal); });
}

/// Puts the constants in, and drops the literals that then say nothing.
Conjunction with_constants(const Conjunction& literals, const std::map<Symbol, Rational>& constants) {
  Conjunction kept;
  for (Literal literal : literals) {
    Poly form = literal.form;
    for (const auto& [variable, value] : constants) form = form.replace(variable, value);
    if (form.is_constant()) continue;
    if (literal.direction != 0)
      literal = bound_literal(Constraint((form - literal.value) * literal.direction, literal.strict));
    if (implies(kept, literal)) continue;
    std::erase_if(kept, [&](const Literal& weaker) { return implies({literal}, weaker); });
    kept.push_back(literal);
  }
  return kept;
}

/// The form's terms with a minus sign go to the right side.
std::pair<Poly, Poly> sides_of(const Literal& literal) {
  Poly right = literal.value;
  for (const Poly::Term& term : literal.form.terms())
    if (term.coefficient < 0) right = right - Poly(term);
  return {literal.form + right - literal.value, right};
}

Math printed(const Formulas& formulas, const Literal& literal, const Literal* upper) {
  const auto [left, right] = sides_of(literal);
  if (literal.direction == 0) {
    if (literal.modulus == 2 && literal.form.size() == 1)
      return related(formulas.of(literal.form), "",
                     symbol(literal.value.is_zero() ? "\\text{ is even}" : "\\text{ is odd}", 3));
    return related(related(formulas.of(literal.form), "\\equiv", formulas.of(literal.value)), "",
                   symbol("\\ (\\mathrm{mod}\\ " + literal.modulus.str() + ")", 4));
  }
  const auto below = [](const Literal& bound) { return bound.strict ? "<" : "\\le"; };
  const bool is_whole = std::ranges::all_of(literal.form.symbols(), &Symbol::is_natural);
  if ((upper != nullptr && upper->value == literal.value) ||
      (is_whole && literal.direction < 0 && right.is_zero()))
    return related(formulas.of(left), "=", formulas.of(right));
  if (upper != nullptr) {
    return related(related(formulas.of(right), below(literal), formulas.of(left)), below(*upper),
                   formulas.of(sides_of(*upper).second));
  }
  if (is_whole && !right.is_constant() && literal.value == literal.direction)
    return related(formulas.of(left), literal.direction > 0 ? ">" : "<", formulas.of(right - literal.value));
  return related(formulas.of(left), literal.direction < 0 ? below(literal) : (literal.strict ? ">" : "\\ge"),
                 formulas.of(right));
}

Math listed(const std::vector<Math>& parts, const std::string& glue) {
  return parts.empty() ? Math() : joined(parts, glue, Math::Level::Or);
}

Math printed(const Formulas& formulas, const Conjunction& literals) {
  std::vector<Math> parts;
  for (const Literal& literal : literals) {
    const auto opposite = std::ranges::find_if(literals, [&](const Literal& other) {
      return other.form == literal.form && other.direction * literal.direction < 0;
    });
    if (opposite == literals.end() || literal.direction > 0)
      parts.push_back(printed(formulas, literal, opposite == literals.end() ? nullptr : &*opposite));
  }
  return listed(parts, ",\\allowbreak\\ ");
}

}  // namespace

Literal bound_literal(const Constraint& constraint) {
  const Poly varying = constraint.poly() - constraint.poly().constant_term();
  if (varying.is_zero()) return {0, -constraint.poly().constant_term(), 1, constraint.strict()};
  const Rational scale = varying.content() * varying.terms().front().coefficient.sign();
  return {varying * (Rational(1) / scale), -constraint.poly().constant_term() / scale, scale.sign(),
          constraint.strict()};
}

Literal residue_literal(const Poly& whole, long modulus, long residue) {
  const Rational scale = whole.content().denominator();
  const Rational period = scale * modulus;
  const Rational value = (Rational(residue) - whole.constant_term()) * scale;
  return {(whole - whole.constant_term()) * scale, value - (value / period).floor() * period, 0, false,
          period};
}

Math condition(const Model& model, const std::vector<Conjunction>& inside,
               const std::vector<Conjunction>& outside, const std::map<Symbol, Rational>& constants) {
  const Formulas formulas{Letters(model.problem())};

  std::vector<Conjunction> boxes;
  for (Conjunction box : inside) {
    if (std::ranges::any_of(boxes, [&](const Conjunction& wide) { return covers(wide, box); })) continue;
    for (std::size_t i = box.size(); i-- > 0;) {
      Conjunction wider = box;
      wider.erase(wider.begin() + static_cast<long>(i));
      if (std::ranges::all_of(outside, [&](const Conjunction& other) { return are_apart(wider, other); }))
        box = std::move(wider);
    }
    std::erase_if(boxes, [&](const Conjunction& narrow) { return covers(box, narrow); });
    boxes.push_back(std::move(box));
  }
  std::vector<Math> alternatives;
  std::vector<Math> parts;
  for (const auto* names : {&model.variables(), &model.parameters()}) {
    for (const Symbol variable : *names)
      if (constants.contains(variable))
        parts.push_back(related(name(variable.name()), "=", formulas.of(constants.at(variable))));
  }
  for (Conjunction& box : boxes) {
    box = with_constants(box, constants);
    if (box.empty()) return listed(parts, ",\\allowbreak\\ ");
    const Math text = printed(formulas, box);
    alternatives.push_back(text.level == Math::Level::Or && boxes.size() > 1 ? bracketed(text) : text);
  }
  const Math any = listed(alternatives, "\\allowbreak\\text{ or }");
  parts.push_back(alternatives.size() > 1 && !parts.empty() ? bracketed(any) : any);
  return listed(parts, ",\\allowbreak\\ ");
}

}  // namespace pgf::latex
