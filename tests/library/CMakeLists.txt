find_package(Threads REQUIRED)

add_custom_command(OUTPUT rules.out DEPENDS cmlcompile rules.cml renames
                   COMMAND cmlcompile -o ${CMAKE_CURRENT_BINARY_DIR}/rules.out --renames renames rules.cml
                   WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} VERBATIM)
add_custom_target(library-rulebase ALL DEPENDS rules.out)
configure_file(saved.config . COPYONLY)
add_compile_definitions(HAVE_SOLVER=$<BOOL:${CML_HAVE_CADICAL}> HAVE_CDL=$<BOOL:${CML_HAVE_TCL_SCRIPTS}>)

add_library(tour STATIC tour.c)
cml_unit_test(interface.c support compiler cml)
cml_unit_test(memory.c tour cml_static)
cml_unit_test(threads.c tour cml Threads::Threads)
if(NOT CML_HAVE_CMOCKA)
    return()
endif()
target_link_libraries(library-memory PRIVATE failing_allocator)

if(CML_HAVE_JANSSON)
    cml_unit_test(agreement.c random_rules support compiler cml)
    target_compile_definitions(library-agreement PRIVATE CMLCONFIGURE="$<TARGET_FILE:cmlconfigure>")
    # On a disk, nearly all of its time would go to flushing.
    if(IS_DIRECTORY /dev/shm)
        set_tests_properties(library/agreement PROPERTIES ENVIRONMENT TMPDIR=/dev/shm)
    endif()
endif()

# The threads again, with all of the library compiled once more under ThreadSanitizer.
if(CML_FULL_TESTS AND NOT CML_SANITIZE)
    add_library(watched_parts STATIC $<TARGET_PROPERTY:common,SOURCES> $<TARGET_PROPERTY:interpreter,SOURCES>)
    add_executable(library-races threads.c tour.c $<TARGET_PROPERTY:library,SOURCES>)
    target_link_libraries(library-races PRIVATE watched_parts feature::CMOCKA feature::ZLIB Threads::Threads
                          $<TARGET_PROPERTY:common,INTERFACE_LINK_LIBRARIES>)
    foreach(target watched_parts library-races)
        target_compile_definitions(${target} PRIVATE $<TARGET_PROPERTY:common,COMPILE_DEFINITIONS>)
        target_compile_options(${target} PRIVATE -fsanitize=thread -O0)
        set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF
                              RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
    endforeach()
    target_link_options(library-races PRIVATE -fsanitize=thread)
    add_test(NAME library/races COMMAND library-races)
endif()
