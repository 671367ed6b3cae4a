# Finds Z3 with its C++ header and defines the target PgfZ3::PgfZ3. Debian ships no CMake package for Z3.

find_path(PgfZ3_INCLUDE_DIR z3++.h PATH_SUFFIXES z3)
find_library(PgfZ3_LIBRARY z3)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(PgfZ3 REQUIRED_VARS PgfZ3_LIBRARY PgfZ3_INCLUDE_DIR)

if(PgfZ3_FOUND AND NOT TARGET PgfZ3::PgfZ3)
  add_library(PgfZ3::PgfZ3 INTERFACE IMPORTED)
  target_include_directories(PgfZ3::PgfZ3 INTERFACE "${PgfZ3_INCLUDE_DIR}")
  target_link_libraries(PgfZ3::PgfZ3 INTERFACE "${PgfZ3_LIBRARY}")
endif()
