cml_feature(CMOCKA "the unit tests" libcmocka-dev BASIC HEADERS cmocka.h LIBRARIES cmocka)
find_package(Python3 3.9 COMPONENTS Interpreter)

# Tests of what is not found are left out or skipped, and the rest then pass. CI must not do that.
option(CML_FULL_TESTS "Insist on every feature, and on every tool that the tests use" OFF)
if(CML_FULL_TESTS)
    find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
    foreach(tool gpg ldd localedef perl pkg-config tmux vim xdotool xprop Xvfb)
        find_program(CML_TOOL_${tool} ${tool} REQUIRED)
    endforeach()
    get_property(missing GLOBAL PROPERTY DISABLED_FEATURES)
    if(missing)
        message(FATAL_ERROR "These features would not be built, and so not tested: ${missing}")
    endif()
endif()

# A sanitizer would exit with 1, which many tests expect of a program that refuses its input.
set(sanitizer_status "ASAN_OPTIONS=exitcode=99;UBSAN_OPTIONS=exitcode=99")

# cml_unit_test(SOURCE LIBRARIES...): a cmocka program, named after its folder and file.
function(cml_unit_test source)
    if(NOT CML_HAVE_CMOCKA)
        return()
    endif()
    get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${folder}-${name} ${source})
    target_link_libraries(${folder}-${name} PRIVATE ${ARGN} common feature::CMOCKA)
    set_target_properties(${folder}-${name} PROPERTIES ENABLE_EXPORTS ON
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
    add_test(NAME ${folder}/${name} COMMAND ${folder}-${name})
endfunction()

# cml_python_test(NAME SCRIPT ARGUMENTS...): a script that finds the built programs on its PATH.
# It exits with 77 when something that it needs is not installed.
function(cml_python_test name)
    if(NOT Python3_FOUND)
        return()
    endif()
    add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -B ${ARGN}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900 ENVIRONMENT
        "PATH=${PROJECT_BINARY_DIR}/bin:$ENV{PATH};PYTHONPATH=${PROJECT_SOURCE_DIR}/tests;${sanitizer_status}")
endfunction()

# cml_case_tests(FOLDER): the transcripts in tests/cases/FOLDER, as transcript.py describes them.
function(cml_case_tests folder)
    cml_python_test(cases/${folder} ${PROJECT_SOURCE_DIR}/tests/transcript.py
                    ${PROJECT_SOURCE_DIR}/tests/cases/${folder})
endfunction()

# cml_label_slow(TEST...): tests that CI runs in only one of its builds. They start first.
function(cml_label_slow)
    if(Python3_FOUND)
        set_tests_properties(${ARGN} PROPERTIES LABELS slow COST 100)
    endif()
endfunction()

# Every folder here with a CMakeLists.txt is a suite.
file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite IN LISTS suites)
    get_filename_component(folder ${suite} DIRECTORY)
    add_subdirectory(${folder})
endforeach()
