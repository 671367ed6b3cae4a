include(GoogleTest)

# Tests are compiled without optimisation: they compile twice as fast, and spend their time in the libraries.
function(pgf_configure_test target)
  target_compile_options(${target} PRIVATE -O0)
  target_compile_definitions(${target} PRIVATE PGF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${target} PRIVATE GTest::gmock nlohmann_json::nlohmann_json)
endfunction()

add_subdirectory(support)

# Makes the program <folder>_tests of the files under tests/<folder>, linked with the remaining arguments.
function(pgf_add_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" "${folder}/*.cpp")
  list(FILTER sources EXCLUDE REGEX "^campaign/.+/") # The campaign's own library and programs.
  add_executable(${folder}_tests ${sources})
  pgf_configure(${folder}_tests)
  pgf_configure_test(${folder}_tests)
  pgf_compile_in_batches(${folder}_tests)
  target_link_libraries(${folder}_tests PRIVATE ${ARGN} GTest::gmock_main)
  gtest_discover_tests(${folder}_tests TEST_PREFIX "${folder}." DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    NO_PRETTY_VALUES PROPERTIES TIMEOUT 300)
endfunction()

pgf_add_tests(frontend pgf_frontend)
pgf_add_tests(semantics pgf_semantics pgf_test_support)
pgf_add_tests(certificates pgf_certificates pgf_test_support)
pgf_add_tests(smt pgf_smt pgf_test_support)
pgf_add_tests(certify pgf_certify pgf_test_support)
pgf_add_tests(cli pgf_cli)
# Not a build dependency, so that the unit tests build without the prover.
target_compile_definitions(cli_tests PRIVATE PGF_PROGRAM_DIR="${PROJECT_BINARY_DIR}")

add_subdirectory(campaign)
pgf_add_tests(campaign pgf_campaign)

add_subdirectory(examples)
if(PGFVERIFY_INSTALL)
  add_subdirectory(install)
endif()
