# A project that uses pgfverify: from the git repository PGFVERIFY_URL if that is set, or else installed.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(PGFVERIFY_URL)
  include(FetchContent)
  FetchContent_Declare(pgfverify GIT_REPOSITORY "${PGFVERIFY_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(pgfverify)
elseif(PGFVERIFY_CHECKER_ONLY)
  find_package(pgfverify 0.1 REQUIRED COMPONENTS check)
else()
  find_package(pgfverify 0.1 REQUIRED)
endif()

add_executable(check_file check_file.cpp)
target_link_libraries(check_file PRIVATE pgfverify::check)

if(NOT PGFVERIFY_CHECKER_ONLY)
  add_executable(verify_loop verify_loop.cpp)
  target_link_libraries(verify_loop PRIVATE pgfverify::verify)
endif()
