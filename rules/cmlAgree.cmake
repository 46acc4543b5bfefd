# A build step of cml_configure. What CMake cannot watch may have changed the configuration, such as
# the environment or a file that a LOAD file includes. The header would then contradict the sources
# that CMake has chosen, so the build stops. The changed file makes the next one run CMake first.
file(READ ${FOLDER}/variables.cmake now)
file(READ ${FOLDER}/variables-in-use.cmake in_use)
if(NOT now STREQUAL in_use)
    message(FATAL_ERROR "The configuration has changed since CMake last ran. Build again.")
endif()
