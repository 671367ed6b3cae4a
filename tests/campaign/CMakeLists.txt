add_subdirectory(harness)

add_library(pgf_campaign_main OBJECT main/pgfcampaign.cpp)
pgf_configure(pgf_campaign_main)

add_executable(pgfcampaign $<TARGET_OBJECTS:pgf_campaign_main>)
add_executable(pgfcampaign_unsat $<TARGET_OBJECTS:pgf_campaign_main> stand_in/solver.cpp)
foreach(target pgfcampaign pgfcampaign_unsat)
  pgf_configure(${target})
  target_link_libraries(${target} PRIVATE pgf_campaign)
endforeach()

# A program of its own, since one program cannot hold both solvers. It fails on any false verdict.
add_test(NAME campaign.ASolverThatAlwaysAnswersUnsatProvesNothingFalse COMMAND pgfcampaign_unsat verify loops 1 150)
