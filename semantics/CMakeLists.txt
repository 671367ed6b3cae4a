pgf_add_library(pgf_semantics)
target_link_libraries(pgf_semantics PUBLIC pgf_frontend PRIVATE PgfFlint::PgfFlint)
