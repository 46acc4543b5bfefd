file(GLOB sources CONFIGURE_DEPENDS *.c cml2/*.c kconfig/*.c)
list(FILTER sources EXCLUDE REGEX "/cmlcompile\\.c$")
add_library(compiler OBJECT ${sources})
target_link_libraries(compiler PUBLIC feature::ZLIB)

cml_program(cmlcompile cmlcompile.c)
target_link_libraries(cmlcompile PRIVATE compiler)

add_subdirectory(cdl)
add_subdirectory(cf2)
