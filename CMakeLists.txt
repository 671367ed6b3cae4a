cmake_minimum_required(VERSION 3.22)
project(pgfverify
  VERSION 0.1.0
  DESCRIPTION "Verifier for probabilistic programs, with independently checkable certificates"
  LANGUAGES CXX)

option(PGFVERIFY_CHECKER_ONLY "Build only pgfcheck and its library, which need no Z3" OFF)
option(PGFVERIFY_PROGRAMS "Build the command-line programs" ${PROJECT_IS_TOP_LEVEL})
option(PGFVERIFY_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PGFVERIFY_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(PGFVERIFY_WERROR "Treat compiler warnings as errors" ${PROJECT_IS_TOP_LEVEL})
option(PGFVERIFY_UNITY "Compile files in batches, which makes a full build faster" ON)
option(PGFVERIFY_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(GNUInstallDirs)
include(PgfBatches)
include(PgfTargets)
include(PgfDependencies)

# Each folder depends only on those before it.
add_subdirectory(frontend)
add_subdirectory(semantics)
add_subdirectory(certificates)
if(NOT PGFVERIFY_CHECKER_ONLY)
  add_subdirectory(smt)
  add_subdirectory(certify)
endif()
if(PGFVERIFY_PROGRAMS)
  add_subdirectory(cli)
endif()

if(PGFVERIFY_TESTS AND PGFVERIFY_PROGRAMS AND NOT PGFVERIFY_CHECKER_ONLY)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PGFVERIFY_INSTALL)
  include(PgfInstall)
endif()
