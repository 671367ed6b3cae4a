pgf_add_library(pgf_smt)
target_link_libraries(pgf_smt PUBLIC pgf_certificates PRIVATE PgfZ3::PgfZ3)
