# Finds FLINT with Arb: either FLINT 3, which contains Arb, or FLINT 2.9 and a separate Arb.
#
# Defines the target PgfFlint::PgfFlint, which sets PGF_ARB_IN_FLINT for FLINT 3, and lists the Debian
# packages that are missing in PgfFlint_MISSING_PACKAGES.

find_path(PgfFlint_INCLUDE_DIR flint/fmpq_mpoly.h)
find_library(PgfFlint_LIBRARY flint)
find_library(PgfFlint_GMP_LIBRARY gmp)
find_library(PgfFlint_MPFR_LIBRARY mpfr)

set(PgfFlint_MISSING_PACKAGES "")
set(pgf_flint_required PgfFlint_LIBRARY PgfFlint_INCLUDE_DIR PgfFlint_GMP_LIBRARY PgfFlint_MPFR_LIBRARY)
set(pgf_separate_arb OFF)
if(NOT (PgfFlint_INCLUDE_DIR AND PgfFlint_LIBRARY AND PgfFlint_GMP_LIBRARY AND PgfFlint_MPFR_LIBRARY))
  list(APPEND PgfFlint_MISSING_PACKAGES libflint-dev)
elseif(NOT EXISTS "${PgfFlint_INCLUDE_DIR}/flint/arb.h")
  set(pgf_separate_arb ON)
  find_path(PgfFlint_ARB_INCLUDE_DIR arb.h PATH_SUFFIXES arb)
  find_library(PgfFlint_ARB_LIBRARY NAMES flint-arb arb)
  list(APPEND pgf_flint_required PgfFlint_ARB_LIBRARY PgfFlint_ARB_INCLUDE_DIR)
  if(NOT (PgfFlint_ARB_INCLUDE_DIR AND PgfFlint_ARB_LIBRARY))
    list(APPEND PgfFlint_MISSING_PACKAGES libflint-arb-dev)
  endif()
endif()

if(PgfFlint_INCLUDE_DIR)
  file(STRINGS "${PgfFlint_INCLUDE_DIR}/flint/flint.h" PgfFlint_VERSION REGEX "^#define +FLINT_VERSION ")
  string(REGEX MATCH "[0-9]+(\\.[0-9]+)+" PgfFlint_VERSION "${PgfFlint_VERSION}")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(PgfFlint REQUIRED_VARS ${pgf_flint_required})

if(PgfFlint_FOUND AND NOT TARGET PgfFlint::PgfFlint)
  add_library(PgfFlint::PgfFlint INTERFACE IMPORTED)
  target_include_directories(PgfFlint::PgfFlint INTERFACE "${PgfFlint_INCLUDE_DIR}")
  if(pgf_separate_arb)
    target_include_directories(PgfFlint::PgfFlint INTERFACE "${PgfFlint_ARB_INCLUDE_DIR}")
    target_link_libraries(PgfFlint::PgfFlint INTERFACE "${PgfFlint_ARB_LIBRARY}")
  else()
    target_compile_definitions(PgfFlint::PgfFlint INTERFACE PGF_ARB_IN_FLINT)
  endif()
  target_link_libraries(PgfFlint::PgfFlint INTERFACE
    "${PgfFlint_LIBRARY}" "${PgfFlint_MPFR_LIBRARY}" "${PgfFlint_GMP_LIBRARY}")
endif()
