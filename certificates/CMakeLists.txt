pgf_add_library(pgf_certificates)
target_link_libraries(pgf_certificates
  PUBLIC pgf_semantics
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

add_library(pgfverify::check ALIAS pgf_certificates)
set_target_properties(pgf_certificates PROPERTIES EXPORT_NAME check)
