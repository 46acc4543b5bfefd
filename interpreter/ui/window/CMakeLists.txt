cml_feature(TK "the window, cmlconfigure -x" tk-dev
            HEADERS tcl.h tk.h LIBRARIES tk tcl SUFFIXES tcl tk tcl8.6 tk8.6)

if(CML_HAVE_TK)
    set(scripts look.tcl icon.tcl rows.tcl detail.tcl actions.tcl layout.tcl)
    set(embedded ${CMAKE_CURRENT_BINARY_DIR}/script.c)
    add_custom_command(OUTPUT ${embedded} DEPENDS embed.cmake ${scripts}
                       COMMAND ${CMAKE_COMMAND} "-DSCRIPTS=${scripts}" -DOUTPUT=${embedded}
                               -P embed.cmake
                       WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} VERBATIM)
    cml_module(window bridge.c browser.c objects.c window.c ${embedded})
    target_link_libraries(window_module PRIVATE feature::TK)
endif()
