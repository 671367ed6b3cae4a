# Optimised, unlike the tests: a campaign spends much of its time here.
pgf_add_library(pgf_test_support)
target_link_libraries(pgf_test_support PUBLIC pgf_certify)
