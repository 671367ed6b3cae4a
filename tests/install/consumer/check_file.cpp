// Checks the certificate that is named on the command line.
#include <fstream>
#include <iostream>
#include <pgfverify/check.hpp>
#include <sstream>

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  std::ostringstream text;
  text << std::ifstream(argv[1]).rdbuf();

  pgf::CheckRequest request;
  request.certificate = text.str();
  const pgf::CheckReport report = pgf::check(request);
  std::cout << report.message << "\n";
  return report.validity == pgf::Validity::Valid ? 0 : 1;
}
