#include "semantics/algebra/symbol.hpp"

#include <algorithm>
#include <mutex>
#include <set>
#include <unordered_map>

#include "semantics/algebra/expr.hpp"
#include "semantics/wording/print.hpp"

namespace pgf {

struct Symbol::Data {
  Kind kind = Kind::Natural;
  std::string name;
  std::vector<Expr> args;
  std::optional<Symbol> bound;
  std::vector<Symbol> variables;
  int depth = 0;
  bool scalar = true;
  bool natural = false;
  std::size_t serial = 0;  // Breaks ties between the symbols of unrelated programs.
};

Symbol Symbol::intern(Data data) {
  // Never destroyed: values in other static objects may refer to it until the process ends.
  static auto& table = *new std::unordered_multimap<std::string, Data>();
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  for (auto [entry, end] = table.equal_range(data.name); entry != end; ++entry) {
    const Data& known = entry->second;
    if (known.kind == data.kind && known.bound == data.bound && known.args == data.args)
      return Symbol(&known);
  }
  data.serial = table.size();
  std::string name = data.name;
  Data& stored = table.emplace(std::move(name), std::move(data))->second;
  if (stored.depth == 0) stored.variables.push_back(Symbol(&stored));
  return Symbol(&stored);
}

Symbol Symbol::variable(Kind kind, const std::string& name) {
  Data data;
  data.kind = kind;
  data.name = name;
  data.scalar = kind != Kind::Indeterminate;
  data.natural = kind == Kind::Natural;
  return intern(std::move(data));
}

Symbol Symbol::atom(Kind kind, std::vector<Expr> args, std::optional<Symbol> bound) {
  Data data;
  data.kind = kind;
  data.bound = bound;
  data.depth = 1;
  std::set<Symbol> variables;
  for (std::size_t i = 0; i < args.size(); ++i) {
    for (const Symbol inner : args[i].symbols()) {
      data.depth = std::max(data.depth, inner.data_->depth + 1);
      for (const Symbol variable : inner.variables()) {
        if (i > 0 || variable != bound) variables.insert(variable);
      }
    }
  }
  data.variables.assign(variables.begin(), variables.end());
  data.scalar = std::ranges::all_of(variables, &Symbol::is_scalar);
  const auto base = args[0].constant();
  data.natural = kind == Kind::Factorial || (kind == Kind::Power && base && base->is_integer() && *base > 0);
  data.name = atom_text(kind, args, bound, Spelling());
  data.args = std::move(args);
  return intern(std::move(data));
}

Symbol::Kind Symbol::kind() const { return data_->kind; }
const std::string& Symbol::name() const { return data_->name; }
const std::vector<Expr>& Symbol::args() const { return data_->args; }
Symbol Symbol::bound() const { return data_->bound.value(); }
const std::vector<Symbol>& Symbol::variables() const { return data_->variables; }
bool Symbol::is_scalar() const { return data_->scalar; }
bool Symbol::is_natural() const { return data_->natural; }

bool Symbol::is_monomial() const {
  if (kind() != Kind::Power) return kind() == Kind::Indeterminate;
  const Poly& base = args()[0].numerator();
  return base.size() == 1 && !base.is_constant() && base.symbols()[0].kind() == Kind::Indeterminate;
}

bool Symbol::depends_on(Symbol variable) const {
  return std::ranges::find(data_->variables, variable) != data_->variables.end();
}

std::strong_ordering operator<=>(Symbol a, Symbol b) {
  if (a == b) return std::strong_ordering::equal;
  const Symbol::Data& x = *a.data_;
  const Symbol::Data& y = *b.data_;
  return std::tie(x.depth, x.kind, x.name, x.serial) <=> std::tie(y.depth, y.kind, y.name, y.serial);
}

}  // namespace pgf
