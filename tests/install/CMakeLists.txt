# Each script works in a temporary folder outside the checkout.
foreach(name prefix deb fetch_content missing_library)
  add_test(NAME install.${name}
    COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh" "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}")
  set_tests_properties(install.${name} PROPERTIES
    LABELS install TIMEOUT 1200 SKIP_RETURN_CODE 77 RESOURCE_LOCK install ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER}")
endforeach()
set_tests_properties(install.fetch_content PROPERTIES RUN_SERIAL ON)

# Never built here. It gives clang-tidy the flags for the consumer's files.
add_library(consumer_sources OBJECT EXCLUDE_FROM_ALL consumer/check_file.cpp consumer/verify_loop.cpp)
pgf_configure(consumer_sources)
