# The CMake package. In another project:
#
#     find_package(cml REQUIRED)
#     cml_configure(my_program RULES rules.cml)
#
# cml_configure(TARGET RULES FILE... [HEADER NAME] [LOAD FILE...] [SET NAME[=VALUE]...])
#
# Compiles the rules and gives TARGET a header, config.h unless it is named, to include. The
# answers are the defaults, then the LOAD files, then TARGET.config in the build folder, and then
# the SET values. The target TARGET-config asks the questions, and saves to TARGET.config only
# the answers that differ from the rest, so that later edits to the rules, the LOAD files and the
# SET values still count. Only what a change affects is built again.
#
# It also sets a variable for each symbol, as cmlconfigure --write cmake does, so that what follows
# can depend on them. CMake runs again when the rules or the answers change.
#
# The targets cml::cml and cml::static are libcml.

# Firmware is built with these programs too, for platforms that have no shared libraries.
get_property(_cml_can_link GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(_cml_can_link)
    include(${CMAKE_CURRENT_LIST_DIR}/cmlTargets.cmake)
endif()
unset(_cml_can_link)
if(POLICY CMP0140)
    cmake_policy(SET CMP0140 NEW) # for return(PROPAGATE)
endif()

find_program(CML_COMPILE cmlcompile HINTS ${CMAKE_CURRENT_LIST_DIR}/@programs@ REQUIRED)
find_program(CML_CONFIGURE cmlconfigure HINTS ${CMAKE_CURRENT_LIST_DIR}/@programs@ REQUIRED)

# An older package saved every value, which hid later edits. This cuts such a file down to the
# user's own answers, judging by the rulebase of the last build if that is still there.
function(_cml_shorten_answers answers folder compile configure settings)
    file(STRINGS ${answers} heading LIMIT_COUNT 1 REGEX "^# (Automatically generated|eCos saved)")
    if(NOT heading)
        return()
    endif()
    set(quietly WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} RESULT_VARIABLE failed ERROR_QUIET)
    if(NOT EXISTS ${folder}/rules.out)
        execute_process(COMMAND ${compile} ${quietly})
    endif()
    execute_process(COMMAND ${configure} -b ${settings} --minimal ${folder}/settings ${quietly})
    if(NOT failed)
        execute_process(COMMAND ${configure} -b --base ${folder}/settings -i ${answers}
                                --minimal ${folder}/shortened ${quietly})
    endif()
    if(failed)
        message(WARNING "${answers} holds every value, and so hides edits to the defaults and to "
                        "the LOAD files until it is saved again.")
        return()
    endif()
    file(RENAME ${answers} ${answers}.old)
    file(RENAME ${folder}/shortened ${answers})
    message(STATUS "${answers} now holds only your own answers; the rest is in ${answers}.old")
endfunction()

function(_cml_run_now command)
    execute_process(COMMAND ${command} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} RESULT_VARIABLE failed)
    if(failed)
        message(FATAL_ERROR "cml_configure has no configuration to build with; see above.")
    endif()
endfunction()

# Makes CMake run again when one of the files changes, or one that the depfile lists.
function(_cml_watch depfile)
    file(STRINGS ${depfile} rules REGEX ":$" ENCODING UTF-8)
    list(TRANSFORM rules REPLACE ":$" "")
    list(TRANSFORM rules REPLACE "\\\\([ \t#:])" "\\1")
    list(TRANSFORM rules REPLACE "[$][$]" "$")
    foreach(file IN LISTS rules ARGN)
        get_filename_component(file ${file} ABSOLUTE)
        if(EXISTS ${file})
            set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
        endif()
    endforeach()
endfunction()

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

    set(compile ${CML_COMPILE} --if-stale -o ${folder}/rules.out ${CML_RULES})
    set(configure ${CML_CONFIGURE} ${folder}/rules.out)
    foreach(file IN LISTS CML_LOAD)
        list(APPEND configure --base ${file})
    endforeach()
    set(settings "")
    foreach(setting IN LISTS CML_SET)
        list(APPEND settings --set ${setting})
    endforeach()
    if(NOT EXISTS ${folder}/answers-are-short)
        _cml_shorten_answers(${answers} ${folder} "${compile}" "${configure}" "${settings}")
        file(TOUCH ${folder}/answers-are-short)
    endif()

    set(variables ${folder}/variables.cmake)
    set(write ${configure} -b -i ${answers} ${settings} --write cmake=${variables})
    _cml_run_now("${compile};--depfile;${folder}/rules.d")
    _cml_run_now("${write}")
    _cml_watch(${folder}/rules.d ${answers} ${CML_LOAD})
    configure_file(${variables} ${folder}/variables-in-use.cmake COPYONLY)

    # Both programs take milliseconds and leave an unchanged file alone, so they run every time.
    add_custom_target(${target}-cml-header
        COMMAND ${compile}
        COMMAND ${write} -s ${folder}/config -h ${header}
        COMMAND ${CMAKE_COMMAND} -DFOLDER=${folder} -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/cmlAgree.cmake
        BYPRODUCTS ${header} ${folder}/config ${folder}/rules.out
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} VERBATIM)
    # The SET values become one more base, so that they are not saved as the user's.
    add_custom_target(${target}-config
        COMMAND ${compile}
        COMMAND ${configure} -b --base ${answers} ${settings} --minimal ${folder}/settings
        COMMAND ${configure} -c --base ${folder}/settings -i ${answers} ${settings} --minimal ${answers}
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} USES_TERMINAL VERBATIM)
    add_dependencies(${target} ${target}-cml-header)
    target_include_directories(${target} PRIVATE ${folder}/include)

    # An earlier call may have set variables that this configuration lacks.
    foreach(_cml_name IN LISTS CONFIGS_LIST)
        unset(${_cml_name} PARENT_SCOPE)
    endforeach()
    include(${variables})
    # Only this can pass on the text CACHE, which set() would take for its keyword.
    if(POLICY CMP0140)
        return(PROPAGATE CONFIGS_LIST ${CONFIGS_LIST})
    endif()
    foreach(_cml_name IN LISTS CONFIGS_LIST ITEMS CONFIGS_LIST)
        set(${_cml_name} "${${_cml_name}}" PARENT_SCOPE)
    endforeach()
endfunction()
