#include "certify/answers/answers.hpp"

#include <algorithm>

#include "certificates/claims.hpp"
#include "certify/answers/wording.hpp"
#include "certify/samples.hpp"
#include "frontend/parse.hpp"
#include "frontend/walk.hpp"

namespace pgf {
namespace {

constexpr long kMaxMoment = 32;
constexpr int kSpareSplits = 4;

using Order = std::optional<long>;

/// The degree of a term in the counters, if it is a polynomial in them.
Order degree_in(const Term& term, const std::set<std::size_t>& counters) {
  if (std::ranges::none_of(variables_in(term), [&](std::size_t v) { return counters.contains(v); })) return 0;
  if (term.op == Op::Variable) return 1;
  if (term.op == Op::Power && term.args[1]->op == Op::Number) {
    const Order base = degree_in(*term.args[0], counters);
    const Order exponent = Rational::parse(term.args[1]->text).to_long();
    return base && exponent && std::max(*base, *exponent) <= kMaxMoment ? Order(*base * *exponent)
                                                                        : std::nullopt;
  }
  if (term.op == Op::Divide && degree_in(*term.args[1], counters) == 0)
    return degree_in(*term.args[0], counters);
  if (term.op != Op::Add && term.op != Op::Multiply) return std::nullopt;
  long degree = 0;
  for (const TermPtr& part : term.args) {
    const Order own = degree_in(*part, counters);
    if (!own) return std::nullopt;
    degree = term.op == Op::Add ? std::max(degree, *own) : degree + *own;
  }
  return degree;
}

/// Up to which order the query appears to need the counters' moments. Empty for their whole distribution.
Order moments_for(const Query& query, const std::set<std::size_t>& counters) {
  if (query.kind == Query::Kind::Pgf) return counters.empty() ? Order(0) : std::nullopt;
  if (!query.term) {
    return std::ranges::any_of(query.variables, [&](std::size_t v) { return counters.contains(v); })
               ? std::nullopt
               : Order(0);
  }
  const Order degree = degree_in(*query.term, counters);
  return degree && query.kind == Query::Kind::Variance ? Order(2 * *degree) : degree;
}

constexpr const char* kAllMayBeRejected = "the bound allows every run to be rejected";

/// One run of the program for some of the answers.
class Inquiry {
 public:
  Inquiry(Draft& draft, const std::vector<std::size_t>& indices, Order moments, long work)
      : draft_(draft),
        model_(draft.model()),
        input_(start_of(model_, draft.certificate.claim)),
        moments_(moments),
        work_(work) {
    for (const std::size_t index : indices) {
      const Answer& answer = draft.certificate.claim.answers[index];
      if (answer.kind != Answer::Kind::Unknown) continue;
      items_.push_back({index, parse_query(model_.problem(), {"--query", answer.query})});
    }
  }

  /// Returns the answers that need more moments.
  std::vector<std::size_t> run() {
    std::vector<std::size_t> again;
    if (items_.empty()) return again;
    const std::optional<Tree> tree = model_.parameters().empty() ? at_once() : case_by_case();
    QueryProof proof{{}, moments_, tree.value_or(Tree())};
    for (Item& item : items_) {
      Answer& answer = draft_.certificate.claim.answers[item.index];
      if (tree && item.answer) {
        answer = std::move(*item.answer);
        proof.answers.push_back(item.index);
      } else {
        answer.reason = item.reason.empty() ? reason_ : item.reason;
        if (item.reason.empty() ? lacks_moments_ : item.lacks_moments) again.push_back(item.index);
      }
    }
    if (!proof.answers.empty()) draft_.certificate.proof.queries.push_back(std::move(proof));
    return again;
  }

 private:
  struct Item {
    std::size_t index;
    Query query;
    std::vector<CaseValue> cases;
    std::optional<Answer> answer;
    std::string reason;
    bool lacks_moments = false;
  };

  Output output_in(const Context& context) {
    try {
      const Budget budget(work_);
      return {model_, draft_.summaries, context, input_, moments_};
    } catch (const TooFewMoments&) {
      lacks_moments_ = true;
      throw;
    }
  }

  /// Runs an action for each query that has not failed yet.
  void for_each_item(const std::function<void(Item&)>& action) {
    for (Item& item : items_) {
      try {
        const Budget budget(work_);
        if (item.reason.empty()) action(item);
      } catch (const Unsupported& failure) {
        item.reason = failure.located();
        item.lacks_moments = dynamic_cast<const TooFewMoments*>(&failure) != nullptr;
      }
    }
  }

  /// Without parameters there is one case, and its values are the answers.
  std::optional<Tree> at_once() {
    const Context context = draft_.prover().everywhere();
    try {
      return Tree{{.evidence = draft_.prover().record([&] {
        Output output = output_in(context);
        for_each_item([&](Item& item) {
          const Value value = output.answer(item.query);
          if (value.may_be_undefined) throw Unsupported(kAllMayBeRejected);
          Answer answer = worded(model_, item.query.text, {{context, value, output.is_exact()}});
          check_answer(model_, context, answer, output.is_exact(), [&] { return value; });
          item.answer = std::move(answer);
        });
      })}};
    } catch (const Fault& fault) {
      throw InputError(fault.location, fault.what());
    } catch (const Unsupported& failure) {
      reason_ = failure.located();
    } catch (const Failure& failure) {
      reason_ = failure.what();
    }
    return std::nullopt;
  }

  void collect(const Context& context) {
    Output output = output_in(context);
    std::vector<std::pair<Item*, CaseValue>> found;
    for_each_item([&](Item& item) {
      try {
        const Value value = output.answer(item.query);
        found.push_back(
            {&item,
             {context, value.may_be_undefined ? std::nullopt : std::optional(value), output.is_exact()}});
      } catch (const Fault& fault) {
        // Only the rejection of every run has no place in the text. It leaves a gap in the parameters' range.
        if (fault.location.source) throw;
        found.push_back({&item, {context, std::nullopt}});
      }
    });
    for (auto& [item, value] : found) item->cases.push_back(std::move(value));
  }

  /// Mostly the cases in which the values were found also decide the answers. Then no second run is needed.
  void confirm_in_place(Search& search) const {
    for (const Item& item : items_) {
      for (std::size_t i = 0; item.answer && i < search.leaves.size(); ++i) {
        const CaseValue& found = item.cases.at(i);
        const auto value = [&] {
          if (!found.value) throw Failure("every run is rejected");
          return *found.value;
        };
        Evidence& evidence = search.tree[search.leaves[i]].evidence;
        evidence = draft_.prover().record(
            [&] { check_answer(model_, found.context, *item.answer, found.is_exact, value); }, evidence);
      }
    }
  }

  std::optional<Tree> case_by_case() {
    const Obligation collecting = [this](const Context& context) { collect(context); };
    Search search =
        draft_.prover().prove(collecting, {.spare_splits = kSpareSplits, .keep_parameters = true});
    if (!search.succeeded()) {
      report_fault(draft_, search.open[0].context, collecting, false);
      reason_ = search.open[0].reason;
      return std::nullopt;
    }
    for_each_item([&](Item& item) {
      if (std::ranges::none_of(item.cases, [](const CaseValue& entry) { return entry.value.has_value(); })) {
        if (!std::ranges::all_of(item.cases, &CaseValue::is_exact)) throw Unsupported(kAllMayBeRejected);
        throw InputError({}, "every run is rejected, so a query has no answer");
      }
      item.answer = worded(model_, item.query.text, item.cases);
    });
    if (std::ranges::none_of(items_, [](const Item& item) { return item.answer.has_value(); }))
      return std::nullopt;
    if (succeeds_within(work_, [&] { return confirm_in_place(search), true; })) return std::move(search.tree);
    reason_ = "its formula could not be proved for all values of the parameters";
    return draft_.prove([&](const Context& context) {
      Output output = output_in(context);
      for (const Item& item : items_) {
        if (!item.answer) continue;
        check_answer(model_, context, *item.answer, output.is_exact(),
                     [&] { return output.answer(item.query); });
      }
    });
  }

  Draft& draft_;
  const Model& model_;
  Input input_;
  Order moments_;
  long work_;
  std::vector<Item> items_;
  std::string reason_;
  bool lacks_moments_ = false;
};

}  // namespace

void answer_queries(Draft& draft, long work) {
  std::set<std::size_t> counters;
  for (std::size_t loop = 0; loop < draft.summaries.size(); ++loop) {
    for (const std::size_t variable : changed_variables(draft.problem(), draft.problem().loops[loop].body)) {
      if (std::ranges::count(draft.summaries[loop].counters, variable) > 0) counters.insert(variable);
    }
  }
  const std::vector<Answer>& answers = draft.certificate.claim.answers;
  std::vector<std::size_t> by_moments;
  std::vector<std::size_t> in_full;
  long order = 0;
  for (std::size_t i = 0; i < answers.size(); ++i) {
    const Query query = parse_query(draft.problem(), {"--query", answers[i].query});
    const Order needed = counters.empty() ? std::nullopt : moments_for(query, counters);
    (needed ? by_moments : in_full).push_back(i);
    order = std::max(order, needed.value_or(0));
  }
  // Later statements may move a counter's value elsewhere, so that more of it is needed than it seemed.
  for (const Order moments : {Order(order), Order(order + 2)})
    by_moments = Inquiry(draft, by_moments, moments, work).run();
  in_full.insert(in_full.end(), by_moments.begin(), by_moments.end());
  Inquiry(draft, in_full, std::nullopt, work).run();
}

void forget_answers(Draft& draft) {
  for (Answer& answer : draft.certificate.claim.answers) answer = {answer.query};
  draft.certificate.proof.queries.clear();
}

void check_start(const Draft& draft) {
  const Input input = start_of(draft.model(), draft.certificate.claim);
  const Obligation run = [&](const Context& context) {
    const Budget budget(kLittleWork);
    static_cast<void>(Output(draft.model(), draft.summaries, context, input, 0));
  };
  for (const OpenCase& open : draft.prover().prove(run, {.max_open = 4}).open) {
    report_fault(draft, open.context, run, false);
  }
}

}  // namespace pgf
