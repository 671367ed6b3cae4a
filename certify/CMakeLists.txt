pgf_add_library(pgf_certify)
target_link_libraries(pgf_certify PUBLIC pgf_smt)
target_compile_definitions(pgf_certify PRIVATE PGF_VERSION="${PROJECT_VERSION}")

add_library(pgfverify::verify ALIAS pgf_certify)
set_target_properties(pgf_certify PROPERTIES EXPORT_NAME verify)
