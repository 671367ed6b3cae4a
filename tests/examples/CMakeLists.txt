find_package(Python3 3.10 COMPONENTS Interpreter)
if(NOT Python3_FOUND)
  message(WARNING "Without python3, the examples and the manual's commands are not tested.")
  return()
endif()

foreach(name suite manual typesetting)
  add_test(NAME examples.${name}
    COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/${name}.py" "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}")
  set_tests_properties(examples.${name} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77)
endforeach()
