#include "pgfverify/check.hpp"

#include <algorithm>

#include "certificates/json.hpp"
#include "certificates/latex.hpp"
#include "certificates/wording/statement.hpp"
#include "frontend/parse.hpp"

namespace pgf {
namespace {

/// The same text, however it was saved.
bool is_same_source(const File& a, const File& b) {
  const auto text = [](const File& file) {
    const std::string whole = decode(file)->text;
    return whole.substr(0, whole.find_last_not_of(" \t\n") + 1);
  };
  return text(a) == text(b);
}

void require_sources(const CheckRequest& request, const Certificate& certificate) {
  if (request.program && !is_same_source(*request.program, certificate.program)) {
    throw Failure("the certificate is about another program than " + request.program->name);
  }
  // Invariants that the tool found follow those that it was given.
  for (std::size_t i = 0; i < request.invariants.size(); ++i) {
    const File& given = request.invariants[i];
    if (i >= certificate.invariants.size() || !is_same_source(given, certificate.invariants[i]) ||
        is_program_name(given.name) != is_program_name(certificate.invariants[i].name)) {
      throw Failure("the certificate is about another invariant than " + given.name);
    }
  }
}

}  // namespace

CheckReport check(const CheckRequest& request) {
  CheckReport report;
  try {
    Certificate certificate = read_certificate(request.certificate);
    report.validity = Validity::Invalid;
    require_sources(request, certificate);
    const Theorem theorem(std::move(certificate));
    report.claim = theorem.certificate().claim;
    report.statement = statement_of(theorem);
    if (request.latex) report.latex = latex_of(theorem);
    report.trusted_steps = theorem.trusted_steps();
    report.validity = report.trusted_steps == 0 ? Validity::Valid : Validity::TrustsSolver;
    report.message = report.trusted_steps == 0 ? "the proof establishes the claim"
                                               : "the claim holds if the solver's steps do";
  } catch (const Unreadable& error) {
    report.message = error.what();
  } catch (const InputError& error) {
    report.message = error.headline();
  } catch (const Failure& error) {
    report.message = error.what();
  }
  return report;
}

}  // namespace pgf
