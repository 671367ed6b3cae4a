# A project of its own, since it needs clang and compiles the libraries differently. See scripts/fuzz.
cmake_minimum_required(VERSION 3.22)
project(pgfverify_fuzz LANGUAGES CXX)

set(PGFVERIFY_CHECKER_ONLY ON)
set(PGFVERIFY_SANITIZE ON)
add_compile_options(-O1 -fsanitize=fuzzer-no-link)
add_subdirectory(../.. pgfverify EXCLUDE_FROM_ALL)

function(pgf_add_fuzzer reader library)
  add_executable(fuzz_${reader} ${reader}.cpp)
  target_include_directories(fuzz_${reader} PRIVATE ../..)
  target_link_libraries(fuzz_${reader} PRIVATE ${library})
  target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
endfunction()

pgf_add_fuzzer(program pgf_frontend)
pgf_add_fuzzer(invariant pgf_frontend)
pgf_add_fuzzer(certificate pgf_certificates)
