// Verifies the geometric loop and prints the certificate.
#include <iostream>
#include <pgfverify/verify.hpp>

int main() {
  pgf::Request request;
  request.program = {"geometric.pgcl", "while (x = 1) { { x := 0 } [1/2] { x := 1 }; c := c + 1 }"};
  request.invariants = {{"geometric.inv", "case x = 1: C^c * C / (2 - C)"}};

  const pgf::Report report = pgf::verify(request);
  std::cerr << report.message << "\n";
  std::cout << report.certificate;
  return report.verdict == pgf::Verdict::Verified ? 0 : 1;
}
