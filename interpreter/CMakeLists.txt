cml_feature(READLINE "the tty dialogue" libreadline-dev REQUIRED
            HEADERS readline/readline.h LIBRARIES readline)

# All but the programs' own files and the optional features.
file(GLOB sources CONFIGURE_DEPENDS *.c engine/*.c engine/deduce/*.c files/*.c reasons/*.c
     session/*.c solver/*.c ui/*.c ui/tty/*.c)
list(FILTER sources EXCLUDE REGEX "/(cml[a-z]+|cadical)\\.c$")
add_library(interpreter OBJECT ${sources})
target_link_libraries(interpreter PUBLIC feature::READLINE feature::ZLIB)

cml_program(cmlconfigure cmlconfigure.c)
target_link_libraries(cmlconfigure PRIVATE interpreter)
cml_program(cmlcheck cmlcheck.c)
target_link_libraries(cmlcheck PRIVATE interpreter)

add_subdirectory(solver)
add_subdirectory(ui/screen)
add_subdirectory(ui/window)
