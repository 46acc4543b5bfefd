cml_feature(NCURSES "the full screen, cmlconfigure -c" libncurses-dev
            HEADERS curses.h LIBRARIES ncursesw SUFFIXES ncursesw)

if(CML_HAVE_NCURSES)
    cml_module(screen actions.c canvas.c dialog.c draw.c field.c keys.c list.c screen.c terminal.c)
    target_compile_definitions(screen_module PRIVATE NCURSES_WIDECHAR=1)
    target_link_libraries(screen_module PRIVATE feature::NCURSES)
endif()
