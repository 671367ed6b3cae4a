// Internal. Certificates as JSON text.
#pragma once

#include <stdexcept>
#include <string>

#include "certificates/certificate.hpp"

namespace pgf {

class Unreadable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

std::string write_certificate(const Certificate& certificate);
Certificate read_certificate(const std::string& text);

}  // namespace pgf
