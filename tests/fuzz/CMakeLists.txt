# With -DCML_FUZZ=ON these are libFuzzer programs; see `run`. Otherwise each replays its seeds,
# which include every input that has ever found a fault.
add_library(fuzz-exercise STATIC exercise.c subjects.c)
add_library(fuzz-replay OBJECT replay.c)

function(cml_fuzz_target name)
    add_executable(fuzz-${name} ${name}.c)
    target_link_libraries(fuzz-${name} PRIVATE ${ARGN} common)
    # A session may load the solver's module, which calls back into the program.
    set_target_properties(fuzz-${name} PROPERTIES ENABLE_EXPORTS ON
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
    if(CML_FUZZ)
        target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
    else()
        target_link_libraries(fuzz-${name} PRIVATE fuzz-replay)
    endif()
    file(GLOB seeds CONFIGURE_DEPENDS seeds/${name}/*)
    add_test(NAME fuzz/${name} COMMAND fuzz-${name} ${seeds})
endfunction()

foreach(name cml2 kconfig defconfig includes renames rulebase)
    cml_fuzz_target(${name} fuzz-exercise support compiler interpreter)
endforeach()
if(CML_HAVE_JANSSON)
    cml_fuzz_target(server fuzz-exercise support compiler interpreter server)
endif()
cml_fuzz_target(cdl_expression compiler)
target_sources(fuzz-cdl_expression PRIVATE ${PROJECT_SOURCE_DIR}/compiler/cdl/expression.c)
cml_fuzz_target(savefile)
cml_fuzz_target(cf2 cf2)
if(CML_HAVE_KEEPASS)
    cml_fuzz_target(kdbx cf2)
endif()
