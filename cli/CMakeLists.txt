# The library is handed verify() or check() by a main program.
pgf_add_library(pgf_cli)
target_link_libraries(pgf_cli PRIVATE
  pgf_certificates Boost::program_options nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(pgf_cli PRIVATE
  PGF_VERSION="${PROJECT_VERSION}"
  PGF_FLINT_VERSION="${PgfFlint_VERSION}"
  PGF_JSON_VERSION="${nlohmann_json_VERSION}")

function(pgf_add_program name library)
  add_executable(${name} main/${name}.cpp)
  pgf_configure(${name})
  target_link_libraries(${name} PRIVATE pgf_cli ${library})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endfunction()

pgf_add_program(pgfcheck pgfverify::check)
if(NOT PGFVERIFY_CHECKER_ONLY)
  pgf_add_program(pgfverify pgfverify::verify)
endif()
