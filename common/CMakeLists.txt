file(GLOB sources CONFIGURE_DEPENDS *.c ecos/*.c model/*.c)
add_library(common OBJECT ${sources})
target_compile_definitions(common PRIVATE CML_VERSION="${PROJECT_VERSION}"
                           CML_INSTALLED_MODULES="${CMAKE_INSTALL_PREFIX}/lib/cml")
target_link_libraries(common PUBLIC feature::ZLIB m ${CMAKE_DL_LIBS})
