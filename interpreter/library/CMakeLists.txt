# libcml, shared and static. Raise this only if a program built against an older one would break.
set(soname_version 1)

# Of all the interpreter, the linker takes from an archive only what the library reaches. It inflates
# with zlib even where the programs use libdeflate, so that it has the same needs everywhere.
add_library(library_parts STATIC $<TARGET_OBJECTS:common> $<TARGET_OBJECTS:interpreter>)
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(library OBJECT ${sources} ${PROJECT_SOURCE_DIR}/common/model/compression_zlib.c)
target_compile_definitions(library PRIVATE CML_VERSION="${PROJECT_VERSION}")
target_link_libraries(library PRIVATE feature::ZLIB)
set_target_properties(common interpreter library PROPERTIES POSITION_INDEPENDENT_CODE ON)

set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
add_library(cml SHARED $<TARGET_OBJECTS:library>)
target_link_libraries(cml PRIVATE library_parts feature::ZLIB m ${CMAKE_DL_LIBS})
target_link_options(cml PRIVATE LINKER:--version-script=${exports})
set_target_properties(cml PROPERTIES VERSION ${soname_version}.${PROJECT_VERSION_MINOR}.${PROJECT_VERSION_PATCH}
                      SOVERSION ${soname_version} LINK_DEPENDS ${exports})

# An archive hides nothing, so the static library is one object in which all other names are local.
add_custom_command(OUTPUT whole.o DEPENDS library library_parts $<TARGET_OBJECTS:library>
    COMMAND ${CMAKE_C_COMPILER} -r -nostdlib -o open.o $<TARGET_OBJECTS:library> $<TARGET_FILE:library_parts>
    COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=cml_* open.o whole.o
    COMMAND_EXPAND_LISTS VERBATIM)
add_library(cml_static STATIC ${CMAKE_CURRENT_BINARY_DIR}/whole.o)
target_link_libraries(cml_static INTERFACE $<BUILD_INTERFACE:feature::ZLIB> $<INSTALL_INTERFACE:z>
                      m ${CMAKE_DL_LIBS})
set_target_properties(cml_static PROPERTIES OUTPUT_NAME cml EXPORT_NAME static)

set_target_properties(cml cml_static PROPERTIES LINKER_LANGUAGE C
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
                      ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
add_dependencies(programs cml cml_static)
install(TARGETS cml cml_static EXPORT cmlTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT cmlTargets NAMESPACE cml:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/cml)
install(FILES cml.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

file(RELATIVE_PATH headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM CMAKE_DL_LIBS PREPEND -l OUTPUT_VARIABLE loader)
configure_file(cml.pc.in cml.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/cml.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
