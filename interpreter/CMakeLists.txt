cml_feature(READLINE "the tty dialogue" libreadline-dev REQUIRED
            HEADERS readline/readline.h LIBRARIES readline)

# All but the programs' own files and the optional features.
file(GLOB sources CONFIGURE_DEPENDS *.c engine/*.c engine/deduce/*.c files/*.c loading/*.c
     reasons/*.c session/*.c views/*.c solver/*/*.c ui/*.c)
list(FILTER sources EXCLUDE REGEX "/(cml[a-z]+|cadical|front_end)\\.c$")
add_library(interpreter OBJECT ${sources})

file(GLOB dialogue CONFIGURE_DEPENDS ui/front_end.c ui/tty/*.c)
list(FILTER dialogue EXCLUDE REGEX "/editor\\.c$")
cml_module(editor ui/tty/editor.c)
target_link_libraries(editor_module PRIVATE feature::READLINE)

file(GLOB conf CONFIGURE_DEPENDS conf/*.c)

cml_program(cmlconfigure cmlconfigure.c ${dialogue})
target_link_libraries(cmlconfigure PRIVATE interpreter)
find_package(Threads REQUIRED)
cml_program(cmlconf cmlconf.c ${conf})
target_link_libraries(cmlconf PRIVATE interpreter Threads::Threads)
cml_program(cmlcheck cmlcheck.c)
target_link_libraries(cmlcheck PRIVATE check interpreter)

add_subdirectory(check)
add_subdirectory(library)
add_subdirectory(server)
add_subdirectory(solver/sat)
add_subdirectory(ui/screen)
add_subdirectory(ui/window)
