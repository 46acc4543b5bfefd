# The script that serves --functions is part of the program, so that it cannot be missing or stale.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS kconfig/function_host.py)
file(READ kconfig/function_host.py digits HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes ${digits})
file(GENERATE OUTPUT function_host.c CONTENT "const char function_host_script[] = {${bytes}0};\n")

file(GLOB sources CONFIGURE_DEPENDS *.c cml2/*.c kconfig/*.c)
list(FILTER sources EXCLUDE REGEX "/cmlcompile\\.c$")
add_library(compiler OBJECT ${sources} ${CMAKE_CURRENT_BINARY_DIR}/function_host.c)

cml_program(cmlcompile cmlcompile.c)
target_link_libraries(cmlcompile PRIVATE compiler)

add_subdirectory(cdl)
add_subdirectory(cf2)
