# The CMake package. In another project:
#
#     find_package(cml REQUIRED)
#     cml_configure(my_program RULES rules.cml)
#
# cml_configure(TARGET RULES FILE... [HEADER NAME] [LOAD FILE...] [SET NAME[=VALUE]...])
#
# Compiles the rules and gives TARGET a header, config.h unless it is named, to include. The
# answers are the defaults, then the LOAD files, then TARGET.config in the build folder, and then
# the SET values. The target TARGET-config asks the questions, and saves them to TARGET.config.
# Only what a change affects is built again.

find_program(CML_COMPILE cmlcompile HINTS ${CMAKE_CURRENT_LIST_DIR}/../../../bin REQUIRED)
find_program(CML_CONFIGURE cmlconfigure HINTS ${CMAKE_CURRENT_LIST_DIR}/../../../bin REQUIRED)

function(cml_configure target)
    cmake_parse_arguments(CML "" "HEADER" "RULES;LOAD;SET" ${ARGN})
    if(NOT CML_RULES OR CML_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "Usage: cml_configure(TARGET RULES FILE... [HEADER NAME] "
                            "[LOAD FILE...] [SET NAME[=VALUE]...])")
    endif()
    if(NOT CML_HEADER)
        set(CML_HEADER config.h)
    endif()
    set(folder ${CMAKE_CURRENT_BINARY_DIR}/${target}-cml)
    set(header ${folder}/include/${CML_HEADER})
    set(answers ${CMAKE_CURRENT_BINARY_DIR}/${target}.config)
    get_filename_component(header_folder ${header} DIRECTORY)
    file(MAKE_DIRECTORY ${header_folder})
    if(NOT EXISTS ${answers})
        file(TOUCH ${answers})
    endif()

    set(settings "")
    foreach(file IN LISTS CML_LOAD answers)
        list(APPEND settings -i ${file})
    endforeach()
    foreach(setting IN LISTS CML_SET)
        list(APPEND settings --set ${setting})
    endforeach()

    # Both programs take milliseconds and leave an unchanged file alone, so they run every time.
    set(compile ${CML_COMPILE} --if-stale -o ${folder}/rules.out ${CML_RULES})
    add_custom_target(${target}-cml-header
        COMMAND ${compile}
        COMMAND ${CML_CONFIGURE} -b ${settings} -s ${folder}/config -h ${header} ${folder}/rules.out
        BYPRODUCTS ${header} ${folder}/config ${folder}/rules.out
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} VERBATIM)
    add_custom_target(${target}-config
        COMMAND ${compile}
        COMMAND ${CML_CONFIGURE} -c ${settings} -s ${answers} ${folder}/rules.out
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} USES_TERMINAL VERBATIM)
    add_dependencies(${target} ${target}-cml-header)
    target_include_directories(${target} PRIVATE ${folder}/include)
endfunction()
