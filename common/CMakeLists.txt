file(GLOB sources CONFIGURE_DEPENDS *.c ecos/*.c kconfig/*.c model/*.c)
if(CML_HAVE_LIBDEFLATE)
    list(FILTER sources EXCLUDE REGEX "/compression_zlib[.]c$")
else()
    list(FILTER sources EXCLUDE REGEX "/compression_libdeflate[.]c$")
endif()
add_library(common OBJECT ${sources})
file(RELATIVE_PATH modules ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/cml)
target_compile_definitions(common PRIVATE CML_VERSION="${PROJECT_VERSION}"
                           CML_MODULES_FROM_PROGRAM="${modules}"
                           CML_INSTALLED_MODULES="${CMAKE_INSTALL_FULL_LIBDIR}/cml"
                           CML_PACKAGED_MODULES="/usr/${CMAKE_INSTALL_LIBDIR}/cml")
target_link_libraries(common PUBLIC m ${CMAKE_DL_LIBS})
if(CML_HAVE_LIBDEFLATE)
    target_link_libraries(common PUBLIC feature::LIBDEFLATE)
else()
    target_link_libraries(common PUBLIC feature::ZLIB)
endif()
