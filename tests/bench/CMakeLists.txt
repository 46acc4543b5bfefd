foreach(name answers floor timer)
    add_executable(bench-${name} ${name}.c)
    set_target_properties(bench-${name} PROPERTIES
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
endforeach()
target_link_libraries(bench-answers PRIVATE support compiler interpreter common)
