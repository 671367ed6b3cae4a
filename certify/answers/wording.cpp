#include "certify/answers/wording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certificates/claims.hpp"
#include "certify/samples.hpp"
#include "frontend/parse.hpp"
#include "semantics/algebra/ball.hpp"
#include "semantics/evaluate.hpp"

namespace pgf {
namespace {

std::string text_of(const Model& model, const Value& value) {
  if (value.kind == Value::Kind::Infinite) return "inf";
  if (value.kind != Value::Kind::Finite) return value.kind == Value::Kind::True ? "true" : "false";
  for (const Symbol variable : value.formula.variables()) {
    if (variable.name().find('\'') != std::string::npos) {
      throw Unsupported("the answer depends on the residue of a parameter");
    }
  }
  const std::string text = claim_text(model, value.formula);
  return text == "inf" ? "(inf)" : text;  // A parameter of that name.
}

/// What tells a case from the others. Conditions that all cases share come from the parameters' range.
std::vector<std::string> conditions_of(const Model& model, const Context& context,
                                       const std::vector<CaseValue>& cases) {
  std::vector<std::string> conditions;
  for (const Symbol parameter : model.parameters()) {
    if (!context.is_replaced(parameter)) continue;
    conditions.push_back(parameter.name() + " = " + text_of(model, {.formula = context.value(parameter)}));
  }
  for (const Constraint& hypothesis : context.hypotheses()) {
    Context without(context.judge(), context.variables());
    for (const Constraint& other : context.hypotheses()) {
      if (other.poly().total_degree() < hypothesis.poly().total_degree()) without = without.with(other);
    }
    if (!without.holds(hypothesis)) conditions.push_back(condition_text(model, hypothesis));
  }
  std::erase_if(conditions, [&](const std::string& text) {
    const TermPtr condition = parse_condition(model.problem(), text);
    return std::ranges::all_of(cases, [&](const CaseValue& other) {
      const State none;
      return succeeds_within(kLittleWork,
                             [&] { return Evaluator(model, other.context, none).holds(*condition); });
    });
  });
  return conditions;
}

std::string all_of(const std::vector<std::string>& conditions) {
  return conditions.empty() ? "true" : fmt::format("{}", fmt::join(conditions, " & "));
}

std::string not_all_of(const std::vector<std::string>& conditions) {
  static const std::vector<std::pair<std::string, std::string>> opposites = {
      {" = ", " != "}, {" < ", " >= "}, {" <= ", " > "}, {" > ", " <= "}, {" >= ", " < "}};
  std::string text = all_of(conditions);
  for (const auto& [sign, opposite] : opposites) {
    const std::size_t at = text.find(sign);
    if (conditions.size() == 1 && at != std::string::npos) return text.replace(at, sign.size(), opposite);
  }
  return "not (" + text + ")";
}

}  // namespace

long fixed_parameters(const Model& model, const Context& context) {
  return std::ranges::count_if(model.parameters(),
                               [&](Symbol parameter) { return context.is_replaced(parameter); });
}

Answer worded(const Model& model, const std::string& query, const std::vector<CaseValue>& cases) {
  const CaseValue& widest = *std::ranges::min_element(cases, {}, [&](const CaseValue& entry) {
    return std::tuple(!entry.value, fixed_parameters(model, entry.context),
                      entry.value && entry.value->kind == Value::Kind::Infinite);
  });
  const Value& value = widest.value.value();
  Answer answer{query,
                std::ranges::all_of(cases, &CaseValue::is_exact) ? Answer::Kind::Equal : Answer::Kind::AtMost,
                text_of(model, value)};
  if (value.kind == Value::Kind::Finite) answer.decimal = to_double(value.formula);
  if (cases.size() == 1) return answer;

  std::vector<std::string> inside;
  std::vector<std::string> outside;
  std::vector<Answer::Case> elsewhere;
  for (const CaseValue& entry : cases) {
    const std::vector<std::string> conditions = conditions_of(model, entry.context, cases);
    if (&entry == &widest ||
        (entry.value && succeeds_within(kAmpleWork, [&] {
           return check_answer(model, entry.context, answer, true, [&] { return *entry.value; }), true;
         }))) {
      inside.push_back(all_of(conditions));
      continue;
    }
    outside.push_back(not_all_of(conditions));
    if (!entry.value) continue;
    const std::string text = text_of(model, *entry.value);
    const auto same = std::ranges::find(elsewhere, text, &Answer::Case::value);
    if (same == elsewhere.end()) {
      elsewhere.push_back({all_of(conditions), text});
    } else {
      same->provided += " || " + all_of(conditions);
    }
  }
  if (outside.empty()) return answer;
  answer.provided = std::min(fmt::format("{}", fmt::join(inside, " || ")), all_of(outside),
                             [](const std::string& a, const std::string& b) { return a.size() < b.size(); });
  answer.elsewhere = std::move(elsewhere);
  return answer;
}

}  // namespace pgf
