# The library is handed verify() or check() by a main program, so it links neither.
pgf_add_library(pgf_cli)
target_link_libraries(pgf_cli PRIVATE Boost::program_options nlohmann_json::nlohmann_json Threads::Threads)
