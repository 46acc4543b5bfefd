# CaDiCaL is C++, so it lives in a module. The rest of this folder is part of the interpreter.
cml_feature(CADICAL "--fix and cmlcheck" libcadical-dev HEADERS ccadical.h LIBRARIES cadical)
if(CML_HAVE_CADICAL)
    cml_module(sat cadical.c)
    # The library is static, so what it needs in turn must follow it.
    target_link_libraries(feature::CADICAL INTERFACE stdc++ m)
    target_link_libraries(sat_module PRIVATE feature::CADICAL)
    # See the top of cadical.c.
    set(size $<IF:$<EQUAL:${CMAKE_SIZEOF_VOID_P},8>,m,j>)
    target_compile_definitions(sat_module PRIVATE SIZE_LETTER="${size}")
    target_link_options(sat_module PRIVATE LINKER:--wrap=_Znw${size} LINKER:--wrap=_Zna${size}
                        LINKER:--exclude-libs=ALL)
endif()
