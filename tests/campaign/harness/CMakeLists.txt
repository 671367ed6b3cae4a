pgf_add_library(pgf_campaign)
target_compile_definitions(pgf_campaign PRIVATE PGF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(pgf_campaign PRIVATE -O1)
target_link_libraries(pgf_campaign PUBLIC pgf_test_support PRIVATE nlohmann_json::nlohmann_json)
