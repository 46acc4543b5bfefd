cml_feature(TCL_SCRIPTS "eCos CDL" tcl-dev HEADERS tcl.h LIBRARIES tcl8.6 SUFFIXES tcl8.6 tcl)

target_sources(compiler PRIVATE cdl.c)
if(CML_HAVE_TCL_SCRIPTS)
    cml_module(cdl check.c database.c defines.c lower.c module.c presets.c read.c script.c
               selection.c expression.c tcl_text.c unroll.c watchdog.c)
    target_link_libraries(cdl_module PRIVATE feature::TCL_SCRIPTS)
    # Otherwise a function of the same name in another front end would silently replace its own.
    target_link_options(cdl_module PRIVATE LINKER:-Bsymbolic)
endif()
