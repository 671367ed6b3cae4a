# Finds the libraries that the chosen options need, and names every missing one at once.

set(pgf_missing "")
macro(pgf_find debian_package name)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    list(APPEND pgf_missing "${debian_package}")
  endif()
endmacro()

pgf_find(libfmt-dev fmt CONFIG)
pgf_find(nlohmann-json3-dev nlohmann_json 3.9 CONFIG)

find_package(PgfFlint QUIET)
if(NOT PgfFlint_FOUND)
  list(APPEND pgf_missing ${PgfFlint_MISSING_PACKAGES})
endif()

if(NOT PGFVERIFY_CHECKER_ONLY)
  pgf_find(libz3-dev PgfZ3)
endif()

if(PGFVERIFY_PROGRAMS)
  find_package(Threads REQUIRED)
  # The static library saves loading one more shared object at each start.
  set(Boost_USE_STATIC_LIBS ON)
  find_package(Boost 1.74 CONFIG QUIET COMPONENTS program_options)
  if(NOT Boost_FOUND)
    set(Boost_USE_STATIC_LIBS OFF)
    pgf_find(libboost-program-options-dev Boost 1.74 CONFIG COMPONENTS program_options)
  endif()
  if(PGFVERIFY_TESTS AND NOT PGFVERIFY_CHECKER_ONLY)
    find_package(GTest CONFIG QUIET)
    if(NOT TARGET GTest::gmock)
      list(APPEND pgf_missing libgtest-dev libgmock-dev)
    endif()
  endif()
endif()

if(pgf_missing)
  list(JOIN pgf_missing " " pgf_missing)
  message(FATAL_ERROR
    "pgfverify needs libraries that were not found. On Debian or Ubuntu:\n"
    "  sudo apt-get install ${pgf_missing}\n"
    "Elsewhere, install their equivalents and list their prefixes in CMAKE_PREFIX_PATH. "
    "-DPGFVERIFY_CHECKER_ONLY=ON does without Z3, and -DPGFVERIFY_TESTS=OFF without GoogleTest.")
endif()
