pgf_add_library(pgf_smt)
target_link_libraries(pgf_smt PUBLIC pgf_certificates PRIVATE PgfZ3::PgfZ3)
# An object of its own, so that a test can link another solver in its place.
set_source_files_properties(solver.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
